import { readFile } from "node:fs/promises";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import type { Net } from "./net.js";
import { checkNet } from "./rules.js";

/** The schema of a Petriflow document. */
export type NetSchema = z.ZodType<Net, Net>;

const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const PUBLIC_SCHEMA = "https://modeler.netgrif.com/petriflow_schema.xsd";

const Root = xml.element(
  "document",
  z.object({ noNamespaceSchemaLocation: xml.attribute(z.string().optional(), { namespace: XSI }) }),
);

/** The official XSD, with the rules that it leaves out. */
export async function loadNetSchema(xsd: string): Promise<NetSchema> {
  const schemas = await loadXsd(xsd);
  return schemas.element<Net>("document").superRefine(checkNet);
}

/** The bytes at a path, or at an HTTP or HTTPS URL. */
export async function readSource(location: string): Promise<Uint8Array> {
  if (!/^https?:\/\//i.test(location)) return readFile(location);
  const response = await fetch(location, { signal: AbortSignal.timeout(30_000) });
  if (!response.ok) throw new Error(`Expected a net at ${location}, found HTTP status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Reads and validates a net. With `repair`, elements may be out of order: exporting puts them right. */
export function importNet(schema: NetSchema, source: string | Uint8Array, { repair = false } = {}): Net {
  return xml.parse(schema, source, repair ? { order: "any" } : {});
}

/** Where a document says that its schema is. */
export function schemaLocationOf(source: string | Uint8Array): string | undefined {
  return xml.parse(Root, source, { unknownElements: "ignore" }).noNamespaceSchemaLocation;
}

/** Validates a net and writes it, indented. */
export function exportNet(schema: NetSchema, net: Net, schemaLocation: string = PUBLIC_SCHEMA): string {
  return `${xml.stringify(schema, net, { indent: 2, noNamespaceSchemaLocation: schemaLocation })}\n`;
}

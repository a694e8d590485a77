import { readFile } from "node:fs/promises";
import { type Change, type Draft, xml } from "xmlzod";
import * as z from "zod";
import { editLax, PUBLIC_SCHEMA, XSI } from "./lax.js";
import { Net } from "./schema.js";

type Source = string | Uint8Array;

const Root = xml.element(
  "document",
  z.object({ noNamespaceSchemaLocation: xml.attribute(z.string().optional(), { namespace: XSI }) }),
);

/** The bytes at a path, or at an HTTP or HTTPS URL. */
export async function readSource(location: string): Promise<Uint8Array> {
  if (!/^https?:\/\//i.test(location)) return readFile(location);
  const response = await fetch(location, { signal: AbortSignal.timeout(30_000) });
  if (!response.ok) throw new Error(`Expected a net at ${location}, found HTTP status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Reads and validates a net. With `repair`, elements may be out of order. */
export function importNet(source: Source, { repair = false } = {}): Net {
  return xml.parse(Net, source, repair ? { order: "any" } : {});
}

/** The source with a change made and validated. Its comments, layout and encoding are as they were. */
export function editNet(source: string, change: Change<typeof Net>): string;
export function editNet(source: Uint8Array, change: Change<typeof Net>): Uint8Array;
export function editNet(source: Source, change: Change<typeof Net>): Source {
  return xml.edit(Net, source, change);
}

/** The source with its elements in the standard's order. Only those that are out of place move. */
export function repairNet(source: string): string;
export function repairNet(source: Uint8Array): Uint8Array;
export function repairNet(source: Source): Source {
  importNet(source, { repair: true });
  return editLax(source, { repair: true });
}

/** Where a document says that its schema is. */
export function schemaLocationOf(source: Source): string | undefined {
  return xml.parse(Root, source, { unknownElements: "ignore" }).noNamespaceSchemaLocation;
}

/** Validates a net and writes it afresh, indented and with a schema location. */
export function exportNet(net: Draft<typeof Net>, schemaLocation: string = PUBLIC_SCHEMA): string {
  return `${xml.stringify(Net, net, { indent: 2, noNamespaceSchemaLocation: schemaLocation })}\n`;
}

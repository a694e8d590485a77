import { dirname, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { tokens } from "../../restrictions/strings/white-space.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { refuse, type Source } from "./faults.js";
import { readLocalFile } from "./local-files.js";
import { parseSource, type SourceElement, whyUnreadable } from "./source-element.js";

/** The kinds of identifier that an OASIS catalog tells apart. */
export const KINDS = ["system", "uri", "public"] as const;
export type Kind = (typeof KINDS)[number];

export interface Entry {
  /** The first three map an identifier by that part of it. The others name a catalog, for a prefix or for all the rest. */
  readonly role: "whole" | "prefix" | "suffix" | "delegate" | "next";
  /** Without one, it is for any identifier. */
  readonly kind?: Kind;
  readonly text: string;
  readonly target: string;
}

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/** By element, with the attributes that hold its text and its target. */
const oasisEntries: ReadonlyMap<string, [Entry["role"], Kind, text: string, target: string]> = new Map([
  ["uri", ["whole", "uri", "name", "uri"]],
  ["system", ["whole", "system", "systemId", "uri"]],
  ["public", ["whole", "public", "publicId", "uri"]],
  ["rewriteURI", ["prefix", "uri", "uriStartString", "rewritePrefix"]],
  ["rewriteSystem", ["prefix", "system", "systemIdStartString", "rewritePrefix"]],
  ["uriSuffix", ["suffix", "uri", "uriSuffix", "uri"]],
  ["systemSuffix", ["suffix", "system", "systemIdSuffix", "uri"]],
  ["delegateURI", ["delegate", "uri", "uriStartString", "catalog"]],
  ["delegateSystem", ["delegate", "system", "systemIdStartString", "catalog"]],
  ["delegatePublic", ["delegate", "public", "publicIdStartString", "catalog"]],
]);

/** The entries of an object of paths, which start at `folder`. */
export function recordEntries(record: Readonly<Record<string, string>>, folder: string): Entry[] {
  return Object.entries(record).map(([text, path]) => {
    // Many namespaces end in a slash too, so it is the target that tells a prefix from a whole name.
    const isPrefix = /[\\/]$/.test(path) || (text.endsWith("/") && !/\.(xsd|xml|wsdl)$/i.test(path));
    const target = pathToFileURL(resolve(folder, path) + (isPrefix ? sep : "")).href;
    return { role: isPrefix ? "prefix" : "whole", text, target };
  });
}

/** The entries of a JSON file or of an OASIS XML catalog. */
export function readCatalogFile(url: string, label: string): Entry[] {
  const source = readSource(url, label);
  if (url.toLowerCase().endsWith(".json")) return recordEntries(parseRecord(source), dirname(fileURLToPath(url)));
  const root = parseSource(source);
  if (root.uri !== CATALOG_NAMESPACE || root.local !== "catalog") {
    refuse(root, `Expected an OASIS <catalog>, found <${root.local}>`);
  }
  return elementEntries(root, url);
}

function readSource(url: string, label: string): Source {
  try {
    return { url, label, content: readLocalFile(fileURLToPath(url)) };
  } catch (error) {
    const place = { source: { url, label, content: "" }, position: undefined };
    const why = url.startsWith("file:") ? whyUnreadable(error) : "nothing is fetched";
    return refuse(place, `Cannot read the catalog: ${why}`);
  }
}

function parseRecord(source: Source): Record<string, string> {
  const place = { source, position: undefined };
  let record: unknown;
  try {
    record = JSON.parse(new TextDecoder().decode(source.content as Uint8Array));
  } catch (error) {
    refuse(place, (error as Error).message);
  }
  const isRecord = typeof record === "object" && record !== null && !Array.isArray(record);
  if (!isRecord || Object.values(record as object).some((path) => typeof path !== "string")) {
    refuse(place, "Expected a catalog to be an object of paths");
  }
  return record as Record<string, string>;
}

function elementEntries(element: SourceElement, inheritedBase: string): Entry[] {
  if (element.uri !== CATALOG_NAMESPACE) return [];
  const required = (name: string): string =>
    element.attributes.get(name) ?? refuse(element, `<${element.local}> needs the attribute "${name}"`);
  const absolute = (location: string, base: string): string =>
    URL.canParse(location, base) ? new URL(location, base).href : refuse(element, `"${location}" is not a URL`);
  const base = absolute(element.attributes.get(`{${XML_NAMESPACE}}base`) ?? "", inheritedBase);

  if (element.local === "catalog" || element.local === "group") {
    return element.children.flatMap((child) => (typeof child === "string" ? [] : elementEntries(child, base)));
  }
  if (element.local === "nextCatalog") return [{ role: "next", text: "", target: absolute(required("catalog"), base) }];
  const [role, kind, textAttribute, targetAttribute] =
    oasisEntries.get(element.local) ?? refuse(element, `There is no catalog entry <${element.local}>`);
  // XML Catalogs §6.2: the white space in a public ID is collapsed.
  const text = kind === "public" ? tokens(required(textAttribute)).join(" ") : required(textAttribute);
  return [{ role, kind, text, target: absolute(required(targetAttribute), base) }];
}

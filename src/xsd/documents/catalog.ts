import { readFileSync } from "node:fs";
import { resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { XML_NAMESPACE } from "../../text/names.js";
import { refuse, type Source } from "./faults.js";
import { parseSource, type SourceElement, whyUnreadable } from "./source-element.js";

/** Local paths by URL, URL prefix or namespace; or the path of a JSON file of those, or of an OASIS XML catalog. */
export type CatalogOption = string | Readonly<Record<string, string>>;

/** Gives the URL to read in place of a URL or a namespace, if there is one. */
export type Catalog = (identifier: string) => string | undefined;

interface Entry {
  readonly matches: "whole" | "start" | "end";
  readonly text: string;
  readonly target: string;
}

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

const oasisEntries: ReadonlyMap<string, [matches: Entry["matches"], text: string, target: string]> = new Map([
  ["uri", ["whole", "name", "uri"]],
  ["system", ["whole", "systemId", "uri"]],
  ["public", ["whole", "publicId", "uri"]],
  ["rewriteURI", ["start", "uriStartString", "rewritePrefix"]],
  ["rewriteSystem", ["start", "systemIdStartString", "rewritePrefix"]],
  ["uriSuffix", ["end", "uriSuffix", "uri"]],
  ["systemSuffix", ["end", "systemIdSuffix", "uri"]],
]);

export function openCatalog(option: CatalogOption = {}): Catalog {
  const entries =
    typeof option === "string"
      ? fileEntries(pathToFileURL(option).href, option, new Set())
      : recordEntries(option, process.cwd());
  // XML Catalogs §7.2.2: a whole match wins, then the longest prefix, then the longest suffix.
  const longestFirst = entries.toSorted((a, b) => b.text.length - a.text.length);
  return (identifier) => {
    const whole = entries.find(({ matches, text }) => matches === "whole" && text === identifier);
    if (whole) return whole.target;
    const start = longestFirst.find(({ matches, text }) => matches === "start" && identifier.startsWith(text));
    if (start) return start.target + identifier.slice(start.text.length);
    return longestFirst.find(({ matches, text }) => matches === "end" && identifier.endsWith(text))?.target;
  };
}

function recordEntries(record: Readonly<Record<string, string>>, folder: string): Entry[] {
  return Object.entries(record).map(([text, path]) => {
    // Many namespaces end in a slash too, so it is the target that tells a prefix from a whole name.
    const isPrefix = /[\\/]$/.test(path) || (text.endsWith("/") && !/\.(xsd|xml|wsdl)$/i.test(path));
    const target = pathToFileURL(resolve(folder, path) + (isPrefix ? sep : "")).href;
    return { matches: isPrefix ? "start" : "whole", text, target };
  });
}

function fileEntries(url: string, label: string, seen: Set<string>): Entry[] {
  if (seen.has(url)) return [];
  seen.add(url);
  const source = readCatalog(url, label);
  if (url.toLowerCase().endsWith(".json")) return recordEntries(parseRecord(source), resolve(label, ".."));
  const root = parseSource(source);
  if (root.uri !== CATALOG_NAMESPACE || root.local !== "catalog") {
    refuse(root, `Expected an OASIS <catalog>, found <${root.local}>`);
  }
  return elementEntries(root, url, seen);
}

function readCatalog(url: string, label: string): Source {
  try {
    return { url, label, content: readFileSync(new URL(url)) };
  } catch (error) {
    const place = { source: { url, label, content: "" }, position: undefined };
    return refuse(place, `Cannot read the catalog: ${whyUnreadable(error)}`);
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

function elementEntries(element: SourceElement, inheritedBase: string, seen: Set<string>): Entry[] {
  if (element.uri !== CATALOG_NAMESPACE) return [];
  const required = (name: string): string =>
    element.attributes.get(name) ?? refuse(element, `<${element.local}> needs the attribute "${name}"`);
  const absolute = (location: string, base: string): string =>
    URL.canParse(location, base) ? new URL(location, base).href : refuse(element, `"${location}" is not a URL`);
  const base = absolute(element.attributes.get(`{${XML_NAMESPACE}}base`) ?? "", inheritedBase);

  if (element.local === "catalog" || element.local === "group") {
    return element.children.flatMap((child) => (typeof child === "string" ? [] : elementEntries(child, base, seen)));
  }
  if (element.local === "nextCatalog")
    return fileEntries(absolute(required("catalog"), base), required("catalog"), seen);
  const [matches, text, target] =
    oasisEntries.get(element.local) ?? refuse(element, `The catalog entry <${element.local}> is not supported`);
  return [{ matches, text: required(text), target: absolute(required(target), base) }];
}

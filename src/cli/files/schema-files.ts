import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { resolveLimits } from "../../text/limits.js";
import { XSD_NAMESPACE } from "../../text/names.js";
import { openText } from "../../text/reader/reader.js";
import { isDtd } from "../../xsd/dtd/read.js";
import type { XsdOptions } from "../../xsd/files.js";
import { readSample } from "../../xsd/infer/sample.js";
import type { Flags, Values } from "../command.js";
import { withFlags } from "../failure.js";
import { type Host, painter, printable } from "../terminal.js";
import { expand, filesIn, isFolder } from "./inputs.js";

/** How an XSD becomes a schema. */
export const xsdFlags = {
  catalog: { value: "file", help: "An OASIS or JSON catalog that maps URLs to files" },
  keys: { value: ["camel", "preserve"], help: "Keys in camelCase (default), or as the XSD has them" },
  integers: { value: ["bigint", "number"], help: "The type of xs:integer and xs:long (default bigint)" },
  "no-defaults": { help: "Leave out the XSD's default and fixed values" },
  lax: { help: "Load a faulty XSD or WSDL, and print each fault" },
  "xsd-version": { value: ["1.0", "1.1"], help: "The version of XSD whose rules to judge by" },
} as const satisfies Flags;

export function xsdOptionsOf(values: Values<typeof xsdFlags>, host: Host): XsdOptions {
  const { catalog, keys, integers, lax } = values;
  const [defaults, xsdVersion] = [!values["no-defaults"], values["xsd-version"]];
  return { catalog, keys, integers, defaults, xsdVersion, lax: lax && warningPrinter(host) };
}

export function warningPrinter(host: Host): (warning: string) => void {
  const { stderr } = host;
  const label = painter(stderr, host)("bold", "warning:");
  // On a terminal, the line in hand has the progress message.
  const start = stderr.isTTY && host.env.TERM !== "dumb" ? "\r\x1B[2K" : "";
  return (warning) => void stderr.write(`${start}${label} ${printable(withFlags(warning))}\n`);
}

const urlOf = (path: string): string => pathToFileURL(resolve(path)).href;

/** What a schema or a service description is, and the URLs of those that it includes or imports. */
function outline(path: string): { isWsdl: boolean; references: string[] } {
  try {
    if (isDtd(path)) {
      const literals = readFileSync(path, "utf8").matchAll(/["']([^"'<>\s]+\.dtd)["']/gi);
      return { isWsdl: false, references: [...literals].map(([, location]) => new URL(location, urlOf(path)).href) };
    }
    const root = readSample(openText(readFileSync(path), { limits: resolveLimits(undefined), recovery: {} }));
    const elements = [root];
    for (const { children } of elements) for (const child of children) elements.push(child);
    const references = elements
      .filter(
        ({ uri, local }) =>
          (uri === XSD_NAMESPACE || uri === root.uri) && /^(include|import|redefine|override)$/.test(local),
      )
      .flatMap(({ attributes }) => attributes.filter(({ local }) => /^(schemaL|l)ocation$/.test(local)))
      .map(({ value }) => new URL(value.trim(), urlOf(path)).href);
    return { isWsdl: root.uri.includes("/wsdl"), references };
  } catch {
    // The loader reads it again, and says what is wrong and where.
    return { isWsdl: /[.?]wsdl$/i.test(path), references: [] };
  }
}

export function isWsdl(path: string): boolean {
  return outline(path).isWsdl;
}

/**
 * The files of a folder from which all its others are reached. One that is included must not be loaded by itself too:
 * it may lack a namespace, or be redefined.
 */
function entriesIn(folder: string, extensions: readonly string[]): string[] {
  const files = filesIn(folder, extensions, ".dtd");
  const references = new Map(files.map((path) => [urlOf(path), outline(path).references]));
  const referred = new Set([...references.values()].flat());
  const reached = new Set<string>();
  const candidates = files.toSorted((a, b) => Number(referred.has(urlOf(a))) - Number(referred.has(urlOf(b))));
  return candidates.filter((path) => {
    if (reached.has(urlOf(path))) return false;
    reached.add(urlOf(path));
    for (const url of reached) for (const next of references.get(url) ?? []) reached.add(next);
    return true;
  });
}

/** The schema files that some files and folders stand for. */
export function schemaPaths(given: readonly string[], extensions: readonly string[]): string[] {
  return [...new Set(given.flatMap(expand).flatMap((path) => (isFolder(path) ? entriesIn(path, extensions) : [path])))];
}

import { cached } from "../../text/cached.js";
import { camelCase } from "../keys.js";
import { Identifiers, RESERVED } from "./identifiers.js";
import type { Module, Modules } from "./modules.js";

/** Parts of a URI that say nothing about what it is a version of. */
const generic = /^(v?\d.*|xsd|xml|ns|schemas?|documents?|standard|data|versions?)$/i;

/**
 * A second alias, such as `camt_053_001_08`, for each module whose namespace differs from another's only in its
 * numbers. The first aliases leave versions out, and so tell such modules apart only by chance. A module keeps the one
 * that it had.
 */
export function versionedAliases(
  { all: modules, held }: Modules,
  taken: readonly (string | undefined)[],
): Map<Module, string> {
  const families = new Map<string, Module[]>();
  for (const module of modules.slice(1)) {
    if (!module.namespace || module.whole) continue;
    cached(families, module.namespace.replace(/[-_./:]?v?\d[\d._-]*/gi, ""), () => []).push(module);
  }
  const names = [...RESERVED, ...modules.map(({ alias }) => alias), ...taken.flatMap((name) => name ?? [])];
  const identifiers = new Identifiers(
    new Set([...names, ...held.flatMap((name) => [name.alias, name.versioned ?? []].flat())]),
  );
  const aliases = new Map<Module, string>();
  for (const module of [...families.values()].flat()) {
    const kept = held.find(({ namespace, versioned }) => namespace === module.namespace && versioned)?.versioned;
    if (kept && !names.includes(kept)) aliases.set(module, kept);
  }
  for (const family of [...families.values()].filter(({ length }) => length > 1)) {
    const paths = family.map(({ namespace = "" }) => namespace.replace(/^\w+:(\/\/)?(www\.)?/, "").split(/[/:#]/));
    for (const [index, module] of family.entries()) {
      const name = tellingPart(paths[index], paths);
      if (name !== module.alias && !aliases.has(module)) aliases.set(module, identifiers.claim([name]));
    }
  }
  return aliases;
}

/** The last segment of a path that names something, and the segments in which it differs from the others. */
function tellingPart(path: readonly string[], all: readonly (readonly string[])[]): string {
  const subject = path.findLast((segment) => segment !== "" && !generic.test(segment)) ?? "schema";
  const versions = path.filter((segment, at) => /\d/.test(segment) && all.some((other) => other[at] !== segment));
  const words = [...new Set([subject, ...versions])].join("-").replace(/\.(xsd|wsdl|com|org|net)\b/gi, "");
  // Numbers stay apart, as 1.12 is not 11.2.
  const parts = words.split(/[^a-z\d]+(?=v?\d)/i).map((part) => (/^\d/.test(part) ? part : camelCase(part)));
  return parts.join("_").replace(/\W+/g, "_");
}

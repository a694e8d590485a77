import { isUrl } from "../text/realm.js";
import { CompiledSchema } from "./compile.js";
import { type SourceOptions, Sources } from "./documents/sources.js";
import { isDtd, readDtd } from "./dtd/read.js";
import { schemasOf } from "./dtd/schemas.js";
import type { LoweringOptions } from "./lowering/context.js";

export interface XsdOptions extends SourceOptions, LoweringOptions {}

/** One or more schema files, by path or URL. */
export type XsdPaths = string | URL | readonly (string | URL)[];

export async function compileFiles(
  paths: XsdPaths,
  options: XsdOptions,
  purpose: "load" | "generate",
): Promise<CompiledSchema> {
  const all = checkedPaths(paths, "schema");
  const sources = new Sources(options, purpose === "generate");
  const dtds = all.filter(isDtd);
  const schemas = await sources.entries(all.filter((path) => !isDtd(path)));
  if (dtds.length > 0) schemas.push(...schemasOf(await readDtd(dtds, sources)));
  return CompiledSchema.of(schemas, sources, options);
}

export function checkedPaths(paths: XsdPaths, noun: "schema" | "WSDL"): (string | URL)[] {
  const all = [paths].flat();
  const expected = `Expected the path or URL of a ${noun}`;
  if (all.length === 0 || all.some((path) => typeof path !== "string" && !isUrl(path))) {
    throw new TypeError(`${expected}, or an array of them`);
  }
  if (all.some((path) => /^\s*</.test(String(path)))) {
    throw new TypeError(`${expected}, found its text: give that through the "resolve" option`);
  }
  return all;
}

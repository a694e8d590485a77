import { CompiledSchema } from "./compile.js";
import type { SourceElement } from "./documents/source-element.js";
import { type SourceOptions, Sources } from "./documents/sources.js";
import type { LoweringOptions } from "./lowering/context.js";

export interface XsdOptions extends SourceOptions, LoweringOptions {}

/** One or more schema files, by path or URL. */
export type XsdPaths = string | URL | readonly (string | URL)[];

export async function compileFiles(
  paths: XsdPaths,
  options: XsdOptions,
  purpose: "load" | "generate",
): Promise<CompiledSchema> {
  const all = [paths].flat();
  if (all.length === 0 || all.some((path) => typeof path !== "string" && !(path instanceof URL))) {
    throw new TypeError("Expected the path or URL of a schema, or an array of them");
  }
  if (all.some((path) => /^\s*</.test(String(path)))) {
    throw new TypeError('Expected the path or URL of a schema, found its text: give that through the "resolve" option');
  }
  const sources = new Sources(options, purpose === "generate");
  const schemas: SourceElement[] = [];
  for (const path of all) schemas.push(await sources.entry(path));
  return CompiledSchema.of(schemas, sources, options);
}

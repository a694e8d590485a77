import type { FetchOption } from "./documents/sources.js";
import { compileFiles, type XsdOptions, type XsdPaths } from "./files.js";
import { type PrintOptions, print } from "./printing/print.js";

export interface GenerateOptions extends XsdOptions, FetchOption, PrintOptions {
  /** Global elements, by Clark name or by local name: only what these need is generated. */
  roots?: readonly string[];
}

/** The TypeScript modules for some XSD files, by file name. `index.ts` exports `document`. */
export async function generate(paths: XsdPaths, options: GenerateOptions = {}): Promise<Record<string, string>> {
  const compiled = await compileFiles(paths, options, "generate");
  const roots = [...new Set(options.roots?.map((name) => compiled.element(name)))];
  const selection = roots.length > 0 ? { elements: roots } : { elements: compiled.elements, everything: true };
  return print(compiled.describe(selection).description, options);
}

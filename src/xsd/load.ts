import type * as z from "zod";
import { clarkOf } from "./components/model.js";
import type { Expression } from "./description.js";
import { compileFiles, type XsdOptions, type XsdPaths } from "./files.js";

/** The global elements of an XSD, as Zod schemas. */
export interface SchemaSet {
  /**
   * The schema of one global element, by its Clark name, or by its local name if no other has that. `T` is the type of
   * its value, taken on trust.
   */
  element<T = unknown>(name: string): z.ZodType<NoInfer<T>, NoInfer<T>>;
  /** A choice of all of them, each `kind` a Clark name. */
  readonly document: z.ZodType<{ kind: string; value: unknown }, { kind: string; value: unknown }>;
}

/**
 * Reads XSD files or DTDs, with all that they include and import. A broken schema is refused with an `XmlSchemaError` that
 * gives the file, the line and the cause.
 */
export async function loadXsd(paths: XsdPaths, options: XsdOptions = {}): Promise<SchemaSet> {
  const compiled = await compileFiles(paths, options, "load");
  const { elements, document, runner } = compiled.describe({ elements: compiled.elements, everything: true });
  return {
    element: <T>(name: string) =>
      runner.shared(elements.get(clarkOf(compiled.element(name).name)) as Expression) as z.ZodType<T, T>,
    get document(): SchemaSet["document"] {
      return runner.declared(document) as SchemaSet["document"];
    },
  };
}

import { checkChoice } from "../read/options.js";
import { isNCName } from "../text/names.js";
import { CANONICAL_METHODS } from "./algorithms.js";
import { type CanonicalMethod, canonicalForm } from "./canonical.js";
import { elementWithId, readSource, type Source, type SourceOptions } from "./document.js";

export interface CanonicalizeOptions extends SourceOptions {
  /** The default is `"inclusive"`, which is Canonical XML 1.0. */
  method?: CanonicalMethod;
  /** Keep the comments. */
  comments?: boolean;
  /** With `"exclusive"`, the prefixes to declare even where no name uses them. `"#default"` is the default namespace. */
  prefixes?: readonly string[];
  /** Give only the element that has this ID. */
  id?: string;
}

/** The canonical form of a document, or of one of its elements, in UTF-8. */
export function canonicalize(source: Source, options: CanonicalizeOptions = {}): Uint8Array<ArrayBuffer> {
  const { method = "inclusive", comments = false, prefixes = [], id } = options;
  checkChoice("method", method, Object.keys(CANONICAL_METHODS));
  if (!Array.isArray(prefixes) || !prefixes.every((prefix) => prefix === "#default" || isNCName(prefix))) {
    throw new TypeError('prefixes must be an array such as ["xs", "#default"]');
  }
  if (prefixes.length > 0 && method !== "exclusive") throw new TypeError('prefixes needs method: "exclusive"');
  const document = readSource(source, options, "allow");
  const apex = id === undefined ? undefined : elementWithId(document, id);
  return canonicalForm({ document, apex }, { method, comments, prefixes });
}

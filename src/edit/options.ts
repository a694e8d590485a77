import { checkChoice, limitsOf, type ReadOptions } from "../read/options.js";
import { cached } from "../text/cached.js";

export interface EditOptions extends ReadOptions {
  /** `"move"` has a comment that ends an item's line, or stands on the lines right above it, move or go with the item. */
  comments?: "move";
}

/** The options for an edit's first reading, and those for the later ones, which do not tell of the repairs again. */
export function optionsOf(given: EditOptions): { first: EditOptions; later: EditOptions } {
  checkChoice("comments", given.comments, ["move"]);
  const resolved = new Map<string, ReturnType<NonNullable<ReadOptions["resolve"]>>>();
  const resolve = given.resolve && ((url: string) => cached(resolved, url, () => given.resolve?.(url)));
  // Rules are for the result alone, as the edit may be what makes a document meet them.
  limitsOf(given);
  const first = { ...given, resolve, rules: undefined };
  return { first, later: { ...first, recover: Boolean(given.recover) } };
}

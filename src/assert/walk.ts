import { cached } from "../text/cached.js";
import type { Attribute } from "../text/cursor.js";
import type { Validation } from "../validation/validation.js";
import { Budget } from "../xpath/evaluate/budget.js";
import type { TypedTree } from "./typed-tree.js";

/** What tests need to remember during one walk over a document or a value. */
export interface Walk {
  readonly budget: Budget;
  /** The inheritable attributes of the open elements, innermost first. */
  inherited: readonly Attribute[];
  /** While reading: the outermost open element that has assertions, whose tree those within it share. */
  tree: TypedTree | undefined;
  /** While encoding: the outermost open element that has assertions, which evaluates those within it too. */
  outermost: { readonly unionDepth: number; hasInner: boolean } | undefined;
  /** While decoding JSON: whether an enclosing value is going to be tested, with all that is in it. */
  enclosed: boolean;
}

const walks = /* @__PURE__ */ new WeakMap<Validation, Walk>();

/** A walk that is part of another spends that one's `budget`. */
export function walkOf(run: Validation, budget?: Budget): Walk {
  return cached(walks, run, () => ({
    budget: budget ?? new Budget(run.limits),
    inherited: [],
    tree: undefined,
    outermost: undefined,
    enclosed: false,
  }));
}

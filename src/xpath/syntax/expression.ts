import type { Axis } from "../evaluate/axes.js";

/** A parsed XPath 1.0 expression, with its abbreviations spelt out and its prefixes resolved. */
export type Expression =
  | { readonly kind: "literal"; readonly value: string | number }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: "operation"; readonly operator: Operator; readonly operands: readonly [Expression, Expression] }
  | { readonly kind: "filter"; readonly from: Expression; readonly predicates: readonly Expression[] }
  | Path;

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type Arithmetic = "+" | "-" | "*" | "div" | "mod";
export type Operator = "or" | "and" | Comparison | Arithmetic | "|";

export interface Path {
  readonly kind: "path";
  readonly from: "root" | "context" | Expression;
  readonly steps: readonly Step[];
}

export interface Step {
  readonly axis: Axis;
  readonly test: NameTest | "node" | "text" | "comment" | "processing-instruction";
  readonly predicates: readonly Expression[];
}

/** A part that is undefined is a `*`. */
export interface NameTest {
  readonly uri: string | undefined;
  readonly local: string | undefined;
}

/** Whether a step takes every node on this axis, as `.`, `..` and `//` do. */
export function takesAll(step: Step | undefined, axis: Axis): boolean {
  return step?.axis === axis && step.test === "node" && step.predicates.length === 0;
}

/** An expression breaks the grammar, or the rules for functions and types. */
export class XPathError extends Error {}

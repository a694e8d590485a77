import type { Evaluation, Sequence } from "../evaluate/context.js";
import type { XPathNode } from "../evaluate/nodes.js";
import type { Callee } from "./signature.js";

/**
 * An expression of XPath 1.0 or 2.0, with its abbreviations spelt out and its names resolved. `operands` are the parts
 * that have the same context item as the whole.
 */
export type Expression =
  | { readonly kind: "string" | "number"; readonly text: string }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "sequence" | "if"; readonly operands: readonly Expression[] }
  | { readonly kind: "filter"; readonly from: Expression; readonly predicates: readonly Expression[] }
  /** `from/each`, where `each` is no axis step. */
  | { readonly kind: "map"; readonly from: Expression; readonly each: Expression }
  /** A mistake that is an error only once it is reached. */
  | { readonly kind: "error"; readonly message: string }
  | Call
  | Iteration
  | Operation
  | Path
  | Unary;

export interface Call {
  readonly kind: "call";
  /** As in a `Library`. */
  readonly name: string;
  readonly callee: Callee;
  readonly operands: readonly Expression[];
}

export interface Iteration {
  readonly kind: "iteration";
  readonly keyword: "for" | "some" | "every";
  readonly variable: Variable;
  readonly operands: readonly [source: Expression, body: Expression];
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type ValueComparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type Arithmetic = "+" | "-" | "*" | "div" | "idiv" | "mod";
/** The operators whose meaning is the `Language`'s to give. */
export type Operator = Comparison | ValueComparison | Arithmetic | "is" | "<<" | ">>" | "to" | "intersect" | "except";

export interface Operation {
  readonly kind: "operation";
  readonly operator: Operator | "or" | "and" | "|";
  readonly operands: readonly [Expression, Expression];
}

export type Unary = { readonly kind: "unary"; readonly operands: readonly [Expression] } & (
  | { readonly operator: "+" | "-" }
  | { readonly operator: "cast" | "castable"; readonly type: SingleType }
  | { readonly operator: "treat" | "instance"; readonly type: SequenceType }
);

/** With no steps, it is `/` or `.`. */
export interface Path {
  readonly kind: "path";
  readonly from: "root" | "context" | Expression;
  readonly steps: readonly Step[];
}

export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export type Axis =
  | "self"
  | "child"
  | "parent"
  | "attribute"
  | "namespace"
  /** Not one of XPath's: `//@a` as a single step. */
  | "descendant-attribute"
  | `${"ancestor" | "descendant"}${"" | "-or-self"}`
  | `${"following" | "preceding"}${"" | "-sibling"}`;

/** A name test or a kind test. A part that is undefined allows any. */
export interface NodeTest {
  readonly kind?: XPathNode["kind"];
  readonly uri?: string;
  readonly local?: string;
  /** The local name of a built-in type. */
  readonly type?: string;
  readonly nillable?: boolean;
  /** What a document's element must pass. */
  readonly element?: NodeTest;
}

/** The target of a cast. A string becomes a qualified name by the prefixes of the expression, which `lookup` has. */
export interface SingleType {
  readonly name: string;
  readonly optional: boolean;
  readonly lookup: (prefix: string) => string | undefined;
}

/** XPath 2.0 §2.5.3. */
export interface SequenceType {
  /** `"item"`, `"empty-sequence"`, the local name of an atomic type, or a test on nodes. */
  readonly item: string | NodeTest;
  readonly occurrence: string;
}

/** A variable is known by its identity, so those of one name cannot be confused. */
export interface Variable {
  readonly name: string;
  /** Makes it a constant of an evaluation, worked out when it is first read. Others are given their values by `bind`. */
  readonly compute?: (evaluation: Evaluation) => Sequence;
}

export const CONTEXT_ITEM: Path = { kind: "path", from: "context", steps: [] };

/** Whether a step takes every node on this axis, as `.`, `..` and `//` do. */
export function takesAll(step: Step | undefined, axis: Axis): boolean {
  return step?.axis === axis && step.test.kind === undefined && step.predicates.length === 0;
}

/** The parts of an expression that have the same context item as it has. */
export function operandsOf(expression: Expression): readonly Expression[] {
  if ("operands" in expression) return expression.operands;
  return "from" in expression && typeof expression.from === "object" ? [expression.from] : [];
}

/** The parts of an expression that have a context item of their own. */
export function innerPartsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "path") return expression.steps.flatMap(({ predicates }) => predicates);
  if (expression.kind === "filter") return expression.predicates;
  return expression.kind === "map" ? [expression.each] : [];
}

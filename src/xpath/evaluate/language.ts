import type { NodeTest, Operator, Unary } from "../syntax/expression.js";
import type { Vocabulary } from "../syntax/parse-types.js";
import type { Parameter, Result } from "../syntax/signature.js";
import type { Evaluation, Item, Sequence } from "./context.js";
import type { XPathNode } from "./nodes.js";

export type Convert<T = Sequence> = (items: Sequence, evaluation: Evaluation) => T;
export type Combine = (left: Sequence, right: Sequence, evaluation: Evaluation) => Sequence;

/** Values of one type, as keys that are the same exactly if the values are equal. */
export interface Keys {
  readonly type: string;
  readonly keys: readonly unknown[];
}

/**
 * The functions of a version of XPath, and what it does with values that are not nodes. The evaluator imports none of
 * that, so a program that has only XPath 1.0 bundles no dates, decimals or casts.
 */
export interface Language extends Vocabulary {
  /** The value of a numeric literal. */
  numberOf(text: string): Item;
  binary(operator: Operator): Combine;
  unary(expression: Unary): Convert;
  /** The function conversion rules. `user` is the function, for messages. */
  argument(parameter: Parameter, user: string): Convert<unknown>;
  /** What a function's body has given, as an item of the type that the function returns. */
  itemOf(result: Result, type: string | undefined): Item;
  /** Undefined if the items have several types. */
  keysOf(items: Sequence, evaluation: Evaluation): Keys | undefined;
  /** Whether a node has the type that `element(a, xs:int)` asks for. */
  hasType?(node: XPathNode, test: NodeTest, evaluation: Evaluation): boolean;
}

import type { XmlDateTime } from "../../restrictions/date-time.js";
import { isBytes } from "../../text/realm.js";
import { Atomic, untyped } from "../functions/types/atomic.js";
import { Decimal } from "../functions/types/decimal.js";
import type { Budget } from "./budget.js";
import { fail } from "./errors.js";
import type { XPathNode } from "./nodes.js";

export type Item = Atomic | XPathNode;
export type Sequence = readonly Item[];

/** What validation has found out about an element or an attribute. */
export interface Annotation {
  /** The nearest built-in type. */
  readonly type: string;
  readonly nilled?: boolean;
  /** The typed value. Without one, it is the node's text, untyped. */
  readonly value?: () => readonly Atomic[];
}

/** What stays the same while one expression is evaluated. */
export interface Evaluation {
  readonly budget: Budget;
  /** The element beyond which nothing can be seen. */
  readonly top: XPathNode | undefined;
  readonly annotationOf: (node: XPathNode) => Annotation | undefined;
  /** By the slots that the parser gave them. */
  readonly variables: Sequence[];
  now: XmlDateTime | undefined;
}

/** The dynamic context: XPath 2.0 §2.1.2. */
export interface Context {
  readonly item: Item | undefined;
  readonly position: number;
  readonly size: number;
  readonly evaluation: Evaluation;
}

/** A compiled expression. That of a literal has its value, which some expressions make use of. */
export type Evaluate = ((context: Context) => Sequence) & { readonly literal?: Atomic };

export function contextItem({ item }: Context): Item {
  return item ?? fail("there is no context item: the value of a simple type is $value");
}

export function describe(item: Item): string {
  return item instanceof Atomic ? `xs:${item.type}` : `${item.kind}()`;
}

export function asNode(item: Item): XPathNode {
  return item instanceof Atomic ? fail(`expected a node, found ${describe(item)}`) : item;
}

export function atMostOne<T>(items: readonly T[]): T | undefined {
  return items.length > 1 ? fail(`expected at most one item, found ${items.length}`) : items[0];
}

/** A node's string value. */
export function textOf(node: XPathNode, { budget }: Evaluation): string {
  const { text } = node;
  budget.spend(node.end - Math.floor(node.order) + (text.length >> 2));
  return text;
}

const SMALL = 2n ** 64n;

/** The steps that it takes to go through a value. */
export function weightOf({ value }: Atomic): number {
  if (typeof value === "string" || isBytes(value)) return 1 + (value.length >> 2);
  if (!(value instanceof Decimal)) return typeof value === "object" ? 8 : 1;
  return 1 + value.scale + (value.units < SMALL && value.units > -SMALL ? 0 : value.units.toString(16).length);
}

/** XPath 2.0 §2.4.2. Whatever works on values gets them here, and so this is where their size is paid for. */
export function atomize(items: Sequence, evaluation: Evaluation): Atomic[] {
  const atomics: Atomic[] = [];
  for (const item of items) {
    const values =
      item instanceof Atomic
        ? [item]
        : (evaluation.annotationOf(item)?.value?.() ?? [untyped(textOf(item, evaluation))]);
    for (const value of values) {
      evaluation.budget.spend(weightOf(value));
      atomics.push(value);
    }
  }
  return atomics;
}

/** The one value that an operand has, if it has any. */
export function operand(evaluate: Evaluate, context: Context): Atomic | undefined {
  return atMostOne(atomize(evaluate(context), context.evaluation));
}

/** The effective boolean value: XPath 2.0 §2.4.3. */
export function isTrue(items: Sequence): boolean {
  const [first] = items;
  if (!(first instanceof Atomic)) return first !== undefined;
  if (items.length > 1) fail(`${items.length} values are neither true nor false`);
  const { value } = first;
  if (value instanceof Decimal) return value.units !== 0n;
  return typeof value !== "object" ? Boolean(value) : fail(`${describe(first)} is neither true nor false`);
}

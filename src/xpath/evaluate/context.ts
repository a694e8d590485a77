import type { XmlDateTime } from "../../restrictions/dates/date-time.js";
import { cached } from "../../text/cached.js";
import type { Atomic } from "../functions/types/atomic.js";
import type { Variable } from "../syntax/expression.js";
import type { Budget } from "./budget.js";
import { fail } from "./errors.js";
import { type NodeSet, XPathNode } from "./nodes.js";

/** A string, a number and a boolean are an `xs:string`, `xs:double` and `xs:boolean`. Only XPath 2.0 makes an `Atomic`. */
export type Item = XPathNode | string | number | boolean | Atomic;

/** It may be shared, so it is never changed. In XPath 1.0 it is a node-set, or else has one item. */
export type Sequence = readonly Item[];

/** A variable's value that is worked out when it is first read. */
export type Deferred = () => Sequence;

export const TRUE: Sequence = [true];
export const FALSE: Sequence = [false];

/** What validation has found out about an element or an attribute. */
export interface Annotation {
  /** The nearest built-in type. */
  readonly type: string;
  readonly nilled?: boolean;
  /** The typed value. Without one, it is the node's text, untyped. */
  readonly value?: () => readonly Atomic[];
}

/** The results of one piece of work, while the variables that it reads have these values. */
interface Memo {
  readonly values: readonly unknown[];
  /** Most work is done for just one key, which needs no map. */
  readonly key: unknown;
  first: unknown;
  others: Map<unknown, unknown> | undefined;
}

/** What expressions share that are evaluated together, on documents that do not change meanwhile. */
export class Evaluation {
  now: XmlDateTime | undefined = undefined;
  private readonly values = new Map<Variable, Sequence | Deferred>();
  private memos: Map<object, Memo> | undefined = undefined;

  constructor(
    readonly budget: Budget,
    /** The element beyond which nothing can be seen, if there is one. */
    readonly top?: XPathNode,
    readonly annotationOf?: (node: XPathNode) => Annotation | undefined,
  ) {}

  /** Gives a variable a value, and returns the one that it had, for a caller that may be recursive to put back. */
  bind(variable: Variable, value: Sequence | Deferred): Sequence | Deferred {
    const before = this.values.get(variable);
    this.values.set(variable, value);
    return before ?? [];
  }

  read(variable: Variable): Sequence {
    const known = this.values.get(variable);
    if (known !== undefined) return typeof known === "function" ? known() : known;
    const value = variable.compute?.(this) ?? fail(`$${variable.name} has no value here`);
    this.values.set(variable, value);
    return value;
  }

  /** What `work` gives, worked out once for each owner and key, until one of the variables is given another value. */
  remember<T>(owner: object, key: unknown, work: () => T, variables: readonly Variable[] = []): T {
    this.memos ??= new Map();
    let memo = this.memos.get(owner);
    if (memo === undefined || !this.stillHas(variables, memo.values)) {
      const values = variables.length === 0 ? variables : variables.map((variable) => this.values.get(variable));
      memo = { values, key, first: undefined, others: undefined };
      this.memos.set(owner, memo);
    }
    if (key === memo.key) {
      memo.first ??= work();
      return memo.first as T;
    }
    memo.others ??= new Map();
    return cached(memo.others, key, work) as T;
  }

  private stillHas(variables: readonly Variable[], values: readonly unknown[]): boolean {
    for (let index = 0; index < values.length; index++)
      if (values[index] !== this.values.get(variables[index])) return false;
    return true;
  }

  parentOf(node: XPathNode): XPathNode | undefined {
    return node === this.top ? undefined : node.parent;
  }

  rootOf(node: XPathNode): XPathNode {
    return this.top ?? node.document.root;
  }

  /** A node's string value. */
  textOf(node: XPathNode): string {
    const { text } = node;
    this.budget.spend(node.end - Math.floor(node.order) + (text.length >> 2));
    return text;
  }
}

/** The dynamic context: XPath 2.0 §2.1.2. */
export interface Context {
  readonly item: Item | undefined;
  readonly position: number;
  readonly size: number;
  readonly evaluation: Evaluation;
}

/** A compiled expression. */
export type Evaluate<T = Sequence> = (context: Context) => T;

export function contextOf(item: Item | undefined, evaluation: Evaluation): Context {
  return { item, position: 1, size: 1, evaluation };
}

export function contextItem({ item }: Context): Item {
  return item ?? fail("there is no context item: the value of a simple type is $value");
}

export function isNode(item: Item | undefined): item is XPathNode {
  return item instanceof XPathNode;
}

export function describe(item: Item): string {
  if (typeof item !== "object") return `a ${typeof item}`;
  return isNode(item) ? `${item.kind}()` : `xs:${item.type}`;
}

export function asNode(item: Item): XPathNode {
  return isNode(item) ? item : fail(`expected a node, found ${describe(item)}`);
}

/** Nothing converts to a node. `user` is what needs them, for the message. */
export function asNodes(items: Sequence, user: string): NodeSet {
  for (const item of items) if (!isNode(item)) fail(`${user} needs a node-set, found ${describe(item)}`);
  return items as NodeSet;
}

export function atMostOne<T>(items: readonly T[]): T | undefined {
  return items.length > 1 ? fail(`expected at most one item, found ${items.length}`) : items[0];
}

/** The effective boolean value: XPath 2.0 §2.4.3. */
export function isTrue(items: Sequence): boolean {
  if (items.length === 0) return false;
  const first = items[0];
  if (isNode(first)) return true;
  if (items.length > 1) fail(`${items.length} values are neither true nor false`);
  if (typeof first !== "object") return Boolean(first);
  return first.truth ?? fail(`${describe(first)} is neither true nor false`);
}

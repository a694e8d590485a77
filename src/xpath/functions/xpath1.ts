import { compareNumbers } from "../../restrictions/atomic.js";
import { withoutExponent } from "../../restrictions/spelling/numbers.js";
import { generalComparison, isOrdering, keysBy, RELATIONS, type Rules } from "../evaluate/comparisons.js";
import {
  asNodes,
  type Context,
  type Evaluation,
  type Item,
  isNode,
  isTrue,
  type Sequence,
} from "../evaluate/context.js";
import type { Combine, Convert, Language } from "../evaluate/language.js";
import type { NodeSet, XPathNode } from "../evaluate/nodes.js";
import type { Comparison, Operator } from "../syntax/expression.js";
import type { Library, Parameter } from "../syntax/signature.js";
import { CORE, elementsWithIds, lang } from "./core.js";

type Scalar = string | number | boolean;

/** A node's text, or any other item as it is. An empty node-set has the text `""`. */
function scalarOf(item: Item | undefined, evaluation: Evaluation): Scalar {
  return isNode(item) ? evaluation.textOf(item) : ((item ?? "") as Scalar);
}

/** XPath 1.0 §4.2: a number has JavaScript's digits, but never an exponent. */
export function asString([first]: Sequence, evaluation: Evaluation): string {
  const value = scalarOf(first, evaluation);
  if (typeof value === "string") evaluation.budget.spend(value.length >> 2);
  return typeof value === "number" && value !== 0 ? withoutExponent(value) : String(value);
}

/** §4.4: a text with a plus sign or an exponent is no number. */
function toNumber(value: Scalar): number {
  const isNumber = typeof value !== "string" || /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)[ \t\r\n]*$/.test(value);
  return isNumber ? Number(value) : Number.NaN;
}

const asNumber: Convert<number> = (items, evaluation) => toNumber(scalarOf(items[0], evaluation));

/** §3.4, for `=` and `!=`. */
const EQUALITY: Rules<Scalar> = {
  atomize: (items, evaluation) => items.map((item) => scalarOf(item, evaluation)),
  typeOf: (value) => typeof value,
  like: (value, other) => (typeof other === "number" ? toNumber(value) : value),
  compare(a, b, ordering, budget) {
    budget.spend(1);
    return ordering ? compareNumbers(a as number, b as number) : a === b ? 0 : undefined;
  },
  keyOf: (value) => value,
};

function comparison(operator: Comparison): Combine {
  const numbers: Convert<number[]> = (items, evaluation) => EQUALITY.atomize(items, evaluation).map(toNumber);
  const ordering = isOrdering(operator);
  const compare = generalComparison(operator, ordering ? { ...EQUALITY, atomize: numbers } : EQUALITY);
  // Beside a boolean, a node-set is one too, and so is any value in a test for equality.
  const besideBoolean = (items: Sequence): Sequence =>
    ordering && items.length > 0 && !isNode(items[0]) ? items : [isTrue(items)];
  return (left, right, evaluation) =>
    typeof left[0] === "boolean" || typeof right[0] === "boolean"
      ? compare(besideBoolean(left), besideBoolean(right), evaluation)
      : compare(left, right, evaluation);
}

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

function binary(operator: Operator): Combine {
  if (operator in RELATIONS) return comparison(operator as Comparison);
  const calculate = ARITHMETIC[operator];
  return (left, right, evaluation) => [calculate(asNumber(left, evaluation), asNumber(right, evaluation))];
}

/** §3.2. Where one value is wanted, a node-set gives its first. */
function argument({ type, occurrence }: Parameter, user: string): Convert<unknown> {
  if (type === "double") return asNumber;
  if (type === "string" || type === "text") return asString;
  if (type !== "node") return (items) => items;
  return (items) => {
    const first = isNode(items[0]) ? items[0] : asNodes(items, user)[0];
    return occurrence === "*" ? items : first;
  };
}

function id(this: Context, items: Sequence): NodeSet {
  const texts = items.map((item) => asString([item], this.evaluation));
  return elementsWithIds(texts, this.item as XPathNode, this.evaluation);
}

function sum(this: Context, nodes: NodeSet): number {
  return nodes.reduce((total, node) => total + toNumber(this.evaluation.textOf(node)), 0);
}

/** The functions of §4 that XPath 2.0 defines otherwise. */
const FUNCTIONS: Library = {
  count: ["node*", (nodes: NodeSet) => nodes.length],
  id: ["item* -> node", id, "document"],
  lang: ["string -> boolean", lang, "node"],
  string: ["string=. -> string", (text: string) => text],
  concat: ["string string... -> string", (...texts: string[]) => texts.join("")],
  number: ["double=.", (value: number) => value],
  sum: ["node*", sum],
  floor: ["double", (value: number) => Math.floor(value)],
  ceiling: ["double", (value: number) => Math.ceil(value)],
  round: ["double", (value: number) => Math.round(value)],
};

/** XPath 1.0, in which every value is a node-set, a string, a double or a boolean, and converts to what is wanted. */
export const XPATH_1: Language = {
  version: 1,
  libraries: [FUNCTIONS, CORE],
  lineageOf: () => [],
  numberOf: (text) => Number(text),
  binary,
  unary:
    ({ operator }) =>
    (items, evaluation) => [asNumber(items, evaluation) * (operator === "-" ? -1 : 1)],
  argument,
  itemOf: (result) => result as Item,
  keysOf: (items, evaluation) => (typeof items[0] === "boolean" ? undefined : keysBy(EQUALITY, items, evaluation)),
};

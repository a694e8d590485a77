import { type Evaluation, type Item, isNode, type Sequence } from "../evaluate/context.js";
import { attempt, fail } from "../evaluate/errors.js";
import type { XPathNode } from "../evaluate/nodes.js";
import type { Definition, Library } from "../syntax/signature.js";
import { bounds } from "./core.js";
import { promoted } from "./numbers.js";
import { type Atomic, atomize } from "./types/atomic.js";
import { spell } from "./types/casts.js";
import { areEqual, keyOf } from "./types/comparisons.js";
import { allowsCount } from "./types/sequence-types.js";

/** F&O §15.3.1. */
function deepEqual(some: Sequence, others: Sequence, evaluation: Evaluation): boolean {
  evaluation.budget.spend(1 + Math.min(some.length, others.length));
  if (some.length !== others.length) return false;
  return some.every((a, index) => {
    const b = others[index];
    if (isNode(a) || isNode(b)) return isNode(a) && isNode(b) && sameNodes(a, b, evaluation);
    const [left, right] = atomize([a, b], evaluation);
    return areEqual(left, right) || (Number.isNaN(left.value) && Number.isNaN(right.value));
  });
}

function sameNodes(a: XPathNode, b: XPathNode, evaluation: Evaluation): boolean {
  if (a.kind !== b.kind || a.local !== b.local || a.uri !== b.uri) return false;
  const attributesOf = ({ attributes }: XPathNode): Sequence =>
    attributes.toSorted((x, y) => (`${x.local} ${x.uri}` < `${y.local} ${y.uri}` ? -1 : 1));
  const contentOf = (node: XPathNode): Sequence => {
    if (node.kind !== "element" && node.kind !== "document") return atomize([node], evaluation);
    const typedValue = attempt(() => evaluation.annotationOf?.(node)?.value?.());
    return typedValue ?? node.children.filter(({ kind }) => kind === "element" || kind === "text");
  };
  return deepEqual(attributesOf(a), attributesOf(b), evaluation) && deepEqual(contentOf(a), contentOf(b), evaluation);
}

function counted(occurrence: string, expected: string): Definition {
  return [
    "item*",
    (items: Sequence) =>
      allowsCount(occurrence, items.length) ? items : fail(`expected ${expected}, found ${items.length}`),
  ];
}

/** F&O §3, §4, §9, §15 and §16. */
export const SEQUENCES: Library = {
  empty: ["some* -> boolean", (items: Sequence) => items.length === 0],
  exists: ["some* -> boolean", (items: Sequence) => items.length > 0],
  count: ["item*", (items: Sequence) => BigInt(items.length)],
  data: ["anyAtomicType*", (values: Sequence) => values],
  "index-of": [
    "anyAtomicType* anyAtomicType collation=",
    (values: Atomic[], wanted: Atomic) =>
      values.flatMap((value, index) => (areEqual(value, wanted) ? BigInt(index + 1) : [])),
  ],
  "distinct-values": [
    "anyAtomicType* collation=",
    function (values: Atomic[]) {
      const keys = promoted(values, this.evaluation.budget).map(keyOf);
      const seen = new Set<string>();
      return values.filter((_, index) => seen.size < seen.add(keys[index]).size);
    },
  ],
  "insert-before": [
    "item* integer item*",
    (items: Sequence, position: number, more: Sequence) => {
      const index = Math.max(position - 1, 0);
      return items.slice(0, index).concat(more, items.slice(index));
    },
  ],
  remove: ["item* integer", (items: Sequence, position: number) => items.filter((_, index) => index + 1 !== position)],
  reverse: ["item*", (items: Sequence) => items.toReversed()],
  subsequence: [
    "item* double double=",
    (items: Sequence, start: number, length?: number) => items.slice(...bounds(start, length)),
  ],
  unordered: ["item*", (items: Sequence) => items],
  "zero-or-one": counted("?", "at most one item"),
  "one-or-more": counted("+", "at least one item"),
  "exactly-one": counted("", "one item"),
  "deep-equal": [
    "item* item* collation= -> boolean",
    function (some: Sequence, others: Sequence) {
      return deepEqual(some, others, this.evaluation);
    },
  ],
  error: [
    "QName?= string= item*=",
    (code?: Atomic, description?: string) => fail(description ?? `it calls error(${code ? spell(code) : ""})`),
  ],
  trace: ["item* string", (items: readonly Item[]) => items],
};

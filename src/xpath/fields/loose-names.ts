import { matchLoosely } from "../../read/hints.js";
import type { ReadOptions } from "../../read/options.js";
import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import type { Test } from "../evaluate/axes.js";
import type { NameTest, Step } from "../syntax/expression.js";

/** The read options that make names match loosely. */
export interface Tolerance extends Pick<ReadOptions, "ignoreCase" | "ignoreNamespaces"> {
  /** The names that a test leaves to other fields. */
  readonly rivals: ReadonlyMap<NameTest, readonly Name[]>;
}

/** XPath 1.0 §2.3. */
export function nodeTest({ axis, test }: Step, tolerance: Tolerance | undefined): Test {
  if (typeof test === "string") return ({ kind }) => test === "node" || kind === test;
  const principal = axis === "attribute" || axis === "namespace" ? axis : "element";
  const { uri, local } = test;
  const exact: Test = (node) =>
    node.kind === principal && (local === undefined || node.local === local) && (uri === undefined || node.uri === uri);
  // `p:*` asks for nothing but a namespace, so to ignore that would make it `*`.
  if (tolerance === undefined || uri === undefined || local === undefined || principal === "namespace") return exact;

  const wanted = { uri, local };
  const candidates = [wanted, ...(tolerance.rivals.get(test) ?? [])];
  const loose: Test = (node) => node.kind === principal && matchLoosely(node, candidates, tolerance) === wanted;
  if (principal === "element") return loose;
  // As for any attribute field: `xsi:type` is never taken for `type`, and an exact match outranks the others.
  return (node) => exact(node) || (loose(node) && node.uri !== XSI_NAMESPACE && !node.parent?.attribute(uri, local));
}

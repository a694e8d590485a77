import type { Conditions, DerivedNode, TypeNode, Variant } from "../plan/node.js";
import type { Attribute } from "../text/cursor.js";
import type { Name } from "../text/names.js";
import { emptyElement, type TreeElement } from "../text/tree.js";
import type { Budget } from "../xpath/evaluate/budget.js";
import { XPathDocument } from "../xpath/evaluate/nodes.js";
import type { Failure, Test } from "./test.js";

/** A row of XSD's type table. */
export interface Row {
  readonly test: Test | undefined;
  readonly type: string | undefined;
  readonly derived: readonly string[];
}

/** What the builders of this entry point put on a schema, beside the code that enforces it. */
export interface Rules extends Conditions {
  readonly assertions?: readonly Test[];
  /** By Clark name. */
  readonly inheritable?: readonly string[];
  /** The last has no test. */
  readonly table?: readonly Row[];
}

export function rulesOf(node: TypeNode | undefined): Rules | undefined {
  return node?.conditions;
}

/** The row that an element's attributes select. With a `failure`, its test was stopped, and so none is selected. */
export interface Selection {
  readonly row: Row;
  readonly failure?: Failure;
}

/** XSD 1.1 §3.12.4. A test sees the element's name and its attributes, untyped, and an error in it makes it false. */
export function select(
  table: readonly Row[],
  element: Name & Partial<Pick<TreeElement, "lookup">> & { prefix?: string | undefined },
  attributes: readonly Attribute[],
  budget: Budget,
): Selection {
  const lookup = (prefix: string): string | undefined => element.lookup?.(prefix);
  const [top] = new XPathDocument(emptyElement(element, attributes, lookup)).root.children;
  budget.allow(attributes.reduce((sum, { value }) => sum + value.length, 0) * table.length);
  for (const row of table) {
    const failure = row.test?.failureOn({ top }, budget);
    if (failure?.rule !== "value") return { row, failure };
  }
  return { row: table.at(-1) as Row };
}

export function variantOf({ options }: DerivedNode, key: string | undefined): Variant | undefined {
  return options.find((option) => option.key === key);
}

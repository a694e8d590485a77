import type { Attr, Node as DomNode, Element } from "@xmldom/xmldom";
import xpath from "xpath";
import type { XPathPlacement } from "../builders/binding.js";
import { buildDom } from "../dom/builder.js";
import { schemaError } from "../plan/context.js";
import { type Field, isSimple, type Node, type SimpleNode, type TypeNode } from "../plan/node.js";
import { toSlot } from "../plan/slots.js";
import { undeclared } from "../plan/wildcard.js";
import { isEmptyValue } from "../read/attributes.js";
import type { Binder } from "../read/binder.js";
import { bindContent, bindSimpleContent } from "../read/element.js";
import { AS_DECLARED } from "../read/instance.js";
import { bindWildcard } from "../read/wildcard.js";
import { cached } from "../text/cached.js";
import { XML_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";

/** A node, or the text of a result that is a string, a number or a boolean. */
type Selected = DomNode | string;

interface Compiled {
  readonly select: (context: DomNode) => Selected[];
  readonly leaves: boolean;
}

const elements = /* @__PURE__ */ new WeakMap<TreeElement, Element>();
const trees = /* @__PURE__ */ new WeakMap<DomNode, TreeElement>();
const compiled = /* @__PURE__ */ new WeakMap<Field, Map<string, Compiled>>();

/** An absolute path, an axis that leads up or sideways, or a function that looks around. It errs towards yes. */
const LEAVES =
  /(^|[\s([,|=<>+-]|[\w)\].]\s*\*)\/|\.\.|(parent|ancestor|following|preceding|namespace)[\w-]*\s*::|\b(id|lang)\s*\(/;

function compile(field: Field, expression: string): Compiled {
  const known = cached(compiled, field, () => new Map());
  return cached(known, expression, () => parseExpression(field, expression));
}

function parseExpression(field: Field, expression: string): Compiled {
  const namespaces: Record<string, string> = { xml: XML_NAMESPACE, ...field.xpath?.namespaces };
  const attempt = <T>(run: () => T): T => {
    try {
      return run();
    } catch (error) {
      if (error instanceof RangeError) throw error;
      throw schemaError(
        field.node,
        `has the XPath expression "${expression}", which fails: ${(error as Error).message}`,
      );
    }
  };
  const syntax = expression.replace(/"[^"]*"|'[^']*'/g, "''");
  for (const [, prefix = ""] of syntax.matchAll(/([\p{L}_][\p{L}\d_.-]*):(?!:)/gu)) {
    if (Object.hasOwn(namespaces, prefix)) continue;
    throw schemaError(field.node, `uses the prefix "${prefix}" in its XPath expression: declare it in namespaces`);
  }
  const evaluator = attempt(() => xpath.parse(expression));
  const select = (node: DomNode): Selected[] =>
    attempt(() => {
      const result = evaluator.evaluate({ node: node as never, namespaces }) as { toArray?: () => DomNode[] };
      return result.toArray?.() ?? [String(result)];
    });
  return { select, leaves: LEAVES.test(syntax) };
}

function itemOf({ node }: Field): Node {
  return node.kind === "repeat" ? node.item : node;
}

/** The field that `orderBy` names, if it is a key of the items. */
function sortKey(field: Field): Field | undefined {
  const item = itemOf(field);
  return item.kind === "object" ? item.body.get().byKey.get(field.xpath?.orderBy ?? "") : undefined;
}

export function leavesElement(field: Field): boolean {
  const { expression, orderBy } = field.xpath as XPathPlacement;
  if (orderBy !== undefined && !field.repeated) throw schemaError(field.node, "has orderBy, but is no array");
  const ordered = orderBy !== undefined && sortKey(field) === undefined && compile(field, orderBy).leaves;
  return compile(field, expression).leaves || ordered;
}

function domOf(field: Field, element: TreeElement): Element {
  let top = element;
  if (leavesElement(field)) while (top.parent !== undefined) top = top.parent;
  // A DOM that was built for a smaller part of the document will not do.
  let root: DomNode | null | undefined = elements.get(element);
  while (root && trees.get(root) !== top) root = root.parentNode;
  if (!root) {
    buildDom(top, (tree, built) => {
      elements.set(tree, built);
      trees.set(built, tree);
    });
  }
  return elements.get(element) as Element;
}

function textOf(selected: Selected | undefined): string {
  if (typeof selected !== "object") return selected ?? "";
  const node = (selected as { documentElement?: DomNode }).documentElement ?? selected;
  return node.textContent ?? node.nodeValue ?? "";
}

/** The order of two values of one type, with absent ones last. */
function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  const own = (a as { compare?: (other: unknown) => number | undefined }).compare;
  if (typeof own === "function") return own.call(a, b) ?? 0;
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

/** Sorts by keys, as numbers if `numeric` and they all are. */
function sortedBy<T>(items: T[], keys: unknown[], numeric: boolean): T[] {
  const numbers = numeric && keys.every((key) => key == null || /^\s*[+-]?(\d+\.?\d*|\.\d+)\s*$/.test(String(key)));
  const ranks = numbers ? keys.map((key) => (key == null ? key : Number(key))) : keys;
  return [...items.keys()].sort((a, b) => compare(ranks[a], ranks[b])).map((index) => items[index] as T);
}

function bindSelected(binder: Binder, node: Node, selected: Selected, context: TreeElement): unknown {
  const { issues } = binder;
  const start = issues.length;
  const dom = typeof selected === "string" ? undefined : selected;
  const tree = dom && trees.get((dom as { documentElement?: DomNode }).documentElement ?? dom);
  if (tree !== undefined && !(isSimple(node) && tree.children.length > 0)) {
    // Of a selected element with a simple value only the text is asked for, so its attributes are no issue.
    const instance = isSimple(node) ? { ...AS_DECLARED, otherAttributes: {} } : AS_DECLARED;
    return binder.within(tree, () =>
      node.kind === "wildcard"
        ? binder.refine(node, bindWildcard(binder, node.wildcard), start, tree.ordinal)
        : bindContent(binder, node as TypeNode, undeclared(tree.uri, tree.local), instance),
    );
  }

  const attribute = (dom as Attr | undefined)?.ownerElement ? (dom as Attr) : undefined;
  const owner = tree ?? (dom && trees.get((attribute?.ownerElement ?? dom.parentNode) as DomNode)) ?? context;
  if (!isSimple(node)) {
    binder.report("value", "Expected the XPath expression to select an element, found text", owner.ordinal);
    return undefined;
  }
  const value = binder.within(owner, () =>
    bindSimpleContent(binder, node, textOf(selected), undeclared("", ""), owner.ordinal),
  );
  for (const { at } of attribute ? issues.slice(start) : [])
    at.steps = [{ local: attribute?.localName ?? "", attribute: true }];
  return value;
}

export function readSelection(binder: Binder, field: Field, element: TreeElement): unknown {
  const { expression, orderBy } = field.xpath as XPathPlacement;
  const { issues } = binder;
  const start = issues.length;
  const item = itemOf(field);
  let selection = compile(field, expression).select(domOf(field, element));
  if (binder.options.emptyAsAbsent && isSimple(item)) {
    selection = selection.filter((selected) => !isEmptyValue(item as SimpleNode, textOf(selected)));
  }
  const [first, second] = selection;
  if (first === undefined) return undefined;
  if (!field.repeated) {
    if (second !== undefined) {
      const ordinal = (typeof second === "object" && trees.get(second)?.ordinal) || element.ordinal;
      const cure = "make the field an array, or pick one with [1]";
      binder.report(
        "unexpected",
        `Expected one match for "${expression}", found ${selection.length}: ${cure}`,
        ordinal,
      );
    }
    return toSlot(bindSelected(binder, item, first, element));
  }

  const key = sortKey(field);
  if (orderBy !== undefined && key === undefined) {
    const { select } = compile(field, orderBy);
    const keys = selection.map((node) => (typeof node === "string" ? [node] : select(node)));
    selection = sortedBy(
      selection,
      keys.map(([found]) => found && textOf(found)),
      true,
    );
  }
  let values: unknown[] = [];
  const outer = binder.item;
  for (const selected of selection) {
    const mark = issues.length;
    binder.item = values.length;
    values.push(bindSelected(binder, item, selected, element));
    if (issues.length > mark && binder.failsAt(values.length - 1, mark, start)) break;
  }
  binder.item = outer;
  if (key !== undefined && issues.length === start) {
    const decimal = key.type.kind === "atom" && key.type.datatype.builtin === "decimal";
    values = sortedBy(
      values,
      values.map((value) => (value as Record<string, unknown> | null)?.[key.key]),
      decimal,
    );
  }
  return toSlot(binder.refine(field.node, values, start, element.ordinal));
}

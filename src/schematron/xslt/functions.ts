import { show } from "../../restrictions/messages.js";
import { type Context, type Deferred, type Evaluation, isNode, type Sequence } from "../../xpath/evaluate/context.js";
import { fail } from "../../xpath/evaluate/errors.js";
import { type NodeSet, toNodeSet, type XPathNode } from "../../xpath/evaluate/nodes.js";
import { baseUriOf } from "../../xpath/functions/nodes.js";
import { resolveUri } from "../../xpath/functions/strings.js";
import { Atomic, atomize } from "../../xpath/functions/types/atomic.js";
import { keyOf } from "../../xpath/functions/types/comparisons.js";
import { type Expression, innerPartsOf, operandsOf, type Variable } from "../../xpath/syntax/expression.js";
import type { Library } from "../../xpath/syntax/signature.js";
import type { QueryBinding } from "../scope.js";
import { formatNumber } from "./format-number.js";

/** What `current()` gives: the node that a rule has matched, or the item of an `xsl:for-each`. */
export const CURRENT: Variable = { name: "current()" };

/** Does some work while a variable has a value. A function may be recursive, so the earlier value is put back. */
export function within<T>(evaluation: Evaluation, variable: Variable, value: Sequence | Deferred, work: () => T): T {
  const outer = evaluation.bind(variable, value);
  try {
    return work();
  } finally {
    evaluation.bind(variable, outer);
  }
}

/** The nodes of a document that one `xsl:key` matches, by each of their `keyValues`. */
export type KeyIndex = (root: XPathNode, evaluation: Evaluation) => ReadonlyMap<string, NodeSet>;

/** Strings that are the same if the items are equal as keys: XSLT 2.0 §16.3.2. In XSLT 1.0 every key is a string. */
export function keyValues(items: Sequence, binding: QueryBinding, evaluation: Evaluation): string[] {
  if (binding.language.version === 1) return items.map((item) => binding.stringOf(item, evaluation));
  return atomize(items, evaluation).flatMap((atomic) => (Number.isNaN(atomic.value) ? [] : keyOf(atomic)));
}

/** The names that an expression's calls of `key()` have as literals. */
export function keysNamedIn(expression: Expression): string[] {
  const inner = [...operandsOf(expression), ...innerPartsOf(expression)].flatMap(keysNamedIn);
  const name = expression.kind === "call" && expression.name === "key" ? expression.operands[0] : undefined;
  return name?.kind === "string" ? [name.text, ...inner] : inner;
}

function current(this: Context): Sequence {
  const items = this.evaluation.read(CURRENT);
  return items.length > 0 ? items : fail("there is no current item in a function");
}

/** Attributes and namespaces have a fraction in their order. */
function generateId(node?: XPathNode): string {
  return node === undefined ? "" : `d${node.document.rank}n${String(node.order).replace(".", "a")}`;
}

/** The functions that XSLT adds to XPath, and those of XPath 2.0 that depend on `base`, the URL of the rule file. */
export function xsltFunctions(binding: QueryBinding, base: string | undefined): Library[] {
  const { documents, keys, language } = binding;

  function key(this: Context, name: string, values: Sequence, top?: XPathNode): NodeSet {
    const { item, evaluation } = this;
    const { root } = (top ?? (isNode(item) ? item : fail("key() needs a context node"))).document;
    const indexes = keys.get(name) ?? fail(`there is no <xsl:key> named ${show(name)}`);
    const wanted = keyValues(values, binding, evaluation);
    const found = indexes.flatMap((index) => wanted.flatMap((value) => index(root, evaluation).get(value) ?? []));
    return toNodeSet(top ? found.filter(({ order }) => order === top.order || isBelow(order, top)) : found);
  }

  /** §16.1. A URL that is in a node is relative to that node's document, or to the rule file if that has no URL. */
  function document(this: Context, references: Sequence, baseNode?: XPathNode): NodeSet {
    const { evaluation } = this;
    const roots = references.map((reference) => {
      const node = baseNode ?? (isNode(reference) ? reference : undefined);
      const against = node === undefined ? base : baseUriOf(node, evaluation, base);
      return documents.open(binding.stringOf(reference, evaluation).trim(), against, evaluation);
    });
    return toNodeSet(roots);
  }

  const shared: Library = {
    current: ["", current, CURRENT],
    "key#2": ["string item* -> node", key, "document"],
    document: ["item* node= -> node", document],
    "generate-id": ["node?=. -> string", generateId],
    "format-number": [
      "double string -> string",
      (value: number, picture: string) => formatNumber(new Atomic("double", value), picture),
    ],
  };
  const since2: Library = {
    "key#3": ["string item* node -> node", key],
    "format-number": ["numeric? string -> string", formatNumber],
    doc: [
      "string! -> node",
      function (reference: string) {
        return documents.open(reference, base, this.evaluation);
      },
    ],
    "doc-available": [
      "string? -> boolean",
      function (reference?: string) {
        return reference !== undefined && typeof documents.find(reference, base, this.evaluation) !== "string";
      },
    ],
    "static-base-uri": ["-> anyURI", () => base],
    "resolve-uri#1": ["string! -> anyURI", (reference: string) => resolveUri(reference, base)],
  };
  return language.version === 1 ? [shared] : [since2, shared];
}

function isBelow(order: number, top: XPathNode): boolean {
  return top.kind !== "attribute" && order > top.order && order < top.end;
}

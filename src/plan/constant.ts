import { Invalid } from "../restrictions/datatype.js";
import { resolveLimits } from "../text/limits.js";
import { fromClark } from "../text/names.js";
import { schemaError } from "./context.js";
import { type AtomNode, isSimple, type Node, partsOf } from "./node.js";

/** A `default` or `fixed` value, as the text that a document would have. */
export interface Constant {
  readonly fixed: boolean;
  readonly text: string;
  /** The prefixes in `text`, if it has qualified names. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** What the text is equal to in each type that it was compared in: an element with `xsi:type` has several. */
  readonly keys: WeakMap<Node, string>;
}

/** The atomic types that a node's text may have. */
export function atomsIn(node: Node): AtomNode[] {
  if (node.kind === "atom") return [node];
  if (node.kind !== "object") return partsOf(node).flatMap(atomsIn);
  const { text } = node.body.get();
  return text === undefined ? [] : atomsIn(text.node);
}

/** The constant that an element's or an attribute's options give it. Its text is worked out on first use. */
export function constantOf(options: { default?: unknown; fixed?: unknown }, node: Node): Constant | undefined {
  const given = options.fixed ?? options.default;
  if (given === undefined) return undefined;
  if (options.fixed !== undefined && options.default !== undefined) {
    throw schemaError(node, "has both a default and a fixed value");
  }

  const namespaces = new Map<string, string>();
  const prefixFor = (uri: string): string => {
    const prefix = uri === "" ? "" : `n${namespaces.size}`;
    namespaces.set(prefix, uri);
    return prefix;
  };
  const spell = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(spell).join(" ");
    const datatypes = atomsIn(node).map(({ datatype }) => datatype);
    if (typeof value === "string") {
      if (!datatypes.some(({ builtin }) => builtin === "QName" || builtin === "NOTATION")) return value;
      return value.replace(/\{[^}]*\}/g, (uri) => `${prefixFor(fromClark(`${uri}a`).uri)}:`.replace(/^:/, ""));
    }
    const text = datatypes.find((datatype) => datatype.is(value))?.format(value, { prefixFor }) ?? String(value);
    if (text instanceof Invalid) throw schemaError(node, `has a constant that cannot be written. ${text.message}`);
    return text;
  };

  // An object's body may still be in the making, if the schema is recursive.
  let text = isSimple(node) ? spell(given) : undefined;
  if (node.kind === "atom") {
    const scope = { limits: resolveLimits(undefined), lookup: (prefix: string) => namespaces.get(prefix) ?? "" };
    const value = node.datatype.parse(text as string, scope);
    if (value instanceof Invalid) throw schemaError(node, `has a bad default or fixed value. ${value.message}`);
  }
  return {
    fixed: options.fixed !== undefined,
    get text(): string {
      text ??= spell(given);
      return text;
    },
    namespaces,
    keys: new WeakMap(),
  };
}

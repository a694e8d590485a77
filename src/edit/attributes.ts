import { isRecord, ownValue } from "../builders/any-element.js";
import type { SimpleNode } from "../plan/node.js";
import { fromClark, type Name, XMLNS_NAMESPACE } from "../text/names.js";
import { aliasOfValue, documentUri } from "./document/aliases.js";
import type { Element } from "./document/element.js";
import type { Patcher } from "./patcher.js";
import type { Comparison } from "./read-back.js";
import { spellingOf } from "./simple.js";
import { keepItems } from "./spelling/list-items.js";
import { type Pair, pairAt } from "./values.js";

export function patchAttribute(patcher: Patcher, element: Element, name: Name, node: SimpleNode, value: unknown): void {
  const old = element.tag.find(name, patcher.options);
  if (value === undefined && node.absence !== "required") {
    element.tag.set(old ?? name, undefined);
    return;
  }
  patcher.encoder.element = undefined;
  const spelling = spellingOf(patcher, element, node, value);
  if (spelling === undefined) return;
  const { text } = spelling;
  element.tag.set(old ?? name, text == null ? undefined : keepItems(node, old?.value ?? "", text, patcher.encoder));
}

const isDeclaration = (name: string): boolean => fromClark(name).uri === XMLNS_NAMESPACE;

/** Applies the differences between two records of attributes by Clark name. */
export function patchAttributes(
  patcher: Patcher,
  element: Element,
  old: Record<string, string> = {},
  next: Record<string, string> = {},
): void {
  const names = [...new Set([...Object.keys(old), ...Object.keys(next)])].filter(
    (name) => ownValue(old, name) !== ownValue(next, name),
  );
  for (const name of names.filter(isDeclaration)) {
    if (next[name] !== undefined) ensureDeclared(element, fromClark(name).local, next[name]);
  }
  for (const name of names.filter((one) => !isDeclaration(one))) {
    const value = ownValue(next, name) as string | undefined;
    patcher.at([name], () => element.tag.set(fromClark(name), value));
  }
}

/** Declares a prefix that a new value uses. One that is in scope stays as it is, since names may depend on it. */
export function ensureDeclared(element: Element, prefix: string, uri: string): void {
  const bound = element.lookup(prefix);
  if (bound === undefined) element.tag.declare(prefix, documentUri(element, uri, false));
  else if (aliasOfValue(element.style.aliases, bound) !== uri)
    element.style.refuse(`The prefix "${prefix}" stands for "${bound}" here, so it cannot stand for "${uri}"`);
}

/** Compares two records of attributes by Clark name. */
export function compareAttributes(comparison: Comparison, keys: readonly PropertyKey[], pair: Pair): void {
  const [wanted, found] = [pair.wanted, pair.found].map((one) => (isRecord(one) ? one : {}));
  for (const name of Object.keys({ ...wanted, ...found })) {
    const values = pairAt({ wanted, found }, name);
    // Reading gives the declarations of just those prefixes that the values seem to use.
    const isUnused = isDeclaration(name) && (values.wanted === undefined || values.found === undefined);
    if (values.wanted !== values.found && !isUnused) comparison.differ(values, [...keys, name]);
  }
}

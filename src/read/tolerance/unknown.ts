import {
  type Body,
  type DerivedNode,
  declaredNames,
  type ElementNode,
  type Field,
  hasAttribute,
  type TypeNode,
} from "../../plan/node.js";
import type { Name } from "../../text/names.js";
import { skipElement } from "../../text/tree.js";
import type { RawIssue } from "../../validation/issue.js";
import { tag } from "../../validation/phrases.js";
import type { Binder } from "../binder.js";
import { cureForElement, foundTag, matchLoosely, namesakeOf, suggest } from "./hints.js";
import { isTolerated, noteSkip } from "./skipped.js";

/** Whether the unknown element at hand may be passed over. If so, that is noted. */
export function skipsElement(binder: Binder, body?: Body): boolean {
  const { unknownElements, cursor } = binder;
  if (!isTolerated(unknownElements)) return false;
  noteSkip(binder, unknownElements, () => `the unknown element ${foundTag(cursor, body)}`);
  return true;
}

/**
 * Reports a child that no field has. One that looks meant for a field would be lost by passing over it, so that is
 * advised only if the field gets its value elsewhere, as `link` does beside RSS's `<atom:link>`.
 */
export function refuseElement(binder: Binder, body: Body, slots: readonly unknown[], expected: () => string): void {
  const { cursor } = binder;
  const names = declaredNames(body);
  const issue = binder.report("unexpected", `Unexpected element ${foundTag(cursor, body)}`, cursor.ordinal);
  issue.cause = { element: { uri: cursor.uri, local: cursor.local } };
  const passOver = cureForElement(cursor.uri);
  const outranking = binder.loose && matchLoosely(cursor, names, binder.options);
  if (outranking) {
    issue.advice = `Another element matches ${tag(outranking.local)} exactly. ${passOver}`;
    return;
  }

  const namesake = namesakeOf(cursor, names);
  const attribute = namesake ? undefined : body.attributes.get(cursor.local)?.[0];
  const hint = attribute ? "The schema has it as an attribute." : suggest(cursor, names, tag, binder.plan?.uris).trim();
  const field = namesake ? fieldOf(body, namesake) : attribute;
  if (field === undefined) {
    issue.advice = `${hint || `Expected ${expected()}.`} ${passOver}`;
    return;
  }
  // An array has room for more, unless a prefix sets this one apart from its items.
  const hasRoom = field.repeated && (cursor.prefix === "" || namesake?.uri === cursor.uri);
  const other = `${attribute ? hint : `It is not the schema's ${tag(namesake?.local ?? "")}, which is there too.`} ${passOver}`;
  adviseLater(issue, () => (hasRoom || slots[field.slot] === undefined ? hint : other));
}

/** Passes over the child that was just refused. If it wraps the items of an array, ignoring it would lose them. */
export function skipRefused(binder: Binder, body: Body, slots: readonly unknown[]): void {
  const { cursor, issues } = binder;
  const { local } = cursor;
  const items = declaredNames(body).filter((name) => fieldOf(body, name)?.repeated);
  let item: Name | undefined;
  while (cursor.next(false)) {
    item ??= namesakeOf(cursor, items);
    skipElement(cursor);
  }
  const field = item && fieldOf(body, item);
  if (item === undefined || field === undefined) return;
  const issue = issues.at(-1) as RawIssue;
  const { advice } = issue;
  const wrapper = `If it encloses each ${tag(item.local)}, give that field { wrapper: "${local}" }`;
  adviseLater(issue, () => (slots[field.slot] === undefined ? wrapper : advice));
}

/** A field's own element may come after the issue, so the advice is chosen when it is asked for. */
export function adviseLater(issue: RawIssue, get: () => string | undefined): void {
  Object.defineProperty(issue, "advice", { get, enumerable: true, configurable: true });
}

/** What the default type lacks may belong to a derived one, whose `xsi:type` the sender left out. */
export function adviseOnType({ options }: DerivedNode, issues: RawIssue[], start: number): void {
  for (let index = start; index < issues.length; index++) {
    const issue = issues[index] as RawIssue;
    const owner = issue.path.length === 0 && issue.advice && options.find(({ node }) => hasPlaceFor(node, issue));
    if (owner) issues[index] = { ...issue, advice: `The type "${owner.local}" has it, but needs an xsi:type` };
  }
}

/** Whether a type has a field for the element or attribute that an issue is about. */
export function hasPlaceFor(node: TypeNode, { cause: { element, attribute } = {} }: RawIssue): boolean {
  if (node.kind !== "object") return false;
  if (element === undefined) return attribute !== undefined && hasAttribute(node.body.get(), attribute);
  return matchLoosely(element, declaredNames(node.body.get()), {}) !== undefined;
}

function fieldOf(body: Body, name: Name): Field | undefined {
  return body.named.get(name.local)?.find(({ node }) => (node as ElementNode).declaration === name)?.field;
}

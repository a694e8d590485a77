import {
  type Body,
  type Field,
  hasAttribute,
  makeNode,
  type SimpleNode,
  type TypeNode,
  type WildcardNode,
} from "../../plan/node.js";
import { undeclared } from "../../plan/wildcard.js";
import type { Name } from "../../text/names.js";
import { engineOf, type PlainPath } from "../../validation/xpath-engine.js";
import { XmlSchemaError } from "../../zod/schema-error.js";
import { patchWildcard } from "../any-type.js";
import { patchAttribute } from "../attributes.js";
import { patchContent, throughEffects } from "../content.js";
import type { Element } from "../document/element.js";
import { placeAtEnd } from "../document/layout.js";
import { removeText } from "../leftovers.js";
import type { Difference, Patcher, Revision } from "../patcher.js";
import { patchField } from "./field.js";
import { longestAscent, matchValues } from "./match.js";
import { placeItems } from "./place-items.js";
import { Selection } from "./selection.js";

/** Patches what an XPath field selects. */
export function patchPath(patcher: Patcher, body: Body, field: Field, { element, old, next }: Revision): void {
  const path = pathOf(patcher, element, field);
  if (path instanceof XmlSchemaError) {
    patcher.unwritable.set(field, path);
    return;
  }
  const { attribute } = path;
  const { node } = field;
  const type = (node.kind === "repeat" ? node.item : node) as TypeNode | WildcardNode;
  const selection = new Selection(patcher, element, path.steps);
  const { elements, step } = selection;
  if (patcher.survey !== undefined && (attribute !== undefined || elements.length === 0)) return;

  if (attribute !== undefined) {
    const patch = ({ old: from, next: to }: Difference): boolean => {
      if (!Array.isArray(to)) patcher.encoder.mistyped("an array", to);
      else patchPathAttributes(patcher, selection, { field, name: attribute }, Array.isArray(from) ? from : [], to);
      return true;
    };
    if (node.kind === "repeat") throughEffects(patcher, node, { old, next: next ?? [] }, patch);
    else patch({ old: [old], next: [next] });
    return;
  }
  if (step === undefined) {
    if (type.kind === "wildcard") patchWildcard(patcher, type, { element, old, next });
    else patchContent(patcher, type, { element, old, next });
    return;
  }

  const declaration = undeclared(step.uri, step.local);
  const term =
    type.kind === "wildcard"
      ? type
      : makeNode({ ...type, effects: [] }, { kind: "element", label: node.label, declaration, content: type });
  const named = { node: node.kind === "repeat" ? { ...node, item: term } : term, type: node };
  const isAbsent = next === undefined || (node.kind === "repeat" && Array.isArray(next) && next.length === 0);
  const parent = isAbsent ? element : selection.reachParent();
  const site = { parent, style: parent.style, body, inline: false };
  const children = elements.map((one) => ({ element: one, term }));
  const patch = () => patchField(patcher, site, named, children, { old, next });
  // Reading sorts the items, so they are not in the order of the source.
  const patched = field.xpath?.orderBy === undefined ? patch() : patcher.converted(patch);
  if (patched === undefined) return;
  // A new or moved element must pass the step's tests, but not by overruling a field of its own.
  const isField = (name: Name): boolean => type.kind === "object" && hasAttribute(type.body.get(), name);
  for (const { tag } of patched.nexts.filter(({ index }) => index < 0)) {
    for (const test of step.given) if (!tag.get(test) || !isField(test)) tag.set(test, test.value);
  }
  placeItems(patched, selection.changesOf, () => placeAtEnd(parent));
  selection.apply();
}

function pathOf(patcher: Patcher, element: Element, field: Field): PlainPath | XmlSchemaError {
  const open: Name[] = [];
  for (let outer: Element | undefined = element; outer !== undefined; outer = outer.parent) open.unshift(outer);
  return patcher.attempt(() => engineOf(field).plainPath(field, open));
}

export function selectsAttribute(patcher: Patcher, element: Element, field: Field): boolean {
  const path = pathOf(patcher, element, field);
  return !(path instanceof XmlSchemaError) && path.attribute !== undefined;
}

/** Takes out what an XPath field selects, if its path is plain. */
export function removeSelected(patcher: Patcher, element: Element, field: Field): void {
  const path = pathOf(patcher, element, field);
  if (path instanceof XmlSchemaError) return;
  const { attribute, steps } = path;
  const selection = new Selection(patcher, element, steps);
  for (const one of selection.elements) {
    if (attribute !== undefined) one.tag.set(one.tag.find(attribute, patcher.options) ?? attribute, undefined);
    else if (one === element) removeText(element);
    else if (one.mayChange()) selection.changesOf(one.parent as Element).occupants.set(one.index, undefined);
  }
  selection.apply();
}

/** The values that stay on their elements when others come or go, as pairs of an old and a new index. */
function stayingValues(old: readonly unknown[], next: readonly unknown[]): [from: number, to: number][] {
  if (old.length === next.length) return [];
  const matches = matchValues(old, next);
  return longestAscent(matches).map((to) => [matches[to], to]);
}

/**
 * Values go on the elements that have the attribute. Any more go on later ones that lack it, or on new ones. A removed
 * value leaves its element, which other fields may read.
 */
function patchPathAttributes(
  patcher: Patcher,
  selection: Selection,
  { field, name }: { field: Field; name: Name },
  old: readonly unknown[],
  next: readonly unknown[],
): void {
  const node = (field.node.kind === "repeat" ? field.node.item : field.node) as SimpleNode;
  const attributeOf = ({ tag }: Element): Name | undefined => tag.find(name, patcher.options);
  const { elements } = selection;
  const having = elements.filter(attributeOf);
  const owners = [...having, ...elements.slice(elements.findLastIndex(attributeOf) + 1)];
  const isSorted = field.xpath?.orderBy !== undefined;
  const write = (owner: Element | undefined, at: number): void =>
    patcher.at(field.repeated ? [at] : [], () => owner && patchAttribute(patcher, owner, name, node, next[at]));

  const staying = isSorted || having.length !== old.length ? [] : stayingValues(old, next);
  let [from, to] = [0, 0];
  for (const [oldEnd, nextEnd] of [...staying, [owners.length, next.length]]) {
    for (; from < oldEnd && to < nextEnd; from++, to++) {
      if (isSorted || !patcher.isUnchanged(node, old[from], next[to])) write(owners[from], to);
    }
    for (; from < oldEnd; from++) owners[from].tag.set(attributeOf(owners[from]) ?? name, undefined);
    for (; to < nextEnd; to++) if (field.repeated || next[to] !== undefined) write(selection.add(owners[oldEnd]), to);
    if (to < next.length && !patcher.isUnchanged(node, old[from], next[to])) write(owners[from], to);
    [from, to] = [oldEnd + 1, nextEnd + 1];
  }
  selection.apply();
}

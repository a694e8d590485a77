import { isRecord } from "../builders/any-element.js";
import type { AnyAttributesNode, Body, Declaration, Field, SimpleNode, TermNode } from "../plan/node.js";
import { hasAttribute, isRepeat, markupIn } from "../plan/node.js";
import { matchLoosely } from "../read/hints.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { hasCodec } from "../validation/complete.js";
import { checkAttributes, refuseUnknownKeys } from "../validation/encode-object.js";
import { describeField } from "../validation/phrases.js";
import type { Element } from "./element.js";
import { Entries, entryOfValue } from "./entries.js";
import { type Place, placeAfter, placeAtEnd, placeBefore, Rearrangement } from "./layout.js";
import { throughEffects } from "./patch-content.js";
import type { Child, Patched, Site } from "./patch-items.js";
import { patchItems, placeItems } from "./patch-items.js";
import { placeMixed } from "./patch-mixed.js";
import { patchPath } from "./patch-path.js";
import { expectAbsence, patchAttribute, patchAttributes, patchText, setNil, setText } from "./patch-text.js";
import type { Patcher } from "./patcher.js";
import { childrenByField, fitContentModel } from "./places.js";

/** Takes some of a body's fields out of an element. */
export function removeFields(patcher: Patcher, element: Element, body: Body, test: (field: Field) => boolean): void {
  const { tag } = element;
  const changes = new Rearrangement(element);
  const places = childrenByField(patcher, element, body);
  for (const field of body.fields.filter(test)) {
    if (field.role === "attribute") tag.set(matchLoosely(field, tag.attributes, patcher.options) ?? field, undefined);
    for (const name of field.role === "anyAttributes" ? tag.attributes : []) {
      if (name.uri !== XSI_NAMESPACE && !hasAttribute(body, name)) tag.set(name, undefined);
    }
    for (const { element: child } of places.get(field.key) ?? [])
      if (child.mayChange()) changes.occupants.set(child.index, undefined);
  }
  changes.apply();
  const text = body.text ?? body.mixed;
  if (text === undefined || !test(text)) return;
  setNil(element, false);
  if (markupIn(text.node)) element.content = { gaps: [""], children: [] };
  else if (element.children.length === 0) setText(element, "");
}

/** Patches an object's fields; for a `children` type, its value as the only field. `before` is the body that it had. */
export function patchBody(
  patcher: Patcher,
  element: Element,
  body: Body,
  old: unknown,
  next: unknown,
  declaration: Declaration | undefined,
  before = body,
): undefined {
  const { encoder } = patcher;
  if (body.isObject) {
    if (!isRecord(next)) return encoder.mistyped("an object", next);
    if (body.strict) refuseUnknownKeys(encoder, body, next);
  }
  const isShared = ({ key }: Field): boolean => {
    const [a, b] = [before.byKey.get(key), body.byKey.get(key)];
    return (
      a === b ||
      (a !== undefined && b !== undefined && a.repeated === b.repeated && describeField(a) === describeField(b))
    );
  };
  if (before !== body) removeFields(patcher, element, before, (field) => !isShared(field));

  const olds = !body.isObject ? [old] : isRecord(old) ? body.toSlots(old) : [];
  const nexts = body.isObject ? body.toSlots(next as Record<string, unknown>) : [next];
  const children = new Children(patcher, element, body, before);
  // Text comes last, as it takes the children in.
  const isText = (field: Field): number => Number(field === body.text || field === body.mixed);
  for (const field of body.fields.toSorted((a, b) => isText(a) - isText(b))) {
    const [from, to] = [isShared(field) ? olds[field.slot] : undefined, nexts[field.slot]];
    if (patcher.hasTooManyIssues) break;
    if (patcher.isUnchanged(field.node, from, to)) {
      // The new type may read the same source otherwise, as by another default.
      if (before !== body && to !== undefined && field.role !== "xpath") patcher.expect(to, [field.key]);
      continue;
    }
    if (isText(field) || field.role === "xpath") children.apply();
    patcher.at(body.isObject ? [field.key] : [], () => {
      const { role, node } = field;
      if (role === "attribute") patchAttribute(patcher, element, field, node as SimpleNode, to);
      else if (role === "anyAttributes")
        patchOtherAttributes(patcher, element, node as AnyAttributesNode, from, to ?? {});
      else if (role === "xpath") patchPath(patcher, element, body, field, from, to);
      else if (role === "children") children.patch(field, from, to);
      else
        patchText(
          patcher,
          element,
          node as SimpleNode,
          to,
          body.typeName || body.strict ? undefined : declaration,
          body.xpaths.length > 0,
        );
    });
  }
  children.apply();
}

function patchOtherAttributes(
  patcher: Patcher,
  element: Element,
  node: AnyAttributesNode,
  old: unknown,
  next: unknown,
): void {
  throughEffects(patcher, node, old, next, (from, to) => {
    if (checkAttributes(patcher.encoder, node, to))
      patchAttributes(patcher, element, from as Record<string, string>, to as Record<string, string>);
    return true;
  });
}

/** The children of an object's element, while its fields are being patched. */
class Children {
  private places: Map<string, Child[]> | undefined = undefined;
  private changes: Rearrangement | undefined = undefined;

  constructor(
    private readonly patcher: Patcher,
    private readonly parent: Element,
    private readonly body: Body,
    private readonly before: Body,
  ) {}

  patch(field: Field, old: unknown, next: unknown): void {
    const { patcher, parent, body } = this;
    const places = this.placesNow();
    const site = { parent, style: parent.style, body, field, inline: body.mixed !== undefined };
    const result = patchField(patcher, site, field, places.get(field.key) ?? [], old, next);
    if (result === undefined) return;
    if (field === body.mixed) {
      const others = new Set([...places.values()].flat().map(({ element }) => element));
      placeMixed(parent, result, result.texts, (child) => others.has(child) || child.token !== undefined);
      return;
    }
    this.changes ??= new Rearrangement(parent);
    const { changes } = this;
    placeItems(
      result,
      () => changes,
      () => this.placeFor(field),
    );
  }

  private placesNow(): Map<string, Child[]> {
    if (this.places !== undefined) return this.places;
    this.places = childrenByField(this.patcher, this.parent, this.before);
    // The children that two types share count in the new type's content model.
    for (const [key, children] of this.before === this.body ? [] : this.places) {
      for (const { element } of children) element.token = this.body.byKey.get(key)?.tokens.get(element.token?.branch);
    }
    return this.places;
  }

  /** Where the first element of a field goes: after those of the field before it, else before those of the next. */
  private placeFor(field: Field): Place {
    const { children: fields } = this.body;
    const at = fields.indexOf(field);
    const childrenOf = ({ key }: Field): Child[] => this.places?.get(key) ?? [];
    const previous = fields
      .slice(0, at)
      .map(childrenOf)
      .findLast(({ length }) => length > 0)
      ?.at(-1);
    if (previous !== undefined) return placeAfter(previous.element);
    const next = fields
      .slice(at)
      .map(childrenOf)
      .find(({ length }) => length > 0)?.[0];
    return next === undefined ? placeAtEnd(this.parent) : placeBefore(next.element);
  }

  apply(): void {
    const { changes, body } = this;
    if (changes === undefined || changes.isEmpty) return;
    if (body.order === "content") {
      fitContentModel(changes, body, this.patcher.options.order !== "any");
    }
    changes.apply(body.mixed !== undefined);
    this.changes = this.places = undefined;
  }
}

/** Patches the elements of a field. Undefined means that the new value has issues. */
export function patchField(
  patcher: Patcher,
  site: Site,
  field: Pick<Field, "node" | "type">,
  children: readonly Child[],
  old: unknown,
  next: unknown,
): (Patched & { texts: string[] }) | undefined {
  const node = field.node as TermNode;
  const start = patcher.encoder.issues.length;
  // The paths of what follows are those of the list that will be read, in which no two strings are neighbours.
  const value = node.kind === "mixed" && Array.isArray(next) && !hasCodec(node) ? joinTexts(next) : next;
  const nexts = new Entries(patcher, false).add(node, value);
  if (value === undefined && field.type.absence === "required") patcher.encoder.encode(node, value);
  if (patcher.encoder.issues.length > start) return undefined;
  const olds = patcher.quietly(() => new Entries(patcher, true).add(node, children.length > 0 ? old : undefined));
  // An element that was read as absent can still be given a value.
  if (node.kind === "element" && olds.list.length < children.length) olds.list.push(entryOfValue(node, undefined));

  const patch = (): Patched => patchItems(patcher, site, children, olds.list, nexts.list, olds.isConverted);
  const patched = nexts.hasCodec ? patcher.muted(patch) : patch();
  if (patcher.encoder.issues.length > start || patcher.survey !== undefined) return undefined;
  if (value === undefined) expectAbsence(patcher, field.type);
  else if (nexts.hasCodec) patcher.expect(value);
  else if (isRepeat(node)) {
    const items = value as unknown[];
    patcher.expect(items.length, [], true);
    for (const [at, item] of node.kind === "mixed" ? items.entries() : [])
      if (typeof item === "string") patcher.expect(item, [at]);
  }
  return { ...patched, texts: nexts.texts };
}

function joinTexts(items: unknown[]): unknown[] {
  const joined: unknown[] = [];
  for (const item of items) {
    if (typeof item === "string" && typeof joined.at(-1) === "string") joined[joined.length - 1] += item;
    else if (item !== "") joined.push(item);
  }
  return joined;
}

import { isRecord } from "../builders/any-element.js";
import type { AnyAttributesNode, Body, Field, SimpleNode } from "../plan/node.js";
import { hasAttribute, markupIn } from "../plan/node.js";
import { matchLoosely } from "../read/hints.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { checkAttributes, refuseUnknownKeys } from "../validation/encode-object.js";
import { describeField } from "../validation/phrases.js";
import { patchField } from "./children/field.js";
import type { Child } from "./children/items.js";
import { placeMixed } from "./children/mixed.js";
import { patchPath } from "./children/path.js";
import { placeItems } from "./children/place-items.js";
import { childrenByField, fitContentModel } from "./children/places.js";
import { throughEffects } from "./content.js";
import type { Element } from "./document/element.js";
import { type Place, placeAfter, placeAtEnd, placeBefore, Rearrangement } from "./document/layout.js";
import type { Difference, Patcher, Revision } from "./patcher.js";
import { patchAttribute, patchAttributes, patchText, setNil, setText } from "./simple.js";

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
export function patchBody(patcher: Patcher, body: Body, revision: Revision, before = body): undefined {
  const { element, old, next } = revision;
  const { encoder } = patcher;
  if (body.isObject) {
    if (!isRecord(next)) return encoder.mistyped("an object", next);
    if (body.strict) refuseUnknownKeys(encoder, body, next);
  }
  const isShared = ({ key }: Field): boolean =>
    before === body || haveOnePlace(before.byKey.get(key), body.byKey.get(key));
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
      if (field.role === "children") children.patch(field, { old: from, next: to });
      else patchOwnField(patcher, body, field, { ...revision, old: from, next: to });
    });
  }
  children.apply();
}

/** Whether the fields of two types are read from the same attribute, text or elements. */
function haveOnePlace(a: Field | undefined, b: Field | undefined): boolean {
  return a !== undefined && b !== undefined && a.repeated === b.repeated && describeField(a) === describeField(b);
}

/** Patches a field that is not one of the content model's. */
function patchOwnField(patcher: Patcher, body: Body, field: Field, revision: Revision): void {
  const { element, old, next } = revision;
  switch (field.role) {
    case "attribute":
      patchAttribute(patcher, element, field, field.node as SimpleNode, next);
      break;
    case "anyAttributes":
      throughEffects(patcher, field.node, { old, next: next ?? {} }, (sides) => {
        if (checkAttributes(patcher.encoder, field.node as AnyAttributesNode, sides.next)) {
          patchAttributes(patcher, element, sides.old as Record<string, string>, sides.next as Record<string, string>);
        }
        return true;
      });
      break;
    case "xpath":
      patchPath(patcher, body, field, revision);
      break;
    default: {
      const declaration = body.typeName || body.strict ? undefined : revision.declaration;
      patchText(patcher, field.node as SimpleNode, { ...revision, declaration }, body.xpaths.length > 0);
    }
  }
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

  patch(field: Field, difference: Difference): void {
    const { patcher, parent, body } = this;
    const places = this.placesNow();
    const site = { parent, style: parent.style, body, field, inline: body.mixed !== undefined };
    const result = patchField(patcher, site, field, places.get(field.key) ?? [], difference);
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

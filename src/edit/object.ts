import { isRecord } from "../builders/any-element.js";
import {
  type AnyAttributesNode,
  type Body,
  type Field,
  markupIn,
  type ObjectNode,
  type SimpleNode,
} from "../plan/node.js";
import { extrasOf } from "../plan/shapes/catchall.js";
import type { Binder } from "../read/binder.js";
import { candidatesFor } from "../read/order.js";
import { isExtra } from "../read/record.js";
import { matchLoosely } from "../read/tolerance/hints.js";
import { notBlank } from "../text/characters.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { writableExtras } from "../validation/encode/catchall.js";
import { checkAttributes, refuseUnknownKeys } from "../validation/encode/object.js";
import { describeField } from "../validation/phrases.js";
import { besideFullFields } from "../write/wildcard.js";
import { patchAttribute, patchAttributes } from "./attributes.js";
import { patchField } from "./children/field.js";
import type { Child } from "./children/items.js";
import { placeMixed } from "./children/mixed.js";
import { patchPath, removeSelected, selectsAttribute } from "./children/path.js";
import { placeItems } from "./children/place-items.js";
import { childrenByField, fitContentModel } from "./children/places.js";
import { type Editor, throughEffects } from "./content.js";
import type { Element } from "./document/element.js";
import { type Place, placeAfter, placeAtEnd, placeBefore, Rearrangement } from "./document/layout.js";
import { dropLeftovers, removeChildren, removeText } from "./leftovers.js";
import { slotsOf } from "./parts.js";
import type { Difference, Patcher, Revision } from "./patcher.js";
import { patchEntries, recordEditor } from "./record.js";
import { clearText, patchText } from "./simple.js";
import { pairAt } from "./values.js";
import { setNil } from "./xsi.js";

/** An object, or a type whose value is just its children. */
export const objectEditor: Editor<ObjectNode> = {
  patch(patcher, node, revision) {
    patchBody(patcher, node, revision);
    return true;
  },

  clear(patcher, node, element) {
    removeFields(patcher, element, node.body.get(), () => true);
    removeText(element, (text) => element.children.length === 0 && !notBlank.test(text));
    return node;
  },

  compare(comparison, node, pair) {
    const body = node.body.get();
    const isObject = isRecord(pair.wanted) && isRecord(pair.found);
    // Another member of a union may have read more than this one has fields for.
    const isKept = (key: string): boolean => body.byKey.has(key) || body.catchall !== undefined;
    if (body.isObject && !(isObject && Object.keys(pair.found as object).every(isKept))) {
      comparison.differ(pair);
      return;
    }
    const slots = { wanted: slotsOf(body, pair.wanted), found: slotsOf(body, pair.found) };
    for (const field of body.fields)
      comparison.field(body.isObject ? [field.key] : [], field, pairAt(slots, field.slot));
    if (body.catchall === undefined) return;
    const extras = { wanted: extrasOf(body, pair.wanted as object), found: extrasOf(body, pair.found as object) };
    recordEditor.compare(comparison, body.catchall.record, extras);
  },
};

/** The children that an object's catchall was read from. */
function extrasIn(patcher: Patcher, element: Element, body: Body): Element[] {
  if (body.catchall === undefined) return [];
  const isTaken = (binder: Binder): boolean => isExtra(binder, body) && candidatesFor(binder, body).length === 0;
  return element.children.filter(({ head }) => patcher.reading(head, isTaken));
}

/** Takes some of a body's fields, and its catchall's children, out of an element. Gives the children of the others. */
function removeFields(patcher: Patcher, element: Element, body: Body, test: (field: Field) => boolean): Set<Element> {
  const { tag } = element;
  const places = childrenByField(patcher, element, body);
  const childrenOf = ({ key }: Field): Element[] => places.get(key)?.map((child) => child.element) ?? [];
  const removed = body.fields.filter(test);
  for (const field of removed) {
    if (field.role === "attribute") tag.set(tag.find(field, patcher.options) ?? field, undefined);
    for (const name of field.role === "anyAttributes" ? tag.attributes : []) {
      const isOwn = matchLoosely(name, body.attributeFields, patcher.options) !== undefined;
      if (!isOwn && !(name.uri === XSI_NAMESPACE && /^(type|nil)$/.test(name.local))) tag.set(name, undefined);
    }
  }
  removeChildren(element, [...removed.flatMap(childrenOf), ...extrasIn(patcher, element, body)]);
  for (const field of body.xpaths.filter(test)) removeSelected(patcher, element, field);
  const text = body.text ?? body.mixed;
  if (text !== undefined && test(text)) {
    setNil(element, false);
    if (text === body.text && body.xpaths.length === 0) clearText(element, text.node as SimpleNode);
    else removeText(element);
  }
  return new Set(body.fields.filter((field) => !test(field)).flatMap(childrenOf));
}

/** Patches an object's fields. `before` is the body that the element had. */
export function patchBody(patcher: Patcher, node: ObjectNode, revision: Revision, before = node.body.get()): undefined {
  const { element, old, next, declaration } = revision;
  const { encoder } = patcher;
  const body = node.body.get();
  if (body.isObject) {
    if (!isRecord(next)) return encoder.mistyped("an object", next);
    if (body.strict) refuseUnknownKeys(encoder, body, next);
  }
  const olds = before === body ? slotsOf(body, old) : keepSharedFields(patcher, node, revision, before);
  const nexts = slotsOf(body, next);
  const children = new Children(patcher, element, body, before);
  const others = extrasIn(patcher, element, body);
  for (const field of fieldsInTurn(patcher, element, body, olds)) {
    const { node: part, slot } = field;
    if (!patcher.isUnchanged(part, olds[slot], nexts[slot]))
      patchInTurn(patcher, children, field, { element, old: olds[slot], next: nexts[slot], declaration });
  }
  patcher.step(() => children.apply());
  const { catchall } = body;
  if (catchall === undefined) return;
  patcher.step(() => {
    const from = before === body && isRecord(old) ? extrasOf(body, old) : {};
    const extras = { element, old: from, next: writableExtras(encoder, body, next as object) };
    patchEntries(patcher, catchall.record, extras, others, placeAtEnd(element));
  });
}

/** Patches a field once those before it are done. */
function patchInTurn(patcher: Patcher, children: Children, field: Field, revision: Revision): void {
  const { body } = children;
  patcher.step(() => {
    if (patcher.hasTooManyIssues) return;
    if (isText(body, field) || field.role === "xpath") children.apply();
    patcher.at(body.isObject ? [field.key] : [], () => {
      if (field.role === "children") children.patch(field, revision);
      else patchOwnField(patcher, body, field, revision);
    });
  });
}

/** Takes out of an element all but the fields that its old type and its new one share, and gives their old values. */
function keepSharedFields(patcher: Patcher, node: ObjectNode, revision: Revision, before: Body): unknown[] {
  const body = node.body.get();
  const isShared = ({ key }: Field): boolean => haveOnePlace(before.byKey.get(key), body.byKey.get(key));
  const children = removeFields(patcher, revision.element, before, (field) => !isShared(field));
  dropLeftovers(patcher, revision, node, { fields: body.fields.filter(isShared), children });
  return slotsOf(body, revision.old).map((value, slot) => (isShared(body.fields[slot]) ? value : undefined));
}

const isText = (body: Body, field: Field): boolean => field === body.text || field === body.mixed;

/**
 * Text is patched last, as it takes the children in. Before it come the XPath fields for new attributes, which go on the
 * elements that other fields have made.
 */
function fieldsInTurn(patcher: Patcher, element: Element, body: Body, olds: readonly unknown[]): readonly Field[] {
  const { fields } = body;
  const text = body.text ?? body.mixed;
  if (body.xpaths.length === 0 && (text === undefined || text === fields.at(-1))) return fields;
  const isNewAttribute = (field: Field): boolean =>
    field.role === "xpath" && [olds[field.slot] ?? []].flat().length === 0 && selectsAttribute(patcher, element, field);
  const turnOf = (field: Field): number => (isText(body, field) ? 2 : Number(isNewAttribute(field)));
  return fields.toSorted((a, b) => turnOf(a) - turnOf(b));
}

/** Whether the fields of two types are read from the same attribute, text or elements. */
function haveOnePlace(a: Field | undefined, b: Field | undefined): boolean {
  if (a === undefined || b === undefined || a.repeated !== b.repeated || a.role !== b.role) return false;
  return a.uri === b.uri && describeField(a) === describeField(b) && !markupIn(a.node) === !markupIn(b.node);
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
    readonly body: Body,
    private readonly before: Body,
  ) {
    // The children that stay may be in an order that the new type does not allow.
    if (before !== body && body.order !== "any") {
      this.placesNow();
      this.changes = new Rearrangement(parent);
    }
  }

  patch(field: Field, difference: Difference): void {
    const { patcher, parent, body } = this;
    const places = this.placesNow();
    const among = besideFullFields(body, ({ key }) => places.has(key));
    const site = { parent, style: parent.style, body: among, field, inline: body.mixed !== undefined };
    const own = places.get(field.key) ?? [];
    const result = patchField(patcher, site, field, own, difference, this.before.byKey.get(field.key));
    if (result === undefined) return;
    if (field === body.mixed) {
      const others = new Set([...places.values()].flat().map(({ element }) => element));
      placeMixed(parent, result, result.texts, (child) => others.has(child) || child.token !== undefined);
      return;
    }
    this.changes ??= new Rearrangement(parent);
    const changesOf = (): Rearrangement => this.changes as Rearrangement;
    placeItems(result, changesOf, () => this.placeFor(field));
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
    const lists = fields.map(({ key }) => this.places?.get(key) ?? []);
    const previous = lists.findLast((list, nth) => nth < at && list.length > 0)?.at(-1);
    if (previous !== undefined) return placeAfter(previous.element);
    const next = lists.find((list) => list.length > 0)?.[0];
    return next === undefined ? placeAtEnd(this.parent) : placeBefore(next.element);
  }

  apply(): void {
    const { changes, body } = this;
    const isRetyped = this.before !== body && body.order !== "any";
    if (changes === undefined || (changes.isEmpty && !isRetyped)) return;
    if (body.order === "content" || isRetyped) {
      fitContentModel(changes, body, this.patcher.options.order !== "any");
    }
    changes.apply(body.mixed !== undefined);
    this.changes = this.places = undefined;
  }
}

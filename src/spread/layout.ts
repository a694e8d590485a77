import { ownValue } from "../builders/any-element.js";
import {
  type Body,
  type ElementNode,
  type Field,
  Lazy,
  type ObjectNode,
  onlyField,
  type SpreadNode,
  type TypeNode,
} from "../plan/node.js";
import type { ReadOptions } from "../read/options.js";
import { matchLoosely } from "../read/tolerance/hints.js";
import type { Name } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import type { Schema } from "../zod/definition.js";

/** How the keys and values of `xml.entries` are elements. */
export interface EntryLayout {
  /** Any entry, whatever its key. */
  readonly element: ElementNode;
  /** The attribute or the child that has the key. */
  readonly key: Field;
  /** Whether the value is in an attribute or a child, which is then the only field of an entry's content. */
  readonly hasValue: boolean;
  /** The fields of the object, or the one that stands for a record's values. */
  readonly body: Lazy<Body>;
  /** By the slot of such a field, its element without the key. Planning `body` fills this. */
  readonly entries: readonly ElementNode[];
  entryOf(value: Schema): ElementNode;
}

export function layoutIn({ spread }: SpreadNode): EntryLayout {
  return spread.layout as EntryLayout;
}

/** The field for the value of a key, and the element that it is. Undefined means that an object lacks the key. */
export function entryFor(node: SpreadNode, key: string): { field: Field; entry: ElementNode } | undefined {
  const { byKey, catchall } = node.body.get();
  const field = node.kind === "record" ? onlyField(node) : byKey.get(key);
  if (field !== undefined) return { field, entry: layoutIn(node).entries[field.slot] };
  return catchall && entryFor(catchall.record as SpreadNode, key);
}

export type KnownEntry = NonNullable<ReturnType<typeof entryFor>>;

/** The keys of a value, in the order in which they are written. */
export function keysIn(node: SpreadNode, value: object): string[] {
  const declared = node.kind === "object" ? node.body.get().byKey.keys() : [];
  const keys = [...new Set([...declared, ...Object.keys(value)])];
  return keys.filter((key) => ownValue(value as Record<string, unknown>, key) !== undefined && entryFor(node, key));
}

export function nameOfKey({ key }: EntryLayout): Name {
  return key.node.kind === "element" ? key.node.declaration : key;
}

/** The text of an entry's key, with the index of its attribute or child. */
export function keyIn(
  element: TreeElement,
  layout: EntryLayout,
  options: ReadOptions,
): { text: string; at: number } | undefined {
  const isAttribute = layout.key.role === "attribute";
  const names = isAttribute
    ? element.attributeLocals.map((local, at) => ({ uri: element.attributeUris[at], local }))
    : element.children;
  const at = names.indexOf(matchLoosely(nameOfKey(layout), names, options) as TreeElement);
  return at < 0 ? undefined : { at, text: isAttribute ? element.attributeValues[at] : element.children[at].closing };
}

function bodyIn(content: TypeNode): Body | undefined {
  return content.kind === "object" || content.kind === "children" ? content.body.get() : undefined;
}

/** The field with which a value reads its own key, if it has one. */
export function ownKeyField(content: TypeNode, layout: EntryLayout): Field | undefined {
  const { uri, local } = nameOfKey(layout);
  const body = bodyIn(content);
  if (layout.key.role === "attribute") return body?.attributes.get(local)?.find((field) => field.uri === uri);
  return body?.named.get(local)?.find(({ node }) => (node as ElementNode).declaration.uri === uri)?.field;
}

/** Whether a key can be put before a type's own children. */
export function hasRoomForChild(content: TypeNode): boolean {
  const body = bodyIn(content);
  return body !== undefined && body.text === undefined && body.order !== "content" && !content.nullable;
}

/** A type that also has the key, in the slot after those of its fields and its catchall. It is good for writing, and for `toXsd`. */
export function withKey(content: ObjectNode, key: Field): ObjectNode {
  const body = content.body.get();
  const list = key.role === "attribute" ? "attributeFields" : "children";
  const keyed = { ...body, typeName: undefined, [list]: [{ ...key, slot: body.fields.length + 1 }, ...body[list]] };
  return { ...content, body: new Lazy(() => keyed) };
}

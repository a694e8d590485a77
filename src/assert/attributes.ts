import { type Body, type Field, isSimple, type Node, type SimpleNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { cached } from "../text/cached.js";
import type { Attribute } from "../text/cursor.js";
import { resolveLimits } from "../text/limits.js";
import { fromClark, isSameName, type Name, toClark, XMLNS_NAMESPACE } from "../text/names.js";
import { type Chosen, type Slots, Typed } from "../validation/encode/encoded.js";
import { Encoder, type Format } from "../validation/encode/encoder.js";
import { collectImplied } from "../validation/simple.js";
import type { Atom } from "../validation/validation.js";
import { spell } from "../write/spell.js";
import { XmlSchemaError } from "../zod/schema-error.js";

/** An attribute that an element has when the document leaves it out. */
export interface Default extends Attribute {
  readonly field: Field;
  /** Undefined where the default is only implied, and so is never in a value. */
  readonly encoded: unknown;
  readonly atoms: readonly Atom[];
}

/** For values that are encoded only to be tested. */
export const UNWRITTEN: Format = { readsBack: () => undefined };

/** Some attributes, and those of the others that have other names. */
export function filledIn<T extends Name>(own: readonly T[], others: readonly T[]): readonly T[] {
  return others.length === 0 ? own : [...own, ...others.filter((other) => !own.some((one) => isSameName(one, other)))];
}

/** The attribute that a field's encoded value is written as, if it is. */
export function attributeOf({ uri, local, prefix, node }: Field, encoded: unknown): Attribute[] {
  const value = encoded === undefined ? undefined : spell(node as SimpleNode, encoded, { prefixFor: () => "" });
  return value === undefined || value instanceof Invalid ? [] : [{ uri, local, prefix, value }];
}

/** The attributes in a record by Clark name. */
export function recorded(record: unknown): Attribute[] {
  return Object.entries(record ?? {})
    .map(([name, value]) => ({ ...fromClark(name), value: String(value) }))
    .filter(({ uri }) => uri !== XMLNS_NAMESPACE);
}

/** The part of an encoded element that has its attributes: past its derived types and unions. */
export function innermost(node: Node, encoded: unknown): [node: Node, encoded: unknown] {
  if (encoded === null || (node.kind !== "derived" && node.kind !== "complexUnion")) return [node, encoded];
  const { index, value } = encoded as Chosen;
  return innermost(node.kind === "derived" ? node.options[index].node : node.members[index], value);
}

/** The attributes that an encoded element is written with. */
export function encodedAttributes(outer: Node, whole: unknown): Attribute[] {
  const [node, encoded] = innermost(outer, whole);
  if (encoded === null || isSimple(node) || node.kind === "children") return [];
  if (encoded instanceof Typed)
    return [...recorded(encoded.element.attributes), ...encodedAttributes(encoded.node, encoded.value)];
  if (node.kind !== "object") return recorded((encoded as { attributes?: object }).attributes);
  const { attributeFields, anyAttributes } = node.body.get();
  const slots = encoded as Slots;
  const own = attributeFields.flatMap((field) => attributeOf(field, slots[field.slot]));
  return [...own, ...recorded(anyAttributes && slots[anyAttributes.slot])];
}

const defaults = /* @__PURE__ */ new WeakMap<Body, readonly Default[]>();

export function defaultsOf(body: Body): readonly Default[] {
  return cached(defaults, body, () => body.attributeFields.flatMap(defaultOf));
}

function defaultOf(field: Field): Default[] {
  const { uri, local, implied, type } = field;
  if (implied === undefined && !type.defaulted) return [];
  const encoder = new Encoder(resolveLimits(undefined), UNWRITTEN);
  encoder.collecting = true;
  if (implied !== undefined) {
    collectImplied(encoder, implied, field.node as SimpleNode, -1);
    return [{ uri, local, value: implied.text, field, encoded: undefined, atoms: encoder.atoms }];
  }
  try {
    const encoded = encoder.encode(field.node, undefined);
    if (encoder.issues.length > 0) return [];
    return attributeOf(field, encoded).map((attribute) => ({ ...attribute, field, encoded, atoms: encoder.atoms }));
  } catch (error) {
    // A default behind a one-way transform has no text, which is no reason not to read the document.
    if (error instanceof XmlSchemaError) return [];
    throw error;
  }
}

/** What an element's children inherit: those of its attributes that have these Clark names, and what it inherits. */
export function handedDown(
  names: readonly string[],
  attributes: readonly Attribute[],
  inherited: readonly Attribute[],
): readonly Attribute[] {
  if (names.length === 0) return inherited;
  return filledIn(
    attributes.filter(({ uri, local }) => names.includes(toClark(uri, local))),
    inherited,
  );
}

import { detach, type Elements, type ItemKind, valuesOf } from "../proteus/parts.js";
import type { GenericAttribute } from "../proteus/properties.js";
import { type ClassOf, type Family, lineageOf, PLACES } from "./classes.js";
import { type Dimension, dimensionOf, type Quantity } from "./quantity.js";
import { OWNERS, TYPES } from "./vocabulary.js";

/** What DEXPI puts after the name of a text, and of a value from one of its lists. */
const SUFFIXES = { text: "AssignmentClass", choice: "Specialization" };

type Type = keyof typeof SUFFIXES | Dimension;

type Types = typeof TYPES;
type Value<Key> = Key extends keyof Types ? (Types[Key] extends Dimension ? Quantity<Types[Key]> : string) : string;
type KeysOf<Class, Row = (typeof OWNERS)[number]> = Row extends readonly [(infer Owner)[], (infer Key extends string)[]]
  ? Class extends Family<Owner>
    ? Key
    : never
  : never;

/** The attributes of any element. */
export type AnyAttributes = Readonly<Record<string, string | Quantity | undefined>>;

/** The attributes that a class has or inherits. */
export type ClassAttributes<Class> = [KeysOf<Class>] extends [never]
  ? Record<string, never>
  : { readonly [Key in KeysOf<Class>]?: Value<Key> };

/** The attributes that an element can have, as one class or another. */
export type Attributes<Kind> = Kind extends unknown ? ClassAttributes<ClassOf<Kind>> : never;

type Element = Elements[ItemKind];

const SET = "DexpiAttributes";
const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

const isText = (type: Type): type is keyof typeof SUFFIXES => type in SUFFIXES;

/** The attributes of each class, and those of all the classes of each element, with their types. */
const TYPES_BY_OWNER = new Map<string | undefined, Map<string, Type>>();
for (const [name = "", { kind }] of PLACES) {
  const lineage = lineageOf(name);
  const keys = OWNERS.flatMap(([owners, keys]) => (owners.some((owner) => lineage.includes(owner)) ? keys : []));
  const types = keys.map((key) => [key, (TYPES as Record<string, Type>)[key] ?? "text"] as const);
  for (const owner of [name, kind])
    TYPES_BY_OWNER.set(owner, new Map([...(TYPES_BY_OWNER.get(owner) ?? []), ...types]));
}
const KNOWN = new Set<string>(OWNERS.flatMap(([, keys]) => keys));

/** The class of an element, if that is one of DEXPI's for it. */
export const classOf = (kind: ItemKind, { componentClass }: Element): string | undefined =>
  PLACES.get(componentClass)?.kind === kind ? componentClass : undefined;

const typesOf = (kind: ItemKind, element: Element): ReadonlyMap<string, Type> =>
  TYPES_BY_OWNER.get(classOf(kind, element) ?? kind) ?? new Map();

function keyOf({ name }: GenericAttribute): string {
  const bare = name.replace(/(AssignmentClass|Specialization)$|[()]/g, "");
  return bare.charAt(0).toLowerCase() + bare.slice(1);
}

function nameOf(key: string, type: Type): string {
  if (key === "nominalCapacityVolume") return "NominalCapacity(Volume)";
  return key[0].toUpperCase() + key.slice(1) + (isText(type) ? SUFFIXES[type] : "");
}

const entriesOf = ({ content }: Elements["genericAttributes"]): GenericAttribute[] =>
  content.flatMap((part) => (typeof part === "string" ? [] : [part.value]));

/** All of an element's generic attributes, as they were written. */
export const genericAttributesOf = (element: Element): GenericAttribute[] =>
  valuesOf(element, "genericAttributes").flatMap(entriesOf);

/** Those that DEXPI gives its class, with their types. */
export function attributesOf(kind: ItemKind, element: Element): AnyAttributes {
  const types = typesOf(kind, element);
  const values: Record<string, string | Quantity> = {};
  for (const attribute of genericAttributesOf(element)) {
    const { value, units } = attribute;
    const key = keyOf(attribute);
    const type = types.get(key);
    if (!type || value === undefined) continue;
    if (isText(type)) values[key] ??= value;
    else if (dimensionOf(units) === type && NUMBER.test(value)) {
      values[key] ??= { value: Number(value), unit: units } as Quantity;
    }
  }
  return values;
}

/**
 * The attributes that belong to other classes, and the quantities that are no numbers or measure the wrong thing. A
 * name, a class or a unit that is not known may be right.
 */
export function* wrongAttributes(kind: ItemKind, element: Element): Generator<[GenericAttribute, message: string]> {
  const sets = valuesOf(element, "genericAttributes").filter(({ set }) => set === SET);
  for (const attribute of sets.flatMap(entriesOf)) {
    const { name, value, units } = attribute;
    const type = typesOf(kind, element).get(keyOf(attribute));
    if (!type && KNOWN.has(keyOf(attribute)) && classOf(kind, element)) {
      yield [
        attribute,
        `${element.componentClass} ${JSON.stringify(element.id)} has ${name}, which DEXPI does not give that class`,
      ];
    }
    if (!type || isText(type) || !value) continue;
    if (!NUMBER.test(value)) yield [attribute, `Expected a number for ${name}, found ${JSON.stringify(value)}`];
    else if ((dimensionOf(units) ?? type) !== type) {
      yield [attribute, `Expected a unit of ${type} for ${name}, found ${units}`];
    }
  }
}

/** The generic attribute for a value. Throws if the element cannot have it. */
function encode(
  kind: ItemKind,
  element: Element,
  key: string,
  value: AnyAttributes[string],
): GenericAttribute | undefined {
  // One that belongs to another class can still be taken away.
  if (value === undefined && KNOWN.has(key)) return undefined;
  const type = typesOf(kind, element).get(key);
  if (!type || value === undefined)
    throw new TypeError(`There is no attribute ${key} for ${classOf(kind, element) ?? kind}`);
  const name = nameOf(key, type);
  if (isText(type) && typeof value === "string") return { name, value, format: type === "text" ? "string" : "anyURI" };
  if (typeof value !== "string" && dimensionOf(value.unit) === type && Number.isFinite(value.value)) {
    return { name, value: String(value.value), units: value.unit, format: "double" };
  }
  throw new TypeError(
    `Expected ${isText(type) ? "text" : `a quantity of ${type}`} for ${key}, found ${JSON.stringify(value)}`,
  );
}

/** Sets attributes, and takes away those that are `undefined`. If one is wrong, none is changed. */
export function setAttributes(kind: ItemKind, element: Element, values: AnyAttributes): void {
  const changes = Object.entries(values).map(([key, value]) => [key, encode(kind, element, key, value)] as const);
  for (const [key, next] of changes) {
    const sets = valuesOf(element, "genericAttributes");
    const old = genericAttributesOf(element).find((attribute) => keyOf(attribute) === key);
    if (old && next) {
      // These URIs name the old value and the old unit.
      if (old.value !== next.value) delete old.valueUri;
      if (old.units !== next.units) delete old.unitsUri;
      Object.assign(old, next, { name: old.name });
      continue;
    }
    let set = sets.find((each) => (old ? entriesOf(each).includes(old) : each.set === SET));
    if (next) {
      if (!set) {
        set = { number: 0n, set: SET, content: [] };
        element.items.unshift({ kind: "genericAttributes", value: set });
      }
      set.content.push({ kind: "genericAttribute", value: next });
    } else if (old && set) detach(set, old);
    else continue;
    set.number = BigInt(entriesOf(set).length);
    if (set.number === 0n) detach(element, set);
  }
}

import type * as z from "zod";
import { list } from "../list.js";
import type { PlantModel } from "./document.js";
import type { Annotation, PlantItem } from "./items.js";

// One way to go through the children of any element, whichever keys hold them.

const ITEM_KEYS = list(`metaData, plantStructureItem, actuatingSystemComponent, actuatingElectricalSystemComponent,
  processSignalGeneratingSystemComponent`);
const ANNOTATION_KEYS = list("symbol, pipeOffPageConnectorReference, signalOffPageConnectorReference");

/** The keys that hold items directly, where others are in a list of `{ kind, value }`. */
const OWN_KEYS = new Set<string>([...ITEM_KEYS, ...ANNOTATION_KEYS, "component"]);

type Listed<Value, Key extends string> = Value extends Record<Key, (infer Child)[]> ? Child : never;
type Below<Parent> = Parent extends { value: infer Value } ? Listed<Value, "items"> | Listed<Value, "items2"> : never;
type Top = PlantModel["items"][number];
type Found = Top | Below<Top> | Below<Below<Top>>;

/** The value of each element, by its name in camel case. */
export type Elements = { [Each in Found as Each["kind"]]: Each["value"] } & Record<
  (typeof ITEM_KEYS)[number],
  z.infer<typeof PlantItem>
> &
  Record<(typeof ANNOTATION_KEYS)[number], z.infer<typeof Annotation>>;

/** A child element. */
export type Part<Kind extends keyof Elements = keyof Elements> = { [K in Kind]: { kind: K; value: Elements[K] } }[Kind];

/** The elements that have an ID and a class. */
export type ItemKind = {
  [K in keyof Elements]: Elements[K] extends { id: string; componentClass?: string } ? K : never;
}[keyof Elements];

/** Anything that can have children. */
export type Holder = PlantModel | Part["value"];

/** The children of an element, in document order. */
export function partsOf(holder: Holder): Part[] {
  if (typeof holder === "string") return [];
  return Object.entries(holder).flatMap(([key, held]): Part[] => {
    if (key === "items" || key === "items2") return held as Part[];
    return OWN_KEYS.has(key) && held ? [held].flat().map((value) => ({ kind: key, value }) as Part) : [];
  });
}

/** The children of one kind. */
export function valuesOf<Kind extends keyof Elements>(holder: Holder, kind: Kind): Elements[Kind][] {
  return partsOf(holder).flatMap((part) => (part.kind === kind ? [part.value as Elements[Kind]] : []));
}

export function isItem(part: Part): part is Part<ItemKind> {
  return typeof part.value !== "string" && "id" in part.value && "items" in part.value;
}

/** Every part below an element, each with the element that holds it. */
export function* descend(holder: Holder): Generator<[part: Part, holder: Holder]> {
  for (const part of partsOf(holder)) {
    yield [part, holder];
    yield* descend(part.value);
  }
}

/** Puts an item last among the children of an element, which must be able to hold it. */
export function attach(holder: Holder, part: Part<ItemKind>): void {
  const lists = holder as Partial<Record<ItemKind, object[]>> & { items: Part[]; items2?: Part[] };
  const own = lists[part.kind];
  if (own) own.push(part.value);
  else (lists.items2 ?? lists.items).push(part);
}

/** Takes a child out of an element. */
export function detach(holder: Holder, child: object): void {
  for (const [key, held] of Object.entries(holder)) {
    if (held === child) Reflect.deleteProperty(holder as object, key);
    const index = Array.isArray(held) ? held.findIndex((each) => each === child || each.value === child) : -1;
    if (index >= 0) held.splice(index, 1);
  }
}

/** The keys that lead from a value to an object within it, as an issue has them. */
export function pathTo(from: object, target: object): (string | number)[] | undefined {
  if (from === target) return [];
  for (const [key, held] of Object.entries(from)) {
    const rest = typeof held === "object" && held !== null ? pathTo(held, target) : undefined;
    if (rest) return [Array.isArray(from) ? Number(key) : key, ...rest];
  }
  return undefined;
}

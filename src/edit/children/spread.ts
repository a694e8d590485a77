import { isRecord, ownValue } from "../../builders/any-element.js";
import type { SpreadNode, TermNode } from "../../plan/node.js";
import { entryFor, type KnownEntry, keysIn, layoutIn } from "../../spread/layout.js";
import { writeEntry } from "../../spread/write-entries.js";
import { cached } from "../../text/cached.js";
import { refuseUnknownKeys } from "../../validation/encode/object.js";
import { encodeKey } from "../../validation/encode/record.js";
import type { Emitter } from "../../write/emitter.js";
import type { Patcher } from "../patcher.js";
import { type Entries, type Entry, entryOfValue } from "./entries.js";
import type { Child, Lists } from "./items.js";
import type { Matchable } from "./match.js";

// To an edit, the value of `xml.group` or `xml.entries` is a list of elements, as an array of a choice is.

/** Set on an element of `xml.entries`, which is written with its key. */
export interface Keyed {
  write(emitter: Emitter, encoded: unknown): void;
}

type Place = Pick<Entry, "path" | "item" | "branch">;

export function addSpread(entries: Entries, node: SpreadNode, value: unknown, place: Place): undefined {
  const { encoder } = entries.patcher;
  if (!isRecord(value)) return entries.patcher.at(place.path, () => encoder.mistyped("an object", value));
  const body = node.body.get();
  if (body.strict) entries.patcher.at(place.path, () => refuseUnknownKeys(encoder, body, value));
  if (node.spread.kind === "group") addRun(entries, node, value, place);
  else for (const key of keysIn(node, value)) addKeyed(entries, node, key, value[key], place);
}

/** Stands for one field of an item, which is all that an element of its run can be known by. */
const fieldTokens = /* @__PURE__ */ new WeakMap<object, Map<string, object>>();

function addRun(
  entries: Entries,
  node: SpreadNode,
  value: Record<string, unknown>,
  { path, item, branch }: Place,
): void {
  const { list } = entries;
  const { fields, order } = node.body.get();
  const first = list.length;
  const run = (list.findLast((entry) => entry.run !== undefined)?.run ?? -1) + 1;
  entries.isConverted ||= order === "content";
  for (const { key, node: term } of fields) {
    const part = ownValue(value, key);
    if (part !== undefined) entries.add(term as TermNode, part, [...path, key], item, branch);
  }
  for (let at = first; at < list.length; at++) {
    const entry = list[at];
    const inItem = JSON.stringify(entry.path.slice(entry.path.findLastIndex((key) => typeof key === "number") + 1));
    const tokens = isRecord(item) && entry.item === item ? cached(fieldTokens, item, () => new Map()) : undefined;
    list[at] = { ...entry, run, branch, item: tokens ? cached(tokens, inItem, () => ({})) : entry.item };
  }
}

function addKeyed(
  { patcher, list, texts }: Entries,
  node: SpreadNode,
  key: string,
  value: unknown,
  { path, item, branch }: Place,
): void {
  const text = node.kind === "record" ? patcher.at(path, () => encodeKey(patcher.encoder, node, key)) : key;
  if (text === undefined) return;
  const layout = layoutIn(node);
  const { entry: term } = entryFor(node, key) as KnownEntry;
  const keyed: Keyed = { write: (emitter, encoded) => writeEntry(emitter, layout, term, text, encoded) };
  list.push({ ...entryOfValue(term, value, [...path, key], item, branch), name: nameOfChild({ term, key }), keyed });
  texts.push("");
}

export function isSpreadPart({ run, keyed }: Entry): boolean {
  return run !== undefined || keyed !== undefined;
}

/** Entries with different keys are never one another. */
export function nameOfChild({ term, key }: Pick<Child, "term" | "key">): string {
  return `${entryOfValue(term, undefined).name} ${key}`;
}

/** Keeps an element from being matched with one of another run. */
export function inRun({ name, compared, run }: Matchable & Pick<Child, "run">): Matchable {
  return { name: `${name} ${run}`, compared };
}

/** The old entries, and one for each element that had a key but no value, and is now given one. */
export function withValueless({ children, old, next }: Lists): readonly Entry[] {
  const valueless = new Set(children.filter(({ key }) => key !== undefined).map(nameOfChild));
  if (valueless.size === 0) return old;
  for (const { name } of old) valueless.delete(name);
  const given = next.filter(({ name }) => valueless.has(name));
  return [...old, ...given.map((entry) => ({ ...entry, value: undefined, compared: undefined }))];
}

/** The new entries, less those that have no element in the source, for being defaults, and have not changed. */
export function withoutImplied(patcher: Patcher, { old, next }: Lists, present: readonly Entry[]): readonly Entry[] {
  const inSource = new Set(present);
  const placeOf = ({ item, path }: Entry): unknown => (isRecord(item) ? item : JSON.stringify(path));
  const implied = new Map(
    old.flatMap((entry) => (isSpreadPart(entry) && !inSource.has(entry) ? [[placeOf(entry), entry]] : [])),
  );
  return next.filter((entry) => {
    const before = implied.get(placeOf(entry)) ?? implied.get(JSON.stringify(entry.path));
    return before?.term !== entry.term || !patcher.isUnchanged(entry.term, before.value, entry.value);
  });
}

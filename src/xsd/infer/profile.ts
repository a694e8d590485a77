import { notBlank } from "../../text/characters.js";
import { isSameName, type Name, toClark, XSI_NAMESPACE } from "../../text/names.js";
import { clarkOf } from "../components/model.js";
import type { Sample, SpeltName } from "./sample.js";

/** What the samples show of one attribute or child of a kind of element. */
export interface Slot extends Name {
  /** The first prefix that it has, or `""` if it ever has none. */
  prefix: string;
  /** How many of the parents have it. */
  parents: number;
  repeats: boolean;
  nillable: boolean;
  /** Whether it alternates with other children, so that their order is part of the data. */
  interleaved: boolean;
  /** Whether two of them in one parent have the same `name` or `key`, which therefore does not identify them. */
  keysRecur?: boolean;
  readonly texts: Set<string>;
  /** Its content, unless that is only text. */
  profile?: Profile;
}

/** What the samples show of the elements of one name that have attributes or children. */
export interface Profile extends Name {
  count: number;
  readonly attributes: Slot[];
  readonly children: Slot[];
  readonly texts: Set<string>;
  /** How many slots have it as their content. */
  uses: number;
  /** Whether some `xsi:type` is not a qualified name. */
  oddTypeName: boolean;
}

const placeOf = (parent: Name, child: Name): string => `${clarkOf(parent)} ${clarkOf(child)}`;

/** Whether a bare null says all that there is to say about an element. */
function isNull({ attributes: [only, second], children, text }: Sample): boolean {
  if (only?.uri !== XSI_NAMESPACE || only.local !== "nil" || second !== undefined) return false;
  return /^\s*(true|1)\s*$/.test(only.value) && children.length === 0 && !notBlank.test(text);
}

/** The attributes that need a field. `xsi:nil="false"` is how a nillable element says that it has a value. */
function ownAttributes({ attributes }: Sample): Sample["attributes"] {
  return attributes.filter(
    ({ uri, local, value }) => uri !== XSI_NAMESPACE || local !== "nil" || !/^(false|0)$/.test(value),
  );
}

export function isKeyName(local: string): boolean {
  return /^(name|key)$/i.test(local);
}

function keyOf({ attributes, children }: Sample): string | undefined {
  const isKey = ({ local }: Name): boolean => isKeyName(local);
  return attributes.find(isKey)?.value ?? children.find(isKey)?.text;
}

/** Sums up documents, as the profile of a parent whose children are their roots. */
export function profileOf(roots: readonly Sample[]): Profile {
  const documents = roots.map((root) => ({ ...root, uri: "", local: "", attributes: [], children: [root], text: "" }));
  const kinds = new Map<string, "attributes" | "children">();
  /** The names whose nil elements have more to them, so that `xsi:nil` is an attribute like any other there. */
  const laden = new Set<string>();
  const all: Sample[] = [...documents];
  for (const parent of all) {
    for (const child of parent.children) {
      all.push(child);
      if (isNull(child)) continue;
      const [place, attributes] = [placeOf(parent, child), ownAttributes(child)];
      if (child.children.length > 0) kinds.set(place, "children");
      else if (attributes.length > 0 && !kinds.has(place)) kinds.set(place, "attributes");
      if (attributes.some(({ uri, local }) => uri === XSI_NAMESPACE && local === "nil")) laden.add(clarkOf(child));
    }
  }

  const profiles = new Map<string, Profile>();
  const profileFor = ({ uri, local }: Name, kind: string): Profile => {
    const key = `${toClark(uri, local)} ${kind}`;
    const made = { uri, local, count: 0, attributes: [], children: [], texts: new Set<string>(), uses: 0 };
    if (!profiles.has(key)) profiles.set(key, { ...made, oddTypeName: false });
    return profiles.get(key) as Profile;
  };
  const top = profileFor({ uri: "", local: "" }, "children");
  const queue = documents.map((document): [Sample, Profile] => [document, top]);
  for (const [sample, profile] of queue) {
    profile.count++;
    profile.texts.add(sample.text);
    const attributes = laden.has(clarkOf(sample)) ? sample.attributes : ownAttributes(sample);
    for (const [index, slot] of slotsFor(attributes, profile.attributes).entries()) {
      slot.texts.add(attributes[index].value);
      profile.oddTypeName ||= slot.uri === XSI_NAMESPACE && slot.local === "type" && !sample.hasTypeName;
    }
    const keys = new Set<string>();
    for (const [index, slot] of slotsFor(sample.children, profile.children).entries()) {
      const child = sample.children[index];
      const key = keyOf(child);
      if (key !== undefined) {
        const named = `${clarkOf(child)} ${key}`;
        slot.keysRecur ||= keys.has(named);
        keys.add(named);
      }
      const kind = kinds.get(placeOf(sample, child));
      if (kind !== undefined && slot.profile === undefined) {
        slot.profile = profileFor(child, kind);
        slot.profile.uses++;
      }
      if (isNull(child) && !(slot.profile && laden.has(clarkOf(child)))) slot.nillable = true;
      else if (slot.profile) queue.push([child, slot.profile]);
      else slot.texts.add(child.text);
    }
  }
  return top;
}

/**
 * The slot of each of one parent's attributes or children. A new slot goes after that of the one before it, and last
 * if none of them is known.
 */
function slotsFor(names: readonly SpeltName[], slots: Slot[]): Slot[] {
  const found: Slot[] = [];
  const lastAt = new Map<Slot, number>();
  for (const [index, { uri, local, prefix }] of names.entries()) {
    let slot = slots.find((each) => isSameName(each, names[index]));
    if (slot === undefined) {
      slot = { uri, local, prefix, parents: 0, repeats: false, nillable: false, interleaved: false, texts: new Set() };
      const isApart = index === 0 && !slots.some((known) => names.some((name) => isSameName(name, known)));
      slots.splice(isApart ? slots.length : slots.indexOf(found[index - 1]) + 1, 0, slot);
    }
    if (prefix === "") slot.prefix = "";
    found.push(slot);
    const last = lastAt.get(slot);
    if (last === undefined) slot.parents++;
    else slot.repeats = true;
    if (last !== undefined && last < index - 1) for (const between of found.slice(last)) between.interleaved = true;
    lastAt.set(slot, index);
  }
  return found;
}

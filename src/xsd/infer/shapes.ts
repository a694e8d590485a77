import { notBlank } from "../../text/characters.js";
import { wordsOf } from "../keys.js";
import { isKeyName, type Profile, type Slot } from "./profile.js";

// The everyday shapes that `--shapes` looks for. Each is taken only where it holds all that the samples have.

export function hasText({ texts }: Profile): boolean {
  return [...texts].some((text) => notBlank.test(text));
}

/** Whether an element holds children in its own namespace, and nothing else. */
function isContainer(profile: Profile): boolean {
  return (
    profile.attributes.length === 0 && !hasText(profile) && profile.children.every(({ uri }) => uri === profile.uri)
  );
}

const lastWord = (name: string): string => wordsOf(name).at(-1)?.toLowerCase() ?? "";

/** As `dependencies` is for `dependency`, `compilerArgs` for `arg`, and `itemList` or `ArrayOfItem` for `item`. */
function isPlural(parent: string, child: string): boolean {
  const word = lastWord(child);
  const plurals = [`${word}s`, `${word}es`, word.replace(/y$/, "ies"), "list"].filter((plural) => plural !== word);
  return plurals.includes(lastWord(parent)) || parent.startsWith("ArrayOf");
}

/** The only kind of child that an element has, if the element is there only to hold a list of them. */
export function wrappedItem({ profile, repeats, nillable }: Slot): Slot | undefined {
  if (profile === undefined || repeats || nillable || !isContainer(profile) || profile.children.length !== 1)
    return undefined;
  const [item] = profile.children;
  return item.repeats || isPlural(profile.local, item.local) ? item : undefined;
}

/** Whether the names of an element's children are data, by its own name or by theirs, such as `java.version`. */
export function isRecord(profile: Profile): boolean {
  const { children, local } = profile;
  if (!isContainer(profile) || children.some((child) => child.profile || child.repeats || child.nillable)) return false;
  const dotted = children.filter((child) => /\.\p{L}/u.test(child.local));
  return /^(properties|props|variables|env)$/.test(lastWord(local)) || dotted.length * 2 > children.length;
}

/** The attribute or child of an entry that has its key or its value. */
export interface EntryPart {
  readonly slot: Slot;
  /** As `xml.entries` takes it: `"@name"` or `"name"`. */
  readonly path: string;
}

/** The key and the value of elements that have no more than those. With no `value`, that is their text. */
export function entryParts({
  profile,
  repeats,
  nillable,
  keysRecur,
}: Slot): { key: EntryPart; value?: EntryPart } | undefined {
  if (profile === undefined || nillable || keysRecur) return undefined;
  const parts = [
    ...profile.attributes.map((slot) => ({ slot, path: `@${slot.local}`, isOwn: slot.uri === "" })),
    ...profile.children.map((slot) => ({ slot, path: slot.local, isOwn: slot.uri === profile.uri })),
  ];
  if (!parts.every(({ slot, isOwn }) => isOwn && slot.parents === profile.count && !slot.repeats)) return undefined;
  const key = parts.find(({ slot }) => isKeyName(slot.local) && !slot.profile && !slot.nillable);
  const [value, ...others] = parts.filter((part) => part !== key);
  if (key === undefined || others.length > 0) return undefined;
  if (value === undefined) return repeats && hasText(profile) && profile.children.length === 0 ? { key } : undefined;
  return /^(value|val|content)$/i.test(value.slot.local) && !hasText(profile) ? { key, value } : undefined;
}

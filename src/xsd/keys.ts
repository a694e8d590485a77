import { cached } from "../text/cached.js";
import type { Name } from "../text/names.js";
import type { Renamed } from "./description.js";

/** How XML names become keys. */
export type KeyStyle = "camel" | "preserve";

/** The words of a name: `UBLVersionID` has UBL, Version and ID, and `last4-digits` has last4 and digits. */
export function wordsOf(name: string): string[] {
  return unescaped(name)
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/gu, "$1 $2")
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter((word) => word !== "");
}

/** .NET and SQL/XML write a character that no name may have as `_x0020_`. */
function unescaped(name: string): string {
  return name.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function capitalize(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase());
}

export function camelCase(name: string): string {
  const key = wordsOf(name)
    .map((word, index) => (index === 0 ? word.toLowerCase() : capitalize(word.toLowerCase())))
    .join("");
  // JavaScript puts keys that look like indices first, and the order of keys is the order of elements.
  return /^\d|^$/.test(key) ? `_${key}` : key;
}

const camelCased = new Map<string, string>();

export function keyFor(name: string, style: KeyStyle): string {
  if (style === "preserve") return name;
  // A large schema repeats its names many times over, in the types that inherit them.
  if (camelCased.size > 20_000) camelCased.clear();
  return cached(camelCased, name, () => camelCase(name));
}

/** Keys that every object inherits, and that would therefore never be absent. */
const inherited = new Set(Object.getOwnPropertyNames(Object.prototype));

/** Takes the key that is wanted; if that is taken, the key with a suffix; and failing that, with a number too. */
export function claimKey(taken: Set<string>, wanted: string, suffix = ""): string {
  const stem = inherited.has(wanted) ? wanted + (suffix || "Element") : taken.has(wanted) ? wanted + suffix : wanted;
  let key = stem;
  for (let count = 2; taken.has(key); count++) key = `${stem}${/\d$/.test(stem) ? "_" : ""}${count}`;
  taken.add(key);
  return key;
}

/** What an entry must say about itself if its key is not the one that its name gives. */
export function renaming(key: string, role: Renamed["role"], name: Name, style: KeyStyle): Renamed | undefined {
  const wanted = keyFor(name.local, style);
  return key === wanted ? undefined : { wanted, role, name };
}

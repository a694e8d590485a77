import { isNCName } from "../names.js";
import { type Spelling, spellingOf } from "./spelling.js";

/**
 * The name of an element or attribute as it is written. Each remembers the names that followed it last time, which the
 * reader tries first: documents repeat themselves, and comparing in place is cheaper than slicing and hashing.
 */
export interface QName extends Spelling {
  readonly raw: string;
  readonly prefix: string;
  readonly local: string;
  /** The prefix that an attribute of this name declares, if it is a namespace declaration. */
  readonly declares: string | undefined;
  readonly afterStart: Guess;
  readonly afterEnd: Guess;
  readonly firstAttribute: Guess;
  readonly nextAttribute: Guess;
}

/** The last two names seen in some place. */
export interface Guess {
  first: QName | undefined;
  second: QName | undefined;
}

const names = /* @__PURE__ */ new Map<string, QName>();
const strings = /* @__PURE__ */ new Map<string, string>();

/** What the caches may hold, in code units, with a flat charge for each entry. */
const CAPACITY = 1 << 20;
const ENTRY = 64;
let held = 0;

export function newGuess(): Guess {
  return { first: undefined, second: undefined };
}

function reserve(text: string): void {
  held += text.length + ENTRY;
  if (held <= CAPACITY) return;
  // An open reader still holds some names, and through their guesses it would hold all the rest.
  for (const name of names.values()) {
    for (const guess of [name.afterStart, name.afterEnd, name.firstAttribute, name.nextAttribute]) {
      guess.first = guess.second = undefined;
    }
  }
  names.clear();
  strings.clear();
  held = text.length;
}

/** The engine's one shared copy of a string, which compares by pointer and is no slice of a document. */
export function internalize(text: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}

/** The shared copy of a namespace name. */
export function intern(text: string): string {
  let shared = strings.get(text);
  if (shared === undefined) {
    reserve(text);
    shared = internalize(text);
    strings.set(shared, shared);
  }
  return shared;
}

/** The name with this spelling, or undefined if it is no QName: Namespaces in XML §4. */
export function toQName(text: string): QName | undefined {
  const known = names.get(text);
  if (known !== undefined) return known;
  const colon = text.indexOf(":");
  if (!isNCName(text.slice(colon + 1)) || (colon >= 0 && !isNCName(text.slice(0, colon)))) return undefined;
  reserve(text);
  const name = spell(internalize(text), colon);
  names.set(name.raw, name);
  return name;
}

/** A name that no mirror spells. */
export const NO_NAME = /* @__PURE__ */ spell("\xff", -1);

function spell(raw: string, colon: number): QName {
  const prefix = colon < 0 ? "" : internalize(raw.slice(0, colon));
  const local = colon < 0 ? raw : internalize(raw.slice(colon + 1));
  const { length, words, head, headMask, tail, tailMask } = spellingOf(raw);
  return {
    raw,
    length,
    words,
    head,
    headMask,
    tail,
    tailMask,
    prefix,
    local,
    declares: prefix === "xmlns" ? local : raw === "xmlns" ? "" : undefined,
    afterStart: newGuess(),
    afterEnd: newGuess(),
    firstAttribute: newGuess(),
    nextAttribute: newGuess(),
  };
}

/** Whether this unit, in a tag, ends a name. */
export function endsName(code: number): boolean {
  return code <= 32 || code === 62 || code === 61 || code === 47;
}

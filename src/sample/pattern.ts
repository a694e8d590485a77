import type { Bounds } from "../builders/content/model.js";
import type { SimpleNode } from "../plan/node.js";
import type { State } from "../restrictions/pattern/automaton.js";
import { Pattern } from "../restrictions/pattern/pattern.js";
import { arrive, follow } from "../restrictions/spelling/templates.js";
import { cached } from "../text/cached.js";
import { translateRegex } from "../xsd/export/facets/regex.js";
import { checksOn, lengthOf } from "./bounds.js";
import type { Random } from "./random.js";
import type { Place } from "./search.js";

const ALPHANUMERIC = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const OTHER_ASCII = "-._:/@+#*,;=!?$%&'\"()<>[]{}\\^`|~ \t\n\r";
/** How many states a search may visit, besides one for each character that the text must have. */
const MOST_STATES = 3000;
/** A lookaround with at most one level of groups in it. */
const LOOKAROUND = /\(\?(<?[=!])((?:\\.|\[(?:\\.|[^\]\\])*\]|\((?:\\.|[^()\\])*\)|[^()\\[])*)\)/g;

const translations = /* @__PURE__ */ new WeakMap<RegExp, Pattern[]>();
const examples = /* @__PURE__ */ new Map<string, string[]>();

/** A lookahead at the start is one more pattern to match. Other lookarounds are left to the check that follows. */
function patternsOf(regex: RegExp): Pattern[] {
  const ahead = [...regex.source.matchAll(LOOKAROUND)].filter(
    ({ 1: kind, index }) => kind === "=" && /^\^?$/.test(regex.source.slice(0, index).replace(LOOKAROUND, "")),
  );
  const rest = regex.source.replace(LOOKAROUND, "").replace(/\\./g, (escaped) => (/b/i.test(escaped) ? "" : escaped));
  return [rest, ...ahead.map((match) => `^(?:${match[2]})`)].flatMap((source) => {
    const { pattern } = translateRegex(new RegExp(source, regex.flags.replace("m", "")));
    return pattern === undefined ? [] : new Pattern([pattern]);
  });
}

/** For a class that has no ASCII, its first few characters. */
function beyondAscii(source: string): string[] {
  const test = new RegExp(source, "u");
  const found: string[] = [];
  if (test.test(ALPHANUMERIC + OTHER_ASCII)) return found;
  for (let code = 0xa1; code <= 0x10ffff && found.length < 2; code++) {
    if ((code < 0xd800 || code > 0xdfff) && test.test(String.fromCodePoint(code)))
      found.push(String.fromCodePoint(code));
  }
  return found;
}

/** The characters that might come next, with the more plausible first. */
function alphabet(states: readonly State[], random: Random): string[] {
  const rare = states.flatMap(({ threads }) =>
    threads.flatMap(({ node: { term } }) =>
      term.kind === "char" ? cached(examples, term.source, () => beyondAscii(term.source)) : [],
    ),
  );
  return [...random.shuffled(ALPHANUMERIC), ...random.shuffled(rare), ...OTHER_ASCII];
}

/** The shortest way on, of a length within bounds, to a text that all the automata accept. */
function ending(start: readonly State[], { min, max }: Bounds, random: Random): string | undefined {
  const seen = new Map<string, number>();
  const queue = [{ states: start, text: "", length: 0 }];
  for (const { states, text, length } of queue) {
    if (length >= min && states.every(({ accepts }) => accepts)) return text;
    if (length >= max || queue.length > MOST_STATES + min) continue;
    for (const character of alphabet(states, random)) {
      const next = follow(states, character);
      if (next && arrive(seen, Math.min(length + 1, min), next, 1))
        queue.push({ states: next, text: text + character, length: length + 1 });
    }
  }
  return undefined;
}

/**
 * A text that matches all of a type's patterns and regexes, if it has any. It starts as much like `model` as they allow.
 * Every fourth attempt is left to plainer means.
 */
export function patterned(
  node: SimpleNode,
  { search: { random } }: Place,
  attempt: number,
  model: string,
): string | undefined {
  if (attempt % 4 === 0) return undefined;
  const regexes = checksOn(node).flatMap(({ pattern }) =>
    pattern ? cached(translations, pattern, () => patternsOf(pattern)) : [],
  );
  let states = [...(node.simpleType?.constraints.patterns ?? []), ...regexes].map(({ start }) => start);
  if (states.length === 0) return undefined;
  const { min, max } = node.kind === "atom" && node.datatype.textual ? lengthOf(node) : { min: 0, max: Infinity };
  const wanted = attempt % 4 === 1 ? [...model] : new Array<string>(random.between(0, 12)).fill("");
  const text: string[] = [];
  // A long start may leave no way to end within the bounds.
  for (const liked of wanted.slice(0, attempt % 4 === 3 ? max / 2 : max)) {
    const choices = [...liked, ...liked.toUpperCase(), ...alphabet(states, random)];
    const character = choices.find((each) => follow(states, each) !== undefined);
    if (character === undefined) break;
    states = follow(states, character) as State[];
    text.push(character);
  }
  const end = ending(states, { min: Math.max(0, min - text.length), max: max - text.length }, random);
  return end === undefined ? undefined : text.join("") + end;
}

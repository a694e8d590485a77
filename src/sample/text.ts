import type { AtomNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { schemaScope } from "../restrictions/simple-schema.js";
import { isDate } from "../text/realm.js";
import { checksOn, lengthOf } from "./bounds.js";
import { endsOf, numberFor } from "./number.js";
import { patterned } from "./pattern.js";
import type { Random } from "./random.js";
import { type Place, Unmet } from "./search.js";

const WORDS =
  "amber apple birch brook cedar cloud coral delta fern field grove harbor hazel island lake lemon maple meadow north oak olive pearl pine river robin sage stone tulip valley willow";
const MOST_CHARACTERS = 100_000;

/**
 * Plausible texts, by XSD's built-in type or Zod's format. In braces are a word, a number from one to another, or the
 * name of another row. The years are fixed, or a seed would not always give the same sample.
 */
const MODELS: Readonly<Record<string, string>> = {
  boolean: "{boolean}",
  language: "en",
  ID: "{word}-{1-99}",
  anyURI: "{url}",
  dateTime: "{date}T{time}Z",
  dateTimeStamp: "{dateTime}",
  date: "{gYearMonth}-{01-28}",
  time: "{08-18}:{00-59}:00",
  gYear: "{2024-2026}",
  gYearMonth: "{2024-2025}-{01-12}",
  gMonth: "--{01-12}",
  gMonthDay: "{gMonth}-{01-28}",
  gDay: "---{01-28}",
  duration: "P{1-30}D",
  dayTimeDuration: "PT{1-23}H",
  yearMonthDuration: "P{1-11}M",
  datetime: "{dateTime}",
  email: "{word}@example.com",
  url: "https://example.com/{word}",
  hostname: "{word}.example.com",
  uuid: "{10000000-99999999}-{1000-9999}-4{100-999}-a{100-999}-{100000000000-999999999999}",
  guid: "{uuid}",
  ipv4: "192.0.2.{1-254}",
  ipv6: "2001:db8::{1-9999}",
  cidrv4: "192.0.2.0/{24-30}",
  cidrv6: "2001:db8::/{32-64}",
  e164: "+1202555{0100-0199}",
  base64: "c2FtcGxl",
  base64url: "c2FtcGxl",
  emoji: "🌳",
  jwt: "eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.e30.c2FtcGxl",
  iban: "DE89370400440532013000",
  credit_card: "4111111111111111",
};

/** What a refinement or a codec on a plain string may be looking for. */
const GUESSES = [
  "{word}-{1-9999}",
  "{1-99}",
  "{WORD}",
  "{word} {word}",
  "{date}",
  "{dateTime}",
  "{email}",
  "{url}",
  "{boolean}",
  "{}",
];

export function word(random: Random): string {
  return random.pick(WORDS.split(" "));
}

function filled(model: string, random: Random): string {
  return model.replace(/\{(\w+)(?:-(\d+))?\}/g, (_, name: string, last: string | undefined) => {
    if (last !== undefined) return String(random.between(Number(name), Number(last))).padStart(name.length, "0");
    if (name === "boolean") return random.pick(["true", "false"]);
    return name === "word" ? word(random) : name === "WORD" ? word(random).toUpperCase() : filled(MODELS[name], random);
  });
}

/** A date or a duration with one of its numbers changed a little. */
function nudged(end: unknown, random: Random): string {
  const parts = (isDate(end) ? end.toISOString() : String(end)).split(/(\d+)/);
  const index = 2 * random.between(0, (parts.length - 3) / 2) + 1;
  const number = BigInt(parts[index]) + BigInt(random.between(-2, 2));
  return parts.with(index, String(number).padStart(parts[index].length, "0")).join("");
}

/** A text, or a value, that an atomic type may well accept. */
export function atomFor(node: AtomNode, place: Place, attempt: number): unknown {
  const { random } = place.search;
  const { datatype, simpleType } = node;
  const { builtin, primitive, textual } = datatype;
  const { min, max } = lengthOf(node);
  if (min > MOST_CHARACTERS)
    throw new Unmet(place.path, `its length is at least ${min}, and a sample's at most ${MOST_CHARACTERS}`);
  const isBinary = primitive.endsWith("Binary");
  const format = checksOn(node).find((check) => Object.hasOwn(MODELS, check.format ?? ""))?.format;
  const guess = textual && attempt >= 8 && attempt % 3 > 0 ? random.pick(GUESSES) : "{word}";
  let text = /^(decimal|float|double)$/.test(primitive)
    ? numberFor(node, random, attempt)
    : filled(MODELS[format ?? builtin] ?? guess, random);
  if (textual || isBinary) {
    while (text.length < min) text += word(random);
    text = text.slice(0, max);
  } else if (/^(date|time|g[A-Z]|duration)/.test(primitive)) {
    const ends = [...endsOf(node, "min"), ...endsOf(node, "max")];
    if (attempt > 1 && ends.length > 0) text = nudged(random.pick(ends), random);
    else if (attempt > 0 && random.next() < 0.5) text = text.endsWith("Z") ? text.slice(0, -1) : `${text}Z`;
  }
  // A value that is no string is spelt by its datatype, which minds patterns and a `format`.
  const value = isBinary ? new TextEncoder().encode(text) : (simpleType?.atomic ?? datatype).parse(text, schemaScope);
  const spelt = textual || value instanceof Invalid ? text : datatype.format(value, { prefixFor: () => "" });
  return patterned(node, place, attempt, text) ?? (spelt instanceof Invalid ? text : spelt);
}

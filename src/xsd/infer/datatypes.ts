import { regexes } from "zod/v4/core";
import { outside } from "../../restrictions/atomic.js";
import { builtinType } from "../../restrictions/builtins.js";
import { Invalid } from "../../restrictions/datatype.js";
import { isRfc822Date } from "../../restrictions/dates/rfc822.js";
import { trim } from "../../restrictions/strings/white-space.js";
import { resolveLimits } from "../../text/limits.js";
import { call, constant, type Expression, record } from "../description.js";
import { wordsOf } from "../keys.js";

const scope = outside(resolveLimits(undefined));
const isA = (local: string) => (text: string) => !(builtinType(local).datatype?.parse(text, scope) instanceof Invalid);

/** A number as a number would be written: with no leading zero and no plus sign, which reading it would drop. */
const INTEGER = /^(0|-?[1-9]\d{0,14})$/;
const FRACTION = /^(?!-0\.0*$)-?(0|[1-9]\d{0,99})\.\d{1,100}$/;
/** `12e45` could as well be a hexadecimal code, so it takes a point or a sign to make an exponent. */
const SCIENTIFIC = /^-?(\d\.\d{1,14}[eE][+-]?|\d[eE][+-])\d{1,2}$/;

const isDecimal = (text: string): boolean => INTEGER.test(text) || FRACTION.test(text);

const INT = call("z.int");

const NUMBERS: [type: Expression, fits: (text: string) => boolean][] = [
  [INT, (text) => INTEGER.test(text)],
  [call("xs.decimal"), isDecimal],
  [call("z.number"), (text) => SCIENTIFIC.test(text) || (isDecimal(text) && text.replace(/\D/g, "").length <= 15)],
];

const OTHERS: typeof NUMBERS = [
  [call("z.boolean"), (text) => text === "true" || text === "false"],
  [call("z.uuid"), (text) => regexes.uuid().test(text)],
  ...["date", "dateTime", "time"].map((local): (typeof NUMBERS)[number] => [call(`xs.${local}`), isA(local)]),
  [call("xs.dateTime", record({ format: constant("rfc822") })), isRfc822Date],
];

/** The last words of names whose digits are a label: the next document may well have one that starts with 0. */
const LABELS = /^(zip|(zip|post|postal|bar)?code|phone|telephone|fax|isbn|issn|ean|gtin|upc|sku|version)$/i;

/** Whether a text is digits that would not come back from a number. */
export function isPadded(text: string): boolean {
  return /^(0\d+|\+\d+)$/.test(trim(text));
}

/** The call that makes the narrowest type which reads all these texts and loses nothing of them. */
export function datatypeFor(texts: ReadonlySet<string>, name: string, padded: ReadonlySet<string>): Expression {
  const values = [...texts].map(trim);
  const isLabel = padded.has(name) || LABELS.test(wordsOf(name).at(-1) ?? "");
  const candidates = values.length === 0 ? [] : isLabel ? OTHERS : [...NUMBERS, ...OTHERS];
  return candidates.find(([, fits]) => values.every(fits))?.[0] ?? call("z.string");
}

/** Fewer different values than this may well have a type in common by chance, as the versions `11` and `17` do. */
const ENOUGH_VALUES = 10;

/** As `datatypeFor`, but text unless many values agree; and whole numbers may have a fraction next time. */
export function looseDatatypeFor(texts: ReadonlySet<string>, name: string, padded: ReadonlySet<string>): Expression {
  if (texts.size < ENOUGH_VALUES) return call("z.string");
  const type = datatypeFor(texts, name, padded);
  return type === INT ? call("xs.decimal", record({ as: constant("number") })) : type;
}

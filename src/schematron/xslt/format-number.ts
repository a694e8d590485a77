import { show } from "../../restrictions/messages.js";
import { fail } from "../../xpath/evaluate/errors.js";
import type { Atomic } from "../../xpath/functions/types/atomic.js";
import { toDecimal } from "../../xpath/functions/types/casts.js";
import { Decimal } from "../../xpath/functions/types/decimal.js";

/** A prefix, the whole part, the point and the fraction, and a suffix: XSLT 2.0 §16.4.2. */
const SUB_PICTURE = /^([^#0,.]*)([#,]*[0,]*)(?:\.([0,]*[#,]*))?([^#0,.]*)$/;

const withoutCommas = (part: string): string => part.replaceAll(",", "");
const zerosIn = (part: string): number => part.replace(/[#,]/g, "").length;

/** Puts commas into digits, counting from the left of both. Those of a whole part go on, if they are regular. */
function grouped(digits: string, picture: string, repeats: boolean): string {
  const places = Array.from(picture.matchAll(/,/g), ({ index }, nth) => index - nth);
  const isRegular = repeats && places.length > 0 && places.every((place, nth) => place === places[0] * (nth + 1));
  const hasComma = (place: number): boolean => (isRegular ? place % places[0] === 0 : places.includes(place));
  return Array.from(digits, (digit, place) => (place > 0 && hasComma(place) ? `,${digit}` : digit)).join("");
}

const reversed = (text: string): string => [...text].reverse().join("");

function parseSubPicture(text: string, picture: string): Record<"prefix" | "whole" | "fraction" | "suffix", string> {
  const [match, prefix = "", whole = "", fraction = "", suffix = ""] = SUB_PICTURE.exec(text) ?? [];
  const isValid = match && /[#0]/.test(text) && !/,\.|\.,|[%‰].*[%‰]/.test(text);
  return isValid ? { prefix, whole, fraction, suffix } : fail(`${show(picture)} is no picture of a number`);
}

/** §16.4, with the default decimal format. */
export function formatNumber(number: Atomic | undefined, picture: string): string {
  const [positive, negative, ...more] = picture.split(";").map((text) => parseSubPicture(text, picture));
  if (more.length > 0) fail(`${show(picture)} has more than two parts`);
  if (number === undefined || Number.isNaN(number.value)) return "NaN";
  const { value } = number;
  const isNegative = value instanceof Decimal ? value.units < 0n : (value as number) < 0 || Object.is(value, -0);
  const { prefix, whole, fraction, suffix } = isNegative
    ? (negative ?? { ...positive, prefix: `-${positive.prefix}` })
    : positive;
  if (value === Infinity || value === -Infinity) return `${prefix}Infinity${suffix}`;

  const factor = (prefix + suffix).includes("%") ? 100 : (prefix + suffix).includes("‰") ? 1000 : 1;
  const size = toDecimal(number).times(Decimal.of(isNegative ? -factor : factor));
  const [before, after = ""] = String(size.rounded("half-even", withoutCommas(fraction).length)).split(".");
  const decimals = after.padEnd(zerosIn(fraction), "0");
  const units = before.replace(/^0/, "").padStart(Math.max(zerosIn(whole), decimals === "" ? 1 : 0), "0");
  const left = reversed(grouped(reversed(units), reversed(whole), true));
  return `${prefix}${left}${decimals && `.${grouped(decimals, fraction, false)}`}${suffix}`;
}

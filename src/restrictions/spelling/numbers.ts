import { codeAt, lengthOf } from "../../text/units.js";
import { type Template, ZEROS } from "./templates.js";

/** The ways to write the sign that a numeral has. */
export function signs(text: string): string[] {
  return text.startsWith("-") ? ["-"] : ["", "+"];
}

/** The same where there is only one zero, which may have either sign. */
export function equalSigns(text: string): string[] {
  return /[1-9]/.test(text) ? signs(text) : ["", "+", "-"];
}

/** The spellings of an integer. */
export function integerTemplate(text: string): Template {
  return [equalSigns(text), ZEROS, text.replace("-", "")];
}

/** The ways to write a fraction and its point, with any number of zeros at its end. */
export function fractions(digits: string): Template[] {
  const needed = withoutTrailingZeros(digits);
  return needed === "" ? [[], [".0", ZEROS]] : [[`.${needed}`, ZEROS]];
}

/** The spellings, without a sign, of a numeral that has no exponent. With `rescale`, at any scale. */
export function unsignedTemplates(text: string, rescale: boolean): Template[] {
  const [whole, fraction = ""] = text.replace("-", "").split(".");
  const ends = rescale ? fractions(fraction) : [fraction === "" ? [] : [`.${fraction}`]];
  return ends.map((end) =>
    end.length === 0 ? [ZEROS, whole, ["", "."]] : [ZEROS, whole === "0" ? ["0", ""] : whole, ...end],
  );
}

/** The shortest digits that give this finite number, without an exponent: `1e-7` is `0.0000001`. */
export function withoutExponent(value: number): string {
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (exponent === undefined) return sign + mantissa;
  const digits = mantissa.replace(".", "");
  const shift = Number(exponent);
  return sign + (shift < 0 ? `0.${"0".repeat(-shift - 1)}${digits}` : digits.padEnd(shift + 1, "0"));
}

/** Digits without the zeros that end them. The RegExp `0+$` would take quadratic time. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits.charCodeAt(end - 1) === 48) end--;
  return digits.slice(0, end);
}

/** The index of the first character, from `start` on, that is not an ASCII digit. */
export function skipDigits(text: string, start: number, length = lengthOf(text)): number {
  let at = start;
  while (at < length && (codeAt(text, at) - 48) >>> 0 < 10) at++;
  return at;
}

/** The widest that a whole part is padded to: an unsignedLong has 20 digits. */
const WIDEST = 20;

/** A numeral without an exponent, zero-padded to each width, and then the same with a plus sign. */
export function paddedAndSigned(text: string): string[] {
  const sign = text.startsWith("-") ? "-" : "";
  const padded = [text.slice(sign.length)];
  const point = padded[0].indexOf(".");
  for (let width = point < 0 ? padded[0].length : point; width < WIDEST; width++) padded.push(`0${padded.at(-1)}`);
  return sign === "" ? [...padded, ...padded.map((digits) => `+${digits}`)] : padded.map((digits) => sign + digits);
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
export function skipDigits(text: string, start: number): number {
  let at = start;
  while (at < text.length && (text.charCodeAt(at) - 48) >>> 0 < 10) at++;
  return at;
}

import * as z from "zod";

/** The powers of length, mass, time, angle and current. */
type Dimension = readonly number[];

/** A unit is `factor` × 10^`tens` of the SI's, with the degree for angles. `tens` is apart, since it can be exact. */
type Unit = readonly [dimension: Dimension, tens: number, factor: number];

const NONE = [0, 0, 0, 0, 0];
const LENGTH = [1, 0, 0, 0, 0];
const MASS = [0, 1, 0, 0, 0];
const TIME = [0, 0, 1, 0, 0];
const ANGLE = [0, 0, 0, 1, 0];
const SPECTRAL_FLUX = [0, 1, -2, 0, 0];

/** The units that take a prefix. */
const METRIC = new Map<string, Unit>([
  ["m", [LENGTH, 0, 1]],
  ["g", [MASS, -3, 1]],
  ["s", [TIME, 0, 1]],
  ["rad", [ANGLE, 0, 180 / Math.PI]],
  ["Hz", [[0, 0, -1, 0, 0], 0, 1]],
  ["N", [[1, 1, -2, 0, 0], 0, 1]],
  ["J", [[2, 1, -2, 0, 0], 0, 1]],
  ["W", [[2, 1, -3, 0, 0], 0, 1]],
  ["T", [[0, 1, -2, 0, -1], 0, 1]],
]);

const PREFIXES = { n: -9, u: -6, µ: -6, m: -3, c: -2, "": 0, k: 3, M: 6, G: 9 };

const UNITS = new Map<string, Unit>([
  ...[...METRIC].flatMap(([name, [dimension, tens, factor]]) =>
    Object.entries(PREFIXES).map(([prefix, more]): [string, Unit] => [prefix + name, [dimension, tens + more, factor]]),
  ),
  ["1", [NONE, 0, 1]],
  ["#", [NONE, 0, 1]],
  ["%", [NONE, -2, 1]],
  ["ft", [LENGTH, -4, 3048]],
  ["t", [MASS, 3, 1]],
  ["min", [TIME, 0, 60]],
  ["h", [TIME, 0, 3600]],
  ["d", [TIME, 0, 86_400]],
  ["day", [TIME, 0, 86_400]],
  ["yr", [TIME, 0, 365.25 * 86_400]],
  ["deg", [ANGLE, 0, 1]],
  ["arcmin", [ANGLE, 0, 1 / 60]],
  ["arcsec", [ANGLE, 0, 1 / 3600]],
  ["rev", [ANGLE, 0, 360]],
  ["SFU", [SPECTRAL_FLUX, -22, 1]],
  ["Jansky", [SPECTRAL_FLUX, -26, 1]],
]);

/** The standards' other spellings of a unit or a symbol. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^10\*\*(4 Jansky|-22 W\/\(m\*\*2\/Hz\)|-19 erg\/\(s\*cm\*\*2\*Hz\))$/, "SFU"],
  [/\bKM\b/g, "km"],
  [/\bS\b/g, "s"],
  [/\bREV\b/g, "rev"],
  [/\bDAY\b/g, "day"],
];

/** Reads a unit in the standards' notation, such as `m**3/(kg*s**2)`. */
function parseUnit(text: string): Unit | undefined {
  const plain = SPELLINGS.reduce((result, [other, usual]) => result.replace(other, usual), text);
  let [dimension, tens, factor]: Unit = [NONE, 0, 1];
  for (const [index, part] of plain.split("/").entries()) {
    const [, group] = /^\((.*)\)$/.exec(part.trim()) ?? [];
    for (const [position, term] of (group ?? part).split(/(?<!\*)\*(?!\*)/).entries()) {
      const [, symbol, exponent = "1"] = /^([^*]+)(?:\*\*(-?\d+(?:\.\d+)?))?$/.exec(term.trim()) ?? [];
      const unit = UNITS.get(symbol);
      if (!unit) return undefined;
      const divides = index > 0 && (group !== undefined || position === 0);
      const power = Number(exponent) * (divides ? -1 : 1);
      dimension = dimension.map((sum, axis) => sum + unit[0][axis] * power);
      tens += unit[1] * power;
      factor *= unit[2] ** power;
    }
  }
  return [dimension, tens, factor];
}

/** A number as the standards write one. */
export const NUMBER = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?$/;

/** Multiplies by a power of ten without rounding: 0.7 × 1000 is 700, though 1.005 × 1000 is not 1005 in doubles. */
function shift(text: string, places: number): string {
  const [, sign, whole, fraction, exponent] = NUMBER.exec(text) ?? [];
  if (whole === undefined || places === 0) return text;
  if (exponent !== undefined) return text.replace(/[-+]?\d+$/, String(Number(exponent) + places));
  const point = whole.length + places;
  const digits = ("0".repeat(Math.max(0, -point)) + whole + fraction).padEnd(point, "0");
  const at = Math.max(0, point);
  return `${sign}${digits.slice(0, at).replace(/^0+/, "") || "0"}.${digits.slice(at)}`.replace(/\.$/, "");
}

/** What turns the text of a number from one unit to another, if they are compatible. It leaves other text alone. */
export function converter(from: string, to: string): ((text: string) => string) | undefined {
  if (from === to) return (text) => text;
  const [source, target] = [parseUnit(from), parseUnit(to)];
  if (!source || !target || source[0].some((power, axis) => power !== target[0][axis])) return undefined;
  const tens = source[1] - target[1];
  const places = Math.trunc(tens);
  const factor = source[2] * 10 ** (tens - places);
  return (text) => {
    const shifted = shift(text, places);
    return factor === target[2] || !NUMBER.test(text) ? shifted : String((Number(shifted) * factor) / target[2]);
  };
}

/** Why a unit cannot stand for another, or how to have it converted. */
export function unitsMessage(from: string, to: string): string {
  const found = `Expected "${to}", found ${JSON.stringify(from)}`;
  if (converter(from, to)) return `${found}. To convert it, set convertUnits (--convert-units)`;
  return `${found}, which is ${parseUnit(from) ? "not compatible" : "not a known unit"}`;
}

/** The same quantity in other units. Throws a `ZodError` if they are not compatible, or if it shows none. */
export function inUnits<Value extends number | number[], const Units extends string>(
  quantity: { value: Value; units?: string },
  units: Units,
): { value: Value extends number ? number : number[]; units: Units };
export function inUnits({ value, units: from }: { value: number | number[]; units?: string }, units: string) {
  const convert = from === undefined ? undefined : converter(from, units);
  if (!convert) {
    const message = from ? unitsMessage(from, units) : "Expected units, found none. To have them, read with showUnits";
    throw new z.ZodError([{ code: "custom", path: ["units"], input: from, message }]);
  }
  const scale = (each: number): number => Number(convert(String(each)));
  return { value: Array.isArray(value) ? value.map(scale) : scale(value), units };
}

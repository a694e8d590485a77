import { compareNumbers, type Order } from "../../../restrictions/atomic.js";
import { withoutExponent, withoutTrailingZeros } from "../../../restrictions/spelling/numbers.js";

/** How many digits a quotient that does not end has, at the least. XPath asks for 18. */
const PRECISION = 34;

const power = (exponent: number): bigint => 10n ** BigInt(exponent);

export type Rounding = "floor" | "ceiling" | "half-up" | "half-even" | "truncate";

/** An exact number: `units` of 10^-`scale`. */
export class Decimal {
  constructor(
    readonly units: bigint,
    readonly scale = 0,
  ) {}

  /** Reads a valid `xs:decimal`, or takes the shortest digits that give a finite number. */
  static of(given: string | number | bigint): Decimal {
    if (typeof given === "bigint" || Number.isSafeInteger(given)) return new Decimal(BigInt(given));
    const text = typeof given === "number" ? withoutExponent(given) : given;
    const point = text.indexOf(".");
    if (point < 0) return new Decimal(BigInt(text));
    const fraction = withoutTrailingZeros(text.slice(point + 1));
    const digits = text.slice(0, point) + fraction;
    // `-.0` has no digit left.
    return new Decimal(/\d/.test(digits) ? BigInt(digits) : 0n, fraction.length);
  }

  /** All the digits of a finite number, which is a binary fraction: 0.05 is a little more than a twentieth. */
  static exactly(given: number): Decimal {
    let [whole, scale] = [given, 0];
    for (; !Number.isInteger(whole); scale++) whole *= 2;
    return new Decimal(BigInt(whole) * 5n ** BigInt(scale), scale);
  }

  /** Its units at a scale that is no less than its own. */
  at(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * power(scale - this.scale);
  }

  compare(other: Decimal): Order {
    const scale = Math.max(this.scale, other.scale);
    return compareNumbers(this.at(scale), other.at(scale));
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.at(scale) + other.at(scale), scale);
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale);
  }

  dividedBy(other: Decimal): Decimal {
    const shift = PRECISION + String(other.units).length;
    const quotient = new Decimal((this.units * power(other.scale + shift + 1)) / other.units, this.scale + shift + 1);
    return Decimal.of(String(quotient.rounded("half-up", quotient.scale - 1)));
  }

  /** The whole quotient, cut towards zero, and what is left. */
  divide(other: Decimal): [quotient: Decimal, remainder: Decimal] {
    const scale = Math.max(this.scale, other.scale);
    const [dividend, divisor] = [this.at(scale), other.at(scale)];
    return [new Decimal(dividend / divisor), new Decimal(dividend % divisor, scale)];
  }

  /** To so many places after the point; before it, if that is negative. */
  rounded(mode: Rounding, places = 0): Decimal {
    if (places >= this.scale) return this;
    if (places < 0 && -places > String(this.units).length) return new Decimal(0n);
    const unit = power(this.scale - places);
    const rest = ((this.units % unit) + unit) % unit;
    const floor = (this.units - rest) / unit;
    const up = {
      floor: false,
      ceiling: rest > 0n,
      truncate: rest > 0n && floor < 0n,
      "half-up": rest * 2n >= unit,
      "half-even": rest * 2n > unit || (rest * 2n === unit && floor % 2n !== 0n),
    }[mode];
    const units = up ? floor + 1n : floor;
    return places < 0 ? new Decimal(units * power(-places)) : new Decimal(units, places);
  }

  toNumber(): number {
    return Number(this.scale === 0 ? this.units : `${this.units}e-${this.scale}`);
  }

  /** The canonical form. */
  toString(): string {
    const digits = String(this.units < 0n ? -this.units : this.units).padStart(this.scale + 1, "0");
    const point = digits.length - this.scale;
    const fraction = withoutTrailingZeros(digits.slice(point));
    return `${this.units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
  }
}

import { type Limits, pastLimit } from "../../text/limits.js";
import { LimitError } from "./errors.js";

/** The steps for an item that is made from nothing. They stand for its memory. */
export const NEW_ITEM = 16;

/** The steps that all the tests of one document may still take. */
export class Budget {
  private left: number;

  constructor(readonly limits: Limits) {
    this.left = limits.xpathSteps;
  }

  /** Adds steps for a part of the input, so that work in proportion to a document never meets the limit. */
  allow(steps: number): void {
    this.left += steps;
  }

  spend(steps: number): void {
    if (steps > this.left) throw new LimitError(pastLimit("it takes too many steps", "xpathSteps", this.limits));
    this.left -= steps;
  }

  /** A large document allows more steps, but no longer sequences of new values, which would fill the memory. */
  checkLength(items: number): void {
    if (items > 64 + this.limits.xpathSteps / NEW_ITEM) {
      throw new LimitError(pastLimit("it makes too long a sequence", "xpathSteps", this.limits));
    }
  }

  /** Pays for a number that has been worked out, and refuses one that has grown too long. */
  spendDigits(digits: number): void {
    if (digits > this.limits.digits) this.refuseDigits();
    this.spend(digits);
  }

  refuseDigits(): never {
    throw new LimitError(pastLimit("a number in it has too many digits", "digits", this.limits));
  }
}

import { type Limits, pastLimit } from "../../text/limits.js";
import { LimitError } from "./errors.js";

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

  /** Pays for a number that has been worked out, and refuses one that has grown too long. */
  spendDigits(digits: number): void {
    if (digits > this.limits.digits) this.refuseDigits();
    this.spend(digits);
  }

  refuseDigits(): never {
    throw new LimitError(pastLimit("a number in it has too many digits", "digits", this.limits));
  }
}

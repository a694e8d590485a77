import type { Atomic } from "./atomic.js";
import type { SimpleType } from "./datatype.js";
import type { Pattern } from "./pattern/pattern.js";
import type { WhiteSpace } from "./white-space.js";

/** One end of an ordered type. */
export interface Bound {
  readonly value: unknown;
  readonly inclusive: boolean;
}

/** The facets in force on a type, its bases' included, with their values read. */
export interface Constraints {
  length?: number;
  minLength?: number;
  maxLength?: number;
  totalDigits?: number;
  fractionDigits?: number;
  min?: Bound;
  max?: Bound;
  enumeration?: readonly unknown[];
  whiteSpace?: WhiteSpace;
  explicitTimezone?: string;
  /** One for each step that has any. A text must match them all. */
  patterns?: readonly Pattern[];
  format?: string | ((value: unknown) => string);
}

/** A simple type, with what it takes to restrict it further. */
export interface TypeDefinition extends SimpleType {
  readonly base: TypeDefinition | undefined;
  /** The nearest built-in type in the chain; else `"list"` or `"union"`. */
  readonly builtin: string;
  /** The datatype before any pattern or `format`. */
  readonly atomic: Atomic | undefined;
  readonly constraints: Readonly<Constraints>;
}

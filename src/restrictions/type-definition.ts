import type { Schema } from "../zod/definition.js";
import type { Atomic } from "./atomic.js";
import type { Catalogue } from "./catalogue.js";
import type { Datatype, Invalid } from "./datatype.js";
import type { Pattern } from "./pattern/pattern.js";
import type { WhiteSpace } from "./strings/white-space.js";

declare module "../zod/definition.js" {
  interface Definition {
    xs?: TypeDefinition;
  }
}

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
  lossy?: boolean;
}

/** A simple type: what an `xs.*` schema carries on its Zod definition. */
export interface TypeDefinition {
  /** Its own name, as given to the `name` option; for a built-in with no facets, its Clark name in XSD's namespace. */
  readonly name: string | undefined;
  /** The type that it restricts. The chain runs through the built-ins, and ends with `anySimpleType`. */
  readonly base: TypeDefinition | undefined;
  /** The facets that this step of the chain sets, as they were given. */
  readonly facets: Readonly<Record<string, unknown>>;
  /** Set on an atomic type. A list is a Zod array of its item type, and a union is a Zod union of its members. */
  readonly datatype: Datatype | undefined;
  /** Set where a `format` rounds: the datatype that also minds the bounds of one schema of this type. */
  readonly datatypeFor?: ((schema: Schema) => Datatype) | undefined;
  /** On a list or a union that has patterns: checks the text of the whole. */
  readonly spelling: ((text: string) => Invalid | undefined) | undefined;
  /** The nearest built-in type in the chain; else `"list"` or `"union"`. */
  readonly builtin: string;
  /** The datatype before any pattern or `format`. */
  readonly atomic: Atomic | undefined;
  readonly constraints: Readonly<Constraints>;
  /** The built-in types that an `xsi:type` may name in its place. */
  readonly builtins: Catalogue;
}

import type { Limits } from "../text/limits.js";
import type { Guide } from "./spelling/templates.js";

/** Why a text or a value was refused. It is returned rather than thrown, since bad input is ordinary. */
export class Invalid {
  constructor(
    /** What was expected and what was found: `Expected an integer, found "0x1F"`. */
    readonly message: string,
    readonly rule: "value" | "limit" = "value",
  ) {}
}

/** What reading a text may need from the document around it. */
export interface ReadScope {
  readonly limits: Limits;
  /** The namespace of a prefix; for `""`, the default namespace or `""`. */
  lookup(prefix: string): string | undefined;
}

/** What writing a value may need from the document around it. */
export interface WriteScope {
  /** A prefix that is bound to this namespace where the text will stand. No namespace gives `""`. */
  prefixFor(uri: string): string;
}

export type JsonScalar = string | number | boolean;

/** How one kind of atomic value maps to XML text and to JSON. Checks on the value itself are Zod's. */
export interface Datatype<T = unknown> {
  /** The XSD built-in type that this is or restricts, such as `"unsignedByte"`. */
  readonly builtin: string;

  /** The primitive type whose value space this is part of. */
  readonly primitive: string;

  /** Whether the values are the texts themselves, so that an empty element is `""` rather than missing a value. */
  readonly textual: boolean;

  /** Whether `value` has this datatype's JavaScript type and form. What `parse` and `fromJson` give always has. */
  is(value: unknown): value is T;

  /** Reads text as the document has it: normalises white space, applies patterns that are about spelling, converts. */
  parse(text: string, scope: ReadScope): T | Invalid;

  /** On a numeric type, what `parse` gives for the bare digits of a small number, or undefined if it refuses them. */
  readonly fromDigits: ((number: number) => T | undefined) | undefined;

  /** Set where reading may cut digits: whether it does so to this valid text, in XML or in JSON. */
  readonly cuts: ((text: string) => boolean) | undefined;

  /** The text that `parse` reads back as this value, of which `is` must hold; refused where there is none. */
  format(value: T, scope: WriteScope): string | Invalid;

  /** Set where facets have a say on what `spellingsOf` gives. */
  readonly spellings: ((value: never, scope: WriteScope, guide: Guide) => Iterable<string>) | undefined;

  /** A string that two values, of any two datatypes, share exactly when XSD holds them to be equal or identical. */
  key(value: T): string;

  toJson(value: T): JsonScalar;
  fromJson(json: unknown, limits: Limits): T | Invalid;

  /** A JSON Schema (2020-12) that all that `toJson` gives satisfies, as tight as JSON Schema can say it. */
  jsonSchema(): Record<string, unknown>;
}

/** Whether the values are qualified names, whose texts depend on the prefixes in scope. */
export function isQualified({ primitive }: Datatype): boolean {
  return primitive === "QName" || primitive === "NOTATION";
}

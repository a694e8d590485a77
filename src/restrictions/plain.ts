import { type Atomic, atomic } from "./atomic.js";
import { booleanDatatype } from "./boolean.js";
import { jsDateDatatype } from "./dates/js-date.js";
import { refuse } from "./messages.js";
import { doubleDatatype } from "./numbers/double.js";
import { bigintDatatype, numberDatatype } from "./numbers/integer.js";
import { stringDatatype } from "./strings/string.js";
import { collapse } from "./strings/white-space.js";

/** The ways in which plain Zod types bind to text. `"token"` is for enums, literals and string formats. */
export type PlainKind = "string" | "token" | "boolean" | "int" | "bigint" | "number" | "date";

/**
 * Any string is a value, as it is to Zod; only writing it as XML needs its white space to be collapsed.
 * A text that fits `template` as it stands keeps its white space.
 */
export function tokenDatatype(template?: RegExp): Atomic<string> {
  const parse = (text: string): string => {
    const collapsed = collapse(text);
    return collapsed !== text && template?.test(text) ? text : collapsed;
  };
  const strict = stringDatatype("token", "collapse");
  const { is, expected, fromJson, jsonSchema } = stringDatatype("token", "preserve");
  return atomic<string>({
    builtin: "token",
    primitive: "string",
    expected,
    textual: true,
    is,
    parse: template === undefined ? collapse : parse,
    format: (value) => (parse(value) === value ? value : refuse(strict.expected, value)),
    fromJson,
    jsonSchema,
  });
}

const makers: Record<PlainKind, () => Atomic> = {
  string: () => stringDatatype("string", "preserve"),
  token: tokenDatatype,
  boolean: booleanDatatype,
  int: () => numberDatatype("integer", [undefined, undefined]),
  bigint: () => bigintDatatype("integer", [undefined, undefined]),
  number: () => doubleDatatype("double", true),
  date: jsDateDatatype,
};

const made: Partial<Record<PlainKind, Atomic>> = {};

/** The datatype of a plain Zod type. */
export function plainDatatype(kind: PlainKind): Atomic {
  made[kind] ??= makers[kind]();
  return made[kind];
}

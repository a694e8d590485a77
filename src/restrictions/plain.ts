import { type Atomic, atomic } from "./atomic.js";
import { booleanDatatype } from "./boolean.js";
import { doubleDatatype } from "./double.js";
import { bigintDatatype, numberDatatype } from "./integer.js";
import { jsDateDatatype } from "./js-date.js";
import { refuse } from "./messages.js";
import { stringDatatype } from "./string.js";
import { collapse } from "./white-space.js";

/** The ways in which plain Zod types bind to text. `"token"` is for enums, literals and string formats. */
export type PlainKind = "string" | "token" | "boolean" | "int" | "bigint" | "number" | "date";

/** Any string is a value, as it is to Zod; only writing it as XML needs its white space to be collapsed. */
function tokenDatatype(): Atomic<string> {
  const strict = stringDatatype("token", "collapse");
  const { is, expected, fromJson, jsonSchema } = stringDatatype("token", "preserve");
  return atomic<string>({
    builtin: "token",
    primitive: "string",
    expected,
    textual: true,
    is,
    parse: collapse,
    write: (value) => (collapse(value) === value ? value : refuse(strict.expected, value)),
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

import { Invalid } from "../../src/restrictions/datatype.js";
import { PLAINEST } from "../../src/restrictions/spelling/templates.js";
import { spellingsOf as allSpellings } from "../../src/restrictions/spelling/variants.js";
import * as xs from "../../src/restrictions/xs.js";
import { resolveLimits } from "../../src/text/limits.js";

const prefixes = new Map([
  ["", "urn:default"],
  ["p", "urn:p"],
]);

export const limits = resolveLimits(undefined);

/** A document in which `urn:default` is the default namespace and `p` is `urn:p`. */
export const scope = {
  limits,
  lookup: (prefix) => prefixes.get(prefix),
  prefixFor: (uri) => [...prefixes].find(([, bound]) => bound === uri)[0],
};

/** The `xs.*` functions by name. */
export const builders = { ...xs };

export const datatypeOf = (schema) => schema._zod.def.xs.datatype;

/** Reads an atomic type as the binder does: the datatype, then the checks that it does not imply. */
export function read(schema, text) {
  const value = datatypeOf(schema).parse(text, scope);
  if (value instanceof Invalid) return value;
  const payload = { value, issues: [] };
  for (const check of schema._zod.def.checks ?? []) if (!check._zod.def.implied) check._zod.check(payload);
  return payload.issues.length > 0 ? new Invalid(payload.issues[0].message) : value;
}

export const accepts = (schema, text) => !(read(schema, text) instanceof Invalid);

export const write = (schema, value) => datatypeOf(schema).format(value, scope);

export const messages = (schema, value) => schema.safeParse(value).error?.issues.map((issue) => issue.message) ?? [];

/** A few of the spellings from each of a datatype's templates. */
export const spellingsOf = (datatype, value) => [...allSpellings(datatype, value, scope, { ...PLAINEST, variety: 4 })];

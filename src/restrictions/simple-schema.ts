import * as z from "zod";
import { resolveLimits } from "../text/limits.js";
import { checkDefinitionsOf } from "../zod/checks.js";
import { definitionOf, literalValues, type Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { type Atomic, outside } from "./atomic.js";
import { builtins, builtinType } from "./builtins.js";
import { type Datatype, Invalid, isQualified } from "./datatype.js";
import { refuse } from "./messages.js";
import { readInteger } from "./numbers/integer.js";
import { type PlainKind, plainDatatype } from "./plain.js";
import { withoutExponent } from "./spelling/numbers.js";
import { collapse, normalizers } from "./strings/white-space.js";
import type { TypeDefinition } from "./type-definition.js";

function plainKind(schema: Schema): PlainKind | undefined {
  const { type, format } = definitionOf(schema);
  const formats = [format, ...checkDefinitionsOf(schema).map((check) => check.format)];
  if (type === "string") return format === undefined ? "string" : "token";
  if (type === "number") return formats.some((each) => each?.includes("int")) ? "int" : "number";
  if (type === "boolean" || type === "bigint" || type === "date") return type;
  if (type === "template_literal") return "token";
  if (type !== "enum" && type !== "literal") return undefined;
  const values = [...(literalValues(schema) ?? [])];
  if (values.every(Number.isSafeInteger)) return "int";
  const [kind, ...others] = new Set(values.map((value) => typeof value));
  if (others.length > 0) return undefined;
  return kind === "string" ? "token" : kind === "number" || kind === "boolean" || kind === "bigint" ? kind : undefined;
}

/** The simple type of an `xs.*` schema, or the one that a plain Zod schema binds as. */
export function typeOf(schema: Schema): TypeDefinition {
  const { xs, type } = definitionOf(schema);
  if (xs !== undefined) return xs;
  if (type === "array" || type === "union") {
    return {
      name: undefined,
      base: builtinType("anySimpleType"),
      facets: {},
      datatype: undefined,
      spelling: undefined,
      builtin: type === "array" ? "list" : type,
      atomic: undefined,
      constraints: type === "array" ? { whiteSpace: "collapse" } : {},
      builtins,
    };
  }
  const kind = plainKind(schema);
  if (kind === undefined) throw new XmlSchemaError(`Expected a simple type, found a Zod schema of type "${type}"`);
  const atomic = plainDatatype(kind);
  return { ...builtinType(atomic.builtin), datatype: atomic, atomic };
}

/** The scope in which a schema's own texts are read: they are trusted, so their digits are not limited. */
export const schemaScope = /* @__PURE__ */ outside(/* @__PURE__ */ resolveLimits({ digits: Infinity }));

/**
 * The value that a facet gives as a value, as an exact number or in its lexical form. An integer is not held to
 * the type's range here: as a bigint it can bound a type whose values are numbers.
 */
export function readAtomic(atomic: Atomic, given: unknown, reader: Datatype = atomic): unknown {
  let text = given;
  if (atomic.compare !== undefined && !atomic.is(given)) {
    if (typeof given === "bigint") text = String(given);
    if (typeof given === "number" && Math.abs(given) <= Number.MAX_SAFE_INTEGER) text = withoutExponent(given);
  }
  if (typeof text !== "string" || isQualified(atomic)) {
    return atomic.is(given) ? given : refuse(atomic.expected, given);
  }
  const value = reader.parse(text, schemaScope);
  return value instanceof Invalid && atomic.range !== undefined && reader === atomic
    ? readInteger(text, schemaScope.limits)
    : value;
}

/** Like `readAtomic`, for any simple type; a union's members and a list's items must accept what they are given. */
export function readSimple(schema: Schema, given: unknown): unknown {
  const { element, options } = definitionOf(schema);
  if (options !== undefined) return memberFor(options, given)?.[1] ?? refuse("a value of one of the members", given);
  if (element === undefined) {
    const { atomic, datatype } = typeOf(schema);
    return readAtomic(atomic as Atomic, given, datatype);
  }
  const items = typeof given === "string" ? collapse(given).split(" ").filter(Boolean) : given;
  if (!Array.isArray(items)) return refuse("a list", given);
  const values = items.map((item) => memberFor([element], item)?.[1] ?? refuse("an item of the list", item));
  return values.find((value) => value instanceof Invalid) ?? values;
}

function memberFor(members: readonly Schema[], given: unknown): [member: Schema, value: unknown] | undefined {
  for (const member of members) {
    const value = readSimple(member, given);
    if (value instanceof Invalid || !z.safeParse(member, value).success) continue;
    if (typeof given !== "string" || definitionOf(member).xs?.spelling?.(given) === undefined) return [member, value];
  }
  return undefined;
}

/** What two values of a simple type share exactly when they are equal. A union's value is its first taker's. */
export function keyOf(schema: Schema): (value: unknown) => string | undefined {
  const { element, options } = definitionOf(schema);
  if (element !== undefined) {
    const key = keyOf(element);
    return (value) => JSON.stringify((value as unknown[]).map(key));
  }
  if (options !== undefined) {
    const keys = options.map(keyOf);
    return (value) => keys[options.findIndex((member) => z.safeParse(member, value).success)]?.(value);
  }
  const atomic = typeOf(schema).atomic as Atomic;
  return (value) => (atomic.is(value) ? atomic.key(value) : undefined);
}

/** A text as a type's patterns see it. A union leaves white space to the member that takes the text: XSD §4.3.6. */
export function normalized(schema: Schema, text: string): string {
  const collapsed = collapse(text);
  if (collapsed === text) return text;
  const { options } = definitionOf(schema);
  if (options === undefined) return normalizers[typeOf(schema).constraints.whiteSpace ?? "collapse"](text);
  // A codec has no type that could be asked, and is no reason to throw while reading a document.
  const simple = options.filter((each) => definitionOf(each).xs !== undefined || plainKind(each) !== undefined);
  const [member] = memberFor(simple, text) ?? [];
  return member === undefined ? collapsed : normalized(member, text);
}

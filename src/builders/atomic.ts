import type { Datatype } from "../restrictions/datatype.js";
import { plainDatatype, tokenDatatype } from "../restrictions/plain.js";
import { checkDefinitionsOf } from "../zod/checks.js";
import { definitionOf, literalValues, type Schema, templatePattern } from "../zod/definition.js";

type Kind = Parameters<typeof plainDatatype>[0];

function kindOfValue(value: unknown): Kind | undefined {
  if (typeof value === "string") return value === value.trim().replace(/[ \t\r\n]+/g, " ") ? "token" : "string";
  if (typeof value === "number") return Number.isSafeInteger(value) ? "int" : "number";
  if (typeof value === "bigint") return "bigint";
  return typeof value === "boolean" ? "boolean" : undefined;
}

/** The datatypes that an enum's or a literal's values need: more than one if they are of several types. */
export function literalDatatypes(core: Schema): Datatype[] {
  const kinds = new Set([...(literalValues(core) ?? [])].map(kindOfValue));
  if (kinds.has("string")) kinds.delete("token");
  if (kinds.has("number")) kinds.delete("int");
  return [...kinds].flatMap((kind) => (kind === undefined ? [] : [plainDatatype(kind)]));
}

/** The datatype that a schema with no wrappers binds as, if it is atomic. */
export function atomicDatatype(core: Schema): Datatype | undefined {
  const { type, xs, format } = definitionOf(core);
  if (xs !== undefined) return xs.datatypeFor?.(core) ?? xs.datatype;
  const formats = [format, ...checkDefinitionsOf(core).map((check) => check.format)];
  switch (type) {
    case "string":
      return plainDatatype(formats.some((name) => name !== undefined && !FREE_TEXT.test(name)) ? "token" : "string");
    case "transform": // `z.preprocess` is given the text
      return plainDatatype("string");
    case "template_literal":
      return tokenDatatype(templatePattern(core));
    case "number":
      return plainDatatype(formats.some((name) => name?.includes("int")) ? "int" : "number");
    case "boolean":
    case "bigint":
    case "date":
      return plainDatatype(type);
    case "enum":
    case "literal": {
      const datatypes = literalDatatypes(core);
      return datatypes.length === 1 ? datatypes[0] : undefined;
    }
    default:
      return undefined;
  }
}

/** Zod calls these formats too, but they constrain any text, whose white space must then be kept. */
const FREE_TEXT = /^(regex|starts_with|ends_with|includes|lowercase|uppercase)$/;

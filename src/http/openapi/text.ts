import type { ValueConstraint } from "../../builders/constant.js";
import { anyOf } from "../../json/keywords.js";
import { type JsonSchema, notesOf } from "../../json/schema.js";
import { atomSchema } from "../../json/simple.js";
import type { SimpleNode } from "../../plan/node.js";
import { isQualified } from "../../restrictions/datatype.js";

/** The spellings that XML takes, and that the patterns for JSON lack: `+1`, `01`, `.5`, `1.`, `-0` and a day's end. */
const LOOSE: Readonly<Record<string, string>> = {
  decimal: String.raw`^(?:\+[\d.]+|-?(?:0\d[\d.]*|\.\d+|\d+\.)|-0)$`,
  dateTime: "T24:00:00",
  time: "^24:00:00",
};

/** Whether a type's text is spelt in a way of its own, which a pattern or a `format` gives. */
function hasOwnSpelling({ simpleType }: SimpleNode): boolean {
  const { format, patterns } = simpleType?.constraints ?? {};
  return format !== undefined || patterns !== undefined || simpleType?.spelling !== undefined;
}

function spelling(node: SimpleNode, constant: ValueConstraint | undefined): JsonSchema {
  if (node.kind === "list" || (node.kind === "union" && hasOwnSpelling(node))) return { type: "string" };
  if (node.kind === "union") return anyOf(node.members.map((member) => describeText(member)));
  const { datatype } = node;
  const json = atomSchema(node, constant);
  if (datatype.textual) return { type: "string", ...json };
  if (hasOwnSpelling(node) || isQualified(datatype)) return { type: "string" };
  if (datatype.is(Infinity) && Array.isArray(json.anyOf)) return { ...json, anyOf: [...json.anyOf, { const: "+INF" }] };
  const { type, pattern, contentEncoding } = datatype.jsonSchema();
  if (type !== "string") return { ...(type !== undefined && { type }), ...json };
  // JSON has one spelling of each of these values, and XML has many. So lengths and lists of values do not carry over.
  if (datatype.primitive.endsWith("Binary")) return { type, ...(contentEncoding !== undefined && { contentEncoding }) };
  // A `Date` is also read from a day alone, and from a time with no offset.
  if (pattern === undefined || datatype.is(new Date(0))) return { type };
  return { type, pattern: [pattern, LOOSE[datatype.primitive] ?? []].flat().join("|") };
}

/** The schema of a text, or of an attribute's value. */
export function describeText(node: SimpleNode, constant?: ValueConstraint): JsonSchema {
  const { xml: _, ...notes } = notesOf(node.schema);
  return { ...spelling(node, constant), ...notes };
}

/** A schema that allows one more value. Its `type` stays at the top where it can, as tools look for it only there. */
export function orValue(schema: JsonSchema, value: null | ""): JsonSchema {
  const isOnlyTyped = value === null && ["enum", "const", "anyOf", "allOf", "not"].every((key) => !(key in schema));
  if (isOnlyTyped && schema.type !== undefined) return { ...schema, type: [schema.type, "null"].flat() };
  return { anyOf: [schema, value === null ? { type: "null" } : { type: "string", const: value }] };
}

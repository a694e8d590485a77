import { chainOf, coreOf, definitionOf, type Schema } from "../zod/definition.js";
import { type Conversion, convertDefaults, type Describe, describedBy, type JsonSchema } from "../zod/json-schema.js";
import type { Datatype } from "./datatype.js";
import { both, jsonTypesOf, listFacets, MEMBER } from "./json-schema.js";

/** Has `z.toJSONSchema` give the JSON Schema of this simple type's JSON form. */
export function withJsonSchema<T extends Schema>(schema: T): T {
  return describedBy(describe, schema);
}

const describe: Describe = (schema, byZod, conversion) => {
  convertDefaults(conversion, toJson);
  const { type, xs, options } = definitionOf(schema);
  if (options !== undefined) return withMarks(byZod(), options);
  if (xs?.datatype === undefined) return both(byZod(), listFacets(xs));

  const own = xs.datatype.jsonSchema();
  // Zod has the words for its own checks, such as `.max()`, on the types that JSON has too.
  const { type: _, ...checks } = type === "string" || type === "number" ? byZod() : {};
  const checked = (form: JsonSchema): JsonSchema => both(withDialectBounds(form, conversion), checks);
  if (!Array.isArray(own.anyOf)) return checked(own);
  return { anyOf: own.anyOf.map((form) => (form.type === "number" ? checked(form) : form)) };
};

/** Draft 4 and OpenAPI 3.0 have a flag beside the bound, where later drafts have a bound of its own. */
export function withDialectBounds(form: JsonSchema, { target }: Conversion): JsonSchema {
  if (target !== "draft-04" && target !== "openapi-3.0") return form;
  const { exclusiveMinimum: minimum, exclusiveMaximum: maximum, ...rest } = form;
  return {
    ...rest,
    ...(minimum !== undefined && { minimum, exclusiveMinimum: true }),
    ...(maximum !== undefined && { maximum, exclusiveMaximum: true }),
  };
}

/** The JSON types that a union's member takes, and whether its values are other than their JSON. */
function traitsOf(member: Schema): { types: string[]; converts: boolean } {
  const { type, xs, element, options } = definitionOf(coreOf(member));
  const parts = (options ?? (element ? [element] : [])).map(traitsOf);
  const converts =
    parts.some((part) => part.converts) ||
    /^(custom|bigint|date)$/.test(type) ||
    /^(float|double)$/.test(xs?.builtin ?? "") ||
    chainOf(member).some((link) => definitionOf(link).type === "pipe");
  if (options !== undefined) return { types: parts.flatMap((part) => part.types), converts };
  if (xs?.datatype !== undefined) return { types: jsonTypesOf(xs.datatype), converts };
  return { types: /^(string|number|boolean|array)$/.test(type) ? [type] : ["string", "number", "boolean"], converts };
}

/** Adds the form with an index, for each member whose JSON an earlier one could take for another value. */
function withMarks(union: JsonSchema, members: readonly Schema[]): JsonSchema {
  if (!Array.isArray(union.anyOf)) return union;
  const traits = members.map(traitsOf);
  const anyOf = union.anyOf.flatMap((value, index) => {
    const { types, converts } = traits[index];
    const mayBeMarked = traits
      .slice(0, index)
      .some((earlier) => (converts || earlier.converts) && earlier.types.some((type) => types.includes(type)));
    const properties = { [MEMBER]: { enum: [index] }, value };
    const marked = { type: "object", properties, required: [MEMBER, "value"], additionalProperties: false };
    return mayBeMarked ? [value, marked] : [value];
  });
  return { anyOf };
}

/** The JSON form of a default, if the schema is of one of our types. */
function toJson(schema: Schema, value: unknown): unknown {
  const { xs, element, options } = definitionOf(coreOf(schema));
  if (options !== undefined) return options.map((member) => toJson(member, value)).find((json) => json !== undefined);
  if (element !== undefined && Array.isArray(value)) {
    const items = value.map((item) => toJson(element, item));
    return items.includes(undefined) ? undefined : items;
  }
  const datatype: Datatype | undefined = xs?.datatype;
  return datatype?.is(value) ? datatype.toJson(value) : undefined;
}

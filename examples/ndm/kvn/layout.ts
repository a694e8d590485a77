import { xs } from "xmlzod";
import * as z from "zod";
import { NOTATIONS, type Notation } from "./notation.js";

/** An element of a message, as its schema and its notation describe it. */
export interface Field extends Notation {
  name: string;
  optional: boolean;
  repeated: boolean;
  /** Its children, in the schema's order. A keyword has none. */
  fields: Field[];
  /** Its children may alternate, so their order is the document's. */
  interleaved?: boolean;
  /** The built-in type of a keyword's value, such as `"double"`. */
  base?: string;
  /** Present if its value has units. `implied` are those that XML demands where KVN shows none. */
  units?: { implied?: string };
}

type Schema = z.core.$ZodType;

/** The layout of one type of message, from a schema that was loaded with `keys: "preserve"`. */
export function layoutOf(type: string, schema: Schema): Field {
  function fieldOf(name: string, schema: Schema): Field {
    if (schema instanceof z.ZodOptional) return { ...fieldOf(name, schema.unwrap()), optional: true };
    if (schema instanceof z.ZodArray) return { ...fieldOf(name, schema.element), repeated: true };

    const field: Field = { name, optional: false, repeated: false, fields: [], ...NOTATIONS[type][name] };
    if (!(schema instanceof z.ZodObject)) return { ...field, base: xs.describe(schema).base };

    // The root's attributes, id and version, are the first line of the text.
    const { id: _id, version: _version, value, units, items, ...children } = schema.shape;
    if (value) return { ...field, base: xs.describe(value).base, units: units && unitsOf(units) };
    if (items) {
      const branches: z.ZodObject[] = items.element.options;
      const fields = branches.map(({ shape }) => fieldOf(shape.kind.value, z.array(shape.value)));
      return { ...field, fields, interleaved: true };
    }
    return { ...field, fields: Object.entries(children).map(([key, child]) => fieldOf(key, child)) };
  }

  return fieldOf(type, schema);
}

function unitsOf(schema: Schema): Field["units"] {
  if (schema instanceof z.ZodOptional) return {};
  return { implied: xs.describe(schema).facets.enumeration?.map(String)[0] };
}

import { xs } from "xmlzod";
import * as z from "zod";
import { type Kind, VERSIONS } from "../schema/index.js";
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
  /** Its value may be empty. */
  blank?: boolean;
  /** The spellings of its units, the usual one first, and whether XML must show them. */
  units?: { allowed: string[]; required: boolean };
  /** Its keyword is the value of an attribute: `X_ANGLE = 1` is `<rotation1 angle="X_ANGLE">1</rotation1>`. */
  namedBy?: { attribute: string; keywords: string[] };
}

type Schema = z.core.$ZodType;

export const isKind = (name: string): name is Kind => Object.hasOwn(VERSIONS, name);

/** The versions of a type of message, such as `"1.0"`. */
export const versionsOf = (kind: Kind): string[] => VERSIONS[kind].map(({ shape }) => shape.version.value);

/** The layout of one version of a message, if there is such a version. */
export function layoutOf(kind: string, version: string): Field | undefined {
  if (!isKind(kind)) return undefined;
  const notations = NOTATIONS[`${kind} ${version}`] ?? NOTATIONS[kind] ?? {};

  function fieldOf(name: string, schema: Schema): Field {
    if (schema instanceof z.ZodOptional) return { ...fieldOf(name, schema.unwrap()), optional: true };
    if (schema instanceof z.ZodArray && !isList(schema)) return { ...fieldOf(name, schema.element), repeated: true };

    const field: Field = { name, optional: false, repeated: false, fields: [], ...notations[name] };
    if (!(schema instanceof z.ZodObject)) return { ...field, ...typeOf(schema) };

    // The root's attributes, id and version, are the first line of the text.
    const { id: _id, version: _version, value, units, items, ...children } = schema.shape;
    if (value) return { ...field, ...typeOf(value), units: units && unitsOf(units), namedBy: namerOf(children) };
    if (items) {
      const branches: z.ZodObject[] = items.element.options;
      const fields = branches.map(({ shape }) => fieldOf(shape.kind.value, z.array(shape.value)));
      return { ...field, fields, interleaved: true };
    }
    return { ...field, fields: Object.entries(children).map(([key, child]) => fieldOf(key, child)) };
  }

  const schema = VERSIONS[kind][versionsOf(kind).indexOf(version)];
  return schema && fieldOf(kind, schema);
}

/** A list of numbers is one value, where other arrays are repeated elements. */
function isList({ element }: z.ZodArray): boolean {
  return !(element instanceof z.ZodObject) && xs.describe(element).base === "double";
}

function typeOf(schema: Schema): Pick<Field, "base" | "blank"> {
  return { base: xs.describe(schema).base, blank: z.safeParse(schema, "").success };
}

function unitsOf(schema: z.ZodEnum | z.ZodOptional<z.ZodEnum>): Field["units"] {
  const optional = schema instanceof z.ZodOptional;
  return { allowed: (optional ? schema.unwrap() : schema).options.map(String), required: !optional };
}

function namerOf(attributes: Record<string, Schema>): Field["namedBy"] {
  for (const [attribute, schema] of Object.entries(attributes)) {
    const keywords = xs.describe(schema).facets.enumeration?.map(String);
    if (keywords) return { attribute, keywords };
  }
}

import type * as z from "zod";
import { Decoder } from "../../json/decoder.js";
import { mapParts, referenceIn } from "../../json/keywords.js";
import { rootOf } from "../../json/plan.js";
import { Describer, type Description, type JsonSchema } from "../../json/schema.js";
import { planOf } from "../../plan/plan.js";
import { resolveLimits } from "../../text/limits.js";
import { XmlDescriber } from "./describer.js";

export interface OpenApiOptions {
  /** The version of the document that the result goes into. The default is `"3.1"`. */
  version?: "3.1" | "3.2";
}

/** A body in OpenAPI's terms. */
export interface OpenApiBody {
  /** The `content` of a request body or of a response. */
  content: Record<"application/xml" | "application/json", { schema: JsonSchema }>;
  /** What that refers to, for the document's `components.schemas`. */
  schemas: Record<string, JsonSchema>;
}

/** FNV-1a, which is enough to tell apart the few bodies of one API. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Adds a description's definitions to the components, and gives its schema, which then refers to those. */
function intoComponents({ schema, definitions }: Description, components: OpenApiBody["schemas"]): JsonSchema {
  // The results of many calls go into one document, where two types may well have one name.
  const suffix = hashOf(JSON.stringify(definitions));
  const moved = (part: JsonSchema): JsonSchema => {
    const name = referenceIn(part);
    return { ...mapParts(part, moved), ...(name && { $ref: `#/components/schemas/${name}_${suffix}` }) };
  };
  for (const [name, definition] of Object.entries(definitions)) components[`${name}_${suffix}`] = moved(definition);
  return moved(schema);
}

/** Describes a schema's XML and its JSON form. Where OpenAPI cannot say something, the description allows more. */
export function toOpenApi(schema: z.core.$ZodType, { version = "3.1" }: OpenApiOptions = {}): OpenApiBody {
  if (version !== "3.1" && version !== "3.2")
    throw new TypeError(`Expected the version "3.1" or "3.2", found ${JSON.stringify(version)}`);
  const plan = planOf(schema);
  const xml = new XmlDescriber(plan, version).describeAll(plan.root);
  const json = new Describer(new Decoder(resolveLimits(undefined))).describeAll(rootOf(schema));
  const schemas = {};
  const content = {
    "application/xml": { schema: intoComponents(xml, schemas) },
    "application/json": { schema: intoComponents(json, schemas) },
  };
  return { content, schemas };
}

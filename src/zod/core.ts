// The schemas that a plan makes for itself. They are of Zod's core, since one classic schema would bring all of Zod's
// methods, and its JSON Schema, into the bundle of a program that has only `zod/mini`.
import { $ZodAny, $ZodArray, type $ZodCheck, $ZodIntersection, $ZodNullable, $ZodOptional } from "zod/v4/core";
import type { Schema } from "./definition.js";

export function anything(): Schema {
  return new $ZodAny({ type: "any" });
}

export function arrayOf(element: Schema, checks: $ZodCheck<never>[] = []): Schema {
  return new $ZodArray({ type: "array", element, checks });
}

export function optionalOf(innerType: Schema): Schema {
  return new $ZodOptional({ type: "optional", innerType });
}

export function nullableOf(innerType: Schema): Schema {
  return new $ZodNullable({ type: "nullable", innerType });
}

export function intersectionOf(left: Schema, right: Schema): Schema {
  return new $ZodIntersection({ type: "intersection", left, right });
}

import { checkDefinitionsOf } from "../zod/checks.js";
import type { Wrappers } from "./wrappers.js";

// For arrays whose items are streamed, and of which only the number is known.

/** The most items that each of an array's checks allows. */
export function maximaOf({ effects }: Wrappers): number[] {
  return effects.flatMap(({ schema }) => checkDefinitionsOf(schema).flatMap((it) => it.maximum ?? it.length ?? []));
}

/** An array for Zod's checks to count. It is all holes, so it takes no memory. */
export function arrayOfLength(length: number): unknown[] {
  const array: unknown[] = [];
  if (length > 0) array[length - 1] = undefined;
  return array;
}

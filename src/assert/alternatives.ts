import type * as z from "zod";
import { type DerivedSchema, derived } from "../structures/derived.js";
import { annotate, definitionOf, isSchema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { decodeConditional } from "./conditions.js";
import { withRules } from "./object-rules.js";
import type { Row, Rules } from "./rules.js";
import { Test, type TestOptions } from "./test.js";
import { encodeSelected, readSelected } from "./type-table.js";

export interface Alternative<Key extends string = string> extends TestOptions {
  /** XPath 2.0 on the element's attributes. The last alternative may have none, and is then the default. */
  test?: string;
  /** The type that it selects. With none, the element needs an `xsi:type`; with no `derived` either, it is an error. */
  type?: Key;
  /** The types that an `xsi:type` may name in place of that one. */
  derived?: readonly Key[];
}

export interface AlternativesOptions extends TestOptions {
  /** The namespace of the type names: the element's own by default. A key in Clark notation has its own. */
  typeNamespace?: string;
}

/** One element, whose attributes say which of these types it has: that of the first alternative whose test is true. */
export function alternatives<B extends z.core.$ZodLooseShape>(
  types: B,
  given: readonly Alternative<NoInfer<keyof B & string>>[],
  { typeNamespace, namespaces }: AlternativesOptions = {},
): DerivedSchema<B> {
  const table = given.map(({ test, type, derived = [], namespaces: own }, index): Row => {
    const unknown = [type ?? [], derived].flat().find((key) => !Object.hasOwn(types, key));
    if (unknown !== undefined)
      throw new XmlSchemaError(`An alternative has "${unknown}", which is not one of its types`);
    if (test === undefined && index < given.length - 1)
      throw new XmlSchemaError("Only the last alternative may have no test");
    const options = { namespaces: { ...namespaces, ...own } };
    return { test: test === undefined ? undefined : new Test(test, options, "alternative"), type, derived };
  });
  if (table.every(({ test }) => test !== undefined)) table.push({ test: undefined, type: undefined, derived: [] });
  const rules: Rules = { table, read: readSelected, encode: encodeSelected, decode: decodeConditional };
  return annotate(derived(types, { typeNamespace, default: table.at(-1)?.type }), { xmlConditions: rules });
}

/** Lets the alternatives of all elements within an object see some of its attributes, given by their Clark names. */
export function inheritable<T extends z.core.SomeType>(schema: T, attributes: readonly string[]): T {
  if (!isSchema(schema) || definitionOf(schema).type !== "object") {
    throw new XmlSchemaError("Expected an object, as only that has attributes to inherit");
  }
  return withRules(schema, { inheritable: attributes });
}

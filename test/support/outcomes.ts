import { expect } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';

/** A document whose root `r` has these fields. */
export const root = (shape, options?) => xml.element("r", z.object(shape), options);

export const write = (schema, value, options?) => xml.stringify(schema, value, { declaration: false, ...options });

export const issuesOf = (schema, input, options?) => xml.safeParse(schema, input, options).error?.issues ?? [];

/** The rule and the XML path of each issue. */
export const placesOf = (schema, input, options?) =>
  issuesOf(schema, input, options).map(({ xml }) => `${xml.rule} ${xml.path}`);

/** The issues of the ZodError that a call throws. */
export function refusal(call) {
  try {
    call();
  } catch (error) {
    if (error instanceof z.ZodError) return error.issues;
    throw error;
  }
  throw new Error("Expected a ZodError");
}

/** Checks that a document gives the value, which then comes back from XML, indented or not, and from JSON. */
export function expectBinding(schema, document, value) {
  expect(xml.parse(schema, document)).toStrictEqual(value);
  expect(xml.parse(schema, xml.stringify(schema, value))).toStrictEqual(value);
  expect(xml.parse(schema, xml.stringify(schema, value, { indent: 2 }))).toStrictEqual(value);
  expect(json.parse(schema, json.stringify(schema, value))).toStrictEqual(value);
}

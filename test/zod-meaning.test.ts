import fc from "fast-check";
import { expect, test } from "vitest";
import { json, XmlSchemaError, xml } from "xmlzod";
import * as z from "zod";
import { anywhere, chooser, randomCase } from "./support/zod-cases.js";

// Zod is the oracle. The cases that are passed over are the differences that docs/json.md lists.

const numRuns = Number(process.env.XMLZOD_RUNS ?? 1500);

function attempt(run) {
  try {
    return { success: true, data: run() };
  } catch (error) {
    if (error instanceof z.ZodError) return { success: false, why: error.issues.map(({ message }) => message).join() };
    if (error instanceof XmlSchemaError || error instanceof z.core.$ZodEncodeError) return undefined;
    if (/^Unmergable/.test(error.message)) return undefined;
    throw error;
  }
}

const takes = (schema, value) => attempt(() => schema.parse(value))?.success;
const isList = ({ schema, inner, members }) =>
  schema.type === "array" || [inner ?? [], members ?? []].flat().some(isList);

/** An absent array is `[]`, and an absent value that may be null is null. */
const isFilledIn = (one, value) =>
  value === undefined && (isList(one) || takes(one.schema, null) || /null|z\.undefined/.test(one.source));

/** A draft may leave out what has a default. */
const isDrafted = (one, value) =>
  value === undefined && (isList(one) || /default|prefault|z\.undefined/.test(one.source));

/** Zod's `encode` drops the issues of a refinement on a union. */
const isRefinedUnion = ({ schema }) => schema.type === "union" && schema.def.checks?.length > 0;

/** A union prefers the member that drops least. */
function hasRivals({ members, schema }, value) {
  return (
    schema.def.inclusive !== false &&
    members?.filter((member) => takes(member.schema, value)).length > 1 &&
    typeof value === "object"
  );
}

function forAll(check) {
  let checked = 0;
  const property = fc.property(fc.noShrink(fc.nat()), (seed) => {
    const random = chooser(seed);
    const one = randomCase(random, 1 + random.below(3));
    const schema = z.object({ v: one.schema });
    for (let turn = 0; turn < 6; turn++) {
      const input = turn === 0 ? {} : { v: one.sample() };
      if (check(one, schema, input, random) !== false) checked++;
    }
  });
  fc.assert(property, { seed: 12, numRuns });
  expect(checked).toBeGreaterThan(numRuns / 2);
}

const about = (one, value, more = "") =>
  `${one.source} with ${JSON.stringify(value, (_, v) => (v === undefined ? "undefined" : v))} ${more}`;

test("json.decode gives Zod's verdict and Zod's value", () => {
  forAll((one, schema, input) => {
    const theirs = attempt(() => schema.parse(structuredClone(input)));
    if (theirs === undefined || anywhere(one, input.v, false, isFilledIn)) return false;
    const ours = attempt(() => json.decode(schema, structuredClone(input)));
    if (anywhere(one, input.v, false, hasRivals)) return false;
    expect(ours?.success, about(one, input, ours?.why)).toBe(theirs.success);
    expect(ours.data, about(one, input)).toEqual(theirs.data);
  });
});

/** A value to write: one that Zod has read, or else the input as it is. */
function valueFor(schema, input, random) {
  const read = attempt(() => schema.parse(structuredClone(input)));
  return read?.success && random.below(4) > 0 ? read.data : input;
}

const hasHole = (value) =>
  typeof value === "object" &&
  value !== null &&
  (Array.isArray(value) ? [...value] : Object.values(value)).some(
    (part) => (Array.isArray(value) && part === undefined) || hasHole(part),
  );

test("the JSON writer takes what Zod's encode takes, and what it writes reads back as Zod would have it", () => {
  forAll((one, schema, input, random) => {
    const value = valueFor(schema, input, random);
    const theirs = attempt(() => z.encode(schema, value));
    if (theirs === undefined || /transform|preprocess/.test(one.source)) return false;
    if (anywhere(one, value.v, true, isRefinedUnion) || anywhere(one, value.v, true, isDrafted) || hasHole(theirs.data))
      return false;
    const ours = attempt(() => json.stringify(schema, value));
    if (/xor/.test(one.source) && (/refine/.test(one.source) || (theirs.success && !takes(schema, theirs.data))))
      return false;
    if (/z\.unknown/.test(one.source) && value.v === undefined) return false;
    if (/read back/.test(ours?.why) || (/found none/.test(ours?.why) && /"undefined"/.test(about(one, theirs.data))))
      return false;
    expect(ours?.success, about(one, value, ours?.why)).toBe(theirs.success);
    if (!ours.success || /union|xor/.test(one.source) || anywhere(one, theirs.data.v, false, isFilledIn)) return;
    const again = attempt(() => schema.parse(JSON.parse(JSON.stringify(theirs.data))));
    expect(attempt(() => json.parse(schema, ours.data))?.data, about(one, value)).toEqual(again?.data);
  });
});

/** From XML, what a loose object does not declare comes back as elements. */
const hasLooseExtras = ({ schema }, value) =>
  schema.def.catchall?.type === "unknown" && Object.keys(value ?? {}).some((key) => !(key in schema.shape));

/** Repeated elements have one way to be absent. */
const withoutEmptyLists = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (Array.isArray(part) && part.length === 0 ? undefined : part)));

test.each([
  ["JSON", (schema, value) => json.stringify(schema, value), json.parse, (value) => value],
  ["XML", (schema, value) => xml.stringify(schema, value), xml.parse, withoutEmptyLists],
])("a value that Zod would keep comes back from %s, or is an issue on writing", (form, write, read, normal) => {
  forAll((one, object, input) => {
    const schema = xml.element("r", object);
    const { data: value } = attempt(() => object.parse(structuredClone(input))) ?? {};
    const kept = value && attempt(() => object.parse(z.encode(object, value)));
    if (!kept?.success || JSON.stringify(kept.data) !== JSON.stringify(value)) return false;
    if (/transform|preprocess/.test(one.source) || anywhere(one, value.v, true, isFilledIn)) return false;
    if (form === "XML" && anywhere(one, value.v, true, hasLooseExtras)) return false;
    const text = attempt(() => write(schema, value));
    if (!text?.success) return false;
    const back = attempt(() => read(schema, text.data));
    expect(back.success && normal(back.data), about(one, value, `as ${text.data} ${back.why}`)).toEqual(normal(value));
  });
});

test("the XML writer refuses what Zod's encode refuses", () => {
  forAll((one, schema, input, random) => {
    const value = valueFor(schema, input, random);
    if (attempt(() => z.encode(schema, value))?.success !== false || anywhere(one, value.v, true, isDrafted))
      return false;
    expect(attempt(() => xml.stringify(xml.element("r", schema), value))?.success, about(one, value)).not.toBe(true);
  });
});

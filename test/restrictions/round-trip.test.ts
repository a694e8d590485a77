import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Invalid } from "../../src/restrictions/datatype.js";
import { plainDatatype } from "../../src/restrictions/plain.js";
import { XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime } from "../../src/restrictions/values.js";
import * as xs from "../../src/restrictions/xs.js";
import { builders, datatypeOf, limits, read, scope, spellingsOf } from "./simple-types.js";

const ajv = new Ajv2020({ strict: true });
const between = (min, max) => fc.integer({ min, max });
const matching = (pattern) => fc.stringMatching(pattern);
const made = (Class, ...parts) => fc.tuple(...parts).map((values) => new Class(...values));
const period = (fields) => made(XmlPeriod, fc.record({ ...fields, offset }));

const text = fc.string({
  unit: fc.oneof(fc.constantFrom(" ", "\t", "\n", "a"), fc.string({ unit: "binary", maxLength: 1 })),
});
const token = matching(/^([!-~é\u00A0]+( [!-~]+)*)?$/);
const ncName = matching(/^[A-Za-z_é][\w.-]*$/);
const year = fc.oneof(between(-20_000, 20_000), fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }));
const [month, day] = [between(1, 12), between(1, 28)];
const fraction = matching(/^\d{0,15}$/);
const time = [between(0, 23), between(0, 59), between(0, 59), fraction];
const offset = fc.option(between(-840, 840), { nil: undefined, freq: 2 });
const amount = fc.oneof(fc.constant(0), fc.nat(), fc.bigInt({ min: 0n, max: 10n ** 25n }));
const yearMonth = { negative: fc.boolean(), years: amount, months: amount };
const dayTime = { negative: fc.boolean(), days: amount, hours: amount, minutes: amount, seconds: amount, fraction };
const qname = fc.tuple(fc.constantFrom("{urn:p}", "{urn:default}"), ncName).map((parts) => parts.join(""));

const values = {
  anySimpleType: text,
  anyAtomicType: text,
  string: text,
  normalizedString: text.map((value) => value.replace(/[\t\n\r]/g, "")),
  token,
  language: matching(/^[a-zA-Z]{1,8}(-[a-z0-9]{1,8})*$/),
  Name: matching(/^[A-Z:][\w:.-]*$/),
  NMTOKEN: matching(/^[\w:.-]+$/),
  NCName: ncName,
  ID: ncName,
  IDREF: ncName,
  ENTITY: ncName,
  anyURI: fc.webUrl({ withFragments: true, withQueryParameters: true }),
  QName: qname,
  NOTATION: qname,
  boolean: fc.boolean(),
  decimal: matching(/^-?(0|[1-9]\d{0,30})(\.\d{1,30})?$/),
  float: fc.oneof(fc.float(), fc.double()),
  double: fc.oneof(
    fc.double(),
    fc.constantFrom(NaN, Infinity, -Infinity, -0),
    fc.integer().map((n) => n / 1000),
  ),
  integer: fc.bigInt(),
  nonPositiveInteger: fc.bigInt({ max: 0n }),
  negativeInteger: fc.bigInt({ max: -1n }),
  nonNegativeInteger: fc.bigInt({ min: 0n }),
  positiveInteger: fc.bigInt({ min: 1n }),
  long: fc.bigInt({ min: -9223372036854775808n, max: 9223372036854775807n }),
  unsignedLong: fc.bigInt({ min: 0n, max: 18446744073709551615n }),
  int: between(-2147483648, 2147483647),
  short: between(-32768, 32767),
  byte: between(-128, 127),
  unsignedInt: between(0, 4294967295),
  unsignedShort: between(0, 65535),
  unsignedByte: between(0, 255),
  dateTime: made(XmlDateTime, year, month, day, ...time, offset),
  dateTimeStamp: made(XmlDateTime, year, month, day, ...time, between(-840, 840)),
  date: made(XmlDate, year, month, day, offset),
  time: made(XmlTime, ...time, offset),
  gYear: period({ year }),
  gYearMonth: period({ year, month }),
  gMonth: period({ month }),
  gMonthDay: period({ month, day }),
  gDay: period({ day }),
  duration: made(XmlDuration, fc.record({ ...yearMonth, ...dayTime })),
  yearMonthDuration: made(XmlDuration, fc.record(yearMonth)),
  dayTimeDuration: made(XmlDuration, fc.record(dayTime)),
  hexBinary: fc.uint8Array(),
  base64Binary: fc.uint8Array(),
};

const plainValues = {
  string: text,
  token,
  boolean: fc.boolean(),
  int: fc.maxSafeInteger(),
  bigint: fc.bigInt(),
  number: fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constant(-0)),
  date: fc.date({ noInvalidDate: true }),
};

describe("every datatype", () => {
  it.each([
    ...Object.entries(values).map(([name, arbitrary]) => [`xs.${name}`, datatypeOf(builders[name]()), arbitrary]),
    ...Object.entries(plainValues).map(([kind, arbitrary]) => [`plain ${kind}`, plainDatatype(kind), arbitrary]),
  ])("%s comes back from each spelling and from JSON, which fits its JSON Schema", (_, datatype, arbitrary) => {
    const fits = ajv.compile(datatype.jsonSchema());
    fc.assert(
      fc.property(arbitrary, (value) => {
        const spellings = spellingsOf(datatype, value);
        expect(spellings[0]).toBe(datatype.format(value, scope));
        expect(spellings.map((each) => datatype.parse(each, scope))).toEqual(spellings.map(() => value));
        const json = JSON.parse(JSON.stringify(datatype.toJson(value)));
        expect(datatype.fromJson(json, limits)).toEqual(value);
        expect(fits(json)).toBe(true);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("is covered here", () => {
    const others = ["restrict", "list", "union", "NMTOKENS", "IDREFS", "ENTITIES"];
    expect(Object.keys(xs).toSorted()).toEqual([...Object.keys(values), ...others].toSorted());
  });

  it("writes bytes as Node's Buffer does", () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => {
        expect(datatypeOf(xs.base64Binary()).toJson(bytes)).toBe(Buffer.from(bytes).toString("base64"));
        expect(datatypeOf(xs.hexBinary()).toJson(bytes)).toBe(Buffer.from(bytes).toString("hex").toUpperCase());
      }),
      { seed: 1 },
    );
  });

  it("reads a double as JavaScript does", () => {
    fc.assert(
      fc.property(matching(/^[+-]?\d{1,12}\.\d{0,12}$/), (numeral) => {
        expect(read(xs.double(), numeral)).toBe(Number(numeral));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe("a JSON Schema with facets", () => {
  const near = fc.constantFrom(
    "-10",
    "-0",
    "0",
    "0.1",
    "0.10000000001",
    "1",
    "1.50",
    "1.555",
    "9",
    "10",
    "100",
    "INF",
    "NaN",
  );
  const word = fc.string({ unit: fc.constantFrom("a", "b", "😀"), maxLength: 4 });

  it.each([
    ["string", { minLength: 1, maxLength: 2, pattern: ["a.*", "b"] }, word, true],
    ["token", { enumeration: ["a", "ab"], pattern: ".." }, word, true],
    ["int", { minExclusive: 0, totalDigits: 2 }, near, true],
    ["integer", { minInclusive: 0, maxExclusive: 100 }, near, true],
    ["integer", { enumeration: [1, "01", 10] }, near, true],
    ["decimal", { fractionDigits: 1 }, near, true],
    ["decimal", { enumeration: [0, "1.5", 10] }, near, true],
    ["decimal", { totalDigits: 2, minInclusive: 1 }, near, false],
    ["double", { minInclusive: 0, maxExclusive: 10 }, near, true],
    ["double", { enumeration: [0, "NaN"] }, near, true],
    ["float", { maxInclusive: 0.1 }, near, true],
    ["hexBinary", { length: 1 }, matching(/^(0F){0,2}$/), true],
    ["base64Binary", { minLength: 2, maxLength: 4 }, fc.base64String({ maxLength: 12 }), false],
    ["time", { explicitTimezone: "prohibited" }, matching(/^10:00:00Z?$/), true],
  ])("for xs.%s with %o takes every valid value, and where it can no other", (name, facets, texts, exact) => {
    const schema = builders[name](facets);
    const fits = ajv.compile(datatypeOf(schema).jsonSchema());
    const candidates = fc.sample(texts, { seed: 1, numRuns: 200 }).map((each) => read(builders[name](), each));
    const values = candidates.filter((value) => !(value instanceof Invalid));
    const valid = values.filter((value) => schema.safeParse(value).success);
    expect(valid.length).toBeGreaterThan(0);
    expect((exact ? values : valid).filter((value) => fits(datatypeOf(schema).toJson(value)))).toEqual(valid);
  });
});

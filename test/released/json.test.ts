import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { cases as added } from "./9df210d/json-cases.js";
import { cases as first, type JsonCase } from "./json-cases.js";
import { fixture, RELEASES, type Release, readFixture } from "./support.js";

const casesOf: Record<Release, Record<string, JsonCase>> = { f54141d: first, "9df210d": added };

describe.each(RELEASES)("%s", (release) => {
  const cases = casesOf[release];

  test("every fixture has a case", () => {
    const files = Object.keys(cases).flatMap((name) => [`${name}.json`, `${name}.xml`]);
    expect(readdirSync(fixture("json", release)).sort()).toEqual(files.sort());
  });

  describe.each(Object.entries(cases))("%s", (name, { schema, value, options, fromJson = value }) => {
    const stored = readFixture(`json/${name}.json`, release).trimEnd();

    test("the release's JSON reads as the same value", () => {
      expect(json.parse(schema, stored)).toStrictEqual(fromJson);
      expect(json.decode(schema, JSON.parse(stored))).toStrictEqual(fromJson);
    });

    test("the value is written as the same JSON", () => {
      expect(json.stringify(schema, value, options)).toBe(stored);
    });

    test("the XML reads as the same value", () => {
      expect(xml.parse(schema, readFixture(`json/${name}.xml`, release))).toStrictEqual(value);
    });

    // A computed XPath field cannot be written.
    if (name !== "xpath") {
      test("the value goes through XML and back", () => {
        expect(xml.parse(schema, xml.stringify(schema, value))).toStrictEqual(value);
      });
    }
  });
});

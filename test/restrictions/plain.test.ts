import { describe, expect, it } from "vitest";
import { Invalid } from "../../src/restrictions/datatype.js";
import { plainDatatype } from "../../src/restrictions/plain.js";
import { limits, scope } from "./simple-types.js";

describe("plain Zod types", () => {
  it.each([
    ["string", " a  b ", " a  b "],
    ["token", " a  b ", "a b"],
    ["boolean", "0", false],
    ["int", "-9007199254740991", -9007199254740991],
    ["bigint", "9007199254740993", 9007199254740993n],
    ["number", "-0", -0],
    ["date", "2024-05-17T09:30:00.1200+02:00", new Date("2024-05-17T07:30:00.120Z")],
    ["date", "2024-05-17T09:30:00.0009Z", new Date("2024-05-17T09:30:00Z")],
    ["date", "2024-05-17T09:30:00", new Date("2024-05-17T09:30:00Z")],
    ["date", "0001-05-17-01:00", new Date("0001-05-17T01:00:00Z")],
  ])("%s reads %j", (kind, text, value) => {
    expect(plainDatatype(kind).parse(text, scope)).toEqual(value);
  });

  it.each([
    ["int", "9007199254740992"],
    ["int", ""],
    ["number", "INF"],
    ["number", "NaN"],
    ["number", "1e999"],
    ["date", "2023-02-29"],
    ["date", "275761-01-01"],
  ])("%s refuses %j, in XML and in JSON", (kind, text) => {
    expect(plainDatatype(kind).parse(text, scope)).toBeInstanceOf(Invalid);
    expect(plainDatatype(kind).fromJson(text, limits)).toBeInstanceOf(Invalid);
  });

  it("takes any string as a token, but writes none that would come back changed", () => {
    expect(plainDatatype("token").is("a  b")).toBe(true);
    expect(plainDatatype("token").format("a  b", scope)).toBeInstanceOf(Invalid);
  });

  it("writes a Date's far years as XSD does", () => {
    expect(plainDatatype("date").format(new Date("-000044-03-15T00:00:00Z"), scope)).toBe("-0044-03-15T00:00:00.000Z");
  });
});

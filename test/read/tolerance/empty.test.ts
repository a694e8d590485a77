import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { placesOf, root, XS, XSI } from "../../support/outcomes.js";

const invalid = { emptyAsAbsent: "invalid" };
const Marker = z.object({ message: xml.attribute(z.string().optional()) });

describe('emptyAsAbsent: "invalid"', () => {
  test.each([
    ["a number", z.int().optional(), "<a/>", {}],
    ["white space for a number", z.int().optional(), "<a>\n</a>", {}],
    ["a string that a check refuses", z.string().min(1).optional(), "<a/>", {}],
    ["a string that a refinement refuses", z.string().refine(Boolean).default("d"), "<a/>", { a: "d" }],
    ["an object that needs a child", z.object({ b: z.int() }).optional(), "<a> </a>", {}],
    ["an item", z.int().array(), "<a/><a>1</a>", { a: [1] }],
    ["a second copy", z.int(), "<a>1</a><a/>", { a: 1 }],
    ["a typed number", z.int().optional(), `<a ${XSI} ${XS} xsi:type="xs:int"/>`, {}],
    ["nil", z.int().optional(), `<a ${XSI} xsi:nil="true"/>`, {}],
    ["a record's entry", z.record(z.string(), z.int()), "<a><k/><l>1</l></a>", { a: { l: 1 } }],
    ["an attribute", z.object({ n: xml.attribute(z.email().optional()) }), '<a n=""/>', { a: {} }],
    [
      "a text",
      z.object({ u: xml.attribute(z.string()), t: xml.text(z.email().optional()) }),
      '<a u="x"/>',
      { a: { u: "x" } },
    ],
    ["what XPath selects", xml.xpath("b/@n | c", z.int().array()), '<b n=""/><b n="1"/><c/>', { a: [1] }],
  ])("drops %s", (_, a, content, value) => {
    expect(placesOf(root({ a }), `<r>${content}</r>`)).not.toEqual([]);
    expect(xml.parse(root({ a }), `<r>${content}</r>`, invalid)).toStrictEqual(value);
  });

  test.each([
    ["a string", z.string().optional(), "<a/>", ""],
    ["a marker", Marker.optional(), "<a/>", {}],
    ["a list", xs.list(z.int()).optional(), "<a/>", []],
    ["null", z.int().nullish(), `<a ${XSI} xsi:nil="true"/>`, null],
    ["an element's default", xml.element(z.int().optional(), { default: 3 }), "<a/>", 3],
    ["what a catch gives", z.int().catch(0).optional(), "<a/>", 0],
    ["an attribute", Marker, '<a message=""/>', { message: "" }],
    ["a text", z.object({ t: xml.text(z.string()) }), "<a/>", { t: "" }],
    ["what XPath selects", xml.xpath("b", z.string().array()), "<b/>", [""]],
    [
      "the member that is valid as it stands",
      z.union([z.object({ n: z.int().optional() }), z.object({ n: Marker })]),
      "<a><n/></a>",
      { n: {} },
    ],
  ])("keeps %s", (_, a, content, value) => {
    expect(xml.parse(root({ a }), `<r>${content}</r>`, invalid)).toStrictEqual({ a: value });
  });

  test.each([
    ["a required field", z.int(), "<a/>", "required /r/a"],
    ["an unknown element", z.int().optional(), "<b/>", "unexpected /r/b"],
    ["a second marker", Marker, "<a/><a/>", "unexpected /r/a[2]"],
    ["white space in a marker", xml.sequence({}, { empty: true }).optional(), "<a> </a>", "unexpected /r/a"],
    ["a nil object's attribute", Marker.optional(), `<a ${XSI} xsi:nil="true" message="m"/>`, "value /r/a/@xsi:nil"],
  ])("leaves the issue about %s", (_, a, content, place) => {
    expect(placesOf(root({ a }), `<r>${content}</r>`, invalid)).toEqual([place]);
  });

  test("waits for asynchronous checks", async () => {
    const filled = z.string().refine(async (text) => text !== "");
    const schema = root({
      a: filled.array().refine(async (all) => all.length === 1),
      b: xml.attribute(filled.optional()),
    });
    expect(await xml.parseAsync(schema, '<r b=""><a/><a>x</a></r>', invalid)).toStrictEqual({ a: ["x"] });
  });

  test("counts an empty value that stays once among keys", () => {
    const schema = root({ a: z.string().array() }, { unique: { one: { selector: "a", fields: ["."] } } });
    expect(xml.parse(schema, "<r><a/></r>", invalid)).toEqual({ a: [""] });
    expect(placesOf(schema, "<r><a/><a/></r>", invalid)).toEqual([expect.stringContaining("identity")]);
  });
});

test("a misspelt mode does not pass for true", () => {
  expect(() => xml.parse(root({}), "<r/>", { emptyAsAbsent: "invlaid" })).toThrow(TypeError);
});

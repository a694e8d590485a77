import { expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import { alternatives, assert, inheritable } from "xmlzod/assert";
import * as z from "zod";
import { XSI } from "../xsd/schemas.js";

const kind = xml.attribute(z.string()).optional();
const Circle = z.object({ kind, radius: xs.int() });
const types = { Circle, Ring: Circle.extend({ hole: xs.int() }), Plain: z.object({ kind }) };
const Shape = xml.element(
  "shape",
  alternatives(types, [
    { test: "xs:int(@kind) gt 0" },
    { test: "@kind = 'circle'", type: "Circle", derived: ["Ring"] },
    { type: "Plain" },
  ]),
);
const write = (schema, value, options = {}) => xml.stringify(schema, value, { declaration: false, ...options });

test.each([
  ['<shape kind="circle"><radius>2</radius></shape>', "Circle"],
  [`<shape ${XSI} xsi:type="Ring" kind="circle"><radius>2</radius><hole>1</hole></shape>`, "Ring"],
  ['<shape kind="other"/>', "Plain"],
  ["<shape/>", "Plain"],
])("%s is a %s, and is written as it was", (source, type) => {
  const value = xml.parse(Shape, source);
  expect(value.type).toBe(type);
  expect(write(Shape, json.decode(Shape, json.encode(Shape, value)))).toBe(source);
});

test("an xsi:type must be the selected type or one that may stand for it", () => {
  const named = (type) => `<shape ${XSI} xsi:type="${type}" kind="circle"><radius>2</radius></shape>`;
  expect(write(Shape, xml.parse(Shape, named("Circle")))).not.toContain("xsi:type");
  expect(xml.safeParse(Shape, named("Plain")).error?.issues).toMatchObject([{ xml: { path: "/shape/@xsi:type" } }]);
});

test("a value whose attributes select another type is an issue, in XML and in JSON", () => {
  const value = { type: "Plain", value: { kind: "circle" } };
  const message = `Expected type to be "Circle" or "Ring", as "@kind = 'circle'" is true, found "Plain"`;
  expect(() => write(Shape, value)).toThrow(message);
  expect(() => json.encode(Shape, value)).toThrow(message);
  expect(json.safeParse(Shape, JSON.stringify(value)).error?.issues).toMatchObject([{ path: ["type"], message }]);
});

test("an alternative with no type is an error, and so is having no default", () => {
  expect(() => xml.parse(Shape, '<shape kind="1"/>')).toThrow("selects xs:error");
  expect(() => write(Shape, { type: "Plain", value: { kind: "1" } })).toThrow("selects xs:error");
  const Only = xml.element("shape", alternatives(types, [{ test: "@kind = 'circle'", type: "Circle" }]));
  expect(() => xml.parse(Only, "<shape/>")).toThrow(`Expected "@kind = 'circle'" to be true`);
});

test("a default is written or left out, so as to select the value's type", () => {
  const withDefault = z.object({ kind: xml.attribute(z.string()).default("a") });
  const Either = xml.element(
    "r",
    alternatives({ A: withDefault, B: withDefault }, [{ test: "@kind", type: "A" }, { type: "B" }]),
  );
  expect(write(Either, xml.parse(Either, "<r/>"))).toBe("<r/>");
  expect(write(Either, xml.parse(Either, '<r kind="a"/>'), { omitDefaults: true })).toBe('<r kind="a"/>');
});

test("an attribute is inherited from the nearest element that hands it down, whatever the order of the keys", () => {
  const n = alternatives({ Number: xs.int(), Text: z.string() }, [
    { test: "@as = 'number'", type: "Number" },
    { type: "Text" },
  ]);
  const part = inheritable(z.object({ n, as: xml.attribute(z.string()).optional() }), ["as"]);
  const fields = z.object({ part: part.array(), as: xml.attribute(z.string()).default("number") });
  const Root = xml.element("r", assert(inheritable(fields, ["as"]), "data(part[2]/n) instance of xs:int"));
  const value = xml.parse(Root, '<r><part as="text"><n>1</n></part><part><n>2</n></part></r>');
  expect(value.part.map(({ n }) => n.value)).toEqual(["1", 2]);
  expect(xml.parse(Root, write(Root, json.decode(Root, json.encode(Root, value))))).toEqual(value);
  expect(json.safeParse(Root, JSON.stringify({ ...value, as: "text" })).error?.issues).toMatchObject([
    { path: ["part", 1, "n", "type"] },
  ]);
});

test("a test that meets the limit is an issue, and not just false", () => {
  const Slow = xml.element(
    "r",
    alternatives(types, [{ test: "count(1 to 1000000000)", type: "Circle" }, { type: "Plain" }]),
  );
  expect(xml.safeParse(Slow, "<r/>").error?.issues).toMatchObject([{ xml: { rule: "limit" } }]);
});

test("mistakes in the table are schema errors", () => {
  expect(() => alternatives(types, [{ type: "Square" }])).toThrow('"Square", which is not one of its types');
  expect(() => alternatives(types, [{ type: "Plain" }, { type: "Circle" }])).toThrow("Only the last");
  expect(() => alternatives(types, [{ test: "$value", type: "Plain" }])).toThrow("no variable $value");
});

test("an alternative's test sees the prefix of an attribute", () => {
  const Tagged = z.object({ k: xml.attribute(z.string(), { namespace: "urn:p" }) });
  const table = [{ test: "name(@*) = 'p:k'", type: "prefixed" }, { type: "other" }];
  const Root = xml.element("r", alternatives({ prefixed: Tagged, other: Tagged }, table));
  expect(xml.parse(Root, '<r xmlns:p="urn:p" p:k="1"/>').type).toBe("prefixed");
});

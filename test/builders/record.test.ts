import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write, XSI } from "../support/outcomes.js";

const text = z.string();
const of = (value, keys = text, options?) => xml.element("r", z.record(keys, value), options);
const Tree = z.record(
  text,
  z.lazy(() => z.union([text, Tree])),
);

describe("z.record", () => {
  test.each([
    [
      root({ properties: z.record(text, z.int()) }),
      "<r><properties><java.version>21</java.version></properties></r>",
      { properties: { "java.version": 21 } },
    ],
    [of(text), "<r/>", {}],
    [of(z.int().array()), "<r><a>1</a><b>2</b><a>3</a></r>", { a: [1, 3], b: [2] }],
    [of(z.int().nullable()), `<r ${XSI}><a xsi:nil="true"/></r>`, { a: null }],
    [
      of(z.object({ myKey: text }), text, { names: "kebab", namespace: "urn:n" }),
      '<r xmlns="urn:n"><myName><my-key/></myName></r>',
      { myName: { myKey: "" } },
    ],
    [of(xml.choice({ x: text })), "<r><a><x/></a></r>", { a: { kind: "x", value: "" } }],
    [of(z.int().default(0), z.enum(["a", "b"])), "<r><b>1</b></r>", { a: 0, b: 1 }],
    [
      of(text, z.codec(text, text, { decode: (k) => k.toUpperCase(), encode: (k) => k.toLowerCase() })),
      "<r><a/></r>",
      { A: "" },
    ],
    [xml.element("r", Tree), "<r><a><b>1</b></a><c>2</c></r>", { a: { b: "1" }, c: "2" }],
    [of(text), "<r><__proto__>a</__proto__><toString>b</toString></r>", JSON.parse('{"__proto__":"a","toString":"b"}')],
  ])("is an element's children by name (%#)", (schema, document, value) => {
    expectBinding(schema, document, value);
    expect(new Ajv2020().validate(json.schema(schema), json.encode(schema, value))).toBe(true);
  });

  test.each([
    [of(text), "<r><a/><a/></r>", "unexpected /r/a[2]", ["a"]],
    [of(text), '<r><a xmlns="urn:x"/></r>', "unexpected /r/a", []],
    [of(text), "<r>a</r>", "unexpected /r", []],
    [of(z.int().array()), "<r><a>1</a><a>x</a></r>", "value /r/a[2]", ["a", 1]],
    [of(z.int().array().max(1)), "<r><a>1</a><a>2</a></r>", "unexpected /r/a[2]", ["a"]],
    [of(text, text.min(2)), "<r><a/></r>", "value /r/a", ["a"]],
    [of(text, z.enum(["a"])), "<r/>", "required /r/a", ["a"]],
    [of(text, z.enum(["a"])), "<r><a/><b/></r>", "unexpected /r/b", []],
  ])("gives issues with their places (%#)", (schema, document, place, path) => {
    expect(placesOf(schema, document)).toEqual([place]);
    expect(issuesOf(schema, document)[0].path).toEqual(path);
  });

  test("obeys the tolerant options", () => {
    const document = '<r><a xmlns="urn:x">1</a><b/></r>';
    expect(xml.parse(of(text), document, { unknownElements: "ignore" })).toEqual({ b: "" });
    expect(xml.parse(of(text), document, { ignoreNamespaces: true, emptyAsAbsent: true })).toEqual({ a: "1" });
  });

  test.each(["a b", "1", "p:a", "a><b", ""])("refuses the key %j in both forms", (key) => {
    for (const run of [write, json.encode, json.decode]) {
      expect(refusal(() => run(of(text), { [key]: "" }))).toMatchObject([{ code: "invalid_key", path: [key] }]);
    }
  });

  test("refuses what would not be read back", () => {
    expect(refusal(() => write(of(text.array()), { a: [] }))).toMatchObject([{ path: ["a"] }]);
    expect(refusal(() => write(of(text), new Map([["a", "b"]])))).toMatchObject([{ code: "invalid_type" }]);
  });

  test("waits for asynchronous checks on keys and values", async () => {
    const short = text.refine(async (value) => value.length < 2);
    const { error } = await xml.safeParseAsync(of(short, short), "<r><a>b</a><cc>d</cc><e>ff</e></r>");
    expect(error.issues.map(({ path }) => path)).toEqual([["cc"], ["e"]]);
  });

  test("is within reach of identity constraints", () => {
    const schema = of(text.array(), text, { unique: { u: { selector: "a", fields: ["."] } } });
    expect(placesOf(schema, "<r><a>1</a><b>1</b><a>1</a></r>")).toEqual(["identity /r/a[2]"]);
    expect(refusal(() => write(schema, { a: ["1", "1"] }))).toHaveLength(1);
  });
});

import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { refusal, root, write } from "../support/outcomes.js";
import { Order, order } from "../support/shop.js";

describe("options", () => {
  const schema = root(
    { a: xml.element(z.string(), { namespace: "urn:a" }), n: xml.attribute(z.int().default(1)) },
    { namespace: "urn:n" },
  );
  const value = { a: "é€" };

  test.each([
    [{}, '<?xml version="1.0" encoding="UTF-8"?><r xmlns="urn:n" xmlns:ns1="urn:a" n="1"><ns1:a>é€</ns1:a></r>'],
    [
      { indent: "\t", omitDefaults: true },
      '<?xml version="1.0" encoding="UTF-8"?>\n<r xmlns="urn:n" xmlns:ns1="urn:a">\n\t<ns1:a>é€</ns1:a>\n</r>',
    ],
    [
      { encoding: "latin1", namespaces: { n: "urn:n", "": "urn:a" } },
      '<?xml version="1.0" encoding="ISO-8859-1"?><n:r xmlns="urn:a" xmlns:n="urn:n" n="1"><a>é&#x20AC;</a></n:r>',
    ],
  ])("%j", (options, expected) => {
    expect(xml.stringify(schema, value, options)).toBe(expected);
  });

  test("schema locations go on the root", () => {
    const text = write(schema, value, { schemaLocation: { "urn:n": "n.xsd" }, noNamespaceSchemaLocation: "a&b.xsd" });
    expect(xml.parse(xml.any(), text).attributes).toEqual({
      "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation": "urn:n n.xsd",
      "{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation": "a&b.xsd",
      n: "1",
    });
  });

  test("XML 1.1 can hold control characters", () => {
    expect(xml.parse(schema, xml.stringify(schema, { a: "\u0001" }, { version: "1.1" })).a).toBe("\u0001");
  });

  test("bytes are in the encoding that they declare", () => {
    const value = xml.parse(Order, order);
    expect([...xml.toBytes(Order, value, { encoding: "UTF-16" }).slice(0, 4)]).toEqual([0xff, 0xfe, 0x3c, 0]);
    expect(Buffer.from(xml.toBytes(Order, value, { encoding: "ISO-8859-1" })).toString("latin1")).toContain(
      "Grüße &#x20AC; &#x1F600;",
    );
    expect(refusal(() => write(xml.element("ж", z.int()), 1, { encoding: "ISO-8859-1" }))[0].message).toMatch(/name/);
  });

  test.each([
    { indent: "x" },
    { encoding: "EBCDIC" },
    { namespaces: { "a b": "u" } },
    { namespaces: { xml: "u" } },
    { version: "2" },
  ])("%j is refused", (options) => expect(() => xml.stringify(schema, value, options)).toThrow(TypeError));
});

describe("validation", () => {
  test("gives every issue, with both paths", () => {
    const value = {
      id: "x",
      lines: [{ sku: "101-AB", quantity: 1.5, price: 2.5 }],
      payment: { kind: "card", value: {} },
    };
    expect(refusal(() => write(Order, value)).map(({ path, xml }) => [path.join("."), xml.rule, xml.path])).toEqual([
      ["id", "value", "/order/@id"],
      ["placed", "required", "/order/placed"],
      ["lines.0.quantity", "value", "/order/line[1]/qty"],
      ["lines.0.price", "value", "/order/line[1]/price"],
      ["payment.value.last4", "required", "/order/card/@last4"],
    ]);
  });

  test("refinements see a draft with its arrays and defaults filled in", () => {
    const seen = [];
    const inner = z.object({ tags: z.string().array(), n: z.int().default(3) });
    const schema = root({ inner, list: inner.array() }).refine((value) => seen.push(value));
    write(schema, { inner: {} });
    expect(seen).toEqual([{ inner: { tags: [], n: 3 }, list: [] }]);
  });

  test("a strict object refuses unknown keys", () => {
    expect(refusal(() => write(xml.element("r", z.strictObject({})), { a: 1 }))).toMatchObject([
      { code: "unrecognized_keys", keys: ["a"] },
    ]);
  });

  test("a pattern on a number picks a spelling, or is an issue", () => {
    expect(write(root({ n: xs.int({ pattern: "\\d{3}" }) }), { n: 7 })).toBe("<r><n>007</n></r>");
    expect(refusal(() => write(root({ n: xs.int({ pattern: "\\d{3}" }) }), { n: 1234 }))).toMatchObject([
      { path: ["n"] },
    ]);
  });

  test("a cycle is an issue with its path, and a shared value is written twice", () => {
    const node = z.lazy(() => z.object({ n: node.array() }));
    const schema = xml.element("n", node);
    const shared = { n: [] };
    expect(write(schema, { n: [shared, shared] })).toBe("<n><n/><n/></n>");
    shared.n.push({ n: [shared] });
    const element = { qname: "a", children: [] };
    element.children.push(element);
    for (const writer of [xml.stringify, json.stringify]) {
      expect(refusal(() => writer(schema, shared))).toMatchObject([
        { path: ["n", 0, "n", 0], message: expect.stringContaining("cycle") },
      ]);
      expect(refusal(() => writer(xml.any(), element))).toMatchObject([{ path: ["children", 0] }]);
    }
  });
});

describe("omitDefaults", () => {
  test("tells apart the instances of a class that hides its state", () => {
    const url = z.codec(z.url(), z.instanceof(URL), { decode: (text) => new URL(text), encode: ({ href }) => href });
    const schema = root({ a: url.default(new URL("http://a.example/")) });
    expect(write(schema, { a: new URL("http://a.example/") }, { omitDefaults: true })).toBe("<r/>");
    expect(write(schema, { a: new URL("http://b.example/") }, { omitDefaults: true })).toBe(
      "<r><a>http://b.example/</a></r>",
    );
  });

  test("keeps a child only where the content model needs it", () => {
    const fields = { a: z.int().default(1), b: z.int() };
    const withModel = (a) => xml.element("r", xml.sequence(fields, { content: { sequence: [a, "b"] } }));
    const [value, options] = [{ a: 1, b: 2 }, { omitDefaults: true }];
    expect(write(withModel("a"), value, options)).toBe("<r><a>1</a><b>2</b></r>");
    expect(json.stringify(withModel("a"), value, options)).toBe('{"a":1,"b":2}');
    expect(write(withModel({ field: "a", min: 0 }), value, options)).toBe("<r><b>2</b></r>");
  });

  test("keeps a moment that its default would make anew", () => {
    const [made, given] = [z.date().default(() => new Date(0)), z.date().default(new Date(0))];
    const text = write(root({ made, given }), { made: new Date(0), given: new Date(0) }, { omitDefaults: true });
    expect(text).toMatch(/^<r><made>1970[^<]*<\/made><\/r>$/);
  });
});

test("ISO-8859-1 with no declaration is also UTF-8", () => {
  const bytes = xml.toBytes(root({ a: z.string() }), { a: "é" }, { encoding: "ISO-8859-1", declaration: false });
  expect(Buffer.from(bytes).toString()).toBe("<r><a>&#xE9;</a></r>");
});

test("a fixed element has the schema's spelling, where that keeps the value", () => {
  expect(write(xml.element("r", xs.boolean(), { fixed: "1" }), true)).toBe("<r>1</r>");
  expect(write(xml.element("r", xs.decimal(), { fixed: "1" }), "1.0")).toBe("<r>1.0</r>");
});

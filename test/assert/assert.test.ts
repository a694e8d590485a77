import { describe, expect, test } from "vitest";
import { json, XmlSchemaError, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import { toXsd } from "xmlzod/xsd";
import * as z from "zod";

const bounds = z.object({ low: xml.attribute("min", xs.int()), max: xml.attribute(xs.int()).default(10) });
const Range = assert(bounds, "@min le @max");
const Ranges = xml.element("ranges", z.object({ range: Range.array() }));

function issuesOf(work) {
  try {
    work();
    return [];
  } catch (error) {
    if (error.issues === undefined) throw error;
    return error.issues;
  }
}

describe("an assertion on an object", () => {
  const bad = { range: [{ low: 9 }, { low: 11 }] };
  test.each([
    ["reading", () => xml.parse(Ranges, '<ranges><range min="9"/><range min="11"/></ranges>')],
    ["writing", () => xml.stringify(Ranges, bad)],
    ["writing without defaults", () => xml.stringify(Ranges, bad, { omitDefaults: true })],
    ["reading JSON", () => json.decode(Ranges, bad)],
    ["writing JSON", () => json.encode(Ranges, bad)],
  ])("holds on %s", (_, work) => {
    expect(issuesOf(work)).toMatchObject([
      {
        code: "custom",
        path: ["range", 1],
        message: 'Expected "@min le @max" to be true',
        params: { test: "@min le @max" },
        xml: { rule: "value", path: "/ranges/range[2]" },
      },
    ]);
  });

  test("is not evaluated on content that is not valid", () => {
    expect(issuesOf(() => xml.parse(Ranges, '<ranges><range min="x"/></ranges>'))).toMatchObject([
      { code: "invalid_format" },
    ]);
  });

  test("stays through extend, adds up, and leaves the original alone", () => {
    const Narrow = xml.element("r", assert(Range.extend({ note: z.string().optional() }), "@max - @min lt 5 or note"));
    const verdicts = ['<r min="9"/>', '<r min="11"/>', '<r min="1"/>'].map(
      (text) => xml.safeParse(Narrow, text).success,
    );
    expect(verdicts).toEqual([true, false, false]);
    expect(xml.safeParse(xml.element("r", bounds), '<r min="11"/>').success).toBe(true);
  });

  test("comes before transforms and catches, and picks a union's member", () => {
    const Width = xml.element("r", Range.transform(({ low, max }) => max - low).catch(-1));
    expect([xml.parse(Width, '<r min="4"/>'), xml.parse(Width, '<r min="14"/>')]).toEqual([6, -1]);
    expect([json.decode(Width, { low: 4 }), json.decode(Width, { low: 14 })]).toEqual([6, -1]);
    const Either = xml.element("r", z.union([Range, z.object({ min: xml.attribute(z.string()) })]));
    expect(xml.parse(Either, '<r min="14"/>')).toEqual({ min: "14" });
  });

  test("sees only its own element, at every level of a recursive type", () => {
    const Tree = assert(
      z.object({
        size: xml.attribute(xs.int()),
        get tree() {
          return Tree.array();
        },
      }),
      "@size eq count(.//tree) and empty(.. | following::* | preceding::*)",
    );
    const Root = xml.element("tree", Tree);
    const value = xml.parse(Root, '<tree size="3"><tree size="1"><tree size="0"/></tree><tree size="0"/></tree>');
    expect(json.decode(Root, json.encode(Root, value))).toEqual(value);
    value.tree[0].size = 2;
    expect(issuesOf(() => json.decode(Root, value))).toMatchObject([{ path: ["tree", 0] }]);
  });

  test("is reported for each inner element that fails, up to the limit on issues", () => {
    const Outer = assert(Ranges, "range");
    const range = Array.from({ length: 300 }, (_, index) => ({ low: index % 2 ? 11 : 1 }));
    const issues = issuesOf(() => xml.stringify(Outer, { range }));
    expect(issues).toHaveLength(101);
    expect(issues[99]).toMatchObject({ path: ["range", 199], xml: { path: "/ranges/range[200]" } });
  });

  test("has the typed text in $value, behind a codec too", () => {
    const cents = z.codec(xs.decimal(), z.number(), {
      decode: (text) => Number(text) * 100,
      encode: (n) => String(n / 100),
    });
    const Price = xml.element("p", assert(z.object({ cents: xml.text(cents) }), "$value lt 10"));
    expect(xml.parse(Price, "<p>9.5</p>")).toEqual({ cents: 950 });
    expect(issuesOf(() => xml.stringify(Price, { cents: 950 }))).toEqual([]);
    expect(issuesOf(() => xml.stringify(Price, { cents: 1000 }))).toHaveLength(1);
  });

  test("sees the schema's names, and not what the read options pass over", () => {
    const fields = z.object({ a: xs.int(), b: xs.int().optional() });
    const Loose = xml.element("r", assert(fields, "a eq 1 and count(*) eq 1", { namespaces: { "": "urn:a" } }), {
      namespace: "urn:a",
    });
    const options = {
      ignoreCase: true,
      ignoreNamespaces: true,
      unknownElements: "ignore",
      emptyAsAbsent: true,
    } as const;
    expect(xml.parse(Loose, "<r><A>1</A><b/><other/></r>", options)).toEqual({ a: 1 });
  });

  test('sees the empty values that emptyAsAbsent: "invalid" keeps, and no others', () => {
    const [text, number] = [z.string().optional(), xs.int().optional()];
    const fields = z.object({ s: text, n: number, t: xml.attribute(text), m: xml.attribute(number) });
    const Empty = xml.element("r", assert(fields, "s and @t and not(n or @m)"));
    expect(xml.parse(Empty, '<r t="" m=""><s/><n/></r>', { emptyAsAbsent: "invalid" })).toEqual({ s: "", t: "" });
  });

  test("holds in JSON on text that XML could not hold", () => {
    const Short = assert(z.object({ a: z.string() }), "string-length(a) lt 3");
    expect([
      json.safeParse(Short, '{"a":"\\u0000"}').success,
      json.safeParse(Short, '{"a":"ab\\u0000"}').success,
    ]).toEqual([true, false]);
  });

  test("holds in a JSON array, and is refused where XML has no form", () => {
    expect(issuesOf(() => json.decode(Range.array(), bad.range))).toMatchObject([{ path: [1] }]);
    const Free = assert(z.object({ free: z.unknown() }), "false()");
    expect(() => json.decode(Free, { free: [1] })).toThrow("no XML form");
    const Pair = assert(z.object({ n: z.tuple([z.int(), z.string()]) }), "n[1] = 1");
    expect([1, 2].map((n) => json.safeParse(Pair, `{"n":[${n},"a"]}`).success)).toEqual([true, false]);
  });

  test("holds on each streamed item, and cannot be around a stream", async () => {
    async function* range() {
      yield* bad.range;
    }
    const written = (schema) => new Response(xml.toStream(schema, { range: range() })).text();
    await expect(written(Ranges)).rejects.toThrow("@min le @max");
    await expect(written(assert(Ranges, "range"))).rejects.toThrow(XmlSchemaError);
  });

  test("is a warning for toXsd", () => {
    const warnings = [];
    toXsd(Ranges, { onLoss: (warning) => warnings.push(warning) });
    expect(JSON.stringify(warnings)).toContain("Assertions");
  });
});

describe("an assertion on a simple type", () => {
  const Even = assert(xs.int(), "$value mod 2 = 0");
  const Count = xml.element("r", z.object({ n: xml.attribute(Even) }));

  test.each([
    ["reading", () => xml.parse(Count, '<r n="3"/>')],
    ["writing", () => xml.stringify(Count, { n: 3 })],
    ["reading JSON", () => json.decode(Count, { n: 3 })],
    ["writing JSON", () => json.encode(Count, { n: 3 })],
    ["Zod's parse", () => Count.parse({ n: 3 })],
  ])("holds on %s", (_, work) => {
    expect(issuesOf(work)).toMatchObject([{ path: ["n"], message: 'Expected "$value mod 2 = 0" to be true, found 3' }]);
  });

  test("stays through a restriction, and picks a union's member", () => {
    expect([2, 3, 12].map((n) => xs.restrict(Even, { maxInclusive: 9 }).safeParse(n).success)).toEqual([
      true,
      false,
      false,
    ]);
    const Either = xml.element("r", xs.union([Even, xs.string()]));
    expect([xml.parse(Either, "<r>2</r>"), xml.parse(Either, "<r>3</r>")]).toEqual([2, "3"]);
  });

  test("has a union's value in its member's type", () => {
    const Day = xml.element("r", assert(xs.union([xs.date(), xs.int()]), "$value instance of xs:date"));
    expect(["2024-05-17", "5"].map((text) => xml.safeParse(Day, `<r>${text}</r>`).success)).toEqual([true, false]);
  });

  test("is refused on a wrapper or a group", () => {
    expect(() => assert(xs.int().optional(), "true()")).toThrow("found z.optional");
    expect(() => assert(xml.choice({ a: z.string() }), "true()")).toThrow("found xml.choice");
  });
});

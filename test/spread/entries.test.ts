import { DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write, XSI } from "../support/outcomes.js";

const pairs = { key: "@name", value: "@value" };
const p = (name, value) => `<p name="${name}" value="${value}"/>`;
const r = (...parts) => `<r>${parts.join("")}</r>`;
const Settings = z.object({ retries: z.int(), host: z.string().optional(), port: z.int().default(80) });
const Suite = root({ settings: xml.entries("p", Settings, pairs), note: z.string().optional() });
const Counts = root({ counts: xml.entries("p", z.record(z.string(), z.int()), pairs) });
const Strings = root({
  strings: xml.entries("string", z.record(z.string(), z.string()), { key: "@name" }),
  arrays: xml.entries("array", z.record(z.string(), xml.element("item", z.string()).array()), { key: "@name" }),
});
const Value = xml.choice({
  int: z.int(),
  string: z.string(),
  get struct() {
    return xml.element(xml.entries("member", z.record(z.string(), Value), { key: "name", value: "value" }));
  },
});
const Dependencies = root({
  all: xml.entries("d", z.record(z.string(), z.object({ version: z.string() })), { key: "id" }),
});

describe("reading and writing", () => {
  test("an object's keys each have their own type, in any order and among other children", () => {
    const value = { settings: { retries: 3, host: "a", port: 80 }, note: "n" };
    expectBinding(Suite, r(p("host", "a"), "<note>n</note>", p("retries", "03")), value);
    expect(write(Suite, { settings: { retries: 3 } })).toBe(r(p("retries", 3), p("port", 80)));
    expect(write(Suite, { settings: { retries: 3 } }, { omitDefaults: true })).toBe(r(p("retries", 3)));
  });

  test("a record's keys are any strings, and none is an empty record", () => {
    const counts = JSON.parse('{ "a b": 1, "": 2, "__proto__": 3, "<\\n": 4, "constructor": 5 }');
    const text = r(p("a b", 1), p("", 2), p("__proto__", 3), p("&lt;&#10;", 4), p("constructor", 5));
    for (const value of [xml.parse(Counts, text), json.parse(Counts, JSON.stringify({ counts }))]) {
      expect(Object.entries(value.counts)).toEqual(Object.entries(counts));
      expect(Object.entries(xml.parse(Counts, write(Counts, value)).counts)).toEqual(Object.entries(counts));
    }
    expectBinding(Counts, "<r/>", { counts: {} });
  });

  test("with no value option, the value is the element, to which its key is no unknown attribute", () => {
    const text = r('<string name="a">A</string><array name="l"><item>x</item></array><string name="b"/>');
    const value = { strings: { a: "A", b: "" }, arrays: { l: ["x"] } };
    expectBinding(Strings, text, value);
    expect(xml.parse(Strings, text, { unknownAttributes: "error" })).toEqual(value);
    expect(xml.parse(Strings, new DOMParser().parseFromString(text, "text/xml"))).toEqual(value);
    expect(xml.parse(Strings, text, { emptyAsAbsent: true }).strings).toEqual({ a: "A" });
  });

  test("a key in a child may follow its value, and is written first", () => {
    const member = (name, value) => `<member><name>${name}</name><value>${value}</value></member>`;
    const inner = { kind: "struct", value: { b: { kind: "int", value: 1 } } };
    const text = `<struct>${member("a", `<struct>${member("b", "<int>1</int>")}</struct>`)}</struct>`;
    expectBinding(Value, text, { kind: "struct", value: { a: inner } });
    expect(write(Value, { kind: "struct", value: { a: inner } })).toBe(text);
    expectBinding(Dependencies, r("<d><version>1</version><id>a</id></d>"), { all: { a: { version: "1" } } });
    expect(write(Dependencies, { all: { a: { version: "1" } } })).toBe(r("<d><id>a</id><version>1</version></d>"));
    expect(placesOf(Dependencies, r("<d>lost<id>a</id><version>1</version></d>"))).toEqual(["unexpected /r/d[1]"]);
  });

  test("a value may have the key as a field of its own, and then the two must agree", () => {
    const Named = root({
      all: xml.entries("p", z.record(z.string(), z.object({ name: xml.attribute(z.string()) })), { key: "@name" }),
    });
    expectBinding(Named, r('<p name="a"/>'), { all: { a: { name: "a" } } });
    expect(refusal(() => write(Named, { all: { a: { name: "b" } } }))).toMatchObject([{ path: ["all", "a", "name"] }]);
  });

  test("values may be nil, lists and unions, and names may have prefixes", () => {
    const shape = z.object({ nil: z.int().nullable(), list: z.int().array(), either: z.union([z.int(), z.string()]) });
    const schema = root({ all: xml.entries("a:p", shape, { key: "@a:name" }) }, { namespaces: { a: "urn:a" } });
    const entries = '<b:p b:name="nil" xsi:nil="true"/><b:p b:name="list">1 2</b:p><b:p b:name="either">x</b:p>';
    expectBinding(schema, `<r xmlns:b="urn:a" ${XSI}>${entries}</r>`, {
      all: { nil: null, list: [1, 2], either: "x" },
    });
    const value = { all: { nil: 1, list: [], either: "5" } };
    expect(xml.parse(schema, write(schema, value))).toEqual(value);
    expect(write(schema, value)).toContain('<a:p a:name="nil">1</a:p>');
  });

  test("xml.element puts an element around them, and .optional() and .default() apply to the whole", () => {
    const entries = xml.entries("p", z.record(z.string(), z.int()), pairs);
    expectBinding(root({ all: xml.element("ps", entries).array() }), r("<ps/>", `<ps>${p("a", 1)}</ps>`), {
      all: [{}, { a: 1 }],
    });
    expectBinding(root({ all: entries.optional() }), "<r/>", {});
    const defaulted = root({ all: entries.default({ a: 1 }) });
    expectBinding(defaulted, "<r/>", { all: { a: 1 } });
    expect(refusal(() => write(defaulted, { all: {} }))[0].message).toMatch(/read back as the default/);
    const optional = root({ all: xml.entries("p", Settings.pick({ port: true }), pairs).optional() });
    expect(refusal(() => write(optional, { all: { port: 80 } }, { omitDefaults: true }))[0].message).toMatch(
      /read back as absent/,
    );
    expect(xml.edit(root({ all: entries.optional() }), r(p("a", 1)), { all: {} })).toBe("<r></r>");
  });

  test("a catchall takes the other keys", () => {
    const schema = root({ all: xml.entries("p", z.object({ on: z.boolean() }).catchall(z.int()), pairs) });
    const text = r(p("a b", 1), p("on", true));
    expectBinding(schema, text, { all: { on: true, "a b": 1 } });
    expect(xml.edit(schema, text, { all: { on: true, "a b": 2, c: 3 } })).toBe(
      r(p("a b", 2), p("c", 3), p("on", true)),
    );
    expect(refusal(() => write(schema, { all: { on: true, c: "x" } }))).toMatchObject([
      { path: ["all", "c"], xml: { path: "/r/p[2]/@value" } },
    ]);
    const Open = root({ all: xml.entries("d", z.record(z.string(), z.object({}).catchall(z.int())), { key: "id" }) });
    expectBinding(Open, r("<d><n>1</n><id>a</id></d>"), { all: { a: { n: 1 } } });
  });

  test("in a sequence they have their place", () => {
    const schema = xml.element(
      "r",
      xml.sequence({ all: xml.entries("p", z.record(z.string(), z.int()), pairs), end: z.int() }),
    );
    expectBinding(schema, r(p("a", 1), p("b", 2), "<end>1</end>"), { all: { a: 1, b: 2 }, end: 1 });
    expectBinding(schema, r("<end>1</end>"), { all: {}, end: 1 });
    expect(placesOf(schema, r("<end>1</end>", p("a", 1)))).toEqual(["unexpected /r/p"]);
  });

  test("records of a stream have them, and hot types read and write them alike", async () => {
    const Rows = xml.element("rows", Suite.array());
    const rows = Array.from({ length: 300 }, (_, retries) => ({ settings: { retries, port: 1 }, note: "n" }));
    const text = write(Rows, rows);
    expect(text).toContain(r(p("retries", 299), p("port", 1), "<note>n</note>"));
    expect(xml.parse(Rows, text)).toEqual(rows);
    expect(json.parse(Rows, json.stringify(Rows, rows))).toEqual(rows);
    const streamed = [];
    for await (const row of xml.stream(Suite, text, { path: "/rows/r" })) streamed.push(row);
    expect(streamed).toEqual(rows);
    expect(placesOf(Rows, text.replace("</rows>", "<r/></rows>"))).toEqual(["required /rows/r[301]"]);
  });
});

describe("issues", () => {
  const summary = (schema, text, options?) =>
    issuesOf(schema, text, options).map(({ path, xml }) => `${path.join(".")} ${xml.path} ${xml.line}:${xml.column}`);

  test("each has the key in its path, and the place of its entry", () => {
    const text = `<r>\n${p("a", 1)}\n${p("b", "x")}\n${p("a", 2)}\n<p value="1"/>\n<p name="c"/>\n</r>`;
    expect(summary(Counts, text)).toEqual([
      "counts.b /r/p[2]/@value 3:13",
      "counts.a /r/p[3] 4:1",
      "counts /r/p[4]/@name 5:1",
      "counts.c /r/p[5]/@value 6:1",
    ]);
    expect(issuesOf(Counts, text)[1].message).toBe('Expected only one <p> with the key "a", found another');
  });

  test("a missing key is named", () => {
    expect(issuesOf(Suite, "<r/>")).toMatchObject([
      { path: ["settings", "retries"], message: 'Expected <p> with the key "retries", found none' },
    ]);
  });

  test("an unknown key counts as an unknown element", () => {
    const text = r(p("retries", 1), p("other", 2));
    expect(placesOf(Suite, text)).toEqual(["unexpected /r/p[2]/@name"]);
    const skipped = [];
    const value = xml.parse(Suite, text, { unknownElements: (issue) => skipped.push(issue.xml.path) });
    expect([value, skipped]).toEqual([{ settings: { retries: 1, port: 80 } }, ["/r/p[2]"]]);
  });

  test("a record's key is checked", () => {
    const schema = root({ all: xml.entries("p", z.record(z.string().max(1), z.int()), pairs) });
    expect(issuesOf(schema, r(p("ab", 1)))).toMatchObject([
      { code: "invalid_key", path: ["all", "ab"], xml: { path: "/r/p[1]/@name" } },
    ]);
  });

  test("a refinement's path leads to the entry, wherever that is in the document", () => {
    const refined = Settings.refine(({ retries }) => retries < 5, { path: ["retries"] });
    const text = `<r>\n${p("port", 1)}\n${p("retries", 9)}</r>`;
    expect(summary(root({ all: xml.entries("p", refined, pairs) }), text)).toEqual(["all.retries /r/p[2]/@value 3:19"]);
  });

  test("writing names the entry", () => {
    expect(refusal(() => write(Counts, { counts: { a: 1, b: "x" } }))).toMatchObject([
      { path: ["counts", "b"], xml: { path: "/r/p[2]/@value" } },
    ]);
    expect(refusal(() => write(Counts, { counts: { "\0": 1 } }))).toMatchObject([{ path: ["counts", "\0"] }]);
  });

  test.each([
    [() => xml.entries("p", z.string(), pairs), /takes a z.record or a z.object, found a z.string/],
    [() => xml.entries("p", Settings), /two places such as/],
    [() => root({ all: xml.entries("p", Settings, pairs).array() }), /put xml.element around it/],
    [() => root({ all: xml.entries("p", Settings, pairs), p: z.int() }), /is the element p, as "all" is/],
    [() => root({ all: xml.entries("p", Settings, { key: "id" }) }), /no room for the key <id>/],
    [() => root({ all: xml.entries("p", z.object({ a: Settings }), pairs) }), /"all.a" .* cannot be an attribute/],
    [() => root({ all: xml.entries("p", Settings.loose(), pairs) }), /z.unknown, which has no XML form/],
    [() => xml.entries("p", Settings, pairs), /a document has one root element/],
  ])("a schema that cannot be read is refused: %#", (make, message) => {
    expect(() => xml.parse(make(), "<r/>")).toThrow(message);
  });
});

test("JSON and its schema are those of the record or the object", () => {
  const Dates = root({ all: xml.entries("p", z.record(z.string(), xs.date()), pairs) });
  expect(json.stringify(Dates, xml.parse(Dates, r(p("a b", "2020-01-02"))))).toBe('{"all":{"a b":"2020-01-02"}}');
  expect(json.schema(Counts).properties.counts.propertyNames).toEqual({ type: "string" });
  expect(json.schema(Suite).properties.settings).toEqual(json.schema(root({ settings: Settings })).properties.settings);
});

test("an assertion sees the entries, untyped", () => {
  const all = xml.entries("e", z.record(z.string(), z.int()), { key: "k", value: "v" });
  const schema = xml.element("r", assert(z.object({ all }), "e[k = 'a']/v = 2"));
  expectBinding(schema, r("<e><k>a</k><v>02</v></e>"), { all: { a: 2 } });
  expect(xml.safeParse(schema, r("<e><k>a</k><v>3</v></e>")).success).toBe(false);
});

describe("editing", () => {
  const lines = (...parts) => `<r>\n${parts.map((part) => `  ${part}\n`).join("")}</r>`;

  test("a change leaves the other entries in their order, and writes no default", () => {
    const before = lines(p("host", "a"), "<note>n</note>", "<p value='03' name='retries'/> <!-- c -->");
    expect(xml.edit(Suite, before, (value) => void Object.assign(value.settings, { host: "b" }))).toBe(
      before.replace('"a"', '"b"'),
    );
    expect(xml.edit(Suite, before, (value) => void Object.assign(value.settings, { retries: 4 }))).toBe(
      before.replace("03", "4"),
    );
  });

  test("keys are added and removed", () => {
    const before = lines(p("b", 1), p("2", 2), p("c", 3));
    expect(xml.edit(Counts, before, ({ counts }) => void Object.assign(counts, { d: 4 }))).toBe(
      lines(p("b", 1), p("2", 2), p("c", 3), p("d", 4)),
    );
    expect(xml.edit(Counts, before, ({ counts }) => void delete counts.b)).toBe(lines(p("2", 2), p("c", 3)));
    expect(xml.edit(Counts, "<r></r>", { counts: { a: 1 } })).toBe(r(p("a", 1)));
  });

  test("an entry with no value is given one, and one that is passed over stays", () => {
    const before = lines(p("other", 0), p("retries", 1), '<p name="host"/>');
    const after = xml.edit(Suite, before, ({ settings }) => void Object.assign(settings, { host: "h" }), {
      unknownElements: "ignore",
    });
    expect(after).toBe(lines(p("other", 0), p("retries", 1), p("host", "h")));
  });

  test("a value that is the element keeps its key", () => {
    const before = lines('<string name="a">A</string>', '<array name="l"><item>x</item></array>');
    const after = xml.edit(Strings, before, ({ strings, arrays }) => {
      Object.assign(strings, { a: "B", b: "C" });
      arrays.l.push("y");
    });
    expect(after).toBe(
      lines(
        '<string name="a">B</string>',
        '<string name="b">C</string>',
        '<array name="l"><item>x</item><item>y</item></array>',
      ),
    );
    const changed = xml.edit(Dependencies, r("<d><version>1</version><id>a</id></d>"), {
      all: { a: { version: "2" }, b: { version: "3" } },
    });
    expect(changed).toBe(r("<d><version>2</version><id>a</id></d><d><id>b</id><version>3</version></d>"));
  });

  test("a bad value is refused at its key", () => {
    expect(refusal(() => xml.edit(Counts, r(p("a", 1)), { counts: { a: 1.5 } }))).toMatchObject([
      { path: ["counts", "a"] },
    ]);
  });
});

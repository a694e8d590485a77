import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, expectTypeOf, test } from "vitest";
import { type Change, json, XmlDate, XmlDateTime, XmlDuration, type XmlIssue, XmlSchemaError, xml, xs } from "xmlzod";
import { type Alternative, alternatives, assert } from "xmlzod/assert";
import { editFile } from "xmlzod/node";
import { loadXsd, toXsd } from "xmlzod/xsd";
import * as z from "zod";
import { collect, fixture, promised, rules, scratchFolder, thrown } from "../support.js";

const folder = scratchFolder();
const bare = { declaration: false };

describe("editing", () => {
  const Job = z.object({ id: xml.attribute(z.int().min(1)) });
  const Board = xml.element("board", z.object({ title: z.string(), todo: Job.array(), done: Job.array() }));
  const source =
    "<board>\n  <title>Old</title> <!-- ours -->\n  <todo id='1'><note/></todo>\n  <todo id='2'/>\n</board>";
  const options = { unknownElements: "ignore" } as const;
  const rename: Change<typeof Board> = (board) => {
    board.title = "New";
  };

  test("a function or a whole value changes only what differs", () => {
    const edited = xml.edit(Board, source, rename, options);
    expectTypeOf(edited).toEqualTypeOf<string>();
    expect(edited).toBe(source.replace("Old", "New"));
    expect(xml.edit(Board, source, { title: "New", todo: [{ id: 1 }, { id: 2 }] }, options)).toBe(edited);
  });

  test("bytes keep their encoding", () => {
    const latin = (title: string) =>
      Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><board><title>${title}</title></board>`, "latin1");
    const edited: Uint8Array = xml.edit(Board, latin("Old"), { title: "Zoë" });
    expect(Buffer.from(edited)).toEqual(latin("Zoë"));
  });

  test("an item moves with all that is in it, and comments stay", () => {
    const edited = xml.edit(Board, source, (board) => void board.todo.reverse(), options);
    expect(edited).toBe(
      "<board>\n  <title>Old</title> <!-- ours -->\n  <todo id='2'/>\n  <todo id='1'><note/></todo>\n</board>",
    );
  });

  test("an invalid result is a ZodError, and a returned value a TypeError", async () => {
    const { issues } = await thrown(z.ZodError, () =>
      xml.edit(Board, source, { title: "", todo: [{ id: 0 }] }, options),
    );
    expect(issues).toMatchObject([{ code: "too_small", path: ["todo", 0, "id"] }]);
    await thrown(TypeError, () => xml.edit(Board, source, (() => ({ title: "New" })) as never, options));
  });

  test("editFile says whether anything changed", async () => {
    const file = join(folder, "board.xml");
    writeFileSync(file, source);
    expect(await editFile(Board, file, rename, options)).toBe(true);
    expect(await editFile(Board, file, rename, options)).toBe(false);
    expect(readFileSync(file, "utf8")).toBe(source.replace("Old", "New"));
  });
});

describe("xmlzod/assert", () => {
  test("assert holds in reading, writing and JSON", async () => {
    const fields = z.object({ min: xs.int(), max: xs.int() });
    const Range = xml.element("r", assert(fields, "min le p:max", { namespaces: { "": "urn:r", p: "urn:r" } }), {
      namespace: "urn:r",
    });
    expectTypeOf<z.output<typeof Range>>().toEqualTypeOf<{ min: number; max: number }>();
    expect(xml.parse(Range, '<r xmlns="urn:r"><min>9</min><max>10</max></r>')).toEqual({ min: 9, max: 10 });
    expect(xml.safeParse(Range, '<r xmlns="urn:r"><min>2</min><max>1</max></r>').error?.issues).toMatchObject([
      { code: "custom", path: [], params: { test: "min le p:max" }, xml: { rule: "value", path: "/r", line: 1 } },
    ]);
    expect(json.safeParse(Range, '{"min":2,"max":1}').success).toBe(false);
    await thrown(z.ZodError, () => xml.stringify(Range, { min: 2, max: 1 }));
  });

  test("a faulty test is a schema error, and limits.xpathSteps bounds a slow one", async () => {
    await thrown(XmlSchemaError, () => assert(xs.int(), "nothing("));
    const Slow = xml.element("r", assert(z.object({}), "every $n in 1 to 100000 satisfies $n gt 0"));
    expect(xml.safeParse(Slow, "<r/>").success).toBe(true);
    expect(rules(xml.safeParse(Slow, "<r/>", { limits: { xpathSteps: 100 } }).error)).toEqual(["limit"]);
  });

  test("alternatives, with derived and typeNamespace", () => {
    const table: Alternative<"Long" | "Int">[] = [{ type: "Long", derived: ["Int"] }];
    const Size = xml.element("r", alternatives({ Long: xs.long(), Int: xs.int() }, table, { typeNamespace: "urn:t" }));
    const typed = '<r xmlns:t="urn:t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="t:Int">1</r>';
    expectTypeOf<z.output<typeof Size>>().toEqualTypeOf<
      { type: "Long"; value: bigint } | { type: "Int"; value: number }
    >();
    expect(xml.parse(Size, "<r>1</r>")).toEqual({ type: "Long", value: 1n });
    expect(xml.parse(Size, typed)).toEqual({ type: "Int", value: 1 });
  });
});

describe("reading and writing", () => {
  const Note = xml.element("note", z.string());

  test("recover tells of each repair", async () => {
    const dirty = '\n<?xml version="1.0"?><note>Caf&eacute; & bar</note>';
    const issues: XmlIssue[] = [];
    expect(rules(xml.safeParse(Note, dirty).error)).toEqual(["syntax"]);
    expect(xml.parse(Note, dirty, { recover: (repair) => issues.push(repair) })).toBe("Café & bar");
    expect(promised({ issues })?.map(({ xml }) => xml)).toEqual([
      { rule: "syntax", path: "/", line: 2, column: 1 },
      { rule: "syntax", path: "/note", line: 2, column: 31 },
      { rule: "syntax", path: "/note", line: 2, column: 40 },
    ]);
    expect(xml.parse(Note, Buffer.from("<note>\x805</note>", "latin1"), { recover: true })).toBe("€5");
    const feed = new Blob(["<all><note>&nbsp;</note></all>"]).stream();
    expect(await collect(xml.stream(Note, feed, { path: "/all/note", recover: true }))).toEqual(["\u00A0"]);
  });

  test("the options for the prolog and the layout", () => {
    const text = xml.stringify(Note, "", {
      indent: 2,
      newline: "\r\n",
      standalone: false,
      instructions: [{ target: "xml-stylesheet", data: 'href="a.css"' }],
      doctype: { publicId: "-//A//EN", systemId: "note.dtd" },
      selfClose: false,
    });
    expect(text.trimEnd().split("\r\n")).toEqual([
      '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
      '<?xml-stylesheet href="a.css"?>',
      '<!DOCTYPE note PUBLIC "-//A//EN" "note.dtd">',
      "<note></note>",
    ]);
  });

  test("prefixes: false", () => {
    const A = xml.element("a", z.object({ "{urn:b}b": z.int() }));
    expect(xml.stringify(A, { "{urn:b}b": 1 }, { ...bare, prefixes: false })).toBe('<a><b xmlns="urn:b">1</b></a>');
  });

  test("a lossy format rounds, and RFC 822's is written", () => {
    const price = xs.double({ format: (value) => value.toFixed(1), lossy: true });
    const Sale = xml.element("s", z.object({ price, at: xs.dateTime({ format: "rfc822" }) }));
    expect(xml.stringify(Sale, { price: 1.26, at: XmlDateTime.parse("2003-06-10T04:00:00-05:00") }, bare)).toBe(
      "<s><price>1.3</price><at>Tue, 10 Jun 2003 04:00:00 -0500</at></s>",
    );
  });

  test("innerXml is normalised, and must be well-formed", () => {
    const Source = xml.element("s", xml.innerXml());
    expect(xml.parse(Source, "<s>Do <g id='1'></g></s>")).toBe('Do <g id="1"/>');
    expect(Source.safeParse("<open>").success).toBe(false);
  });

  test("a wildcard's notQName, and an XPath's default namespace", () => {
    expect(xml.safeParse(xml.any({ notQName: ["{urn:a}b"] }), '<b xmlns="urn:a"/>').success).toBe(false);
    const href = xml.xpath("link/@href", z.string(), { namespaces: { "": "urn:a" } });
    const Feed = xml.element("feed", z.object({ href }), { namespace: "urn:a" });
    expect(xml.parse(Feed, '<feed xmlns="urn:a"><link href="/a"/></feed>')).toEqual({ href: "/a" });
  });

  test("a duration is added to a date", () => {
    expect(XmlDate.parse("2024-01-31").add(XmlDuration.parse("P1M"))).toStrictEqual(new XmlDate(2024, 2, 29));
    expect(XmlDateTime.parse("2024-03-01T00:00:00Z").add("-PT0.5S").toString()).toBe("2024-02-29T23:59:59.5Z");
  });

  test("JSON takes an encoding, and shapes that XML did not", () => {
    expect(json.parse(Note, Buffer.from('"Zoë"', "latin1"), { encoding: "latin1" })).toBe("Zoë");
    const both = z.object({ on: xs.date() }).and(z.object({ n: z.int() }));
    const Loose = z.looseObject({ pair: z.tuple([xs.long(), z.unknown()]), both });
    const text = '{"pair":["1",{"a b":[]}],"both":{"on":"2024-05-17","n":1},"no name":{"x":null}}';
    const value = json.parse(Loose, text);
    expect(value).toEqual({
      pair: [1n, { "a b": [] }],
      both: { on: new XmlDate(2024, 5, 17), n: 1 },
      "no name": { x: null },
    });
    expect(JSON.parse(json.stringify(Loose, value))).toEqual(JSON.parse(text));
  });

  test("Zod's own toJSONSchema knows the xs types", () => {
    expect(z.toJSONSchema(xs.int({ minInclusive: 1, maxInclusive: 12 }))).toMatchObject({
      type: "integer",
      minimum: 1,
      maximum: 12,
    });
  });
});

describe("xmlzod/xsd", () => {
  const schema = (name: string) => fixture(`schemas/${name}`, "9df210d");

  test("lax tells of each fault, and xsdVersion 1.0 refuses 1.1", async () => {
    const warnings: string[] = [];
    await loadXsd(schema("vendor.xsd"), { lax: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([expect.any(String)]);
    await loadXsd(schema("survey.xsd"));
    await thrown(XmlSchemaError, () => loadXsd(schema("survey.xsd"), { xsdVersion: "1.0" }));
  });

  test("a DTD's module is found by its public ID", async () => {
    const [dtd, catalog] = [join(folder, "main.dtd"), join(folder, "catalog.xml")];
    writeFileSync(dtd, '<!ENTITY % m PUBLIC "-//T//M//EN" "absent.mod">%m;');
    writeFileSync(join(folder, "m.mod"), "<!ELEMENT a (#PCDATA)>");
    writeFileSync(
      catalog,
      '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><public publicId="-//T//M//EN" uri="m.mod"/></catalog>',
    );
    expect(xml.parse((await loadXsd(dtd, { catalog })).element("a"), "<a>1</a>")).toBe("1");
  });

  test("toXsd writes records and innerXml, and tells of a lost assertion", async () => {
    const fields = z.object({ size: z.record(z.enum(["w"]), z.int()), body: xml.innerXml() });
    const losses: string[] = [];
    const files = toXsd(xml.element("r", assert(fields, "size/w gt 0")), { onLoss: ({ path }) => losses.push(path) });
    expect(losses).toEqual(["/r"]);
    writeFileSync(join(folder, "r.xsd"), files["r.xsd"]);
    const { document } = await loadXsd(join(folder, "r.xsd"));
    const accepts = (w: string) => xml.safeParse(document, `<r><size><w>${w}</w></size><body>a<b/></body></r>`).success;
    expect([accepts("1"), accepts("x")]).toEqual([true, false]);
  });
});

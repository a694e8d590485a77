import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, refusal, root, write, XSI } from "../support/outcomes.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

/** Under the default limits, a document's value comes back from XML and from JSON. */
function expectRoundTrip(schema, document) {
  const value = xml.parse(schema, document);
  // As texts, since comparing deep values takes more stack than there is.
  const form = json.stringify(schema, value);
  expect(json.stringify(schema, xml.parse(schema, xml.stringify(schema, value)))).toBe(form);
  expect(json.stringify(schema, json.parse(schema, form))).toBe(form);
}

describe("a blank element that has a default", () => {
  test.each([
    [xs.token(), ""],
    [xs.list(xs.int()), []],
    [xs.hexBinary(), new Uint8Array()],
    [z.string().trim(), ""],
    [z.union([xs.int(), xs.token()]), ""],
    [z.object({ t: xml.text(xs.token()) }), { t: "" }],
    [z.object({ t: xml.text(z.int().optional()) }), {}],
  ])("is written blank (%#)", (type, value) => {
    const schema = xml.element("r", type, { default: "12" });
    expectBinding(schema, "<r> </r>", value);
    expect(write(schema, value)).toBe("<r> </r>");
  });

  test.each([
    [z.string(), ""],
    [xs.normalizedString(), ""],
    [z.union([xs.list(xs.int()), xs.string()]), ""],
    [z.object({ t: xml.text(z.string().optional()) }), {}],
  ])("is no way to write a value that would gain the space (%#)", (type, value) => {
    const schema = xml.element("r", type, { default: "12" });
    expect(refusal(() => write(schema, value))[0].message).toMatch(/read back as its default/);
  });
});

describe("more namespaces than one tag may declare", () => {
  test.each([
    [xml.any(), `<r>${times(2100, (at) => `<a xmlns="urn:${at % 1050}"/>`)}</r>`],
    [xml.any(), `<r${times(1000, (at) => ` a${at}=""`)}>${times(50, (at) => `<a xmlns="urn:${at}"/>`)}</r>`],
    [root({ q: xs.QName().array() }), `<r>${times(1100, (at) => `<q xmlns:p="urn:${at}">p:a</q>`)}</r>`],
    [
      root({ a: z.object({ rest: xml.anyAttributes() }).array() }),
      `<r>${times(1100, (at) => `<a xmlns:p="urn:${at}" p:b=""/>`)}</r>`,
    ],
    [
      root({ q: xs.QName().array(), a: z.object({ b: xml.attribute("{urn:b}b", z.int()) }).array() }),
      `<r>${times(1100, (at) => `<q xmlns:p="urn:${at}">p:a</q>`)}${times(200, () => '<a xmlns:p="urn:b" p:b="1"/>')}</r>`,
    ],
  ])("are declared where they are used (%#)", expectRoundTrip);
});

describe("at the default limits", () => {
  const nested = (start, inside = "", depth = 512) => start.repeat(depth) + inside + "</a>".repeat(depth);
  const Plain = z.object({ a: z.lazy(() => Plain).optional() });
  const Items = z.object({ a: z.lazy(() => Items).array() }).refine(() => true);
  const Mixed = xml.mixed({ a: z.lazy(() => Mixed) });
  const Entries = z.record(
    z.string(),
    z.lazy(() => Entries),
  );
  const Either = z.union([z.int(), z.object({ a: z.lazy(() => Either) })]);
  const Typed = xml.derived({ T: z.object({ a: z.lazy(() => Typed).optional() }) });
  const Known = z.object({ any: xml.any({ known: { a: z.lazy(() => Known) } }).array() });

  // The last three need so much of the call stack that reading itself ends before the limit.
  test.each([
    ["objects", Plain, nested("<a>")],
    ["arrays with refinements", Items, nested("<a>")],
    ["mixed content", Mixed, nested("<a>x")],
    ["any content", xs.anyType(), nested("<a>")],
    ["markup", xml.innerXml(), nested("<a>")],
    ["records", Entries, nested("<a>")],
    ["unions", Either, nested("<a>", "1", 200)],
    ["derived types", Typed, nested(`<a ${XSI} xsi:type="T">`, "", 300)],
    ["known elements of a wildcard", Known, nested("<a>", "", 300)],
  ])("%s nest as deeply in writing and in JSON", (_, type, document) => {
    expectRoundTrip(xml.element("a", type), document);
  });

  test.each([
    [xs.decimal(), `.${"1".repeat(4096)}`],
    [xs.decimal(), `-${"1".repeat(4096)}.`],
    [xs.integer(), "9".repeat(4096)],
    [xs.duration(), `P${"9".repeat(4096)}M`],
    [xs.duration(), `PT${"9".repeat(4096)}S`],
    [xs.time(), `10:00:00.${"1".repeat(4096)}`],
    [xs.gYear(), "9".repeat(4096)],
  ])("a number keeps within the digits (%#)", (type, text) => {
    expectRoundTrip(xml.element("a", type), `<a>${text}</a>`);
  });

  test("a tag keeps within the attributes", () => {
    expectRoundTrip(xml.any(), `<r><a${times(1024, (at) => ` a${at}=""`)}/></r>`);
    expectRoundTrip(xml.any(), `<r${times(512, (at) => ` xmlns:p${at}="urn:${at}" p${at}:a=""`)}/>`);
  });

  test("escapes do not count as entities", () => {
    const schema = xml.element("a", z.string());
    expect(xml.parse(schema, write(schema, "<&\r"), { limits: { entityExpansion: 0 } })).toBe("<&\r");
  });
});

test("markup comes back as the same string, with any options", () => {
  const text = fc.constantFrom("a", " ", "\n", "&amp;", "&#xD;", "\u0085", "\u2028", "\x7F", "é", "q:x", "]]&gt;");
  const raw = fc.string({ unit: fc.constantFrom(..."a <\u0085\u2028\x7F😀"), maxLength: 3 });
  const asides = raw.chain((data) => fc.constantFrom(`<![CDATA[${data}]]>`, `<!--${data}-->`, `<?p a${data}?>`));
  const { content } = fc.letrec((tie) => ({
    content: fc
      .array(fc.oneof({ maxDepth: 4 }, text, asides, tie("element")), { maxLength: 3 })
      .map((all) => all.join("")),
    element: fc
      .tuple(
        fc.constantFrom("v", "q:v", "p:v"),
        fc.subarray([' xmlns="urn:w"', ' xmlns:q="urn:w"', ' xmlns:p="urn:r"', ' q:a="p:b"', ' xml:space="default"']),
        tie("content"),
      )
      .map(([name, attributes, inside]) => `<${name}${attributes.join("")}>${inside}</${name}>`),
  }));
  const options = fc.constantFrom(
    {},
    { prefixes: false },
    { indent: 2, selfClose: false },
    { namespaces: { n: "urn:r" } },
  );
  const schema = root({ m: xml.innerXml() }, { namespace: "urn:r" });
  const property = fc.property(content, options, (markup, given) => {
    const value = xml.parse(schema, `<r xmlns="urn:r" xmlns:p="urn:p" xmlns:q="urn:q"><m>${markup}</m></r>`);
    expect(xml.parse(schema, write(schema, value, given))).toEqual(value);
  });
  fc.assert(property, { seed: 23, numRuns: 300 });
});

describe("indent", () => {
  const Block = z.object({
    space: xml.attribute("xml:space", z.string().optional()),
    b: z.lazy(() => Block).array(),
  });
  const schema = xml.element("r", Block);
  const inner = { b: [{}] };

  test('adds nothing under xml:space="preserve", until "default" ends that', () => {
    const value = { b: [{ space: "preserve", b: [inner, { space: "default", ...inner }, {}] }, inner] };
    const expected = `<r>
 <b xml:space="preserve"><b><b/></b><b xml:space="default">
   <b/>
  </b><b/></b>
 <b>
  <b/>
 </b>
</r>`;
    // Often enough for the type to be compiled.
    for (let turn = 0; turn < 100; turn++) expect(write(schema, value, { indent: 1 }).trim()).toBe(expected);
  });

  test("heeds it among a wildcard's attributes, and in a stream", async () => {
    const open = root({ rest: xml.anyAttributes(), i: z.int().array() });
    const rest = { "{http://www.w3.org/XML/1998/namespace}space": "preserve" };
    const i = ReadableStream.from([1, 2]);
    const text = await new Response(xml.toStream(open, { rest, i }, { indent: 2, declaration: false })).text();
    expect(text.trim()).toBe('<r xml:space="preserve"><i>1</i><i>2</i></r>');
  });
});

test("JSON takes the forms of bytes that XML does", () => {
  const schema = xml.element("r", z.string());
  const padded = new TextEncoder().encode('xx"é"xx');
  const { buffer } = padded.slice(2, 6);
  const foreign = runInNewContext("new Uint8Array(bytes).buffer", { bytes: [...new Uint8Array(buffer)] });
  for (const input of [buffer, foreign, new DataView(padded.buffer, 2, 4), new Uint16Array(buffer)]) {
    expect(json.parse(schema, input)).toBe("é");
    expect(json.safeParse(schema, input, { limits: { inputSize: 3 } }).error.issues[0].xml.rule).toBe("limit");
  }
});

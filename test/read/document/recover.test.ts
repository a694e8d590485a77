import { DOMImplementation } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { split } from "../../text/events.js";

const DC = "http://purl.org/dc/elements/1.1/";
const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';

/** A listener, and the places that it has been told of. */
function listening() {
  const repairs = [];
  const places = () => repairs.map(({ xml }) => `${xml.path} ${xml.line}:${xml.column}`);
  return { repairs, places, recover: (repair) => repairs.push(repair) };
}

async function collect(values) {
  const all = [];
  for await (const value of values) all.push(value);
  return all;
}

const of = (t) => xml.element("r", z.object({ t }));
const dirty = '\n<?xml version="1.0"?><r><t>a&nbsp;b ?x=1&y=2</t></r>';
const clean = { t: "a\xa0b ?x=1&y=2" };
const PLACES = ["/ 2:1", "/r/t 2:29", "/r/t 2:41"];

test("each repair is an issue with its place", () => {
  const { recover, repairs, places } = listening();
  expect(xml.parse(of(z.string()), dirty, { recover })).toEqual(clean);
  expect(places()).toEqual(PLACES);
  expect(repairs[2]).toEqual({
    code: "custom",
    path: [],
    message: expect.stringMatching(/bare "&".*kept as text/),
    xml: { rule: "syntax", path: "/r/t", line: 2, column: 41 },
  });
  expect(xml.parse(of(z.string()), Buffer.from(dirty), { recover: true })).toEqual(clean);
  expect(xml.safeParse(of(z.string()), dirty, { recover: false }).error.message).toContain("set recover");
});

const later = z.string().refine(async () => true);

test.each([
  [
    "a union",
    (options) =>
      xml.parse(xml.element("r", z.union([z.object({ t: z.int() }), z.object({ t: z.string() })])), dirty, options),
  ],
  ["issues", (options) => xml.safeParse(of(z.int()), dirty, options)],
  ["a dangling reference", (options) => xml.safeParse(of(xs.IDREF()), dirty, options)],
  ["a tree", (options) => xml.parseLenient(of(z.int()), dirty, { ...options, emptyAsAbsent: true })],
  ["an asynchronous check", (options) => xml.parseAsync(of(later), dirty, options)],
  ["an asynchronous codec", (options) => xml.codec(of(later), options).parseAsync(dirty)],
  ["a stream", (options) => collect(xml.stream(later, split(dirty, 1), { ...options, path: "/r/t" }))],
  ["an invalid record", (options) => collect(xml.stream(z.int(), [dirty], { ...options, path: "/r/t", onError() {} }))],
])("each is told once, with %s", async (_, read) => {
  const { recover, places } = listening();
  await read({ recover });
  expect(places()).toEqual(PLACES);
});

test("repairs count against no limit, and cost no more as they go on", () => {
  let count = 0;
  const input = `<r><t a="${"&".repeat(50_000)}">${"&\0< ".repeat(50_000)}</t></r>`;
  expect(xml.parse(of(z.string()), input, { recover: () => count++, limits: { issues: 0 } }).t).toHaveLength(150_000);
  expect(count).toBe(200_000);
});

test("what the function throws is thrown, and a misspelt option is refused", () => {
  const recover = () => {
    throw new RangeError("too dirty");
  };
  expect(() => xml.safeParse(of(z.string()), dirty, { recover })).toThrow("too dirty");
  expect(() => xml.parse(of(z.string()), dirty, { recover: "false" })).toThrow(TypeError);
});

test("those of included files are in order among the others, at their xi:include", async () => {
  const files = { "a.xml": "<t>\n&eacute;</t>", "b.txt": Buffer.from([0x80]) };
  const input = `<r ${XI}>\n<t>&</t>\n<xi:include href="a.xml"/>\n<t><xi:include href="b.txt" parse="text"/>&</t></r>`;
  const { recover, repairs, places } = listening();
  const options = { recover, xinclude: true, resolve: async (url) => files[url] };
  expect(await xml.parseAsync(of(later.array()), input, options)).toEqual({ t: ["&", "\né", "€&"] });
  expect(places()).toEqual(["/r/t 2:4", "/r/include 3:1", "/r/t/include 4:4", "/r/t 4:43"]);
  expect(repairs[1].message).toContain('In "a.xml", line 2, column 1');
});

describe("messages", () => {
  const M = xml.element("m", z.string());

  test.each([1, 5, 1000])("are repaired one by one, and so is the text between them, in chunks of %i", async (size) => {
    const bytes = Buffer.from("<m>1 <\xc2\xa3 it's</m>\nOK <\n<m>\x80</m>\n<m>\xc3\xa9&</m>\0", "latin1");
    const { recover, places } = listening();
    expect(await collect(xml.messages(M, split(bytes, size), { recover }))).toEqual(["1 <£ it's", "€", "é&"]);
    expect(places()).toEqual(["/m 1:6", "/ 2:1", "/ 3:4", "/m 4:5", "/ 4:10"]);
  });

  test("in a legacy encoding keep their names, and are not held back", async () => {
    const source = (async function* () {
      yield Buffer.from("<\xc2\xb7>1</\xc2\xb7>", "latin1");
      throw new Error("asked for more");
    })();
    const messages = xml.messages(xml.element("路", z.int()), source, { recover: true, encoding: "gbk" });
    expect((await messages.next()).value).toBe(1);
  });

  test("name the option for text between them", async () => {
    await expect(collect(xml.messages(M, ["<m/>OK<m/>"]))).rejects.toThrow("set recover");
  });
});

describe("an undeclared prefix", () => {
  const creator = xml.element("creator", z.string(), { namespace: DC });
  const Known = xml.element("r", z.object({ creator }), { namespaces: { dc: DC } });
  const Plain = xml.element("r", z.object({ creator: z.string().optional() }));
  const input = "<r><dc:creator>Ann</dc:creator></r>";
  const recover = true;

  function built() {
    const document = new DOMImplementation().createDocument(null, "r");
    document.documentElement.appendChild(document.createElement("dc:creator")).textContent = "Ann";
    return document;
  }

  test.each([
    ["text", () => input],
    ["a DOM", built],
  ])("in %s takes the schema's URI, and is otherwise an unknown name", (_, make) => {
    const heard = listening();
    expect(xml.parse(Known, make(), heard)).toEqual({ creator: "Ann" });
    expect(heard.repairs).toMatchObject([{ message: expect.stringContaining(DC), xml: { rule: "syntax" } }]);
    expect(xml.safeParse(Known, make()).error.message).toContain("set recover");

    expect(xml.safeParse(Plain, make(), { recover }).error.message).toContain('found the undeclared prefix "dc"');
    expect(xml.parse(Plain, make(), { recover, unknownElements: "ignore" })).toEqual({});
    expect(xml.parse(Plain, make(), { recover, ignoreNamespaces: true })).toEqual({ creator: "Ann" });
  });

  test("takes it in a stream's records, and in their own names", async () => {
    const Creator = xml.element("creator", z.string(), { namespace: DC, namespaces: { dc: DC } });
    expect(await collect(xml.stream(Known, [`<all>${input}</all>`], { recover, path: "/all/r" }))).toEqual([
      { creator: "Ann" },
    ]);
    expect(await collect(xml.stream(Creator, [input], { recover, path: `/r/{${DC}}creator` }))).toEqual(["Ann"]);
  });

  test("does not outrank the document's own", () => {
    const own = input.replace("<r>", '<r xmlns:dc="urn:other">');
    expect(xml.safeParse(Known, own, { recover }).success).toBe(false);
  });

  test("is a repair at each use", () => {
    const Nested = xml.element("dc:a", z.object({ b: z.string().array() }), { namespaces: { dc: DC } });
    const { recover, places } = listening();
    expect(xml.parse(Nested, "<dc:a><dc:b/><dc:b/></dc:a>", { recover })).toEqual({ b: ["", ""] });
    expect(places()).toEqual(["/a 1:1", "/a/b 1:7", "/a/b 1:14"]);
  });

  test("serves a QName within its element", () => {
    const Named = xml.element("t", xs.QName(), { namespace: DC, namespaces: { dc: DC } });
    expect(xml.parse(Named, "<dc:t>dc:x</dc:t>", { recover })).toBe(`{${DC}}x`);
  });

  test.each([
    ["an element in a wildcard", xml.any(), "<r><a><p:b/></a></r>", "/r/a/b"],
    ["an attribute in a wildcard", xml.any({ processContents: "skip" }), '<r p:a="1"/>', "/r/@a"],
    [
      "a typed element in a wildcard",
      xml.any(),
      '<p:r xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema" i:type="s:int">1</p:r>',
      "/r",
    ],
    ["other attributes", xml.element("r", z.object({ rest: xml.anyAttributes() })), '<r p:a="1"/>', "/r/@a"],
    ["a strict object", xml.element("r", z.strictObject({})), '<r p:a="1"/>', "/r/@a"],
    ["a QName", of(xs.QName()), '<r><t p:a="1">p:x</t></r>', "/r/t"],
    ["the root", Plain, "<p:other/>", "/other"],
  ])("that the schema lacks is an issue for %s, and shows as it was written", (_, schema, text, path) => {
    const result = xml.parseLenient(schema, text, { recover });
    expect(result.issues).toMatchObject([{ xml: { path } }]);
    expect(JSON.stringify(result)).not.toContain("\\u0000");
  });

  test("is in no namespace to XPath", () => {
    const shape = {
      own: xml.xpath("count(creator)", z.int()),
      all: xml.xpath("count(*)", z.int()),
      uri: xml.xpath("string(namespace-uri(*))", z.string()),
    };
    expect(xml.parse(xml.element("r", z.object(shape)), input, { recover })).toEqual({ own: 0, all: 1, uri: "" });
  });
});

import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { canonicalize } from "xmlzod/signature";
import { dataPath, describeWithData } from "../support/data.js";
import { libxml2Canonical, refusal, text } from "./signing.js";

const MODES = { inclusive: 0, exclusive: 1, "inclusive-1.1": 2 };
const canonical = (source, options) => text(canonicalize(source, options));
const thrown = (code, message) => expect.objectContaining(refusal(code, message));

describeWithData("public documents", () => {
  const example = (name) => readFileSync(dataPath("signatures/c14n", `${name}.xml`));

  test.each([
    ["31_input", "31_c14n", false],
    ["31_input", "31_c14n-comments", true],
    ["32_input", "32_c14n", false],
    ["33_input", "33_c14n", false],
    ["34_input", "34_c14n", false],
    ["34_input_validatingParser", "34_c14n_validatingParser", false],
    ["36_input", "36_c14n", false],
  ])("the W3C's %s gives %s", (input, output, comments) => {
    for (const method of ["inclusive", "inclusive-1.1"]) {
      expect(canonical(example(input), { method, comments })).toBe(text(example(output)));
    }
  });

  test.each(["example2_2_1", "example2_2_2"])("the exclusive form of %s owes nothing to its ancestors", (name) => {
    const withId = (bytes) => text(bytes).replace(' xml:lang="en"', ' id="e"$&');
    const expected = withId(example("example2_2_c14nized_exclusive"));
    expect(canonical(withId(example(name)), { method: "exclusive", id: "e" })).toBe(expected);
  });

  test("every real document has libxml2's form, by each method", () => {
    const files = readdirSync(dataPath("real"), { recursive: true }).filter((name) => name.endsWith(".xml"));
    const differing = [];
    for (const file of files) {
      const source = readFileSync(dataPath("real", file));
      for (const [method, mode] of Object.entries(MODES)) {
        for (const comments of [false, true]) {
          const expected = libxml2Canonical(source, { mode, withComments: comments });
          if (canonical(source, { method, comments }) !== expected) differing.push([file, method, comments]);
        }
      }
    }
    expect(differing).toEqual([]);
    expect(files.length).toBeGreaterThan(100);
  });
});

const PREFIXES = ["a", "b", "é"];
const uri = fc.constantFrom("urn:1", "urn:2", "urn:10", "http://example.org/");
const some = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 3 }).map((all) => all.join(""));
const value = some("v", " ", "\t", "\r\n", "&#9;", "&#10;", "&#13;", "&lt;", ">", "&amp;", "&quot;", "'", "😀");
const content = some("t", "\r\n", "&#13;", "&lt;>", '"', "😀", "<![CDATA[<&>]]>", "<!-- c -->", "<?p  d ?>", "<?q?>");
const misc = some("\n", "<!--m-->", "<?p d?>");
const prefix = fc.constantFrom("", ...PREFIXES.map((each) => `${each}:`));
const optional = (model) => fc.record(model, { requiredKeys: [] });

const { node } = fc.letrec((tie) => ({
  node: fc.record({
    prefix,
    declarations: optional({
      xmlns: fc.oneof(uri, fc.constant("")),
      ...Object.fromEntries(PREFIXES.map((each) => [`xmlns:${each}`, uri])),
    }),
    // Local names differ, since two prefixes may stand for one namespace.
    attributes: fc.uniqueArray(fc.tuple(prefix, fc.constantFrom("x", "y", "xy", "\uff21", "\u{10000}"), value), {
      selector: ([, local]) => local,
      maxLength: 4,
    }),
    inherited: optional({ "xml:lang": value, "xml:space": fc.constant("preserve"), "xml:other": value }),
    content,
    children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("node"), { minLength: 1, maxLength: 2 })),
  }),
}));

/** Each element's ID is its place in the document, which `ids` counts. */
function spell({ prefix, declarations, attributes, inherited, content, children }, ids) {
  const all = [
    ...attributes.map(([prefix, local, value]) => [prefix + local, value]),
    ...Object.entries({ ...inherited, ...declarations, id: ids.count++ }),
  ];
  const inner = children.map((child) => spell(child, ids) + child.content).join("");
  return `<${prefix}e ${all.map(([name, value]) => `${name}="${value}"`).join("\n")}>${content}${inner}</${prefix}e>`;
}

test("random documents and their elements have libxml2's form", () => {
  const cases = fc.record({
    root: node,
    around: fc.tuple(misc, misc),
    method: fc.constantFrom(...Object.keys(MODES)),
    comments: fc.boolean(),
    listed: fc.subarray(["#default", ...PREFIXES, "absent"]),
    pick: fc.option(fc.nat(), { freq: 3 }),
  });
  const property = fc.property(cases, ({ root, around, method, comments, listed, pick }) => {
    const ids = { count: 0 };
    const declared = PREFIXES.map((each) => `xmlns:${each}="urn:${each.charCodeAt(0)}"`).join(" ");
    const source = `${around[0]}<r ${declared}>${spell(root, ids)}</r>${around[1]}`;
    const id = pick === null ? undefined : String(pick % ids.count);
    const prefixes = method === "exclusive" && listed.length > 0 ? listed : undefined;
    const theirs = { mode: MODES[method], withComments: comments, inclusiveNamespacePrefixes: prefixes };
    const expected = libxml2Canonical(source, theirs, id && `//*[@id = "${id}"]`);
    expect(canonical(source, { method, comments, prefixes, id })).toBe(expected);
  });
  fc.assert(property, { seed: 27, numRuns: 600 });
});

// RFC 3986 §5.4, and the changes to it in Canonical XML 1.1 §2.4.
test.each([
  [["http://a/b/c/d;p?q", "g"], "http://a/b/c/g"],
  [["http://a/b/c/d;p?q", "?y"], "http://a/b/c/d;p?y"],
  [["http://a/b/c/d;p?q", ""], "http://a/b/c/d;p?q"],
  [["http://a/b/c/d;p?q", "//g"], "http://g"],
  [["http://a/b/c/d;p?q", "/./g"], "http://a/g"],
  [["http://a/b/c/d;p?q", "../../../g"], "http://a/g"],
  [["http://a/b/c/d;p?q", ".."], "http://a/b/"],
  [["http://a/b/c/d;p?q", "g:h"], "g:h"],
  [["http://a", "g#s"], "http://a/g"],
  [["..", "..", "x"], "../../x"],
  [["a//b/", "c/", undefined], "a/b/c/"],
  [["abc/", "../"], undefined],
])("in Canonical XML 1.1, the bases %j give %s", (bases, joined) => {
  const base = (value) => (value === undefined ? "" : ` xml:base="${value}"`);
  const tags = bases.map((value, at) => `<e id="${at}" xml:id="i${at}"${base(value)}>`);
  const id = String(bases.length - 1);
  expect(canonical(tags.join("") + "</e>".repeat(bases.length), { method: "inclusive-1.1", id })).toBe(
    `<e id="${id}"${base(joined)} xml:id="i${id}"></e>`,
  );
});

test("only Canonical XML 1.0 inherits xml:id", () => {
  const source = '<a xml:id="a"><b Id="b"/></a>';
  expect(Object.keys(MODES).map((method) => canonical(source, { method, id: "b" }))).toEqual([
    '<b Id="b" xml:id="a"></b>',
    '<b Id="b"></b>',
    '<b Id="b"></b>',
  ]);
});

test("a byte order mark, line ends and an encoding change nothing, and the DTD's comments are left out", () => {
  const source = '<!DOCTYPE a [<!-- d --><?p?><!ENTITY e "é<b/>">]>\r\n<a>\r\n&e;</a>';
  for (const saved of [source, `\ufeff${source}`, Buffer.from(`\ufeff${source}`, "utf16le")]) {
    expect(canonical(saved, { comments: true })).toBe("<a>\né<b></b></a>");
  }
  expect(canonical(Buffer.from("<a>é</a>", "latin1"), { encoding: "latin1" })).toBe("<a>é</a>");
});

test("depth is not limited by the call stack", () => {
  const deep = "<a>".repeat(30_000) + "</a>".repeat(30_000);
  expect(canonical(deep, { limits: { depth: Infinity } })).toBe(deep);
});

test.each([
  ["<a><b></a>", {}, "malformed", "found </a> (line 1, column 7)"],
  ["<a>&nbsp;</a>", {}, "malformed", "&#160; (line 1"],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>', {}, "malformed", "is external (line 1"],
  ["<a><b/></a>", { limits: { depth: 1 } }, "malformed", "limits.depth"],
  ["<a/>", { id: "x" }, "malformed", 'No element has the ID "x"'],
  ['<a id="x">\n<b ID="x"/></a>', { id: "x" }, "malformed", "(lines 1 and 2)"],
  ['<?xml version="1.1"?><a/>', {}, "unsupported", "XML 1.1"],
])("%s with %j is %s", (source, options, code, message) => {
  expect(() => canonicalize(source, options)).toThrow(thrown(code, message));
});

test("a form that is vastly larger than its document is refused, as is an endless xml:base", () => {
  const repeating = `<a xmlns:p="urn:${"x".repeat(50_000)}">${"<p:b/>".repeat(5000)}</a>`;
  expect(() => canonicalize(repeating, { method: "exclusive" })).toThrow(thrown("malformed", "too large"));
  const based = `<a xml:base="${"x/".repeat(2000)}"><b id="b" xml:base="y"/></a>`;
  expect(() => canonicalize(based, { method: "inclusive-1.1", id: "b" })).toThrow(thrown("malformed", "xml:base"));
});

test.each([[{ method: "c14n" }], [{ prefixes: ["a"] }], [{ method: "exclusive", prefixes: "a b" }]])(
  "the options %j are a TypeError",
  (options) => expect(() => canonicalize("<a/>", options)).toThrow(TypeError),
);

import { describe, expect, test, vi } from "vitest";
import { json, XmlSchemaError, xml, xs } from "xmlzod";
import * as z from "zod";
import { refusal, root, XS, XSI } from "../support/outcomes.js";

const text = z.string();
const set = (changes) => (value) => void Object.assign(value, changes);
const ignore = { unknownElements: "ignore" };

describe("a POM, with a partial schema", () => {
  const Dependency = z.object({ artifactId: text, version: text.optional() });
  const list = xml.element("dependency", Dependency.array().optional(), { wrapper: "dependencies" });
  const Pom = xml.element(
    "project",
    z.object({
      version: text,
      name: text.optional(),
      properties: z.record(text, text).optional(),
      dependencies: list,
      management: z.object({ dependencies: list }).optional(),
    }),
    { namespace: "urn:pom" },
  );
  const a = `
    <dependency>
      <artifactId>a</artifactId> <!-- inside -->
      <scope>test</scope>
    </dependency>`;
  const b = "\n    <dependency><artifactId>b</artifactId></dependency>";
  const c = "\n    <dependency><artifactId>c</artifactId></dependency>";
  const pom = `<?xml version='1.0'?>
<!-- top -->
<project xmlns='urn:pom'>
  <version>1.0</version> <!-- bump -->
  <unknown  a = "1" />
  <properties>
    <java.version>17</java.version>
  </properties>
  <dependencies>
    <!-- first -->${a}${b}${c}
  </dependencies>
</project>
`;
  const d = "\n    <dependency>\n      <artifactId>d</artifactId>\n    </dependency>";

  describe.each([
    ["as it is", (source) => source],
    [
      "with CRLF and tabs",
      (source) => source.replaceAll("\n", "\r\n").replace(/^( {2})+/gm, (all) => "\t".repeat(all.length / 2)),
    ],
    ["on one line", (source) => source.replace(/\n */g, "")],
  ])("%s", (_, form) => {
    test.each([
      ["nothing", () => {}, pom],
      ["a value", set({ version: "2.0" }), pom.replace(">1.0<", ">2.0<")],
      ["a new element", set({ name: "<N>" }), pom.replace("bump -->", "bump -->\n  <name>&lt;N&gt;</name>")],
      [
        "a key of a record",
        (p) => void Object.assign(p.properties, { "java.version": "21", x: "1" }),
        pom.replace("17</java.version>", "21</java.version>\n    <x>1</x>"),
      ],
      ["a removal", (p) => void p.dependencies.shift(), pom.replace(a, "")],
      ["an addition", (p) => p.dependencies.push({ artifactId: "d" }), pom.replace(c, c + d)],
      ["a move", (p) => p.dependencies.push(p.dependencies.shift()), pom.replace(a + b + c, b + c + a)],
      ["a reversal", (p) => void p.dependencies.reverse(), pom.replace(a + b + c, c + b + a)],
      [
        "a move with a change",
        (p) => p.dependencies.push(Object.assign(p.dependencies.shift(), { artifactId: "z" })),
        pom.replace(a + b + c, b + c + a.replace(">a<", ">z<")),
      ],
      [
        "a whole new value",
        {
          version: "1.0",
          properties: { "java.version": "17" },
          dependencies: [{ artifactId: "b" }, { artifactId: "c" }, { artifactId: "a" }],
        },
        pom.replace(a + b + c, b + c + a),
      ],
    ])("%s changes just that", (what, change, expected) => {
      const wanted =
        what === "a new element" && !form(pom).includes("\n")
          ? pom.replace("</version>", "</version><name>&lt;N&gt;</name>")
          : expected;
      expect(xml.edit(Pom, form(pom), change, ignore)).toBe(form(wanted));
    });
  });

  test("an item moves into a new parent with all that is inside it", () => {
    const edited = xml.edit(
      Pom,
      pom,
      (p) => void Object.assign(p, { management: { dependencies: [p.dependencies.shift()] } }),
      ignore,
    );
    const moved = `\n  <management>\n    <dependencies>\n      ${a.trim()}\n    </dependencies>\n  </management>`;
    expect(edited).toBe(pom.replace(a, "").replace("</dependencies>", `</dependencies>${moved}`));
  });

  test("a value that came back as JSON changes nothing", () => {
    expect(xml.edit(Pom, pom, json.parse(Pom, json.stringify(Pom, xml.parse(Pom, pom, ignore))), ignore)).toBe(pom);
  });
});

describe("text", () => {
  test.each([
    [text, "<a/>", "x", "<a>x</a>"],
    [text, "<a />", "x", "<a>x</a>"],
    [text, "<a>x</a >", "", "<a></a >"],
    [text, "<a><![CDATA[x]]></a>", "<]]>", "<a><![CDATA[<]]]]><![CDATA[>]]></a>"],
    [text, "<a><![CDATA[x]]></a>", "x&", "<a><![CDATA[x&]]></a>"],
    [text, "<a><![CDATA[x]]></a>", "&x", "<a><![CDATA[&x]]></a>"],
    [text, "<a>1.<!-- c -->0</a>", "2.1", "<a>2.1<!-- c --></a>"],
    [text, "<a>&#169; 2023 &quot;A&quot;</a>", '© 2024 "A"', "<a>&#169; 2024 &quot;A&quot;</a>"],
    [text, "<a>]]x></a>", "]]>", "<a>]]&gt;</a>"],
    [text, "<a>😀</a>", "😁", "<a>😁</a>"],
    [text, "<a>Do <b>not</b> run</a>", "Do not walk", "<a>Do <b>not</b> walk</a>"],
    [z.int(), "<a>\n  1\n</a>", 2, "<a>\n  2\n</a>"],
    [z.int(), "<a>12<unit>kg</unit></a>", 13, "<a>13<unit>kg</unit></a>"],
    [z.int().nullable(), "<a>1<!--c--></a>", null, `<a ${XSI} xsi:nil="true"><!--c--></a>`],
    [z.int().nullable(), `<a ${XSI} xsi:nil='1'/>`, 1, `<a ${XSI}>1</a>`],
    [xs.list(z.int()), "<a>1 2</a>", [1, 2, 3], "<a>1 2 3</a>"],
    [xs.decimal({ pattern: "\\d\\.\\d\\d" }), "<a>1.00</a>", "2.5", "<a>2.50</a>"],
    [xs.QName(), '<a xmlns:p="urn:p">x</a>', "{urn:p}y", '<a xmlns:p="urn:p">p:y</a>'],
    [xs.QName(), "<a>x</a>", "{urn:p}y", '<a xmlns:ns1="urn:p">ns1:y</a>'],
    [z.union([z.int(), text]), "<a>1</a>", "1", `<a ${XS} ${XSI} xsi:type="xs:string">1</a>`],
    [z.union([z.int(), text]), `<a ${XS} ${XSI} xsi:type="xs:string">1</a>`, 1, `<a ${XS} ${XSI}>1</a>`],
    [xml.innerXml(), "<a id='1'><b x='1'/></a>", "<i>é</i><!--c-->", "<a id='1'><i>é</i><!--c--></a>"],
  ])("keeps what it can of its spelling (%#)", (type, before, a, after) => {
    expect(xml.edit(root({ a: type }), `<r>${before}</r>`, set({ a }), ignore)).toBe(`<r>${after}</r>`);
  });
});

describe("attributes", () => {
  const optional = xml.attribute(text.optional());
  const schema = root({
    a: optional,
    b: optional,
    n: xml.attribute(z.number().default(1)),
    "xml:lang": optional,
    "{urn:p}c": optional,
  });

  test.each([
    ["<r a='1' n='1.0' z=\"&#65;\"/>", { a: `'"<\n` }, `<r a='&apos;"&lt;&#xA;' n='1.0' z="&#65;"/>`],
    ["<r\n  a='1'\n/>", { b: "2" }, "<r\n  a='1'\n  b='2'\n/>"],
    ['<r a="1" b="2"/>', { a: undefined }, '<r b="2"/>'],
    ["<r/>", { n: 2, "xml:lang": "en" }, '<r n="2" xml:lang="en"/>'],
    ['<r xmlns:q="urn:p"></r>', { "{urn:p}c": "1" }, '<r xmlns:q="urn:p" q:c="1"></r>'],
  ])("of %s", (before, changes, after) => {
    expect(xml.edit(schema, before, set(changes))).toBe(after);
  });
});

describe("structure", () => {
  const [int, maybe] = [z.int(), z.int().optional()];

  test("a new element goes where the content model puts it", () => {
    const content = { sequence: [{ sequence: ["a", "b"], max: Infinity }, { choice: ["y", "x"] }] };
    const schema = xml.element("r", xml.sequence({ x: maybe, y: maybe, a: int.array(), b: int.array() }, { content }));
    const edited = xml.edit(
      schema,
      "<r><a>1</a><!--c--><b>1</b><x>0</x></r>",
      set({ a: [1, 2], b: [1, 2], x: undefined, y: 3 }),
    );
    expect(edited.replace("<!--c-->", "")).toBe("<r><a>1</a><b>1</b><a>2</a><b>2</b><y>3</y></r>");
    expect(edited).toContain("<!--c-->");
  });

  test("an empty element is opened up, and indented like the rest", () => {
    const schema = root({ list: z.object({ item: z.object({ n: int }).array() }) });
    expect(xml.edit(schema, "<r>\n\t<list/>\n</r>", (r) => r.list.item.push({ n: 1 }))).toBe(
      "<r>\n\t<list>\n\t\t<item>\n\t\t\t<n>1</n>\n\t\t</item>\n\t</list>\n</r>",
    );
  });

  test("a new element takes a prefix that is in scope", () => {
    const schema = root({ a: int.array() }, { namespace: "urn:n" });
    expect(xml.edit(schema, '<p:r xmlns:p="urn:n"/>', set({ a: [1] }))).toBe('<p:r xmlns:p="urn:n"><p:a>1</p:a></p:r>');
  });

  test("of equal items, the one that was changed changes", () => {
    const source = "<r><a>01</a><a>+1</a><a>1</a></r>";
    expect(xml.edit(root({ a: int.array() }), source, set({ a: [1, 2, 1] }))).toBe(source.replace("+1", "2"));
  });

  test("a moved item gets the declarations that it needs", () => {
    const Group = z.object({ item: z.object({ q: xs.QName() }).array() });
    const source = '<r><a xmlns:p="urn:p" xmlns:no="urn:no"><item><q>p:x</q><!--c--></item></a><b/></r>';
    expect(xml.edit(root({ a: Group, b: Group }), source, (r) => r.b.item.push(r.a.item.pop()))).toBe(
      '<r><a xmlns:p="urn:p" xmlns:no="urn:no"></a><b><item xmlns:p="urn:p"><q>p:x</q><!--c--></item></b></r>',
    );
  });

  test("a choice changes its branch in place", () => {
    const schema = root({ c: xml.choice({ a: int, b: int }), z: int });
    expect(xml.edit(schema, "<r>\n <a>1</a>\n <z>1</z>\n</r>", set({ c: { kind: "b", value: 2 } }))).toBe(
      "<r>\n <b>2</b>\n <z>1</z>\n</r>",
    );
  });

  test("another derived type keeps the fields that it shares", () => {
    const schema = xml.element("r", xml.derived({ A: z.object({ n: int, a: int }), B: z.object({ n: int, b: int }) }));
    const source = `<r ${XSI} xsi:type='A'><n>+1</n><!--c--><a>1</a></r>`;
    expect(xml.edit(schema, source, { type: "B", value: { n: 1, b: 2 } })).toBe(
      `<r ${XSI} xsi:type='B'><n>+1</n><b>2</b><!--c--></r>`,
    );
  });

  test("a member of a union is patched, or changed for another", () => {
    const schema = root({ u: z.union([z.object({ n: int, m: maybe }), text]) });
    const source = "<r><u><n>+1</n><!--c--></u></r>";
    expect(xml.edit(schema, source, set({ u: { n: 1, m: 2 } }))).toBe("<r><u><n>+1</n><m>2</m><!--c--></u></r>");
    expect(xml.edit(schema, source, set({ u: "x" }))).toBe("<r><u>x<!--c--></u></r>");
  });

  test("an object becomes nil, and comes back", () => {
    const schema = root({ o: z.object({ a: xml.attribute(int), n: int }).nullable() });
    const nil = xml.edit(schema, `<r ${XSI}><o a="1"> <n>1</n> </o></r>`, set({ o: null }));
    expect(nil).toBe(`<r ${XSI}><o xsi:nil="true"></o></r>`);
    expect(xml.edit(schema, nil, set({ o: { a: 2, n: 3 } }))).toBe(`<r ${XSI}><o a="2"><n>3</n></o></r>`);
  });

  test.each([
    [["Do ", { kind: "b", value: "never" }, " run & hide"], "Do <b a='1'>never</b> run<!--c--> &#38; hide"],
    [["Do run & hide"], "Do run<!--c--> &#38; hide"],
    [
      ["Do ", { kind: "b", value: "not" }, " run & ", { kind: "b", value: "x" }, "hide"],
      "Do <b a='1'>not</b> run<!--c--> &#38; <b>x</b>hide",
    ],
  ])("mixed content keeps its spelling (%#)", (value, content) => {
    const source = "<p>Do <b a='1'>not</b> run<!--c--> &#38; hide</p>";
    expect(xml.edit(xml.element("p", xml.mixed({ b: text })), source, value)).toBe(`<p>${content}</p>`);
  });

  test("xml.any() edits any document", () => {
    const source = "<p:a xmlns:p='urn:p' x='1'><!--c--><b>1</b>,<c><d/></c></p:a>";
    const edited = xml.edit(xml.any(), source, (a) => {
      a.attributes.x = "2";
      a.children.reverse()[0].children.push({ qname: "{urn:p}e", text: "t", tail: "!" });
      a.children[1].qname = "z";
    });
    expect(edited).toBe("<p:a xmlns:p='urn:p' x='2'><!--c--><c><d/><p:e>t</p:e>!</c><z>1</z>,</p:a>");
  });

  test("wildcards are patched, typed or not", () => {
    const schema = root({ more: xml.anyAttributes(), rest: xml.any({ known: { n: z.object({ v: int }) } }).array() });
    const edited = xml.edit(schema, "<r a='1'><n><!--c--><v>1</v></n></r>", (r) => {
      r.more = { b: "2" };
      r.rest[0].value.v = 2;
      r.rest.push({ qname: "x" });
    });
    expect(edited).toBe('<r b="2"><n><!--c--><v>2</v></n><x/></r>');
  });

  test("an element that counts as absent is filled, and names that match loosely stay", () => {
    const schema = root({ a: maybe, b: xml.attribute(int) });
    expect(xml.edit(schema, "<R B='1'><A/></R>", set({ a: 1, b: 2 }), { emptyAsAbsent: true, ignoreCase: true })).toBe(
      "<R B='2'><A>1</A></R>",
    );
  });
});

describe("codecs and paths", () => {
  class Point {
    #x;
    constructor(x) {
      this.#x = x;
    }
    get x() {
      return this.#x;
    }
    move() {
      this.#x++;
    }
  }

  test("an instance is a private copy, whose hidden state is seen through its codec", () => {
    const point = z.codec(z.object({ x: z.int(), note: text.optional() }), z.instanceof(Point), {
      decode: ({ x }) => new Point(x),
      encode: ({ x }) => ({ x }),
    });
    const source = "<r><p><x>+1</x><note>kept</note></p><p><x>+5</x></p></r>";
    const schema = root({ p: point.array() });
    expect(xml.edit(schema, source, (r) => r.p[0].move())).toBe(source.replace("+1", "2"));
    expect(xml.edit(schema, source, () => {})).toBe(source);
  });

  test("a codec on an array changes only the entry that changed", () => {
    const Entry = z.object({ key: xml.attribute(text), note: xml.attribute(text.optional()), value: xml.text(text) });
    const entry = z.codec(Entry.array(), z.record(text, text), {
      decode: (list) => Object.fromEntries(list.map(({ key, value }) => [key, value])),
      encode: (record) => Object.entries(record).map(([key, value]) => ({ key, value })),
    });
    const source = "<r><entry key='b' note='n'>1</entry><entry key='1'>2</entry></r>";
    expect(xml.edit(root({ entry }), source, (r) => void Object.assign(r.entry, { b: "3" }))).toBe(
      source.replace(">1<", ">3<"),
    );
  });

  test("only changed fields are encoded", () => {
    const encode = vi.fn(String);
    const schema = root({
      a: text,
      b: text.transform((value) => value.length),
      c: z.codec(text, z.number(), { decode: Number, encode }),
      n: xml.xpath("string-length(a)", z.int()),
    }).readonly();
    const source = "<r><a>x</a><b>y</b><c>1</c></r>";
    expect(xml.edit(schema, source, set({ a: "xx" }))).toBe(source.replace("x", "xx"));
    expect(encode).not.toHaveBeenCalled();
    for (const changes of [{ b: 2 }, { n: 2 }])
      expect(() => xml.edit(schema, source, set(changes))).toThrow(XmlSchemaError);
  });

  test.each([
    ["a/b[@k='2']", z.int(), 5, "<a><b k='1'>1</b><b k='2'>5</b></a>"],
    ["a/b[@k='3']", z.int().optional(), 5, `<a><b k='1'>1</b><b k='2'>2</b><b k="3">5</b></a>`],
    ["a/b", z.int().array(), [2], "<a><b k='2'>2</b></a>"],
    ["a/b/@k", z.int().array(), [1, 3, 4], `<a><b k='1'>1</b><b k='3'>2</b><b k="4"/></a>`],
    ["a/c/d/@e", z.int().optional(), 1, `<a><b k='1'>1</b><b k='2'>2</b><c><d e="1"/></c></a>`],
  ])("the plain path %s is followed, and made where it is missing", (path, type, v, content) => {
    expect(xml.edit(root({ v: xml.xpath(path, type) }), "<r><a><b k='1'>1</b><b k='2'>2</b></a></r>", set({ v }))).toBe(
      `<r>${content}</r>`,
    );
  });
});

describe("what cannot be done", () => {
  const schema = root({ a: xml.attribute(text.optional()), n: z.int().min(1).array() }).refine(
    ({ n }) => n.length < 3,
    "few",
  );

  test.each([
    ["<r><n>0</n></r>", {}, ["n", 0], /Too small/],
    ["<r><n>1</n></r>", { n: [1, 0] }, ["n", 1], /Too small/],
    ["<r><n>1</n></r>", { n: [1, 2, 3] }, [], /few/],
    ["<r/>", { a: "\0" }, ["a"], /U\+0000/],
    ["<r/>", { n: 1 }, ["n"], /an array/],
    ['<!DOCTYPE r [<!ATTLIST r a CDATA "d">]><r a="x"/>', { a: undefined }, ["a"], /read back with "d"/],
    ['<!DOCTYPE r [<!ENTITY e "<n>1</n>">]><r>&e;</r>', { n: [2] }, ["n", 0], /entity/],
    ['<!DOCTYPE r [<!ENTITY e "<n>1</n>">]><r>&e;</r>', { n: [] }, ["n"], /entity/],
    ['<!DOCTYPE r [<!ENTITY e "12">]><r><n>&e;</n></r>', { n: [13] }, ["n", 0], /entity &e;/],
  ])("is an issue with its path (%#)", (source, changes, path, message) => {
    expect(refusal(() => xml.edit(schema, source, set(changes)))).toMatchObject([
      { path, message: expect.stringMatching(message) },
    ]);
  });

  test("is not what lies beside an entity or an inclusion", () => {
    const source = '<!DOCTYPE r [<!ENTITY e "<n>1</n>">]><r>&e;<n>2</n></r>';
    expect(xml.edit(schema, source, set({ n: [1, 3] }))).toBe(source.replace("2", "3"));
    const resolve = vi.fn(() => "<n>1</n>");
    const including = '<r><include xmlns="http://www.w3.org/2001/XInclude" href="a"/><n>2</n></r>';
    expect(xml.edit(schema, including, set({ n: [1, 3] }), { xinclude: true, resolve })).toBe(
      including.replace(">2", ">3"),
    );
    expect(resolve).toHaveBeenCalledOnce();
    expect(
      refusal(() => xml.edit(schema, including, set({ n: [3, 2] }), { xinclude: true, resolve }))[0].message,
    ).toMatch(/included file/);
  });

  test("is an edit that would be read as another member of a union", () => {
    const union = root({ a: xml.attribute(z.union([z.int(), text])) });
    expect(refusal(() => xml.edit(union, '<r a="x"/>', set({ a: "1" })))[0].message).toMatch(/read back/);
  });

  test.each([async () => {}, (value) => ({ ...value, a: "x" })])(
    "is a TypeError for a function that does not mutate (%#)",
    (change) => {
      expect(() => xml.edit(schema, "<r/>", change)).toThrow(TypeError);
    },
  );
});

describe("sources", () => {
  const schema = root({ a: text, b: text, c: text });

  test("what recover repaired stays as it was, and is told of once", () => {
    const recover = vi.fn();
    const source = "\n<?xml version='1.0'?><r><a>&nbsp;& <\x01</a><b>x=1&y=2</b><c/></r>junk";
    expect(xml.edit(schema, source, set({ b: "x=1&y=3", c: "&" }), { recover })).toBe(
      source.replace("=2", "=3").replace("<c/>", "<c>&amp;</c>"),
    );
    const once = vi.fn();
    xml.parse(schema, source, { recover: once });
    expect(recover.mock.calls).toEqual(once.mock.calls);
  });

  const utf16 = (source) => Buffer.from(`\ufeff${source}`, "utf16le");
  const latin1 = (source) => Buffer.from(source, "latin1");
  const declared = (encoding, a, b, c) =>
    `<?xml version="1.0" encoding="${encoding}"?><r><a>${a}</a><b>${b}</b><c>${c}</c></r>`;

  test.each([
    ["UTF-8", (source) => Buffer.from(`\ufeff${source}`), "é", "é€"],
    ["UTF-16", utf16, "é", "é€"],
    ["UTF-16", (source) => utf16(source).swap16(), "é", "é€"],
    ["ISO-8859-1", latin1, "é", "é&#x20AC;"],
    ["windows-1252", latin1, "\x80", "&#xE9;&#x20AC;"],
    ["Shift_JIS", latin1, "\x81\xe6\x87\x9a\x83\x5c", "&#xE9;&#x20AC;"],
    ["UTF-8", latin1, "\xc3\xa9\xe9\xc3\xa9", "&#xE9;&#x20AC;"],
  ])("bytes in %s come back in it (%#)", (encoding, encode, kept, written) => {
    const edited = xml.edit(schema, encode(declared(encoding, 1, kept, 1)), set({ a: "2", c: "é€" }), {
      recover: true,
    });
    expect(Buffer.from(edited)).toEqual(encode(declared(encoding, 2, kept, written)));
  });

  test("a string keeps its byte order mark", () => {
    expect(xml.edit(xml.element("r", text), "\ufeff<r>a</r>", "b")).toBe("\ufeff<r>b</r>");
  });
});

test("inner XML does not declare again a prefix that is in scope", () => {
  const source = '<r xmlns:p="urn:p"><a>Hi <p:g/></a></r>';
  const edited = xml.edit(root({ a: xml.innerXml() }), source, (r) => {
    r.a = r.a.replace("Hi", "Hallo");
  });
  expect(edited).toBe(source.replace("Hi", "Hallo"));
});

describe("start tags are read out of their order", () => {
  const Item = z.object({ ref: xml.attribute(xs.QName()), code: xml.attribute("{urn:b}code", z.string().optional()) });
  const Groups = xml.element("r", z.object({ g: z.object({ i: Item.array() }).array() }));

  test("each with the prefixes of its own ancestors, and none of a sibling's", () => {
    const source =
      '<r xmlns:p="urn:a"><g xmlns:p="urn:b"><i ref="p:x" p:code="1"/></g><g><i ref="p:x" p:code="2"/></g></r>';
    const next = xml.edit(Groups, source, ({ g }) => {
      g.reverse();
      g[0].i[0].code = "3";
      g[1].i[0].code = "4";
      g[1].i[0].ref = "{urn:b}y";
    });
    expect(next).toBe(
      '<r xmlns:p="urn:a"><g><i ref="p:x" p:code="2" xmlns:ns1="urn:b" ns1:code="3"/></g>' +
        '<g xmlns:p="urn:b"><i ref="p:y" p:code="4"/></g></r>',
    );
  });

  test("and a reference is resolved in one that is at the limit of depth", () => {
    const Rows = xml.element("r", z.object({ i: z.object({ a: xml.attribute(z.string()) }).array() }));
    const next = xml.edit(Rows, '<r><i a="&#65; b"/></r>', { i: [{ a: "A c" }] }, { limits: { depth: 2 } });
    expect(next).toBe('<r><i a="&#65; c"/></r>');
  });
});

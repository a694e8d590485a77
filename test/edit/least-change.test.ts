import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { refusal, root } from "../support/outcomes.js";

const [text, int] = [z.string(), z.int()];
const ignore = { unknownElements: "ignore" };
const Text = xml.element("t", text);

describe("several changes in one text", () => {
  test.each([
    ["a=1 <!--why b-->b=1", "a=2 b=2", "a=2 <!--why b-->b=2"],
    ["a=1,<!--b-->b=1,<?c?>c=1", "x=0,a=1,b=22,c=", "x=0,a=1,<!--b-->b=22,<?c?>c="],
    ["1 <![CDATA[<a>]]> 2 &#x3C; 3", "4 <a> 5 < 6", "4 <![CDATA[<a>]]> 5 &#x3C; 6"],
    ["one <![CDATA[x < 1]]> two", "1 x < 2 2", "1 <![CDATA[x < 2]]> 2"],
    ["foo<!--c-->bar", "xfoobarx", "xfoo<!--c-->barx"],
    ["春眠<!--c-->不覚暁", "秋眠不覚夜", "秋眠<!--c-->不覚夜"],
    ["Do <b>not</b> run", "Please do not walk", "Please do <b>not</b> walk"],
  ])("leave what is between them in %s", (old, next, expected) => {
    expect(xml.edit(Text, `<t>${old}</t>`, next, ignore)).toBe(`<t>${expected}</t>`);
  });

  test.each([2, 2000])("leave the comment on each of %i rows of a list", (count) => {
    const document = (step) =>
      `<t>\n${Array.from({ length: count }, (_, row) => `${(row + 1) * step} ${row % 2} <!--${row}-->\n`).join("")}</t>`;
    const schema = xml.element("t", xs.list(int));
    expect(xml.edit(schema, document(1), xml.parse(schema, document(2)))).toBe(document(2));
  });

  test("give the new text and keep every comment, whatever the two texts are", () => {
    const pieces = [
      "a",
      "b1",
      " ",
      "]",
      "]]",
      "&gt;",
      "&#97;",
      "\r",
      "\r\n",
      "\n",
      "😀",
      "😁",
      "<!--c-->",
      "<![CDATA[]]>",
      "<![CDATA[a]]]>",
      "<b>a b</b>",
      "<i/>",
    ];
    const content = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => `<t>${parts.join("")}</t>`);
    const property = fc.property(content, content, (source, other) => {
      const next = xml.parse(Text, other, ignore);
      const edited = xml.edit(Text, source, next, ignore);
      expect(xml.parse(Text, edited, ignore)).toBe(next);
      expect(edited.split("<!--").length).toBe(source.split("<!--").length);
      expect(edited).not.toContain("<b></b>");
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

test.each([
  ["Hello <b>dear</b> you!", "Hallo Welt.", "Hallo Welt."],
  ["Hello <b>dear</b>", "Hi mister", "Hi mister"],
  ["Hello <b>dear</b> you", "Hello you", "Hello you"],
  ["Hello <b><i>dear</i><br/><!--c--></b> you<br/>", "Hello you", "Hello <!--c-->you<br/>"],
  ["Hello <b>dear</b> you", "Hello good you", "Hello <b>good</b> you"],
  ["<b>a</b>", "", ""],
])("skipped markup goes when its text is all gone, in %s", (old, next, expected) => {
  expect(xml.edit(Text, `<t>${old}</t>`, next, ignore)).toBe(`<t>${expected}</t>`);
});

test.each([
  ['<g><i k="a" /></g>', '<g><i k="a" /><i k="/>" /></g>'],
  ['<g><i k="a"></i><u/></g>', '<g><i k="a"></i><i k="/>"></i><u/></g>'],
  ["<u/><g><u /></g>", '<u/><g><u /><i k="/>" /></g>'],
  ["<u><u /></u><g></g>", '<u><u /></u><g><i k="/>" /></g>'],
  ["<g><u></u></g>", '<g><u></u><i k="/>"/></g>'],
])("a new empty tag is spelt like those in %s", (old, expected) => {
  const schema = root({ g: z.object({ i: z.object({ k: xml.attribute(text) }).array() }) });
  const edited = xml.edit(schema, `<r>${old}</r>`, (r) => void r.g.i.push({ k: "/>" }), ignore);
  expect(edited.replace("&gt;", ">")).toBe(`<r>${expected}</r>`);
});

test("a new element in mixed content goes before skipped markup, not into it", () => {
  const schema = xml.element("t", xml.mixed({ b: text }));
  expect(xml.edit(schema, "<t><u>a</u></t>", [{ kind: "b", value: "x" }, "a"], ignore)).toBe("<t><b>x</b><u>a</u></t>");
});

describe("new inner XML", () => {
  const schema = root({ a: xml.innerXml(), o: z.object({ t: xml.text(xml.innerXml()) }).array() });
  const source = '<r xmlns="urn:d" xmlns:p="urn:p"><a>x</a></r>';
  const options = { ignoreNamespaces: true };

  test("may use the prefixes in scope, also in a new element", () => {
    expect(xml.edit(schema, source, { a: "<p:g p:k='1'></p:g><b/>", o: [{ t: "<p:g/>" }] }, options)).toBe(
      source.replace("x</a>", '<p:g p:k="1"/><b/></a><o><p:g/></o>'),
    );
  });

  test("may use no others", () => {
    expect(refusal(() => xml.edit(schema, source, { a: "<q:g/>" }, options))).toMatchObject([
      { path: ["a"], code: "invalid_format" },
    ]);
  });
});

describe("copies of items are matched before their position", () => {
  const Item = (id) => z.object({ ...id, n: xml.attribute(int) });
  const constraint = (selector, ...fields) => ({ items: { selector, fields } });

  test.each([
    ["an xs.ID", { id: xml.attribute(xs.ID()) }, {}],
    ["a key", { id: xml.attribute(text) }, { key: constraint("g/i", "@id") }],
    ["a unique constraint at any depth", { id: xml.attribute(text) }, { unique: constraint(".//i", "@id") }],
  ])("by %s", (_, id, options) => {
    const schema = root({ g: z.object({ i: Item(id).array() }) }, options);
    const source = '<r><g><i id="a" n="1"><!--a--></i><i id="b" n="1"><!--b--></i><i id="c" n="1"><!--c--></i></g></r>';
    const i = [
      { id: "c", n: 2 },
      { id: "b", n: 2 },
    ];
    expect(xml.edit(schema, source, { g: { i } })).toBe(
      '<r><g><i id="c" n="2"><!--c--></i><i id="b" n="2"><!--b--></i></g></r>',
    );
  });

  test("by several fields, which may be children", () => {
    const schema = root(
      { i: Item({ g: xml.attribute(text), o: z.object({ a: text }) }).array() },
      { key: constraint("i", "@g", "o/a") },
    );
    const item = (a, n) => `<i g="x" n="${n}"><o><a>${a}</a></o><!--${a}--></i>`;
    expect(xml.edit(schema, `<r>${item("a", 1)}${item("b", 1)}</r>`, { i: [{ g: "x", n: 2, o: { a: "b" } }] })).toBe(
      `<r>${item("b", 2)}</r>`,
    );
  });
});

describe('comments: "move"', () => {
  const Item = z.object({ k: xml.attribute(text) });
  const schema = root({ i: Item.array(), o: z.object({ i: Item.array() }).optional() });
  const a = '\n  <!-- about a -->\n  <!-- more,\n       in two lines -->\n  <i k="a"/> <!-- a -->';
  const b = '\n  <i k="b"/><!-- b -->';
  const c = '\n  <!-- about c -->\n  <i k="c"/>';
  const document = (...items) => `<r> <!-- root -->\n  <!-- heading -->\n${items.join("")}\n  <!-- last -->\n</r>`;

  describe.each(["\n", "\r\n"])("with the line end %j", (newline) => {
    test.each([
      ["a removal", ({ i }) => i.shift(), [b, c]],
      ["two removals", ({ i }) => i.splice(1), [a]],
      ["a reversal", ({ i }) => i.reverse(), [c, b, a]],
      ["a move to the end", ({ i }) => i.push(i.shift()), [b, c, a]],
      ["a move to the start", ({ i }) => i.unshift(i.pop()), [c, a, b]],
      ["an addition", ({ i }) => i.splice(2, 0, { k: "n" }), [a, b, '\n  <i k="n"/>', c]],
      ["a change", ({ i }) => Object.assign(i[1], { k: "n" }), [a, b.replace('"b"', '"n"'), c]],
      [
        "a move to another array",
        (r) => Object.assign(r, { o: { i: r.i.splice(1) } }),
        [a, `\n  <o>${(b + c).replaceAll("\n", "\n  ")}\n  </o>`],
      ],
    ])("takes comments along in %s", (_, change, items) => {
      const [source, expected] = [document(a, b, c), document(...items)].map((one) => one.replaceAll("\n", newline));
      expect(xml.edit(schema, source, (r) => void change(r), { comments: "move" })).toBe(expected);
    });
  });

  test("puts a new first item before a line that begins with a comment", () => {
    const source = '<r>\n<!-- c --> <i k="a"/>\n</r>';
    expect(xml.edit(schema, source, { i: [{ k: "n" }, { k: "a" }] }, { comments: "move" })).toBe(
      source.replace("<r>", '<r>\n<i k="n"/>'),
    );
  });

  test("leaves the comment of a field that gets another branch", () => {
    const source = "<r>\n  <a>1</a> <!-- c -->\n</r>";
    expect(
      xml.edit(
        root({ c: xml.choice({ a: int, b: z.object({}) }) }),
        source,
        { c: { kind: "b", value: {} } },
        { comments: "move" },
      ),
    ).toBe(source.replace("<a>1</a>", "<b/>"));
  });

  test("is the only value of the option", () => {
    expect(() => xml.edit(schema, "<r/>", {}, { comments: "keep" })).toThrow('comments must be "move"');
  });
});

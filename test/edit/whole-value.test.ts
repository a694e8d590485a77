import { describe, expect, test, vi } from "vitest";
import { XmlSchemaError, xml, xs } from "xmlzod";
import * as z from "zod";
import { refusal, root, XSI } from "../support/outcomes.js";

const [text, maybe, int] = [z.string(), z.string().optional(), z.int()];
const set = (changes) => (value) => void Object.assign(value, changes);
const ignore = { unknownElements: "ignore" };

describe("a change to a field that was not touched is an issue there", () => {
  const rest = xml.any({ processContents: "skip" }).array();

  test.each([
    [
      "an attribute of a removed element",
      root({ v: xml.xpath("i/@v", maybe), i: xml.xpath("i", maybe) }),
      "<r><i v='1'>t</i></r>",
      { i: undefined },
      ["v"],
    ],
    [
      "a predicate",
      root({ k: xml.xpath("i/@k", maybe), i: xml.xpath("i[@k='a']", maybe) }),
      "<r><i k='a'>t</i></r>",
      { k: "z" },
      ["i"],
    ],
    [
      "a path that is not plain",
      root({ i: maybe, first: xml.xpath("//i[1]", maybe) }),
      "<r><i>t</i></r>",
      { i: "u" },
      ["first"],
    ],
    [
      "an element of a wildcard",
      xml.element("r", xml.sequence({ a: maybe, m: maybe, rest })),
      "<r><m>1</m><a>2</a></r>",
      { m: undefined },
      ["a"],
    ],
    [
      "a repaired encoding",
      root({ a: text, b: text, c: text }),
      Buffer.from("<r><a>\xc3\xa9</a><b>\xe9</b><c>\xc3\xa9</c></r>", "latin1"),
      { a: "x" },
      ["c"],
    ],
  ])("through %s", (_, schema, source, changes, path) => {
    const [issue] = refusal(() => xml.edit(schema, source, set(changes), { recover: true }));
    expect(issue).toMatchObject({ path, message: expect.stringContaining("would be read back with") });
  });

  test("and so is a part of a new element that the options would not read", () => {
    const schema = root({ i: z.object({ a: maybe }).array() });
    const issues = refusal(() => xml.edit(schema, "<r/>", { i: [{ a: "" }] }, { emptyAsAbsent: true }));
    expect(issues).toMatchObject([{ path: ["i", 0, "a"] }]);
  });
});

describe("what may differ from the new value", () => {
  test("a computed XPath field follows the document", () => {
    const schema = root({ i: int.array(), n: xml.xpath("count(i)", int), sum: xml.xpath("sum(i) + 1", int) });
    expect(xml.edit(schema, "<r/>", (r) => void r.i.push(1))).toBe("<r><i>1</i></r>");
  });

  test("a path that cannot be written may be given the value that it comes to have", () => {
    const schema = root({ i: text, first: xml.xpath("//i[1]", text) });
    expect(xml.edit(schema, "<r><i>t</i></r>", { i: "u", first: "u" })).toBe("<r><i>u</i></r>");
    expect(() => xml.edit(schema, "<r><i>t</i></r>", { i: "u", first: "w" })).toThrow(XmlSchemaError);
  });

  test("a default or a transform that is another each time", () => {
    let count = 0;
    const schema = root({
      i: z.object({ id: xml.attribute(int.default(() => count++)), t: text.transform(() => count++) }).array(),
      a: text,
    });
    expect(xml.edit(schema, "<r><i><t/></i><a/></r>", set({ a: "x" }))).toBe("<r><i><t/></i><a>x</a></r>");
  });

  test("a draft, with keys that the schema lacks and texts that it respells", () => {
    const Item = z.object({
      n: xml.attribute(int.default(1)),
      t: text.trim(),
      d: xs.decimal({ pattern: "\\d\\.\\d\\d" }),
      l: int.array(),
    });
    expect(xml.edit(root({ i: Item.array() }), "<r/>", { i: [{ t: " a ", d: "2.5", other: 1 }] })).toBe(
      '<r><i n="1"><t>a</t><d>2.50</d></i></r>',
    );
  });

  test("the order of items that reading sorts", () => {
    const Item = z.object({ k: xml.attribute(int), l: int.array() });
    const schema = root({ i: xml.xpath("i", Item.array(), { orderBy: "k" }) });
    const edited = xml.edit(schema, '<r><i k="5"/></r>', (r) => void r.i.push({ k: 2 }, { k: 1 }));
    expect(edited).toBe('<r><i k="5"/><i k="2"/><i k="1"/></r>');
  });
});

test("a new attribute goes on the element that another XPath field makes", () => {
  const schema = root({ v: xml.xpath("k/@v", int.optional()), k: xml.xpath("k", int.array()) });
  expect(xml.edit(schema, "<r/>", { v: 1, k: [2] }, { emptyAsAbsent: "invalid" })).toBe('<r><k v="1">2</k></r>');
});

test.each(["constructor", "toString", "__proto__"])("the key %s is added and removed like any other", (key) => {
  const schema = xml.element("r", z.record(text, text));
  const source = `<r><${key}>x</${key}></r>`;
  expect(xml.edit(schema, "<r></r>", Object.fromEntries([[key, "x"]]))).toBe(source);
  expect(xml.edit(schema, source, {})).toBe("<r></r>");
  expect(xml.edit(xml.any(), "<a/>", { qname: "a", attributes: Object.fromEntries([[key, "x"]]) })).toBe(
    `<a ${key}="x"/>`,
  );
});

describe("an element keeps only what its new type has room for", () => {
  const On = z.object({ n: int });
  const types = {
    On,
    Off: xml.sequence({}, { empty: true }),
    More: On.extend({ u: maybe, z: xml.attribute(maybe) }),
    Strict: z.strictObject({ n: int }),
    Text: text,
  };
  const schema = xml.element("r", xml.derived(types, { default: "On" }).nullable());
  const source = `<r ${XSI} z="1">\n  <n>1</n>\n  <u>x</u>\n  <w/><!--c-->\n</r>`;

  test.each([
    [null, `<r ${XSI} z="1" xsi:nil="true"><!--c--></r>`],
    [{ type: "Off", value: {} }, `<r ${XSI} z="1" xsi:type="Off"><!--c--></r>`],
    [{ type: "Text", value: "t" }, `<r ${XSI} z="1" xsi:type="Text">t<!--c--></r>`],
    [{ type: "More", value: { n: 1 } }, `<r ${XSI} xsi:type="More">\n  <n>1</n>\n  <w/><!--c-->\n</r>`],
    [{ type: "Strict", value: { n: 1 } }, source.replace('z="1"', 'xsi:type="Strict"')],
  ])("as %j", (value, expected) => {
    expect(xml.edit(schema, source, value, ignore)).toBe(expected);
  });

  test("the children that stay are put in the order of the new type", () => {
    const Either = xml.element(
      "r",
      xml.derived({ A: z.object({ a: int, b: int }), B: xml.sequence({ b: int, a: int }) }, { default: "A" }),
    );
    expect(xml.edit(Either, `<r ${XSI}><a>+1</a><b>+2</b></r>`, { type: "B", value: { a: 1, b: 2 } })).toBe(
      `<r ${XSI} xsi:type="B"><b>+2</b><a>+1</a></r>`,
    );
  });

  test("a nil element that gets a strict type loses the attributes that were skipped", () => {
    expect(xml.edit(schema, `<r ${XSI} z="1" xsi:nil="true"/>`, { type: "Strict", value: { n: 1 } })).toBe(
      `<r ${XSI} xsi:type="Strict"><n>1</n></r>`,
    );
  });

  test("a number that becomes nil loses the markup beside it", () => {
    expect(xml.edit(xml.element("r", int.nullable()), `<r ${XSI}> 1<unit/></r>`, null, ignore)).toBe(
      `<r ${XSI} xsi:nil="true"></r>`,
    );
  });
});

describe("a deep document", () => {
  const recursive = (wrap) => {
    const Node = z.object({
      v: xml.attribute(int.optional()),
      get a() {
        return wrap(Node);
      },
    });
    return xml.element("a", Node);
  };
  const nested = (depth, innermost = "<a/>") => "<a>".repeat(depth - 1) + innermost + "</a>".repeat(depth - 1);
  const innermost = (value, down, v) => {
    let node = value;
    while (down(node)) node = down(node);
    node.v = v;
  };

  test.each([
    ["arrays", (Node) => Node.array(), ({ a }) => a[0]],
    ["derived types", (Node) => xml.derived({ T: Node }, { default: "T" }).array(), ({ a }) => a[0]?.value],
    ["XPath fields", (Node) => xml.xpath("a", Node.array()), ({ a }) => a[0]],
  ])("of %s is edited at the default limit", (_, wrap, down) => {
    const edited = xml.edit(recursive(wrap), nested(512), (value) => innermost(value, down, 1));
    expect(edited).toBe(nested(512, '<a v="1"/>'));
  });

  test("of unions is edited far down", () => {
    const schema = recursive((Node) => z.union([Node, int]).optional());
    expect(xml.edit(schema, nested(100), (value) => innermost(value, ({ a }) => a, 1))).toBe(nested(100, '<a v="1"/>'));
  });

  test("of any elements is edited at the default limit", () => {
    const edited = xml.edit(xml.any(), nested(512), (value) => {
      let node = value;
      while (node.children.length > 0) node = node.children[0];
      node.text = "x";
    });
    expect(edited).toBe(nested(512, "<a>x</a>"));
  });

  test("has issues with their whole paths", () => {
    const schema = recursive((Node) => Node.array());
    const [{ path }] = refusal(() => xml.edit(schema, nested(100), (value) => innermost(value, ({ a }) => a[0], "x")));
    expect(path).toEqual([...Array(99).fill(["a", 0]).flat(), "v"]);
  });

  test("that is too deep for the call stack is an issue", () => {
    const options = { limits: { depth: Infinity } };
    expect(refusal(() => xml.edit(xml.any(), nested(50_000), set({ text: "x" }), options))[0].xml.rule).toBe("limit");
  });
});

describe("with namespaceAliases", () => {
  const Item = z.object({ "{urn:new}k": xml.attribute(int), q: xs.QName().optional() });
  const shape = {
    i: xml.derived({ Item, More: Item }, { default: "Item" }).array(),
    rest: xml.any({ namespace: "urn:new-x" }).array(),
  };
  const schema = root(shape, { namespace: "urn:new" });
  const namespaceAliases = { "urn:old": "urn:new", "urn:old-x": "urn:new-x" };
  const value = {
    i: [{ type: "More", value: { "{urn:new}k": 1, q: "{urn:new}n" } }],
    rest: [{ qname: "{urn:new-x}x" }],
  };

  test.each(["old", "new"])("what is added to a document in the %s namespaces is in those", (age) => {
    const start = `<p:r xmlns:p="urn:${age}" ${XSI}>`;
    expect(xml.edit(schema, `${start}</p:r>`, value, { namespaceAliases })).toBe(
      `${start}<p:i xsi:type="p:More" p:k="1"><p:q>p:n</p:q></p:i><ns1:x xmlns:ns1="urn:${age}-x"/></p:r>`,
    );
  });

  test("a document in no namespace stays in none, and one in a namespace stays in it", () => {
    const more = { i: [{ type: "More", value: { n: 1 } }] };
    const i = xml.derived({ More: z.object({ n: int }) }).array();
    expect(
      xml.edit(root({ i }, { namespace: "urn:new" }), `<r ${XSI}/>`, more, { namespaceAliases: { "": "urn:new" } }),
    ).toBe(`<r ${XSI}><i xsi:type="More"><n>1</n></i></r>`);
    expect(
      xml.edit(
        root({ n: int.array() }),
        '<p:r xmlns:p="urn:old"/>',
        { n: [1] },
        { namespaceAliases: { "urn:old": "" } },
      ),
    ).toBe('<p:r xmlns:p="urn:old"><p:n>1</p:n></p:r>');
  });

  test("another root is in the namespace of the old one", () => {
    const Either = xml.choice(
      Object.fromEntries(
        ["a", "b"].map((name) => [
          name,
          xml.element(name, name === "a" ? int : z.object({}), { namespace: "urn:new" }),
        ]),
      ),
    );
    expect(xml.edit(Either, '<a xmlns="urn:old">1</a>', { kind: "b", value: {} }, { namespaceAliases })).toBe(
      '<b xmlns="urn:old"/>',
    );
  });
});

test("a function is told of each skipped thing once, be it the call's or an element's", () => {
  const [unknownElements, unknownAttributes] = [vi.fn(), vi.fn()];
  const schema = root({ o: z.union([z.object({ n: int }), int]) }, { unknownElements });
  const source = '<r z="1"><o><n>1</n><u/></o></r>';
  expect(xml.edit(schema, source, { o: { n: 2 } }, { unknownAttributes })).toBe(source.replace(">1", ">2"));
  expect([unknownElements, unknownAttributes].map(({ mock }) => mock.calls.map(([{ xml }]) => xml.path))).toEqual([
    ["/r/o/u"],
    ["/r/@z"],
  ]);
});

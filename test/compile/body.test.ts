import { afterEach, describe, expect, test, vi } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { threshold } from "../../src/compile/profile.js";
import { Reader } from "../../src/text/reader/reader.js";
import { root, XSI } from "../support/outcomes.js";
import { expectAgreement, forceCompilation, interpreted } from "./both.js";

const { uses } = threshold;
afterEach(() => {
  threshold.uses = uses;
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** How many start tags of a document compiled code leaves to the reader, and so to the binder. */
function tagsLeft(schema, text, options?) {
  const startTag = vi.spyOn(Reader.prototype, "startTag");
  xml.parse(schema, text, options);
  const { length } = startTag.mock.calls;
  startTag.mockRestore();
  return length;
}

/** The sources of the readers that are compiled from here on. */
function watchSources() {
  const sources = [];
  const construct = (target, given) => {
    if (given.at(-1).includes("function read")) sources.push(given.at(-1));
    return new target(...given);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  return sources;
}

const list = (item) => root({ i: item.array() });
const line = () => z.object({ n: xml.attribute(z.int()), a: z.string(), b: z.boolean().optional() });
const LINE = '<i n="1"><a>x</a></i>';

describe("when a type is compiled", () => {
  test("not for one small document, but once it is hot", () => {
    const sources = watchSources();
    const schema = list(line());
    expect(tagsLeft(schema, `<r>${LINE.repeat(3)}</r>`)).toBe(7);
    expect(sources).toEqual([]);
    for (let i = 0; i < 4 * uses; i++) xml.parse(schema, `<r>${LINE}</r>`);
    expect(tagsLeft(schema, `<r>${LINE.repeat(3)}</r>`)).toBe(1);
  });

  test("again, once documents use more of it", () => {
    const schema = list(line());
    const other = '<r><i n="1"><a/><b>1</b></i></r>';
    for (let i = 0; i < 4 * uses; i++) xml.parse(schema, `<r>${LINE}</r>`);
    expect(tagsLeft(schema, other)).toBe(2);
    for (let i = 0; i < 4 * uses; i++) xml.parse(schema, other);
    expect(tagsLeft(schema, other)).toBe(1);
  });

  test("never where Zod may not generate code", () => {
    forceCompilation();
    const sources = watchSources();
    const value = interpreted(() => xml.parse(list(line()), `<r>${LINE.repeat(100)}</r>`));
    expect(value).toEqual({ i: Array(100).fill({ n: 1, a: "x" }) });
    expect(sources).toEqual([]);
  });

  test("also if it is recursive", () => {
    forceCompilation();
    const Tree = z.object({
      get t() {
        return Tree.array();
      },
    });
    const schema = xml.element("t", Tree);
    const text = "<t><t><t/><t><t/></t></t></t>";
    expect(expectAgreement(schema, text).value).toEqual({ t: [{ t: [{ t: [] }, { t: [{ t: [] }] }] }] });
    expect(tagsLeft(schema, text)).toBe(1);
  });
});

describe("what is left to the binder", () => {
  test.for([
    ['<i n="&#49;"><a>x</a></i>', 1],
    ['<i n="1" xmlns:p="urn:p"><a>x</a></i>', 1],
    ['<i n="1" other=""><a>x</a></i>', 1],
    ['<i n="1"><a><![CDATA[x]]></a></i>', 1],
    ['<i n="1"><?pi?><a>x</a></i>', 1],
    ["<i\nn='1' ><!-- a-b --><a>x</a></i>", 0],
    ['<i n="1">\r\n\t\t\t\t\t \t<!-- <(a)>,\r\n\t"é" -->      <a>x</a>\n</i>', 0],
  ])("%s: only the odd element", ([odd, count]) => {
    forceCompilation();
    const schema = list(line());
    const text = `<r>${LINE}${odd}${LINE.repeat(5)}</r>`;
    expect(expectAgreement(schema, text).value).toEqual({ i: Array(7).fill({ n: 1, a: "x" }) });
    expect(tagsLeft(schema, text)).toBe(1 + count);
  });

  test("nothing for other prefixes, and any element whose prefix has another meaning", () => {
    forceCompilation();
    const schema = xml.element("{urn:a}r", z.object({ i: z.object({ v: z.int() }).array() }));
    const document = (p, more = "") => `<${p}:r xmlns:${p}="urn:a"><${p}:i><${p}:v${more}>1</${p}:v></${p}:i></${p}:r>`;
    expectAgreement(schema, document("p"));
    expect(tagsLeft(schema, document("q"))).toBe(1);
    const rules = (text) => expectAgreement(schema, text).issues.map(({ xml }) => xml.rule);
    expect(rules(document("p", ' xmlns:p="urn:b"'))).toEqual(["unexpected", "required"]);
    expect(rules('<r xmlns="urn:a" xmlns:p="urn:b"><i><p:v>1</p:v></i></r>')).toEqual(["unexpected", "required"]);
  });

  test.for([
    '<i n="1" n="1"><a/></i>',
    '<i n="1"n="1"><a/></i>',
    '<i n="<"><a/></i>',
    '<i n="1"><a>]]></a></i>',
    '<i n="1"><a>\u0001</a></i>',
    '<i n="1"><a>\uffff</a></i>',
    '<i n="1"><a></b></i>',
    '<i n="1"><a>&amp</a></i>',
    '<i n="1"><a>a &lt; &nothing;</a></i>',
    '<i n="1">\n\t\t\t\t\t\u000b<a/></i>',
    '<i n="1"><!-- -- --><a/></i>',
    '<i n="1"><!-- \u0001 --><a/></i>',
    '<i n="1"><a/></ii>',
    '<i n="1"><a/ ></i>',
    '<i n="1"><a/><a/></i>',
    '<i n="1">text<a/></i>',
    '<i n="x"><a/><b>2</b></i>',
    `<i n="1"><a ${XSI} xsi:nil="true"/></i>`,
    "<i/>",
  ])("the fault in %j", (faulty) => {
    forceCompilation();
    const schema = list(line());
    expectAgreement(schema, `<r>${LINE}<i n="1"><a/><b>1</b></i></r>`);
    expect(expectAgreement(schema, `<r>${LINE}${faulty}${LINE}</r>`).issues).not.toEqual([]);
  });
});

test("users' functions run once for each value, in the binder's order, valid or not", () => {
  forceCompilation();
  let calls = [];
  const noting = (name, result) => (value) => {
    calls.push(`${name} ${JSON.stringify(value)}`);
    return result(value);
  };
  const schema = list(
    z
      .object({
        plain: xml.attribute(z.int()),
        checked: xml.attribute(z.string().refine(noting("attribute", Boolean)).optional()),
        filled: xml.attribute(z.int().default(noting("default", () => 7))),
        a: z.string().transform(noting("transform", Number)),
        b: z
          .int()
          .array()
          .refine(noting("array", () => true)),
      })
      .refine(noting("object", () => true)),
  );
  const text = `<r><i plain="1"><a>1</a><b>2</b></i><i checked="c" plain="&#50;"><a>3</a><b>4</b><?pi?><b>5</b></i>
    <i plain="3"><a>6</a><b>x</b></i><i checked="" plain="x"><a>8</a></i></r>`;
  const run = () => {
    calls = [];
    xml.safeParse(schema, text);
    return calls;
  };
  const expected = interpreted(run);
  expect(expected.filter((call) => call.startsWith("transform"))).toHaveLength(4);
  for (let i = 0; i < 4; i++) expect(run()).toEqual(expected);
});

test("identity constraints see what compiled code reads", () => {
  forceCompilation();
  const item = z.object({
    k: xml.attribute(z.int().optional()),
    d: xml.attribute(z.int().default(0)),
    n: z.int().optional(),
  });
  const group = xml.element("g", z.object({ i: item.array() }), {
    unique: { any: { selector: ".//*", fields: ["@k"] }, filled: { selector: "i", fields: ["@d"] } },
    key: { named: { selector: "i", fields: ["n"] } },
  });
  const schema = root({ g: group.array() }, { unique: { outer: { selector: "g", fields: ["@none"] } } });
  const places = (items) =>
    expectAgreement(schema, `<r><g>${items}</g></r>`).issues.map(({ path, xml }) => `${xml.rule} ${path.join(".")}`);
  expect(places('<i><n>1</n></i><i d="1"><n>2</n></i>')).toEqual([]);
  for (const items of [
    "<i><n>1</n></i><i><n>2</n></i>",
    '<i><n>1</n></i><i d="1"><n>01</n></i>',
    '<i><n>1</n></i><i d="1"/>',
    '<i k="1"><n>1</n></i><i k="+1" d="1"><n>2</n></i>',
  ]) {
    expect(places(items)).toEqual(["identity g.0.i.1"]);
  }
});

test("IDs, references and the fields of keys are read by compiled code", () => {
  forceCompilation();
  const item = z.object({
    id: xml.attribute(xs.ID()),
    to: xml.attribute(xs.IDREF()),
    name: z.string(),
  });
  const schema = root({ i: item.array() }, { key: { names: { selector: "i", fields: ["name", "@to"] } } });
  const text = (last) => `<r><i id="a" to="b"><name>n</name></i><i id="b" to="a"><name>n</name></i>${last}</r>`;
  const places = (last) => expectAgreement(schema, text(last)).issues.map(({ xml }) => xml.path);
  expect(places("")).toEqual([]);
  expect(tagsLeft(schema, text(""))).toBe(1);
  expect(places('<i id="a" to="a"><name>m</name></i>')).toEqual(["/r/i[3]/@id"]);
  expect(places('<i id="c" to="d"><name>m</name></i>')).toEqual(["/r/i[3]/@to"]);
  expect(places('<i id="c" to="a"><name>n</name></i>')).toEqual(["/r/i[3]"]);
  // The first attempt at this tag must leave no ID behind.
  expect(places('<i id="c" to="&#99;"><name>n</name></i>')).toEqual([]);
});

test("each character is read alike wherever it stands among four bytes", () => {
  forceCompilation();
  const schema = list(z.object({ a: xml.attribute(xs.token()), b: z.string(), c: xs.normalizedString() }));
  const characters = Array.from({ length: 130 }, (_, code) => String.fromCharCode(code));
  for (const character of [...characters, "&amp;", "&quot;&lt;", "]]>", "]]&gt;", "\uffff", "😀", "  "]) {
    for (const before of ["", "x", "xx", "x x", "xxxx"]) {
      const text = `${before}${character}y`;
      expectAgreement(schema, `<r><i a="${text}"><b/><c/></i></r>`);
      expectAgreement(schema, `<r><i a=""><b>${text}</b><c>${text}</c></i></r>`);
      expectAgreement(schema, `<r><i a=""><!--${text}--><b/><c/></i></r>`);
    }
  }
  const text = '<r><i a="&lt;&apos;"><b>a &amp;amp; b</b><c>a > b</c></i></r>';
  expect(expectAgreement(schema, text).value).toEqual({ i: [{ a: "<'", b: "a &amp; b", c: "a > b" }] });
  expect(tagsLeft(schema, text)).toBe(1);
});

test("names and listed words of any length are told from those that differ in one place", () => {
  forceCompilation();
  for (let length = 1; length < 26; length++) {
    const word = "abcdefghijklmnopqrstuvwxyz".slice(0, length);
    const schema = root({ [word]: z.enum([word]).array() });
    const text = (start, value, end) => `<r><${word}>${word}</${word}><${start}>${value}</${end}></r>`;
    expect(expectAgreement(schema, text(word, word, word)).issues).toEqual([]);
    for (let at = 0; at <= length; at++) {
      const other = `${word.slice(0, at)}_${word.slice(at + 1)}`;
      for (const wrong of [text(other, word, word), text(word, other, word), text(word, word, other)]) {
        expect(xml.safeParse(schema, wrong).success).toBe(false);
      }
    }
  }
});

test("a value may have the other quote in it", () => {
  forceCompilation();
  const schema = list(z.object({ a: xml.attribute(z.string()) }));
  const text = `<r><i a="'it's'"/><i a='""'/></r>`;
  expect(expectAgreement(schema, text).value).toEqual({ i: [{ a: "'it's'" }, { a: '""' }] });
  expect(tagsLeft(schema, text)).toBe(1);
});

test("digits and listed words have the values that their texts do", () => {
  forceCompilation();
  const words = Array.from({ length: 40 }, (_, index) => `w${index}`);
  const types = [xs.unsignedByte(), xs.positiveInteger(), xs.int({ pattern: "0\\d" }), z.enum([...words, "é", "\x80"])];
  for (const type of types) {
    const schema = list(type);
    for (const text of ["0", "07", "7", "255", "256", "1024", "999999999", "4294967296", "", "w39", "w40", "é", "ü"]) {
      expectAgreement(schema, `<r><i>${text}</i></r>`);
    }
  }
});

test("keys, names and values are data", () => {
  forceCompilation();
  const sources = watchSources();
  const key = '"]; throw 1; //\u2028`${';
  const schema = list(
    z.object({
      [key]: xml.element("someName", xs.token({ enumeration: ["someValue"] })),
      one: xml.choice({ [key]: xml.element("otherName", z.string()) }),
    }),
  );
  const { value } = expectAgreement(schema, "<r><i><someName>someValue</someName><otherName/></i></r>");
  expect(value).toEqual({ i: [{ [key]: "someValue", one: { kind: key, value: "" } }] });
  expect(sources).not.toEqual([]);
  expect(sources.join()).not.toMatch(/someName|someValue|otherName/);
});

test("a key that objects inherit stays an own property", () => {
  forceCompilation();
  const schema = list(z.object({ ["__proto__"]: xml.element("p", z.string()) }));
  expect(Object.keys(expectAgreement(schema, "<r><i><p/></i></r>").value.i[0])).toEqual(["__proto__"]);
});

test("a stream's records are read under the declarations around them", async () => {
  forceCompilation();
  const schema = xml.element("{urn:a}i", z.object({ v: z.int() }));
  const group = (uri) => `<g xmlns:p="${uri}">${"<i><p:v>1</p:v></i>".repeat(4)}</g>`;
  const text = `<r xmlns="urn:a">${group("urn:a")}${group("urn:b")}${group("urn:a")}</r>`;
  const seen = [];
  for await (const { v } of xml.stream(schema, [text], { path: "/r/g/i", onError: () => seen.push(0) })) seen.push(v);
  expect(seen.join("")).toBe("111100001111");
});

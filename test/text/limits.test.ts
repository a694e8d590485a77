import { describe, expect, test } from "vitest";
import { fault } from "./events.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
const past = (name) => ({ rule: "limit", message: expect.stringContaining(`limits.${name}`) });
const laughs = (leaf) => `<!ENTITY e0 "${leaf}">${times(12, (i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`)}`;

test.each([
  ["depth", 3, "<a><b><c/></b></a>"],
  ["inputSize", 8, "<a>é</a>"],
  ["inputSize", 9, Buffer.from("<a>é</a>")],
  ["attributes", 2, '<a xmlns="u" b="1"/>'],
  ["attributes", 2, '<!DOCTYPE a [<!ATTLIST a c CDATA "">]><a b="1"/>'],
  ["entityExpansion", 6, '<!DOCTYPE a [<!ENTITY e "abc">]><a b="&e;">&e;&amp;</a>'],
])("%s allows exactly %i", (name, limit, input) => {
  expect(fault(input, { limits: { [name]: limit } })).toBeUndefined();
  expect(fault(input, { limits: { [name]: limit - 1 } })).toMatchObject(past(name));
});

test.each([
  ["nested entities", `<!DOCTYPE a [${laughs("lol")}]><a>&e12;</a>`],
  ["entities that expand to nothing", `<!DOCTYPE a [${laughs("")}]><a>&e12;</a>`],
  ["entities of elements", `<!DOCTYPE a [${laughs("<b/>")}]><a>&e12;</a>`],
  ["entities in an attribute", `<!DOCTYPE a [${laughs("lol")}]><a b="&e12;"/>`],
  ["entities in a default", `<!DOCTYPE a [${laughs("lol")}<!ATTLIST b c CDATA "&e12;">]><a/>`],
  [
    "parameter entities",
    `<!DOCTYPE a [${laughs("").replaceAll("ENTITY", "ENTITY %").replaceAll("&", "&#37;")}%e12;]><a/>`,
  ],
  ["one large entity", `<!DOCTYPE a [<!ENTITY e "${"x".repeat(50_000)}">]><a>${"&e;".repeat(50_000)}</a>`],
  [
    "empty defaults",
    `<!DOCTYPE a [<!ATTLIST b ${times(1000, (i) => `c${i} CDATA "" `)}>]><a>${"<b/>".repeat(50_000)}</a>`,
  ],
])("the default limit stops %s", (_, input) => {
  expect(fault(input)).toMatchObject(past("entityExpansion"));
});

describe("with the limits lifted, nothing overflows", () => {
  const limits = { depth: Infinity, attributes: Infinity, entityExpansion: Infinity };
  const n = 100_000;

  test.each([
    ["elements", () => `${"<a>".repeat(n)}${"</a>".repeat(n)}`],
    ["nested namespaces", () => `${times(n, (i) => `<a xmlns:p${i}="u" p0:b="">`)}${"</a>".repeat(n)}`],
    ["sibling namespaces", () => `<a${times(n, (i) => ` xmlns:p${i}="u"`)}>${'<q:b xmlns:q="v"/>'.repeat(n)}</a>`],
    ["content models", () => `<!DOCTYPE a [<!ELEMENT a ${"(".repeat(n)}b${")".repeat(n)}>]><a/>`],
    [
      "entities",
      () => `<!DOCTYPE a [${times(n, (i) => `<!ENTITY e${i} "&e${i + 1};">`)}<!ENTITY e${n} "">]><a>&e0;</a>`,
    ],
    ["a name", () => `<${"名".repeat(100 * n)}/>`],
    ["an entity's name", () => `<!DOCTYPE a [<!ENTITY ${"𐀀".repeat(100 * n)} "">]><a/>`],
  ])("on %s", (_, make) => {
    expect(fault(make(), { limits })).toBeUndefined();
  });

  test("and a repeated attribute is found among many", () => {
    const input = `<a xmlns:p="u" xmlns:q="u"${times(n, (i) => ` p:b${i}=""`)} q:b7=""/>`;
    expect(fault(input, { limits }).message).toContain('"q:b7" is given twice');
  });
});

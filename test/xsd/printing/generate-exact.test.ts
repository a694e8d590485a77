import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { moduleFolder } from "../modules.js";
import { generateFrom, load, root, XSI } from "../schemas.js";
import { expectNamedDrafts, testBuilding } from "./building.js";

const folder = moduleFolder();
// Here, so that one run of each compiler serves both.
testBuilding(folder);

const element = (name, more = "", type = "xs:string") => `<xs:element name="${name}" type="${type}" ${more}/>`;
const choice = (...parts) => `<xs:choice>${parts.join("")}</xs:choice>`;
const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const optional = 'minOccurs="0"';
const many = 'maxOccurs="unbounded"';
const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => element(name));

/** Each case has a schema with the root `R`, drafts that must compile and be valid, and drafts that must do neither. */
const cases = {
  "two elements": [root(choice(a, b)), [{ a: "" }, { b: "" }], [{}, { a: "", b: "" }]],
  sequences: [
    root(choice(sequence(a, b), sequence(c, element("d", optional)))),
    [{ a: "", b: "" }, { c: "" }, { c: "", d: "" }],
    [{}, { a: "" }, { d: "" }, { a: "", b: "", d: "" }],
  ],
  "nillable branches": [
    root(choice(element("a", 'nillable="true"'), element("b", 'nillable="true"'))),
    [{ a: null }, { b: "" }],
    [{}, { a: null, b: null }, { a: "", b: null }],
  ],
  "one or both": [root(choice(sequence(a, element("b", optional)), b)), [{ a: "" }, { b: "" }, { a: "", b: "" }], [{}]],
  "repeated branches": [
    root(choice(element("a", many), b)),
    [{ a: ["", ""] }, { b: "" }, { a: [], b: "" }],
    [{}, { a: [] }, { a: [""], b: "" }],
  ],
  "a branch that is a list": [
    root(choice(`<xs:choice ${many}>${a}${b}</xs:choice>`, c)),
    [{ items: [{ kind: "a", value: "" }] }, { c: "" }],
    [{}, { items: [{ kind: "a", value: "" }], c: "" }],
  ],
  "an optional choice": [root(`<xs:choice ${optional}>${a}${b}</xs:choice>`), [{}, { a: "" }], [{ a: "", b: "" }]],
  "an optional sequence": [
    root(sequence(`<xs:sequence ${optional}>${a}${b}</xs:sequence>`, c)),
    [{ c: "" }, { a: "", b: "", c: "" }],
    [{ a: "", c: "" }],
  ],
  "two choices beside a default": [
    root(`${sequence(choice(a, b), choice(c, d))}<xs:attribute name="n" type="xs:int" default="1"/>`),
    [
      { a: "", c: "" },
      { b: "", c: "", n: 2 },
    ],
    [{ a: "" }, { a: "", c: "", d: "" }],
  ],
  "a nested choice": [
    root(choice(sequence(a, choice(b, c)), d)),
    [{ a: "", c: "" }, { d: "" }],
    [{ a: "" }, { b: "", d: "" }, { a: "", b: "", c: "" }],
  ],
  "an inherited, recursive choice": [
    `<xs:complexType name="Base" block="#all">${choice(a, element("part", many, "Base"))}</xs:complexType>
    ${root(`<xs:complexContent><xs:extension base="Base">${sequence(c)}</xs:extension></xs:complexContent>`)}`,
    [
      { a: "", c: "" },
      { part: [{ part: [{ a: "" }] }], c: "" },
    ],
    [{ c: "" }, { part: [{}], c: "" }],
  ],
  "a choice in a group, in a repeated child": [
    `<xs:group name="G">${choice(a, b)}</xs:group>
    ${root(sequence(`<xs:element name="x" ${many}><xs:complexType>${sequence('<xs:group ref="G"/>', c)}</xs:complexType></xs:element>`))}`,
    [{ x: [{ a: "", c: "" }] }],
    [{ x: [{ c: "" }] }],
  ],
  "fixed values": [
    `<xs:attribute name="g" type="xs:token" fixed=" x  y "/>
    <xs:element name="e" type="xs:boolean" fixed="1"/>
    <xs:attributeGroup name="G"><xs:attribute name="u" fixed="u"/><xs:attribute ref="g"/></xs:attributeGroup>
    <xs:complexType name="Amount"><xs:simpleContent><xs:extension base="xs:int"><xs:attribute name="unit"/>
    </xs:extension></xs:simpleContent></xs:complexType>
    ${root(`${sequence('<xs:element ref="e"/>', element("n", `fixed="+07" nillable="true" ${optional}`, "xs:int"), element("m", `fixed="3" minOccurs="0" ${many}`, "Amount"))}
      <xs:attributeGroup ref="G"/><xs:attribute name="version" type="xs:decimal" fixed="1.0"/>`)}`,
    [{ e: true }, { e: true, n: 7, g: "x y", u: "u", version: "1.00", m: [{ value: 3 }] }],
    [
      { e: false },
      { e: true, n: 8 },
      { e: true, n: null },
      { e: true, g: "x" },
      { e: true, u: "v" },
      { e: true, m: [{ value: 4 }] },
    ],
  ],
};

describe("exact types", () => {
  test.each(Object.entries(cases))("agree with validation on %s", async (name, [xsd, valid, invalid]) => {
    const write = (draft) => `xml.stringify(R, ${JSON.stringify(draft)});`;
    const usage = [
      'import { xml } from "xmlzod";\nimport { R } from "./index.js";',
      "xml.stringify(R, xml.parse(R, ''));",
      ...valid.map(write),
      ...invalid.map((draft) => `// @ts-expect-error\n${write(draft)}`),
    ];
    const files = { ...(await generateFrom(xsd, { exactTypes: true })), "usage.ts": usage.join("\n") };
    const { R } = await folder.write(name.replace(/\W+/g, "-"), files)();
    const loaded = (await load(xsd)).element("r");
    for (const draft of valid) {
      const text = xml.stringify(R, draft);
      expect(text).toBe(xml.stringify(loaded, draft));
      expect(xml.parse(R, text)).toStrictEqual(xml.parse(loaded, text));
      expect(json.stringify(R, draft)).toBe(json.stringify(loaded, draft));
    }
    for (const draft of invalid) expect(() => xml.stringify(R, draft)).toThrow();
  });

  test("narrow on a field", async () => {
    const xsd = root(
      `${choice(sequence(a, element("n", "", "xs:int")), element("b", 'nillable="true"'), element("c", many))}
      <xs:attribute name="v" type="xs:long" fixed="2"/><xs:attribute name="q" type="xs:QName" fixed="xs:int"/>`,
    );
    const usage = `import type { R } from "./index.js";
      export function show(r: R): string | null {
        if (r.a !== undefined) return r.a + r.n.toFixed();
        return r.b !== undefined ? r.b : r.c[0];
      }
      export const fixed = (r: R): [2n, "{http://www.w3.org/2001/XMLSchema}int"] => [r.v, r.q];
      // @ts-expect-error
      export const doubled = (r: R): R => ({ v: r.v, q: r.q, a: "", n: 1, b: null, c: [] });`;
    const importModule = folder.write("narrow", {
      ...(await generateFrom(xsd, { exactTypes: true })),
      "usage.ts": usage,
    });
    const [{ R }, { show, fixed }] = [await importModule(), await importModule("usage.ts")];
    const shown = ["<a>x</a><n>1</n>", '<b xsi:nil="true"/>', "<c>y</c>"].map((inner) =>
      xml.parse(R, `<r ${XSI}>${inner}</r>`),
    );
    expect(shown.map(show)).toEqual(["x1", null, "y"]);
    expect(fixed(shown[0])).toEqual([2n, "{http://www.w3.org/2001/XMLSchema}int"]);
  });

  test("let a fixed element be empty where defaults are not filled in", async () => {
    const xsd = root(sequence(element("n", 'fixed="1"', "xs:int"), element("s", 'fixed="x"')));
    const usage = `import type { R } from "./index.js";
      export const values = (r: R): [1 | "", "x" | ""] => [r.n, r.s];
      export const empty: R = { n: "", s: "" };`;
    const files = { ...(await generateFrom(xsd, { exactTypes: true, defaults: false })), "usage.ts": usage };
    const { R } = await folder.write("implied", files)();
    expect(xml.parse(R, "<r><n/><s/></r>")).toEqual({ n: "", s: "" });
  });

  test("leave choices that combine in too many ways as optional fields, and say so", async () => {
    const choices = Array.from({ length: 20 }, (_, index) => choice(element(`a${index}`), element(`b${index}`)));
    const warnings = [];
    const files = await generateFrom(root(sequence(...choices)), {
      exactTypes: true,
      warn: (each) => warnings.push(each),
    });
    folder.write("many", files);
    expect(warnings).toEqual([expect.stringMatching(/^The choices of R combine in more than 256 ways/)]);
    expect(files["index.ts"]).toContain("a7?: undefined");
    expect(files["index.ts"]).toContain("a8?: string | undefined");
  });

  test("change nothing where there is no choice or fixed value", async () => {
    const xsd = root(sequence(a, `<xs:choice ${many}>${b}${c}</xs:choice>`));
    expect(await generateFrom(xsd, { exactTypes: true })).toEqual(await generateFrom(xsd));
  });

  test.each(["typescript", "typescript5"])("pass %s", { timeout: 120_000 }, (compiler) => {
    const errors = folder.typeErrors(compiler).split(/^(?=\S)/m);
    expect(errors.filter((error) => !error.includes("mistakes.ts")).join("")).toBe("");
    expectNamedDrafts(errors.filter((error) => error.includes("mistakes.ts")));
  });
});

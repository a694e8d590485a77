import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write, XS, XSI } from "../support/outcomes.js";

const branch = (kind, value) => ({ kind, value });

describe("xml.choice", () => {
  const choice = () => xml.choice({ a: z.int(), b: xml.element("bee", z.int()) });

  test("tells branches of one type apart by kind, and keeps document order", () => {
    const value = { c: [branch("b", 1), branch("a", 2), branch("b", 3)] };
    expectBinding(root({ c: choice().array() }), "<r><bee>1</bee><a>2</a><bee>3</bee></r>", value);
  });

  test("takes exactly one branch", () => {
    const schema = root({ c: choice() });
    expect(issuesOf(schema, "<r/>")).toMatchObject([{ path: ["c"], message: "Expected <a> or <bee>, found none" }]);
    expect(issuesOf(schema, "<r><a>1</a>\n <bee>2</bee></r>")).toMatchObject([
      { path: ["c"], xml: { rule: "unexpected", path: "/r/bee", line: 2, column: 2 } },
    ]);
    expect(refusal(() => write(schema, { c: branch("x", 1) }))).toMatchObject([{ path: ["c", "kind"] }]);
    expectBinding(root({ c: choice().optional() }), "<r/>", {});
  });

  test("gives an issue in a branch the path of its value, and counts siblings by name", () => {
    expect(issuesOf(root({ c: choice().array() }), "<r><a>1</a><bee>1</bee><a>x</a></r>")).toMatchObject([
      { path: ["c", 2, "value"], xml: { path: "/r/a[2]" } },
    ]);
  });

  test("detects a document's type", () => {
    expectBinding(choice(), "<bee>1</bee>", branch("b", 1));
    expect(issuesOf(choice(), "<c/>")[0].message).toBe("Expected the root element <a> or <bee>, found <c>");
  });

  test("is the content of an element that wraps it", () => {
    expectBinding(root({ c: xml.element("x", choice()) }), "<r><x><a>1</a></x></r>", { c: branch("a", 1) });
    const two = { c: [branch("a", 1), branch("a", 2)] };
    expectBinding(root({ c: xml.element("x", choice().array()) }), "<r><x><a>1</a><a>2</a></x></r>", two);
    expectBinding(root({ c: xml.element("x", choice()).array() }), "<r><x><a>1</a></x><x><a>2</a></x></r>", two);
    expectBinding(root({ c: xml.element("x", choice().optional()) }), "<r><x/></r>", {});
    expect(placesOf(root({ c: xml.element("x", choice()).optional() }), "<r><x/></r>")).toEqual(["required /r/x"]);
  });

  test("may have choices and arrays as branches", () => {
    const schema = root({ c: xml.choice({ inner: choice(), run: z.int().array().max(2) }).array() });
    const value = { c: [branch("run", [1, 2]), branch("inner", branch("a", 3)), branch("run", [4])] };
    expectBinding(schema, "<r><run>1</run> <run>2</run><a>3</a><run>4</run></r>", value);
    expect(issuesOf(schema, "<r><run>1</run><run>2</run><run>3</run></r>")).toMatchObject([
      { path: ["c", 0, "value"] },
    ]);
    expect(refusal(() => write(schema, { c: [branch("run", [1]), branch("run", [2])] }))[0].message).toMatch(
      /read back as one/,
    );
    expect(refusal(() => write(schema, { c: [branch("run", [])] }))[0].path).toEqual(["c", 0, "value"]);
  });

  test("may be recursive", () => {
    const expression = xml.choice({
      n: z.int(),
      get sum() {
        return xml.element("sum", expression.array());
      },
    });
    expectBinding(expression, "<sum><n>1</n><sum/></sum>", branch("sum", [branch("n", 1), branch("sum", [])]));
  });
});

describe("xml.mixed", () => {
  const inline = z.lazy(() => xml.mixed({ b: inline, br: z.object({}), other: xml.any() }));

  test("interleaves text and elements, and is never indented", () => {
    const value = ["a ", branch("b", ["c", branch("br", {})]), " ", branch("b", []), "d&e"];
    expectBinding(xml.element("p", inline), "<p>a <b>c<br/></b> <b/>d<!-- -->&amp;<![CDATA[e]]></p>", value);
  });

  test("stands beside attributes", () => {
    expectBinding(root({ id: xml.attribute(z.int()), body: inline }), '<r id="1">x<br/></r>', {
      id: 1,
      body: ["x", branch("br", {})],
    });
  });

  test("is the only place for text among elements", () => {
    expect(issuesOf(root({ a: z.string() }), "<r>x<a/></r>")[0].message).toMatch(
      /^Expected only elements, found the text "x"/,
    );
    expect(placesOf(root({ a: z.string() }), "<r><a>x<b/></a></r>")).toEqual(["unexpected /r/a/b"]);
  });
});

describe("xml.derived", () => {
  const Animal = z.object({ name: z.string() });
  const types = { Animal, Dog: Animal.extend({ tricks: z.int() }), Count: z.int() };

  test("follows xsi:type, resolving its prefix where it stands", () => {
    const schema = root({ Dog: xml.derived(types, { typeNamespace: "urn:t" }).array() });
    const document = `<r ${XSI} xmlns:t="urn:other">
      <Dog xmlns:t="urn:t" xsi:type="t:Dog"><name>Rex</name><tricks>2</tricks></Dog>
      <Dog xmlns:u="urn:t" xsi:type=" u:Count ">3</Dog></r>`;
    expectBinding(schema, document, {
      Dog: [
        { type: "Dog", value: { name: "Rex", tricks: 2 } },
        { type: "Count", value: 3 },
      ],
    });
    expect(issuesOf(schema, `<r ${XSI} xmlns:t="urn:other"><Dog xsi:type="t:Count">1</Dog></r>`)[0].message).toMatch(
      /namespaceAliases: \{ "urn:other": "urn:t" \}/,
    );
  });

  test("takes the element's namespace for its types, and a Clark key has its own", () => {
    const schema = xml.element(
      "r",
      xml.derived({ A: z.int(), "{}B": z.int(), "{http://www.w3.org/2001/XMLSchema}int": xs.int() }),
      { namespace: "urn:n" },
    );
    expectBinding(schema, `<r xmlns="urn:n" ${XSI} xsi:type="A">1</r>`, { type: "A", value: 1 });
    expectBinding(schema, `<n:r xmlns:n="urn:n" ${XSI} xsi:type="B">1</n:r>`, { type: "{}B", value: 1 });
    expect(xml.parse(schema, `<r xmlns="urn:n" ${XSI} ${XS} xsi:type="xs:int">1</r>`).value).toBe(1);
  });

  test("lists the known types for an unknown one, and needs one unless there is a default", () => {
    const abstract = root({ pet: xml.derived(types) });
    const [issue] = issuesOf(abstract, `<r ${XSI}><pet xsi:type="Cat"/></r>`);
    expect(issue.message).toBe('Expected xsi:type to be "Animal", "Dog" or "Count", found "Cat"');
    expect(placesOf(abstract, "<r><pet/></r>")).toEqual(["required /r/pet/@xsi:type"]);
    const concrete = root({ pet: xml.derived(types, { default: "Animal" }) });
    expectBinding(concrete, "<r><pet><name/></pet></r>", { pet: { type: "Animal", value: { name: "" } } });
  });

  test("is nil as a whole, or in one of its types", () => {
    const schema = root({ a: xml.derived({ A: z.int().nullable() }).nullable().array() });
    expectBinding(schema, `<r ${XSI}><a xsi:nil="true"/><a xsi:type="A" xsi:nil="true"/></r>`, {
      a: [null, { type: "A", value: null }],
    });
  });
});

describe("z.union", () => {
  test("of simple types takes the first that fits, refinements included", () => {
    const schema = root({ a: z.union([z.int().refine((n) => n < 10), z.boolean(), z.string()]).array() });
    expectBinding(schema, "<r><a>5</a><a>true</a><a>50</a></r>", { a: [5, true, "50"] });
  });

  test("refuses to write what would be read back as another value", () => {
    const schema = root({ a: xml.attribute(z.union([z.int(), z.string()])) });
    expect(refusal(() => write(schema, { a: "5" }))).toMatchObject([
      { path: ["a"], message: expect.stringMatching(/read back/) },
    ]);
    const objects = root({ a: z.union([z.object({ n: z.int() }), z.object({ n: z.string() })]) });
    expect(refusal(() => write(objects, { a: { n: "5" } }))[0].message).toMatch(/read back/);
  });

  test("finds a spelling that an earlier member does not take", () => {
    expectBinding(root({ a: z.union([z.boolean(), xs.int()]) }), "<r><a>+1</a></r>", { a: 1 });
  });

  test("of complex types prefers the member that loses nothing", () => {
    const priced = z.object({ currency: xml.attribute(z.string()), value: xml.text(z.string()) });
    const schema = root({ a: z.union([z.string(), priced, z.object({ b: z.int() })]).array() });
    expectBinding(schema, '<r><a>x</a><a currency="EUR">y</a><a><b>1</b></a></r>', {
      a: ["x", { currency: "EUR", value: "y" }, { b: 1 }],
    });
  });

  test("reports the closest member's issues", () => {
    const member = (type, shape) => z.object({ type: xml.attribute(z.literal(type)), ...shape });
    const schema = root({
      a: z.discriminatedUnion("type", [member("x", { n: z.string() }), member("y", { n: z.int(), m: z.int() })]),
    });
    expect(placesOf(schema, '<r><a type="y"><n>no</n></a></r>')).toEqual(["value /r/a/n", "required /r/a/m"]);
    expect(issuesOf(root({ a: z.union([z.boolean(), z.int().max(3)]) }), "<r><a>5</a></r>")).toMatchObject([
      { code: "too_big" },
    ]);
    expect(issuesOf(root({ a: z.union([z.boolean(), z.int()]) }), "<r><a>x</a></r>")[0].message).toMatch(
      /true.*, or .*integer.*found "x"/,
    );
  });

  test("takes linear work, however deeply unions nest", () => {
    let calls = 0;
    const id = xml.attribute(z.string().refine(() => ++calls));
    const node = z.lazy(() =>
      z.union(["x", "y"].map((last) => z.object({ id, n: node.optional(), [last]: z.string() }))),
    );
    const depth = 40;
    const value = xml.parse(xml.element("n", node), `${'<n id="1">'.repeat(depth)}${"<y/></n>".repeat(depth)}`);
    expect(calls).toBeLessThanOrEqual(4 * depth);
    expect(xml.parse(xml.element("n", node), write(xml.element("n", node), value))).toEqual(value);
  });
});

describe("a union's issues", () => {
  const tag = (name) => xml.attribute(z.literal(name));
  const payment = root({
    a: z.discriminatedUnion("t", [
      z.object({ t: tag("card"), n: z.int() }),
      z.object({ t: tag("bank"), iban: z.string(), bic: z.string(), name: z.string() }),
    ]),
  });

  test("are those of the member that its tag names", () => {
    expect(placesOf(payment, '<r><a t="bank"><n>1</n></a></r>')).toEqual([
      "unexpected /r/a/n",
      "required /r/a/iban",
      "required /r/a/bic",
      "required /r/a/name",
    ]);
  });

  test("list every tag if it names none", () => {
    expect(issuesOf(payment, '<r><a t="cash"/></r>')).toMatchObject([
      { message: expect.stringContaining('"card"|"bank"') },
    ]);
  });

  test("name a literal among the types", () => {
    const schema = root({ a: z.union([z.int(), z.literal("unbounded")]) });
    expect(issuesOf(schema, "<r><a>many</a></r>")[0].message).toBe('Expected an integer, or "unbounded", found "many"');
  });
});

import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write, XSI } from "../../support/outcomes.js";

describe("identity", () => {
  const item = z.object({ id: xml.attribute(xs.ID()).optional(), to: xml.attribute(xs.IDREFS()).optional() });

  test("IDs are unique and references resolve, forwards too", () => {
    const schema = root({ item: item.array() });
    expectBinding(schema, '<r><item to="b a" id="a"/><item id="b"/></r>', {
      item: [{ id: "a", to: ["b", "a"] }, { id: "b" }],
    });
    expect(placesOf(schema, '<r><item id="a"/><item id="a"/></r>')).toEqual(["identity /r/item[2]/@id"]);
    expect(issuesOf(schema, '<r><item id="a"/><item to="c"/></r>')).toMatchObject([
      { path: ["item", 1, "to"], xml: { rule: "identity" } },
    ]);
    expect(refusal(() => write(schema, { item: [{ to: ["c"] }] }))).toMatchObject([{ path: ["item", 0, "to"] }]);
  });

  test("a union's failed member leaves no ID behind", () => {
    const schema = root({ item: z.union([item.extend({ x: z.int() }), item]).array() });
    expect(placesOf(schema, '<r><item id="a"/><item to="a"/></r>')).toEqual([]);
    expect(placesOf(schema, '<r><item id="a"/><item id="a"/></r>')).toEqual(["identity /r/item[2]/@id"]);
  });

  test("keys compare values, and keyrefs must have one", () => {
    const schema = root(
      { part: z.object({ n: xml.attribute(xs.decimal()).optional() }).array(), use: xs.decimal().array() },
      {
        key: { parts: { selector: "part", fields: ["@n"] } },
        keyref: { uses: { selector: "use", fields: ["."], refer: "parts" } },
      },
    );
    expect(placesOf(schema, '<r><use>1.0</use><part n="1"/></r>')).toEqual([]);
    expect(placesOf(schema, '<r><part n="1"/><part n="1.0"/><part/><use>2</use></r>')).toEqual([
      "identity /r/part[2]",
      "identity /r/part[3]",
      "identity /r/use[1]",
    ]);
    expect(refusal(() => write(schema, { part: [{ n: "1" }], use: ["1", "2"] }))).toMatchObject([{ path: ["use", 1] }]);
  });
});

describe("keys of several fields", () => {
  const pair = z.object({ a: xml.attribute(z.string()), b: xml.attribute(xs.decimal()) });
  const fields = ["@a", "@b"];
  const group = xml.element("g", z.object({ k: pair.array() }), { key: { k: { selector: "k", fields } } });
  const schema = root(
    { g: group.array(), use: pair.array() },
    { keyref: { use: { selector: "use", fields, refer: "k" } } },
  );
  const keys = (from, to) => Array.from({ length: to - from }, (_, at) => `<k a="same" b="${from + at}"/>`).join("");

  test.for([2, 50])("are told apart by any of them, among %i", (count) => {
    const places = (more, uses = "") => placesOf(schema, `<r><g>${keys(0, count)}${more}</g>${uses}</r>`);
    expect(places('<k a="other" b="1"/>', '<use a="same" b="1.0"/><use a="other" b="1"/>')).toEqual([]);
    expect(places('<k a="same" b="01"/>')).toEqual([`identity /r/g[1]/k[${count + 1}]`]);
    expect(places("", `<use a="same" b="${count}"/>`)).toEqual(["identity /r/use[1]"]);
  });

  test("identify nothing further out if two elements have them: XSD §3.11.5", () => {
    const uses = [0, 10, 20].map((b) => `<use a="same" b="${b}"/>`).join("");
    expect(placesOf(schema, `<r><g>${keys(0, 11)}</g><g>${keys(10, 21)}</g>${uses}</r>`)).toEqual([
      "identity /r/use[2]",
    ]);
  });
});

describe("an element that may be nil beside its attributes", () => {
  const a = xml.attribute(xs.int()).optional();
  const nillable = (shape) =>
    z.union([
      xml.sequence({ a, ...shape }, { strict: true }),
      xml.sequence({ a, value: xml.text(z.null()) }, { strict: true }),
    ]);

  test("may say that it is not, and lacks its children rather than nil", () => {
    const schema = xml.element("e", nillable({ c: xs.int() }));
    expect(xml.parse(schema, `<e ${XSI} a="1" xsi:nil="false"><c>2</c></e>`)).toEqual({ a: 1, c: 2 });
    expect(placesOf(schema, '<e a="1"/>')).toEqual(["required /e/c"]);
  });

  test("is seen by a constraint, also within another such", () => {
    const schema = xml.element("r", nillable({ e: nillable({}).array() }), {
      unique: { u: { selector: "e", fields: ["@a"] } },
    });
    expect(placesOf(schema, '<r><e a="1"/><e a="2"/></r>')).toEqual([]);
    expect(placesOf(schema, '<r><e a="1"/><e a="1"/></r>')).toEqual(["identity /r/e[2]"]);
  });
});

test("the default of a union's attribute is a value for keys", () => {
  const e = z.object({ a: xml.attribute(xs.union([xs.int(), xs.token()]).default(1)) }).array();
  const schema = root({ e }, { key: { k: { selector: "e", fields: ["@a"] } } });
  expect(placesOf(schema, "<r><e/></r>")).toEqual([]);
  expect(placesOf(schema, '<r><e/><e a="01"/></r>')).toEqual(["identity /r/e[2]"]);
});

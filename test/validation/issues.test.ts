import { DOMImplementation, DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { issuesOf, placesOf, refusal, root, write } from "../support/outcomes.js";
import { Order, order } from "../support/shop.js";

describe("issues", () => {
  test("each has its path in the value, and its rule, path, line and column in the XML", () => {
    const spoilt = order.replace('sku="102-CD"', 'sku="x"').replace("9.99", "9.999").replace("<qty>2</qty>", "");
    expect(issuesOf(Order, spoilt).map(({ path, xml }) => [path, xml])).toEqual([
      [["lines", 0, "quantity"], { rule: "required", path: "/order/line[1]/qty", line: 3, column: 3 }],
      [["lines", 1, "sku"], { rule: "value", path: "/order/line[2]/@sku", line: 4, column: 9 }],
      [["lines", 1, "price"], { rule: "value", path: "/order/line[2]/price", line: 4, column: 29 }],
    ]);
    expect(() => xml.parse(Order, spoilt)).toThrow(z.ZodError);
  });

  test("a missing attribute is at its element", () => {
    expect(issuesOf(Order, order.replace(' sku="102-CD"', ""))).toMatchObject([
      {
        message: 'Expected the attribute "sku", found none',
        xml: { rule: "required", path: "/order/line[2]/@sku", line: 4, column: 3 },
      },
    ]);
  });

  test("a refinement's own path is followed into the XML", () => {
    const checked = Order.refine(() => false, { path: ["lines", 1, "sku"], error: "Out of stock" });
    expect(issuesOf(checked, order)).toMatchObject([
      { message: "Out of stock", path: ["lines", 1, "sku"], xml: { path: "/order/line[2]/@sku", line: 4, column: 9 } },
    ]);
  });

  test("Zod's messages say what was found, and the user's are left alone", () => {
    const schema = root({ a: z.int().min(1), b: z.int().min(1, "Too few"), c: z.enum(["x", "y"]) });
    expect(issuesOf(schema, "<r><a>0</a><b>0</b><c>z</c></r>").map(({ message }) => message)).toEqual([
      "Too small: expected number to be >=1, found 0",
      "Too few",
      'Invalid option: expected one of "x"|"y", found "z"',
    ]);
  });

  test("as in Zod, a refinement runs after a failed check but not after a failed conversion", () => {
    const schema = root({
      a: z
        .int()
        .min(1)
        .array()
        .refine(() => false),
    }).refine(() => false);
    expect(issuesOf(schema, "<r><a>0</a></r>").map(({ path }) => path)).toEqual(
      schema.safeParse({ a: [0] }).error.issues.map(({ path }) => path),
    );
    expect(issuesOf(schema, "<r><a>x</a></r>").map(({ path }) => path)).toEqual([["a", 0]]);
  });

  test.each([
    ["", /empty/i],
    ['{"a":1}', /JSON/],
    ["<!DOCTYPE html><html><body><p>Bad gateway<br></body></html>", /HTML/],
    ["<order", /./],
    [undefined, /found undefined/],
    [{ order: 1 }, /found Object/],
  ])("%j is an issue, not an exception", (input, message) => {
    expect(issuesOf(Order, input)).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  test("malformed text after an issue is what is reported", () => {
    expect(issuesOf(root({ a: z.int() }), "<r><a>x</a>\n</b>")).toMatchObject([{ xml: { rule: "syntax", line: 2 } }]);
  });

  test("a DOM that a program built has no lines", () => {
    const document = new DOMImplementation().createDocument("urn:n", "p:r");
    document.documentElement.setAttribute("a", "x");
    const [issue] = issuesOf(root({ a: xml.attribute(z.int()) }, { namespace: "urn:n" }), document);
    expect(issue.xml).toStrictEqual({ rule: "value", path: "/r/@a" });
  });

  test("an element of a larger DOM has its ancestors' prefixes", () => {
    const { documentElement } = new DOMParser().parseFromString('<e xmlns:p="urn:p"><a>p:x</a><b/></e>', "text/xml");
    expect(xml.parse(xml.any(), documentElement.firstChild).namespaces).toEqual({ p: "urn:p" });
  });
});

describe("xml.prettifyError", () => {
  const schema = root({ a: z.int() });

  test("shows each issue's line with a caret, from text or bytes", () => {
    const source = "<r>\r\n\t😀<a>x</a></r>".replace("😀", "<!--😀-->");
    const { error } = xml.safeParse(schema, source);
    const lines = xml.prettifyError(error, source).split("\n");
    expect(lines.slice(1)).toEqual([
      "  → at /r/a (line 2, column 10)",
      "  2 | \t<!--😀--><a>x</a></r>",
      "    | \t        ^",
    ]);
    expect(xml.prettifyError(error, new TextEncoder().encode(source))).toBe(lines.join("\n"));
    expect(xml.prettifyError(error)).toBe(lines.slice(0, 2).join("\n"));
  });

  test("clips long lines and keeps control characters out", () => {
    const source = `<r>${" ".repeat(5000)}\u001b[2J</r>`;
    const text = xml.prettifyError(xml.safeParse(schema, source).error, source);
    expect(text.length).toBeLessThan(400);
    expect(text).not.toContain("\u001b");
  });

  test("takes any ZodError", () => {
    expect(xml.prettifyError(schema.safeParse({}).error)).toMatch(/→ at a$/);
  });
});

describe("limits", () => {
  const many = (item, count) => `<r>${item.repeat(count)}</r>`;

  test.each([
    ["failed checks", root({ a: z.int().min(1).array() }), many("<a>0</a>", 1_000_000)],
    ["unknown elements", root({}), many("<a/>", 100_000)],
    ["items of a list", root({ a: xml.text(z.int().array()) }), many("x ", 100_000)],
    ["failed unions", root({ a: z.union([z.int(), z.object({ b: z.int() })]).array() }), many("<a>x</a>", 100_000)],
  ])("%s end with one limit issue", (_, schema, document) => {
    const issues = issuesOf(schema, document, { limits: { issues: 7 } });
    expect(issues.map(({ xml }) => xml.rule === "limit")).toEqual([...Array(7).fill(false), true]);
    expect(issues[7].message).toContain("limits.issues");
  });

  test("exactly as many issues as the limit need no limit issue", () => {
    expect(issuesOf(root({ a: z.int().array() }), many("<a/>", 3), { limits: { issues: 3 } })).toHaveLength(3);
  });

  test("digits are limited", () => {
    expect(placesOf(root({ a: z.bigint() }), many(`<a>${"9".repeat(5000)}</a>`, 1))).toEqual(["limit /r/a"]);
  });

  test("nesting is an issue and never a stack overflow, whatever the limit", () => {
    const node = z.lazy(() => z.object({ n: node.optional() }));
    const deep = (depth) => "<n>".repeat(depth) + "</n>".repeat(depth);
    const schema = xml.element("n", node);
    expect(xml.parse(schema, write(schema, xml.parse(schema, deep(512))))).toBeDefined();
    expect(issuesOf(schema, deep(513))).toMatchObject([{ xml: { rule: "limit" } }]);
    expect(issuesOf(schema, new DOMParser().parseFromString(deep(513), "text/xml"))).toMatchObject([
      { xml: { rule: "limit" } },
    ]);
    expect(issuesOf(schema, deep(100_000), { limits: { depth: Infinity } })).toMatchObject([
      { xml: { rule: "limit" } },
    ]);
    const value = xml.parse(xml.any(), deep(100_000), { limits: { depth: Infinity } });
    expect(refusal(() => write(xml.any(), value))).toMatchObject([{ xml: { rule: "limit" } }]);
  });
});

test("a schema's own message covers text that does not convert, and its absence", () => {
  const schema = root({ a: z.int("Whole, please"), b: z.string({ error: ({ input }) => `Got ${input}` }) });
  expect(issuesOf(schema, "<r><a>x</a></r>").map(({ message }) => message)).toEqual(["Whole, please", "Got undefined"]);
});

test("an ArrayBuffer is read, and a file's name is called what it is", () => {
  expect(xml.parse(root({ a: z.int() }), new TextEncoder().encode("<r><a>1</a></r>").buffer)).toEqual({ a: 1 });
  expect(issuesOf(Order, "in/order.xml")[0].message).toContain("a file's name");
});

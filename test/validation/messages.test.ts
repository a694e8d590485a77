import { afterEach, describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { issuesOf, refusal, root, write } from "../support/outcomes.js";

afterEach(() => {
  z.config({ customError: undefined, ...z.locales.en() });
});

const messages = (issues) => issues.map(({ message }) => message);
const everyWay = (type, text, value) => {
  const schema = xml.element("r", type);
  return [
    ...issuesOf(schema, text),
    ...refusal(() => json.decode(schema, value)),
    ...refusal(() => json.encode(schema, value)),
    ...refusal(() => write(schema, value)),
  ];
};

describe("a schema's own message", () => {
  test.each([
    [z.union([z.int(), z.boolean()], "mine"), "<r>x</r>", "x"],
    [z.union([z.int(), z.null()], "mine"), "<r>x</r>", null],
    [z.union([z.object({ a: z.int() }), z.object({ b: z.int() })], "mine"), "<r/>", {}],
    [
      z.discriminatedUnion("k", [z.object({ k: z.literal(1) }), z.object({ k: z.literal(2) })], "mine"),
      "<r><k>3</k></r>",
      { k: 3 },
    ],
    [z.strictObject({}, "mine"), "<r><a/></r>", { a: 1 }],
    [z.strictObject({}, "mine"), '<r a="1"/>', { a: 1 }],
    [z.object({ a: z.int("mine") }, "other"), "<r/>", {}],
    [z.object({ a: z.int("mine") }, "other"), "<r><a>1<b/></a></r>", { a: "x" }],
  ])("outranks ours (%#)", (type, text, value) => {
    const issues = value === null ? issuesOf(xml.element("r", type), text) : everyWay(type, text, value);
    expect(new Set(messages(issues))).toEqual(new Set(["mine"]));
  });

  test("on a union, leaves a member of the right type its own, as in Zod", () => {
    const type = z.union([z.string().min(5, "short"), z.int()], "mine");
    expect(new Set(messages([...everyWay(type, "<r>ab</r>", "ab"), ...type.safeParse("ab").error.issues]))).toEqual(
      new Set(["short"]),
    );
  });

  test("on a member, is not merged with the others", () => {
    const type = z.union([z.int().min(5, "Expected more, found less"), z.boolean()]);
    expect(messages(issuesOf(xml.element("r", type), "<r>2</r>"))).toEqual(["Expected more, found less"]);
  });
});

describe("z.config", () => {
  const schema = root({ n: z.int().min(5), d: xs.decimal({ fractionDigits: 1 }), e: z.int(), m: z.string() });
  const text = "<r><n>1</n><d>1.25</d><e>x</e><other/></r>";

  test("customError words every issue", () => {
    z.config({ customError: ({ code }) => `mine ${code}` });
    const issues = [
      ...issuesOf(schema, text),
      ...issuesOf(schema, "<r>"),
      ...issuesOf(schema, text, { limits: { issues: 1 } }),
      ...json.safeParse(schema, "{").error.issues,
      ...refusal(() => write(schema, { n: 5, d: "1", e: 1, m: "\0" })),
      ...schema.safeParse({ n: 5, d: "1.25", e: 1, m: "" }).error.issues,
      ...xml.any().safeParse({ qname: "1" }).error.issues,
    ];
    expect(messages(issues)).toEqual(issues.map(({ code }) => `mine ${code}`));
  });

  test("customError leaves to us what it has no words for", () => {
    const before = messages(issuesOf(schema, text));
    z.config({ customError: () => undefined });
    expect(messages(issuesOf(schema, text))).toEqual(before);
  });

  test("a locale words every issue that it has a message for", () => {
    z.config(z.locales.de());
    const zods = (type, value) => type.safeParse(value).error.issues[0].message;
    expect(messages(issuesOf(schema, text))).toEqual([
      zods(z.int().min(5), 1),
      expect.stringMatching(/^Zu groß/),
      expect.stringMatching(/^Ungültig/),
      expect.stringMatching(/^Unexpected element <other>/),
      zods(z.string(), undefined),
    ]);
    expect(messages(refusal(() => json.decode(z.string(), 1)))).toEqual([zods(z.string(), 1)]);
    expect(zods(xs.int({ minInclusive: 5 }), 1)).toBe(zods(z.int().min(5), 1));
  });
});

test("a date's issue says what is wrong with it", () => {
  const schema = xml.element("d", xs.date());
  expect(issuesOf(schema, "<d>2025-02-29</d>")[0].message).toMatch(/that month has no such day$/);
  expect(issuesOf(schema, "<d>2025-13-29</d>")[0].message).toMatch(/found "2025-13-29"$/);
  expect(refusal(() => write(schema, new Date(0)))[0].message).toMatch(/XmlDate\.fromDate$/);
});

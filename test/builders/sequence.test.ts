import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write } from "../support/outcomes.js";

const sequence = (shape, content?) => xml.element("r", xml.sequence(shape, { content }));
const text = z.string();

describe("key order", () => {
  test("a z.object reads any order and writes key order", () => {
    const schema = root({ a: text.array(), b: text });
    expect(write(schema, xml.parse(schema, "<r><a>1</a><b/><a>2</a></r>"))).toBe("<r><a>1</a><a>2</a><b/></r>");
    expect(placesOf(schema, "<r><b/><b/></r>")).toEqual(["unexpected /r/b[2]"]);
  });

  test("a sequence refuses another order once, and names the option that accepts it", () => {
    for (const a of [text, text.optional()]) {
      const schema = sequence({ a, b: text });
      expect(issuesOf(schema, "<r><b/><a/></r>")).toMatchObject([
        { path: ["a"], message: expect.stringContaining('order: "any"'), xml: { rule: "unexpected" } },
      ]);
      expect(xml.parse(schema, "<r><b/><a/></r>", { order: "any" })).toEqual({ a: "", b: "" });
    }
  });

  test("a missing element is one issue, and those after it are still read", () => {
    expect(placesOf(sequence({ a: text, b: text, c: z.int() }), "<r><c>x</c></r>")).toEqual([
      "value /r/c",
      "required /r/a",
      "required /r/b",
    ]);
    expect(placesOf(sequence({ a: text, b: text }), "<r><a/><a/><b/></r>")).toEqual(["unexpected /r/a[2]"]);
  });
});

describe("content", () => {
  const optional = text.optional();
  const account = xml.sequence(
    { name: text, iban: optional, account: optional, bank: optional },
    { content: { sequence: ["name", { choice: ["iban", { sequence: ["account", "bank"] }] }] } },
  );
  const schema = xml.element("r", account);

  test("keeps exclusive fields flat", () => {
    expectBinding(schema, "<r><name/><iban>i</iban></r>", { name: "", iban: "i" });
    expectBinding(schema, "<r><name/><account>a</account><bank>b</bank></r>", { name: "", account: "a", bank: "b" });
    expect(issuesOf(schema, "<r><name/></r>")).toMatchObject([
      { message: "Expected <iban> or <account>, found none", xml: { rule: "required" } },
    ]);
    expect(issuesOf(schema, "<r><name/><account/></r>")).toMatchObject([{ path: ["bank"], xml: { rule: "required" } }]);
    const [both] = issuesOf(schema, "<r><name/><iban/><account/></r>");
    expect([both.xml.rule, both.message]).toEqual(["unexpected", expect.not.stringContaining("order")]);
  });

  test.each([{ name: "" }, { name: "", account: "" }, { name: "", iban: "", account: "", bank: "" }])(
    "refuses %j in Zod, in JSON, in the writers and in any order",
    (value) => {
      expect(schema.safeParse(value).success).toBe(false);
      expect(json.safeParse(schema, JSON.stringify(value)).success).toBe(false);
      expect(refusal(() => write(schema, value))).toHaveLength(1);
      expect(refusal(() => json.stringify(schema, value))).toHaveLength(1);
      const document = `<r>${Object.keys(value)
        .reverse()
        .map((key) => `<${key}/>`)
        .join("")}</r>`;
      expect(issuesOf(schema, document, { order: "any" })).toHaveLength(1);
    },
  );

  test("is a refinement: safeExtend adds fields after it, and pick is refused", () => {
    const extended = xml.element("r", account.safeExtend({ note: text }));
    expectBinding(extended, "<r><name/><iban/><note/></r>", { name: "", iban: "", note: "" });
    expect(placesOf(extended, "<r><name/><note/><iban/></r>")).toHaveLength(1);
    expect(() => account.pick({ name: true })).toThrow(/refinements/);
  });

  test("interleaves the flat fields of a repeated group", () => {
    const pairs = sequence(
      { k: text.array(), v: text.array() },
      { sequence: [{ field: "k", max: Infinity }, "v"], max: Infinity },
    );
    expect(write(pairs, { k: ["1", "2", "3"], v: ["4", "5"] })).toBe("<r><k>1</k><k>2</k><v>4</v><k>3</k><v>5</v></r>");
  });

  test("tells two fields of one name apart by their place", () => {
    const twice = sequence({ a: z.int(), b: text, again: xml.element("a", text) }, { sequence: ["a", "b", "again"] });
    expectBinding(twice, "<r><a>1</a><b/><a>x</a></r>", { a: 1, b: "", again: "x" });
  });

  test("counts large and nested bounds without unrolling them", () => {
    const counted = sequence({ a: text.array() }, { sequence: [{ field: "a", max: 1000 }], min: 2, max: 100_000 });
    expect(xml.parse(counted, `<r>${"<a/>".repeat(20_000)}</r>`).a).toHaveLength(20_000);
    expect(placesOf(counted, "<r><a/></r>")).toEqual(["required /r"]);
  });

  test("constrains the branches of mixed content", () => {
    const letter = sequence({ body: xml.mixed({ to: text, from: text }) }, { sequence: ["body.to", "body.from"] });
    const body = ["Dear ", { kind: "to", value: "A" }, ", yours ", { kind: "from", value: "B" }, "."];
    expectBinding(letter, "<r>Dear <to>A</to>, yours <from>B</from>.</r>", { body });
    expect(refusal(() => write(letter, { body: body.toReversed() }))).toHaveLength(1);
    expect(letter.safeParse({ body }).success).toBe(true);
  });

  test("accepts what a regular expression of the same model accepts", () => {
    const bounds = fc
      .tuple(fc.nat(2), fc.constantFrom(0, 1, 2, Infinity))
      .map(([min, more]) => ({ min, max: min + more }));
    const { particle } = fc.letrec((tie) => ({
      particle: fc
        .tuple(
          fc.oneof(
            { maxDepth: 2 },
            fc.constantFrom("a", "b", "c").map((name) => ({ field: `items.${name}` })),
            fc
              .tuple(fc.constantFrom("sequence", "choice"), fc.array(tie("particle"), { minLength: 1, maxLength: 3 }))
              .map(([kind, parts]) => ({ [kind]: parts })),
          ),
          bounds,
        )
        .map(([term, occurs]) => ({ ...term, ...occurs })),
    }));
    const source = ({ field, sequence, choice, min, max }) =>
      `(?:${field?.at(-1) ?? sequence?.map(source).join("") ?? choice.map(source).join("|")}){${min},${max === Infinity ? "" : max}}`;
    const words = fc.array(fc.stringMatching(/^[abc]{0,5}$/), { minLength: 20, maxLength: 20 });

    fc.assert(
      fc.property(particle, words, (content, texts) => {
        const model = sequence({ items: xml.choice({ a: text, b: text, c: text }).array() }, content);
        for (const word of texts) {
          const expected = new RegExp(`^${source(content)}$`).test(word);
          expect(xml.safeParse(model, `<r>${word.replace(/./g, "<$&/>")}</r>`).success, word).toBe(expected);
          expect(model.safeParse({ items: [...word].map((kind) => ({ kind, value: "" })) }).success, word).toBe(
            expected,
          );
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test("all takes its parts in any order, each within its bounds", () => {
    const all = sequence(
      { a: text, b: optional, c: text.array() },
      { all: ["a", { field: "b", min: 0 }, { field: "c", min: 0, max: 2 }] },
    );
    expectBinding(all, "<r><c/><a/><c/></r>", { a: "", c: ["", ""] });
    expect(placesOf(all, "<r><c/><a/><c/><c/></r>")).toEqual(["unexpected /r/c[3]"]);
  });
});

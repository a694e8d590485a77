import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Pattern } from "../../../src/restrictions/pattern/pattern.js";
import { XmlSchemaError } from "../../../src/zod/schema-error.js";

describe("XSD's dialect", () => {
  it.each([
    ["a|b", ["a"], ["ab", "a\n", ""]],
    ["", [""], ["a"]],
    ["^a$", ["^a$"], ["a"]],
    [".", ["😀", "\u2028"], ["\n", "\r", "ab"]],
    ["\\i\\c*", ["_a-1", ":é"], ["1a", "a b"]],
    ["\\d\\D", ["1a", "١-"], ["11"]],
    ["\\w+", ["aé1+"], ["_", "-", " "]],
    ["\\s", [" ", "\t"], ["\u00A0", "\f"]],
    ["\\p{Lu}\\P{L}", ["É1"], ["é1", "ÉÉ"]],
    ["\\p{IsBasicLatin}\\P{IsGreek}", ["\x7Fa"], ["\x80a", "aα"]],
    ["\\p{IsGothic}", ["\u{10330}"], ["\u{10350}"]],
    ["[a-z-[aeiou]]", ["b"], ["a", "-"]],
    ["[a-z-[b-y-[m]]]", ["a", "m"], ["b"]],
    ["[^a-c-[x]]", ["d"], ["a", "x"]],
    ["[^\\S\\t]", [" "], ["a", "\t"]],
    ["[\\I\\Wa]", ["a", "1", "_"], ["b"]],
    ["[-a][a-][\\w-.][a^]", ["---^", "aa.a"], ["b--a"]],
    ["[\\--/][+--[+]]", ["--", ".-"], [",-", "-+"]],
    ["[A-Z].{70,80}", ["A".repeat(71), `A${"😀".repeat(80)}`], ["A".repeat(70), "A".repeat(82), "a".repeat(75)]],
  ])("%s", (source, matching, others) => {
    const pattern = new Pattern([source]);
    const translated = new RegExp(pattern.toEcmaScript(), "u");
    expect([...matching, ...others].filter((text) => pattern.matches(text))).toEqual(matching);
    expect([...matching, ...others].filter((text) => translated.test(text))).toEqual(matching);
  });

  it.each(
    "( ) [ ] [] [^] a** a*? (?:a) {1} a{,1} a{2,1} a{1 \\ \\b \\1 \\$ \\u0041 \\p{Foo} \\p{IsFoo} \\pL [b-a] [a-\\d] [[a]] [a-[b]c]"
      .split(" ")
      .concat(`${"(".repeat(5000)}${")".repeat(5000)}`),
  )("refuses a malformed pattern (%#)", (source) => {
    expect(() => new Pattern([source])).toThrow(XmlSchemaError);
  });
});

describe("matching", () => {
  // Each generated pattern comes with what it means: from a set of places in a text, the places where it can end.
  const char = fc.constantFrom("a", "b", "[ab]").map((source) => ({
    source,
    ends: (text, starts) => starts.filter((at) => at < text.length && source.includes(text[at])).map((at) => at + 1),
  }));
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      char,
      tie("sequence"),
      tie("choice"),
      tie("repeat"),
      tie("repeat"),
    ),
    sequence: fc.array(tie("term"), { maxLength: 3 }).map((terms) => ({
      source: `(${terms.map(({ source }) => source).join("")})`,
      ends: (text, starts) => terms.reduce((places, { ends }) => ends(text, places), starts),
    })),
    choice: fc.tuple(tie("term"), tie("term")).map(([a, b]) => ({
      source: `(${a.source}|${b.source})`,
      ends: (text, starts) => [...new Set([...a.ends(text, starts), ...b.ends(text, starts)])],
    })),
    repeat: fc.tuple(tie("term"), fc.nat(4), fc.constantFrom(0, 0, 1, 3, Infinity)).map(([body, min, more]) => ({
      source: `(${body.source}){${min},${more === Infinity ? "" : min + more}}`,
      ends(text, starts) {
        let places = starts;
        for (let round = 0; round < min; round++) places = body.ends(text, places);
        const all = new Set(places);
        for (let round = 0; round < more && places.length > 0; round++) {
          places = body.ends(text, places).filter((at) => !all.has(at));
          for (const at of places) all.add(at);
        }
        return [...all];
      },
    })),
  }));

  it("agrees with the definition of a regular expression", () => {
    const text = fc.string({ unit: fc.constantFrom("a", "a", "a", "b"), minLength: 10, maxLength: 24 });
    fc.assert(
      fc.property(term, fc.array(text, { minLength: 3, maxLength: 3 }), ({ source, ends }, texts) => {
        const pattern = new Pattern([source]);
        for (const whole of texts) {
          const lengths = Array.from({ length: whole.length + 1 }, (_, length) => length);
          const found = lengths.filter((length) => pattern.matches(whole.slice(0, length)));
          expect(found, source).toEqual(ends(whole, [0]).toSorted((a, b) => a - b));
        }
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  it("gives the same answers again, with more states than its table holds", () => {
    const pattern = new Pattern(["(ab){200}é?"]);
    for (let turn = 0; turn < 3; turn++) {
      const texts = [100, 199, 200, 201].flatMap((count) => ["", "é", "a"].map((end) => "ab".repeat(count) + end));
      expect(texts.filter((text) => pattern.matches(text))).toEqual(["ab".repeat(200), `${"ab".repeat(200)}é`]);
    }
  });

  // Backtracking would not finish the first of these, and unrolling would not fit the others in memory.
  it.each([
    ["([A-Za-z]+ ?)*", `${"a".repeat(5000)}!`, false],
    ["(a{1,1000}){1,1000000}", "a".repeat(5000), true],
    ["(a?){1000000000}a{3000}", "a".repeat(2999), false],
    ["((a{1000}){1000}){1000}", "a".repeat(5000), false],
    ["(a|aaa){3000}", "a".repeat(5000), true],
    ["(a|aaa){3000}", "a".repeat(5001), false],
    [".{0,99999999999999999999}", "a".repeat(1_000_000), true],
    ["(ab){30000}", "ab".repeat(30_000), true],
  ])("copes with %s", (source, text, matches) => {
    expect(new Pattern([source]).matches(text)).toBe(matches);
  });
});

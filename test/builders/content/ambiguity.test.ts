import fc from "fast-check";
import { expect, test } from "vitest";
import { AmbiguityCheck } from "../../../src/builders/content/ambiguity.js";
import { compileParticle } from "../../../src/builders/content/particle.js";

/** Whether a model over the fields a, b and c, and the wildcard `any`, has two leaves that compete for a child. */
function isAmbiguous(content) {
  const check = new AmbiguityCheck({
    nameOf: ({ term }) => (term.key === "any" ? undefined : term.key),
    competes: () => true,
  });
  const { root } = compileParticle(content, ["a", "b", "c", "any"]);
  return [...check.rivalsIn(root)].some(([first, second]) => first !== second);
}

test.each([
  // The two of XML 1.0, appendix E.
  ["(a, b) | (a, c)", { choice: [{ sequence: ["a", "b"] }, { sequence: ["a", "c"] }] }, true],
  ["a, (b | c)", { sequence: ["a", { choice: ["b", "c"] }] }, false],
  ["a{2}, a", { sequence: [{ field: "a", min: 2, max: 2 }, "a"] }, false],
  ["a{1,2}, a", { sequence: [{ field: "a", max: 2 }, "a"] }, true],
  ["a & a", { all: ["a", "a"] }, true],
  ["any?, a", { sequence: [{ field: "any", min: 0 }, "a"] }, true],
  ["a?, any", { sequence: [{ field: "a", min: 0 }, "any"] }, true],
  ["a, any?", { sequence: ["a", { field: "any", min: 0 }] }, false],
])("whether %s is ambiguous", (_, content, expected) => {
  expect(isAmbiguous(content)).toBe(expected);
});

const bounds = { min: fc.constantFrom(1, 1, 0), max: fc.constantFrom(1, 1, Infinity) };
const { model } = fc.letrec((tie) => ({
  model: fc.oneof(
    { maxDepth: 2 },
    fc.record({ field: fc.constantFrom("a", "b", "c"), ...bounds }),
    fc.record({ sequence: fc.array(tie("model"), { minLength: 1, maxLength: 2 }), ...bounds }),
    fc.record({ choice: fc.array(tie("model"), { minLength: 1, maxLength: 2 }), ...bounds }),
  ),
}));

/** The definition, by brute force: with each leaf marked by a digit, some prefix goes on with two leaves of one name. */
function hasRivals(content) {
  const names = [];
  const patternOf = ({ field, sequence, choice, min, max }) => {
    const inner = field ? names.push(field) - 1 : (sequence ?? choice).map(patternOf).join(choice ? "|" : "");
    // `$` lets a leaf match the end of the text, so that the pattern takes every prefix of a valid word.
    return `(?:${field ? `${inner}|$` : inner}){${min},${max === 1 ? 1 : ""}}`;
  };
  const isPrefix = new RegExp(`^${patternOf(content)}$`);
  const prefixes = [""];
  for (const prefix of prefixes) {
    const next = [...names.keys()].filter((leaf) => isPrefix.test(prefix + leaf));
    if (new Set(next.map((leaf) => names[leaf])).size < next.length) return true;
    if (prefix.length < names.length) prefixes.push(...next.map((leaf) => prefix + leaf));
  }
  return false;
}

test("it finds rivals in just those models in which a child's leaf depends on what follows", () => {
  const verdicts = new Set();
  const property = fc.property(model, (content) => {
    const expected = hasRivals(content);
    verdicts.add(expected);
    expect(isAmbiguous(content)).toBe(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
  expect(verdicts.size).toBe(2);
});

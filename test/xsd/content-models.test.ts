import fc from "fast-check";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { load, root, throughJson } from "./schemas.js";

const counts = fc.constantFrom([1, 1], [1, 1], [0, 1], [0, Infinity], [1, Infinity], [2, 2], [0, 2], [2, 3]);
const { particle } = fc.letrec((tie) => ({
  particle: fc.oneof(
    { maxDepth: 3 },
    fc.record({ name: fc.constantFrom("a", "b", "c"), counts }),
    ...["sequence", "choice"].map((kind) =>
      fc.record({ kind: fc.constant(kind), parts: fc.array(tie("particle"), { minLength: 1, maxLength: 3 }), counts }),
    ),
  ),
}));

function toXsd({ name, kind, parts, counts: [min, max] }) {
  const occurs = `minOccurs="${min}" maxOccurs="${max === Infinity ? "unbounded" : max}"`;
  if (name) return `<xs:element name="${name}" type="xs:int" ${occurs}/>`;
  return `<xs:${kind} ${occurs}>${parts.map(toXsd).join("")}</xs:${kind}>`;
}

function toPattern({ name, kind, parts, counts: [min, max] }) {
  return `(?:${name ?? parts.map(toPattern).join(kind === "choice" ? "|" : "")}){${min},${max === Infinity ? "" : max}}`;
}

const words = [""];
for (const word of words) if (word.length < 4) words.push(...["a", "b", "c"].map((letter) => word + letter));

test("a content model accepts what its regular expression does, and its values round-trip", async () => {
  const numRuns = Number(process.env.XMLZOD_RUNS ?? 200);
  let trips = 0;
  const property = fc.asyncProperty(particle, async (model) => {
    const type = (await load(root(`<xs:sequence>${toXsd(model)}</xs:sequence>`))).element("r");
    const pattern = new RegExp(`^${toPattern(model)}$`);
    for (const word of words) {
      const text = `<r>${[...word].map((name, index) => `<${name}>${index}</${name}>`).join("")}</r>`;
      const { success, data } = xml.safeParse(type, text);
      expect(success, word).toBe(pattern.test(word));
      if (!success) continue;
      expect(xml.parse(type, throughJson(type, data)), word).toEqual(data);
      trips++;
    }
  });
  await fc.assert(property, { seed: 5, numRuns });
  expect(trips).toBeGreaterThan(numRuns);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { throughJson } from "../schemas.js";
import { written } from "./judges.js";

const name = fc.constantFrom("a", "b", "c", "u");
const occurs = fc.constantFrom("", "", "?", "*", "+");
const groupOf = (part) =>
  fc
    .tuple(fc.array(part, { minLength: 1, maxLength: 3 }), fc.constantFrom(",", "|"), occurs)
    .map(([parts, joint, count]) => `(${parts.join(joint)})${count}`);
const leaf = fc.tuple(name, occurs).map((parts) => parts.join(""));
const model = groupOf(fc.oneof(leaf, groupOf(leaf)));

// libxml2 refuses models that are not deterministic. With one letter a name, a model is a regular expression.
test("a random content model accepts what its regular expression does, and keeps the children", async () => {
  const documents = fc.array(fc.array(name, { maxLength: 4 }), { minLength: 25, maxLength: 25 });
  let trips = 0;
  const property = fc.asyncProperty(model, documents, async (content, samples) => {
    const dtd = `<!ELEMENT r ${content}><!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>`;
    const schema = (await loadXsd(written({ "a.dtd": dtd }))).element("r");
    const pattern = new RegExp(`^${content.replaceAll(",", "")}$`);
    for (const names of samples) {
      const { success, data } = xml.safeParse(schema, `<r> ${names.map((each) => `<${each}/>`).join("")}</r>`);
      expect(success, names.join()).toBe(pattern.test(names.join("")) && !names.includes("u"));
      if (!success) continue;
      trips++;
      const back = throughJson(schema, data).match(/(?<=<)[abc]/g) ?? [];
      expect([pattern.test(back.join("")), back.toSorted()]).toEqual([true, names.toSorted()]);
    }
  });
  await fc.assert(property, { seed: 16, numRuns: 100 });
  expect(trips).toBeGreaterThan(100);
}, 60_000);

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { Alert } from "../../../examples/cap/schema.js";
import { Message } from "../../../examples/uftp/schema/index.js";
import { dataPath, describeWithData, readCases } from "../../support/data.js";
import { editsOf } from "../edits.js";
import { exported } from "./judges.js";

/** Whether an issue is about something that the XSD says it leaves out. */
function isAdmitted({ code, xml: { rule, path } }, losses) {
  const place = path.replace(/\[\d+\]/g, "");
  const isOwnCheck = rule === "value" && /custom|invalid_format/.test(code);
  return losses.some((loss) =>
    /content is checked only/.test(loss.message)
      ? place.includes(loss.path)
      : isOwnCheck && place.startsWith(loss.path),
  );
}

/** Documents get the same verdict. So do seeded edits of them, unless the XSD says that it is more lenient there. */
async function expectAgreement(schema, documents, edits) {
  const { verdicts, losses } = await exported(schema);
  const seen = new Set();
  let judged = 0;
  for (const original of documents) {
    const { source, ...others } = verdicts(original);
    expect(others).toEqual({ libxml2: source, loaded: source });
    seen.add(source);
    for (const { label, text } of editsOf(original, edits, 7)) {
      const { source, libxml2, loaded } = verdicts(text);
      const issues = xml.safeParse(schema, text).error?.issues ?? [];
      seen.add(source);
      // libxml2 passes over any character that is not base64.
      if (issues.some(({ message }) => message.startsWith("Expected base64"))) {
        expect(loaded, label).toBe(false);
        continue;
      }
      judged++;
      const isLenient = libxml2 && issues.length > 0 && issues.every((issue) => isAdmitted(issue, losses));
      expect({ libxml2, loaded }, label).toEqual({ libxml2: source || isLenient, loaded: source || isLenient });
    }
  }
  expect(judged).toBeGreaterThan((documents.length * edits) / 2);
  expect([...seen].sort()).toEqual([false, true]);
}

test("the XSD of the CAP example agrees with it on its own alert", () =>
  expectAgreement(Alert, [readFileSync(new URL("../../../examples/cap/flood.xml", import.meta.url), "utf8")], 100));

describeWithData("toXsd on industry documents", () => {
  const casesOf = (prefix) => readCases("real").filter(({ file }) => file.startsWith(prefix));
  const textOf = ({ file }) => readFileSync(dataPath("real", file), "utf8");

  test.each([
    ["cap", Alert],
    ["uftp", Message],
  ])("the XSD of the %s example agrees with it", (name, schema) =>
    expectAgreement(schema, casesOf(name).map(textOf), 30),
  );

  test.each(["ndm", "bpmn", "ipxact", "ubl"])("%s goes from XSD to builders and back", async (name) => {
    const cases = casesOf(name).filter((each, _, [first]) => each.schema === first.schema);
    const { document } = await loadXsd(dataPath("real", cases[0].schema));
    await expectAgreement(document, cases.slice(0, 3).map(textOf), 15);
  });
});

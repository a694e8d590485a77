import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RecordReader } from "../../../src/text/stream/records.js";
import { dataPath, describeWithData, readCases } from "../../support/data.js";
import { canonical, drain, fault, open, split, steps, withLimits } from "../events.js";

/** The cases where our verdict is not the suite's, and why. */
const misses = {
  "rmt-e3e-13": "an undeclared entity is only invalid here, but reading on would drop it silently",
  "hst-lhs-007": "a UTF-8 byte order mark wins over the declaration, as editors leave that unchanged",
  "hst-lhs-008": "so does a UTF-16 one",
};

const bytesOf = (file) => readFileSync(dataPath("xml-conformance", file));

describeWithData("the W3C XML conformance suite", () => {
  test("gets every verdict but the listed misses", () => {
    const cases = readCases("xml-conformance");
    const wrong = cases.filter(({ file, wellFormed }) => (fault(bytesOf(file)) === undefined) !== wellFormed);
    expect(wrong.map(({ id }) => id)).toEqual(Object.keys(misses));
    expect(1 - wrong.length / cases.length).toBeGreaterThanOrEqual(0.995);
  });

  test("gives the canonical content, processing instructions and notations aside", () => {
    const cases = readCases("xml-conformance").filter((it) => it.canonical);
    expect(cases.length).toBeGreaterThan(0);
    for (const { id, file, canonical: output } of cases) {
      const expected = bytesOf(output)
        .toString()
        .replace(/<\?.*?\?>/gs, "")
        .replace(/^<!DOCTYPE.*?\]>\n/s, "");
      expect(canonical(open(bytesOf(file))), id).toBe(expected);
    }
  });

  test.each(["*", "*/*", "no/match"])("gets the same verdicts when streamed to the path %s", (path) => {
    for (const { id, file } of readCases("xml-conformance")) {
      const bytes = bytesOf(file);
      const results = drain(new RecordReader(steps(path), withLimits()), split(bytes, 7));
      const passed = results.every((result) => typeof result === "string");
      expect(passed, id).toBe(fault(bytes) === undefined);
    }
  });
});

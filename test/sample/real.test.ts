import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { sample } from "xmlzod/sample";
import { loadXsd } from "xmlzod/xsd";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { libxml2Validator } from "../xsd/libxml2.js";

// `npm run bench:samples` does this for every root, with more seeds.
describeWithData("libxml2 accepts the samples of", () => {
  const real = (family) => `real/${readCases("real").find(({ schema }) => schema.startsWith(family)).schema}`;
  test.each([
    ["alert", real("cap")],
    ["definitions", real("bpmn")],
    ["Document", "industry/camt053/xsd/camt.053.001.08.xsd"],
    ["project", "industry/pom/xsd/maven-4.0.0.xsd"],
  ])("%s", async (root, path) => {
    const schema = (await loadXsd(dataPath(path))).element(root);
    const validator = libxml2Validator(dataPath(path));
    for (const [seed, optional] of ["none", "some", "some", "all"].entries()) {
      const text = xml.stringify(schema, sample(schema, { seed, optional }));
      expect(validator.accepts(text), text).toBe(true);
      expect(text.length).toBeLessThan(200_000);
    }
    validator.dispose();
  });
});

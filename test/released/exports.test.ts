import { describe, expect, test } from "vitest";
import { type ExportNames, exportNames, missing, sourceOf } from "./export-names.js";
import { checkout, RELEASES, readFixture } from "./support.js";

const released = RELEASES.flatMap((release) => {
  const exported: Record<string, ExportNames> = JSON.parse(readFixture("exports.json", release));
  return Object.entries(exported).map(([entry, names]) => ({ release, entry, ...names }));
});
const entries = released.map(({ entry }) => entry);
const today = exportNames(entries.map(sourceOf));

describe.each(released.map((each, index) => ({ ...each, declared: today[index] })))(
  "$entry of $release",
  ({ entry, values, types, declared }) => {
    test("declares every name that it did", () => {
      expect(missing(values, declared.values)).toEqual([]);
      expect(missing(types, declared.types)).toEqual([]);
    });

    test("has every value when it is run", async () => {
      const module = await import(sourceOf(entry));
      const valueAt = (name: string) => name.split(".").reduce((holder, key) => holder?.[key], module);
      expect(values.filter((name) => valueAt(name) === undefined)).toEqual([]);
    });
  },
);

test("the package still has every entry point, and the command", async () => {
  const { default: manifest } = await import(`${checkout}/package.json`);
  const exported = Object.keys(manifest.exports).map((path) => manifest.name + path.slice(1));
  expect(missing([...entries, "xmlzod/package.json"], exported)).toEqual([]);
  expect(manifest.bin).toHaveProperty("xmlzod");
});

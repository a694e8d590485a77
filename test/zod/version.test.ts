import { afterEach, expect, test } from "vitest";
import { json, XmlSchemaError, xml, xs } from "xmlzod";
import * as z from "zod";
import * as z3 from "zod/v3";
import manifest from "../../package.json" with { type: "json" };

const installed = { ...z.core.version };
const lowest = manifest.peerDependencies.zod.replace("^", "");
const [major, minor] = lowest.split(".").map(Number);

afterEach(() => void Object.assign(z.core.version, installed));

test.runIf(process.env.XMLZOD_ZOD === "lowest")("the run on the lowest Zod has the start of the peer range", () => {
  expect([installed.major, installed.minor, installed.patch].join(".")).toBe(lowest);
});

test.each([
  ["a builder", () => xml.element("r", z.string())],
  ["xml.sequence", () => xml.sequence({})],
  ["xml.any", () => xml.any()],
  ["a type", () => xs.int()],
  ["xml.parse", () => xml.parse(z.string(), "<r/>")],
  ["json.parse", () => json.parse(z.int().array(), "[]")],
])("below the peer range, %s says which Zod is needed", (_, call) => {
  Object.assign(z.core.version, { minor: minor - 1, patch: 3 });
  expect(call).toThrow(XmlSchemaError);
  expect(call).toThrow(`needs Zod ${major}.${minor} or later, found Zod ${major}.${minor - 1}.3`);
});

test.each([
  () => xml.attribute(z3.string()),
  () => xml.parse(xml.element("r", z.object({ a: z3.string() })), "<r/>"),
  () => json.parse(z3.string(), '""'),
  () => xs.restrict(z3.string(), { length: 1 }),
  () => xs.list(z3.string()),
])("a schema of Zod 3 is told which Zod is needed (%#)", (call) => {
  expect(call).toThrow(`one of Zod 3: Zod ${major}.${minor} or later is needed`);
});

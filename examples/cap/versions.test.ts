import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { AnyAlert, alertFromJson, alertToJson } from "./versions.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const [flood, frost] = [read("flood.xml"), read("frost-1.1.xml")];
const TIME = "2030-03-14T05:30:00+01:00";

// The verdicts are those of each version's XSD, and for polygons of its prose.
test.each([
  ["no change", "", "", ["1.1", "1.2"]],
  ["a fraction of a second", TIME, "2030-03-14T05:30:00.5+01:00", ["1.1"]],
  ["a time in Z", TIME, "2030-03-14T05:30:00Z", ["1.1"]],
  ["a time with no offset", "<headline>", "<expires>2030-03-14T05:30:00</expires>$&", ["1.1"]],
  ["a reference in Z", "<info>", "<references>a,1,2030-03-14T05:30:00Z</references>$&", ["1.1"]],
  ["no time", TIME, "2030-02-30T05:30:00Z", []],
  ["no mimeType", "<area>", "<resource><resourceDesc>Map</resourceDesc></resource>$&", ["1.1"]],
  ["an altitude in words", "</area>", "<altitude>low</altitude><ceiling>high</ceiling>$&", ["1.1"]],
  ["a ceiling alone", "</area>", "<ceiling>9</ceiling>$&", []],
  ["a polygon of three points", "52.1,5.2 ", "", ["1.1"]],
  ["an open polygon", " 52.1,5.1<", " 52.3,5.1<", []],
  ["the response Avoid", "Prepare", "Avoid", ["1.2"]],
  ["the response AllClear", "Prepare", "AllClear", ["1.2"]],
  ["the response Assess", "Prepare", "Assess", ["1.1", "1.2"]],
  ["a private scope and no address", /<addresses>.*/, "", []],
])("an alert with %s is judged by its own version", (_, from, to, expected) => {
  const accepts = (version) => xml.safeParse(AnyAlert, flood.replace(from, to).replace("cap:1.2", `cap:${version}`));
  expect(["1.1", "1.2"].filter((version) => accepts(version).data?.kind === version)).toEqual(expected);
});

test.each([
  ["1.1", frost],
  ["1.1", flood.replace("cap:1.2", "cap:1.1")],
  ["1.2", flood],
])("a %s alert keeps its version and its text through JSON", (version, source) => {
  const text = alertToJson(xml.parse(AnyAlert, source));
  expect(JSON.parse(text).version).toBe(version === "1.1" ? "1.1" : undefined);
  const plain = (document) => document.replace(/>\s+</g, "><").replace(/<(\w+)><\/\1>/g, "<$1/>");
  expect(plain(xml.stringify(AnyAlert, alertFromJson(text)))).toBe(plain(source).trim());
});

test("JSON is held to the rules of its version, which must be a known one", () => {
  const value = JSON.parse(alertToJson(xml.parse(AnyAlert, frost)));
  const changed = (change) => () => alertFromJson(JSON.stringify({ ...value, ...change }));
  expect(changed({ version: undefined })).toThrow("mimeType");
  expect(changed({ version: "1.0" })).toThrow('"1.0"');
  expect(changed({ scope: "Private" })).toThrow("at least one address");
});

test("another version is refused", () => {
  expect(() => xml.parse(AnyAlert, flood.replace("cap:1.2", "cap:1.0"))).toThrow("cap:1.0");
});

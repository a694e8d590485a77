import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { scratchFolder } from "../../test/support/examples.js";
import { Ndm } from "./ndm.js";

const NAMESPACE = "urn:ccsds:schema:ndmxml";
const combined = readFileSync(new URL("fixtures/combined.xml", import.meta.url), "utf8");
const cdm = /<cdm .*<\/cdm>/s.exec(combined)[0];

const declared = (text, declaration) => text.replace(/<[\w:]+/, `$& ${declaration}="${NAMESPACE}"`);
const prefixed = (text, tags) => declared(text.replace(tags, "$1n:"), "xmlns:n");
const FORMS = {
  "with a prefix": (text) => prefixed(text, /(<\/?)(?=\w)/g),
  "by default": (text) => declared(text, "xmlns"),
  "as in NDM/XML 1.0": (text) =>
    declared(text, "xmlns").replace("ccsds:schema", "ccsds:recommendation:navigation:schema"),
  "on the root alone": (text) => prefixed(text, new RegExp(`(</?)(?=${/<(\w+)/.exec(text)[1]}[ >])`, "g")),
  "on all but the root": (text) => prefixed(text, new RegExp(`(</?)(?!${/<(\w+)/.exec(text)[1]}[ >])(?=\\w)`, "g")),
};

describe.each(Object.entries(FORMS))("XML that is qualified %s", (_, qualify) => {
  it.each([{}, { showUnits: true, convertUnits: true }])(
    "reads and converts as unqualified XML, with %j",
    (options) => {
      const ndm = new Ndm(options);
      expect(ndm.read(qualify(combined))).toEqual(ndm.read(combined));
      expect(ndm.convert(qualify(combined), "xml")).toBe(ndm.convert(combined, "xml"));
      expect(ndm.convert(qualify(cdm), "kvn")).toBe(ndm.convert(cdm, "kvn"));
    },
  );

  it.each([{}, { showUnits: true }])("has its issues at their lines, with %j", (options) => {
    const bad = cdm.replace('<X units="km">', '<X units="kg">');
    const line = bad.slice(0, bad.indexOf('"kg"')).split("\n").length;
    expect(() => new Ndm(options).read(qualify(bad))).toThrow(new RegExp(`"kg".*line ${line},`, "s"));
  });
});

it("refuses another namespace", () => {
  expect(() => new Ndm().read(cdm.replace("<cdm", '<cdm xmlns="urn:other"'))).toThrow("urn:other");
});

it("does not point unqualified output at the qualified schemas", () => {
  const hint = (folder) =>
    `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="${folder}/master.xsd"`;
  const convert = (folder) => new Ndm().convert(cdm.replace("<cdm", `<cdm ${hint(folder)}`), "xml");
  expect(convert("ndmxml_qualified")).not.toContain("master.xsd");
  expect(convert("ndmxml_unqualified")).toContain("master.xsd");
});

describeWithData("the official XSDs", () => {
  it.each(["unqualified", "qualified"])("in their %s form check a message in any form", async (form) => {
    const folder = scratchFolder();
    cpSync(dataPath("real/ndm/xsd"), folder, { recursive: true });
    for (const name of readdirSync(folder)) {
      const xsd = readFileSync(join(folder, name), "latin1")
        .replace('elementFormDefault="unqualified"', `elementFormDefault="${form}"`)
        .replace(/("MESSAGE_ID"\s+type=)"xsd:string"/g, '$1"xsd:NCName"');
      writeFileSync(join(folder, name), xsd, "latin1");
    }
    const ndm = await Ndm.load(join(folder, "ndmxml-4.0.0-master-4.0.xsd"));
    const withId = (id) => cdm.replace(/(?<=<MESSAGE_ID>)[^<]*/, id);
    for (const qualify of [String, ...Object.values(FORMS)]) {
      expect(ndm.read(qualify(withId("a"))).kind).toBe("cdm");
      expect(() => ndm.read(qualify(withId("a b")))).toThrow('"a b"');
    }
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { beforeAll, describe, expect, it } from "vitest";
import { dataPath, describeWithData, hasData } from "../../test/support/data.js";
import { detectFormat, Ndm } from "./ndm.js";

const XSD = dataPath("real/ndm/xsd/ndmxml-4.0.0-master-4.0.xsd");
const sample = (name) => readFileSync(dataPath("real/ndm", name), "utf8");
const list = (folder) => (hasData ? readdirSync(dataPath("real/ndm", folder)) : []);
const validXml = list("").filter((name) => name.endsWith(".xml") && name !== "rdm_c4.xml");

/** The lines of KVN text, apart from order and layout. */
const statements = (kvn) =>
  kvn
    .replace(/,( <cont\.>)?\r?\n(?!COMMENT)/g, ", ")
    .split(/\r?\n/)
    .map((line) => (line.startsWith("COMMENT") ? line : line.replace(/\s+/g, " ").replace(/ ?= ?/, "=")).trim())
    .filter(Boolean)
    .sort();

const comments = (kvn) => kvn.match(/^COMMENT.*/gm)?.map((line) => line.trim());

describe("detectFormat", () => {
  it.each([
    ["\n <opm/>", "xml"],
    [Buffer.from("\uFEFF<opm/>"), "xml"],
    [Buffer.from("\uFEFF<opm/>", "utf16le"), "xml"],
    ["CCSDS_OPM_VERS = 3.0", "kvn"],
  ])("tells XML from KVN (%#)", (source, format) => expect(detectFormat(source)).toBe(format));
});

describeWithData("navigation data messages", () => {
  let ndm: Ndm;
  let libxml2: XsdValidator;
  const validate = (text) => libxml2.validate(XmlDocument.fromString(text));

  beforeAll(async () => {
    ndm = await Ndm.load(XSD);
    xmlRegisterFsInputProviders();
    libxml2 = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(XSD), { url: XSD }));
  });

  it.each(validXml)("detects the type of %s, and writes valid XML with the same value", (name) => {
    const message = ndm.read(sample(name));
    expect(message.kind).toBe(name.slice(0, 3));
    for (const written of [ndm.write(message, "xml"), ndm.convert(sample(name), "xml")]) {
      validate(written);
      expect(ndm.read(written)).toEqual(message);
    }
  });

  it.each(validXml.filter((name) => !name.startsWith("ndm")))("writes %s as KVN that gives valid XML", (name) => {
    const kvn = ndm.convert(sample(name), "kvn");
    validate(ndm.convert(kvn, "xml"));
    expect(statements(ndm.convert(kvn, "kvn"))).toEqual(statements(kvn));
  });

  it.each(list("kvn"))("turns %s into valid XML, and back with every value and comment", (name) => {
    const original = sample(`kvn/${name}`);
    const asXml = ndm.convert(original, "xml");
    validate(asXml);

    const back = ndm.convert(asXml, "kvn");
    const stated = (kvn) => statements(kvn).filter((line) => !/^(DC_TYPE=CONTINUOUS|COV_ORDERING=LTM)$/.test(line));
    expect(stated(back)).toEqual(stated(original));
    expect(comments(back)).toEqual(comments(original));

    const message = ndm.read(original);
    expect(message.kind).toBe(name.slice(0, 3));
    expect(ndm.read(ndm.write(message, "kvn"))).toEqual(message);
  });

  it("refuses the one invalid sample at the line that libxml2 names", () => {
    expect(() => ndm.read(sample("rdm_c4.xml"))).toThrow(
      expect.objectContaining({ issues: [expect.objectContaining({ xml: expect.objectContaining({ line: 32 }) })] }),
    );
  });

  it("reads and writes the types that have no sample, inside a combined file", () => {
    const combined = readFileSync(new URL("./fixtures/combined.xml", import.meta.url), "utf8");
    validate(combined);

    const message = ndm.read(combined);
    expect(message.value).toMatchObject({ items: ["apm", "acm", "aem", "cdm"].map((kind) => ({ kind })) });
    validate(ndm.write(message, "xml"));
    expect(ndm.read(ndm.write(message, "xml"))).toEqual(message);
    expect(() => ndm.write(message, "kvn")).toThrow("A combined file has no KVN form");
  });
});

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { dataPath, describeWithData, hasData } from "../../test/support/data.js";
import { detectFormat, Ndm } from "./ndm.js";

const XSD = dataPath("real/ndm/xsd/ndmxml-4.0.0-master-4.0.xsd");
const sample = (name) => readFileSync(dataPath("real/ndm", name), "utf8");
const list = (folder) => (hasData ? readdirSync(dataPath("real/ndm", folder)) : []);
// These two of the standard's own examples have rows that their TRAJ_TYPE does not allow.
const BAD_ROWS = { "ndm_g22.xml": /line 193/, "kvn/ocm_g15.kvn": /^Line 12: .*CARTPV, found 10/ };
const BROKEN = {
  "ACMExample05.txt": /^Line 43: RATE_TYPE: .*"NONE"$/,
  "AEMExample06b.txt": /^Line 17: ATTITUDE_TYPE: .*"SPIN\/NUTATION_MOM"$/,
  "OCMExample1.txt": /^Line 10: TRAJ_BASIS: .*"SIMULATION"$/,
  "OCMExample4.txt": /^Line 123: Found ORB_AVERAGING out of place or repeated/,
};
const versions = (ending) => list("versions").filter((name) => name.endsWith(ending) && !(name in BROKEN));
const validXml = list("").filter((name) => name.endsWith(".xml") && name !== "rdm_c4.xml");

/** The lines of KVN text, apart from order and layout. */
const statements = (kvn) =>
  kvn
    .replace(/,( <cont\.>)?\r?\n(?!COMMENT)/g, ", ")
    .split(/\r?\n/)
    .map((line) => line.trim())
    .map((line) => (line.startsWith("COMMENT") ? line : line.replace(/\s+/g, " ").replace(/ ?= ?/, "=")).trim())
    .filter(Boolean)
    .sort();

const comments = (kvn) => kvn.match(/^[ \t]*COMMENT.*/gm)?.map((line) => line.trim());

describe("detectFormat", () => {
  it.each([
    ["\n <opm/>", "xml"],
    [Buffer.from("\uFEFF<opm/>"), "xml"],
    [Buffer.from("\uFEFF<opm/>", "utf16le"), "xml"],
    ["CCSDS_OPM_VERS = 3.0", "kvn"],
  ])("tells XML from KVN (%#)", (source, format) => expect(detectFormat(source)).toBe(format));
});

describe("a combined file", () => {
  const ndm = new Ndm();
  const combined = readFileSync(new URL("./fixtures/combined.xml", import.meta.url), "utf8");
  const part = (kind) => new RegExp(`<${kind} .*</${kind}>`, "s").exec(combined)[0];

  it.each(["apm", "acm", "aem", "cdm"])("with one %s is read as that message, in either format", (kind) => {
    const one = `<ndm>${part(kind)}</ndm>`;
    const message = ndm.read(part(kind));
    expect(ndm.read(one).kind).toBe("ndm");
    expect(ndm.readAs(kind, one)).toEqual(message.value);
    expect(new Ndm({ single: true }).read(one)).toEqual(message);
    expect(ndm.read(ndm.convert(one, "kvn"))).toEqual(message);
    expect(ndm.read(new Ndm({ single: true }).convert(one, "xml"))).toEqual(message);
  });

  it("passes its own ID and comments to that message's header", () => {
    const kvn = ndm.convert(`<ndm><MESSAGE_ID>7</MESSAGE_ID><COMMENT>daily</COMMENT>${part("apm")}</ndm>`, "kvn");
    expect(ndm.readAs("apm", kvn).header.COMMENT).toEqual(["MESSAGE_ID = 7", "daily"]);
  });

  it("is no message when it holds none, several, or one of another type", () => {
    expect(() => ndm.readAs("apm", "<ndm/>")).toThrow("Expected one message in the combined file, found 0");
    expect(() => ndm.readAs("apm", combined)).toThrow("found 4");
    expect(() => ndm.readAs("opm", `<ndm>${part("apm")}</ndm>`)).toThrow("Expected OPM, found APM");
  });
});

describeWithData("navigation data messages", () => {
  let ndm: Ndm;
  let libxml2: XsdValidator;
  const validate = (text) => libxml2.validate(XmlDocument.fromString(text));

  beforeAll(async () => {
    ndm = await Ndm.load(XSD, { uncheckedRows: true });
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

  it.each([...validXml, ...list("kvn").map((name) => `kvn/${name}`)])("checks the rows of %s", (name) => {
    if (name in BAD_ROWS) expect(() => new Ndm().read(sample(name))).toThrow(BAD_ROWS[name]);
    else expect(new Ndm().read(sample(name))).toEqual(ndm.read(sample(name)));
  });

  it.each(versions(".txt"))("takes %s through XML in its own version, with every value and comment", (name) => {
    const original = sample(`versions/${name}`);
    const [, id, version] = /(\w+) *= *(\S+)/.exec(original);
    const asXml = new Ndm().convert(original, "xml");
    expect(asXml).toContain(`id="${id}" version="${version}"`);
    if (version === (id.includes("_O") ? "3.0" : /CDM/.test(id) ? "1.0" : "2.0")) validate(asXml);

    const back = ndm.convert(asXml, "kvn");
    const defaults = name.startsWith("OCM") ? ["DC_TYPE=CONTINUOUS", "CENTER_NAME=EARTH"] : [];
    expect(statements(back).filter((line) => !defaults.includes(line))).toEqual(statements(original));
    expect(comments(back)).toEqual(comments(original));

    const message = ndm.read(original);
    for (const format of ["kvn", "xml"]) expect(ndm.read(ndm.write(message, format))).toEqual(message);
  });

  it.each(versions(".xml"))("takes %s through KVN, with every element and comment", (name) => {
    const original = sample(`versions/${name}`);
    const back = ndm.convert(ndm.convert(original, "kvn"), "xml");
    const leaves = (text) => text.match(/<[^/<>]+(\/s")?>[^<]*<\//g).map((leaf) => leaf.replace(/\s+/g, ""));
    expect(leaves(back)).toEqual(leaves(original));
    expect(ndm.read(ndm.write(ndm.read(original), "xml"))).toEqual(ndm.read(original));
  });

  it.each(["APMExample02", "AEMExample03"])("reads the same numbers from both forms of %s", (name) => {
    const numbers = (file) =>
      JSON.stringify(ndm.read(sample(`versions/${file}`)), (key, value) =>
        key === "COMMENT" || key === "units" ? undefined : value,
      );
    expect(numbers(`${name}.txt`)).toBe(numbers(`${name}.xml`));
  });

  it.each(Object.entries(BROKEN))("gives the line and the reason for %s", (name, reason) => {
    expect(() => ndm.read(sample(`versions/${name}`))).toThrow(reason);
  });

  it("applies a stricter XSD on reading either format, and on writing", async () => {
    const folder = mkdtempSync(join(tmpdir(), "ndm-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    cpSync(dirname(XSD), folder, { recursive: true });
    const opm = join(folder, "ndmxml-4.0.0-opm-3.0.xsd");
    writeFileSync(opm, readFileSync(opm, "utf8").replace(/("OBJECT_NAME"\s+type=)"xsd:string"/, '$1"xsd:int"'));
    const strict = await Ndm.load(join(folder, basename(XSD)));

    expect(() => strict.read(sample("kvn/opm_g1.kvn"))).toThrow(/^Line \d+: OBJECT_NAME/);
    expect(() => strict.read(sample("opm_g5.xml"))).toThrow("/OBJECT_NAME");
    expect(() => strict.write(ndm.read(sample("opm_g5.xml")), "kvn")).toThrow("/OBJECT_NAME");
    const [older, newest] = ["versions/TDMExample4.xml", "opm_g5.xml"].map((name) => sample(name).replace(/<\?.*/, ""));
    expect(() => strict.read(`<ndm>${older}${newest}</ndm>`)).toThrow("/OBJECT_NAME");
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

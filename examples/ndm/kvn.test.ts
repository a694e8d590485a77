import { beforeAll, expect, it } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { Ndm } from "./ndm.js";

const HEADER = "CREATION_DATE = 2025-001T00:00:00\nORIGINATOR = EXAMPLE";
const OBJECT = "OBJECT_NAME = KESTREL\nOBJECT_ID = 2025-900A\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\nTIME_SYSTEM = UTC";
const T = "2025-001T00:00:00";

// The line numbers in the tests below count through these.
const OPM = `CCSDS_OPM_VERS = 3.0\n${HEADER}\n${OBJECT}
EPOCH = ${T}\nX = 7000 [km]\nY = 0\nZ = 0\nX_DOT = 0\nY_DOT = 7.5\nZ_DOT = 0\n`;
const OEM = `CCSDS_OEM_VERS = 3.0\n${HEADER}\nMETA_START\n${OBJECT}\nSTART_TIME = ${T}\nSTOP_TIME = ${T}\nMETA_STOP
${T} 1 2 3 4 5 6\n`;
const COVARIANCE = `COVARIANCE_START\nCOMMENT fit\nEPOCH = ${T}
1\n2 3\n4 5 6\n7 8 9 10\n11 12 13 14 15\n16 17 18 19 20 21\nCOVARIANCE_STOP\n`;
const TDM = `CCSDS_TDM_VERS = 2.0\n${HEADER}\nMETA_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = A\nMETA_STOP\nDATA_START
RANGE = ${T} 1.5\nRECEIVE_PHASE_CT_1 = ${T} 123456789012.123456789012\nDATA_STOP\n`;
const OCM = `CCSDS_OCM_VERS = 3.0\n${HEADER}\nMETA_START\nEPOCH_TZERO = ${T}\nMETA_STOP
TRAJ_START\nTRAJ_UNITS = [km, km]\n0.0 1 2\nTRAJ_STOP\n`;

describeWithData("KVN", () => {
  let ndm: Ndm;
  const dataOf = (kvn) => [(ndm.read(kvn).value as { body: { segment: { data } } }).body.segment].flat()[0].data;

  beforeAll(async () => {
    ndm = await Ndm.load(dataPath("real/ndm/xsd/ndmxml-4.0.0-master-4.0.xsd"));
  });

  it("gives numbers with their units, and comments to the block that follows", () => {
    expect(dataOf(`${OPM}COMMENT   dry = light\nMASS = 12.5 [ kg ]\nDRAG_AREA =`)).toMatchObject({
      stateVector: { COMMENT: [], X: { value: 7000, units: "km" }, Y_DOT: { value: 7.5 } },
      spacecraftParameters: { COMMENT: ["  dry = light"], MASS: { value: 12.5, units: "kg" } },
    });
  });

  it.each(["\r", "\r\n", "\n\r", "\n\n  "])("accepts %j between lines", (separator) => {
    expect(ndm.read(OEM.replaceAll("\n", separator))).toEqual(ndm.read(OEM));
  });

  it("reads bytes with a byte order mark, or in Latin-1", () => {
    const text = OPM.replace("KESTREL", "ØRSTED");
    expect(ndm.read(Buffer.from(`\uFEFF${text}`))).toEqual(ndm.read(text));
    expect(ndm.read(Buffer.from(text, "latin1"))).toEqual(ndm.read(text));
  });

  it("reads a covariance matrix row by row", () => {
    expect(dataOf(OEM + COVARIANCE).covarianceMatrix).toMatchObject([
      { COMMENT: ["fit"], CY_X: { value: 2 }, CX_DOT_Z: { value: 9 }, CZ_DOT_Z_DOT: { value: 21 } },
    ]);
  });

  it("supplies the defaults and the units that XML demands", () => {
    const data = dataOf(`${OCM}OD_START\nOD_ID = 1\nOD_METHOD = EKF\nOD_EPOCH = ${T}\nSEDR = 0.5\nOD_STOP`);
    expect(data.traj).toMatchObject([{ CENTER_NAME: "EARTH", TRAJ_REF_FRAME: "ICRF3", TRAJ_UNITS: "[km, km]" }]);
    expect(data.od.SEDR).toEqual({ value: 0.5, units: "W/kg" });
  });

  it("keeps digits that a double cannot hold, and markup as text", () => {
    const back = ndm.convert(ndm.convert(TDM.replace("= A", "= <A> & B"), "xml"), "kvn");
    expect(back).toContain(" 123456789012.123456789012\n");
    expect(back).toContain("= <A> & B\n");
  });

  it("keeps comments between user-defined parameters in place", () => {
    expect(ndm.convert(`${OPM}USER_DEFINED_B = 1\nCOMMENT next\nUSER_DEFINED_A = 2 [m]`, "kvn")).toMatch(
      /USER_DEFINED_B += 1\nCOMMENT next\nUSER_DEFINED_A += 2 \[m\]\n$/,
    );
  });

  it("writes a mantissa with its decimal point", () => {
    expect(ndm.write(ndm.read(OPM.replace("Y = 0", "Y = 0.00000001")), "kvn")).toMatch(/^Y += 1\.0e-8$/im);
  });

  it.each([
    ["no version line", "OBJECT_NAME = A", /^Line 1: Expected XML, or KVN/],
    ["no text", "", /^Line 1: Expected XML, or KVN/],
    ["another version", OPM.replace("3.0", "9.0"), /^Line 1: .*"3\.0".*"9\.0"/],
    ["a type without KVN support", "\nCCSDS_AEM_VERS = 2.0", /^Line 2: KVN is supported for .*found AEM/],
    ["an unknown keyword", `${OPM}WEIGHT = 1`, /^Line 16: WEIGHT is not a keyword of the OPM/],
    ["a repeated keyword", `${OPM}X = 1`, /^Line 16: Found X out of place or repeated/],
    ["a missing keyword", OPM.replace("Y = 0\n", ""), /^Line 9: stateVector: .*<Y>/],
    ["a value that is no number", OPM.replace("7.5", "fast"), /^Line 14: Y_DOT: .*"fast"/],
    ["wrong units", OPM.replace("[km]", "[m]"), /^Line 10: X: .*"km".*"m"/],
    ["a control character", OPM.replace("KESTREL", "K\x01"), /^Line 4: Expected printable/],
    ["a line without =", OPM.replace("Y = 0", "Y 0"), /^Line 11: Expected "KEYWORD = value"/],
    ["a short row", `${OEM}${T} 1 2 3`, /^Line 14: Expected 7 or 10 values on the line, found 4/],
    ["a bad value in a later row", `${OEM}${T} 1 2 x 4 5 6`, /^Line 14: Z: .*"x"/],
    ["a comment between rows", `${OEM}COMMENT burn\n${T} 1 2 3 4 5 6`, /^Line 14: Expected comments only at/],
    ["a ragged matrix", OEM + COVARIANCE.replace("2 3", "2"), /^Line 18: Expected 2 values/],
    ["a short matrix", OEM + COVARIANCE.replace(/16 17.*\n/, ""), /^Line 22: Expected row 6 of the matrix/],
    ["an unclosed block", TDM.replace("META_STOP\n", ""), /^Line 7: Expected META_STOP, found DATA_START/],
    ["a truncated text", TDM.replace("DATA_STOP", ""), /^Line 10: Expected DATA_STOP, found the end/],
    ["an observation without a time", TDM.replace(`${T} 1.5`, "1.5"), /^Line 9: Expected 2 values/],
  ])("names the line of %s", (_, kvn, message) => expect(() => ndm.read(kvn)).toThrow(message));

  it.each([
    ["an infinite value", OPM, ">7.5<", ">INF<"],
    ["a parameter name with a space", `${OPM}USER_DEFINED_A = 1`, '"A"', '"A B"'],
    ["a row that would be read as a marker", OCM, "0.0 1 2", "TRAJ_STOP"],
    ["one acceleration of three", OEM, "</Z_DOT>", "</Z_DOT><Y_DDOT>1</Y_DDOT>"],
  ])("refuses to write %s", (_, kvn, from, to) => {
    expect(() => ndm.convert(ndm.convert(kvn, "xml").replace(from, to), "kvn")).toThrow("KVN has no way to write");
  });
});

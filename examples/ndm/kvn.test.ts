import { describe, expect, it } from "vitest";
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
TRAJ_START\nTRAJ_UNITS = [km, km, km, km/s, km/s, km/s]\n0.0 1 2 3 4 5 6\nTRAJ_STOP\n`;

const ndm = new Ndm();
const dataOf = (kvn) => [(ndm.read(kvn).value as { body: { segment: { data } } }).body.segment].flat()[0].data;
const throughXml = (kvn) => ndm.convert(ndm.convert(kvn, "xml"), "kvn");
const words = (kvn) => kvn.trim().split(/\s+/);

describe("KVN", () => {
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
    expect(data.traj).toMatchObject([
      { CENTER_NAME: "EARTH", TRAJ_REF_FRAME: "ICRF3", TRAJ_UNITS: "[km, km, km, km/s, km/s, km/s]" },
    ]);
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
    ["an unknown type", "\nCCSDS_XYZ_VERS = 2.0", /^Line 2: XYZ is not a type/],
    ["a second message", OPM + OPM, /^Line 16: Expected one message/],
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
    ["a row that would be read as a marker", OCM, "0.0 1 2 3 4 5 6", "TRAJ_STOP"],
    ["one acceleration of three", OEM, "</Z_DOT>", "</Z_DOT><Y_DDOT>1</Y_DDOT>"],
  ])("refuses to write %s", (_, kvn, from, to) => {
    const edited = ndm.convert(kvn, "xml").replace(from, to);
    expect(() => new Ndm({ uncheckedRows: true }).convert(edited, "kvn")).toThrow("KVN has no way to write");
  });
});

describe("older versions", () => {
  const SPACECRAFT = "MASS = 1\nSOLAR_RAD_AREA = 1\nSOLAR_RAD_COEFF = 1\nDRAG_AREA = 1\nDRAG_COEFF = 1\n";
  const as = (version, kvn) => kvn.replace(/= \d\.0/, `= ${version}`);

  it.each([
    ["OPM 1", as("1.0", OPM + SPACECRAFT)],
    ["OPM 2", as("2.0", `${OPM}USER_DEFINED_A = 1`)],
    ["OEM 1", as("1.0", `${OEM}COMMENT burn\n${T} 6 5 4 3 2 1`)],
    ["OEM 2", as("2.0", OEM + COVARIANCE)],
    ["TDM 1", as("1.0", TDM.replace(/RECEIVE_PHASE.*\n/, ""))],
  ])("writes an %s in its own version", (_, kvn) => {
    expect(words(throughXml(kvn))).toEqual(words(kvn));
    expect(words(ndm.write(ndm.read(kvn), "kvn"))).toEqual(words(kvn));
  });

  it.each([
    [as("2.0", OPM.replace("OBJECT_NAME", "MESSAGE_ID = 1\n$&")), /^Line 4: MESSAGE_ID is not .* in version 2\.0/],
    [as("1.0", OPM), /^Line 9: data: .*spacecraftParameters/],
    [as("1.0", `${OEM}${T} 1 2 3 4 5 6 7 8 9`), /^Line 14: Expected 7 values/],
    [as("1.0", OEM + COVARIANCE), /^Line 14: Found COVARIANCE_START/],
    [as("1.0", TDM), /^Line 10: RECEIVE_PHASE_CT_1 is not a keyword of the TDM in version 1\.0/],
  ])("holds a message to its own version (%#)", (kvn, message) => expect(() => ndm.read(kvn)).toThrow(message));
});

describe("attitudes", () => {
  const NAMES = "OBJECT_NAME = K\nOBJECT_ID = 1";
  const FRAMES = "REF_FRAME_A = A\nREF_FRAME_B = B";
  const aem = (version, type, row) => `CCSDS_AEM_VERS = ${version}\n${HEADER}\nMETA_START\n${NAMES}\n${FRAMES}
${version === "1.0" ? "ATTITUDE_DIR = A2B" : ""}\nTIME_SYSTEM = UTC\nSTART_TIME = ${T}\nSTOP_TIME = ${T}
ATTITUDE_TYPE = ${type}\nMETA_STOP\nDATA_START\n${T} ${row}\nDATA_STOP`;
  const apm = (version, data) =>
    `CCSDS_APM_VERS = ${version}\n${HEADER}\n${NAMES}\nTIME_SYSTEM = UTC\nEPOCH = ${T}\n${data}`;
  const Q = "Q1 = 0.1\nQ2 = 0.2\nQ3 = 0.3\nQC = 0.4";
  const q = "0.1 0.2 0.3 0.4";
  const first = "\nQUATERNION_TYPE = FIRST";

  it.each([
    ["1.0", `QUATERNION${first}`, q, { quaternionState: { quaternion: { QC: 0.1, Q1: 0.2, Q3: 0.4 } } }],
    ["1.0", "quaternion\nQUATERNION_TYPE = last", q, { quaternionState: { quaternion: { Q1: 0.1, QC: 0.4 } } }],
    [
      "1.0",
      `QUATERNION/DERIVATIVE${first}`,
      `${q} 5 6 7 8`,
      { quaternionDerivative: { quaternionRate: { QC_DOT: { value: 5 }, Q3_DOT: { value: 8 } } } },
    ],
    [
      "1.0",
      `QUATERNION/RATE${first}`,
      `${q} 5 6 7`,
      { quaternionEulerRate: { rotationRates: { rotation1: { rate: "X_RATE", value: 5 } } } },
    ],
    [
      "1.0",
      "EULER_ANGLE/RATE\nEULER_ROT_SEQ = 313",
      "1 2 3 4 5 6",
      {
        eulerAngleRate: {
          rotationAngles: { rotation2: { angle: "X_ANGLE", value: 2 }, rotation3: { angle: "Z_ANGLE", value: 3 } },
          rotationRates: { rotation1: { rate: "Z_RATE", value: 4 } },
        },
      },
    ],
    ["1.0", "SPIN/NUTATION", "1 2 3 4 5 6 7", { spinNutation: { NUTATION_PER: { value: 6 } } }],
    ["2.0", "QUATERNION", q, { quaternionEphemeris: { quaternion: { Q1: 0.1, QC: 0.4 } } }],
    [
      "2.0",
      "QUATERNION/DERIVATIVE",
      `${q} 5 6 7 8`,
      { quaternionDerivative: { quaternionDot: { QC_DOT: { value: 8 } } } },
    ],
    ["2.0", "QUATERNION/ANGVEL", `${q} 5 6 7`, { quaternionAngVel: { angVel: { ANGVEL_Y: { value: 6 } } } }],
    ["2.0", "SPIN/NUTATION_MOM", "1 2 3 4 5 6 7", { spinNutationMom: { MOMENTUM_ALPHA: { value: 5 } } }],
  ])("reads and writes the rows of an AEM %s of type %j", (version, type, row, state) => {
    const kvn = aem(version, type, row);
    expect(dataOf(kvn).attitudeState).toMatchObject([state]);
    expect(words(throughXml(kvn))).toEqual(words(kvn));
  });

  it.each([
    [aem("1.0", "QUATERNION", q), /^Line 16: QUATERNION_TYPE: Expected FIRST or LAST, found none/],
    [aem("1.0", "EULER_ANGLE\nEULER_ROT_SEQ = ZXZ", "1 2 3"), /^Line 14: EULER_ROT_SEQ: .*"ZXZ"/],
    [aem("2.0", "QUATERNION/RATE", q), /^Line 13: ATTITUDE_TYPE/],
    [aem("2.0", "QUATERNION", "1 0 0"), /^Line 16: Expected 5 values/],
    [aem("2.0", "QUATERNION", "1 0 2 0"), /^Line 16: Q3: /],
    [apm("2.0", `QUAT_START\n${FRAMES}\n${Q}\nQ1 = 0\nQUAT_STOP`), /^Line 15: Found Q1 out of place or repeated/],
  ])("names the line of a fault (%#)", (kvn, message) => expect(() => ndm.read(kvn)).toThrow(message));

  it("orders a row by its sequence, and refuses a state that the metadata would misname", () => {
    const asXml = ndm.convert(aem("1.0", "EULER_ANGLE\nEULER_ROT_SEQ = 123", "1 2 3"), "xml");
    expect(ndm.convert(asXml.replace(">123<", ">312<"), "kvn")).toContain(`${T} 3 1 2\n`);
    expect(() => ndm.convert(asXml.replace(">123<", ">313<"), "kvn")).toThrow("without the Z_ANGLE");
    expect(() => ndm.convert(asXml.replace(">EULER_ANGLE<", ">SPIN<"), "kvn")).toThrow("calls for <spin>");
  });

  it("reads an APM 1 whose scalar part comes first, and whose sequence repeats an axis", () => {
    const euler =
      "EULER_ROT_SEQ = 313\nZ_ANGLE = 1\nZ_RATE = 4\nX_ANGLE = 2\nX_RATE = 5\nZ_ANGLE = 3 [deg]\nZ_RATE = 6";
    const kvn = apm("1.0", `Q_FRAME_A = A\nQ_FRAME_B = B\nQ_DIR = A2B\nQC = 1\nQ1 = 0\nQ2 = 0\nQ3 = 0\n${euler}`);
    expect(dataOf(kvn)).toMatchObject({
      quaternionState: { quaternion: { QC: 1, Q1: 0 } },
      eulerElementsThree: { rotationAngles: { rotation3: { angle: "Z_ANGLE", units: "deg", value: 3 } } },
    });
    expect(ndm.read(throughXml(kvn))).toEqual(ndm.read(kvn));
  });

  it("reads the blocks of an APM 2 in any order", () => {
    const euler = `EULER_START\n${FRAMES}\nEULER_ROT_SEQ = ZXZ\nANGLE_1 = 1\nANGLE_2 = 2\nANGLE_3 = 3\nEULER_STOP\n`;
    const quat = `QUAT_START\nCOMMENT fit\n${FRAMES}\n${Q}\nQUAT_STOP\n`;
    expect(words(throughXml(apm("2.0", euler + quat + euler)))).toEqual(words(apm("2.0", quat + euler + euler)));
  });
});

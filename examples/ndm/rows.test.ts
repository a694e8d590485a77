import { expect, it } from "vitest";
import { Ndm } from "./ndm.js";

const T = "2025-001T00:00:00";
const head = (type) => `CCSDS_${type}\nCREATION_DATE = ${T}\nORIGINATOR = A
META_START\nOBJECT_NAME = K\nTIME_SYSTEM = UTC\nEPOCH_TZERO = ${T}\nMETA_STOP`;
const message = (type, marker) => (keywords, row) =>
  `${head(type)}\n${marker}_START\n${keywords}\n${row}\n${marker}_STOP`;
const [traj, cov, man] = ["TRAJ", "COV", "MAN"].map((marker) => message("OCM_VERS = 3.0", marker));
const [att, attCov] = ["ATT", "COV"].map((marker) => message("ACM_VERS = 2.0", marker));
const row = (size) => `${T}${" 1.5e-3".repeat(size)}`;
const BURN = "MAN_ID = 1\nMAN_DEVICE_ID = A\nMAN_COMPOSITION = TIME_ABSOLUTE, THR_X, THR_INTERP, DEPLOY_ID";
const ndm = new Ndm();

it.each([
  [traj, "CENTER_NAME = EARTH", 6],
  [traj, "TRAJ_TYPE = CARTP", 3],
  [traj, "TRAJ_TYPE = cartpva", 9],
  [traj, "TRAJ_TYPE = EQUINOCTIAL", 7],
  [cov, "COV_TYPE = CARTPV", 21],
  [cov, "COV_TYPE = CARTP\nCOV_ORDERING = UTM", 6],
  [cov, "COV_TYPE = CARTP\nCOV_ORDERING = FULL", 9],
  [cov, "COV_ORDERING = LTMWCC", 36],
  [att, "REF_FRAME_A = A\nREF_FRAME_B = B\nNUMBER_STATES = 7\nATT_TYPE = QUATERNION\nRATE_TYPE = GYRO_BIAS", 7],
  [attCov, "COV_TYPE = ANGLE_GYROBIAS", 6],
])("counts the values of a row (%#)", (block, keywords, size) => {
  expect(ndm.convert(block(keywords, row(size)), "kvn")).toContain(`\n${row(size)}\n`);
  for (const wrong of [size - 1, size + 1]) {
    expect(() => ndm.read(block(keywords, row(wrong)))).toThrow(`Expected ${size + 1} values, the time included`);
  }
});

it.each([
  [traj("TRAJ_TYPE = CARTP", "0 1 2 3\n1 1 x 3"), /^Line 12: trajLine: Expected a number in column 3, found "x"/],
  [traj("TRAJ_TYPE = CARTP", "2025-01 1 2 3"), /^Line 11: trajLine: Expected a time in column 1/],
  [traj("TRAJ_TYPE = OUR_OWN", "0 1 x"), /^Line 11: trajLine: Expected a number in column 3/],
  [man(BURN, "0 1 ON A"), /^Line 13: manLine: Expected a date and time in column 1/],
  [man(BURN, `${T} 1 2 A`), /^Line 13: manLine: Expected ON or OFF in column 3/],
  [man(BURN, `${T} 1 ON`), /^Line 13: manLine: Expected 4 values/],
])("names the line and the column (%#)", (kvn, reason) => expect(() => ndm.read(kvn)).toThrow(reason));

it("takes any number of values for a type that it does not know, and text where a maneuver has it", () => {
  expect(ndm.read(traj("TRAJ_TYPE = OUR_OWN", row(5))).kind).toBe("ocm");
  expect(ndm.read(man(BURN, `${T} 1 OFF CUBE_1`)).kind).toBe("ocm");
});

it("checks rows in a combined XML file and on writing, unless it is told not to", () => {
  const unchecked = new Ndm({ uncheckedRows: true });
  const value = unchecked.read(traj("TRAJ_TYPE = CARTP", row(2)));
  const combined = unchecked.write({ kind: "ndm", value: { items: [value] } }, "xml");
  expect(() => ndm.read(combined)).toThrow(/--unchecked-rows.*\n.*\/ndm\/ocm\[1\]\/.*trajLine\[1\] \(line 20/);
  expect(() => ndm.write(value, "kvn")).toThrow("Expected 4 values");
});

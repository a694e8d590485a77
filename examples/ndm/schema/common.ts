import { xml, xs } from "xmlzod";
import { block, eitherCase, group, of, quantity, shown } from "./builders.js";

export const text = xs.string();
export const real = xs.double();
export const positive = xs.double({ minExclusive: 0 });
export const nonNegative = xs.double({ minInclusive: 0 });
export const between = (minInclusive: number, maxInclusive: number) => xs.double({ minInclusive, maxInclusive });
export const probability = between(0, 1);
export const count = xs.positiveInteger();
export const vector = (length: number) => xs.list(real, { length });
export const yesNo = eitherCase("YES", "NO");
export const objectType = eitherCase("PAYLOAD", "ROCKET BODY", "DEBRIS", "UNKNOWN", "OTHER");

/** A date by month or by day of the year, with its time. */
export const ABSOLUTE_TIME = String.raw`-?\d{4,}-(\d{2}-\d{2}|\d{3})T\d{2}:\d{2}:\d{2}(\.\d*)?(Z|[+\-]\d{2}:\d{2})?`;

/** That, or seconds from a reference. It stays text, since its time system may have leap seconds. */
export const epoch = xs.string({ pattern: [ABSOLUTE_TIME, String.raw`[+\-]?\d*(\.\d*)?`] });

export const degrees = xs.double({ minInclusive: -360, maxExclusive: 360 });
export const angle = quantity(degrees, "deg");
export const angleRate = quantity(real, "deg/s");
export const area = quantity(nonNegative, "m**2");
export const days = quantity(nonNegative, "d");
export const duration = quantity(nonNegative, "s");
export const seconds = quantity(real, "s");
export const km = quantity(real, "km");
export const metres = quantity(real, "m");
export const velocity = quantity(real, "km/s");
export const mass = quantity(nonNegative, "kg");
export const massChange = quantity(xs.double({ maxInclusive: 0 }), "kg");
export const moment = quantity(real, "kg*m**2");
export const percentage = quantity(between(0, 100), "%");
export const gm = quantity(positive, "km**3/s**2", "KM**3/S**2");
export const dissipation = shown(nonNegative, "W/kg");

export const created = { CREATION_DATE: epoch, ORIGINATOR: text };

/** The header of the older versions. */
export const oldHeader = block(created);
export const header = block({ CLASSIFICATION: text.optional(), ...created, MESSAGE_ID: text.optional() });

export const span = of(epoch, "START_TIME USEABLE_START_TIME? USEABLE_STOP_TIME? STOP_TIME");
export const contact = of(
  text,
  "ORIGINATOR_POC? ORIGINATOR_POSITION? ORIGINATOR_PHONE? ORIGINATOR_EMAIL? ORIGINATOR_ADDRESS?",
);
export const leapSeconds = {
  TAIMUTC_AT_TZERO: seconds.optional(),
  NEXT_LEAP_EPOCH: epoch.optional(),
  NEXT_LEAP_TAIMUTC: seconds.optional(),
};
export const inertia = of(moment, "IXX? IYY? IZZ? IXY? IXZ? IYZ?");

/** Rows of data that XML keeps as text. */
export const rows = text.array().min(1);

export const state = { EPOCH: epoch, ...of(km, "X Y Z"), ...of(velocity, "X_DOT Y_DOT Z_DOT") };

const km2s = quantity(real, "km**2/s");
const km2s2 = quantity(real, "km**2/s**2");
export const covariance = {
  COV_REF_FRAME: text.optional(),
  ...of(quantity(real, "km**2"), "CX_X CY_X CY_Y CZ_X CZ_Y CZ_Z"),
  ...of(km2s, "CX_DOT_X CX_DOT_Y CX_DOT_Z"),
  ...of(km2s2, "CX_DOT_X_DOT"),
  ...of(km2s, "CY_DOT_X CY_DOT_Y CY_DOT_Z"),
  ...of(km2s2, "CY_DOT_X_DOT CY_DOT_Y_DOT"),
  ...of(km2s, "CZ_DOT_X CZ_DOT_Y CZ_DOT_Z"),
  ...of(km2s2, "CZ_DOT_X_DOT CZ_DOT_Y_DOT CZ_DOT_Z_DOT"),
};

export const surfaces = {
  SOLAR_RAD_AREA: area.optional(),
  SOLAR_RAD_COEFF: nonNegative.optional(),
  DRAG_AREA: area.optional(),
  DRAG_COEFF: nonNegative.optional(),
};

export const observationsUsed = {
  ...of(days, "RECOMMENDED_OD_SPAN? ACTUAL_OD_SPAN?"),
  ...of(count, "OBS_AVAILABLE? OBS_USED? TRACKS_AVAILABLE? TRACKS_USED?"),
};

const USER_DEFINED = group({ parameter: xml.attribute(text), value: xml.text(text) });
export const userDefined = group({ items: xml.choice({ COMMENT: text, USER_DEFINED }).array() }).optional();

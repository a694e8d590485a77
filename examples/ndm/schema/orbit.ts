// Orbit Data Messages, CCSDS 502.0.

import { xs } from "xmlzod";
import type * as z from "zod";
import { block, group, message, of, quantity, segment, word } from "./builders.js";
import * as is from "./common.js";
import { angle, area, count, epoch, header, km, nonNegative, oldHeader, real, text } from "./common.js";

const object = of(text, "OBJECT_NAME OBJECT_ID CENTER_NAME REF_FRAME");
const frame1 = { ...object, TIME_SYSTEM: text };
const frame = { ...object, REF_FRAME_EPOCH: epoch.optional(), TIME_SYSTEM: text };
const orientation = {
  ECCENTRICITY: nonNegative,
  INCLINATION: quantity(is.between(0, 180), "deg"),
  ...of(angle, "RA_OF_ASC_NODE ARG_OF_PERICENTER"),
};
const spacecraft = block({ MASS: is.mass.optional(), ...is.surfaces });

const osculating = {
  stateVector: block(is.state),
  keplerianElements: block(
    { SEMI_MAJOR_AXIS: km, ...orientation, ...of(angle, "TRUE_ANOMALY? MEAN_ANOMALY?"), GM: is.gm },
    "TRUE_ANOMALY | MEAN_ANOMALY",
  ).optional(),
};
const maneuvers = (MAN_DELTA_MASS: typeof is.massChange) =>
  block({
    MAN_EPOCH_IGNITION: epoch,
    MAN_DURATION: is.duration,
    MAN_DELTA_MASS,
    MAN_REF_FRAME: text,
    ...of(is.velocity, "MAN_DV_1 MAN_DV_2 MAN_DV_3"),
  }).array();
const massLoss = quantity(xs.double({ maxExclusive: 0 }), "kg");
const opmData1 = block({
  ...osculating,
  spacecraftParameters: block({
    MASS: is.mass,
    SOLAR_RAD_AREA: area,
    SOLAR_RAD_COEFF: nonNegative,
    DRAG_AREA: area,
    DRAG_COEFF: nonNegative,
  }),
  maneuverParameters: maneuvers(massLoss),
});
const opmData = (massChange: typeof is.massChange) =>
  block({
    ...osculating,
    spacecraftParameters: spacecraft.optional(),
    covarianceMatrix: block(is.covariance).optional(),
    maneuverParameters: maneuvers(massChange),
    userDefinedParameters: is.userDefined,
  });

/** Orbit parameters: one state. */
export const opm = [
  message("OPM", "1.0", oldHeader, { segment: segment(block(frame1), opmData1) }),
  message("OPM", "2.0", oldHeader, { segment: segment(block(frame), opmData(massLoss)) }),
  message("OPM", "3.0", header, { segment: segment(block(frame), opmData(is.massChange)) }),
] as const;

const meanElements = block(
  {
    EPOCH: epoch,
    SEMI_MAJOR_AXIS: km.optional(),
    MEAN_MOTION: quantity(real, "rev/day", "REV/DAY").optional(),
    ...orientation,
    MEAN_ANOMALY: angle,
    GM: is.gm.optional(),
  },
  "SEMI_MAJOR_AXIS | MEAN_MOTION",
);
const catalogued = {
  EPHEMERIS_TYPE: xs.integer().optional(),
  CLASSIFICATION_TYPE: text.optional(),
  NORAD_CAT_ID: xs.integer().optional(),
  ELEMENT_SET_NO: xs.integer({ minInclusive: 0, maxInclusive: 9999 }).optional(),
  REV_AT_EPOCH: xs.nonNegativeInteger().optional(),
};
const BSTAR = quantity(real, "1/ER");
const MEAN_MOTION_DOT = quantity(real, "rev/day**2", "REV/DAY**2");
const MEAN_MOTION_DDOT = quantity(real, "rev/day**3", "REV/DAY**3");
const areaToMass = quantity(real, "m**2/kg").optional();
const tle2 = block({ ...catalogued, BSTAR, MEAN_MOTION_DOT, MEAN_MOTION_DDOT });
const tle3 = block(
  {
    ...catalogued,
    BSTAR: BSTAR.optional(),
    BTERM: areaToMass,
    MEAN_MOTION_DOT,
    MEAN_MOTION_DDOT: MEAN_MOTION_DDOT.optional(),
    AGOM: areaToMass,
  },
  "BSTAR | BTERM",
  "MEAN_MOTION_DDOT | AGOM",
);
const ommBody = <Tle extends z.ZodType>(tleParameters: Tle) => ({
  segment: segment(
    block({ ...frame, MEAN_ELEMENT_THEORY: text }),
    block({
      meanElements,
      spacecraftParameters: spacecraft.optional(),
      tleParameters,
      covarianceMatrix: block(is.covariance).optional(),
      userDefinedParameters: is.userDefined,
    }),
  ),
});

/** Mean elements, such as those of a two-line set. */
export const omm = [
  message("OMM", "2.0", oldHeader, ommBody(tle2.optional())),
  message("OMM", "3.0", header, ommBody(tle3.optional())),
] as const;

const interpolation = { INTERPOLATION: text.optional(), INTERPOLATION_DEGREE: count.optional() };
const oemSegment1 = segment(
  block({ ...frame1, ...is.span, ...interpolation }),
  block({ stateVector: block(is.state).array().min(1) }),
);
const acceleration = of(quantity(real, "km/s**2"), "X_DDOT? Y_DDOT? Z_DDOT?");
const oemSegment = segment(
  block({ ...frame, ...is.span, ...interpolation }),
  block({
    stateVector: group({ ...is.state, ...acceleration })
      .array()
      .min(1),
    covarianceMatrix: block({ EPOCH: epoch, ...is.covariance }).array(),
  }),
);

/** An ephemeris: states over time. */
export const oem = [
  message("OEM", "1.0", oldHeader, { segment: oemSegment1.array().min(1) }),
  message("OEM", "2.0", oldHeader, { segment: oemSegment.array().min(1) }),
  message("OEM", "3.0", header, { segment: oemSegment.array().min(1) }),
] as const;

const ocmMetadata = block({
  ...of(text, "OBJECT_NAME? INTERNATIONAL_DESIGNATOR? CATALOG_NAME? OBJECT_DESIGNATOR? ALTERNATE_NAMES?"),
  ...is.contact,
  ...of(text, "TECH_ORG? TECH_POC? TECH_POSITION? TECH_PHONE? TECH_EMAIL? TECH_ADDRESS?"),
  ...of(text, "PREVIOUS_MESSAGE_ID? NEXT_MESSAGE_ID? ADM_MSG_LINK? CDM_MSG_LINK? PRM_MSG_LINK? RDM_MSG_LINK?"),
  ...of(text, "TDM_MSG_LINK? OPERATOR? OWNER? COUNTRY? CONSTELLATION?"),
  OBJECT_TYPE: is.objectType.optional(),
  TIME_SYSTEM: text,
  EPOCH_TZERO: epoch,
  ...of(text, "OPS_STATUS? ORBIT_CATEGORY? OCM_DATA_ELEMENTS?"),
  SCLK_OFFSET_AT_EPOCH: is.seconds.optional(),
  SCLK_SEC_PER_SI_SEC: is.duration.optional(),
  ...of(epoch, "PREVIOUS_MESSAGE_EPOCH? NEXT_MESSAGE_EPOCH? START_TIME? STOP_TIME?"),
  TIME_SPAN: is.days.optional(),
  ...is.leapSeconds,
  UT1MUTC_AT_TZERO: is.seconds.optional(),
  ...of(text, "EOP_SOURCE? INTERP_METHOD_EOP? CELESTIAL_SOURCE?"),
});
const traj = block({
  ...of(text, "TRAJ_ID? TRAJ_PREV_ID? TRAJ_NEXT_ID?"),
  TRAJ_BASIS: word("PREDICTED", "DETERMINED", "TELEMETRY", "SIMULATED", "OTHER").optional(),
  TRAJ_BASIS_ID: text.optional(),
  ...interpolation,
  ...of(text, "PROPAGATOR? CENTER_NAME TRAJ_REF_FRAME"),
  ...of(epoch, "TRAJ_FRAME_EPOCH? USEABLE_START_TIME? USEABLE_STOP_TIME?"),
  ORB_REVNUM: nonNegative.optional(),
  ORB_REVNUM_BASIS: xs.nonNegativeInteger({ maxInclusive: 1 }).optional(),
  ...of(text, "TRAJ_TYPE ORB_AVERAGING? TRAJ_UNITS?"),
  trajLine: is.rows,
});
const phys = block({
  ...of(text, "MANUFACTURER? BUS_MODEL? DOCKED_WITH?"),
  DRAG_CONST_AREA: area.optional(),
  DRAG_COEFF_NOM: is.positive.optional(),
  DRAG_UNCERTAINTY: is.percentage.optional(),
  ...of(is.mass, "INITIAL_WET_MASS? WET_MASS? DRY_MASS?"),
  OEB_PARENT_FRAME: text.optional(),
  OEB_PARENT_FRAME_EPOCH: epoch.optional(),
  ...of(real, "OEB_Q1? OEB_Q2? OEB_Q3? OEB_QC?"),
  ...of(is.metres, "OEB_MAX? OEB_INT? OEB_MIN?"),
  ...of(area, "AREA_ALONG_OEB_MAX? AREA_ALONG_OEB_INT? AREA_ALONG_OEB_MIN?"),
  ...of(area, "AREA_MIN_FOR_PC? AREA_MAX_FOR_PC? AREA_TYP_FOR_PC? RCS? RCS_MIN? RCS_MAX? SRP_CONST_AREA?"),
  SOLAR_RAD_COEFF: real.optional(),
  SOLAR_RAD_UNCERTAINTY: is.percentage.optional(),
  ...of(real, "VM_ABSOLUTE? VM_APPARENT_MIN? VM_APPARENT? VM_APPARENT_MAX?"),
  REFLECTANCE: is.probability.optional(),
  ...of(text, "ATT_CONTROL_MODE? ATT_ACTUATOR_TYPE?"),
  ...of(angle, "ATT_KNOWLEDGE? ATT_CONTROL? ATT_POINTING?"),
  AVG_MANEUVER_FREQ: quantity(real, "#/yr").optional(),
  MAX_THRUST: quantity(real, "N").optional(),
  ...of(is.velocity, "DV_BOL? DV_REMAINING?"),
  ...is.inertia,
});
const cov = block({
  ...of(text, "COV_ID? COV_PREV_ID? COV_NEXT_ID?"),
  COV_BASIS: word("PREDICTED", "DETERMINED", "EMPIRICAL", "SIMULATED", "OTHER").optional(),
  ...of(text, "COV_BASIS_ID? COV_REF_FRAME"),
  COV_FRAME_EPOCH: epoch.optional(),
  ...of(real, "COV_SCALE_MIN? COV_SCALE_MAX?"),
  COV_CONFIDENCE: is.percentage.optional(),
  COV_TYPE: text,
  COV_ORDERING: word("LTM", "UTM", "FULL", "LTMWCC", "UTMWCC"),
  COV_UNITS: text.optional(),
  covLine: is.rows,
});
const man = block({
  ...of(text, "MAN_ID MAN_PREV_ID? MAN_NEXT_ID?"),
  MAN_BASIS: word("CANDIDATE", "PLANNED", "ANTICIPATED", "TELEMETRY", "DETERMINED", "SIMULATED", "OTHER").optional(),
  ...of(text, "MAN_BASIS_ID? MAN_DEVICE_ID"),
  ...of(epoch, "MAN_PREV_EPOCH? MAN_NEXT_EPOCH?"),
  ...of(text, "MAN_PURPOSE? MAN_PRED_SOURCE? MAN_REF_FRAME"),
  MAN_FRAME_EPOCH: epoch.optional(),
  GRAV_ASSIST_NAME: text.optional(),
  DC_TYPE: word("CONTINUOUS", "TIME", "TIME_AND_ANGLE"),
  ...of(epoch, "DC_WIN_OPEN? DC_WIN_CLOSE?"),
  DC_MIN_CYCLES: xs.nonNegativeInteger().optional(),
  DC_MAX_CYCLES: count.optional(),
  ...of(epoch, "DC_EXEC_START? DC_EXEC_STOP? DC_REF_TIME?"),
  ...of(is.duration, "DC_TIME_PULSE_DURATION? DC_TIME_PULSE_PERIOD?"),
  DC_REF_DIR: is.vector(3).optional(),
  DC_BODY_FRAME: text.optional(),
  DC_BODY_TRIGGER: is.vector(3).optional(),
  ...of(angle, "DC_PA_START_ANGLE? DC_PA_STOP_ANGLE?"),
  ...of(text, "MAN_COMPOSITION MAN_UNITS?"),
  manLine: is.rows,
});
const solarFlux = quantity(real, "SFU", "10**4 Jansky", "10**-22 W/(m**2/Hz)", "10**-19 erg/(s*cm**2*Hz)");
const pert = block({
  ...of(text, "ATMOSPHERIC_MODEL? GRAVITY_MODEL?"),
  EQUATORIAL_RADIUS: km.optional(),
  GM: is.gm.optional(),
  N_BODY_PERTURBATIONS: text.optional(),
  CENTRAL_BODY_ROTATION: is.angleRate.optional(),
  OBLATE_FLATTENING: is.positive.optional(),
  ...of(text, "OCEAN_TIDES_MODEL? SOLID_TIDES_MODEL? REDUCTION_THEORY? ALBEDO_MODEL?"),
  ALBEDO_GRID_SIZE: count.optional(),
  ...of(text, "SHADOW_MODEL? SHADOW_BODIES? SRP_MODEL? SW_DATA_SOURCE?"),
  SW_DATA_EPOCH: epoch.optional(),
  SW_INTERP_METHOD: text.optional(),
  ...of(quantity(real, "nT"), "FIXED_GEOMAG_KP? FIXED_GEOMAG_AP? FIXED_GEOMAG_DST?"),
  ...of(solarFlux, "FIXED_F10P7? FIXED_F10P7_MEAN? FIXED_M10P7? FIXED_M10P7_MEAN?"),
  ...of(solarFlux, "FIXED_S10P7? FIXED_S10P7_MEAN? FIXED_Y10P7? FIXED_Y10P7_MEAN?"),
});
const od = block({
  ...of(text, "OD_ID OD_PREV_ID? OD_METHOD"),
  OD_EPOCH: epoch,
  ...of(is.days, "DAYS_SINCE_FIRST_OBS? DAYS_SINCE_LAST_OBS?"),
  ...is.observationsUsed,
  MAXIMUM_OBS_GAP: is.days.optional(),
  ...of(is.metres, "OD_EPOCH_EIGMAJ? OD_EPOCH_EIGINT? OD_EPOCH_EIGMIN? OD_MAX_PRED_EIGMAJ? OD_MIN_PRED_EIGMIN?"),
  OD_CONFIDENCE: is.percentage.optional(),
  GDOP: nonNegative.optional(),
  SOLVE_N: count.optional(),
  SOLVE_STATES: text.optional(),
  CONSIDER_N: count.optional(),
  CONSIDER_PARAMS: text.optional(),
  SEDR: is.dissipation.optional(),
  SENSORS_N: count.optional(),
  SENSORS: text.optional(),
  WEIGHTED_RMS: nonNegative.optional(),
  DATA_TYPES: text.optional(),
});
const ocmData = group({
  traj: traj.array(),
  phys: phys.optional(),
  cov: cov.array(),
  man: man.array(),
  pert: pert.optional(),
  od: od.optional(),
  user: is.userDefined,
});

/** The comprehensive orbit message. */
export const ocm = [message("OCM", "3.0", header, { segment: segment(ocmMetadata, ocmData) })] as const;

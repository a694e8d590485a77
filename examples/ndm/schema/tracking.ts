// Tracking data (CCSDS 503.0), and the conjunctions (508.0) and re-entries (508.1) that are predicted from it.

import { xml, xs } from "xmlzod";
import type * as z from "zod";
import { block, eitherCase, group, message, of, oneOf, quantity, segment, shown, word } from "./builders.js";
import * as is from "./common.js";
import { area, count, epoch, nonNegative, positive, real, text, yesNo } from "./common.js";

const zeroIfEmpty = (type: typeof real) => xml.element(type, { default: 0 });

const metadata = {
  ...of(text, "TRACK_ID? DATA_TYPES? TIME_SYSTEM"),
  ...of(epoch, "START_TIME? STOP_TIME?"),
  ...of(text, "PARTICIPANT_1 PARTICIPANT_2? PARTICIPANT_3? PARTICIPANT_4? PARTICIPANT_5?"),
  MODE: eitherCase("SEQUENTIAL", "SINGLE_DIFF").optional(),
  ...of(xs.string({ pattern: String.raw`\d(,\d)+` }), "PATH? PATH_1? PATH_2?"),
  ...of(text, "EPHEMERIS_NAME_1? EPHEMERIS_NAME_2? EPHEMERIS_NAME_3? EPHEMERIS_NAME_4? EPHEMERIS_NAME_5?"),
  ...of(text, "TRANSMIT_BAND? RECEIVE_BAND?"),
  ...of(xs.int(), "TURNAROUND_NUMERATOR? TURNAROUND_DENOMINATOR?"),
  TIMETAG_REF: eitherCase("TRANSMIT", "RECEIVE").optional(),
  INTEGRATION_INTERVAL: positive.optional(),
  INTEGRATION_REF: eitherCase("START", "MIDDLE", "END").optional(),
  FREQ_OFFSET: zeroIfEmpty(real).optional(),
  RANGE_MODE: eitherCase("COHERENT", "CONSTANT", "ONE_WAY").optional(),
  RANGE_MODULUS: zeroIfEmpty(nonNegative).optional(),
  RANGE_UNITS: eitherCase("KM", "RU", "S").optional(),
  ANGLE_TYPE: eitherCase("AZEL", "RADEC", "XEYN", "XSYE").optional(),
  REFERENCE_FRAME: eitherCase("EME2000", "ICRF", "ITRF2000", "ITRF-93", "ITRF-97", "TOD").optional(),
  INTERPOLATION: text.optional(),
  INTERPOLATION_DEGREE: count.optional(),
  DOPPLER_COUNT_BIAS: positive.optional(),
  DOPPLER_COUNT_SCALE: count.optional(),
  DOPPLER_COUNT_ROLLOVER: yesNo.optional(),
  ...of(
    zeroIfEmpty(nonNegative),
    "TRANSMIT_DELAY_1? TRANSMIT_DELAY_2? TRANSMIT_DELAY_3? TRANSMIT_DELAY_4? TRANSMIT_DELAY_5?",
    "RECEIVE_DELAY_1? RECEIVE_DELAY_2? RECEIVE_DELAY_3? RECEIVE_DELAY_4? RECEIVE_DELAY_5?",
  ),
  DATA_QUALITY: xml.element(eitherCase("RAW", "VALIDATED", "DEGRADED"), { default: "RAW" }).optional(),
  ...of(real, "CORRECTION_ANGLE_1? CORRECTION_ANGLE_2? CORRECTION_DOPPLER? CORRECTION_MAG? CORRECTION_RANGE?"),
  ...of(real, "CORRECTION_RCS? CORRECTION_RECEIVE? CORRECTION_TRANSMIT?"),
  ...of(real, "CORRECTION_ABERRATION_YEARLY? CORRECTION_ABERRATION_DIURNAL?"),
  CORRECTIONS_APPLIED: yesNo.optional(),
};
const measurements = {
  ...of(is.angle, "ANGLE_1 ANGLE_2"),
  ...of(zeroIfEmpty(real), "CLOCK_BIAS CLOCK_DRIFT"),
  ...of(nonNegative, "TEMPERATURE TROPO_DRY TROPO_WET"),
  ...of(positive, "TRANSMIT_FREQ_1 TRANSMIT_FREQ_2 TRANSMIT_FREQ_3 TRANSMIT_FREQ_4 TRANSMIT_FREQ_5"),
  ...of(
    real,
    "CARRIER_POWER DOPPLER_COUNT DOPPLER_INSTANTANEOUS DOPPLER_INTEGRATED DOR MAG PC_N0 PR_N0 PRESSURE RANGE RCS STEC",
    "RECEIVE_FREQ RECEIVE_FREQ_1 RECEIVE_FREQ_2 RECEIVE_FREQ_3 RECEIVE_FREQ_4 RECEIVE_FREQ_5 VLBI_DELAY",
    "RECEIVE_PHASE_CT_1 RECEIVE_PHASE_CT_2 RECEIVE_PHASE_CT_3 RECEIVE_PHASE_CT_4 RECEIVE_PHASE_CT_5",
    "TRANSMIT_FREQ_RATE_1 TRANSMIT_FREQ_RATE_2 TRANSMIT_FREQ_RATE_3 TRANSMIT_FREQ_RATE_4 TRANSMIT_FREQ_RATE_5",
    "TRANSMIT_PHASE_CT_1 TRANSMIT_PHASE_CT_2 TRANSMIT_PHASE_CT_3 TRANSMIT_PHASE_CT_4 TRANSMIT_PHASE_CT_5",
  ),
  RHUMIDITY: is.percentage,
};

/** How the keywords that came with version 2 begin. */
const SINCE_2 = [
  ...(["TRACK_ID", "DATA_TYPES", "EPHEMERIS_NAME", "INTERPOLATION", "DOPPLER_COUNT", "MAG", "RCS"] as const),
  ...(["CORRECTION_MAG", "CORRECTION_RCS", "CORRECTION_ABERRATION", "RECEIVE_PHASE_CT", "TRANSMIT_PHASE_CT"] as const),
] as const;

function inVersion1<Shape extends z.ZodRawShape>(shape: Shape) {
  const entries = Object.entries(shape).filter(([key]) => !SINCE_2.some((start) => key.startsWith(start)));
  return Object.fromEntries(entries) as Omit<Shape, `${(typeof SINCE_2)[number]}${string}`>;
}

const tdmBody = <Metadata extends z.ZodRawShape, Data extends z.ZodRawShape>(metadata: Metadata, data: Data) => ({
  segment: segment(
    block(metadata, "PATH | PATH_1? PATH_2?"),
    block({ observation: oneOf({ EPOCH: epoch }, data).array().min(1) }),
  )
    .array()
    .min(1),
});

/** Tracking data: observations over time. */
export const tdm = [
  message("TDM", "1.0", is.oldHeader, tdmBody(inVersion1(metadata), inVersion1(measurements))),
  message("TDM", "2.0", block({ ...is.created, MESSAGE_ID: text.optional() }), tdmBody(metadata, measurements)),
] as const;

const odParameters = block({
  ...of(epoch, "TIME_LASTOB_START? TIME_LASTOB_END?"),
  ...is.observationsUsed,
  RESIDUALS_ACCEPTED: is.percentage.optional(),
  WEIGHTED_RMS: nonNegative.optional(),
}).optional();
const THRUST_ACCELERATION = shown(real, "m/s**2").optional();
const speed = shown(real, "m/s");

const relativeMetadataData = block({
  TCA: epoch,
  MISS_DISTANCE: is.metres,
  RELATIVE_SPEED: speed.optional(),
  relativeStateVector: group({
    ...of(is.metres, "RELATIVE_POSITION_R RELATIVE_POSITION_T RELATIVE_POSITION_N"),
    ...of(speed, "RELATIVE_VELOCITY_R RELATIVE_VELOCITY_T RELATIVE_VELOCITY_N"),
  }).optional(),
  ...of(epoch, "START_SCREEN_PERIOD? STOP_SCREEN_PERIOD?"),
  SCREEN_VOLUME_FRAME: eitherCase("RTN", "TVN").optional(),
  SCREEN_VOLUME_SHAPE: eitherCase("ELLIPSOID", "BOX").optional(),
  ...of(is.metres, "SCREEN_VOLUME_X? SCREEN_VOLUME_Y? SCREEN_VOLUME_Z?"),
  ...of(epoch, "SCREEN_ENTRY_TIME? SCREEN_EXIT_TIME?"),
  COLLISION_PROBABILITY: is.probability.optional(),
  COLLISION_PROBABILITY_METHOD: text.optional(),
});
const cdmMetadata = block({
  OBJECT: eitherCase("OBJECT1", "OBJECT2"),
  ...of(text, "OBJECT_DESIGNATOR CATALOG_NAME OBJECT_NAME INTERNATIONAL_DESIGNATOR"),
  OBJECT_TYPE: is.objectType.optional(),
  ...of(text, "OPERATOR_CONTACT_POSITION? OPERATOR_ORGANIZATION? OPERATOR_PHONE? OPERATOR_EMAIL? EPHEMERIS_NAME"),
  COVARIANCE_METHOD: eitherCase("CALCULATED", "DEFAULT"),
  MANEUVERABLE: eitherCase("YES", "NO", "N/A"),
  ORBIT_CENTER: text.optional(),
  REF_FRAME: eitherCase("EME2000", "GCRF", "ITRF"),
  ...of(text, "GRAVITY_MODEL? ATMOSPHERIC_MODEL? N_BODY_PERTURBATIONS?"),
  ...of(yesNo, "SOLAR_RAD_PRESSURE? EARTH_TIDES? INTRACK_THRUST?"),
});
const entries = <const Unit extends string, const Names extends string>(unit: Unit, names: Names) =>
  of(shown(real, unit), names);
const cdmData = block({
  odParameters,
  additionalParameters: block({
    ...of(area, "AREA_PC? AREA_DRG? AREA_SRP?"),
    MASS: is.mass.optional(),
    ...of(shown(nonNegative, "m**2/kg"), "CD_AREA_OVER_MASS? CR_AREA_OVER_MASS?"),
    THRUST_ACCELERATION,
    SEDR: is.dissipation.optional(),
  }).optional(),
  stateVector: block({ ...entries("km", "X Y Z"), ...entries("km/s", "X_DOT Y_DOT Z_DOT") }),
  covarianceMatrix: block({
    ...entries("m**2", "CR_R CT_R CT_T CN_R CN_T CN_N"),
    ...entries("m**2/s", "CRDOT_R CRDOT_T CRDOT_N"),
    ...entries("m**2/s**2", "CRDOT_RDOT"),
    ...entries("m**2/s", "CTDOT_R CTDOT_T CTDOT_N"),
    ...entries("m**2/s**2", "CTDOT_RDOT CTDOT_TDOT"),
    ...entries("m**2/s", "CNDOT_R CNDOT_T CNDOT_N"),
    ...entries("m**2/s**2", "CNDOT_RDOT CNDOT_TDOT CNDOT_NDOT"),
    ...entries("m**3/kg", "CDRG_R? CDRG_T? CDRG_N?"),
    ...entries("m**3/(kg*s)", "CDRG_RDOT? CDRG_TDOT? CDRG_NDOT?"),
    ...entries("m**4/kg**2", "CDRG_DRG?"),
    ...entries("m**3/kg", "CSRP_R? CSRP_T? CSRP_N?"),
    ...entries("m**3/(kg*s)", "CSRP_RDOT? CSRP_TDOT? CSRP_NDOT?"),
    ...entries("m**4/kg**2", "CSRP_DRG? CSRP_SRP?"),
    ...entries("m**2/s**2", "CTHR_R? CTHR_T? CTHR_N?"),
    ...entries("m**2/s**3", "CTHR_RDOT? CTHR_TDOT? CTHR_NDOT?"),
    ...entries("m**3/(kg*s**2)", "CTHR_DRG? CTHR_SRP?"),
    ...entries("m**2/s**4", "CTHR_THR?"),
  }),
});

/** A conjunction: a close approach of two objects. */
export const cdm = [
  message("CDM", "1.0", block({ ...is.created, ...of(text, "MESSAGE_FOR? MESSAGE_ID") }), {
    relativeMetadataData,
    segment: segment(cdmMetadata, cdmData).array().min(2).max(2),
  }),
] as const;

const method = word("NONE", "ANALYTICAL", "STOCHASTIC", "EMPIRICAL").optional();
const lifetime = shown(positive, "d");
const confidence = shown(is.between(0, 100), "%");
const longitude = shown(is.between(-180, 180), "deg");
const latitude = shown(is.between(-90, 90), "deg");
const impact = <const Name extends string>(name: Name) => ({
  ...of(confidence, `${name}_CONFIDENCE?`),
  ...of(longitude, `${name}_START_LON?`),
  ...of(latitude, `${name}_START_LAT?`),
  ...of(longitude, `${name}_STOP_LON?`),
  ...of(latitude, `${name}_STOP_LAT?`),
  ...of(is.km, `${name}_CROSS_TRACK?`),
});

const rdmMetadata = block({
  ...of(text, "OBJECT_NAME INTERNATIONAL_DESIGNATOR CATALOG_NAME? OBJECT_DESIGNATOR?"),
  OBJECT_TYPE: is.objectType.optional(),
  ...of(text, "OBJECT_OWNER? OBJECT_OPERATOR?"),
  CONTROLLED_REENTRY: eitherCase("YES", "NO", "UNKNOWN"),
  ...of(text, "CENTER_NAME TIME_SYSTEM"),
  EPOCH_TZERO: epoch,
  REF_FRAME: text.optional(),
  REF_FRAME_EPOCH: epoch.optional(),
  ...of(text, "EPHEMERIS_NAME? GRAVITY_MODEL? ATMOSPHERIC_MODEL? SOLAR_FLUX_PREDICTION? N_BODY_PERTURBATIONS?"),
  ...of(text, "SOLAR_RAD_PRESSURE? EARTH_TIDES?"),
  INTRACK_THRUST: yesNo.optional(),
  DRAG_PARAMETERS_SOURCE: text.optional(),
  DRAG_PARAMETERS_ALTITUDE: is.km.optional(),
  REENTRY_UNCERTAINTY_METHOD: method,
  REENTRY_DISINTEGRATION: word("NONE", "MASS-LOSS", "BREAK-UP", "MASS-LOSS + BREAK-UP").optional(),
  IMPACT_UNCERTAINTY_METHOD: method,
  PREVIOUS_MESSAGE_ID: text.optional(),
  ...of(epoch, "PREVIOUS_MESSAGE_EPOCH? NEXT_MESSAGE_EPOCH?"),
});
const rdmData = block({
  atmosphericReentryParameters: block({
    ORBIT_LIFETIME: lifetime,
    REENTRY_ALTITUDE: shown(real, "km"),
    ...of(lifetime, "ORBIT_LIFETIME_WINDOW_START? ORBIT_LIFETIME_WINDOW_END?"),
    ...of(epoch, "NOMINAL_REENTRY_EPOCH? REENTRY_WINDOW_START? REENTRY_WINDOW_END?"),
    ORBIT_LIFETIME_CONFIDENCE_LEVEL: confidence.optional(),
  }),
  groundImpactParameters: block({
    ...of(is.probability, "PROBABILITY_OF_IMPACT? PROBABILITY_OF_BURN_UP? PROBABILITY_OF_BREAK_UP?"),
    ...of(is.probability, "PROBABILITY_OF_LAND_IMPACT? PROBABILITY_OF_CASUALTY?"),
    ...of(epoch, "NOMINAL_IMPACT_EPOCH? IMPACT_WINDOW_START? IMPACT_WINDOW_END?"),
    IMPACT_REF_FRAME: text.optional(),
    NOMINAL_IMPACT_LON: longitude.optional(),
    NOMINAL_IMPACT_LAT: latitude.optional(),
    NOMINAL_IMPACT_ALT: quantity(is.between(-430.5, 8848), "m").optional(),
    ...impact("IMPACT_1"),
    ...impact("IMPACT_2"),
    ...impact("IMPACT_3"),
  }).optional(),
  stateVector: block(is.state).optional(),
  covarianceMatrix: block(is.covariance).optional(),
  spacecraftParameters: block({
    ...of(is.mass, "WET_MASS? DRY_MASS?"),
    HAZARDOUS_SUBSTANCES: text.optional(),
    ...is.surfaces,
    RCS: area.optional(),
    BALLISTIC_COEFF: quantity(nonNegative, "kg/m**2").optional(),
    THRUST_ACCELERATION,
  }).optional(),
  odParameters,
  userDefinedParameters: is.userDefined,
});

/** A re-entry. */
export const rdm = [
  message("RDM", "1.0", block({ ...is.created, MESSAGE_ID: text }), { segment: segment(rdmMetadata, rdmData) }),
] as const;

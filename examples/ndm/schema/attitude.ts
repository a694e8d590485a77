// Attitude Data Messages, CCSDS 504.0.

import { xml } from "xmlzod";
import * as z from "zod";
import { block, eitherCase, group, message, of, oneOf, quantity, segment, units, word } from "./builders.js";
import * as is from "./common.js";
import { angle, angleRate, count, epoch, header, oldHeader, real, text } from "./common.js";

const object = of(text, "OBJECT_NAME OBJECT_ID CENTER_NAME?");
const frames = of(text, "REF_FRAME_A REF_FRAME_B");
const axes = word("XYX", "XYZ", "XZX", "XZY", "YXY", "YXZ", "YZX", "YZY", "ZXY", "ZXZ", "ZYX", "ZYZ");
const quaternion = group(of(is.between(-1, 1), "Q1 Q2 Q3 QC"));
const quaternionDot = group(of(quantity(real, "1/s"), "Q1_DOT Q2_DOT Q3_DOT QC_DOT"));
const angles = of(angle, "ANGLE_1 ANGLE_2 ANGLE_3");
const angularVelocity = of(angleRate, "ANGVEL_X ANGVEL_Y ANGVEL_Z");
const spin = { ...of(angle, "SPIN_ALPHA SPIN_DELTA SPIN_ANGLE"), SPIN_ANGLE_VEL: angleRate };
const nutation = { NUTATION: angle, NUTATION_PER: is.duration, NUTATION_PHASE: angle };
const momentum = { ...of(angle, "MOMENTUM_ALPHA MOMENTUM_DELTA"), NUTATION_VEL: angleRate };
const maneuver = { MAN_EPOCH_START: epoch, MAN_DURATION: is.duration, MAN_REF_FRAME: text };
const torque = quantity(real, "N*m");
const optional = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape).partial().shape;

// Version 1 numbers the axes, names each rotation in an attribute, and takes a quaternion's parts in any order.
const axes1 = word("121", "123", "131", "132", "212", "213", "231", "232", "312", "313", "321", "323");
const direction = word("A2B", "B2A");
const quaternion1 = z.strictObject(quaternion.shape);
const quaternionRate = z.strictObject(quaternionDot.shape);
const rotations = <Shape extends z.ZodRawShape>(shape: Shape) =>
  group(of(group(shape), "rotation1 rotation2 rotation3")).optional();
const rotationAngles = rotations({
  angle: xml.attribute(word("X_ANGLE", "Y_ANGLE", "Z_ANGLE")),
  units: units("deg").optional(),
  value: xml.text(is.degrees),
});
const rotationRates = rotations({
  rate: xml.attribute(word("X_RATE", "Y_RATE", "Z_RATE")),
  units: units("deg/s").optional(),
  value: xml.text(real),
});

const apmMetadata = block({ ...object, TIME_SYSTEM: text });
const apmData1 = block({
  quaternionState: block({
    EPOCH: epoch,
    ...of(text, "Q_FRAME_A Q_FRAME_B"),
    Q_DIR: direction,
    quaternion: quaternion1,
    quaternionRate: quaternionRate.optional(),
  }),
  eulerElementsThree: block({
    ...of(text, "EULER_FRAME_A? EULER_FRAME_B?"),
    ...optional({ EULER_DIR: direction, EULER_ROT_SEQ: axes1, RATE_FRAME: word("EULER_FRAME_A", "EULER_FRAME_B") }),
    rotationAngles,
    rotationRates,
  }).optional(),
  eulerElementsSpin: block({
    ...of(text, "SPIN_FRAME_A SPIN_FRAME_B"),
    ...optional({ SPIN_DIR: direction, ...spin, ...nutation }),
  }).optional(),
  spacecraftParameters: block({
    INERTIA_REF_FRAME: text.optional(),
    ...of(is.moment, "I11 I22 I33 I12 I13 I23"),
  }).optional(),
  maneuverParameters: block({ ...maneuver, ...of(torque, "MAN_TOR_1 MAN_TOR_2 MAN_TOR_3") }).array(),
});
const apmData = block({
  EPOCH: epoch,
  quaternionState: block({ ...frames, quaternion, quaternionDot: quaternionDot.optional() }).array(),
  eulerAngleState: block({
    ...frames,
    EULER_ROT_SEQ: axes,
    ...angles,
    ...of(angleRate, "ANGLE_1_DOT? ANGLE_2_DOT? ANGLE_3_DOT?"),
  }).array(),
  angularVelocity: block({ ...frames, ANGVEL_FRAME: text, ...angularVelocity }).array(),
  spin: block(
    { ...frames, ...spin, ...optional({ ...nutation, ...momentum }) },
    "NUTATION NUTATION_PER NUTATION_PHASE | MOMENTUM_ALPHA MOMENTUM_DELTA NUTATION_VEL |",
  ).array(),
  inertia: block({ INERTIA_REF_FRAME: text, ...of(is.moment, "IXX IYY IZZ IXY IXZ IYZ") }).array(),
  maneuverParameters: block({
    ...maneuver,
    ...of(torque, "MAN_TOR_X MAN_TOR_Y MAN_TOR_Z"),
    MAN_DELTA_MASS: is.massChange.optional(),
  }).array(),
});

/** Attitude parameters: one state. */
export const apm = [
  message("APM", "1.0", oldHeader, { segment: segment(apmMetadata, apmData1) }),
  message("APM", "2.0", header, { segment: segment(apmMetadata, apmData) }),
] as const;

const at = <Shape extends z.ZodRawShape>(shape: Shape) => group({ EPOCH: epoch, ...shape });
const states = <Shape extends z.ZodRawShape>(shape: Shape) => block({ attitudeState: oneOf({}, shape).array().min(1) });
const interpolation = { INTERPOLATION_METHOD: text.optional(), INTERPOLATION_DEGREE: count.optional() };
const ATTITUDES = ["QUATERNION", "QUATERNION/DERIVATIVE", "EULER_ANGLE", "SPIN", "SPIN/NUTATION"] as const;

const aemSegment1 = segment(
  block({
    ...object,
    ...frames,
    ATTITUDE_DIR: direction,
    TIME_SYSTEM: text,
    ...is.span,
    ATTITUDE_TYPE: eitherCase(...ATTITUDES, "QUATERNION/RATE", "EULER_ANGLE/RATE"),
    QUATERNION_TYPE: eitherCase("FIRST", "LAST").optional(),
    EULER_ROT_SEQ: axes1.optional(),
    RATE_FRAME: eitherCase("REF_FRAME_A", "REF_FRAME_B").optional(),
    ...interpolation,
  }),
  states({
    quaternionState: at({ quaternion: quaternion1 }),
    quaternionDerivative: at({ quaternion: quaternion1, quaternionRate }),
    quaternionEulerRate: at({ quaternion: quaternion1, rotationRates }),
    eulerAngle: at({ rotationAngles }),
    eulerAngleRate: at({ rotationAngles, rotationRates }),
    spin: at(spin),
    spinNutation: at({ ...spin, ...nutation }),
  }),
);
const aemSegment = segment(
  block({
    ...object,
    ...frames,
    TIME_SYSTEM: text,
    ...is.span,
    ATTITUDE_TYPE: eitherCase(
      ...ATTITUDES,
      "QUATERNION/ANGVEL",
      "EULER_ANGLE/DERIVATIVE",
      "EULER_ANGLE/ANGVEL",
      "SPIN/NUTATION_MOM",
    ),
    EULER_ROT_SEQ: axes.optional(),
    ANGVEL_FRAME: text.optional(),
    ...interpolation,
  }),
  states({
    quaternionEphemeris: at({ quaternion }),
    quaternionDerivative: at({ quaternion, quaternionDot }),
    quaternionAngVel: at({ quaternion, angVel: group(angularVelocity) }),
    eulerAngle: at(angles),
    eulerAngleDerivative: at({ ...angles, ...of(angleRate, "ANGLE_1_DOT ANGLE_2_DOT ANGLE_3_DOT") }),
    eulerAngleAngVel: at({ ...angles, ...angularVelocity }),
    spin: at(spin),
    spinNutation: at({ ...spin, ...nutation }),
    spinNutationMom: at({ ...spin, ...momentum }),
  }),
);

/** An attitude ephemeris: states over time. */
export const aem = [
  message("AEM", "1.0", oldHeader, { segment: aemSegment1.array().min(1) }),
  message("AEM", "2.0", header, { segment: aemSegment.array().min(1) }),
] as const;

const RATES = ["ANGVEL", "Q_DOT", "EULER_RATE", "GYRO_BIAS"] as const;
const attitudeType = eitherCase("QUATERNION", "EULER_ANGLES", "DCM", ...RATES);
const rateType = eitherCase(...RATES).optional();
const basis = eitherCase("PREDICTED", "DETERMINED_GND", "DETERMINED_OBC", "SIMULATED").optional();
const covarianceType = eitherCase(
  ...(["ANGLE", "ANGLE_GYROBIAS", "ANGLE_ANGVEL"] as const),
  ...(["QUATERNION", "QUATERNION_GYROBIAS", "QUATERNION_ANGVEL"] as const),
);
const rateNoise = quantity(real, "deg/s**1.5").optional();

const acmMetadata = block({
  ...of(text, "OBJECT_NAME INTERNATIONAL_DESIGNATOR? CATALOG_NAME? OBJECT_DESIGNATOR?"),
  ...is.contact,
  ...of(text, "ODM_MSG_LINK? CENTER_NAME? TIME_SYSTEM"),
  EPOCH_TZERO: epoch,
  ACM_DATA_ELEMENTS: text.optional(),
  ...of(epoch, "START_TIME? STOP_TIME?"),
  ...is.leapSeconds,
});
const acmData = group({
  att: block({
    ...of(text, "ATT_ID? ATT_PREV_ID?"),
    ATT_BASIS: basis,
    ATT_BASIS_ID: text.optional(),
    ...frames,
    NUMBER_STATES: count,
    ATT_TYPE: attitudeType,
    EULER_ROT_SEQ: axes.optional(),
    RATE_TYPE: rateType,
    attLine: is.rows,
  }).array(),
  phys: block({
    DRAG_COEFF: real.optional(),
    ...of(is.mass, "WET_MASS? DRY_MASS?"),
    ...optional({ CP_REF_FRAME: text, CP: quantity(is.vector(3), "m"), INERTIA_REF_FRAME: text }),
    ...is.inertia,
  }).optional(),
  cov: block({
    ...of(text, "COV_ID? COV_PREV_ID?"),
    COV_BASIS: basis,
    ...of(text, "COV_BASIS_ID? COV_REF_FRAME?"),
    COV_TYPE: covarianceType,
    covLine: is.rows,
  }).array(),
  man: block(
    {
      ...of(text, "MAN_ID? MAN_PREV_ID? MAN_PURPOSE"),
      ...of(is.seconds, "MAN_BEGIN_TIME MAN_END_TIME?"),
      ...optional({ MAN_DURATION: is.duration, ACTUATOR_USED: text }),
      ...optional({ TARGET_MOMENTUM: quantity(is.vector(3), "N*m*s"), TARGET_MOM_FRAME: text }),
      ...optional({ TARGET_ATTITUDE: is.vector(4), TARGET_SPINRATE: angleRate }),
    },
    "MAN_END_TIME | MAN_DURATION",
    "TARGET_MOMENTUM? TARGET_MOM_FRAME? | TARGET_ATTITUDE | TARGET_SPINRATE",
  ).array(),
  ad: block({
    ...of(text, "AD_ID? AD_PREV_ID?"),
    AD_METHOD: eitherCase("EKF", "TRIAD", "QUEST", "BATCH", "Q_METHOD", "FILTER_SMOOTHER", "OTHER").optional(),
    ...optional({ ATTITUDE_SOURCE: text, NUMBER_STATES: count }),
    ATTITUDE_STATES: attitudeType,
    ...optional({ EULER_ROT_SEQ: axes, COV_TYPE: covarianceType }),
    ...frames,
    RATE_STATES: rateType,
    SIGMA_U: rateNoise,
    SIGMA_V: quantity(real, "deg/s**0.5").optional(),
    RATE_PROCESS_NOISE_STDDEV: rateNoise,
    sensorData: group({
      ...optional({ SENSOR_NUMBER: count, SENSOR_USED: text, NUMBER_SENSOR_NOISE_COVARIANCE: count }),
      ...optional({ SENSOR_NOISE_STDDEV: quantity(text, "deg"), SENSOR_FREQUENCY: quantity(is.positive, "Hz") }),
    }).array(),
  }).optional(),
  user: is.userDefined,
});

/** The comprehensive attitude message. */
export const acm = [message("ACM", "2.0", header, { segment: segment(acmMetadata, acmData) })] as const;

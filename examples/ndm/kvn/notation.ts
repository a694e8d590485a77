import type { Kind } from "../schema/index.js";

/** What the standards say about an element's KVN form, beyond what the schema says. */
export interface Notation {
  /** It stands between `<marker>_START` and `<marker>_STOP`. */
  marker?: string;
  /** One pair of markers encloses all its occurrences. */
  groupMarker?: string;
  /**
   * - `row`: its values on one line, without keywords.
   * - `attitude`: a row whose columns depend on the metadata.
   * - `observation`: `KEYWORD = epoch value`.
   * - `triangle`: keywords, then its quantities as the rows of a lower triangular matrix.
   * - `inline`: it has no form of its own, and its keywords are among its parent's.
   */
  form?: "row" | "attitude" | "observation" | "triangle" | "inline";
  /** Its blocks may come in any order. */
  anyOrder?: boolean;
  /** Values for the keywords that KVN may leave out and XML may not. */
  defaults?: Readonly<Record<string, string>>;
}

type Notations = Readonly<Record<string, Notation>>;

const inline: Notation = { form: "inline" };
const row: Notation = { form: "row" };
const metadata = { marker: "META" };
const apm1 = { quaternion: inline, quaternionRate: inline, rotationAngles: inline, rotationRates: inline };

/**
 * By message type, or by type and version where that has its own; then by element name. An element that is not named
 * here is a plain run of keywords.
 */
export const NOTATIONS: Readonly<Partial<Record<Kind | `${Kind} ${string}`, Notations>>> = {
  oem: { metadata, stateVector: row, covarianceMatrix: { groupMarker: "COVARIANCE", form: "triangle" } },
  tdm: { metadata, data: { marker: "DATA" }, observation: { form: "observation" } },
  aem: { metadata, data: { marker: "DATA" }, attitudeState: { form: "attitude" } },
  cdm: { relativeStateVector: inline },
  "apm 1.0": apm1,
  apm: {
    data: { anyOrder: true },
    quaternionState: { marker: "QUAT" },
    quaternion: inline,
    quaternionDot: inline,
    eulerAngleState: { marker: "EULER" },
    angularVelocity: { marker: "ANGVEL" },
    spin: { marker: "SPIN" },
    inertia: { marker: "INERTIA" },
    maneuverParameters: { marker: "MAN" },
  },
  acm: {
    metadata,
    att: { marker: "ATT" },
    attLine: row,
    phys: { marker: "PHYS" },
    cov: { marker: "COV" },
    covLine: row,
    man: { marker: "MAN" },
    ad: { marker: "AD" },
    sensorData: { marker: "SENSOR" },
    user: { marker: "USER" },
  },
  ocm: {
    metadata: { marker: "META", defaults: { TIME_SYSTEM: "UTC" } },
    traj: { marker: "TRAJ", defaults: { CENTER_NAME: "EARTH", TRAJ_REF_FRAME: "ICRF3", TRAJ_TYPE: "CARTPV" } },
    trajLine: row,
    phys: { marker: "PHYS" },
    cov: { marker: "COV", defaults: { COV_REF_FRAME: "TNW_INERTIAL", COV_TYPE: "CARTPV", COV_ORDERING: "LTM" } },
    covLine: row,
    man: { marker: "MAN", defaults: { MAN_REF_FRAME: "TNW_INERTIAL", DC_TYPE: "CONTINUOUS" } },
    manLine: row,
    pert: { marker: "PERT" },
    od: { marker: "OD" },
    user: { marker: "USER" },
  },
};

/** `USER_DEFINED_X = 1` is `<USER_DEFINED parameter="X">1</USER_DEFINED>`. */
export const USER_DEFINED = "USER_DEFINED";

/** What the standards say about an element's KVN form, beyond what the schema says. */
export interface Notation {
  /** It stands between `<marker>_START` and `<marker>_STOP`. */
  marker?: string;
  /** One pair of markers encloses all its occurrences. */
  groupMarker?: string;
  /**
   * - `row`: its values on one line, without keywords.
   * - `observation`: `KEYWORD = epoch value`.
   * - `triangle`: keywords, then its quantities as the rows of a lower triangular matrix.
   */
  form?: "row" | "observation" | "triangle";
  /** Values for the keywords that KVN may leave out and XML may not. */
  defaults?: Readonly<Record<string, string>>;
}

/** By message type, then by element name. An element that is not named here is a plain run of keywords. */
export const NOTATIONS: Readonly<Record<string, Readonly<Record<string, Notation>>>> = {
  opm: {},
  omm: {},
  rdm: {},
  oem: {
    metadata: { marker: "META" },
    stateVector: { form: "row" },
    covarianceMatrix: { groupMarker: "COVARIANCE", form: "triangle" },
  },
  tdm: {
    metadata: { marker: "META" },
    data: { marker: "DATA" },
    observation: { form: "observation" },
  },
  ocm: {
    metadata: { marker: "META", defaults: { TIME_SYSTEM: "UTC" } },
    traj: { marker: "TRAJ", defaults: { CENTER_NAME: "EARTH", TRAJ_REF_FRAME: "ICRF3", TRAJ_TYPE: "CARTPV" } },
    trajLine: { form: "row" },
    phys: { marker: "PHYS" },
    cov: { marker: "COV", defaults: { COV_REF_FRAME: "TNW_INERTIAL", COV_TYPE: "CARTPV", COV_ORDERING: "LTM" } },
    covLine: { form: "row" },
    man: { marker: "MAN", defaults: { MAN_REF_FRAME: "TNW_INERTIAL", DC_TYPE: "CONTINUOUS" } },
    manLine: { form: "row" },
    pert: { marker: "PERT" },
    od: { marker: "OD" },
    user: { marker: "USER" },
  },
};

/** `USER_DEFINED_X = 1` is `<USER_DEFINED parameter="X">1</USER_DEFINED>`. */
export const USER_DEFINED = "USER_DEFINED";

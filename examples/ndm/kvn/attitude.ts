import type { AnyElement } from "xmlzod";
import { childOf } from "../tree.js";
import type { Field } from "./layout.js";

/** The elements that hold an AEM's state in either version, by its `ATTITUDE_TYPE`. */
const STATES: Readonly<Record<string, readonly string[]>> = {
  QUATERNION: ["quaternionState", "quaternionEphemeris"],
  "QUATERNION/DERIVATIVE": ["quaternionDerivative"],
  "QUATERNION/RATE": ["quaternionEulerRate"],
  "QUATERNION/ANGVEL": ["quaternionAngVel"],
  EULER_ANGLE: ["eulerAngle"],
  "EULER_ANGLE/RATE": ["eulerAngleRate"],
  "EULER_ANGLE/DERIVATIVE": ["eulerAngleDerivative"],
  "EULER_ANGLE/ANGVEL": ["eulerAngleAngVel"],
  SPIN: ["spin"],
  "SPIN/NUTATION": ["spinNutation"],
  "SPIN/NUTATION_MOM": ["spinNutationMom"],
};

/** A value in a row, and where XML has it: in the state itself, or in a `group` within that. */
export interface Column {
  field: Field;
  group?: string;
  attributes: Record<string, string>;
}

/** The element that an AEM's rows stand for, and their columns. `fault` is told of a keyword that does not settle them. */
export function attitudeRow(
  { fields }: Field,
  metadata: AnyElement | undefined,
  fault: (keyword: string, expected: string) => never,
): { state: string; columns: Column[] } {
  const setting = (keyword: string): string => childOf(metadata, keyword)?.text.toUpperCase() ?? "";
  const types = Object.keys(STATES).filter((type) => fields.some(({ name }) => STATES[type].includes(name)));
  const state =
    fields.find(({ name }) => STATES[setting("ATTITUDE_TYPE")]?.includes(name)) ??
    fault("ATTITUDE_TYPE", `one that this version has (${types.join(", ")})`);

  // Only version 1, which has this state, lets a quaternion's scalar part come first.
  const isVersion1 = fields.some(({ name }) => name === "quaternionState");

  function ordered({ name, fields: parts }: Field): Field[] {
    if (!isVersion1 || !name.startsWith("quaternion")) return parts;
    const place = setting("QUATERNION_TYPE");
    if (place !== "FIRST" && place !== "LAST") fault("QUATERNION_TYPE", "FIRST or LAST");
    return place === "FIRST" ? [parts[3], ...parts.slice(0, 3)] : parts;
  }

  function axisOf({ namedBy }: Field, index: number): Record<string, string> {
    if (!namedBy) return {};
    // The rates beside a quaternion need no sequence: they are then about X, Y and Z.
    const axes = setting("EULER_ROT_SEQ") || (state.name === "quaternionEulerRate" ? "123" : "");
    const keyword = namedBy.keywords[Number(axes[index]) - 1] ?? fault("EULER_ROT_SEQ", "three axes, such as 312");
    return { [namedBy.attribute]: keyword };
  }

  const columns = state.fields.flatMap((part): Column[] =>
    part.fields.length === 0
      ? [{ field: part, attributes: {} }]
      : ordered(part).map((field, index) => ({ field, group: part.name, attributes: axisOf(field, index) })),
  );
  return { state: state.name, columns };
}

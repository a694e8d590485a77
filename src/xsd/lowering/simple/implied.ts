import { holdsBuiltin } from "../../components/builtins.js";
import type { AttributeUse, SimpleType } from "../../components/model.js";
import { array, call, constant, type Expression, record } from "../../description.js";
import type { Lowering } from "../context.js";
import { simpleSchema } from "./simple-types.js";
import { readsEmpty } from "./values.js";

// With `defaults: false`, a default or fixed value is implied: it is not filled in, though keys still see it.

/** The text of an element that has such a value, and so may be empty whatever its type. */
export function orEmpty(type: SimpleType, lowering: Lowering): Expression {
  const schema = simpleSchema(type, lowering);
  if (readsEmpty(type, lowering)) return schema;
  // It comes first, or a list would take the empty text for no items.
  return call("xs.union", array([call("xs.string", record({ enumeration: array([constant("")]) })), schema]));
}

/** Whether an identity constraint, a test or the check on IDs may look at the value that an absent attribute implies. */
export function isWatched({ attribute: { name, type }, inheritable }: AttributeUse, lowering: Lowering): boolean {
  const asserts = lowering.memo(lowering, "asserts", () =>
    lowering.schema.types.some(({ kind, assertions }) => kind === "complex" && assertions?.length),
  );
  if (asserts || inheritable) return true;
  const selected = lowering.memo(lowering, "selected attributes", () => {
    const paths = lowering.schema.elements.flatMap(({ constraints }) => constraints).flatMap(({ fields }) => fields);
    const steps = paths.flatMap((path) => path.split("|")).filter((path) => /@|attribute::/.test(path));
    return new Set(steps.map((path) => path.replace(/^.*[@:]/, "")));
  });
  return selected.has(name.local) || selected.has("*") || holdsBuiltin(type, "ID", "IDREF", "ENTITY");
}

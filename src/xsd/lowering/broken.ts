import { anySimpleType } from "../components/builtins.js";
import { breakElement } from "../components/elements.js";
import { call, constant, type Expression, method } from "../description.js";
import { contain, type Fault } from "../documents/faults.js";
import type { Lowering } from "./context.js";
import { simpleType } from "./simple/simple-types.js";
import { simpleContentOf } from "./simple/values.js";

/** The schema of a declaration that `lax` let pass broken. It has no value, and its issue says why. */
export function brokenSchema(kind: "element" | "attribute", fault: Fault): Expression {
  const message = `This ${kind} cannot be used, as its declaration is broken. ${fault.portable}`;
  return method(call(kind === "element" ? "xs.anyType" : "xs.string"), "pipe", call("z.never", constant(message)));
}

/** Builds every simple type, which is what finds a bad facet, and marks all that has a type which fails. */
export function buildSimpleTypes(lowering: Lowering): void {
  const { types, elements, attributes } = lowering.schema;
  for (const type of types) {
    const simple = simpleContentOf(type);
    if (!simple?.node) continue;
    contain(
      () => simpleType(simple, lowering),
      (fault) => Object.assign(type, { fault }),
    );
  }
  for (const element of elements) {
    const fault = [element, ...(element.alternatives ?? [])].find(({ type }) => type.fault)?.type.fault;
    if (fault) breakElement(element, fault);
  }
  for (const attribute of attributes) {
    const { fault } = attribute.type;
    if (fault) Object.assign(attribute, { fault, type: anySimpleType, value: undefined });
  }
}

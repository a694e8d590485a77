import type { Name } from "../../../text/names.js";
import { anyType } from "../../components/builtins.js";
import { blockedOn } from "../../components/derivation.js";
import type { Element } from "../../components/model.js";
import { call, constant, type Expression, method, namespace, options, reference, shape } from "../../description.js";
import { brokenSchema } from "../broken.js";
import { complexType, emptiableType, nillableType } from "../complex-types.js";
import type { Lowering } from "../context.js";
import { hasAttributes } from "../fields/attribute-fields.js";
import { orEmpty } from "../simple/implied.js";
import { simpleSchema } from "../simple/simple-types.js";
import { readsEmpty } from "../simple/values.js";
import { anyTypeSchema } from "../wildcards.js";
import { alternativesType } from "./alternatives.js";
import { isSoapArray, usableTypes } from "./usable-types.js";

/** What decides the schema of an element's content. */
export type Typed = Pick<Element, "name" | "type" | "block" | "nillable" | "fault" | "alternatives"> &
  Partial<Pick<Element, "value">>;

/** The schema of an element's content: its type, or whichever an `xsi:type` names, and nil if it may be. */
export function elementType(element: Typed, lowering: Lowering): Expression {
  // A fixed value rules out nil (Part 1 §3.3.4, clause 3.2.2), but not `xsi:nil="false"`, so the element stays nullable.
  const { type, nillable } = element;
  if (element.fault) {
    const broken = brokenSchema("element", element.fault);
    return nillable ? method(broken, "nullable") : broken;
  }
  if (element.alternatives?.length) return alternativesType(element as Element, lowering);
  const usable = usableTypes(element, lowering);
  if (usable.length === 1 && usable[0] === type) return exactType(element, lowering);
  const blocked = blockedOn(element);
  const mayBeEmpty = keepsEmpty(element, lowering);

  const { uri, local } = type.name as Name;
  // Beside its user rather than its base, so that the base's module need not import those that extend it.
  const home = usable.every(({ name }) => name?.uri === uri) ? uri : element.name.uri || uri;
  const aspect = `derived ${home} ${nillable} ${mayBeEmpty} ${blocked.has("extension")} ${blocked.has("restriction")}`;
  const stem = `${local}OrDerived${mayBeEmpty ? "OrEmpty" : ""}`;
  const names = [stem, stem + (nillable ? "OrNil" : "Unblocked")];
  const doc = `\`${local}\`, or the type derived from it that \`xsi:type\` names.`;
  const derived = lowering.memo(type, aspect, () =>
    lowering.declare({ role: "complex", names, namespace: home, invented: true, doc }, () => {
      const branches = usable.map((each) => ({
        key: branchKey(each.name as Name, uri),
        value: exactType({ ...element, type: each }, lowering),
      }));
      const settings = { typeNamespace: namespace(uri), default: usable.includes(type) ? constant(local) : undefined };
      return call("xml.derived", shape(branches), options(settings));
    }),
  );
  return reference(derived);
}

export function branchKey({ uri, local }: Name, typeNamespace: string): string {
  return uri === typeNamespace ? local : `{${uri}}${local}`;
}

/** Whether an empty element stays empty, despite its default or fixed value. */
function keepsEmpty({ value }: Typed, { defaults }: Lowering): boolean {
  return value !== undefined && !defaults;
}

/** The schema of an element's own type, with none that derives from it. */
export function exactType(element: Typed, lowering: Lowering): Expression {
  const { type, nillable } = element;
  const mayBeEmpty = keepsEmpty(element, lowering);
  if (type.kind === "simple" || type === anyType) {
    const schema =
      type.kind === "simple"
        ? (mayBeEmpty ? orEmpty : simpleSchema)(type, lowering)
        : anyTypeSchema(blockedOn(element), lowering);
    return nillable ? method(schema, "nullable") : schema;
  }
  const widens = mayBeEmpty && type.content.kind === "simple" && !readsEmpty(type.content.type, lowering);
  if (nillable && hasAttributes(type) && !isSoapArray(type, lowering)) {
    return reference(widens ? emptiableType(type, true, lowering) : nillableType(type, lowering));
  }
  const schema = reference(widens ? emptiableType(type, false, lowering) : complexType(type, lowering));
  return nillable ? method(schema, "nullable") : schema;
}

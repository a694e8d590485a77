import type { Name } from "../../text/names.js";
import { anyType } from "../components/builtins.js";
import { blockedOn, isDerived } from "../components/derivation.js";
import type { ComplexType, Element, Type } from "../components/model.js";
import { call, constant, type Expression, method, namespace, options, reference, shape } from "../description.js";
import { hasAttributes } from "./attribute-fields.js";
import { brokenSchema } from "./broken.js";
import { complexType, emptiableType, nillableType } from "./complex-types.js";
import type { Lowering } from "./context.js";
import { orEmpty } from "./implied.js";
import { simpleSchema } from "./simple-types.js";
import { isSoapArray } from "./soap-arrays.js";
import { readsEmpty } from "./values.js";
import { anyTypeSchema } from "./wildcards.js";

/** What decides the schema of an element's content. */
export type Typed = Pick<Element, "name" | "type" | "block" | "nillable" | "fault"> & Partial<Pick<Element, "value">>;

/** The schema of an element's content: its type, or whichever an `xsi:type` names, and nil if it may be. */
export function elementType(element: Typed, lowering: Lowering): Expression {
  // A fixed value rules out nil (Part 1 §3.3.4, clause 3.2.2), but not `xsi:nil="false"`, so the element stays nullable.
  const { type, nillable } = element;
  if (element.fault) {
    const broken = brokenSchema("element", element.fault);
    return nillable ? method(broken, "nullable") : broken;
  }
  const blocked = blockedOn(element);
  const mayBeEmpty = element.value !== undefined && !lowering.defaults;
  if (type.kind === "simple" || type === anyType) {
    const schema =
      type.kind === "simple" ? (mayBeEmpty ? orEmpty : simpleSchema)(type, lowering) : anyTypeSchema(blocked, lowering);
    return nillable ? method(schema, "nullable") : schema;
  }
  if (isSoapArray(type, lowering)) return exactType(type, nillable, false, lowering);

  const usable = [type, ...descendantsOf(type, lowering)].filter(
    (other) => !other.abstract && (other === type || (other.name && isDerived(other, type, blocked))),
  );
  if (usable.length === 1 && usable[0] === type) return exactType(type, nillable, mayBeEmpty, lowering);

  const { uri, local } = type.name as Name;
  // Beside its user rather than its base, so that the base's module need not import those that extend it.
  const home = usable.every(({ name }) => name?.uri === uri) ? uri : element.name.uri || uri;
  const aspect = `derived ${home} ${nillable} ${mayBeEmpty} ${blocked.has("extension")} ${blocked.has("restriction")}`;
  const stem = `${local}OrDerived${mayBeEmpty ? "OrEmpty" : ""}`;
  const names = [stem, stem + (nillable ? "OrNil" : "Unblocked")];
  const doc = `\`${local}\`, or the type derived from it that \`xsi:type\` names.`;
  const derived = lowering.memo(type, aspect, () =>
    lowering.declare({ role: "complex", names, namespace: home, invented: true, doc }, () => {
      const keyOf = (name: Name): string => (name.uri === uri ? name.local : `{${name.uri}}${name.local}`);
      const branches = usable.map((each) => ({
        key: keyOf(each.name as Name),
        value: exactType(each, nillable, mayBeEmpty, lowering),
      }));
      const settings = { typeNamespace: namespace(uri), default: type.abstract ? undefined : constant(local) };
      return call("xml.derived", shape(branches), options(settings));
    }),
  );
  return reference(derived);
}

function exactType(type: ComplexType, nillable: boolean, mayBeEmpty: boolean, lowering: Lowering): Expression {
  const widens = mayBeEmpty && type.content.kind === "simple" && !readsEmpty(type.content.type, lowering);
  if (nillable && hasAttributes(type) && !isSoapArray(type, lowering)) {
    return reference(widens ? emptiableType(type, true, lowering) : nillableType(type, lowering));
  }
  const schema = reference(widens ? emptiableType(type, false, lowering) : complexType(type, lowering));
  return nillable ? method(schema, "nullable") : schema;
}

/** The complex types that derive from one, in document order. */
function descendantsOf(type: ComplexType, lowering: Lowering): readonly ComplexType[] {
  const descendants = lowering.memo(lowering, "descendants", () => {
    const byAncestor = new Map<Type, ComplexType[]>();
    for (const each of lowering.schema.types) {
      if (each.kind === "simple" || each.fault) continue;
      for (let base = each.base; base?.kind === "complex" && base !== anyType; base = base.base) {
        if (!byAncestor.has(base)) byAncestor.set(base, []);
        byAncestor.get(base)?.push(each);
      }
    }
    return byAncestor;
  });
  return descendants.get(type) ?? [];
}

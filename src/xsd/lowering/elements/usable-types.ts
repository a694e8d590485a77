import { cached } from "../../../text/cached.js";
import { anyType } from "../../components/builtins.js";
import { blockedOn, isDerived } from "../../components/derivation.js";
import type { ComplexType, Element, Type } from "../../components/model.js";
import { SOAP_ENCODING_NAMESPACE } from "../../documents/libraries.js";
import type { Lowering } from "../context.js";

/** The types that an element needs a branch for: its own, and the complex ones that an `xsi:type` may name. */
export function usableTypes(element: Pick<Element, "type" | "block">, lowering: Lowering): Type[] {
  const { type } = element;
  if (type.kind === "simple" || type === anyType || isSoapArray(type, lowering)) return [type];
  const blocked = blockedOn(element);
  return [type, ...descendantsOf(type, lowering)].filter(
    (other) => !other.abstract && (other === type || (other.name && isDerived(other, type, blocked))),
  );
}

/** Whether a type is an array of SOAP's encoding, in a service that uses that. Its value is then a plain array. */
export function isSoapArray(type: Type | undefined, lowering: Lowering): boolean {
  if (type?.kind !== "complex" || !lowering.schema.envelope.encoded) return false;
  return (
    (type.name?.uri === SOAP_ENCODING_NAMESPACE && type.name.local === "Array") || isSoapArray(type.base, lowering)
  );
}

/** The complex types that derive from one, in document order. */
function descendantsOf(type: ComplexType, lowering: Lowering): readonly ComplexType[] {
  const descendants = lowering.memo(lowering, "descendants", () => {
    const byAncestor = new Map<Type, ComplexType[]>();
    for (const each of lowering.schema.types) {
      if (each.kind === "simple" || each.fault) continue;
      for (let base = each.base; base?.kind === "complex" && base !== anyType; base = base.base) {
        cached(byAncestor, base, () => []).push(each);
      }
    }
    return byAncestor;
  });
  return descendants.get(type) ?? [];
}

import type { DerivedNode } from "../../../plan/node.js";
import { isNCName } from "../../../text/names.js";
import { docOf, loseChecks, loseUnion } from "../checks.js";
import type { Export } from "../context.js";
import { ANY_TYPE, type Annotated, type Element, type Type } from "../model.js";
import { typeOf } from "./type.js";

/** A type can have only one base, so `deriveFamilies` gives the element its real type once all types are known. */
export function derivedTypeOf(node: DerivedNode, place: Annotated, context: Export, element?: Element): Type {
  loseChecks(node, place, context);
  if (element === undefined) {
    loseUnion(place, context);
    return ANY_TYPE;
  }
  const variants = node.options.map(({ uri, local, node: type }) => {
    context.namespaces.add(uri);
    const name = isNCName(local) ? { uri, local } : undefined;
    return { name, type: typeOf(type, element, context), doc: docOf(type.schema) };
  });
  context.families.push({ element, variants, fallback: node.fallback ? node.options.indexOf(node.fallback) : -1 });
  return ANY_TYPE;
}

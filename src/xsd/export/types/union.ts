import { type ComplexUnionNode, isOnlyNil, type ObjectNode, type WildcardNode } from "../../../plan/node.js";
import { toClark } from "../../../text/names.js";
import { loseChecks, loseUnion } from "../checks.js";
import { Export } from "../context.js";
import { attributeOf } from "../declarations.js";
import { ANY_TYPE, type Annotated, isSame, type Type } from "../model.js";
import { objectTypeOf } from "./object.js";

/** XSD has no union of complex types. But to it, an object and that object's attributes on a nil element are one type. */
export function unionTypeOf(node: ComplexUnionNode, place: Annotated, context: Export): Type {
  loseChecks(node, place, context);
  const { members } = node;
  const objects = members.filter((member): member is ObjectNode => member.kind === "object");
  const [nil, plain] = [objects.find(isOnlyAttributes), objects.find((member) => !isOnlyAttributes(member))];
  if (members.length !== 2 || !nil || !plain || !isSame(attributesOf(nil), attributesOf(plain))) {
    loseUnion(place, context);
    return ANY_TYPE;
  }
  loseChecks(nil, place, context);
  return objectTypeOf(plain, place, context);
}

function isOnlyAttributes(node: ObjectNode): boolean {
  return isOnlyNil(node) && node.body.get().xpaths.length === 0;
}

/** What XSD would say of an object's attributes, for comparison: nothing is reported or declared. */
function attributesOf({ body }: ObjectNode): unknown {
  const { attributeFields, anyAttributes } = body.get();
  const draft = new Export(undefined);
  const wildcard = (anyAttributes?.node as WildcardNode | undefined)?.wildcard;
  const named = attributeFields.map((field) => [toClark(field.uri, field.local), attributeOf(field, "", draft)]);
  return [Object.fromEntries(named), wildcard?.description, wildcard?.process];
}

import { placementsOf } from "../../../builders/placement.js";
import { type Body, markupIn, type ObjectNode, type SimpleNode, type WildcardNode } from "../../../plan/node.js";
import { cached } from "../../../text/cached.js";
import { fromClark, XSI_NAMESPACE } from "../../../text/names.js";
import { acceptsEmpty } from "../../../validation/simple.js";
import { chainOf, definitionOf } from "../../../zod/definition.js";
import { docOf, idOf, isCaught, loseChecks } from "../checks.js";
import type { Export } from "../context.js";
import { attributeOf } from "../declarations.js";
import { ANY_TYPE, type Annotated, anyChildren, type ComplexType, complexType, type Type } from "../model.js";
import { contentOf } from "../particles.js";
import { defaultText } from "../values.js";
import { wildcardOf } from "../wildcards.js";
import { orEmpty, simpleTypeOf } from "./simple.js";

export function objectTypeOf(node: ObjectNode, place: Annotated, context: Export): Type {
  // The checks of a `children` type are those of its only field.
  if (node.kind !== "children") loseChecks(node, place, context);
  if (isCaught(node)) return ANY_TYPE;
  const body = node.body.get();
  return cached(context.complexTypes, body, () => {
    const type = complexType(place.path, { hint: idOf(node.core), mixed: body.mixed !== undefined });
    if (body.typeName !== undefined) type.name = fromClark(body.typeName);
    const structure = definitionOf(node.core).xmlStructure;
    for (const options of [structure?.kind === "sequence" ? structure : {}, ...placementsOf(chainOf(node.schema))]) {
      if ("namespace" in options && typeof options.namespace === "string") context.namespaces.add(options.namespace);
    }
    context.pending.push(() => fill(type, node, body, context));
    return type;
  });
}

function fill(type: ComplexType, node: ObjectNode, body: Body, context: Export): void {
  const { path } = type;
  for (const field of body.attributeFields) {
    if (field.uri !== XSI_NAMESPACE) type.attributes.push(attributeOf(field, path, context));
    else context.lose(type, `xsi:${field.local} cannot be declared, and has the meaning that XSD gives it`);
  }
  if (body.anyAttributes) {
    const { wildcard } = body.anyAttributes.node as WildcardNode;
    type.anyAttribute = wildcardOf(wildcard, `${path}/@*`, context);
    loseChecks(body.anyAttributes.node, type.anyAttribute, context);
  }

  if (body.xpaths.length > 0) {
    for (const { key, xpath } of body.xpaths) {
      context.lose(type, `The XPath field "${key}" (${xpath?.expression}) is left out, so any content is allowed`);
    }
    type.mixed = true;
    type.particle = anyChildren(path);
    type.anyAttribute ??= { kind: "wildcard", path, losses: [], process: "skip" };
  } else if (body.text && markupIn(body.text.node)) {
    loseChecks(body.text.node, type, context);
    type.doc = docOf(body.text.node.schema);
    type.mixed = true;
    type.particle = anyChildren(path);
  } else if (body.text) {
    const text = body.text.node as SimpleNode;
    type.doc = docOf(text.schema);
    type.text = simpleTypeOf(text, type, context);
    const emptiable = text.absence === "omitted" || (text.defaulted && defaultText(text, context) === undefined);
    if (emptiable && !acceptsEmpty(text)) type.text = orEmpty(type.text, context);
  } else type.particle = contentOf(node, type, context);
}

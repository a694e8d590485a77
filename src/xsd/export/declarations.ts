import { placementsOf } from "../../builders/placement.js";
import {
  type Body,
  type ComplexUnionNode,
  type DerivedNode,
  type ElementNode,
  type Field,
  isOnlyNil,
  isSimple,
  markupIn,
  type ObjectNode,
  type SimpleNode,
  type TypeNode,
  type WildcardNode,
} from "../../plan/node.js";
import { fromClark, isNCName, toClark, XSI_NAMESPACE } from "../../text/names.js";
import { acceptsEmpty } from "../../validation/simple.js";
import { checkDefinitionsOf } from "../../zod/checks.js";
import { chainOf, definitionOf } from "../../zod/definition.js";
import { docOf, idOf, isCaught, lengthsOf, loseChecks } from "./checks.js";
import { Export } from "./context.js";
import type { Annotated, Attribute, ComplexType, Element, Type } from "./model.js";
import { ANY_TYPE, anyChildren, isSame } from "./model.js";
import { contentOf } from "./particles.js";
import { recordTypeOf } from "./types/record.js";
import { orEmpty, simpleTypeOf } from "./types/simple.js";
import { constantText, defaultText } from "./values.js";
import { declareKnown, declareTypes, wildcardOf } from "./wildcards.js";

const UNSAID_DEFAULT = "The .default() is left out: it varies, is not valid, or has no text";

export function elementOf(node: ElementNode, parent: string, context: Export): Element {
  const known = context.elements.get(node);
  if (known) return known;
  const { content, declaration } = node;
  const { uri, local, constant } = declaration;
  const element: Element = {
    kind: "element",
    name: { uri, local },
    path: `${parent}/${local}`,
    doc: docOf(content.schema),
    losses: [],
    type: ANY_TYPE,
    nillable: isNillable(content),
    substitutable: content.kind === "derived" || (content.kind !== "object" && !declaration.block),
    constraints: declaration.constraints ?? [],
  };
  context.elements.set(node, element);
  context.namespaces.add(uri);
  declareTypes(declaration.types, element, context);
  if (content.kind === "derived") noteFamily(content, element, context);
  else element.type = typeOf(content, element, context);

  const body = content.kind === "object" ? content.body.get() : undefined;
  const text = isSimple(content) ? content : (body?.text?.node as SimpleNode | undefined);
  if (text && markupIn(text) && (constant !== undefined || text.defaulted)) {
    context.lose(element, "The default or fixed value is left out, as XSD's cannot be markup");
  } else if (constant !== undefined) element[constant.fixed ? "fixed" : "default"] = constantText(constant, context);
  else if (text?.defaulted && !acceptsEmpty(text)) {
    element.default = defaultText(text, context);
    if (element.default === undefined) context.lose(element, UNSAID_DEFAULT);
    if (element.default === undefined && element.type.kind !== "complex") element.type = orEmpty(element.type, context);
  } else if (content.defaulted && content.kind !== "children") {
    const value = isSimple(content) ? defaultText(content, context) : undefined;
    const which = value === undefined ? "its .default()" : `the value ${JSON.stringify(value)}`;
    context.lose(element, `An absent element has ${which}; XSD's defaults fill only empty elements`);
  }
  if (content.nullable && !text?.nullable && body?.attributeFields.some(({ node }) => node.absence === "required")) {
    context.lose(element, "A nil element has no attributes, but XSD asks for the required ones even then");
  }
  return element;
}

function isNillable(node: TypeNode): boolean {
  if (node.nullable) return true;
  if (node.kind === "object") return node.body.get().text?.node.nullable ?? false;
  if (node.kind === "derived") return node.options.some((variant) => isNillable(variant.node));
  return node.kind === "complexUnion" && node.members.some(isNillable);
}

/** The element's type is settled once all types are known, since a type can have only one base. */
function noteFamily(node: DerivedNode, element: Element, context: Export): void {
  loseChecks(node, element, context);
  const variants = node.options.map(({ uri, local, node: type }) => {
    context.namespaces.add(uri);
    const name = isNCName(local) ? { uri, local } : undefined;
    return { name, type: typeOf(type, element, context), doc: docOf(type.schema) };
  });
  context.families.push({ element, variants, fallback: node.fallback ? node.options.indexOf(node.fallback) : -1 });
}

export function typeOf(node: TypeNode, place: Annotated, context: Export): Type {
  if (markupIn(node)) return markupTypeOf(node, place, context);
  if (isSimple(node)) return simpleTypeOf(node, place, context);
  // The checks of a `children` type are those of its only field.
  if (node.kind !== "children") loseChecks(node, place, context);
  const plain = node.kind === "complexUnion" ? besideNil(node, place, context) : undefined;
  if (plain) return typeOf(plain, place, context);
  if (node.kind === "anyType") declareKnown(node.wildcard, place.path, context);
  else if (node.kind === "object" || node.kind === "children") {
    if (!isCaught(node)) return complexTypeOf(node, place, context);
  } else if (node.kind === "record") {
    if (!isCaught(node)) return recordTypeOf(node, place, context);
  } else context.lose(place, "The content is not checked: XSD cannot choose among a union's types by their content");
  return ANY_TYPE;
}

/** The type of `xml.innerXml()`: any text and elements. Checks on the string have no counterpart. */
function markupTypeOf(node: TypeNode, place: Annotated, context: Export): ComplexType {
  const { path } = place;
  loseChecks(node, place, context);
  const particle = anyChildren(path);
  return { kind: "complex", path, losses: [], hint: idOf(node.core), mixed: true, particle, attributes: [] };
}

/** Of a union of an object and of its attributes on a nil element, the object: to XSD the two are one type. */
function besideNil({ members }: ComplexUnionNode, place: Annotated, context: Export): ObjectNode | undefined {
  const objects = members.filter((member): member is ObjectNode => member.kind === "object");
  const [nil, plain] = [objects.find(isOnlyAttributes), objects.find((member) => !isOnlyAttributes(member))];
  if (members.length !== 2 || !nil || !plain || !isSame(attributesOf(nil), attributesOf(plain))) return undefined;
  loseChecks(nil, place, context);
  return plain;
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

function complexTypeOf(node: ObjectNode, { path }: Annotated, context: Export): ComplexType {
  const body = node.body.get();
  const known = context.complexTypes.get(body);
  if (known) return known;
  const type: ComplexType = { kind: "complex", path, losses: [], mixed: body.mixed !== undefined, attributes: [] };
  if (body.typeName !== undefined) type.name = fromClark(body.typeName);
  type.hint = idOf(node.core);
  context.complexTypes.set(body, type);
  const structure = definitionOf(node.core).xmlStructure;
  for (const options of [structure?.kind === "sequence" ? structure : {}, ...placementsOf(chainOf(node.schema))]) {
    if ("namespace" in options && typeof options.namespace === "string") context.namespaces.add(options.namespace);
  }
  context.pending.push(() => fill(type, node, body, context));
  return type;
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

export function attributeOf(field: Field, parent: string, context: Export): Attribute {
  const node = field.node as SimpleNode;
  const place = { path: `${parent}/@${field.local}`, doc: docOf(node.schema), losses: [] };
  const attribute: Attribute = {
    ...place,
    name: { uri: field.uri, local: field.local },
    type: simpleTypeOf(node, place, context),
    required: node.absence === "required" || (node.absence === "empty" && needsItems(node)),
  };
  if (field.fixed) attribute.fixed = constantText(field.fixed, context);
  else if (node.defaulted) {
    attribute.default = defaultText(node, context);
    if (attribute.default === undefined) context.lose(attribute, UNSAID_DEFAULT);
  }
  return attribute;
}

/** Whether a list's own checks refuse the `[]` that it is when absent. */
function needsItems(node: SimpleNode): boolean {
  return lengthsOf(node.effects.flatMap(({ schema }) => checkDefinitionsOf(schema))).min > 0;
}

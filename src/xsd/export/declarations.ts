import {
  type ElementNode,
  type Field,
  isSimple,
  markupIn,
  partsOf,
  type SimpleNode,
  type TypeNode,
} from "../../plan/node.js";
import { acceptsEmpty } from "../../validation/simple.js";
import { checkDefinitionsOf } from "../../zod/checks.js";
import { docOf, lengthsOf } from "./checks.js";
import type { Export } from "./context.js";
import { ANY_TYPE, type Attribute, type Element } from "./model.js";
import { uniqueItemsIn } from "./sets.js";
import { uniqueKeysIn } from "./spread.js";
import { orEmpty, simpleTypeOf } from "./types/simple.js";
import { typeOf } from "./types/type.js";
import { constantText, defaultText } from "./values.js";
import { declareTypes } from "./wildcards.js";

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
    constraints: [...(declaration.constraints ?? []), ...uniqueKeysIn(content), ...uniqueItemsIn(content)],
  };
  context.elements.set(node, element);
  context.namespaces.add(uri);
  declareTypes(declaration.types, element, context);
  element.type = typeOf(content, element, context, element);
  if (partsOf(content).some((type) => uniqueKeysIn(type as TypeNode).length > 0)) {
    context.lose(element, "That no key of its entries occurs twice is not checked");
  }

  if (partsOf(content).some((type) => uniqueItemsIn(type as TypeNode).length > 0)) {
    context.lose(element, "That no item of a z.set is repeated is not checked");
  }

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
  return !isSimple(node) && (partsOf(node) as TypeNode[]).some(isNillable);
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

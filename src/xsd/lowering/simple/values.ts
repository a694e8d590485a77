import * as z from "zod";
import { isEmptiable } from "../../../builders/content/model.js";
import { Invalid } from "../../../restrictions/datatype.js";
import { keyOf, readSimple } from "../../../restrictions/simple-schema.js";
import { tokens } from "../../../restrictions/strings/white-space.js";
import * as valueClasses from "../../../restrictions/values.js";
import { isNCName } from "../../../text/names.js";
import { definitionOf } from "../../../zod/definition.js";
import { restrictsBuiltin } from "../../components/builtins.js";
import { clarkOf, type SimpleType, type Type, type ValueConstraint } from "../../components/model.js";
import { array, call, constant, type Expression } from "../../description.js";
import { requireVersion11, unlessFaulty } from "../../documents/faults.js";
import type { SchemaNode } from "../../documents/schema-node.js";
import { expandQName } from "../../documents/source-element.js";
import type { Lowering } from "../context.js";
import { builtSimpleType } from "./simple-types.js";

/** A value as a schema writes it. */
type Written = Pick<ValueConstraint, "text" | "node">;

function isName(type: SimpleType): boolean {
  return restrictsBuiltin(type, "QName") || restrictsBuiltin(type, "NOTATION");
}

export function holdsNames(type: SimpleType): boolean {
  return isName(type) || (type.item ? holdsNames(type.item) : (type.members?.some(holdsNames) ?? false));
}

/** A text with its qualified names in Clark notation, as the prefixes of the schema mean nothing outside it. */
export function withClarkNames(text: string, type: SimpleType, node: SchemaNode, lowering: Lowering): string {
  const { item, members } = type;
  if (!holdsNames(type)) return text;
  if (item)
    return tokens(text)
      .map((token) => withClarkNames(token, item, node, lowering))
      .join(" ");
  if (!members) return clarkOf(expandQName(node.element, tokens(text).join(" ")));
  const canExpand = tokens(text).every((token) => {
    const parts = token.split(":");
    return parts.every(isNCName) && (parts.length === 1 || (parts.length === 2 && node.element.prefixes.has(parts[0])));
  });
  for (const member of members) {
    if (isName(member) && (!canExpand || tokens(text).length !== 1)) continue;
    const candidate = canExpand || member.members ? withClarkNames(text, member, node, lowering) : text;
    if (!(read(candidate, member, lowering) instanceof Invalid)) return candidate;
  }
  return text;
}

function read(text: string, type: SimpleType, lowering: Lowering): unknown {
  const schema = builtSimpleType(type, lowering);
  const value = readSimple(schema, text);
  if (value instanceof Invalid) return value;
  if (typeof value === "bigint" && lowering.integers === "number") {
    return new Invalid(`A number cannot hold ${value} exactly: set integers to "bigint"`);
  }
  const result = z.safeParse(schema, value);
  if (!result.success) return new Invalid(result.error.issues[0].message);
  return (holdsNames(type) ? undefined : definitionOf(schema).xs?.spelling?.(text)) ?? value;
}

/** Whether a type reads an empty text as `""`. */
export function readsEmpty(type: SimpleType, lowering: Lowering): boolean {
  return read("", type, lowering) === "";
}

function typedValue({ text, node, kind }: ValueConstraint, type: SimpleType, lowering: Lowering): unknown {
  const value = read(withClarkNames(text, type, node, lowering), type, lowering);
  return value instanceof Invalid ? node.refuse(`The ${kind} value is not valid. ${value.message}`) : value;
}

export function simpleContentOf(type: Type): SimpleType | undefined {
  return type.kind === "simple" ? type : type.content.kind === "simple" ? type.content.type : undefined;
}

/** Whether two texts are the same value of a type. Those of mixed content are compared as they are. */
export function isSameValue(a: Written, b: Written, type: Type, lowering: Lowering): boolean {
  const simple = simpleContentOf(type);
  if (!simple) return a.text === b.text;
  const schema = builtSimpleType(simple, lowering);
  const [first, second] = [a, b].map(({ text, node }) =>
    readSimple(schema, withClarkNames(text, simple, node, lowering)),
  );
  return !(first instanceof Invalid || second instanceof Invalid) && keyOf(schema)(first) === keyOf(schema)(second);
}

/** A `default` or `fixed` option. */
export function constraintText({ text, node }: ValueConstraint, type: Type, lowering: Lowering): Expression {
  const simple = simpleContentOf(type);
  return constant(simple ? withClarkNames(text, simple, node, lowering) : text);
}

/** The argument of `.default()`. */
export function constraintValue(constraint: ValueConstraint, type: SimpleType, lowering: Lowering): Expression {
  return describeValue(typedValue(constraint, type, lowering));
}

function describeValue(value: unknown): Expression {
  if (Array.isArray(value)) return array(value.map(describeValue));
  if (value instanceof Uint8Array) return call("Uint8Array.from", array([...value].map(constant)));
  const [name] = Object.entries(valueClasses).find(([, Class]) => value instanceof Class) ?? [];
  return name ? call(`${name}.parse`, constant(String(value))) : constant(value as string | number | bigint | boolean);
}

/** Part 1 §3.2.6, §3.3.6 and §3.5.6: every default and fixed value is one that its type has. */
export function checkValueConstraints(lowering: Lowering): void {
  const { elements, attributes, attributeUses } = lowering.schema;
  const ifSound = (value: ValueConstraint | undefined, type: Type): ValueConstraint | undefined =>
    value && unlessFaulty(() => checked(value, type, lowering));
  for (const declaration of [...elements, ...attributes])
    declaration.value = ifSound(declaration.value, declaration.type);
  for (const use of attributeUses) {
    const { attribute, node } = use;
    use.value = attribute.fault ? undefined : (ifSound(use.value, attribute.type) ?? attribute.value);
    const { value } = use;
    const fixed = attribute.value?.kind === "fixed" ? attribute.value : undefined;
    if (fixed && value && (value.kind !== "fixed" || !isSameValue(fixed, value, attribute.type, lowering))) {
      node.tolerate(`The attribute "${attribute.name.local}" is declared as fixed at "${fixed.text}"`, "That holds");
      use.value = fixed;
    }
  }
}

function checked(value: ValueConstraint, type: Type, lowering: Lowering): ValueConstraint {
  const simple = simpleContentOf(type);
  if (simple && restrictsBuiltin(simple, "ID"))
    requireVersion11(value.node.element, `A ${value.kind} value for an xs:ID`);
  if (simple) typedValue(value, simple, lowering);
  else if (
    type.kind === "complex" &&
    !(type.content.kind === "elements" && type.content.mixed && isEmptiable(type.content.particle))
  ) {
    value.node.refuse(`An element can have a ${value.kind} value only if text alone is valid content for it`);
  }
  return value;
}

import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { anySimpleType, builtinType } from "./builtins.js";
import type { AttributeUse, SimpleType, XPathTest } from "./model.js";

// Every element may have the four `xsi:` attributes, so a use of one matters only if it is required or fixed.

export function isInstanceAttribute(node: SchemaNode): boolean {
  if (!/(^|:)(type|nil|schemaLocation|noNamespaceSchemaLocation)$/.test(node.get("ref") ?? "")) return false;
  return node.reference("ref")?.uri === XSI_NAMESPACE;
}

/** A required one is a field, as it would not be written otherwise. That is not so of `xsi:nil`, which null stands for. */
export function instanceUses(node: SchemaNode): AttributeUse[] {
  const name = node.reference("ref") as Name;
  if (node.get("use") !== "required" || name.local === "nil") return [];
  const type = name.local === "type" ? (builtinType("QName") as SimpleType) : anySimpleType;
  const attribute = { name, node, type, value: undefined };
  return [{ attribute, node, required: true, inheritable: false, value: undefined }];
}

/** The rest is said as assertions, since a fixed value must not be filled in. */
export function instanceTests(node: SchemaNode): XPathTest[] {
  const { local } = node.reference("ref") as Name;
  const fixed = node.get("fixed");
  const sources = [
    ...(local === "nil" && node.get("use") === "required" ? ["@xsi:nil"] : []),
    ...(fixed === undefined ? [] : [`not(@xsi:${local}) or ${equality(local, fixed, node)}`]),
  ];
  return sources.map((source) => ({ source, namespaces: {} }));
}

function equality(local: string, fixed: string, node: SchemaNode): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  if (local === "nil") return `xs:boolean(@xsi:nil) eq xs:boolean(${quoted(fixed)})`;
  const text = `normalize-space(@xsi:${local})`;
  if (local !== "type") return `${text} eq ${quoted(fixed)}`;
  const name = node.expand(fixed);
  return `resolve-QName(${text}, .) eq QName(${quoted(name.uri)}, ${quoted(name.local)})`;
}

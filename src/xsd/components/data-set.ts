import { type Name, XSD_NAMESPACE } from "../../text/names.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { anyType } from "./builtins.js";
import type { Element } from "./model.js";

// .NET describes a DataSet as `<element ref="s:schema"/><any/>`: a schema, then rows that only that schema declares.

export const SCHEMA: Name = { uri: XSD_NAMESPACE, local: "schema" };

export function refersToSchema(node: SchemaNode | undefined): boolean {
  const [local, prefix = ""] = node?.kind === "element" ? (node.get("ref")?.split(":").reverse() ?? []) : [];
  return local === SCHEMA.local && node?.element.prefixes.get(prefix) === SCHEMA.uri;
}

/** Whether an `<any>` stands for the rows, and so can validate nothing. */
export function holdsRows(node: SchemaNode): boolean {
  const siblings = node.parent?.kind === "sequence" ? node.parent.children : [];
  return node.raw("processContents") === undefined && refersToSchema(siblings[siblings.indexOf(node) - 1]);
}

/** An element with any content, for a reference that no declaration answers. */
export function standInElement(name: Name, node: SchemaNode): Element {
  return {
    kind: "element",
    name,
    node,
    type: anyType,
    value: undefined,
    nillable: false,
    abstract: false,
    block: new Set(),
    final: new Set(),
    heads: [],
    members: [],
    constraints: [],
  };
}

import { PREDECLARED, Test } from "../../assert/test.js";
import { XmlSchemaError } from "../../zod/schema-error.js";
import { unlessFaulty } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import type { XPathTest } from "./model.js";

/** The namespace of the element names that have no prefix in a node's XPath: XSD 1.1 §3.13.2. */
export function xpathDefaultNamespace(node: SchemaNode): string {
  const { root, namespace } = node.document;
  const holder = node.raw("xpathDefaultNamespace") === undefined ? root : node;
  const value = holder.get("xpathDefaultNamespace") ?? "##local";
  if (value === "##defaultNamespace") return node.element.prefixes.get("") ?? "";
  return value === "##targetNamespace" ? namespace : value === "##local" ? "" : value;
}

/** The `test` of an `<assert>`, an `<assertion>` or an `<alternative>`. It is compiled, so that a fault is found now. */
export function makeTest(node: SchemaNode): XPathTest {
  const source = node.raw("test") as string;
  // A prefix may also be in a string that is cast to a QName, so the text is searched and not the names.
  const used = [...node.element.prefixes].filter(([prefix]) => prefix !== "" && source.includes(`${prefix}:`));
  const bindings: [string, string][] = [["", xpathDefaultNamespace(node)], ...used];
  const namespaces = Object.fromEntries(bindings.filter(([prefix, uri]) => PREDECLARED.get(prefix) !== uri));
  try {
    return {
      source: new Test(source, { namespaces }, node.kind === "alternative" ? node.kind : "assertion").source,
      namespaces,
    };
  } catch (error) {
    if (!(error instanceof XmlSchemaError)) throw error;
    return node.refuse(error.message);
  }
}

/** The assertions among a node's children. */
export function assertionsIn({ children }: SchemaNode, kind: "assert" | "assertion"): XPathTest[] {
  return children.filter((child) => child.kind === kind).flatMap((child) => unlessFaulty(() => makeTest(child)) ?? []);
}

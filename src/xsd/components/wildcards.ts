import { tokens } from "../../restrictions/white-space.js";
import type { SchemaNode } from "../documents/schema-node.js";
import type { Wildcard } from "./model.js";

/** Part 1 §3.10.2. */
export function makeWildcard(node: SchemaNode): Wildcard {
  const process = (node.get("processContents") ?? "strict") as Wildcard["process"];
  const constraint = node.get("namespace") ?? "##any";
  const target = node.document.namespace;
  if (constraint === "##any") return { kind: "wildcard", namespaces: [], negated: true, process };
  if (constraint === "##other") return { kind: "wildcard", namespaces: distinct([target, ""]), negated: true, process };
  const namespaces = tokens(constraint).map((token) => {
    if (token === "##targetNamespace") return target;
    if (token === "##local") return "";
    return token.startsWith("##") ? node.refuse(`"${token}" is not allowed in a list of namespaces`) : token;
  });
  return { kind: "wildcard", namespaces: distinct(namespaces), negated: false, process };
}

export function allows({ namespaces, negated }: Wildcard, namespace: string): boolean {
  return namespaces.includes(namespace) !== negated;
}

/** What both allow, processed as the first says. */
export function intersection(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, a.negated && b.negated, (namespace) => allows(a, namespace) && allows(b, namespace));
}

/** What either allows, processed as the first says. */
export function union(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, a.negated || b.negated, (namespace) => allows(a, namespace) || allows(b, namespace));
}

export function allowsNothing({ namespaces, negated }: Wildcard): boolean {
  return !negated && namespaces.length === 0;
}

export function isSubset(narrow: Wildcard, wide: Wildcard): boolean {
  return allowsNothing(intersection(narrow, { ...wide, negated: !wide.negated }));
}

function combine(a: Wildcard, b: Wildcard, negated: boolean, allowed: (namespace: string) => boolean): Wildcard {
  const namespaces = distinct([...a.namespaces, ...b.namespaces]).filter((namespace) => allowed(namespace) !== negated);
  return { ...a, namespaces, negated };
}

function distinct(namespaces: string[]): string[] {
  return [...new Set(namespaces)];
}

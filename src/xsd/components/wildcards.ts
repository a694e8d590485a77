import { tokens } from "../../restrictions/strings/white-space.js";
import type { Name } from "../../text/names.js";
import { type Definitions, nameOf } from "../documents/definitions.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { clarkOf, type Wildcard } from "./model.js";

/** Part 1 §3.10.2. */
export function makeWildcard(node: SchemaNode, definitions: Definitions): Wildcard {
  const process = (node.get("processContents") ?? "strict") as Wildcard["process"];
  const wildcard: Wildcard = { kind: "wildcard", process, ...namespaceConstraint(node) };
  if (node.raw("notQName") === undefined) return wildcard;
  const words = tokens(node.raw("notQName"));
  const keywords = node.kind === "any" ? ["##defined", "##definedSibling"] : ["##defined"];
  const excluded = words.filter((word) => !keywords.includes(word)).map((qname) => node.expand(qname));
  for (const name of excluded) {
    if (!allows(wildcard, name.uri)) node.tolerate(`"notQName" has ${clarkOf(name)}, whose namespace is not allowed`);
  }
  const space = node.kind === "any" ? "element" : "attribute";
  return {
    ...wildcard,
    excluded,
    defined: words.includes("##defined") ? definitions.all(space).map(nameOf) : undefined,
    siblings: words.includes("##definedSibling") ? [] : undefined,
  };
}

function namespaceConstraint(node: SchemaNode): Pick<Wildcard, "namespaces" | "negated"> {
  const [allowed, refused] = [node.get("namespace"), node.get("notNamespace")];
  if (allowed !== undefined && refused !== undefined) {
    node.tolerate(`<${node.kind}> cannot have both "namespace" and "notNamespace"`, '"namespace" holds');
  }
  if (refused === "") node.tolerate('Expected "notNamespace" to list a namespace');
  const constraint = allowed ?? refused ?? "##any";
  const target = node.document.namespace;
  const negated = allowed === undefined;
  if (constraint === "##any" && constraint !== refused) return { namespaces: [], negated: true };
  if (allowed === "##other") return { namespaces: distinct([target, ""]), negated: true };
  const namespaces = tokens(constraint).map((token) => {
    if (token === "##targetNamespace") return target;
    if (token === "##local") return "";
    return token.startsWith("##") ? node.refuse(`"${token}" is not allowed in a list of namespaces`) : token;
  });
  return { namespaces: distinct(namespaces), negated };
}

export function allows({ namespaces, negated }: Wildcard, namespace: string): boolean {
  return namespaces.includes(namespace) !== negated;
}

/** The names that a wildcard refuses, though it allows their namespaces. */
export function excludedBy(wildcard: Wildcard): Name[] {
  const { excluded = [], defined = [], siblings = [] } = wildcard;
  const names = [...excluded, ...defined, ...siblings].filter(({ uri }) => allows(wildcard, uri));
  return [...new Map(names.map((name) => [clarkOf(name), name])).values()];
}

export function allowsName(wildcard: Wildcard, name: Name): boolean {
  return lists(wildcard, name) && !has(wildcard.defined, name) && !has(wildcard.siblings, name);
}

/** The same, but for the keywords of `notQName`: XSD 1.1 §3.10.4.2. */
function lists(wildcard: Wildcard, name: Name): boolean {
  return allows(wildcard, name.uri) && !has(wildcard.excluded, name);
}

function has(names: readonly Name[] | undefined, { uri, local }: Name): boolean {
  return names?.some((name) => name.local === local && name.uri === uri) ?? false;
}

/** What both allow, processed as the first says. */
export function intersection(a: Wildcard, b: Wildcard): Wildcard {
  return {
    ...combine(a, b, a.negated && b.negated, (namespace) => allows(a, namespace) && allows(b, namespace)),
    excluded: [...(a.excluded ?? []), ...(b.excluded ?? [])],
    defined: a.defined ?? b.defined,
  };
}

/** What either allows, processed as the first says: XSD 1.1 §3.10.6.3. */
export function union(a: Wildcard, b: Wildcard): Wildcard {
  return {
    ...combine(a, b, a.negated || b.negated, (namespace) => allows(a, namespace) || allows(b, namespace)),
    excluded: [...(a.excluded ?? []), ...(b.excluded ?? [])].filter((name) => !lists(a, name) && !lists(b, name)),
    defined: a.defined && b.defined,
    siblings: a.siblings && b.siblings,
  };
}

export function allowsNothing({ namespaces, negated }: Wildcard): boolean {
  return !negated && namespaces.length === 0;
}

export function isSubset(narrow: Wildcard, wide: Wildcard): boolean {
  if (excludedBy(wide).some((name) => allowsName(narrow, name))) return false;
  return allowsNothing(intersection(narrow, { ...wide, negated: !wide.negated }));
}

function combine(a: Wildcard, b: Wildcard, negated: boolean, allowed: (namespace: string) => boolean): Wildcard {
  const namespaces = distinct([...a.namespaces, ...b.namespaces]).filter((namespace) => allowed(namespace) !== negated);
  return { ...a, namespaces, negated };
}

function distinct(namespaces: string[]): string[] {
  return [...new Set(namespaces)];
}

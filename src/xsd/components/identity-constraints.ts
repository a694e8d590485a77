import { NAME_PART, NAME_START, type Name } from "../../text/names.js";
import { nameOf } from "../documents/definitions.js";
import { unlessFaulty } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { xpathDefaultNamespace } from "./assertions.js";
import { clarkOf, type Element, type IdentityConstraint } from "./model.js";

// The subset of XPath in Part 1 §3.11.6, once the white space between its tokens is gone.
const name = `[${NAME_START}][${NAME_PART}]*`;
const nameTest = `(?:\\*|${name}(?::(?:\\*|${name}))?)`;
const step = `(?:\\.|(?:child::)?${nameTest})`;
const pathEndingIn = (last: string): RegExp => new RegExp(`^(?:\\.//)?(?:${step}/)*${last}$`, "u");
const selectorPath = pathEndingIn(step);
const fieldPath = pathEndingIn(`(?:${step}|(?:@|attribute::)${nameTest})`);
const prefixPattern = new RegExp(`${name}(?=:(?!:))`, "gu");
const unprefixedElement = new RegExp(`(?<=^|[/|]|child::)${name}(?=$|[/|])`, "gu");

export function isIdentityConstraint({ kind }: SchemaNode): boolean {
  return kind === "unique" || kind === "key" || kind === "keyref";
}

/** Gives elements the constraints that they have by `ref`: XSD 1.1 §3.11.2. */
export function addReferredConstraints(elements: readonly Element[]): void {
  const byName = new Map(elements.flatMap(({ constraints }) => constraints).map((each) => [clarkOf(each.name), each]));
  const referredBy = (node: SchemaNode): IdentityConstraint => {
    const name = clarkOf(node.reference("ref") as Name);
    const constraint = byName.get(name);
    return constraint?.kind === node.kind ? constraint : node.refuse(`There is no <${node.kind}> named ${name}`);
  };
  for (const element of elements) {
    for (const node of element.node.children) {
      if (!isIdentityConstraint(node) || node.raw("ref") === undefined) continue;
      const constraint = unlessFaulty(() => referredBy(node));
      if (constraint) element.constraints = [...new Set([...element.constraints, constraint])];
    }
  }
}

/** Part 1 §3.11.2. */
export function makeIdentityConstraint(node: SchemaNode): IdentityConstraint {
  const prefixes = new Map<string, string>();
  const [selector, ...fields] = node.children.map((child) => readPath(child, prefixes));
  const kind = node.kind as IdentityConstraint["kind"];
  return { kind, name: nameOf(node), node, selector, fields, prefixes, refer: node.reference("refer") };
}

function readPath(node: SchemaNode, prefixes: Map<string, string>): string {
  const xpath = (node.get("xpath") as string).replace(/ ?(\/\/?|\||@|::) ?/g, "$1");
  const pattern = node.kind === "selector" ? selectorPath : fieldPath;
  if (!xpath.split("|").every((path) => pattern.test(path))) {
    node.refuse(`"${node.raw("xpath")}" is not in the subset of XPath that a <${node.kind}> may use`);
  }
  const bound = xpath.replace(prefixPattern, (prefix) => {
    const uri = node.element.prefixes.get(prefix) ?? node.refuse(`The prefix "${prefix}" is not declared`);
    return bindPrefix(prefixes, prefix, uri);
  });
  const uri = xpathDefaultNamespace(node);
  return uri === ""
    ? bound
    : bound.replace(unprefixedElement, (local) => `${bindPrefix(prefixes, "tns", uri)}:${local}`);
}

/** Binds a prefix, or a variant of it where it already stands for another namespace, and gives the one it bound. */
export function bindPrefix(prefixes: Map<string, string>, wanted: string, uri: string): string {
  let prefix = wanted;
  for (let count = 2; (prefixes.get(prefix) ?? uri) !== uri; count++) prefix = `${wanted}${count}`;
  prefixes.set(prefix, uri);
  return prefix;
}

/** A path of a constraint, spelt with other prefixes. These have all of its namespaces but that of `xml:`. */
export function rebindPath(
  path: string,
  constraint: IdentityConstraint,
  prefixes: ReadonlyMap<string, string>,
): string {
  return path.replace(
    prefixPattern,
    (prefix) => [...prefixes].find(([, uri]) => uri === constraint.prefixes.get(prefix))?.[0] ?? prefix,
  );
}

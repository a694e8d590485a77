import { isNCName, type Name, toClark, XML_NAMESPACE, XSD_NAMESPACE } from "../../text/names.js";
import type { Composition } from "./composition.js";
import { areCopies } from "./copies.js";
import { describePlace, unlessFaulty } from "./faults.js";
import type { SchemaDocument, SchemaNode } from "./schema-node.js";

/** The symbol spaces of Part 1 §2.5. */
export type Space = "type" | "element" | "attribute" | "group" | "attributeGroup" | "notation";

/** The name that a top-level node defines. */
export function nameOf(node: SchemaNode): Name {
  return { uri: node.document.namespace, local: node.get("name") as string };
}

function spaceOf({ kind }: SchemaNode): Space {
  return kind === "simpleType" || kind === "complexType" ? "type" : (kind as Space);
}

const keyOf = (space: Space, { uri, local }: Name): string => `${space} ${toClark(uri, local)}`;

/** The top-level nodes of a schema's documents, by name, with redefinitions in place. */
export class Definitions {
  private readonly nodes = new Map<string, SchemaNode>();
  /** From a redefinition to what it replaced. */
  private readonly originals = new Map<SchemaNode, SchemaNode>();
  private readonly namespaces: ReadonlySet<string>;
  private readonly aliases: Composition["aliases"];
  private readonly builtIn: readonly SchemaDocument[];

  constructor({ documents, redefines, aliases, builtIn }: Composition) {
    this.aliases = aliases;
    this.builtIn = builtIn;
    this.namespaces = new Set(documents.map(({ namespace }) => namespace));
    for (const document of documents) {
      for (const node of document.root.children) if (isNCName(node.get("name") ?? "")) this.define(node);
    }
    for (const node of redefines.flatMap(({ children }) => children)) unlessFaulty(() => this.redefine(node));
  }

  all(space: Space): SchemaNode[] {
    return [...this.nodes.values()].filter((node) => spaceOf(node) === space && !this.builtIn.includes(node.document));
  }

  get(space: Space, name: Name): SchemaNode | undefined {
    let node = this.nodes.get(keyOf(space, name));
    for (const [expected, uri] of this.aliases) {
      if (expected === name.uri) node ??= this.nodes.get(keyOf(space, { uri, local: name.local }));
    }
    return node;
  }

  /** Whether a top-level node still holds its name. */
  isCurrent(node: SchemaNode): boolean {
    return this.nodes.get(keyOf(spaceOf(node), nameOf(node))) === node;
  }

  /** The node that a reference means. */
  find(space: Space, name: Name, from: SchemaNode): SchemaNode {
    const key = keyOf(space, name);
    const redefinition = enclosingRedefinition(from);
    if (redefinition && keyOf(spaceOf(redefinition), nameOf(redefinition)) === key) {
      return this.originals.get(redefinition) as SchemaNode;
    }
    const node = this.get(space, name) ?? this.refuseMissing(space, name, from);
    const { namespace, imports, inline, original } = from.document;
    const isBuiltIn = name.uri === XML_NAMESPACE || this.builtIn.includes(node.document);
    // Schemas inside one WSDL commonly see each other with no import, and its readers let them.
    const isOverride = from.element.source !== original.source;
    if (name.uri !== namespace && !isBuiltIn && !imports.has(name.uri) && !inline && !isOverride) {
      from.tolerate(`The ${key} is in a namespace that this document does not <import>`);
    }
    return node;
  }

  private refuseMissing(space: Space, name: Name, from: SchemaNode): never {
    const key = keyOf(space, name);
    const namesake = this.all(space).find((node) => node.get("name") === name.local);
    if (namesake) from.refuse(`There is no ${key}; there is the ${keyOf(space, nameOf(namesake))}`);
    if (this.namespaces.has(name.uri) || name.uri === XSD_NAMESPACE) from.refuse(`There is no ${key}`);
    return from.refuse(
      `There is no ${key}: no schema for its namespace is loaded. ` +
        'Import it with a schemaLocation, load it as well, or map the namespace with "catalog"',
    );
  }

  private define(node: SchemaNode): void {
    const key = keyOf(spaceOf(node), nameOf(node));
    const first = this.nodes.get(key);
    if (first === undefined) this.nodes.set(key, node);
    else if (this.builtIn.includes(node.document)) return;
    // Overrides that differ may each reach one document, and leave most of it alike.
    else if (first.element !== node.element && !areCopies(first.document, node.document)) {
      node.tolerate(`The ${key} is already defined at ${describePlace(first.element)}`, "The first one holds");
    }
  }

  private redefine(node: SchemaNode): void {
    const key = keyOf(spaceOf(node), nameOf(node));
    const original = this.nodes.get(key);
    if (original && (original.element === node.element || areCopies(original.document, node.document))) return;
    if (original?.kind !== node.kind) node.refuse(`There is no <${node.kind}> "${node.get("name")}" to redefine`);
    if (original.parent === node.parent) node.refuse(`The ${key} is redefined twice`);
    if (spaceOf(node) === "type" && !node.fault) {
      const derivation = (node.child("simpleContent", "complexContent") ?? node).child("restriction", "extension");
      const base = derivation?.reference("base");
      if (!base || keyOf("type", base) !== key) node.refuse("A redefined type must have its own name as its base");
    }
    this.originals.set(node, original);
    this.nodes.set(key, node);
  }
}

/** The redefinition in which a reference to its own name would mean the original: Part 1 §4.2.2. */
function enclosingRedefinition(from: SchemaNode): SchemaNode | undefined {
  for (let node = from; node.parent && node.kind !== "element" && node.kind !== "attribute"; node = node.parent) {
    if (node.parent.kind === "redefine") return node;
  }
  return undefined;
}

import { type Name, XML_NAMESPACE } from "../../text/names.js";
import { PASSED_OVER, passOver } from "./faults.js";
import { builtinNamespaces, libraries, SOAP_ENCODING_NAMESPACE } from "./libraries.js";
import { areSameOverrides, NO_OVERRIDES, withOverrides } from "./override.js";
import { SchemaDocument, type SchemaNode, targetNamespaceOf } from "./schema-node.js";
import { parseSource, type SourceElement } from "./source-element.js";
import { type Sources, Unreadable } from "./sources.js";
import { xmlNamespaceSource } from "./xml-namespace.js";

/** The documents that make one schema. */
export interface Composition {
  /** Those that were asked for come first. */
  readonly documents: readonly SchemaDocument[];
  /** Each `<redefine>`, after those of the document that it redefines. */
  readonly redefines: readonly SchemaNode[];
  /** The namespaces that were asked of a file which has another, each with that one. */
  readonly aliases: readonly (readonly [expected: string, found: string])[];
  /** The built-in documents, of which the schema has only the parts that it refers to and does not define itself. */
  readonly builtIn: readonly SchemaDocument[];
}

/** Follows `include`, `import`, `redefine` and `override` from some `<schema>` elements: Part 1 §4.2. `wanted` are names that are used elsewhere. */
export async function compose(
  schemas: readonly SourceElement[],
  sources: Sources,
  wanted: readonly Name[],
): Promise<Composition> {
  const documents: SchemaDocument[] = [];
  const redefines: SchemaNode[] = [];
  const aliases: [string, string][] = [];
  const followed = new Set<SchemaDocument>();
  const unresolved: { node: SchemaNode; namespace: string; failure: Unreadable | undefined }[] = [];

  const open = (element: SourceElement, namespace: string, overrides = NO_OVERRIDES): SchemaDocument => {
    let document = documents.find(
      (other) =>
        other.original === element && other.namespace === namespace && areSameOverrides(other.overrides, overrides),
    );
    if (!document) {
      document = new SchemaDocument(element, namespace, !sources.isRoot(element), overrides);
      documents.push(document);
    }
    return document;
  };
  const has = (namespace: string): boolean => documents.some((document) => document.namespace === namespace);

  async function follow(document: SchemaDocument): Promise<void> {
    if (followed.has(document)) return;
    followed.add(document);
    for (const node of document.root.children) {
      if (node.fault) continue;
      if (node.kind === "import") await followImport(node).catch(passOver);
      else if (/^(include|redefine|override)$/.test(node.kind)) await followInclude(node).catch(passOver);
    }
  }

  async function followInclude(node: SchemaNode): Promise<void> {
    const root = await sources.referenced(node.get("schemaLocation") as string, node.element.source);
    if (root instanceof Unreadable) node.refuse(root.cause);
    const { namespace, overrides: outer } = node.document;
    const own = node.kind === "override" ? node.children.map(({ element }) => element) : [];
    const overrides = node.kind === "redefine" ? NO_OVERRIDES : withOverrides(own, outer);
    const isChameleon = targetNamespaceOf(root) === "";
    await (isChameleon ? follow(open(root, namespace, overrides)) : followImported(node, root, namespace, overrides));
    if (node.kind === "redefine") redefines.push(node);
  }

  async function followImport(node: SchemaNode): Promise<void> {
    const namespace = node.get("namespace") ?? "";
    const { document } = node;
    if (namespace === (document.root.get("targetNamespace") ?? "") && !document.inline) {
      node.tolerate("A schema cannot import its own namespace: use <include>");
    }
    document.imports.add(namespace);
    const location = node.get("schemaLocation");
    const root = location ? await sources.referenced(location, node.element.source, namespace) : undefined;
    if (root === undefined || root instanceof Unreadable) unresolved.push({ node, namespace, failure: root });
    else await followImported(node, root, namespace);
  }

  async function followImported(
    node: SchemaNode,
    root: SourceElement,
    expected: string,
    overrides = NO_OVERRIDES,
  ): Promise<void> {
    const found = targetNamespaceOf(root);
    if (found !== expected) {
      node.tolerate(wrongNamespace(root, expected), "The file keeps its own");
      node.document.imports.add(found);
      aliases.push([expected, found]);
    }
    await follow(open(root, found, overrides));
  }

  const overridden = new Set<SourceElement>();
  for (const document of schemas.map((schema) => open(schema, targetNamespaceOf(schema)))) {
    const known = documents.length;
    await follow(document);
    for (const { original, overrides } of documents.slice(known)) {
      if (overrides.size > 0 && original !== document.original) overridden.add(original);
    }
  }
  // A file that is given beside the one that overrides it is not wanted as it was, too.
  const outermost = schemas.filter((schema) => !overridden.has(schema));
  if (outermost.length > 0 && outermost.length < schemas.length) return compose(outermost, sources, wanted);

  // An import's location is only a hint, so it may fail where the namespace is had some other way.
  for (const { node, namespace } of unresolved) {
    const root = has(namespace) ? undefined : await sources.forNamespace(namespace).catch(passOver);
    if (root instanceof Unreadable) node.tolerate(root.cause, PASSED_OVER);
    else if (root) await followImported(node, root, namespace).catch(passOver);
  }
  for (const { node, namespace, failure } of unresolved) {
    if (failure && !has(namespace) && !builtinNamespaces.includes(namespace)) node.tolerate(failure.cause, PASSED_OVER);
  }
  if (!has(XML_NAMESPACE) && documents.some((document) => usesXmlNamespace(document.root))) {
    open(parseSource(xmlNamespaceSource), XML_NAMESPACE);
  }
  const declared = new Set<string>();
  for (const { root } of documents) addDeclaredNamespaces(root, declared);
  const isNeeded = (namespace: string): boolean => {
    const isWanted = wanted.some(({ uri }) => uri === namespace);
    if (namespace !== SOAP_ENCODING_NAMESPACE) {
      return isWanted || (declared.has(namespace) && documents.some(({ root }) => refersTo(root, namespace)));
    }
    // With `lax`, the encoding's customary prefixes need no declaration.
    return !has(namespace) && (isWanted || declared.has(namespace) || schemas.some(({ source }) => source.warn));
  };
  const builtIn = [...libraries]
    .filter(([namespace]) => isNeeded(namespace))
    .map(([namespace, source]) => open(parseSource(source), namespace));
  return { documents, redefines, aliases, builtIn };
}

function addDeclaredNamespaces({ element, parent, children }: SchemaNode, declared: Set<string>): void {
  if (element.prefixes !== parent?.element.prefixes) for (const uri of element.prefixes.values()) declared.add(uri);
  for (const child of children) addDeclaredNamespaces(child, declared);
}

/** Whether some attribute at or below a node has a name in a namespace as its value. */
function refersTo({ element, children }: SchemaNode, namespace: string): boolean {
  const isName = (value: string): boolean =>
    element.prefixes.get(/^\s*([^\s:]+):/.exec(value)?.[1] ?? "") === namespace;
  return [...element.attributes.values()].some(isName) || children.some((child) => refersTo(child, namespace));
}

function usesXmlNamespace(node: SchemaNode): boolean {
  if (node.kind === "import") return node.get("namespace") === XML_NAMESPACE;
  return node.get("ref")?.startsWith("xml:") || node.children.some(usesXmlNamespace);
}

function wrongNamespace(root: SourceElement, expected: string): string {
  const describe = (namespace: string): string => (namespace === "" ? "none" : `"${namespace}"`);
  const found = describe(targetNamespaceOf(root));
  return `Expected the target namespace of ${root.source.label} to be ${describe(expected)}, found ${found}`;
}

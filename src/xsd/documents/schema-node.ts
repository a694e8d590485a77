import type { XsdVersion } from "../../builders/binding.js";
import { tokens } from "../../restrictions/strings/white-space.js";
import { isNCName, type Name, XSD_NAMESPACE } from "../../text/names.js";
import { contain, type Fault, refuse, tolerate } from "./faults.js";
import { checkGrammar, holdsGlobals } from "./grammar.js";
import { type Overrides, overridden } from "./override.js";
import { expandQName, type SourceElement } from "./source-element.js";
import { isIncluded } from "./versioning.js";

/** One use of a schema document. A document with no target namespace has one for each namespace that includes it. */
export class SchemaDocument {
  readonly root: SchemaNode;
  /** The namespaces that it imports. */
  readonly imports = new Set<string>();
  readonly ids = new Set<string>();
  readonly defaultOpenContent: SchemaNode | undefined;

  constructor(
    /** Its `<schema>`, as it was before any override. */
    readonly original: SourceElement,
    readonly namespace: string,
    /** Whether it stands inside another document, such as a WSDL, rather than in a file of its own. */
    readonly inline: boolean,
    readonly overrides: Overrides,
  ) {
    this.root = new SchemaNode(overridden(original, overrides), undefined, this);
    this.defaultOpenContent = this.root.child("defaultOpenContent");
  }
}

/** An element of a schema document that the schema for schemas allows, as do its descendants. */
export class SchemaNode {
  /** Its local name, such as `"complexType"`. */
  readonly kind: string;
  /** Without annotations. */
  children: readonly SchemaNode[] = [];
  annotations: readonly SourceElement[] = [];
  /** Why a declaration or a top-level node could not be read, where `lax` let that pass. It then has no children. */
  fault: Fault | undefined = undefined;
  private attributes: ReadonlyMap<string, string>;

  constructor(
    readonly element: SourceElement,
    readonly parent: SchemaNode | undefined,
    readonly document: SchemaDocument,
  ) {
    this.kind = element.local;
    this.attributes = element.attributes;
    const isDeclaration = (this.kind === "element" || this.kind === "attribute") && isNCName(this.raw("name") ?? "");
    if (isDeclaration || this.isGlobal) {
      this.fault = contain(
        () => this.read(),
        (fault) => fault,
      );
    } else this.read();
  }

  private read(): undefined {
    const { element, document } = this;
    const { attributes, children } = checkGrammar(element, this.parent?.kind ?? "", includedChildren(element));
    this.attributes = attributes;
    const id = this.get("id");
    if (id !== undefined && element.source === document.original.source) {
      if (document.ids.has(id)) this.tolerate(`The id "${id}" is used twice`);
      document.ids.add(id);
    }
    this.annotations = children.filter(({ local }) => local === "annotation");
    for (const annotation of this.annotations) checkGrammar(annotation, "", includedChildren(annotation));
    this.children = children
      .filter(({ local }) => local !== "annotation")
      .map((child) => new SchemaNode(child, this, document));
  }

  /** An attribute as it is written. */
  raw(attribute: string): string | undefined {
    return this.attributes.get(attribute);
  }

  /** An attribute, with its white space collapsed. */
  get(attribute: string): string | undefined {
    const value = this.raw(attribute);
    return value === undefined ? undefined : tokens(value).join(" ");
  }

  flag(attribute: string): boolean {
    const value = this.get(attribute);
    return value === "true" || value === "1";
  }

  /** The names that an attribute refers to. */
  references(attribute: string): Name[] {
    return tokens(this.raw(attribute)).map((qname) => this.expand(qname));
  }

  expand(qname: string): Name {
    const name = expandQName(this.element, qname);
    // Part 1 §4.2.1: a chameleon's references to no namespace move, with it, to the namespace that includes it.
    const moves = name.uri === "" && this.document.root.raw("targetNamespace") === undefined;
    return moves ? { uri: this.document.namespace, local: name.local } : name;
  }

  /** The one name that an attribute refers to, if the attribute is there. */
  reference(attribute: string): Name | undefined {
    if (this.raw(attribute) === undefined) return undefined;
    const names = this.references(attribute);
    if (names.length !== 1) this.refuse(`Expected "${attribute}" to be one name, found "${this.raw(attribute)}"`);
    return names[0];
  }

  /** The first child of any of these kinds. */
  child(...kinds: string[]): SchemaNode | undefined {
    return this.children.find(({ kind }) => kinds.includes(kind));
  }

  get isGlobal(): boolean {
    return holdsGlobals(this.parent?.kind);
  }

  get version(): XsdVersion | undefined {
    return this.element.source.version;
  }

  refuse(cause: string): never {
    return refuse(this.element, cause);
  }

  tolerate(cause: string, remedy?: string): void {
    tolerate(this.element, cause, remedy);
  }
}

function includedChildren(element: SourceElement): SourceElement[] {
  if (element.local === "schema" && !isIncluded(element)) return [];
  return element.children.filter((child): child is SourceElement => typeof child !== "string" && isIncluded(child));
}

/** The target namespace that a schema element states, or `""`. */
export function targetNamespaceOf(element: SourceElement): string {
  if (element.uri !== XSD_NAMESPACE || element.local !== "schema") {
    const namespace = element.uri === "" ? "no namespace" : element.uri;
    refuse(element, `Expected <schema> in ${XSD_NAMESPACE}, found <${element.local}> in ${namespace}`);
  }
  return tokens(element.attributes.get("targetNamespace")).join(" ");
}

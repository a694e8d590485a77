import type { XsdVersion } from "../../builders/binding.js";
import type { Bounds, Group, LeafOf } from "../../builders/content/model.js";
import { type Name, toClark } from "../../text/names.js";
import type { Fault } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import type { SourceElement } from "../documents/source-element.js";

/** What `block` and `final` may list. */
export type Method = "extension" | "restriction" | "substitution" | "list" | "union";

export type Type = SimpleType | ComplexType;

/** A part that `lax` let pass broken says why. */
interface Breakable {
  fault?: Fault | undefined;
}

interface TypeDefinition extends Breakable {
  /** Absent on an anonymous type, and on one that was redefined. */
  readonly name: Name | undefined;
  /** Absent on a built-in type. */
  readonly node: SchemaNode | undefined;
  readonly method: "extension" | "restriction";
  readonly final: ReadonlySet<Method>;
  /** On a simple type, those of this step alone; on a complex type, its base's too. */
  readonly assertions?: readonly XPathTest[];
}

export interface XPathTest {
  readonly source: string;
  /** The prefixes that it needs, with `""` for its default namespace. */
  readonly namespaces: Readonly<Record<string, string>>;
}

export interface Alternative {
  readonly node: SchemaNode;
  readonly test: XPathTest | undefined;
  readonly type: Type;
}

export interface SimpleType extends TypeDefinition {
  readonly kind: "simple";
  /** Absent on `anySimpleType`. */
  readonly base: SimpleType | undefined;
  /** Set on a list, and on its restrictions. */
  readonly item: SimpleType | undefined;
  /** Set on a union, and on its restrictions. */
  readonly members: readonly SimpleType[] | undefined;
  /** Those of this step alone. */
  facets: readonly SchemaNode[];
}

export interface ComplexType extends TypeDefinition, Attributes {
  readonly kind: "complex";
  /** Absent on `anyType`. */
  readonly base: Type | undefined;
  readonly abstract: boolean;
  readonly block: ReadonlySet<Method>;
  /** Set anew once all elements are made, where a wildcard depends on its siblings. */
  content: Content;
}

export type Content =
  | { readonly kind: "empty" }
  | { readonly kind: "simple"; readonly type: SimpleType }
  | {
      readonly kind: "elements";
      readonly particle: Particle;
      readonly mixed: boolean;
      readonly open?: OpenContent | undefined;
    };

export type ElementContent = Content & { kind: "elements" };

/** Elements that may come among those of a content model, or after them. */
export interface OpenContent {
  readonly mode: "interleave" | "suffix";
  readonly wildcard: Wildcard;
}

export interface Particle extends Bounds {
  readonly term: Term;
  readonly node?: SchemaNode | undefined;
}

export type Leaf = LeafOf<Particle>;
export type LeafTerm = Element | Wildcard;
export type Term = LeafTerm | ModelGroup;

export interface ModelGroup extends Group<Particle> {
  /** The `<group>` that names it. */
  readonly definition: SchemaNode | undefined;
  /** How many particles it has once every group reference is expanded. */
  readonly size: number;
}

export interface Wildcard {
  readonly kind: "wildcard";
  /** No namespace is `""`. */
  readonly namespaces: readonly string[];
  /** Whether it allows all but `namespaces`. */
  readonly negated: boolean;
  readonly process: "strict" | "lax" | "skip";
  /** The names in its `notQName`. */
  readonly excluded?: readonly Name[];
  /** With `##defined`, the names of the global declarations. */
  readonly defined?: readonly Name[] | undefined;
  /** With `##definedSibling`, the names in its content model. */
  readonly siblings?: readonly Name[] | undefined;
  /** The types that its content model, or a base's, gives to names that it takes too. By Clark name. */
  readonly namesakes?: ReadonlyMap<string, Type>;
  /** Set on that of open content, which takes only what no particle does. */
  readonly isOpen?: boolean;
}

export interface ValueConstraint {
  readonly kind: "default" | "fixed";
  readonly text: string;
  readonly node: SchemaNode;
}

export interface Element extends Breakable {
  readonly kind: "element";
  readonly name: Name;
  readonly node: SchemaNode;
  /** Set after the element is made, since a type may contain its own element. */
  type: Type;
  alternatives?: readonly Alternative[];
  value: ValueConstraint | undefined;
  readonly nillable: boolean;
  readonly abstract: boolean;
  readonly block: ReadonlySet<Method>;
  readonly final: ReadonlySet<Method>;
  readonly heads: readonly Element[];
  /** The elements that name this one as their `substitutionGroup`. */
  readonly members: Element[];
  constraints: readonly IdentityConstraint[];
}

export interface IdentityConstraint {
  readonly kind: "unique" | "key" | "keyref";
  readonly name: Name;
  readonly node: SchemaNode;
  readonly selector: string;
  readonly fields: readonly string[];
  /** The prefixes that its paths use. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly refer: Name | undefined;
}

export interface Attribute extends Breakable {
  readonly name: Name;
  readonly node: SchemaNode;
  readonly type: SimpleType;
  value: ValueConstraint | undefined;
}

export interface AttributeUse {
  readonly attribute: Attribute;
  readonly node: SchemaNode;
  readonly required: boolean;
  readonly inheritable: boolean;
  /** Its own, or else the attribute's. */
  value: ValueConstraint | undefined;
}

export interface Attributes {
  readonly attributes: readonly AttributeUse[];
  readonly anyAttribute: Wildcard | undefined;
  /** The attribute groups that it refers to itself. */
  readonly attributeGroups: readonly AttributeGroup[];
  /** What its uses of `xsi:type` and `xsi:nil` demand. */
  readonly instanceTests?: readonly XPathTest[];
}

export interface AttributeGroup extends Attributes {
  readonly node: SchemaNode;
}

/** The components of a schema (Part 1 §3). The lists hold local and anonymous ones too, in document order. */
export interface Schema {
  readonly elements: readonly Element[];
  readonly types: readonly Type[];
  readonly attributes: readonly Attribute[];
  readonly attributeUses: readonly AttributeUse[];
  /** By Clark name. */
  readonly globalElements: ReadonlyMap<string, Element>;
  readonly namedTypes: ReadonlyMap<string, Type>;
  /** Why a named type is not among `types`, by its Clark name. */
  readonly unmade: ReadonlyMap<string, Fault>;
  /** The Clark names of its notations. */
  readonly notations: ReadonlySet<string>;
  /** The `<schema>` of each document, the first that was asked for first. */
  readonly roots: readonly SchemaNode[];
  readonly envelope: Envelope;
  readonly version: XsdVersion | undefined;
}

/** What a WSDL adds to its schemas. All of it is empty for an XSD. */
export interface Envelope {
  /** Whether some message is in SOAP's encoding. */
  readonly encoded?: boolean;
  /** Its `<definitions>`, for the prefixes that they declare. */
  readonly elements: readonly SourceElement[];
  /** Those of the elements that it wraps parts in. */
  readonly namespaces: readonly string[];
  /** The types that its parts name. */
  readonly types: readonly Name[];
}

export function clarkOf({ uri, local }: Name): string {
  return toClark(uri, local);
}

/** A type as a message names it. */
export function describeType(type: Type): string {
  if (type.node === undefined) return `xs:${type.name?.local}`;
  return type.name ? `the type "${type.name.local}"` : "the anonymous type";
}

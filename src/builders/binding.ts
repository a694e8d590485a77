import type * as z from "zod";
import type { TreeElement } from "../text/tree.js";
import type { Writer } from "../text/writer/writer.js";
import type { XmlIssue } from "../zod/xml-issue.js";
import type { Particle } from "./content/particle.js";

declare module "../zod/definition.js" {
  interface Definition {
    /** Outermost first: a builder may be given the result of another. */
    xml?: Placement[];
    xmlStructure?: Structure;
    /**
     * Set on the `{ kind, value }` of a choice, and on the `{ type, value }` of derived types. Reading the key from the
     * shape would run the branch's getter.
     */
    xmlBranch?: { key: string };
    /** Set by `xml.group` and `xml.entries`, and plans them: see `SpreadPlanner`. */
    xmlSpread?: unknown;
  }
}

export type XsdVersion = "1.0" | "1.1";

/** How keys become XML names. */
export type Names = "kebab" | "snake" | "camel" | "pascal" | ((key: string, role: "element" | "attribute") => string);

/** A value of a simple type, or its text. A qualified name is in Clark notation. */
export type Constant = string | number | bigint | boolean | object;

/** Something given at once, or by a function so that it can refer to schemas that are defined later. */
export type Deferred<T> = T | (() => T);

/** Named types that an `xsi:type` may refer to, by Clark name. */
export type NamedTypes = Deferred<Readonly<Record<string, z.core.SomeType>>>;

/** Named element or attribute schemas. In a record, the key names those that have no name. */
export type Declarations = Deferred<readonly z.core.SomeType[] | Readonly<Record<string, z.core.SomeType>>>;

/** An XSD identity constraint, in XSD's subset of XPath. */
export interface IdentityConstraint {
  /** The elements that it covers, such as `"line"` or `".//item"`. */
  selector: string;
  /** The values that identify each, such as `"@id"`. */
  fields: readonly string[];
}

export interface ElementOptions {
  /** The element's namespace, which its children inherit. `""` is no namespace. */
  namespace?: string;
  /** The name of an element that encloses the repeated ones. */
  wrapper?: string;
  /** Write text as CDATA, here and below. */
  cdata?: boolean;
  /** How keys become XML names, here and below. */
  names?: Names;
  /** The value of an empty element. (For an absent one, use Zod's `.default()`.) */
  default?: Constant;
  /** The only value allowed, which an empty element also has. */
  fixed?: Constant;
  /** Like `default`, but only identity constraints see it: the value is `""`, which the schema must allow. */
  implied?: Constant;
  /** Refuse unknown attributes, as `z.strictObject` does, whatever the element's type. */
  strict?: boolean;
  /** What to do about elements that the schema does not have, here and below, unless the call has that read option. */
  unknownElements?: "error" | "ignore" | ((skipped: XmlIssue) => void);
  /** Named types that an `xsi:type` may refer to on simple and wildcard elements, here and below. */
  types?: NamedTypes;
  /** Refuse an `xsi:type` that names a restriction of this element's simple type. */
  block?: boolean;
  /** Values that may not occur twice within this element, by the constraint's name. */
  unique?: Readonly<Record<string, IdentityConstraint>>;
  /** As `unique`, and the values must be there. */
  key?: Readonly<Record<string, IdentityConstraint>>;
  /** Values that must occur in the `key` or `unique` constraint that `refer` names. */
  keyref?: Readonly<Record<string, IdentityConstraint & { refer: string }>>;
  /** Holds this element's IDs, entity names, keys and `xsi:type` to the letter of one version of XSD. */
  xsdVersion?: XsdVersion;
  /** URIs by prefix, here and below: for names such as `"dc:creator"`, for paths, and for the writer to use. */
  namespaces?: Readonly<Record<string, string>>;
}

export interface AttributeOptions {
  /** The attribute's namespace. It has none by default, whatever its element has. */
  namespace?: string;
  /** The only value allowed. */
  fixed?: Constant;
  /** What identity constraints see where the attribute is absent. The field stays absent. */
  implied?: Constant;
}

export interface XPathOptions {
  /** The prefixes that the expression uses. `""` gives the namespace of element names that have none. */
  namespaces?: Readonly<Record<string, string>>;
  /** Sorts an array: by this key of its items, or else by this XPath expression, taken from each item. */
  orderBy?: string;
}

/**
 * `"##any"`, `"##other"`, `"##local"`, `"##targetNamespace"` or a URI; several of the last three, as an array or with
 * spaces between; or all namespaces but some.
 */
export type NamespaceConstraint = string | readonly string[] | { readonly not: readonly string[] };

export interface AnyAttributesOptions {
  /** The namespaces allowed: all by default. */
  namespace?: NamespaceConstraint;
  /** Clark names that are refused, though their namespace is allowed. */
  notQName?: readonly string[];
  /** `"lax"` (the default) validates what is known, `"strict"` also refuses the rest, and `"skip"` checks nothing. */
  processContents?: "skip" | "lax" | "strict";
  /** The declarations to validate against. */
  known?: Declarations;
}

export interface AnyTypeOptions {
  /** The elements to validate, wherever they occur in the content. */
  known?: Declarations;
  /** The attributes to validate, wherever they occur in the content. */
  attributes?: Declarations;
  /** The types, beside XSD's own, that an `xsi:type` may refer to. */
  types?: NamedTypes;
  /** Where `types` are given, an `xsi:type` that names none is an issue. `"keep"` reads its element as it stands. */
  unknownTypes?: "error" | "keep";
}

export interface AnyOptions extends AnyAttributesOptions, AnyTypeOptions {
  /** By an element's Clark name, the only types that its `xsi:type` may name, with `""` if it may have none. */
  namesakes?: Readonly<Record<string, readonly string[]>>;
}

export interface SequenceOptions<Key extends string = string> {
  /** A content model over the fields. Fields that it leaves out follow it, in key order. */
  content?: Particle<Key>;
  /** XSD's open content: an array of `xml.any()`, or a branch of mixed content, that may come anywhere among the rest. */
  interleave?: Key | `${Key}.${string}`;
  /** XSD's empty content: where all the fields are attributes, refuse even white space inside the element. */
  empty?: boolean;
  /** The namespace that the children inherit, in place of their parent element's. */
  namespace?: string;
  /** The type's Clark name, which an `xsi:type` may then repeat. */
  name?: string;
  /** The exports that are elements of this type, for the error when the type is given as a root in their place. */
  elementExports?: readonly string[];
  /** Refuse unknown attributes and keys, as `z.strictObject` does. */
  strict?: boolean;
}

export interface DerivedOptions<Key extends string = string> {
  /** The namespace of the type names: the element's own by default. A key in Clark notation has its own. */
  typeNamespace?: string;
  /** The type of an element that has no `xsi:type`. */
  default?: Key;
}

export interface ElementPlacement extends ElementOptions {
  role: "element";
  name?: string;
  /** What its children inherit in place of its namespace. For SOAP's own elements, around a user's schema. */
  childNamespace?: string;
}

export interface AttributePlacement extends AttributeOptions {
  role: "attribute";
  name?: string;
}

export interface XPathPlacement extends XPathOptions {
  role: "xpath";
  expression: string;
  /** The builder brings the code that evaluates it, so that programs without XPath fields bundle none. */
  engine: unknown;
}

/** Where in the XML a field's value is. */
export type Placement = ElementPlacement | AttributePlacement | XPathPlacement | { role: "text" };

/** The builder brings the code that reads and writes it, so that other programs bundle none. */
export interface Markup {
  kind: "innerXml";
  read(element: TreeElement): string;
  write(writer: Writer, markup: string, uri: string): void;
}

export interface WildcardStructure extends AnyOptions {
  kind: "any" | "anyType" | "anyAttributes";
}

export interface SequenceStructure extends SequenceOptions {
  kind: "sequence";
}

export interface DerivedStructure extends DerivedOptions {
  kind: "derived";
}

/** What a schema means in XML, beyond what its Zod type says. `plan/node.ts` adds the code that some of these bring. */
export type Structure =
  SequenceStructure | DerivedStructure | WildcardStructure | Markup | { kind: "choice" | "mixed" };

import { isGroup, once } from "../../builders/content/model.js";
import { cached } from "../../text/cached.js";
import { type Name, toClark, XSD_NAMESPACE, XSI_NAMESPACE } from "../../text/names.js";
import { type Place, refuse, tolerate } from "../documents/faults.js";
import type { SourceElement } from "../documents/source-element.js";
import type { AttributeDeclaration, ContentParticle, Declarations } from "./declarations.js";
import { namesIn, splitName } from "./declarations.js";
import { DtdNamespaces, isNamespaceDeclaration, type Scoped } from "./namespaces.js";

/** An attribute of a schema's element. One at most is a reference, which is a `Name`. */
type Attributes = Readonly<Record<string, string | Name | undefined>>;

const builtin = (local: string): Name => ({ uri: XSD_NAMESPACE, local });

/** A DTD as the `<schema>` elements that say the same, one for each namespace. Their places are those in the DTD. */
export function schemasOf(dtd: Declarations): SourceElement[] {
  if (dtd.elements.size === 0) refuse(dtd.place, "The DTD declares no element");
  return new Translation(dtd).schemas();
}

class Translation {
  private readonly namespaces: DtdNamespaces;
  /** The top-level definitions of each namespace. */
  private readonly definitions = new Map<string, SourceElement[]>();
  /** The Clark names of the elements that are defined, and of those that content models have. */
  private readonly defined = new Set<string>();
  private readonly mentioned = new Map<string, [Name, Place]>();
  /** The groups that hold qualified attributes, by what they say, and how many there are for each name. */
  private readonly groups = new Map<string, Name>();
  private readonly groupCounts = new Map<string, number>();
  private readonly scopes = new Map<string, ReadonlyMap<string, string>>();

  constructor(private readonly dtd: Declarations) {
    this.namespaces = new DtdNamespaces(dtd);
  }

  schemas(): SourceElement[] {
    for (const element of this.namespaces.elements) this.defineElement(element);
    // A content model may name an element that is not declared. It is just never valid (§3.2), like an abstract one.
    for (const [clark, [{ uri, local }, place]] of this.mentioned) {
      if (this.defined.has(clark)) continue;
      this.definitionsOf(uri).push(
        this.tag("element", place, { name: local, type: builtin("string"), abstract: "true" }),
      );
    }
    const { place } = this.dtd;
    return [...this.definitions].map(([uri, definitions]) => {
      const others = [...this.definitions.keys()].filter((other) => other !== uri);
      const imports = others.map((other) => this.tag("import", place, { namespace: other || undefined }));
      return this.tag("schema", place, { targetNamespace: uri || undefined }, [...imports, ...definitions]);
    });
  }

  private definitionsOf(uri: string): SourceElement[] {
    return cached(this.definitions, uri, () => []);
  }

  private defineElement(element: Scoped): void {
    const { declaration, defaultUri } = element;
    const name = this.namespaces.elementName(declaration.name, defaultUri, declaration);
    if (name === undefined || this.defined.has(toClark(name.uri, name.local))) return;
    this.defined.add(toClark(name.uri, name.local));
    const definitions = this.definitionsOf(name.uri);
    const type = this.typeOf(element);
    const attributes = { name: name.local, type: type ? undefined : builtin("string") };
    const namePrefix = splitName(declaration.name).prefix;
    definitions.push({ ...this.tag("element", declaration, attributes, [type]), namePrefix });
  }

  /** An element's complex type. It has none if it is only text. */
  private typeOf({ declaration, defaultUri }: Scoped): SourceElement | undefined {
    const { content } = declaration;
    const tag = (local: string, attributes: Attributes, ...children: (SourceElement | undefined)[]): SourceElement =>
      this.tag(local, declaration, attributes, children);
    const attributes = this.attributesOf(declaration.name);
    const model = (particle: ContentParticle): SourceElement => this.particle(particle, defaultUri, declaration);

    if (content.kind === "children") return tag("complexType", {}, model(content.particle), ...attributes);
    if (content.kind === "EMPTY") return tag("complexType", {}, ...attributes);
    if (content.kind === "ANY") {
      const any = tag("any", { processContents: "strict", minOccurs: "0", maxOccurs: "unbounded" });
      return tag("complexType", { mixed: "true" }, tag("sequence", {}, any), ...attributes);
    }
    const particles = namesIn(content).map((name) => once({ name }));
    if (particles.length > 0) {
      const any = model({ term: { kind: "choice", particles }, min: 0, max: Infinity });
      return tag("complexType", { mixed: "true" }, any, ...attributes);
    }
    if (attributes.length === 0) return undefined;
    const extension = tag("extension", { base: builtin("string") }, ...attributes);
    return tag("complexType", {}, tag("simpleContent", {}, extension));
  }

  private particle({ term, min, max }: ContentParticle, defaultUri: string, place: Place): SourceElement {
    const occurs = { minOccurs: String(min), maxOccurs: max === Infinity ? "unbounded" : String(max) };
    if (isGroup(term)) {
      const parts = term.particles.map((part) => this.particle(part, defaultUri, place));
      return this.tag(term.kind, place, occurs, parts);
    }
    const ref = this.namespaces.elementName(term.name, defaultUri, place);
    // Nothing matches a choice of nothing.
    if (ref === undefined) return this.tag("choice", place, occurs);
    cached(this.mentioned, toClark(ref.uri, ref.local), (): [Name, Place] => [ref, place]);
    return this.tag("element", place, { ref, ...occurs });
  }

  private attributesOf(element: string): SourceElement[] {
    const declared = [...(this.dtd.attributes.get(element)?.values() ?? [])];
    const firstId = declared.find(({ type }) => type === "ID");
    return declared.flatMap((given) => {
      if (isNamespaceDeclaration(given.name)) return [];
      const name = this.namespaces.attributeName(given.name, element, given);
      // Every element of a schema may have the `xsi:` attributes, and none may declare them.
      if (name === undefined || name.uri === XSI_NAMESPACE) return [];
      const attribute = given.type === "ID" ? soundId(given, given === firstId) : given;
      return name.uri === "" ? this.attribute(attribute, name) : this.qualifiedAttribute(attribute, name);
    });
  }

  private attribute(attribute: AttributeDeclaration, { uri, local }: Name): SourceElement {
    const { type, use, value } = attribute;
    const settings = {
      name: local,
      form: uri === "" ? undefined : "qualified",
      use: use === "required" ? use : undefined,
      [use === "fixed" ? use : "default"]: value,
    };
    if (typeof type === "string") {
      return this.tag("attribute", attribute, { ...settings, type: builtin(type === "CDATA" ? "string" : type) });
    }
    const facets = type.map((each) => this.tag("enumeration", attribute, { value: each }));
    const restriction = this.tag("restriction", attribute, { base: builtin("NMTOKEN") }, facets);
    return this.tag("attribute", attribute, settings, [this.tag("simpleType", attribute, {}, [restriction])]);
  }

  /** Each element may give `xml:lang` a type of its own. In XSD that takes a group in the attribute's namespace. */
  private qualifiedAttribute(attribute: AttributeDeclaration, name: Name): SourceElement {
    const { type, use, value } = attribute;
    const clark = toClark(name.uri, name.local);
    const ref = cached(this.groups, JSON.stringify([clark, type, use, value]), () => {
      const count = (this.groupCounts.get(clark) ?? 0) + 1;
      this.groupCounts.set(clark, count);
      const local = `${name.local}Attribute${count === 1 ? "" : count}`;
      const group = this.tag("attributeGroup", attribute, { name: local }, [this.attribute(attribute, name)]);
      this.definitionsOf(name.uri).push(group);
      return { uri: name.uri, local };
    });
    return this.tag("attributeGroup", attribute, { ref });
  }

  /** An element of a schema. A reference is a bare name, whose namespace is made the default one. */
  private tag(
    local: string,
    { source, position }: Place,
    given: Attributes,
    children: readonly (SourceElement | undefined)[] = [],
  ): SourceElement {
    const attributes = new Map<string, string>();
    let defaultUri = "";
    for (const [key, value] of Object.entries(given)) {
      if (typeof value === "object") defaultUri = value.uri;
      if (value !== undefined) attributes.set(key, typeof value === "object" ? value.local : value);
    }
    const prefixes = cached(this.scopes, defaultUri, () => new Map([...this.namespaces.prefixes, ["", defaultUri]]));
    const present = children.filter((child) => child !== undefined);
    return { uri: XSD_NAMESPACE, local, source, position, attributes, prefixes, target: "", children: present };
  }
}

/** One ID per Element Type, and ID Attribute Default: §3.3.1. */
function soundId(attribute: AttributeDeclaration, isFirst: boolean): AttributeDeclaration {
  if (isFirst && attribute.value === undefined) return attribute;
  const reason = isFirst ? "An ID must be #IMPLIED or #REQUIRED" : "An element may have only one attribute of type ID";
  tolerate(attribute, reason, "It is taken for a name that need not be unique");
  return { ...attribute, type: "NCName" };
}

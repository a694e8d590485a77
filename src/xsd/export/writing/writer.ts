import { isGroup } from "../../../builders/content/model.js";
import { cached } from "../../../text/cached.js";
import { type Name, XSD_NAMESPACE } from "../../../text/names.js";
import { clarkOf } from "../../components/model.js";
import { capitalize } from "../../keys.js";
import { fixOrder } from "../content-models.js";
import type { Export } from "../context.js";
import { ownParticle } from "../hierarchy.js";
import type { Annotated, Attribute, Builtin, ComplexType, Element, Particle, Type, Wildcard } from "../model.js";
import { elementsIn, group, isSame } from "../model.js";
import { SchemaFile, textsOf } from "./files.js";
import { Constraints } from "./identity.js";
import { annotation, type Tag, tag } from "./markup.js";

type Defined = Exclude<Type, Builtin>;

function ownAttributes({ attributes, base }: ComplexType): Attribute[] {
  return attributes.filter(({ name }) => !base?.attributes.some((inherited) => isSame(inherited.name, name)));
}

/** The types that a type's definition refers to, once for each time that it does. */
function usedBy(type: Type): Type[] {
  if (type.kind === "builtin") return [];
  if (type.kind === "union") return [...type.members];
  if (type.kind !== "complex") return [type.kind === "list" ? type.item : type.base];
  const base = type.base ?? type.text;
  const declared = [...elementsIn(ownParticle(type)), ...ownAttributes(type)];
  return [...(base ? [base] : []), ...declared.map((each) => each.type)];
}

/** Decides what is global and what is local, and in which file, and writes it. */
export class SchemaWriter {
  private readonly files = new Map<string, SchemaFile>();
  private readonly uses = new Map<Type, number>();
  private readonly bases = new Set<Type | undefined>();
  private readonly typeNames = new Map<Type, Name>();
  private readonly elements = new Map<string, Element>();
  private readonly attributes = new Map<string, Attribute>();
  private readonly groups = new Map<Element, Name>();
  private readonly constraints: Constraints;
  private readonly pending: (() => void)[] = [];

  constructor(private readonly context: Export) {
    this.constraints = new Constraints(context);
  }

  /** `note` is about the document as a whole. */
  write(note: Annotated, roots: readonly Element[]): Record<string, string> {
    const { elements, attributes, types } = this.context.globals;
    const entry = this.file(roots[0]?.name.uri ?? "");
    const used = [...elements, ...attributes].map(({ type }) => type).concat(...types);
    for (const type of used) {
      this.uses.set(type, (this.uses.get(type) ?? 0) + 1);
      if (this.uses.get(type) === 1) used.push(...usedBy(type));
      if (type.kind === "complex") this.bases.add(type.base);
    }
    for (const element of elements) {
      if (!this.isGlobal(element)) this.context.lose(note, `The global element ${element.name.local} has two types`);
    }
    for (const attribute of attributes) this.isGlobalAttribute(attribute);
    // The names that are given come before those that are made up.
    const owners = new Map<string, Defined>();
    for (const type of [...types, ...this.uses.keys()]) {
      if (type.kind === "builtin" || type.name === undefined) continue;
      const owner = cached(owners, clarkOf(type.name), () => type);
      this.typeNames.set(type, this.nameOf(isSame(owner, type) ? owner : type, entry, ""));
    }
    for (const type of types) this.nameOf(type, entry, "");
    for (const work of this.pending) work();
    this.constraints.resolve();
    entry.definitions.unshift(...[annotation(note) ?? []].flat());
    const entryName = roots.length === 1 ? roots[0].name.local : roots[0]?.name.uri ? undefined : "schema";
    return textsOf([...this.files.values()], entryName);
  }

  private file(namespace: string): SchemaFile {
    this.context.prefixOf(namespace);
    return cached(this.files, namespace, () => new SchemaFile(namespace, this.context));
  }

  private define(namespace: string, make: (file: SchemaFile) => Tag): void {
    const file = this.file(namespace);
    this.pending.push(() => file.definitions.push(make(file)));
  }

  /** Makes an element global, unless a different one has its name. */
  private isGlobal(element: Element): boolean {
    const known = this.elements.get(clarkOf(element.name));
    if (known) return isSame(known, element);
    this.elements.set(clarkOf(element.name), element);
    this.define(element.name.uri, (file) => this.element(element, file, {}));
    return true;
  }

  private isGlobalAttribute(attribute: Attribute): boolean {
    const { name, type } = attribute;
    const known = this.attributes.get(clarkOf(name));
    if (known) return isSame(known.type, type) && !(known.fixed && this.context.globals.attributes.has(known));
    this.attributes.set(clarkOf(name), attribute);
    const isKnown = this.context.globals.attributes.has(attribute);
    this.define(name.uri, (file) => {
      const [reference, inline] = this.use(type, file, name.local);
      const attributes = { name: name.local, type: reference, fixed: isKnown ? attribute.fixed : undefined };
      return tag("attribute", attributes, isKnown ? annotation(attribute) : undefined, inline);
    });
    return true;
  }

  private nameOf(type: Type, from: SchemaFile, user: string): Name {
    if (type.kind === "builtin") return { uri: XSD_NAMESPACE, local: type.local };
    return cached(this.typeNames, type, () => {
      const home = type.name ? this.file(type.name.uri) : from;
      const claimed = home.claim("type", type.name?.local ?? type.hint ?? `${capitalize(user)}Type`);
      this.define(home.namespace, (file) => this.type(type, file, user || claimed.local, claimed.local));
      return claimed;
    });
  }

  /** A type as a reference or, if it is used only here and needs no name, as a definition in place. */
  private use(type: Type, file: SchemaFile, user: string): [reference?: string, inline?: Tag] {
    const isLocal = type.kind !== "builtin" && !type.name && !type.hint && !this.bases.has(type);
    if (isLocal && this.uses.get(type) === 1) return [undefined, this.type(type, file, user)];
    return [file.refer(this.nameOf(type, file, user))];
  }

  private type(type: Defined, file: SchemaFile, user: string, name?: string): Tag {
    if (type.kind === "complex") return this.complexType(type, file, user, name);
    const uses = usedBy(type).map((part) => this.use(part, file, user));
    const [[reference, inline]] = uses;
    if (type.kind === "list") return tag("simpleType", { name }, tag("list", { itemType: reference }, inline));
    if (type.kind === "restriction") {
      const facets = type.facets.map(([facet, value]) => tag(facet, { value }));
      return tag("simpleType", { name }, tag("restriction", { base: reference }, inline, ...facets));
    }
    // The order of members counts, and those that memberTypes names come first.
    const count = [...uses, []].findIndex(([base]) => base === undefined);
    const memberTypes = uses.slice(0, count).map(([base]) => base);
    const others = uses.slice(count).map(([base, own]) => own ?? tag("simpleType", {}, tag("restriction", { base })));
    return tag("simpleType", { name }, tag("union", { memberTypes: memberTypes.join(" ") || undefined }, ...others));
  }

  private complexType(type: ComplexType, file: SchemaFile, user: string, name?: string): Tag {
    const own = ownParticle(type);
    const model = own && (isGroup(own.term) ? own : group("sequence", [own], type.path));
    const ownWildcard = type.base?.anyAttribute ? undefined : type.anyAttribute;
    let content = [
      model && this.particle(model, file),
      ...ownAttributes(type).map((attribute) => this.attribute(attribute, file)),
      ownWildcard && this.wildcard("anyAttribute", ownWildcard, file),
    ];
    const base = type.base ?? type.text;
    if (base) {
      const reference = file.refer(this.nameOf(base, file, type.base ? user : `${user}Value`));
      const extension = tag("extension", { base: reference }, ...content);
      content = [tag(type.text ? "simpleContent" : "complexContent", {}, extension)];
    }
    const attributes = { name, abstract: type.abstract ? "true" : undefined, mixed: type.mixed ? "true" : undefined };
    return tag("complexType", attributes, annotation(type), ...content);
  }

  private particle({ term, min, max }: Particle, file: SchemaFile): Tag {
    const occurs = {
      minOccurs: min === 1 ? undefined : String(min),
      maxOccurs: max === 1 ? undefined : max === Infinity ? "unbounded" : String(max),
    };
    if (term.kind === "wildcard") return this.wildcard("any", term, file, occurs);
    if (term.kind !== "element") {
      const children = term.particles.map((part) => this.particle(part, file));
      if (term.kind === "all" && children.some(({ local }) => local === "group")) fixOrder(term, term, this.context);
      return tag(term.kind, occurs, annotation(term), ...children);
    }
    const { uri, local } = term.name;
    if (uri === file.namespace) return this.element(term, file, occurs);
    if (uri === "") return this.element(term, file, { form: "unqualified", ...occurs });
    if (this.isGlobal(term)) {
      const note = this.elements.get(clarkOf(term.name)) === term ? undefined : annotation(term);
      return tag("element", { ref: file.refer(term.name), ...occurs }, note);
    }
    // A group is the only way to declare a local element in another file's namespace.
    const name = cached(this.groups, term, () =>
      this.group("group", uri, local, (home) => this.element(term, home, {})),
    );
    return tag("group", { ref: file.refer(name), ...occurs });
  }

  private group(kind: "group" | "attributeGroup", uri: string, hint: string, make: (file: SchemaFile) => Tag): Name {
    const name = this.file(uri).claim("group", hint);
    this.define(uri, (home) =>
      tag(kind, { name: name.local }, kind === "group" ? tag("sequence", {}, make(home)) : make(home)),
    );
    return name;
  }

  private element(element: Element, file: SchemaFile, more: Tag["attributes"]): Tag {
    const { name, type, fixed, nillable, substitutable } = element;
    const [reference, inline] = this.use(type, file, name.local);
    const constraints = this.constraints.tags(element, file);
    const isBlocked = !substitutable && (type.kind !== "complex" || this.bases.has(type));
    const attributes = {
      name: name.local,
      type: reference,
      ...more,
      default: element.default,
      fixed,
      nillable: nillable ? "true" : undefined,
      block: isBlocked ? "extension restriction" : undefined,
    };
    return tag("element", attributes, annotation(element), inline, ...constraints);
  }

  private attribute(attribute: Attribute, file: SchemaFile): Tag {
    const { name, required, fixed } = attribute;
    const usage = { use: required ? "required" : undefined, default: attribute.default, fixed };
    if (name.uri === "" || name.uri === file.namespace) {
      const [type, inline] = this.use(attribute.type, file, name.local);
      const form = name.uri === "" ? undefined : "qualified";
      return tag("attribute", { name: name.local, type, form, ...usage }, annotation(attribute), inline);
    }
    if (this.isGlobalAttribute(attribute)) {
      return tag("attribute", { ref: file.refer(name), ...usage }, annotation(attribute));
    }
    const holder = this.group("attributeGroup", name.uri, name.local, (home) => this.attribute(attribute, home));
    return tag("attributeGroup", { ref: file.refer(holder) });
  }

  private wildcard(local: "any" | "anyAttribute", wildcard: Wildcard, file: SchemaFile, occurs = {}): Tag {
    const { only, other, process } = wildcard;
    // `##other` is relative to the file that it stands in.
    if (other !== undefined && other !== file.namespace) {
      const kind = local === "any" ? "group" : "attributeGroup";
      const holder = this.group(kind, other, "other", (home) => this.wildcard(local, wildcard, home));
      return tag(kind, { ref: file.refer(holder), ...occurs });
    }
    const namespace = other === undefined ? only?.map((uri) => uri || "##local").join(" ") : "##other";
    return tag(local, { namespace, processContents: process, ...occurs }, annotation(wildcard));
  }
}

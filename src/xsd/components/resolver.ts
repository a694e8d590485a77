import { tokens } from "../../restrictions/white-space.js";
import { cached } from "../../text/cached.js";
import { type Name, XSD_NAMESPACE } from "../../text/names.js";
import { type Definitions, nameOf } from "../documents/definitions.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { builtinType } from "./builtins.js";
import type {
  Attribute,
  AttributeGroup,
  AttributeUse,
  Element,
  Method,
  ModelGroup,
  SimpleType,
  Type,
  ValueConstraint,
} from "./model.js";

/** The components of one kind, each made once from its node. */
export class Components<T> {
  private readonly made = new Map<SchemaNode, T>();
  private readonly making = new Set<SchemaNode>();

  constructor(private readonly make: (node: SchemaNode) => T) {}

  of(node: SchemaNode): T {
    return cached(this.made, node, () => {
      if (this.making.has(node)) node.refuse(`The <${node.kind}> "${node.get("name")}" is defined in terms of itself`);
      this.making.add(node);
      return this.make(node);
    });
  }

  all(): T[] {
    return [...this.made.values()];
  }
}

/** What turning one node into a component needs of the rest of the schema. */
export interface Resolver {
  readonly definitions: Definitions;
  readonly types: Components<Type>;
  readonly elements: Components<Element>;
  readonly attributes: Components<Attribute>;
  readonly attributeUses: Components<AttributeUse>;
  readonly groups: Components<ModelGroup>;
  readonly attributeGroups: Components<AttributeGroup>;
  /** Work that waits until the component in hand is made. */
  readonly deferred: (() => void)[];
}

export function namedType(name: Name, from: SchemaNode, resolver: Resolver): Type {
  const builtin = name.uri === XSD_NAMESPACE ? builtinType(name.local) : undefined;
  return builtin ?? resolver.types.of(resolver.definitions.find("type", name, from));
}

/** The type that a node names in an attribute, or has as its child. */
export function givenType(node: SchemaNode, attribute: string, resolver: Resolver): Type | undefined {
  const name = node.reference(attribute);
  const child = node.child("simpleType", "complexType");
  if (name && child) node.refuse(`<${node.kind}> cannot have both "${attribute}" and <${child.kind}>`);
  return name ? namedType(name, node, resolver) : child && resolver.types.of(child);
}

export function expectSimple(type: Type, node: SchemaNode): SimpleType {
  return type.kind === "simple"
    ? type
    : node.refuse(`Expected a simple type, found the complex type "${type.name?.local}"`);
}

export function typeName(node: SchemaNode, { definitions }: Resolver): Name | undefined {
  return node.isGlobal && definitions.isCurrent(node) ? nameOf(node) : undefined;
}

/** The name of an element or attribute declaration, which a local one qualifies only if its form says so. */
export function declaredName(node: SchemaNode): Name {
  const form = node.get("form") ?? node.document.root.get(`${node.kind}FormDefault`);
  return node.isGlobal || form === "qualified" ? nameOf(node) : { uri: "", local: node.get("name") as string };
}

export function methodsOf(node: SchemaNode, attribute: "block" | "final"): ReadonlySet<Method> {
  const value = node.get(attribute) ?? node.document.root.get(`${attribute}Default`);
  return new Set(tokens(value === "#all" ? "extension restriction substitution list union" : value) as Method[]);
}

export function valueConstraintOf(node: SchemaNode): ValueConstraint | undefined {
  const [byDefault, fixed] = [node.raw("default"), node.raw("fixed")];
  if (fixed === undefined) return byDefault === undefined ? undefined : { kind: "default", text: byDefault, node };
  if (byDefault !== undefined) node.refuse(`<${node.kind}> cannot have both "default" and "fixed"`);
  return { kind: "fixed", text: fixed, node };
}

import { tokens } from "../../restrictions/strings/white-space.js";
import { cached } from "../../text/cached.js";
import { isNCName, type Name, XSD_NAMESPACE } from "../../text/names.js";
import { type Definitions, nameOf } from "../documents/definitions.js";
import { contain, Fault, requireVersion11 } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { LATER_TYPES } from "../documents/versioning.js";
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
  /** Why a node has no component. With `lax` it is asked for again, by each of its users. */
  readonly faults = new Map<SchemaNode, Fault>();

  constructor(private readonly make: (node: SchemaNode) => T) {}

  of(node: SchemaNode): T {
    return cached(this.made, node, () => {
      if (this.faults.has(node)) throw this.faults.get(node);
      if (this.making.has(node)) node.refuse(`The <${node.kind}> "${node.get("name")}" is defined in terms of itself`);
      this.making.add(node);
      try {
        // A declaration outlives its fault, so that a document which has it can be told.
        if (node.fault && node.kind !== "element" && node.kind !== "attribute") throw node.fault;
        return this.make(node);
      } catch (error) {
        if (error instanceof Fault) this.faults.set(node, error);
        throw error;
      }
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
  if (builtin && LATER_TYPES.includes(name.local)) requireVersion11(from.element, `The type xs:${name.local}`);
  return builtin ?? resolver.types.of(resolver.definitions.find("type", name, from));
}

/** The type that a node names in an attribute, or has as its child. */
export function givenType(node: SchemaNode, attribute: string, resolver: Resolver): Type | undefined {
  if (node.fault) throw node.fault;
  const name = node.reference(attribute);
  const child = node.child("simpleType", "complexType");
  if (name && child)
    node.tolerate(`<${node.kind}> cannot have both "${attribute}" and <${child.kind}>`, `"${attribute}" holds`);
  return name ? namedType(name, node, resolver) : child && resolver.types.of(child);
}

/** The declaration that a node is or refers to. With `lax`, a missing one gets a broken stand-in of that name. */
export function declarationAt<T>(
  node: SchemaNode,
  declarations: Components<T>,
  { definitions }: Resolver,
  standIn: (name: Name, fault: Fault) => T,
): T {
  const ref = node.isGlobal ? undefined : node.get("ref");
  if (ref === undefined) return declarations.of(node);
  return contain(
    () => declarations.of(definitions.find(node.kind as "element" | "attribute", node.reference("ref") as Name, node)),
    (fault) => {
      const [local, prefix = ""] = ref.split(":").reverse();
      if (!isNCName(local)) throw fault;
      return standIn({ uri: node.element.prefixes.get(prefix) ?? node.document.namespace, local }, fault);
    },
  );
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
  const uri = node.isGlobal ? undefined : node.get("targetNamespace");
  if (uri !== undefined) {
    checkTargetNamespace(node, uri);
    return { uri, local: node.get("name") as string };
  }
  const form = node.get("form") ?? node.document.root.get(`${node.kind}FormDefault`);
  return node.isGlobal || form === "qualified" ? nameOf(node) : { uri: "", local: node.get("name") as string };
}

/** XSD 1.1 §3.2.3 and §3.3.3: a local declaration may be in another namespace only to restrict one that is there. */
function checkTargetNamespace(node: SchemaNode, uri: string): void {
  if (node.raw("form") !== undefined) {
    node.tolerate(`<${node.kind}> cannot have both "targetNamespace" and "form"`, '"targetNamespace" holds');
  }
  let step = node.parent;
  while (step && step.kind !== "restriction" && step.kind !== "complexType") step = step.parent;
  const base = step?.reference("base");
  const restricts = base !== undefined && !(base.uri === XSD_NAMESPACE && base.local === "anyType");
  if (uri !== node.document.namespace && !restricts) {
    node.tolerate(`A local <${node.kind}> can have another target namespace only in the restriction of a complex type`);
  }
}

export function methodsOf(node: SchemaNode, attribute: "block" | "final"): ReadonlySet<Method> {
  const value = node.get(attribute) ?? node.document.root.get(`${attribute}Default`);
  return new Set(tokens(value === "#all" ? "extension restriction substitution list union" : value) as Method[]);
}

export function valueConstraintOf(node: SchemaNode): ValueConstraint | undefined {
  const [byDefault, fixed] = [node.raw("default"), node.raw("fixed")];
  if (fixed === undefined) return byDefault === undefined ? undefined : { kind: "default", text: byDefault, node };
  if (byDefault !== undefined) node.tolerate(`<${node.kind}> cannot have both "default" and "fixed"`, '"fixed" holds');
  return { kind: "fixed", text: fixed, node };
}

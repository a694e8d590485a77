import type {
  ElementOptions,
  Markup,
  NamedTypes,
  SequenceOptions,
  XPathPlacement,
  XsdVersion,
} from "../builders/binding.js";
import type { ValueConstraint } from "../builders/constant.js";
import type { Arrangement } from "../builders/content/arrange.js";
import type { Token } from "../builders/content/particle.js";
import type { State } from "../builders/content/state.js";
import type { Datatype } from "../restrictions/datatype.js";
import type { TypeDefinition } from "../restrictions/type-definition.js";
import type { Name } from "../text/names.js";
import type { Packed } from "../text/packed.js";
import { definitionOf } from "../zod/definition.js";
import type { Constraint } from "./constraint.js";
import type { Context, Namespaces } from "./context.js";
import type { Discriminator } from "./discriminator.js";
import type { Step } from "./path.js";
import type { Wildcard } from "./wildcard.js";
import type { Wrappers } from "./wrappers.js";

declare module "../zod/definition.js" {
  interface Definition {
    xmlConditions?: Conditions;
  }
}

// The builders of the folder `structures` bring their own code, so that programs without them bundle none.
declare module "../builders/binding.js" {
  interface SequenceStructure {
    ordering: Ordering;
  }
  interface DerivedStructure {
    plan(options: DerivedOptions, wrappers: Wrappers, context: Context): DerivedNode;
  }
  interface WildcardStructure {
    plan(structure: WildcardStructure, context: Context): Wildcard;
  }
}

/** How a sequence's automaton is made, and how children that stray from it are reported: see `read/order.ts`. */
export interface Ordering {
  start(children: Field[], options: SequenceOptions, label: string): State;
  rearrange(body: Body, slots: unknown[]): Arrangement;
  report(binder: object, body: Body, arranged: Arrangement, violation: object, start: number, ordinal: number): void;
}

/**
 * Assertions or alternatives. Their builder brings the code, which takes over from the binder, the encoder and JSON's
 * decoder, so that programs without them bundle none.
 */
export interface Conditions {
  read(binder: object, node: TypeNode, declaration: Declaration, instance: object): unknown;
  encode(encoder: object, node: TypeNode, value: unknown): unknown;
  decode(decoder: object, node: TypeNode, json: unknown): unknown;
}

/**
 * How an object or a record is spread among the children of the enclosing element: by `xml.group` or `xml.entries`. To
 * the encoder and to JSON it is an object or a record like any other. As for `Conditions`, the builder brings the code.
 */
export interface Spread {
  readonly kind: "group" | "entries";
  /** For entries: see `layoutIn`. */
  readonly layout?: object;
  /** The children that it stands for. */
  terms(): readonly TermNode[];
  /** Their elements, each with whether it can only come after another of them. */
  leaves(): readonly Pick<Leaf, "node" | "follows">[];
  mayBeEmpty(): boolean;
  /** Throws if a body that has it cannot tell its elements from the others. */
  check(body: Body): void;
  /** Binds the child at hand, and any more that belong with it. Gives what the field's slot is to hold. */
  read(binder: object, field: Field, lookahead: object): unknown;
  /** Makes the value of what its slot holds, if anything, once the enclosing element has been read. */
  finish(binder: object, slot: unknown, ordinal: number): unknown;
  write(emitter: object, encoded: unknown): void;
  /** The names of the elements that a value is, and the way to a part of it: see `stepsOf`. */
  locals(value: unknown): string[];
  steps(value: unknown, path: readonly PropertyKey[]): Step[];
}

interface Common extends Wrappers {
  /** The keys that lead to it, for errors about the schema. */
  readonly label: string;
  /** Only on an object or on derived types. */
  readonly conditions?: Conditions | undefined;
  /** Only on a `SpreadNode`. */
  readonly spread?: Spread | undefined;
}

export interface AtomNode extends Common {
  readonly kind: "atom";
  readonly datatype: Datatype;
  /** Whether its values are IDs, references to them or the names of entities. */
  readonly identifier: boolean;
  /** Set on `xml.innerXml()`, whose text is markup. */
  readonly markup?: Markup | undefined;
  readonly simpleType: TypeDefinition | undefined;
}

export interface ListNode extends Common {
  readonly kind: "list";
  readonly item: SimpleNode;
  /** For a tuple, the types of its first items. `item` is then that of its rest, or else the last of these. */
  readonly positions?: readonly SimpleNode[] | undefined;
  readonly simpleType: TypeDefinition | undefined;
}

/** A union whose members are all simple, so that text decides among them. */
export interface UnionNode extends Common {
  readonly kind: "union";
  readonly members: readonly SimpleNode[];
  readonly simpleType: TypeDefinition | undefined;
}

/** A union with a complex member, so that the whole element decides. */
export interface ComplexUnionNode extends Common {
  readonly kind: "complexUnion";
  readonly members: readonly TypeNode[];
  readonly discriminator: Lazy<Discriminator> | undefined;
}

export type AnyUnion = UnionNode | ComplexUnionNode;

/** A `z.record`: an element's children by their names. The body's only field is what one name stands for. */
export interface RecordNode extends Common {
  readonly kind: "record";
  readonly keys: SimpleNode;
  readonly body: Lazy<Body>;
}

/** A container as only JSON can hold it, such as a record with any keys. The `json` folder plans and walks it. */
export interface JsonNode extends Common {
  readonly kind: "json";
}

/** An object; or a type whose value is just its `children`, as for a wrapper or a choice's parent. That has one field. */
export interface ObjectNode extends Common {
  readonly kind: "object" | "children";
  readonly body: Lazy<Body>;
}

export interface DerivedNode extends Common {
  readonly kind: "derived";
  readonly tag: "type";
  readonly options: readonly Variant[];
  readonly fallback: Variant | undefined;
  read(binder: object, node: DerivedNode, declaration: Declaration, instance: object): unknown;
}

export interface AnyTypeNode extends Common {
  readonly kind: "anyType";
  readonly wildcard: Wildcard;
}

export interface AnyAttributesNode extends Common {
  readonly kind: "anyAttributes";
  readonly wildcard: Wildcard;
}

/** A named element. The Zod wrappers are those of its content. */
export interface ElementNode extends Common {
  readonly kind: "element";
  readonly declaration: Declaration;
  readonly content: TypeNode;
}

export interface WildcardNode extends Common {
  readonly kind: "wildcard";
  readonly wildcard: Wildcard;
}

export interface ChoiceNode extends Common {
  readonly kind: "choice";
  readonly tag: "kind";
  readonly options: readonly Branch[];
}

/** Siblings, as an array. Mixed content has text among them. */
export interface RepeatNode extends Common {
  readonly kind: "repeat" | "mixed";
  readonly item: TermNode;
  /** As in a list. A tuple's items are all elements. */
  readonly positions?: readonly TermNode[] | undefined;
}

export type SpreadNode = (ObjectNode | RecordNode) & { readonly kind: "object" | "record"; readonly spread: Spread };

/** What text can hold. */
export type SimpleNode = AtomNode | ListNode | UnionNode;
/** What an element can hold. */
export type TypeNode = SimpleNode | ComplexUnionNode | ObjectNode | RecordNode | DerivedNode | AnyTypeNode | JsonNode;
/** What stands for children of the enclosing element. */
export type TermNode = ElementNode | WildcardNode | ChoiceNode | RepeatNode | SpreadNode;
export type Node = TypeNode | TermNode | AnyAttributesNode;

export interface Variant extends Name {
  readonly key: string;
  readonly node: TypeNode;
}

export interface Branch {
  readonly key: string;
  readonly node: TermNode;
}

export interface Declaration extends Name {
  /** The prefix that the schema spells it with, and those that are in scope. */
  readonly prefix: string | undefined;
  readonly namespaces: Namespaces | undefined;
  /** Its name in messages. */
  shown: string;
  readonly packed: Packed | undefined;
  /** Whether the element's content is an atom on which neither its options nor the rest of the document bear. */
  readonly plain: boolean;
  /** Undefined leaves it to the enclosing element. */
  readonly cdata: boolean | undefined;
  /** What an empty element holds: its `default` or `fixed` option. */
  readonly constant: ValueConstraint | undefined;
  readonly strict: boolean;
  readonly block: boolean;
  /** Undefined leaves it to the enclosing element. */
  readonly unknownElements: ElementOptions["unknownElements"];
  readonly types: NamedTypes | undefined;
  /** Empty where there is only an `xsdVersion`, whose rules are enforced along with them. */
  readonly constraints: readonly Constraint[] | undefined;
  readonly xsdVersion: XsdVersion | undefined;
}

export interface Field extends Name {
  readonly role: "children" | "attribute" | "anyAttributes" | "text" | "xpath" | "json";
  readonly key: string;
  readonly prefix: string | undefined;
  readonly packed: Packed | undefined;
  /** Its place among the fields, and in the array that collects their values. */
  readonly slot: number;
  readonly node: Node;
  /** The node that has the field's Zod wrappers: the content, for an element. */
  readonly type: Node;
  readonly repeated: boolean;
  /** Whether it has room for more after its first element: an array does, and so does `xml.entries`. */
  readonly recurs: boolean;
  readonly fixed: ValueConstraint | undefined;
  readonly implied: ValueConstraint | undefined;
  readonly xpath: XPathPlacement | undefined;
  /** By branch; under undefined for a field that has no branches. */
  readonly tokens: ReadonlyMap<string | undefined, Token>;
  /** The attribute that came after this one when it was last read, and so probably will again. */
  nextAttribute: Field | undefined;
}

/** An element that a body can have as a child, and the branches that lead from its field to it. */
export interface Leaf {
  readonly field: Field;
  readonly node: ElementNode | WildcardNode;
  readonly route: readonly Branch[];
  readonly token: Token;
  /** Whether one of those branches is an array, which takes all the siblings in a row that belong to it; or it is spread. */
  readonly inArray: boolean;
  /** The outermost group, or the entries, that it is part of. */
  readonly within?: SpreadNode;
  /** Whether it is in a group that cannot begin with it. */
  readonly follows?: boolean;
}

/** The children that an object takes beside its fields. What they come to is kept in the slot after the last field's. */
export interface Catchall {
  readonly record: RecordNode;
  /** Whether they are kept as they stand, whatever their namespace. */
  readonly loose: boolean;
  readonly uri: string;
}

/** The fields of an object, indexed in the ways that reading and writing need. */
export interface Body {
  readonly fields: readonly Field[];
  readonly byKey: ReadonlyMap<string, Field>;
  /** If not, the value is that of the only field. */
  readonly isObject: boolean;
  readonly strict: boolean;
  readonly typeName: string | undefined;

  readonly attributeFields: readonly Field[];
  /** By local name. */
  readonly attributes: ReadonlyMap<string, readonly Field[]>;
  /** The attribute that came first when the body was last read. */
  firstAttribute: Field | undefined;
  readonly anyAttributes: Field | undefined;
  readonly text: Field | undefined;
  readonly mixed: Field | undefined;
  readonly xpaths: readonly Field[];
  readonly children: readonly Field[];
  /** By local name. */
  readonly named: ReadonlyMap<string, readonly Leaf[]>;
  readonly wildcards: readonly Leaf[];
  readonly catchall: Catchall | undefined;

  /** How its children are ordered: freely, by key, or by a content model. */
  readonly order: "any" | "keys" | "content";
  /** Set unless the order is free. */
  readonly ordering: Ordering | undefined;
  readonly start: State;
  /** The field of its open content, if that may come anywhere and keeps no place. */
  readonly interleaved: Field | undefined;
  /** The automaton that takes the children in any order. */
  readonly anyOrder: State;
  /** XSD's empty content, which has no white space either. */
  readonly empty: boolean;

  /** The optional fields for which Zod may refuse an `undefined` that is spelt out. */
  readonly exact: readonly Field[];
  /** The fields that need more than `toObject` does once the element has been read. */
  readonly unfinished: readonly Field[];
  /** For the `compile` folder. */
  profile: object | undefined;
  toObject: (slots: unknown[]) => Record<string, unknown>;
  toSlots: (object: Record<string, unknown>) => unknown[];
  /** For the `compile` folder. */
  prepared: object | undefined;
}

/** A part of a plan that is made on demand, which is what lets schemas be recursive. */
export class Lazy<T> {
  private value: T | undefined = undefined;

  constructor(private readonly make: () => T) {}

  /** The part, if something has needed it yet. */
  peek(): T | undefined {
    return this.value;
  }

  get(): T {
    this.value ??= this.make();
    return this.value;
  }
}

type Parts<N> = N extends Node ? Omit<N, keyof Wrappers | "identifier"> : never;

/** Every node has every property, so that the binder's hot paths see one hidden class. */
export function makeNode<P extends Parts<Node>>(wrappers: Wrappers, parts: P): Node & P {
  const given = parts as Record<string, unknown>;
  const node = {
    kind: parts.kind,
    label: parts.label,
    schema: wrappers.schema,
    core: wrappers.core,
    effects: wrappers.effects,
    pureChecks: wrappers.pureChecks,
    absence: wrappers.absence,
    nullable: wrappers.nullable,
    optional: wrappers.optional,
    defaulted: wrappers.defaulted,
    datatype: given.datatype,
    identifier: /^(ID|IDREF|ENTITY)$/.test((given.datatype as Datatype | undefined)?.builtin ?? ""),
    markup: given.markup,
    simpleType: given.simpleType,
    item: given.item,
    positions: given.positions,
    members: given.members,
    discriminator: given.discriminator,
    keys: given.keys,
    body: given.body,
    tag: given.tag,
    options: given.options,
    fallback: given.fallback,
    read: given.read,
    wildcard: given.wildcard,
    declaration: given.declaration,
    content: given.content,
    conditions: given.conditions,
    spread: given.spread,
  };
  return node as unknown as Node & P;
}

export function isSimple(node: Node): node is SimpleNode {
  return node.kind === "atom" || node.kind === "list" || node.kind === "union";
}

export function isSpread(node: Node): node is SpreadNode {
  return node.spread !== undefined;
}

export function markupIn(node: Node): Markup | undefined {
  return node.kind === "atom" ? node.markup : undefined;
}

export function isRepeat(node: Node): node is RepeatNode {
  return node.kind === "repeat" || node.kind === "mixed";
}

/** Whether a type is an object whose text is `z.null()`: the attributes of an element that can only be nil. */
export function isOnlyNil(node: TypeNode): boolean {
  const text = node.kind === "object" ? node.body.get().text : undefined;
  return text !== undefined && definitionOf(text.node.core).type === "null";
}

/** The field of a `children` type or a record. */
export function onlyField(node: ObjectNode | RecordNode): Field {
  return node.body.get().fields[0] as Field;
}

/** The nodes directly within a node, short of bodies. */
export function partsOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "list":
    case "repeat":
    case "mixed":
      return node.positions === undefined ? [node.item] : [...new Set([...node.positions, node.item])];
    case "union":
    case "complexUnion":
      return node.members;
    case "derived":
    case "choice":
      return node.options.map((option) => option.node);
    case "element":
      return [node.content];
    default:
      return node.spread?.terms() ?? [];
  }
}

/** The elements that a term can be; for a group, those that it can begin with. */
export function elementsOf(node: TermNode): (ElementNode | WildcardNode)[] {
  if (node.kind === "element" || node.kind === "wildcard") return [node];
  if (isSpread(node)) return node.spread.leaves().flatMap((leaf) => (leaf.follows ? [] : leaf.node));
  return (partsOf(node) as TermNode[]).flatMap(elementsOf);
}

/** The names of the children that a body declares. */
export function declaredNames(body: Body): Name[] {
  return [...body.named.values()].flat().map(({ node }) => (node as ElementNode).declaration);
}

export function hasAttribute(body: Body | undefined, { uri, local }: Name): boolean {
  return body?.attributes.get(local)?.some((field) => field.uri === uri) ?? false;
}

import type { NamedTypes } from "../builders/binding.js";
import type { ValueConstraint } from "../builders/constant.js";
import type { Token } from "../builders/content/particle.js";
import { schemaError } from "../plan/context.js";
import type {
  AtomNode,
  Body,
  Branch,
  Declaration,
  Field,
  Node,
  RepeatNode,
  SimpleNode,
  TermNode,
  TypeNode,
  Variant,
} from "../plan/node.js";
import { markupIn } from "../plan/node.js";
import type { Plan } from "../plan/plan.js";
import { Invalid } from "../restrictions/datatype.js";
import type { Limits } from "../text/limits.js";
import { fromClark, type Name, toClark, XSI_NAMESPACE } from "../text/names.js";
import { Writer, type WriterOptions } from "../text/writer.js";
import { markOf } from "../validation/encode-union.js";
import type { Entry } from "../validation/encoded.js";
import { type Chosen, Pending, type Slots } from "../validation/encoded.js";
import { sameValue } from "../validation/equal.js";
import { type Dangling, Identity } from "../validation/identity.js";
import { acceptsEmpty, checkFixed, collectImplied } from "../validation/simple.js";
import { Validation } from "../validation/validation.js";
import { engineOf } from "../validation/xpath-engine.js";
import { hasOwnAttributes, isBareNil } from "./bare-nil.js";
import { emitRecord } from "./record.js";
import { readsFromBlank, spell } from "./spell.js";
import { declareAll, emitAnyType, emitAttributes, emitWildcard } from "./wildcard.js";

/** A place in the output for items that come later. */
export interface Hole {
  readonly pending: Pending;
  readonly node: RepeatNode;
  readonly field: Field;
  readonly body: Body;
  /** The order of the enclosing element's children, in which one token stands for all of the items. */
  readonly order: readonly Token[] | undefined;
  readonly types: NamedTypes | undefined;
  /** The text before it. */
  readonly before: string;
  readonly writer: Writer;
}

/** Tells which attributes an object writes by itself. */
function ownAttributes(body: Body, slots: Slots, rest: object = {}): (name: string) => boolean {
  const written = body.attributeFields.filter(({ slot }) => slots[slot] !== undefined);
  return (name) => Object.hasOwn(rest, name) || written.some(({ uri, local }) => toClark(uri, local) === name);
}

/** The binder's inverse: turns an encoded value into a writer's events, and checks what depends on spelling and place. */
export class Emitter extends Validation {
  writer: Writer;
  readonly identity: Identity;
  /** Attributes for the next start tag, by Clark name: the root's schema locations, or those of a `DerivedElement`. */
  extra: Record<string, string> | undefined = undefined;
  /** The `xsi:type` for the next start tag. */
  typeName: Name | undefined = undefined;
  readonly holes: Hole[] = [];
  /** The names of the open elements. */
  readonly open: Name[] = [];
  readonly refuseText = (message: string): void => void this.report("value", message);

  /** What comes before the root element. */
  prolog = "";

  constructor(
    limits: Limits,
    private readonly options: WriterOptions,
    prefixes?: Plan["prefixes"],
    dangling?: Dangling,
  ) {
    super(limits);
    this.writer = new Writer(options, this.refuseText, prefixes);
    this.identity = new Identity(this, dangling);
  }

  /** The prefix that the schema spells a name with, unless the write options have a say on it. */
  prefixOf({ prefix, uri }: Declaration | Field): string | undefined {
    if (prefix === undefined) return undefined;
    const { namespaces } = this.options;
    return namespaces !== undefined && Object.values(namespaces).includes(uri) ? undefined : prefix;
  }

  term(node: TermNode, encoded: unknown, body: Body): void {
    const start = this.issues.length;
    if (node.kind === "element") this.element(node.declaration, node.content, encoded);
    else if (node.kind === "wildcard") emitWildcard(this, node, encoded, body);
    else if (node.kind === "choice") {
      const { index, value } = encoded as Chosen;
      this.term((node.options[index] as Branch).node, value, body);
      if (this.issues.length > start) this.prefix(start, "value");
    } else {
      const items = encoded as unknown[];
      for (let index = 0; index < items.length; index++) {
        if (!this.occurrence(node, items, index, body, start)) return;
      }
    }
  }

  /** The short way for most elements, which have only a value. Says whether it would do. */
  protected leaf(declaration: Declaration, { datatype }: AtomNode, encoded: unknown): boolean {
    const { packed, uri } = declaration;
    if (packed === undefined || encoded === null || this.extra !== undefined) return false;
    if (this.identity.watching && !this.identity.ignores(declaration)) return false;
    const text = datatype.format(encoded, this.writer);
    return typeof text === "string" && this.writer.leaf(uri, packed, text, this.prefixOf(declaration));
  }

  /** Writes one item of an array. Returns whether to go on. */
  private occurrence(node: RepeatNode, items: unknown[], index: number, body: Body, start: number): boolean {
    const mark = this.issues.length;
    const item = items[index];
    if (node.kind === "mixed" && typeof item === "string") this.writer.text(item);
    else this.term(node.item, item, body);
    return this.issues.length === mark || !this.failsAt(index, mark, start);
  }

  element(declaration: Declaration, content: TypeNode, encoded: unknown): void {
    if (declaration.plain && this.leaf(declaration, content as AtomNode, encoded)) return;
    const { types } = this;
    const { cdata } = this.writer;
    const entered = this.start(declaration, content);
    this.content(content, encoded, declaration);
    this.end(entered, types, cdata);
  }

  /** Starts an element. Says whether identity constraints were told of it. */
  start(declaration: Declaration, content: TypeNode): boolean {
    const { identity, writer } = this;
    const { constraints, types, cdata } = declaration;
    if (types !== undefined) this.types = types;
    if (cdata !== undefined) writer.cdata = cdata;
    const entered =
      (identity.watching || constraints !== undefined) && identity.enter(declaration, -1, content.nullable);
    writer.start(declaration.uri, declaration.local, declaration.packed, this.prefixOf(declaration));
    this.open.push(declaration);
    return entered;
  }

  /** Ends it, and goes back to the `types` and `cdata` of its parent. */
  end(entered: boolean, types: NamedTypes | undefined, cdata: boolean): void {
    this.open.pop();
    this.writer.end();
    this.writer.cdata = cdata;
    if (entered) this.identity.leave();
    this.types = types;
  }

  /** Writes the attributes and the content of the element that was just started. `nullable` is about outer types. */
  content(node: TypeNode, encoded: unknown, declaration: Declaration, outer = false): void {
    const start = this.issues.length;
    const nullable = outer || node.nullable;
    if (encoded === null) {
      this.finishStartTag();
      this.nil(declaration);
    } else if (node.kind === "object" || node.kind === "children") {
      if (nullable && isBareNil(node, encoded) && !hasOwnAttributes(this.extra)) {
        this.report("value", "An object with null text and no attributes would be read back as null: pass null");
      }
      this.body(node.body.get(), encoded as Slots, declaration);
    } else if (node.kind === "derived") {
      const { index, value, selected } = encoded as Chosen;
      const variant = node.options[index] as Variant;
      // With no type, a nil element would be read back as null, where the whole can be that.
      if (!(selected ?? variant === node.fallback) || (nullable && isBareNil(variant.node, value)))
        this.typeName = variant;
      this.content(variant.node, value, declaration);
      this.prefix(start, "value");
    } else if (node.kind === "complexUnion") {
      const { index, value, mark } = encoded as Chosen;
      if (mark !== undefined) this.typeName ??= fromClark(mark);
      this.content(node.members[index] as TypeNode, value, declaration, nullable);
    } else if (node.kind === "anyType") emitAnyType(this, node, encoded, declaration);
    else if (node.kind === "record") emitRecord(this, node, encoded as Entry[]);
    else {
      if (node.kind === "union") this.markMember(node, encoded);
      this.finishStartTag();
      this.text(node as SimpleNode, encoded, declaration);
    }
    if (this.issues.length > start) this.claim(start, node);
  }

  private markMember(node: Node, encoded: unknown): void {
    const mark = markOf(node, encoded);
    if (mark !== undefined) this.typeName ??= fromClark(mark);
  }

  /** Writes what was set aside for this start tag. `own` says which attributes the element has by itself. */
  finishStartTag(own?: (name: string) => boolean): void {
    const { extra, typeName, writer } = this;
    if (extra === undefined && typeName === undefined) return;
    this.extra = this.typeName = undefined;
    if (extra !== undefined) declareAll(this, extra);
    if (typeName !== undefined && !own?.(toClark(XSI_NAMESPACE, "type"))) {
      const prefix = writer.prefixFor(typeName.uri);
      writer.attribute(XSI_NAMESPACE, "type", `${prefix}${prefix && ":"}${typeName.local}`);
    }
    if (extra !== undefined) emitAttributes(this, extra, undefined, own);
  }

  private nil({ constant }: Declaration): void {
    if (constant?.fixed) this.report("value", "Expected the fixed value, found null");
    this.writer.attribute(XSI_NAMESPACE, "nil", "true");
    this.identity.nil();
  }

  /** The text of a simple value, or undefined if it has none, which is then reported. */
  spelled(node: SimpleNode, encoded: unknown): string | undefined {
    const text = node.kind === "atom" ? node.datatype.format(encoded, this.writer) : spell(node, encoded, this.writer);
    if (typeof text !== "string") return void this.report(text.rule, text.message);
    if (node.kind !== "atom" || node.identifier || this.collecting) this.collect(node, encoded);
    return text;
  }

  private spelledFixed(fixed: ValueConstraint, node: SimpleNode, encoded: unknown): string | undefined {
    const text = checkFixed(this, fixed, node, -1, () => this.spelled(node, encoded));
    if (node.kind !== "atom" || fixed.namespaces.size > 0 || text === fixed.text) return text;
    // libxml2 compares the text and not the value, so the schema's own spelling is the safer one.
    const value = fixed.valueIn(node.datatype);
    return !(value instanceof Invalid) && node.datatype.format(value, this.writer) === text ? fixed.text : text;
  }

  private collect(node: SimpleNode, encoded: unknown): void {
    if (node.kind === "list") for (const item of encoded as unknown[]) this.collect(node.item, item);
    else if (node.kind === "union")
      this.collect(node.members[(encoded as Chosen).index] as SimpleNode, (encoded as Chosen).value);
    else if (node.identifier || this.collecting) this.atoms.push({ datatype: node.datatype, value: encoded });
  }

  private text(node: SimpleNode, encoded: unknown, { constant, uri }: Declaration): void {
    const text = constant?.fixed ? this.spelledFixed(constant, node, encoded) : this.spelled(node, encoded);
    if (text === "" && constant?.implied) collectImplied(this, constant, node, -1);
    else if (text === "") this.avoidDefault(constant, () => readsFromBlank(node, encoded));
    const markup = markupIn(node);
    if (text && markup) markup.write(this.writer, text, uri);
    else if (text !== undefined) this.writer.text(text);
    if (this.collecting || this.atoms.length > 0) this.identity.text(-1);
  }

  /** For an element with nothing in it, which would be read as its default. A space prevents that: XSD §3.3.4. */
  avoidDefault(constant: ValueConstraint | undefined, mayBeBlank?: () => boolean): void {
    if (!constant?.text || constant.implied || constant.fixed) return;
    if (mayBeBlank?.()) this.writer.text(" ");
    else this.report("value", `An empty element would be read back as its default, "${constant.text}"`);
  }

  /** For repeated elements of which there are none. */
  private refuseDefaultItems(node: Node): void {
    const { value } = this.compute(node);
    if (sameValue(value, []) || sameValue(value, this.refine(node, [], this.issues.length))) return;
    this.report("value", "An empty array would be read back as the default: give the elements a wrapper");
  }

  private body(body: Body, slots: Slots, declaration: Declaration): void {
    const { issues } = this;
    const start = issues.length;
    const rest = body.anyAttributes && (slots[body.anyAttributes.slot] as Record<string, string> | undefined);
    if (rest !== undefined) declareAll(this, rest);
    if (body.text?.node.kind === "union") this.markMember(body.text.node, slots[body.text.slot]);
    if (this.extra !== undefined || this.typeName !== undefined) this.finishStartTag(ownAttributes(body, slots, rest));

    for (const field of body.attributeFields) this.attribute(field, slots[field.slot]);
    if (rest !== undefined) {
      const mark = issues.length;
      emitAttributes(this, rest, body.anyAttributes);
      this.prefix(mark, body.anyAttributes?.key as string);
    }

    const xpath = body.xpaths.length > 0 ? body.xpaths[0] : undefined;
    const finishXPaths = xpath && engineOf(xpath).write(this, body, slots);
    if (body.text === undefined) this.children(body, slots, declaration, start);
    else this.textField(body.text, slots[body.text.slot], declaration);
    finishXPaths?.();
  }

  attribute(field: Field, encoded: unknown): void {
    if (encoded === undefined && field.implied === undefined) return;
    const mark = this.issues.length;
    const node = field.node as SimpleNode;
    if (encoded === undefined && field.implied) collectImplied(this, field.implied, node, -1);
    const text = encoded === undefined ? undefined : this.spelled(node, encoded);
    if (text !== undefined) this.writer.attribute(field.uri, field.local, text, field.packed, this.prefixOf(field));
    if (this.collecting || this.atoms.length > 0) this.identity.attribute(field, -1);
    if (this.issues.length > mark) this.prefix(mark, field.key);
  }

  textField({ node, key }: Field, encoded: unknown, declaration: Declaration): void {
    const mark = this.issues.length;
    if (encoded === null) this.nil(declaration);
    else if (encoded !== undefined) this.text(node as SimpleNode, encoded, declaration);
    else this.avoidDefault(declaration.constant, () => !node.defaulted && !acceptsEmpty(node as SimpleNode));
    if (this.issues.length > mark) this.prefix(mark, key);
  }

  child(field: Field, encoded: unknown, body: Body): void {
    if (!field.repeated) this.term(field.node as TermNode, encoded, body);
    else if (encoded instanceof Pending) this.hole(encoded, field, body, undefined);
    else if ((encoded as unknown[]).length > 0) this.term(field.node as TermNode, encoded, body);
    else if (field.type.defaulted) this.refuseDefaultItems(field.type);
  }

  private children(body: Body, slots: Slots, { constant }: Declaration, start: number): undefined {
    const { issues } = this;
    if (body.mixed !== undefined) {
      this.writer.inline();
      const content = (slots[body.mixed.slot] ?? []) as unknown[];
      if (content.every((item) => item === "")) this.avoidDefault(constant);
      if (constant?.fixed && content.length > 0 && content.join("") !== constant.text) {
        this.report("value", `Expected the fixed text "${constant.text}", found other content`);
      }
    }
    if (slots.order !== undefined) return this.arranged(body, slots, slots.order, start);
    for (const field of body.children) {
      const encoded = slots[field.slot];
      if (encoded === undefined) continue;
      const mark = issues.length;
      this.child(field, encoded, body);
      if (issues.length === mark) continue;
      if (body.isObject) this.prefix(mark, field.key);
      if (this.overflows(start)) return;
    }
  }

  /** Writes children in the order that the encoder found for a content model. Text goes before the element it precedes. */
  private arranged(body: Body, slots: Slots, order: readonly Token[], start: number): undefined {
    const taken: number[] = [];
    const next = (field: Field, onlyText: boolean): boolean => {
      const mark = this.issues.length;
      const encoded = slots[field.slot];
      if (encoded instanceof Pending) this.hole(encoded, field, body, order);
      else if (!field.repeated) this.term(field.node as TermNode, encoded, body);
      else {
        const items = encoded as unknown[];
        let index = taken[field.slot] ?? 0;
        while (field === body.mixed && typeof items[index] === "string") {
          this.occurrence(field.node as RepeatNode, items, index++, body, start);
        }
        if (!onlyText) this.occurrence(field.node as RepeatNode, items, index++, body, start);
        taken[field.slot] = index;
      }
      return this.issues.length === mark || !this.failsAt(field.key, mark, start);
    };
    for (const { key } of order) if (!next(body.byKey.get(key) as Field, false)) return;
    if (body.mixed !== undefined && slots[body.mixed.slot] !== undefined) next(body.mixed, true);
  }

  private hole(pending: Pending, field: Field, body: Body, order: readonly Token[] | undefined): void {
    const node = field.node as RepeatNode;
    if (this.identity.watching || node.kind !== "repeat") {
      throw schemaError(
        node,
        "is within an identity constraint or is mixed, so it cannot be streamed: give it an array",
      );
    }
    const writer = this.writer.fork(this.refuseText);
    this.holes.push({ pending, node, field, body, order, types: this.types, before: this.writer.take(), writer });
  }
}

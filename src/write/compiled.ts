import type { PreparedNode } from "../compile/values/prepared-node.js";
import { DirectWalk } from "../compile/values/walk.js";
import type { XmlWalk } from "../compile/writing/handover.js";
import { codeForObject, codeForTerm, noteUnseen } from "../compile/writing/heat.js";
import type {
  AtomNode,
  Body,
  Declaration,
  DerivedNode,
  Field,
  ListNode,
  TermNode,
  TypeNode,
  Variant,
} from "../plan/node.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { type Packed, pack } from "../text/packed.js";
import type { Words } from "../text/writer/output.js";
import type { Writer } from "../text/writer/writer.js";
import type { Slots } from "../validation/encode/encoded.js";
import type { Encoder } from "../validation/encode/encoder.js";
import type { Emitter } from "./emitter.js";
import { emitChild, emitStartTag } from "./object.js";
import { spell } from "./spell.js";

const XSI_TYPE = /* @__PURE__ */ pack("type");

/** The side of the encoder and the emitter in each handover from compiled code. */
export class CompiledWriter extends DirectWalk implements XmlWalk {
  readonly writer: Writer;
  /** For the tag that is begun next. */
  private xsiType: string | undefined = undefined;

  constructor(
    encoder: Encoder,
    readonly emitter: Emitter,
  ) {
    super(encoder);
    this.writer = emitter.writer;
  }

  /** Starts a tag, unless it needs a declaration. Gives the end tag. */
  begin(element: PreparedNode): Words | undefined {
    const declaration = element.declaration as Declaration;
    const endTag = this.writer.begin(declaration.uri, declaration.packed as Packed, this.emitter.prefixOf(declaration));
    const { xsiType } = this;
    if (xsiType === undefined) return endTag;
    this.xsiType = undefined;
    return endTag && (this.writer.shortAttribute(XSI_NAMESPACE, XSI_TYPE, xsiType) || this.abandon(false))
      ? endTag
      : undefined;
  }

  /** The text of a valid list. */
  list({ type, item }: PreparedNode, value: unknown): string | undefined {
    const { encoder } = this;
    if (!Array.isArray(value) || value.length === 0 || !encoder.passes(type, value)) return undefined;
    for (const each of value) if (!item.isValid(each, encoder)) return undefined;
    const text = spell(type as ListNode, value, this.writer);
    return typeof text === "string" ? text : undefined;
  }

  /** Takes back the tag that was begun. */
  abandon(entered: boolean): false {
    if (entered) this.emitter.identity.leave(false);
    this.writer.abandon();
    return false;
  }

  /** Writes an attribute of that tag, and says whether it could. */
  attribute(field: Field, text: string): boolean {
    return this.writer.shortAttribute(field.uri, field.packed as Packed, text, this.emitter.prefixOf(field));
  }

  /** Writes an element that has only a valid value, and says whether it could. */
  leaf(element: PreparedNode, text: string, value: unknown): boolean {
    const { identity } = this.emitter;
    const { type } = element;
    const declaration = element.declaration as Declaration;
    const isWanted = (type as AtomNode).identifier || (identity.watching && !identity.ignores(declaration));
    if (isWanted && type.kind !== "atom") return false;
    const prefix = this.emitter.prefixOf(declaration);
    if (!this.writer.leaf(declaration.uri, declaration.packed as Packed, text, prefix)) return false;
    if (isWanted) identity.takeChild(declaration, type.nullable, element.datatype, value, -1);
    return true;
  }

  /**
   * Has the emitter write the tags of an element, and compiled code its children. Says whether there was such code.
   * `content` is the element itself, or one of its derived types.
   */
  element(element: PreparedNode, content: PreparedNode, value: unknown): boolean {
    const code = this.hasFields(content, value) ? codeForObject(content.body, value) : undefined;
    if (code === undefined || content.body.plan.children.length === 0) return false;
    const { emitter, encoder } = this;
    const { plan, inStartTag } = content.body;
    const declaration = element.declaration as Declaration;
    const { types } = encoder;
    const { cdata } = this.writer;
    encoder.types = declaration.types ?? types;
    encoder.element = element.node as Encoder["element"];
    const slots: Slots = [];
    let present = 0;
    for (const field of inStartTag) {
      const given = (value as Record<string, unknown>)[field.key];
      if (given !== undefined) present++;
      if (given !== undefined || !field.mayBeAbsent)
        slots[(field.field as Field).slot] = this.encodeField(field, given);
    }

    const entered = emitter.start(declaration, element.type as TypeNode);
    if (content.alternative !== (element.type as DerivedNode).fallback && content !== element)
      emitter.typeName = content.alternative as Variant;
    emitStartTag(emitter, plan, slots);
    if (plan.isObject) this.enter(value as object);
    code(this, value, undefined, present);
    if (plan.isObject) this.leave();
    emitter.end(entered, types, cdata);
    encoder.types = types;
    return emitter.issues.length === 0 || this.giveUp();
  }

  /** The same for a value that names its type. */
  derived(element: PreparedNode, value: unknown): boolean {
    const content = element.optionIn(value);
    if (content === undefined) return false;
    const isDefault = content.alternative === (element.type as DerivedNode).fallback;
    if (isDefault) noteUnseen(content, undefined);
    this.enter(value as object);
    const inner = (value as { value: unknown }).value;
    const isWritten = (!isDefault && this.typed(element, content, inner)) || this.element(element, content, inner);
    this.leave();
    return isWritten;
  }

  /** Has compiled code write an element with an `xsi:type`, tags and all, if that needs no declaration. */
  private typed(element: PreparedNode, content: PreparedNode, value: unknown): boolean {
    const { uri, local } = content.alternative as Variant;
    const code = element.hasPlainTags && content.kind === "object" ? content.bodyIfSeen?.writing.code : undefined;
    const prefix = code && this.writer.declaredPrefix(uri);
    if (code === undefined || prefix === undefined) return false;
    this.xsiType = `${prefix}:${local}`;
    const isWritten = code(this, value, element, 0);
    this.xsiType = undefined;
    return isWritten;
  }

  /** Writes a branch that the code for a choice has no case for. */
  branch(choice: PreparedNode, value: unknown): void {
    const branch = choice.optionIn(value);
    if (branch === undefined) this.emit(choice, value);
    else {
      this.enter(value as object);
      this.unseen(branch, (value as { value: unknown }).value);
      this.leave();
    }
  }

  /** Writes a child that no value had when the code around it was compiled. */
  unseen(term: PreparedNode, value: unknown): void {
    noteUnseen(term, value);
    this.present(term, value);
  }

  protected present(term: PreparedNode, value: unknown): void {
    const code = codeForTerm(term, value);
    if (code === undefined) this.emit(term, value);
    else code(this, value);
  }

  /** Has the encoder and the emitter write all that a value stands for. */
  emit(term: PreparedNode, value: unknown): void {
    const { emitter } = this;
    const owner = term.owner as Body;
    if (term.isMixed) this.writer.inline();
    if (term.field === undefined) emitter.term(term.node as TermNode, this.encodePresent(term, value), owner);
    else {
      const encoded = this.encodeField(term, value);
      if (encoded !== undefined) emitChild(emitter, term.field, encoded, owner);
    }
    if (emitter.issues.length > 0) this.giveUp();
  }
}

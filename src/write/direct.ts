import { hasKeys } from "../builders/any-element.js";
import { DirectWalk } from "../compile/direct.js";
import type { Part } from "../compile/parts.js";
import type { Shape } from "../compile/shape.js";
import type { Body, Declaration, DerivedNode, ElementNode, Field, TermNode, TypeNode, Variant } from "../plan/node.js";
import type { Writer } from "../text/writer.js";
import type { Encoder } from "../validation/encoder.js";
import { declareAll, emitAttributes } from "./emit-wildcard.js";
import type { Emitter } from "./emitter.js";

/** Writes a value as XML in one pass. What it does not write itself goes to the emitter, part by part. */
export class DirectWriter extends DirectWalk {
  private readonly writer: Writer;
  /** The attributes that the wildcard of the open start tag holds. */
  private others: Record<string, string> | undefined = undefined;

  constructor(
    encoder: Encoder,
    private readonly emitter: Emitter,
  ) {
    super(encoder);
    this.writer = emitter.writer;
  }

  field(part: Part, value: unknown): undefined {
    const { emitter, writer } = this;
    const field = part.field as Field;
    if (part.role === "children") {
      if (part.isMixed) writer.inline();
      if (this.term(part, value)) return;
      const encoded = this.encodeField(part, value);
      if (encoded !== undefined) emitter.child(field, encoded, part.owner as Body);
      return;
    }
    if (part.role === "anyAttributes") {
      if (this.others !== undefined) emitAttributes(emitter, this.others, field);
      return;
    }
    const isValid = part.kind === "atom" && part.isAtom(value, this.encoder);
    const text = isValid && part.isLiteral && !emitter.collecting ? part.datatype.format(value, writer) : undefined;
    if (typeof text === "object") this.giveUp();
    if (part.role === "attribute") {
      if (text === undefined) emitter.attribute(field, isValid ? value : this.encodeField(part, value));
      else writer.attribute(field.uri, field.local, text, field.packed, emitter.prefixOf(field));
    } else if (text) writer.text(text);
    else emitter.textField(field, isValid ? value : this.encodeField(part, value), emitter.open.at(-1) as Declaration);
  }

  protected present(part: Part, value: unknown): undefined {
    if (!this.term(part, value))
      this.emitter.term(part.node as TermNode, this.encodePresent(part, value), part.owner as Body);
  }

  /** Writes the children that a value stands for, and says whether it did. If not, it has done nothing. */
  private term(part: Part, value: unknown): boolean {
    if (part.declaration !== undefined) return this.element(part, part.declaration, value);
    if (part.kind === "repeat") {
      if (!Array.isArray(value) || (value.length === 0 && part.type.defaulted) || !part.passes(value, this.encoder))
        return false;
      const { item } = part;
      const nests = item.type.kind === "children";
      if (nests) this.enter(value);
      for (let index = 0; index < value.length; index++) {
        const one = value[index];
        if (part.isMixed && typeof one === "string") this.writer.text(one);
        else this.present(item, one);
      }
      if (nests) this.ancestors.pop();
      return true;
    }
    const branch = part.kind === "choice" ? this.optionOf(part, value) : undefined;
    if (branch === undefined) return false;
    this.enter(value as object);
    this.present(branch, (value as { value: unknown }).value);
    this.ancestors.pop();
    return true;
  }

  private element(part: Part, declaration: Declaration, value: unknown): boolean {
    const { emitter, encoder } = this;
    if (part.kind === "atom") {
      if (!part.isAtom(value, encoder)) return false;
      emitter.element(declaration, part.type as TypeNode, value);
      return true;
    }
    const isDerived = part.kind === "derived";
    const content = isDerived ? this.optionOf(part, value) : part;
    const fields = isDerived && content ? (value as { value: unknown }).value : value;
    if (content === undefined || declaration.constant !== undefined || !this.hasFields(content, fields)) return false;

    const { types } = encoder;
    const { cdata } = this.writer;
    encoder.types = declaration.types ?? types;
    const entered = emitter.start(declaration, part.type as TypeNode);
    if (isDerived) {
      this.enter(value as object);
      if (content.alternative !== (part.type as DerivedNode).fallback)
        emitter.typeName = content.alternative as Variant;
    }
    const { shape } = content;
    this.beginTag(shape, fields as Record<string, unknown>);
    if (content.kind === "children") this.field(shape.parts[0] as Part, fields);
    else {
      encoder.element = part.node as ElementNode;
      this.enter(fields as object);
      shape.visit(this, fields as Record<string, unknown>, 0);
      this.ancestors.pop();
    }
    if (isDerived) this.ancestors.pop();
    emitter.end(entered, types, cdata);
    encoder.types = types;
    if (emitter.issues.length > 0) this.giveUp();
    return true;
  }

  /** Writes what must come first in a start tag: the declarations among a wildcard's attributes, and `xsi:type`. */
  private beginTag({ anyAttributes: part }: Shape, object: Record<string, unknown>): void {
    const encoded = part && this.encodeField(part, object[part.key]);
    const others = hasKeys(encoded as object | undefined) ? (encoded as Record<string, string>) : undefined;
    this.others = others;
    if (others !== undefined) declareAll(this.emitter, others);
    this.emitter.finishStartTag(others && ((name) => Object.hasOwn(others, name)));
  }
}

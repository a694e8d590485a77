import { hasKeys } from "../builders/any-element.js";
import { type Shape, shapeOf } from "../compile/values/prepared-body.js";
import type { Part } from "../compile/values/prepared-node.js";
import { DirectWalk } from "../compile/values/walk.js";
import { warm } from "../compile/writing/object.js";
import type {
  AtomNode,
  Body,
  Declaration,
  DerivedNode,
  ElementNode,
  Field,
  TermNode,
  TypeNode,
  Variant,
} from "../plan/node.js";
import type { Words } from "../text/output.js";
import type { Packed } from "../text/packed.js";
import type { Writer } from "../text/writer.js";
import type { Encoder } from "../validation/encoder.js";
import type { Identity } from "../validation/identity.js";
import type { Emitter } from "./emitter.js";
import { declareAll, emitAttributes } from "./wildcard.js";

/**
 * Writes a value as XML in one pass. What it does not write itself goes to the emitter, part by part. The code from
 * `compile/write.ts` uses its members by their names, private ones too.
 */
export class DirectWriter extends DirectWalk {
  private readonly writer: Writer;
  private readonly identity: Identity;
  /** The attributes that the wildcard of the open start tag holds. */
  private others: Record<string, string> | undefined = undefined;

  constructor(
    encoder: Encoder,
    private readonly emitter: Emitter,
  ) {
    super(encoder);
    this.writer = emitter.writer;
    this.identity = emitter.identity;
  }

  /** For compiled code: starts a tag, unless it needs a declaration. Gives the end tag. */
  begin({ declaration }: Part): Words | undefined {
    const { uri, packed } = declaration as Declaration;
    return this.writer.begin(uri, packed as Packed, this.emitter.prefixOf(declaration as Declaration));
  }

  /** For compiled code: takes back the tag that was begun. */
  abandon(entered: boolean): false {
    if (entered) this.identity.leave(false);
    this.writer.abandon();
    return false;
  }

  attribute(field: Field, text: string): boolean {
    return this.writer.shortAttribute(field.uri, field.packed as Packed, text, this.emitter.prefixOf(field));
  }

  /** Writes an element that has only a valid value, unless that is for the emitter to do. Says whether it did. */
  leaf(part: Part, text: string, value: unknown): boolean {
    const { identity } = this;
    const { type } = part;
    const declaration = part.declaration as Declaration;
    const isNoted = (type as AtomNode).identifier || (identity.watching && !identity.ignores(declaration));
    if (isNoted && type.kind !== "atom") return false;
    const wanted = this.emitter.prefixOf(declaration);
    if (!this.writer.leaf(declaration.uri, declaration.packed as Packed, text, wanted)) return false;
    if (isNoted) identity.takeChild(declaration, type.nullable, part.datatype, value, -1);
    return true;
  }

  field(part: Part, value: unknown): undefined {
    const { emitter, writer } = this;
    const field = part.field as Field;
    if (part.role === "children") {
      if (part.isMixed) writer.inline();
      if (!this.term(part, value)) {
        const encoded = this.encodeField(part, value);
        if (encoded !== undefined) emitter.child(field, encoded, part.owner as Body);
      }
      if (!part.isMet && value !== undefined) this.meet(part);
      return;
    }
    if (!part.isMet && value !== undefined) this.meet(part);
    if (part.role === "anyAttributes") {
      if (this.others !== undefined) emitAttributes(emitter, this.others, field);
      return;
    }
    const isValid = part.kind === "atom" && part.isAtom(value, this.encoder);
    const text = isValid && !emitter.collecting ? this.textOf(part, value) : undefined;
    if (text !== undefined && part.role === "attribute")
      writer.attribute(field.uri, field.local, text, field.packed, emitter.prefixOf(field));
    else if (text) writer.text(text);
    else {
      const encoded = isValid && part.type.kind === "atom" ? value : this.encodeField(part, value);
      if (part.role === "attribute") emitter.attribute(field, encoded);
      else emitter.textField(field, encoded, emitter.open.at(-1) as Declaration);
    }
  }

  /** The text of a valid atom, unless that is for the emitter to spell. */
  private textOf(part: Part, value: unknown): string | undefined {
    if (!part.isLiteral || (part.type as AtomNode).identifier) return undefined;
    const text = part.datatype.format(value, this.writer);
    return typeof text === "string" ? text : this.giveUp();
  }

  /** Notes that values use a field, until the code for its body knows so. */
  private meet(part: Part): void {
    const shape = shapeOf(part.owner as Body);
    const { writing } = shape;
    writing.seen.add(part.key);
    warm(shape);
    part.isMet = writing.known === writing.seen.size;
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
    if (part.kind === "atom") {
      if (!part.isAtom(value, this.encoder)) return false;
      const text = part.isBare ? this.textOf(part, value) : undefined;
      if (text !== undefined && this.leaf(part, text, value)) return true;
      if (part.type.kind !== "atom") return false;
      this.emitter.element(declaration, part.type, value);
      return true;
    }
    if (declaration.constant !== undefined) return false;
    if (part.kind !== "derived") return this.complex(part, part, value);
    const content = this.optionOf(part, value);
    if (content === undefined) return false;
    this.enter(value as object);
    const isWritten = this.complex(part, content, (value as { value: unknown }).value);
    this.ancestors.pop();
    return isWritten;
  }

  /** Writes an element whose type is `content`, which is `part` itself or one of its derived types. */
  private complex(part: Part, content: Part, value: unknown): boolean {
    const isTyped = content !== part && content.alternative !== (part.type as DerivedNode).fallback;
    const known = part.isBare && content.isWhole && !isTyped ? content.knownShape : undefined;
    if (known?.writing.code(this, value, part, 0)) return true;
    if (!this.hasFields(content, value)) return false;

    const { emitter, encoder } = this;
    const declaration = part.declaration as Declaration;
    const { types } = encoder;
    const { cdata } = this.writer;
    encoder.types = declaration.types ?? types;
    const entered = emitter.start(declaration, part.type as TypeNode);
    if (isTyped) emitter.typeName = content.alternative as Variant;
    const { shape } = content;
    this.beginTag(shape, value as Record<string, unknown>);
    if (content.kind === "children") this.field(shape.parts[0] as Part, value);
    else {
      encoder.element = part.node as ElementNode;
      this.enter(value as object);
      this.fields(shape, value as Record<string, unknown>);
      this.ancestors.pop();
    }
    warm(shape);
    emitter.end(entered, types, cdata);
    encoder.types = types;
    if (emitter.issues.length > 0) this.giveUp();
    return true;
  }

  private fields(shape: Shape, object: Record<string, unknown>): void {
    const slots = shape.hasPlainKeys ? undefined : shape.body.toSlots(object);
    let present = 0;
    for (const part of shape.inXml) {
      if (part.field === shape.body.children[0] && shape.writing.code(this, object, undefined, present)) return;
      const value = slots === undefined ? object[part.key] : slots[(part.field as Field).slot];
      if (value !== undefined) present++;
      else if (part.isOmitted) continue;
      if (!(part.mayBeEmpty && Array.isArray(value) && value.length === 0)) this.field(part, value);
    }
    this.close(shape, object, present);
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

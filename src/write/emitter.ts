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
  RepeatNode,
  SimpleNode,
  TermNode,
  TypeNode,
} from "../plan/node.js";
import { isSpread } from "../plan/node.js";
import type { Plan } from "../plan/plan.js";
import { itemAt } from "../plan/shapes/tuple.js";
import type { Invalid } from "../restrictions/datatype.js";
import type { Limits } from "../text/limits.js";
import { type Name, toClark, XSI_NAMESPACE } from "../text/names.js";
import { Writer, type WriterOptions } from "../text/writer/writer.js";
import type { Chosen, Entry, Pending, Slots } from "../validation/encode/encoded.js";
import { verbatims } from "../validation/encode/verbatim.js";
import { type Dangling, Identity } from "../validation/identity/identity.js";
import { Validation } from "../validation/validation.js";
import { emitAnyType } from "./any-type.js";
import { emitDerived } from "./derived.js";
import { emitObject } from "./object.js";
import { emitRecord } from "./record.js";
import { emitSimple } from "./simple.js";
import { spell } from "./spell.js";
import { emitUnion } from "./union.js";
import { declareAll, emitAttributes, emitWildcard } from "./wildcard.js";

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

  /** Whether an object from `xml.verbatim` is written as its text. Not so where the output is only looked at. */
  keepsText = true;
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
    else if (isSpread(node)) node.spread.write(this, encoded);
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
  occurrence(node: RepeatNode, items: unknown[], index: number, body: Body, start: number): boolean {
    const mark = this.issues.length;
    const item = items[index];
    if (node.kind === "mixed" && typeof item === "string") this.writer.text(item);
    else this.term(itemAt(node, index), item, body);
    return this.issues.length === mark || !this.failsAt(index, mark, start);
  }

  element(declaration: Declaration, content: TypeNode, encoded: unknown): void {
    if (declaration.plain && this.leaf(declaration, content as AtomNode, encoded)) return;
    if (verbatims.support !== undefined && emitsVerbatim(this, declaration, content, encoded)) return;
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

  /** Writes the attributes and the content of the element that was just started. `outer` says that a union around it is nullable. */
  content(node: TypeNode, encoded: unknown, declaration: Declaration, outer = false): void {
    const start = this.issues.length;
    if (encoded === null) {
      this.finishStartTag();
      this.nil(declaration);
    } else emitType(this, node, encoded, declaration, outer || node.nullable);
    if (this.issues.length > start) this.claim(start, node);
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

  nil({ constant }: Declaration): void {
    if (constant?.fixed) this.report("value", "Expected the fixed value, found null");
    this.writer.attribute(XSI_NAMESPACE, "nil", "true");
    this.identity.nil();
  }

  /** The text that a simple value would be written as. Nothing is reported or noted. */
  textOf(node: SimpleNode, encoded: unknown): string | Invalid {
    return node.kind === "atom" ? node.datatype.format(encoded, this.writer) : spell(node, encoded, this.writer);
  }

  /** The text of a simple value, or undefined if it has none, which is then reported. */
  spelled(node: SimpleNode, encoded: unknown): string | undefined {
    const text = this.textOf(node, encoded);
    if (typeof text !== "string") return void this.report(text.rule, text.message);
    if (node.kind !== "atom" || node.identifier || this.collecting) this.collect(node, encoded);
    return text;
  }

  private collect(node: SimpleNode, encoded: unknown): void {
    if (node.kind === "list")
      for (const [index, item] of (encoded as unknown[]).entries()) this.collect(itemAt(node, index), item);
    else if (node.kind === "union")
      this.collect(node.members[(encoded as Chosen).index] as SimpleNode, (encoded as Chosen).value);
    else if (node.identifier || this.collecting) this.atoms.push({ datatype: node.datatype, value: encoded });
  }

  /** For an element with nothing in it, which would be read as its default. A space prevents that: XSD §3.3.4. */
  avoidDefault(constant: ValueConstraint | undefined, mayBeBlank?: () => boolean): void {
    if (!constant?.text || constant.implied || constant.fixed) return;
    if (mayBeBlank?.()) this.writer.text(" ");
    else this.report("value", `An empty element would be read back as its default, "${constant.text}"`);
  }

  /** Leaves a place for items that come later. */
  hole(pending: Pending, field: Field, body: Body, order: readonly Token[] | undefined): void {
    const node = field.node as RepeatNode;
    if (this.identity.watching || node.kind !== "repeat") {
      const cause = node.kind === "repeat" ? "within an identity constraint or the option xsdVersion" : "mixed";
      throw schemaError(node, `is ${cause}, so it cannot be streamed: give it an array`);
    }
    const writer = this.writer.fork(this.refuseText);
    this.holes.push({ pending, node, field, body, order, types: this.types, before: this.writer.take(), writer });
  }
}

/** A new kind of type does not compile until it has a case here. */
function emitType(
  emitter: Emitter,
  node: TypeNode,
  encoded: unknown,
  declaration: Declaration,
  nullable: boolean,
): undefined {
  switch (node.kind) {
    case "atom":
    case "list":
    case "union":
      return emitSimple(emitter, node, encoded, declaration);
    case "object":
    case "children":
      return emitObject(emitter, node, encoded as Slots, declaration, nullable);
    case "record":
      return emitRecord(emitter, node, encoded as Entry[]);
    case "complexUnion":
      return emitUnion(emitter, node, encoded as Chosen, declaration, nullable);
    case "derived":
      return emitDerived(emitter, node, encoded as Chosen, declaration, nullable);
    case "anyType":
      return emitAnyType(emitter, node, encoded, declaration);
    case "json":
      throw schemaError(node, "can be written only as JSON");
  }
  node satisfies never;
}

/** A function of its own, as its closure would cost every element an allocation. */
function emitsVerbatim(emitter: Emitter, declaration: Declaration, content: TypeNode, encoded: unknown): boolean {
  const rehearse = (draft: Emitter): void => draft.element(declaration, content, encoded);
  return verbatims.support?.emit(emitter, declaration, encoded, rehearse) === true;
}

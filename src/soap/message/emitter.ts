import type { Body, Declaration, ElementNode, Node, TypeNode } from "../../plan/node.js";
import { type Name, qualified } from "../../text/names.js";
import { isBytes } from "../../text/realm.js";
import type { Slots } from "../../validation/encode/encoded.js";
import { Emitter } from "../../write/emitter.js";
import { dimensionsOf, itemTypeOf, typeNameOf } from "../encoded/types.js";
import { type Attachment, newContentId, OCTET_STREAM } from "../mime/attachments.js";
import { XOP_NAMESPACE } from "../mime/xop.js";
import type { Version } from "./versions.js";

const XMIME_NAMESPACE = /^http:\/\/www\.w3\.org\/(2005\/05|2004\/11|2004\/06)\/xmlmime$/;

/** How a message differs from a plain document. */
export interface EnvelopeStyle {
  readonly version: Version;
  /** Whether binary values become attachments. */
  readonly mtom: boolean;
  /** Whether the body is in SOAP's encoding. */
  readonly encoded: boolean;
}

/** XOP stands for canonical base64 only, which a pattern may not take. */
function isOptimizable(node: Node | undefined, value: unknown): value is Uint8Array {
  const isBase64 = node?.kind === "atom" && node.datatype.builtin === "base64Binary";
  return isBase64 && !node.simpleType?.constraints.patterns && isBytes(value) && value.length > 0;
}

/** The `xmime:contentType` beside a binary value, if it can be a MIME header. */
function mediaTypeIn(body: Body, slots: Slots): string {
  const field = body.attributes.get("contentType")?.find(({ uri }) => XMIME_NAMESPACE.test(uri));
  const type = field && slots[field.slot];
  return typeof type === "string" && /^[!-~]+\/[ -~]+$/.test(type) ? type : OCTET_STREAM;
}

/** Writes an envelope with `xop:Include` for its binary values, or with the types that SOAP's encoding wants. */
export class EnvelopeEmitter extends Emitter {
  readonly attachments: Attachment[] = [];
  declare readonly style: EnvelopeStyle;

  /** The emitter for one style. */
  static of(style: EnvelopeStyle): typeof Emitter {
    return class extends EnvelopeEmitter {
      override readonly style = style;
    };
  }

  /** Takes no short cut past `content`. */
  protected override leaf(): boolean {
    return false;
  }

  override content(...args: Parameters<Emitter["content"]>): void {
    const [node, encoded, declaration] = args;
    const { version, mtom } = this.style;
    const depth = this.style.encoded && this.open[1]?.local === "Body" ? this.open.length : 0;
    // The encoding starts at the wrapper, at depth 3, or else at the element in a fault's detail, at depth 5.
    const inDetail = depth > 4 && /^[Dd]etail$/.test(this.open[3].local);
    const isFault = depth > 2 && this.open[2].uri === version.namespace;
    const isEncoded = isFault ? inDetail : depth > 3;
    if (isFault ? inDetail && depth === 5 : depth === 3) {
      this.writer.attribute(version.namespace, "encodingStyle", version.encoding);
    }
    const isTyped = isEncoded && encoded !== null && node.kind !== "derived";
    if (isTyped && dimensionsOf(node).length > 0) this.array(node, encoded as Slots);
    else {
      if (isTyped) this.typeName ??= typeNameOf(node);
      if (!mtom || !this.attach(node, encoded, declaration)) super.content(...args);
    }
  }

  /** Writes content as an attachment, if it is binary. Says whether it was. */
  private attach(node: TypeNode, encoded: unknown, declaration: Declaration): boolean {
    if (encoded === null || declaration.constant !== undefined || this.identity.watching) return false;
    const body = node.kind === "object" ? node.body.get() : undefined;
    const slots = encoded as Slots;
    const bytes = body?.text ? slots[body.text.slot] : encoded;
    if (!isOptimizable(body?.text?.node ?? node, bytes)) return false;
    if (body?.text) super.content(node, slots.with(body.text.slot, undefined), declaration);
    else this.finishStartTag();

    const id = newContentId();
    this.attachments.push({ id, type: body ? mediaTypeIn(body, slots) : OCTET_STREAM, bytes });
    const { writer } = this;
    writer.inline();
    writer.start(XOP_NAMESPACE, "Include", undefined, writer.prefixFor(XOP_NAMESPACE, "xop"));
    writer.attribute("", "href", `cid:${id}`);
    writer.end();
    return true;
  }

  private spell({ uri, local }: Name): string {
    return qualified(this.writer.prefixFor(uri), local);
  }

  /** SOAP 1.1 §5.4.2, and SOAP 1.2 Part 2 §3.1.6. Several dimensions are written as one list, row by row. */
  private array(node: TypeNode, [items = []]: Slots): void {
    const { writer } = this;
    const { name: version, encoding } = this.style.version;
    const dimensions = dimensionsOf(node);
    let values = items as unknown[];
    const sizes = [values.length];
    while (sizes.length < dimensions.length) {
      const rows = (values as Slots[]).map(([row = []]) => row as unknown[]);
      const size = rows[0]?.length ?? 0;
      if (rows.some(({ length }) => length !== size)) this.report("value", "Expected rows that all have one length");
      sizes.push(size);
      values = rows.flat();
    }

    writer.prefixFor(encoding, "soapenc");
    if (version === "1.1") this.typeName ??= { uri: encoding, local: "Array" };
    this.finishStartTag();
    const { name, ranks } = itemTypeOf(node);
    if (version === "1.1") writer.attribute(encoding, "arrayType", `${this.spell(name)}${ranks}[${sizes.join(",")}]`);
    else {
      if (ranks === "") writer.attribute(encoding, "itemType", this.spell(name));
      writer.attribute(encoding, "arraySize", sizes.join(" "));
    }

    const { declaration, content } = dimensions.at(-1) as ElementNode;
    for (const [index, value] of values.entries()) {
      const mark = this.issues.length;
      this.element(declaration, content, value);
      for (let level = sizes.length - 1, rest = index; level >= 0 && this.issues.length > mark; level--) {
        this.prefix(mark, rest % sizes[level]);
        rest = Math.floor(rest / sizes[level]);
      }
    }
  }
}

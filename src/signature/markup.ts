import { toBase64 } from "../restrictions/binary.js";
import { decodeLatin1 } from "../text/encoding/decode.js";
import { mayBind, qualified } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import { Escaper } from "../text/writer/escape.js";
import { DIGEST_METHODS, DSIG, type Hash } from "./algorithms.js";
import { canonicalize } from "./canonicalize.js";
import { lineageOf } from "./document.js";
import { SignatureError } from "./error.js";
import { pemBlocks } from "./pem.js";

type Attributes = Record<string, string | undefined>;

/** Spells the elements of a new signature, with no code point above `highest`. */
export class Markup {
  private readonly escaper: Escaper;

  constructor(
    private readonly prefix: string,
    private readonly highest: number,
  ) {
    if (typeof prefix !== "string" || !mayBind(prefix, DSIG) || this.withReferences(prefix) !== prefix) {
      throw new TypeError(`prefix must be "" or a name with no colon, in the document's encoding, found "${prefix}"`);
    }
    this.escaper = new Escaper(false, highest, (message) => {
      throw new TypeError(message);
    });
  }

  element(local: string, attributes: Attributes, content: string): string {
    const name = qualified(this.prefix, local);
    const spelt = Object.entries(attributes).map(([key, value]) =>
      value === undefined ? "" : ` ${key}="${this.escaper.attribute(value)}"`,
    );
    return `<${name}${spelt.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
  }

  signature(id: string | undefined, content: string): string {
    return this.element("Signature", { [declarationOf(this.prefix)]: DSIG, Id: id }, content);
  }

  algorithm(local: string, uri: string): string {
    return this.element(local, { Algorithm: uri }, "");
  }

  reference(attributes: Attributes, transforms: readonly string[], hash: Hash, digest: Uint8Array): string {
    const content =
      this.element("Transforms", {}, transforms.map((uri) => this.algorithm("Transform", uri)).join("")) +
      this.algorithm("DigestMethod", DIGEST_METHODS[hash]) +
      this.element("DigestValue", {}, toBase64(digest));
    return this.element("Reference", attributes, content);
  }

  /** Only certificates are taken from the text, which may have the private key too. */
  keyInfo(pem: string | undefined): string {
    if (pem === undefined) return "";
    const certificates = (typeof pem === "string" ? pemBlocks(pem) : []).filter(({ label }) => label === "CERTIFICATE");
    if (certificates.length === 0)
      throw new TypeError('certificate must be a string with "-----BEGIN CERTIFICATE-----"');
    const content = certificates.map(({ der }) => this.element("X509Certificate", {}, toBase64(der))).join("");
    return this.element("KeyInfo", {}, this.element("X509Data", {}, content));
  }

  /** The user's XML is first read in an element of its own, so that it cannot close ours. `parent` is the signature's. */
  object(xml: string, index: number, parent: TreeElement): string {
    if (typeof xml !== "string") throw new TypeError(`objects[${index}] must be a string of XML`);
    const inScope = new Map(lineageOf(parent).flatMap(({ declarations }) => declarations)).set(this.prefix, DSIG);
    const declarations = Object.fromEntries([...inScope].map(([prefix, uri]) => [declarationOf(prefix), uri]));
    const canonical = (content: string): string => {
      try {
        return decodeLatin1(canonicalize(this.element("Object", declarations, content), { comments: true }));
      } catch (error) {
        if (!(error instanceof SignatureError)) throw error;
        throw new TypeError(`objects[${index}] is not well-formed: ${error.message.replace(/, column \d+\)$/, ")")}`);
      }
    };
    const meant = canonical(xml);
    const written = this.withReferences(xml);
    if (written !== xml && canonical(written) !== meant) {
      throw new TypeError(
        `objects[${index}] has a character that the document's encoding lacks, outside text and values`,
      );
    }
    return this.element("Object", {}, written);
  }

  private withReferences(text: string): string {
    return text.replace(/[^\0-\x7f]/gu, (character) => {
      const code = character.codePointAt(0) as number;
      return code > this.highest ? `&#${code};` : character;
    });
  }
}

function declarationOf(prefix: string): string {
  return prefix === "" ? "xmlns" : `xmlns:${prefix}`;
}

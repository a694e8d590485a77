import { fromBase64 } from "../restrictions/binary.js";
import { decodeLatin1 } from "../text/encoding/decode.js";
import type { TreeElement } from "../text/tree.js";
import { type Canonicalization, canonicalForm, type Subset, walk } from "./canonical.js";
import { elementWithId, lineageOf, readCanonical, type SourceDocument } from "./document.js";
import { malformed, quoted, unsupported } from "./error.js";

export type Transform = "enveloped" | "base64" | Canonicalization;

/** What a reference stands for. */
export interface Referent {
  readonly uri: string;
  /** What is digested. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The element whose canonical form the bytes are. After a base64 transform there is none. */
  readonly element: TreeElement | undefined;
  /** Whether the signature was within that element, and is left out of the bytes. */
  readonly envelops: boolean;
}

/** The data between two transforms, if it is not yet bytes. */
interface Nodes extends Subset {
  readonly comments: boolean;
}

const DEFAULT: Canonicalization = { method: "inclusive", comments: false };

/** XML Signature 1.1 §4.4.3.3. Only the two forms of XPointer keep comments. */
function dereference(document: SourceDocument, uri: string): Nodes {
  if (uri === "" || uri === "#xpointer(/)") return { document, apex: undefined, comments: uri !== "" };
  const pointed = /^#xpointer\(id\((["'])([^"']*)\1\)\)$/.exec(uri)?.[2];
  if (pointed !== undefined) return { document, apex: elementWithId(document, pointed), comments: true };
  if (!uri.startsWith("#")) unsupported(`The reference ${quoted(uri)} is outside the document, and is never fetched`);
  if (uri.includes("(")) unsupported(`The XPointer ${quoted(uri)} is not supported`);
  return { document, apex: elementWithId(document, uri.slice(1)), comments: false };
}

function canonical(nodes: Nodes, how: Canonicalization): Uint8Array<ArrayBuffer> {
  return canonicalForm(nodes, { ...how, comments: how.comments && nodes.comments });
}

function textWithin(subset: Subset): string {
  const texts: string[] = [];
  walk(subset, { text: (text) => texts.push(text) });
  return texts.join("");
}

/** Follows a reference of `signature`, and applies its transforms: §4.4.3.2. */
export function follow(
  document: SourceDocument,
  signature: TreeElement,
  { uri, transforms }: { uri: string; transforms: readonly Transform[] },
): Referent {
  const nodes = dereference(document, uri);
  const top = nodes.apex ?? document.root;
  let data: Nodes | Uint8Array<ArrayBuffer> = nodes;
  for (const transform of transforms) {
    if (transform === "enveloped") {
      if (data instanceof Uint8Array) unsupported("The enveloped-signature transform is not supported after another");
      // Nothing would be left, so the digest would hold whatever the element had in it.
      if (lineageOf(top).includes(signature))
        malformed(`The reference ${quoted(uri)} leaves out all that it refers to`);
      data = { ...nodes, omitted: signature };
    } else if (transform === "base64") {
      const text: string = data instanceof Uint8Array ? decodeLatin1(data) : textWithin(data);
      data = fromBase64(text) ?? malformed(`Expected base64 in what ${quoted(uri)} refers to`);
    } else if (data instanceof Uint8Array) {
      data = canonicalForm({ document: readCanonical(data, document), apex: undefined }, transform);
    } else data = canonical(data, transform);
  }
  return {
    uri,
    bytes: data instanceof Uint8Array ? data : canonical(data, DEFAULT),
    element: transforms.includes("base64") ? undefined : top,
    envelops: transforms.includes("enveloped") && lineageOf(signature).includes(top),
  };
}

import type { ContentType } from "../../http/content-type.js";
import type { ReadOptions } from "../../index.js";
import { decodeMessage } from "../encoded/decode.js";
import { expandReferences, mayHaveReferences } from "../encoded/literal.js";
import { type Unpacked, unpack } from "../mime/attachments.js";
import { includeAttachments } from "../mime/xop.js";
import type { MessageSource, Rewrite } from "./source.js";

/** A request or a reply that has come in. */
export type Incoming = Unpacked & MessageSource;

/** The read options that a client or a handler takes. None lets a message cause anything else to be read. */
export type Tolerance = Omit<
  ReadOptions,
  "encoding" | "xinclude" | "loadDtd" | "resolve" | "baseUrl" | "rules" | "onFinding"
>;

export function toleranceOf(options: Tolerance, encoded?: boolean): Tolerance {
  const { unknownElements, unknownAttributes, emptyAsAbsent, limits, recover } = options;
  const { ignoreCase, ignoreNamespaces, namespaceAliases } = options;
  // In SOAP's encoding, the accessors of a struct have no order.
  const order = encoded ? "any" : options.order;
  return {
    unknownElements,
    unknownAttributes,
    emptyAsAbsent,
    limits,
    recover,
    order,
    ignoreCase,
    ignoreNamespaces,
    namespaceAliases,
  };
}

/** Finds the envelope in an HTTP body, or throws a `MimeError`. */
export function incomingOf(bytes: Uint8Array, type: ContentType): Incoming {
  if (type.mediaType !== "multipart/related") return { bytes, charset: type.charset, attachments: [], rewrites: [] };
  const unpacked = unpack(bytes, type);
  return { ...unpacked, rewrites: [includeAttachments(unpacked.attachments)] };
}

export function rewritten<Source extends MessageSource>(source: Source, ...rewrites: Rewrite[]): Source {
  return { ...source, rewrites: [...source.rewrites, ...rewrites] };
}

/** A message as its schema sees it: with SOAP's encoding undone, or else with any references expanded. */
export function asLiteral<Source extends Incoming>(
  source: Source,
  encoded: boolean | undefined,
  direction: "request" | "reply",
): Source {
  if (encoded) return rewritten(source, decodeMessage(source.attachments, direction === "reply"));
  return mayHaveReferences(source.bytes) ? rewritten(source, expandReferences) : source;
}

import { toBase64 } from "../../restrictions/binary.js";
import { show } from "../../restrictions/messages.js";
import { notBlank } from "../../text/characters.js";
import { type Limits, pastLimit } from "../../text/limits.js";
import type { TreeElement } from "../../text/tree.js";
import { attributeOf, descendants, type Rewrite, refuseAt } from "../message/source.js";
import type { Attachment } from "./attachments.js";

export const XOP_NAMESPACE = "http://www.w3.org/2004/08/xop/include";

/** The ID in a `cid:` URL, which is percent-encoded (RFC 2392). */
function decodedId(id: string): string {
  try {
    return decodeURIComponent(id);
  } catch {
    return id;
  }
}

/** Gives the base64 of the attachment that an element's `href` names. Each use after the first counts as expansion. */
export function attachmentReader(attachments: readonly Attachment[], limits: Limits): (from: TreeElement) => string {
  const byId = new Map(attachments.toReversed().map((attachment) => [attachment.id, attachment]));
  const texts = new Map<Attachment, string>();
  let added = 0;
  return (from) => {
    const href = attributeOf(from, "href") ?? "";
    const id = /^cid:(.+)/is.exec(href)?.[1];
    // Some servers do not encode the ID.
    const attachment = id === undefined ? undefined : (byId.get(decodedId(id)) ?? byId.get(id));
    if (attachment === undefined) {
      refuseAt(from, `Expected href to be the cid: URL of one of the message's attachments, found ${show(href)}`);
    }
    added += texts.get(attachment)?.length ?? 0;
    if (added > limits.entityExpansion) {
      refuseAt(from, pastLimit("Repeated attachments add too much text", "entityExpansion", limits), "limit");
    }
    const text = texts.get(attachment) ?? toBase64(attachment.bytes);
    texts.set(attachment, text);
    return text;
  };
}

/** Puts the base64 of each attachment in place of its `xop:Include`: XOP §3.2. */
export function includeAttachments(attachments: readonly Attachment[]): Rewrite {
  return (envelope, limits) => {
    const read = attachmentReader(attachments, limits);
    for (const element of descendants(envelope)) {
      const include = element.children.find(({ uri, local }) => uri === XOP_NAMESPACE && local === "Include");
      if (include === undefined) continue;
      if (element.children.length > 1 || notBlank.test(include.before + element.closing)) {
        refuseAt(include, "Expected xop:Include to be the only content of its element");
      }
      Object.assign(element, { children: [], closing: read(include), closingAsides: undefined });
    }
    return envelope;
  };
}

import type * as z from "zod";
import type { AnyElement, Draft } from "../../index.js";
import { verbatims } from "../../validation/encode/verbatim.js";
import * as xml from "../../xml.js";
import type { Version } from "./versions.js";

export interface HeaderBlockOptions {
  /** Whether a receiver that does not know the block must answer with a fault. */
  mustUnderstand?: boolean;
  /** Whom the block is for, if not the final receiver. SOAP 1.1 calls this the actor. */
  role?: string;
}

/** A header block with the attributes that SOAP gives it, which are spelt once the version is known. */
export type HeaderBlock = AnyElement & HeaderBlockOptions;

/** Any element, as it stands. */
export const rawElement = /* @__PURE__ */ xml.any({ processContents: "skip" }) as z.ZodType<AnyElement, AnyElement>;

/** Validates a value, and makes it a SOAP header for `otherHeaders`. */
export function headerBlock<S extends z.core.$ZodType>(
  schema: S,
  value: NoInfer<Draft<S>>,
  options: HeaderBlockOptions = {},
): HeaderBlock {
  const { mustUnderstand, role } = options;
  const block = { ...xml.parse(rawElement, xml.stringify(schema, value)), mustUnderstand, role };
  if (verbatims.support?.textsIn(value).length) {
    if (mustUnderstand || role !== undefined || !verbatims.support.has(value)) {
      const cure = "give otherHeaders an AnyElement that has it as a child";
      throw new TypeError(`headerBlock cannot add to the text of xml.verbatim, or put an element around it: ${cure}`);
    }
    verbatims.support.carry(value, block);
  }
  return block;
}

export function elementOf(block: HeaderBlock, version: Version): AnyElement {
  const { mustUnderstand, role, ...element } = block;
  if (!mustUnderstand && role === undefined) return block;
  const attributes = { ...element.attributes };
  if (mustUnderstand) attributes[`{${version.namespace}}mustUnderstand`] = version.mandatory;
  if (role !== undefined) attributes[`{${version.namespace}}${version.role}`] = role;
  return { ...element, attributes };
}

/** Whether a role is one that the final receiver plays: SOAP 1.1 §4.2.2, SOAP 1.2 Part 1 §2.2. */
export function isOwnRole(role: string | undefined, version: Version): boolean {
  return !role || version.ownRoles.includes(role);
}

export function isForReceiver({ attributes }: AnyElement, version: Version): boolean {
  return isOwnRole(attributes[`{${version.namespace}}${version.role}`]?.trim(), version);
}

/** Whether the final receiver has to understand a block: SOAP 1.1 §4.2.3, SOAP 1.2 Part 1 §2.4. */
export function isMandatory(block: AnyElement, version: Version): boolean {
  const flag = block.attributes[`{${version.namespace}}mustUnderstand`]?.trim();
  return (flag === "1" || flag === "true") && isForReceiver(block, version);
}

/** An element of a header that the client or the handler makes by itself. */
export function elementWith(
  qname: string,
  content: string | AnyElement[],
  attributes: Record<string, string> = {},
): AnyElement {
  const [text, children] = typeof content === "string" ? [content, []] : ["", content];
  return { qname, text, tail: "", attributes, namespaces: {}, children };
}

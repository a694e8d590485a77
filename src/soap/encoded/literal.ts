import { instanceRulesOf } from "../../plan/instance.js";
import { type AnyAttributesNode, type Body, hasAttribute, type TypeNode } from "../../plan/node.js";
import { decodeLatin1 } from "../../text/encoding/decode.js";
import type { Name } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";
import { descendants, type Rewrite } from "../message/source.js";
import { instanceType, isEncoding, withAttributes } from "./attributes.js";
import { declarationOf } from "./decode.js";
import { idOf, References, referenceOf } from "./references.js";
import { settleType } from "./types.js";

const HASH = 0x23;
/** What comes before the "#" of a reference. The zeros are those of UTF-16. */
const REFERENCE = /r\0?e\0?f[\s\0]*=[\s\0]*["']\0?$/;

const isQuote = (byte: number): boolean => byte === 0x22 || byte === 0x27;

/** Whether a message has something that looks like a reference, and so is worth a tree. */
export function mayHaveReferences(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(HASH, 5); at >= 0; at = bytes.indexOf(HASH, at + 1)) {
    if (
      isQuote(bytes[at - 1] || bytes[at - 2]) &&
      REFERENCE.test(decodeLatin1(bytes.subarray(Math.max(at - 32, 0), at)))
    )
      return true;
  }
  return false;
}

function bodyOf(element: TreeElement, node: TypeNode | undefined): Body | undefined {
  const { content } = settleType(node, instanceType(element), []);
  return content && instanceRulesOf(content).body;
}

function admits(body: Body | undefined, name: Name): boolean {
  const wildcard = (body?.anyAttributes?.node as AnyAttributesNode | undefined)?.wildcard;
  return hasAttribute(body, name) || wildcard?.allows(name.uri, name.local) === true;
}

/**
 * PHP writes an object that it is given twice as a reference, even in a literal message. This expands those, and leaves
 * alone an `href` or an `id` that the schema has a place for.
 */
export const expandReferences: Rewrite = (envelope, limits, { root }) => {
  const references = new References(envelope, limits);
  const elements = [...descendants(envelope)];
  const [ids, referred] = [new Set(elements.map(idOf)), new Set(elements.map(referenceOf))];

  function expand(element: TreeElement, node: TypeNode | undefined): TreeElement {
    /** Whether the schema describes an element and has no place for an attribute of it. */
    const lacks = (holder: TreeElement, name: Name): boolean =>
      node !== undefined && node.kind !== "anyType" && !admits(bodyOf(holder, node), name);
    const isEmpty = element.children.length === 0 && element.closing.trim() === "";
    const id = referenceOf(element);
    const refers = id !== undefined && ids.has(id) && isEmpty && lacks(element, { uri: "", local: "href" });
    const value = refers ? references.follow(element) : element;
    const isLabel = (name: Name): boolean =>
      name.local === "id" &&
      (name.uri === "" || isEncoding(name.uri)) &&
      referred.has(idOf(value)) &&
      lacks(value, name);
    const body = bodyOf(value, node);
    const { uri, local, before, beforeAsides } = element;
    return references.copying(value, () => ({
      ...withAttributes(value, (name) => !isLabel(name)),
      ...{ uri, local, before, beforeAsides },
      children: value.children.map((child) => expand(child, body && declarationOf(child, body)?.content)),
    }));
  }
  return expand(envelope, root.kind === "element" ? root.content : undefined);
};

import { type Body, hasAttribute } from "../../plan/node.js";
import { type Name, qualified, XSD_NAMESPACE, XSI_NAMESPACE } from "../../text/names.js";
import { addAttribute, nestedLookup, type TreeElement } from "../../text/tree.js";
import { attributeOf } from "../message/source.js";
import { versions } from "../message/versions.js";

// SOAP 1.1 is older than XML Schema, and its servers may use the namespaces of the drafts.
const ANY_XSD = /^http:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema$/;
const ANY_XSI = /^http:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema-instance$/;
const RENAMED = new Map([
  ["base64", "base64Binary"],
  ["ur-type", "anyType"],
  ["timeInstant", "dateTime"],
]);

export function isEncoding(uri: string): boolean {
  return uri === versions["1.1"].encoding || uri === versions["1.2"].encoding;
}

/** A type's name, with XSD's own in place of those that the drafts and the encoding have for the same type. */
export function standardName(name: Name): Name {
  const isBuiltin = ANY_XSD.test(name.uri) || (isEncoding(name.uri) && !/^(Array|Struct)$/.test(name.local));
  return isBuiltin ? { uri: XSD_NAMESPACE, local: RENAMED.get(name.local) ?? name.local } : name;
}

/** The type that a text names in an element. One whose prefix is not declared is taken to have no namespace. */
export function typeIn({ lookup }: TreeElement, text: string | undefined): Name | undefined {
  const [, prefix = "", local] = /^(?:([^:]+):)?([^:]+)$/.exec(text ?? "") ?? [];
  return local === undefined ? undefined : standardName({ uri: lookup(prefix) ?? "", local });
}

function instanceAttribute(element: TreeElement, local: string): string | undefined {
  const uri = element.attributeUris.find((each, at) => element.attributeLocals[at] === local && ANY_XSI.test(each));
  return uri && attributeOf(element, local, uri);
}

export function instanceType(element: TreeElement): Name | undefined {
  return typeIn(element, instanceAttribute(element, "type"));
}

export function isNil(element: TreeElement): boolean {
  return ["1", "true"].includes(instanceAttribute(element, "nil") ?? instanceAttribute(element, "null") ?? "");
}

/** Whether an accessor's value is an attachment: SOAP with Attachments §3. */
export function isAttached(element: TreeElement): boolean {
  return /^cid:/i.test(attributeOf(element, "href") ?? "");
}

/** Whether an attribute of a value is the encoding's. An array that no schema describes keeps its layout. */
export function isMarkup({ uri, local }: Name, body: Body | undefined, described: boolean): boolean {
  if (ANY_XSI.test(uri)) return /^(type|nil|null)$/.test(local);
  if (isEncoding(uri)) return described || local === "root" || local === "id";
  if (local === "encodingStyle") return Object.values(versions).some(({ namespace }) => namespace === uri);
  return uri === "" && local === "id" && described && !hasAttribute(body, { uri, local });
}

/** A copy of an element, with those of its attributes that pass a test. */
export function withAttributes(element: TreeElement, keeps: (name: Name) => boolean): TreeElement {
  const kept = element.attributeLocals.map((local, at) => keeps({ uri: element.attributeUris[at], local }));
  const pick = (all: readonly string[]): string[] => all.filter((_, at) => kept[at]);
  return {
    ...element,
    attributeUris: pick(element.attributeUris),
    attributeLocals: pick(element.attributeLocals),
    attributePrefixes: pick(element.attributePrefixes),
    attributeValues: pick(element.attributeValues),
    positions: element.positions?.filter((_, at) => at === 0 || kept[at - 1]),
  };
}

function addInstanceAttribute(copy: TreeElement, local: string, value: string): TreeElement {
  return addAttribute(copy, { uri: XSI_NAMESPACE, local }, "xsi", value);
}

export function setNil(copy: TreeElement): TreeElement {
  copy.closing = copy.closing.trim();
  return addInstanceAttribute(copy, "nil", "true");
}

/** `original` is the element that was copied, whose spelling of the type is kept where it can be. */
export function setType(copy: TreeElement, { uri, local }: Name, original: TreeElement): void {
  const [, stated = ""] = /^([^:]+):/.exec(instanceAttribute(original, "type") ?? "") ?? [];
  let prefix = uri && (stated && copy.lookup(stated) === uri ? stated : uri === XSD_NAMESPACE ? "xs" : "ns");
  while (prefix !== "" && (copy.lookup(prefix) ?? uri) !== uri) prefix += "_";
  copy.lookup = nestedLookup([[prefix, uri]], copy.lookup);
  addInstanceAttribute(copy, "type", qualified(prefix, local));
}

/** An element that the message implies, at the place of one that it has. */
export function impliedElement({ uri, local }: Name, at: TreeElement): TreeElement {
  const empty = { children: [], before: "", closing: "", beforeAsides: undefined, closingAsides: undefined };
  return { ...withAttributes(at, () => false), uri, local, ...empty };
}

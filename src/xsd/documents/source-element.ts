import { attributesOf, type Cursor } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import { resolveLimits } from "../../text/limits.js";
import { isNCName, type Name, toClark, XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from "../../text/names.js";
import { openText } from "../../text/reader/reader.js";
import { faultOf, type Repair, type RepairListener } from "../../text/reader/repair.js";
import { skipElement } from "../../text/tree.js";
import { type Place, refuse, type Source, tolerate } from "./faults.js";
import { SOAP_ENCODING_NAMESPACE } from "./libraries.js";

/** An element of a schema document, or of a document that holds schemas. */
export interface SourceElement extends Name, Place {
  /** By Clark name. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Every prefix in scope, with `""` for the default namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** The nearest `targetNamespace`. */
  readonly target: string;
  /** On a declaration from a DTD, the prefix that documents must spell its name with. */
  readonly namePrefix?: string;
  /** Child elements, and the text between them that is not all white space. */
  readonly children: readonly (SourceElement | string)[];
}

const noAttributes: ReadonlyMap<string, string> = new Map();
const predeclared: ReadonlyMap<string, string> = new Map([
  ["", ""],
  ["xml", XML_NAMESPACE],
]);

/** What `lax` takes a prefix for that nothing declares. */
const customary: ReadonlyMap<string, string> = new Map([
  ["xs", XSD_NAMESPACE],
  ["xsd", XSD_NAMESPACE],
  ["xsi", XSI_NAMESPACE],
  ["wsdl", "http://schemas.xmlsoap.org/wsdl/"],
  ["soap", "http://schemas.xmlsoap.org/wsdl/soap/"],
  ["soap12", "http://schemas.xmlsoap.org/wsdl/soap12/"],
  ["soapenc", SOAP_ENCODING_NAMESPACE],
  ["SOAP-ENC", SOAP_ENCODING_NAMESPACE],
]);

/** The root element of a source. Documentation is most of a large schema, so it is kept only if `documented`. */
export function parseSource(source: Source, documented = false): SourceElement {
  const root = attempt(source, documented);
  if (!(root instanceof TextError)) return root;
  const repairs: Repair[] = [];
  const mended = attempt(source, documented, (repair) => repairs.push(repair));
  if (mended instanceof TextError) refuse({ source, position: mended.position }, mended.message);
  for (const repair of repairs)
    tolerate({ source, position: repair.position }, source.warn ? repair.message : faultOf(repair), "");
  return mended;
}

/** With a listener, what can be repaired is. */
function attempt(source: Source, documented: boolean, listener?: RepairListener): SourceElement | TextError {
  try {
    const recovery = listener && { namespaces: customary };
    const cursor = openText(source.content, { limits: resolveLimits(undefined), recovery }, listener);
    cursor.next(false);
    const root = readElement(cursor, source, { prefixes: predeclared, target: "" }, documented);
    cursor.finish();
    return root;
  } catch (error) {
    if (error instanceof TextError) return error;
    throw error;
  }
}

function readElement(
  cursor: Cursor,
  source: Source,
  parent: Pick<SourceElement, "prefixes" | "target">,
  documented: boolean,
): SourceElement {
  const declared = cursor.declarations();
  const prefixes = declared.length === 0 ? parent.prefixes : new Map([...parent.prefixes, ...declared]);
  const children: (SourceElement | string)[] = [];
  const { uri, local } = cursor;
  const attributes = readAttributes(cursor);
  const element = {
    uri,
    local,
    source,
    position: cursor.position(),
    attributes,
    target: attributes.get("targetNamespace")?.trim() ?? parent.target,
    prefixes,
    children,
  };
  for (;;) {
    const opened = cursor.next(false);
    if (cursor.text !== "") children.push(cursor.text);
    if (!opened) return element;
    const isUnread = cursor.local === "appinfo" || (cursor.local === "documentation" && !documented);
    if (isUnread && local === "annotation" && cursor.uri === XSD_NAMESPACE) skipElement(cursor);
    else children.push(readElement(cursor, source, element, documented));
  }
}

function readAttributes(cursor: Cursor): ReadonlyMap<string, string> {
  if (cursor.attributeCount === 0) return noAttributes;
  return new Map(attributesOf(cursor).map(({ uri, local, value }) => [toClark(uri, local), value]));
}

/** Expands a QName with the prefixes that an element has in scope. */
export function expandQName(element: SourceElement, qname: string): Name {
  const parts = qname.split(":");
  if (parts.length > 2 || !parts.every(isNCName)) refuse(element, `Expected a qualified name, found "${qname}"`);
  const [prefix, local] = parts.length === 2 ? parts : ["", qname];
  const declared = element.prefixes.get(prefix);
  if (declared !== undefined) return { uri: declared, local };
  const reason = `The prefix of "${qname}" is not declared`;
  const uri = (prefix === "tns" ? element.target : customary.get(prefix)) ?? refuse(element, reason);
  tolerate(element, reason, `It is taken for "${uri}"`);
  return { uri, local };
}

/** Why a file could not be read. Node's own words for a missing one repeat its whole path. */
export function whyUnreadable(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "ENOENT" ? "there is no such file" : message;
}

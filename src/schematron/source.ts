import { trim } from "../restrictions/strings/white-space.js";
import { type Attribute, attributesOf, type Cursor, type Position } from "../text/cursor.js";
import { type Name, qualified, XML_NAMESPACE } from "../text/names.js";
import { nestedLookup } from "../text/tree.js";
import { resolveUrl } from "../text/url.js";
import { XmlSchemaError } from "../zod/schema-error.js";

export const SCHEMATRON_NAMESPACE = "http://purl.oclc.org/dsdl/schematron";
export const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";

/** A place in a rule file. */
export interface Place {
  /** What messages call the file. */
  readonly file: string;
  readonly position: Position | undefined;
}

/** An element of a rule file. */
export interface Element extends Name, Place {
  readonly prefix: string;
  readonly attributes: readonly Required<Attribute>[];
  readonly children: readonly (Element | string)[];
  readonly lookup: (prefix: string) => string | undefined;
  /** What relative URLs in it are resolved against. */
  readonly base: string | undefined;
  /** Whether `xml:space="preserve"` holds for it. */
  readonly keepsSpace: boolean;
}

/** Reads the element that the cursor is on. */
export function readElement(cursor: Cursor, parent: Pick<Element, "file" | "base" | "lookup" | "keepsSpace">): Element {
  const attributes = attributesOf(cursor);
  const [base, space] = ["base", "space"].map((local) => attributeOf({ attributes }, local, XML_NAMESPACE));
  const children: (Element | string)[] = [];
  const element: Element = {
    uri: cursor.uri,
    local: cursor.local,
    prefix: cursor.prefix,
    attributes,
    children,
    file: parent.file,
    position: cursor.position(),
    lookup: nestedLookup(cursor.declarations(), parent.lookup),
    base: base === undefined ? parent.base : resolveUrl(base, parent.base),
    keepsSpace: space === undefined ? parent.keepsSpace : space === "preserve",
  };
  for (;;) {
    const opened = cursor.next(true);
    if (cursor.text !== "") children.push(cursor.text);
    if (!opened) return element;
    children.push(readElement(cursor, element));
  }
}

/** A place as editors and terminals link it. */
export function describePlace({ file, position }: Place): string {
  return position === undefined ? file : `${file}:${position.line}:${position.column}`;
}

/** Refuses to load a rule set. */
export function refuse(place: Place, reason: string): never {
  throw new XmlSchemaError(`${describePlace(place)}: ${reason}`);
}

/** An element's name in messages, and in the tables of what is allowed: `rule`, `xsl:key`, or `""` if it is foreign. */
export function kindOf({ uri, local }: Name): string {
  return uri === SCHEMATRON_NAMESPACE ? local : uri === XSLT_NAMESPACE ? `xsl:${local}` : "";
}

export function tagOf(element: Element): string {
  return `<${kindOf(element) || qualified(element.prefix, element.local)}>`;
}

export function attributeOf({ attributes }: Pick<Element, "attributes">, local: string, uri = ""): string | undefined {
  return attributes.find((each) => each.local === local && each.uri === uri)?.value;
}

/** An attribute that is a name or a keyword, and so has no white space around it. */
export function tokenOf(element: Element, local: string): string | undefined {
  const value = attributeOf(element, local);
  return value && trim(value);
}

export function required(element: Element, local: string): string {
  return tokenOf(element, local) ?? refuse(element, `${tagOf(element)} needs the attribute "${local}"`);
}

export function elementsIn({ children }: Element): Element[] {
  return children.filter((child) => typeof child !== "string");
}

/** The children that are of one of these kinds. */
export function childrenOf(parent: Element, ...kinds: string[]): Element[] {
  return elementsIn(parent).filter((child) => kinds.includes(kindOf(child)));
}

export function textIn({ children }: Element): string {
  return children.map((child) => (typeof child === "string" ? child : textIn(child))).join("");
}

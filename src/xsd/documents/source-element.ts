import { attributesOf, type Cursor, type Position } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import { resolveLimits } from "../../text/limits.js";
import { isNCName, type Name, toClark, XML_NAMESPACE, XSD_NAMESPACE } from "../../text/names.js";
import { openText } from "../../text/reader.js";
import { skipElement } from "../../text/tree.js";
import { XmlSchemaError } from "../../zod/schema-error.js";

/** A file, or what a URL gave. */
export interface Source {
  /** What relative locations in it are resolved against. */
  readonly url: string;
  /** What messages call it. */
  readonly label: string;
  readonly content: string | Uint8Array;
}

/** A place that an error can point to. */
export interface Place {
  readonly source: Source;
  readonly position: Position | undefined;
}

/** An element of a schema document, or of a document that holds schemas. */
export interface SourceElement extends Name, Place {
  /** By Clark name. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Every prefix in scope, with `""` for the default namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Child elements, and the text between them that is not all white space. */
  readonly children: readonly (SourceElement | string)[];
}

/** A place as editors and terminals link it: `file:line:column`. */
export function describePlace({ source, position }: Place): string {
  return position === undefined ? source.label : `${source.label}:${position.line}:${position.column}`;
}

/** Refuses a schema, saying where and why. */
export function refuse(place: Place, cause: string): never {
  throw new XmlSchemaError(`${describePlace(place)}: ${cause}`);
}

const noAttributes: ReadonlyMap<string, string> = new Map();
const predeclared: ReadonlyMap<string, string> = new Map([
  ["", ""],
  ["xml", XML_NAMESPACE],
]);

/** The root element of a source. Documentation is most of a large schema, so it is kept only if `documented`. */
export function parseSource(source: Source, documented = false): SourceElement {
  try {
    const cursor = openText(source.content, { limits: resolveLimits(undefined) });
    cursor.next(false);
    const root = readElement(cursor, source, predeclared, documented);
    cursor.finish();
    return root;
  } catch (error) {
    if (error instanceof TextError) refuse({ source, position: error.position }, error.message);
    throw error;
  }
}

function readElement(
  cursor: Cursor,
  source: Source,
  inherited: ReadonlyMap<string, string>,
  documented: boolean,
): SourceElement {
  const declared = cursor.declarations();
  const prefixes = declared.length === 0 ? inherited : new Map([...inherited, ...declared]);
  const children: (SourceElement | string)[] = [];
  const { uri, local } = cursor;
  const element = {
    uri,
    local,
    source,
    position: cursor.position(),
    attributes: readAttributes(cursor),
    prefixes,
    children,
  };
  for (;;) {
    const opened = cursor.next(false);
    if (cursor.text !== "") children.push(cursor.text);
    if (!opened) return element;
    const isUnread = cursor.local === "appinfo" || (cursor.local === "documentation" && !documented);
    if (isUnread && local === "annotation" && cursor.uri === XSD_NAMESPACE) skipElement(cursor);
    else children.push(readElement(cursor, source, prefixes, documented));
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
  const uri = element.prefixes.get(prefix) ?? refuse(element, `The prefix of "${qname}" is not declared`);
  return { uri, local };
}

/** Why a file could not be read. Node's own words for a missing one repeat its whole path. */
export function whyUnreadable(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "ENOENT" ? "there is no such file" : message;
}

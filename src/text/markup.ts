import { detach } from "./characters.js";
import type { Aside, Cursor } from "./cursor.js";
import { attributesOf, piecesOf } from "./cursor.js";
import { TextError } from "./error.js";
import { withoutBounds } from "./limits.js";
import { mayBind, qualified, XML_NAMESPACE, XSI_NAMESPACE } from "./names.js";
import { usedPrefixes } from "./prefixes.js";
import { openText } from "./reader/reader.js";
import { withoutRemedy } from "./reader/repair.js";
import type { TreeElement } from "./tree.js";
import { nestedLookup, skipElement } from "./tree.js";
import type { Writer } from "./writer/writer.js";

// An element's content as a string of XML. Within the string, the default namespace starts as that element's own.

const IN_TEXT = /[&<]|[^\t\n -\uFFFF]|(?<=\]\])>/g;
const IN_ATTRIBUTE = /[&<"]|[^ -\uFFFF]/g;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (one) => ENTITIES[one] ?? `&#x${one.charCodeAt(0).toString(16).toUpperCase()};`);
}

/** A value, to stand between double quotes. */
export function escapedAttribute(value: string): string {
  return escaped(value, IN_ATTRIBUTE);
}

const DELIMITERS = { comment: ["<!--", "-->"], instruction: ["<?", "?>"], cdata: ["<![CDATA[", "]]>"] };

function textMarkup(text: string, asides: readonly Aside[] | undefined): string {
  let markup = "";
  for (const piece of piecesOf(text, asides)) {
    if (typeof piece === "string") markup += escaped(piece, IN_TEXT);
    else markup += DELIMITERS[piece.kind][0] + piece.data + DELIMITERS[piece.kind][1];
  }
  return markup;
}

/** Only in an `xsi:type` is it certain that a word with no prefix is a name in the default namespace. */
export function usesDefault(
  {
    attributeUris,
    attributeLocals,
    attributeValues,
  }: Pick<Cursor, "attributeUris" | "attributeLocals" | "attributeValues">,
  count: number,
): boolean {
  return attributeValues.some(
    (value, at) =>
      at < count && attributeUris[at] === XSI_NAMESPACE && attributeLocals[at] === "type" && !value.includes(":"),
  );
}

/** The declarations that an element has or needs, less those that are in scope already. */
function declarationsOf(element: TreeElement, inScope: (prefix: string) => string | undefined): [string, string][] {
  const { attributePrefixes, attributeUris, attributeValues, children } = element;
  const all = new Map([...element.declarations, [element.prefix, element.uri]]);
  for (const [at, prefix] of attributePrefixes.entries())
    if (prefix !== "") all.set(prefix, attributeUris[at] as string);
  for (const value of [...attributeValues, ...children.map(({ before }) => before), element.closing]) {
    for (const [prefix, uri] of usedPrefixes(value, element)) all.set(prefix, uri);
  }
  if (usesDefault(element, attributeValues.length)) all.set("", element.lookup("") ?? "");
  // XML 1.1 can undeclare a prefix, which the string has no need of.
  const needed = [...all].filter(([prefix, uri]) => inScope(prefix) !== uri && mayBind(prefix, uri));
  return needed.sort(([a], [b]) => (a < b ? -1 : 1));
}

/** The content of a recorded element, as a string that is the same however the document spelt it. */
export function markupOf(root: TreeElement): string {
  const outermost = (prefix: string): string | undefined =>
    prefix === "" ? root.uri : prefix === "xml" ? XML_NAMESPACE : undefined;
  const open = [{ element: root, next: 0, inScope: outermost }];
  let markup = "";
  for (let frame = open.at(-1); frame !== undefined; frame = open.at(-1)) {
    const { element } = frame;
    const child = element.children[frame.next++];
    if (child === undefined) {
      open.pop();
      const text = textMarkup(element.closing, element.closingAsides);
      if (element === root) markup += text;
      else if (element.children.length === 0 && text === "") markup += "/>";
      else markup += `${element.children.length === 0 ? ">" : ""}${text}</${qualified(element.prefix, element.local)}>`;
      continue;
    }
    const declarations = declarationsOf(child, frame.inScope);
    markup += `${textMarkup(child.before, child.beforeAsides)}<${qualified(child.prefix, child.local)}`;
    for (const [prefix, uri] of declarations)
      markup += ` xmlns${prefix && ":"}${prefix}="${escaped(uri, IN_ATTRIBUTE)}"`;
    for (const [at, value] of child.attributeValues.entries()) {
      markup += ` ${qualified(child.attributePrefixes[at], child.attributeLocals[at] as string)}="${escaped(value, IN_ATTRIBUTE)}"`;
    }
    if (child.children.length > 0) markup += ">";
    open.push({ element: child, next: 0, inScope: nestedLookup(declarations, frame.inScope) });
  }
  // Its parts are slices of the document, which a stream must be able to let go of.
  return detach(markup);
}

const HOLDER = "innerXml";

/** A cursor on the start tag of an element that holds the markup. */
function openMarkup(markup: string, uri: string): [cursor: Cursor, startTag: string] {
  const limits = withoutBounds();
  const startTag = `<${HOLDER} xmlns="${escaped(uri, IN_ATTRIBUTE)}">`;
  const cursor = openText(`${startTag}${markup}</${HOLDER}>`, { limits });
  cursor.next(false);
  return [cursor, startTag];
}

/** What keeps a string from being well-formed content, if anything. */
export function faultInMarkup(markup: string): string | undefined {
  if (!/[<&\]]|[^\t\n -\uD7FF]/.test(markup)) return undefined;
  const [cursor, startTag] = openMarkup(markup, "");
  try {
    skipElement(cursor);
    cursor.finish();
    return undefined;
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { line = 1, column = 1 } = error.position ?? {};
    const cause = withoutRemedy(error.message)
      .replace(`Expected the end tag </${HOLDER}>, found`, "No element is open for")
      .replace(`</${HOLDER}>`, "the end");
    return `${cause} (line ${line}, column ${line === 1 ? column - startTag.length : column} of the string)`;
  }
}

/** Writes well-formed markup as the content of the element that was just started, whose namespace is `uri`. */
export function writeMarkup(writer: Writer, markup: string, uri: string): void {
  const [cursor] = openMarkup(markup, uri);
  const { escaper, unprefixed } = writer;
  // The prefixes are part of the string, so they are kept even with `prefixes: false`.
  writer.unprefixed = false;
  writer.inline();
  for (let depth = 1; depth > 0; ) {
    const more = cursor.next(true);
    for (const piece of piecesOf(cursor.text, cursor.asides())) {
      if (typeof piece === "string") writer.text(piece, false);
      else if (piece.kind === "cdata" && escaper.firstNeedingReference(piece.data) !== undefined)
        writer.text(piece.data, true);
      else {
        const [open, close] = DELIMITERS[piece.kind];
        writer.verbatim(open + escaper.verbatim(piece.data, close, `the ${piece.kind}`) + close);
      }
    }
    depth += more ? 1 : -1;
    if (more) writeStartTag(writer, cursor);
    else if (depth > 0) writer.end();
  }
  writer.unprefixed = unprefixed;
}

function writeStartTag(writer: Writer, cursor: Cursor): void {
  const { uri, local, prefix, attributeCount } = cursor;
  writer.start(uri, local, undefined, prefix || undefined);
  const declarations = new Map(cursor.declarations());
  if (prefix === "" || usesDefault(cursor, attributeCount)) declarations.set("", cursor.lookup("") as string);
  // Reading gives back the declaration of a prefix that the tag has, wherever in the document that is.
  const own = [prefix, ...cursor.attributePrefixes.slice(0, attributeCount)];
  for (const [declared, value] of declarations) writer.declare(declared, value, !own.includes(declared));
  for (const name of attributesOf(cursor)) {
    writer.attribute(name.uri, name.local, name.value, undefined, name.prefix || undefined);
  }
}

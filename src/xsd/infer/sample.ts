import { resolveTypeName } from "../../read/xsi-type.js";
import { attributesOf, type Cursor } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import { skipElement } from "../../text/tree.js";
import { isUndeclared, notDeclared } from "../../text/undeclared.js";

/** A name, and the prefix that it is spelt with, or `""`. */
export interface SpeltName extends Name {
  readonly prefix: string;
}

/** An element of a sample document. */
export interface Sample extends SpeltName {
  readonly attributes: readonly (SpeltName & { readonly value: string })[];
  readonly children: Sample[];
  /** All its own text, joined. */
  text: string;
  /** Whether it has an `xsi:type` that is a name with a declared prefix. */
  readonly hasTypeName: boolean;
}

/** Reads a whole document. Throws a `TextError` if it is not well-formed. */
export function readSample(cursor: Cursor): Sample {
  cursor.next(true);
  if (isUndeclared(cursor.uri)) throw new TextError("syntax", notDeclared(cursor.prefix), cursor.position());
  const root = startOf(cursor);
  for (const open = [root]; open.length > 0; ) {
    const parent = open[open.length - 1];
    const isStart = cursor.next(true);
    parent.text += cursor.text;
    // No schema can name an element whose namespace is not known.
    if (isStart && isUndeclared(cursor.uri)) skipElement(cursor);
    else if (isStart) parent.children.push(open[open.push(startOf(cursor)) - 1]);
    else open.pop();
  }
  cursor.finish();
  return root;
}

function startOf(cursor: Cursor): Sample {
  // Where the schema is says nothing about the data.
  const attributes = attributesOf(cursor).filter(
    ({ uri, local }) => !isUndeclared(uri) && (uri !== XSI_NAMESPACE || !local.endsWith("Location")),
  );
  const type = attributes.find(({ uri, local }) => uri === XSI_NAMESPACE && local === "type");
  const hasTypeName = type !== undefined && resolveTypeName(cursor, type.value.trim()) !== undefined;
  return {
    uri: cursor.uri,
    local: cursor.local,
    prefix: cursor.prefix,
    attributes,
    children: [],
    text: "",
    hasTypeName,
  };
}

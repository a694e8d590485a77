import { isUndeclared, undeclaredPrefix } from "./undeclared.js";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";
export const XINCLUDE_NAMESPACE = "http://www.w3.org/2001/XInclude";
export const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";
export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";

/** An expanded name. No namespace is `""`. */
export interface Name {
  readonly uri: string;
  readonly local: string;
}

/** The inside of a character class (flag `u`) for NameStartChar without the colon: XML 1.0 §2.3. */
export const NAME_START =
  "A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";

/** The same for NameChar. */
export const NAME_PART = `\\u0300-\\u036F${NAME_START}\\-.0-9\\u00B7\\u203F-\\u2040`;

// Searching for a wrong character, since V8 overflows its stack repeating such a class millions of times.
const notNcName = /* @__PURE__ */ new RegExp(`^[^${NAME_START}]|[^${NAME_PART}]`, "u");

/** Whether this is an XML name with no colon. */
export function isNCName(text: string): boolean {
  return text !== "" && !notNcName.test(text);
}

/** A name in Clark notation: `{uri}local`, or just `local` in no namespace. An undeclared prefix stays as written. */
export function toClark(uri: string, local: string): string {
  return uri === "" ? local : isUndeclared(uri) ? `${undeclaredPrefix(uri)}:${local}` : `{${uri}}${local}`;
}

export function isSameName(a: Name, b: Name | undefined): boolean {
  return a.local === b?.local && a.uri === b.uri;
}

/** Splits a name in Clark notation, without checking its parts. */
export function fromClark(name: string): Name {
  const end = name.startsWith("{") ? name.lastIndexOf("}") : -1;
  return end < 0 ? { uri: "", local: name } : { uri: name.slice(1, end), local: name.slice(end + 1) };
}

/** Whether a prefix, or `""` for the default namespace, may be declared as this URI: Namespaces in XML §3. */
export function mayBind(prefix: string, uri: string): boolean {
  const named = prefix === "" || (isNCName(prefix) && prefix !== "xmlns" && uri !== "");
  return named && uri !== XMLNS_NAMESPACE && (prefix === "xml") === (uri === XML_NAMESPACE);
}

/** A name as a document spells it. */
export function qualified(prefix: string | undefined, local: string): string {
  return prefix ? `${prefix}:${local}` : local;
}

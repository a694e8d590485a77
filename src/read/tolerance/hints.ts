import {
  type Body,
  declaredNames,
  type ElementNode,
  type Field,
  hasAttribute,
  type TermNode,
} from "../../plan/node.js";
import { attributesOf, type Cursor } from "../../text/cursor.js";
import { type Name, toClark, XINCLUDE_NAMESPACE, XML_NAMESPACE } from "../../text/names.js";
import { isUndeclared, undeclaredPrefix } from "../../text/undeclared.js";
import { either, tag, tagsOf } from "../../validation/phrases.js";
import type { ReadOptions } from "../options.js";

/** The first candidate that a name matches once the options' differences are set aside. */
export function matchLoosely<T extends Name>(
  found: Name,
  candidates: Iterable<T>,
  options: ReadOptions,
): T | undefined {
  const local = options.ignoreCase ? found.local.toLowerCase() : found.local;
  let match: T | undefined;
  for (const candidate of candidates) {
    if (candidate.uri === found.uri && candidate.local === found.local) return candidate;
    if (!options.ignoreNamespaces && candidate.uri !== found.uri) continue;
    if ((options.ignoreCase ? candidate.local.toLowerCase() : candidate.local) === local) match ??= candidate;
  }
  return match;
}

/** Edits between two names, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1), swap));
    }
  }
  return at(a.length, b.length);
}

/** An element as the document spells it. With no prefix, its namespace tells it from a namesake among `body`'s. */
export function foundTag({ uri, local, prefix }: Name & { prefix?: string }, body?: Body): string {
  if (prefix) return tag(`${prefix}:${local}`);
  const named = body?.named.get(local) ?? [];
  const alike = named.length > 1 && named.some(({ node }) => (node as ElementNode).declaration.uri !== uri);
  return tag(alike ? toClark(uri, local) : local);
}

function describeNamespace(uri: string): string {
  if (isUndeclared(uri)) return `the undeclared prefix "${undeclaredPrefix(uri)}"`;
  return uri === "" ? "no namespace" : `the namespace "${uri}"`;
}

/** The candidate that differs from a name in its namespace or its case at most. */
export function namesakeOf(found: Name, candidates: readonly Name[]): Name | undefined {
  return (
    matchLoosely(found, candidates, { ignoreNamespaces: true }) ??
    matchLoosely(found, candidates, { ignoreCase: true, ignoreNamespaces: true })
  );
}

/** The option that has a name in one namespace read as in another. An alias would move all the names in the first. */
function namespaceOption(from: string, to: string, used: ReadonlySet<string> | undefined): string {
  const isMovable = !used?.has(from) && from !== XML_NAMESPACE && !isUndeclared(from);
  return isMovable ? `namespaceAliases: { ${JSON.stringify(from)}: ${JSON.stringify(to)} }` : "ignoreNamespaces";
}

/**
 * A sentence on which of the candidates was probably meant, and which option would accept it; or `""`.
 * `used` has the namespaces that must stay as they are, since the schema has names in them.
 */
export function suggest(
  found: Name & { prefix?: string },
  candidates: readonly Name[],
  quote: (local: string) => string,
  used?: ReadonlySet<string>,
): string {
  const near = namesakeOf(found, candidates);
  if (near !== undefined) {
    const options = [
      near.local !== found.local && "ignoreCase",
      near.uri !== found.uri && namespaceOption(found.uri, near.uri, used),
    ];
    const cure = `To accept it, set ${options.filter(Boolean).join(" and ")}.`;
    if (near.uri === found.uri) return ` Did you mean ${quote(near.local)}? ${cure}`;
    const prefix = found.uri === XML_NAMESPACE ? "xml" : near.uri === "" && found.prefix;
    const naming = prefix ? `A schema names that "${prefix}:${found.local}". ` : "";
    return ` Expected ${quote(near.local)} in ${describeNamespace(near.uri)}, found ${describeNamespace(found.uri)}. ${naming}${cure}`;
  }
  return misspelling(
    found.local,
    candidates.map(({ local }) => local),
    quote,
  );
}

/** A sentence on which of the words was probably meant, or `""`. */
export function misspelling(found: string, words: readonly string[], quote: (word: string) => string): string {
  const most = found.length < 6 ? 1 : 2;
  const [best] = words
    .filter((word) => Math.abs(word.length - found.length) <= most && word.length > 2)
    .map((word) => ({ word, edits: editDistance(found.toLowerCase(), word.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best !== undefined && best.edits <= most ? ` Did you mean ${quote(best.word)}?` : "";
}

/** `suggest` for an attribute of the start tag at hand. No alias reaches one that has no namespace. */
export function suggestAttribute(
  found: Name,
  candidates: readonly Name[],
  { uri }: Cursor,
  used: Iterable<string> = [],
): string {
  return suggest(found, candidates, (local) => `"${local}"`, new Set([...used, "", uri]));
}

/** What an element that lacks a field has in its place, among the attributes that no field took. */
export function adviseOnMissing({ field, body }: { field: Field; body: Body }, cursor: Cursor): string | undefined {
  const spare = attributesOf(cursor).filter((name) => !hasAttribute(body, name));
  if (field.node.kind === "element") {
    const { local } = field.node.declaration;
    return spare.some((name) => name.local === local)
      ? "There is such an attribute, which needs xml.attribute"
      : undefined;
  }
  for (const name of field.role === "attribute" ? spare : []) {
    const hint = suggestAttribute(name, [field], cursor);
    if (hint !== "") return `There is "${toClark(name.uri, name.local)}".${hint}`;
  }
  return undefined;
}

export const PASS_OVER = 'set unknownElements: "ignore"';

/** Names the option that would cure an element which the schema does not have. */
export function cureForElement(uri: string): string {
  return uri === XINCLUDE_NAMESPACE
    ? "To include what it names, set xinclude and resolve"
    : `To pass over unknown elements, ${PASS_OVER}`;
}

export function isHtml({ local }: Name): boolean {
  return local.length === 4 && local.toLowerCase() === "html";
}

/** The message for an outermost element that is not the schema's. `what` is, say, "the root element". */
export function wrongRoot(
  found: Name & { prefix?: string },
  body: Body,
  what: string,
  used?: ReadonlySet<string>,
): string {
  const near = namesakeOf(found, declaredNames(body));
  const hint = suggest(found, declaredNames(body), tag, used);
  // The two names look alike, so the message is only about their namespaces.
  if (near !== undefined && near.uri !== found.uri) {
    const forgotten = near.uri === "" && !isUndeclared(found.uri);
    const cure = forgotten ? ` Or, in a schema of your own, give it { namespace: ${JSON.stringify(found.uri)} }.` : "";
    return `Expected ${what}${hint.slice(" Expected".length)}${cure}`;
  }
  const expected = either(tagsOf(body.fields[0]?.node as TermNode)).replace(/^one/, "to be one");
  const page = isHtml(found) ? ", which is an HTML page" : "";
  const name = found.prefix ? foundTag(found) : tag(toClark(found.uri, found.local));
  return `Expected ${what} ${expected}, found ${name}${page}${hint && "."}${hint}`;
}

/** The cure for what a wildcard has no declaration of. */
export const KEEP_UNKNOWN = "To keep it where the schema is an XSD, load that with lax";

import { type Body, elementsOf, type Field, heldField, type Node, type TermNode } from "../plan/node.js";
import { clip } from "../restrictions/messages.js";
import type { Cursor } from "../text/cursor.js";
import { type Name, toClark, XINCLUDE_NAMESPACE } from "../text/names.js";
import type { ReadOptions } from "./options.js";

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

function describeNamespace(uri: string): string {
  return uri === "" ? "no namespace" : `the namespace "${uri}"`;
}

/** A sentence on which of the candidates was probably meant, and which option would accept it; or `""`. */
export function suggest(found: Name, candidates: readonly Name[], quote: (local: string) => string): string {
  const near =
    matchLoosely(found, candidates, { ignoreNamespaces: true }) ??
    matchLoosely(found, candidates, { ignoreCase: true, ignoreNamespaces: true });
  if (near !== undefined) {
    const options = [near.local !== found.local && "ignoreCase", near.uri !== found.uri && "ignoreNamespaces"];
    const cure = `To accept it, set ${options.filter(Boolean).join(" and ")}.`;
    if (near.uri === found.uri) return ` Did you mean ${quote(near.local)}? ${cure}`;
    return ` Expected ${quote(near.local)} in ${describeNamespace(near.uri)}, found ${describeNamespace(found.uri)}. ${cure}`;
  }
  const most = found.local.length < 6 ? 1 : 2;
  const [best] = candidates
    .filter(({ local }) => Math.abs(local.length - found.local.length) <= most && local.length > 2)
    .map(({ local }) => ({ local, edits: editDistance(found.local.toLowerCase(), local.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best !== undefined && best.edits <= most ? ` Did you mean ${quote(best.local)}?` : "";
}

/** What an element that lacks a field has in its place, among the attributes that no field took. */
export function adviseOnMissing({ field, body }: { field: Field; body: Body }, cursor: Cursor): string | undefined {
  const spare = cursor.attributeLocals
    .slice(0, cursor.attributeCount)
    .map((local, index) => ({ uri: cursor.attributeUris[index] as string, local }))
    .filter(({ uri, local }) => !body.attributes.get(local)?.some((own) => own.uri === uri));
  if (field.node.kind === "element") {
    const { local } = field.node.declaration;
    return spare.some((name) => name.local === local)
      ? "There is such an attribute, which needs xml.attribute"
      : undefined;
  }
  for (const name of field.role === "attribute" ? spare : []) {
    const hint = suggest(name, [field], (local) => `"${local}"`);
    if (hint !== "") return `There is "${toClark(name.uri, name.local)}".${hint}`;
  }
  return undefined;
}

/** Names the option that would cure an element which the schema does not have. */
export function cureForElement(uri: string): string {
  return uri === XINCLUDE_NAMESPACE
    ? "To include what it names, set xinclude and resolve"
    : 'To pass over unknown elements, set unknownElements: "ignore"';
}

export function tag(local: string): string {
  return `<${clip(local, 200)}>`;
}

/** Alternatives, as a phrase. */
export function either(names: readonly string[]): string {
  const all = [...new Set(names)];
  if (all.length > 12) return `one of ${all.slice(0, 12).join(", ")} and ${all.length - 12} more`;
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} or ${all.at(-1)}` : (all[0] ?? "nothing");
}

export function tagsOf(node: TermNode): string[] {
  return elementsOf(node).map((element) =>
    element.kind === "element" ? tag(element.declaration.local) : `an element in ${element.wildcard.description}`,
  );
}

/** What the items of a repeated term, or of a holder of one, are. */
export function describeItems(node: Node): string | undefined {
  const term = node.kind === "holder" ? heldField(node).node : node;
  return term.kind === "repeat" && ["element", "choice"].includes(term.item.kind) ? either(tagsOf(term)) : undefined;
}

/** A field as the XML has it, for "Expected …". */
export function describeField(field: Field): string {
  if (field.role === "attribute") return `the attribute "${toClark(field.uri, field.local)}"`;
  if (field.role === "xpath") return `a match for "${field.xpath?.expression}"`;
  if (field.role !== "children") return "text";
  return `${field.node.kind === "element" ? "the element " : ""}${either(tagsOf(field.node as TermNode))}`;
}

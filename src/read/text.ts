import type { Markup } from "../builders/binding.js";
import { atomsIn } from "../plan/constant.js";
import { keeping } from "../plan/members.js";
import { type AtomNode, markupIn, type SimpleNode } from "../plan/node.js";
import { decodesTo } from "../plan/wrappers.js";
import { Invalid } from "../restrictions/datatype.js";
import { tokens } from "../restrictions/strings/white-space.js";
import { notBlank } from "../text/characters.js";
import type { Cursor } from "../text/cursor.js";
import { XINCLUDE_NAMESPACE } from "../text/names.js";
import { record } from "../text/tree.js";
import { literalValues } from "../zod/definition.js";
import type { Binder } from "./binder.js";
import { cureForElement, foundTag } from "./tolerance/hints.js";
import { isTolerated, noteSkip } from "./tolerance/skipped.js";
import { refuseUndeclaredNames } from "./tolerance/undeclared.js";

/** Reads up to the end tag of an element that should have only text. Gives that text, and the type to bind it as. */
export function readText(binder: Binder, node: SimpleNode): [SimpleNode, string] {
  if (markupIn(node)) return [node, readMarkup(binder, node as AtomNode)];
  return binder.cursor.next(true) ? readInterrupted(binder, node) : [node, binder.cursor.text];
}

/** Reads the content of the element at hand as `xml.innerXml()`. */
export function readMarkup(binder: Binder, { markup }: AtomNode): string {
  const root = record(binder.cursor);
  const descendants = binder.options.recover ? [...root.children] : [];
  for (const element of descendants) {
    binder.within(element, () => refuseUndeclaredNames(binder));
    for (const child of element.children) descendants.push(child);
  }
  return (markup as Markup).read(root);
}

/** Whether a type is free text, to which the words inside markup belong. */
export function isProse(node: SimpleNode): boolean {
  if (node.kind !== "atom" || literalValues(node.core) || node.simpleType?.constraints.enumeration) return false;
  if (["number", "bigint", "boolean", "date"].some((type) => decodesTo(node, type))) return false;
  // Plain Zod's formats bind as tokens.
  const { builtin } = node.datatype;
  return (
    /^(string|normalizedString|anySimpleType)$/.test(builtin) || (builtin === "token" && node.simpleType !== undefined)
  );
}

/** Whether the pieces of an element's own text can be joined without making one value of two. */
export function isUnbroken(node: SimpleNode, pieces: readonly string[]): boolean {
  const words = pieces.reduce((sum, piece) => sum + tokens(piece).length, 0);
  if (node.kind === "list") return words === tokens(pieces.join("")).length;
  return pieces.filter((piece) => notBlank.test(piece)).length <= 1;
}

/** What a text with elements in it comes to, if those are passed over. A string takes their text too. */
function withoutMarkup(binder: Binder, node: SimpleNode, own: string[], all: string): [SimpleNode, string] | undefined {
  const text = own.join("");
  const unbroken = isUnbroken(node, own);
  const atoms = node.kind === "list" ? [] : atomsIn(node);
  const first = atoms.findIndex(isProse);
  if (first < 0) return unbroken ? [node, text] : undefined;
  if (node.kind !== "union") return [node, all];
  const takes = (atom: AtomNode): boolean => {
    const value = atom.datatype.parse(text, binder);
    return !(value instanceof Invalid) && (atom.pureChecks === undefined || binder.passes(atom, value));
  };
  if (!unbroken || !atoms.slice(0, first).some(takes)) return [keeping(node, isProse), all];
  return [keeping(node, (member) => member.kind !== "union" && !isProse(member)), text];
}

/** The same as `readText`, once the cursor has met a child. */
export function readInterrupted(binder: Binder, node: SimpleNode): [SimpleNode, string] {
  const { cursor, unknownElements, limits } = binder;
  const start = binder.issues.length;
  const children: { tag: string; uri: string; ordinal: number }[] = [];
  const own: string[] = [];
  let all = "";
  do {
    own.push(cursor.text);
    if (children.length <= limits.issues || typeof unknownElements === "function")
      children.push({ tag: foundTag(cursor), uri: cursor.uri, ordinal: cursor.ordinal });
    all += cursor.text + textWithin(cursor);
  } while (cursor.next(true));
  own.push(cursor.text);

  const result = withoutMarkup(binder, node, own, all + cursor.text);
  if (isTolerated(unknownElements) && result !== undefined) {
    for (const { tag, ordinal } of children)
      noteSkip(binder, unknownElements, () => `the element ${tag} within a text`, ordinal);
    binder.ignored += own.length - 1 - children.length;
    return result;
  }
  const hasText = own.some((text) => notBlank.test(text));
  for (const { tag, uri, ordinal } of children) {
    let advice = result === undefined ? "It splits the value in two" : cureForElement(uri);
    if (result !== undefined && uri !== XINCLUDE_NAMESPACE && atomsIn(result[0]).some(isProse)) {
      advice = 'To keep the markup, use xml.innerXml(). To keep only its text, set unknownElements: "ignore"';
      if (!hasText) advice = `To read such children by name, use z.record. ${advice}`;
    }
    binder.report("unexpected", `Expected only text, found the element ${tag}. ${advice}`, ordinal).node = node;
    if (binder.overflows(start)) break;
  }
  return result ?? [node, own.join("")];
}

/** Passes over the element that the cursor is on, and gives all the text in it. */
export function textWithin(cursor: Cursor): string {
  let text = "";
  for (let depth = 1; depth > 0; text += cursor.text) depth += cursor.next(true) ? 1 : -1;
  return text;
}

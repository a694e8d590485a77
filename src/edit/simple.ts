import { atomsIn } from "../plan/constant.js";
import { narrowTo } from "../plan/members.js";
import type { ElementNode, Field, SimpleNode } from "../plan/node.js";
import { markupIn } from "../plan/node.js";
import { matchLoosely } from "../read/hints.js";
import { isProse } from "../read/text.js";
import { isNil } from "../read/xsi-nil.js";
import { typeNameIn } from "../read/xsi-type.js";
import { Invalid } from "../restrictions/datatype.js";
import { trim } from "../restrictions/white-space.js";
import type { Name } from "../text/names.js";
import { fromClark, qualified, XINCLUDE_NAMESPACE, XMLNS_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import { markOf } from "../validation/encode-union.js";
import { ownValue } from "../validation/record.js";
import { spell, UNREADABLE, valueOfText } from "../write/spell.js";
import type { Element } from "./document/element.js";
import { newMarkup } from "./document/fragment.js";
import type { Patcher, Revision } from "./patcher.js";
import { keepItems } from "./spelling/list-items.js";
import type { Run } from "./spelling/runs.js";
import { markupRun, rawOf, rewrite, runsOf, textOfRuns } from "./spelling/runs.js";
import { compare } from "./values.js";

export const XSI_TYPE: Name = { uri: XSI_NAMESPACE, local: "type" };
const XSI_NIL: Name = { uri: XSI_NAMESPACE, local: "nil" };

export function setType(element: Element, type: Name | undefined): void {
  element.tag.set(XSI_TYPE, type && qualified(element.prefixFor(type.uri, true), type.local));
}

export function setNil(element: Element, nil: boolean): void {
  if (nil !== isNil(element.tag.get(XSI_NIL)?.value.trim())) element.tag.set(XSI_NIL, nil ? "true" : undefined);
}

/** The runs of an element's text. Unless that is `whole`, its children are passed over as markup. */
function contentRuns(element: Element, whole: boolean): Run[] {
  if (whole) return runsOf(element.inner(), element.source);
  const { gaps, children } = element.content;
  return gaps.flatMap((gap, at) => [
    ...runsOf(gap, element.source),
    ...(children[at] ? [markupRun(children[at].render())] : []),
  ]);
}

export function rewriteText(element: Element, runs: readonly Run[], text: string): readonly Run[] {
  return rewrite(runs, text, (part) => element.style.escaper.text(part), element.style);
}

/** Replaces an element's text, and keeps its comments. Its children can no longer be changed after this. */
export function setText(element: Element, text: string, runs = contentRuns(element, false)): void {
  if (textOfRuns(runs) !== text) element.content = { gaps: [rawOf(rewriteText(element, runs, text))], children: [] };
}

/** A simple value as it is to be written on an element. */
interface Spelling {
  /** Undefined for a value that is absent, and null for nil. */
  readonly text: string | null | undefined;
  readonly mark: string | undefined;
  /** What a text reads as, with the same prefixes. */
  read(text: string, as?: SimpleNode): unknown;
}

/** Undefined means that the value has issues. */
function spellingOf(patcher: Patcher, element: Element, node: SimpleNode, value: unknown): Spelling | undefined {
  const { encoder } = patcher;
  const start = encoder.issues.length;
  const prefixes = new Map([["", ""]]);
  const prefixFor = (uri: string): string => {
    const prefix = element.prefixFor(uri, true);
    prefixes.set(prefix, uri);
    return prefix;
  };
  const scope = { limits: encoder.limits, lookup: (prefix: string) => prefixes.get(prefix) };
  const encoded = encoder.encode(node, value);
  if (encoder.issues.length > start) return undefined;
  const text = encoded == null ? encoded : spell(node, encoded, { prefixFor });
  if (text instanceof Invalid) return void encoder.report(text.rule, text.message);
  return { text, mark: markOf(node, encoded), read: (spelt, as = node) => valueOfText(as, spelt, scope) };
}

function expectValue(patcher: Patcher, { text, mark, read }: Spelling, value: unknown): unknown {
  // A pattern, a format or a check such as `.trim()` may change the value on its way, as it does for the writers.
  const expected = typeof text === "string" && mark === undefined ? read(text) : value;
  if (expected !== UNREADABLE) patcher.expect(expected);
  return expected;
}

/** Notes what a field that is no longer in the document must read as. */
export function expectAbsence(patcher: Patcher, node: SimpleNode | Field["type"]): void {
  if (node.absence === "omitted") patcher.expect(undefined);
  if (node.absence !== "computed") return;
  const [first, second] = [patcher.encoder.compute(node).value, patcher.encoder.compute(node).value];
  if (typeof first !== "object" && first === second) patcher.expect(first);
}

export function patchAttribute(patcher: Patcher, element: Element, name: Name, node: SimpleNode, value: unknown): void {
  const found = matchLoosely(name, element.tag.attributes, patcher.options) ?? name;
  if (value === undefined && node.absence !== "required") {
    element.tag.set(found, undefined);
    expectAbsence(patcher, node);
    return;
  }
  patcher.encoder.element = undefined;
  const spelling = spellingOf(patcher, element, node, value);
  if (spelling === undefined) return;
  const { text } = spelling;
  const old = element.tag.get(found)?.value ?? "";
  element.tag.set(found, text == null ? undefined : keepItems(node, old, text, spelling.read));
  expectValue(patcher, spelling, value);
}

/** Applies the differences between two records of attributes by Clark name. */
export function patchAttributes(
  patcher: Patcher,
  element: Element,
  old: Record<string, string> = {},
  next: Record<string, string> = {},
): void {
  const names = [...new Set([...Object.keys(old), ...Object.keys(next)])].filter(
    (name) => ownValue(old, name) !== ownValue(next, name),
  );
  const isDeclaration = (name: string): boolean => fromClark(name).uri === XMLNS_NAMESPACE;
  for (const name of names.filter(isDeclaration)) {
    if (next[name] !== undefined) ensureDeclared(element, fromClark(name).local, next[name]);
  }
  for (const name of names.filter((one) => !isDeclaration(one))) {
    const value = ownValue(next, name) as string | undefined;
    patcher.at([name], () => element.tag.set(fromClark(name), value));
    patcher.expect(value, [name]);
  }
}

/** Declares a prefix that a new value uses. One that is in scope stays as it is, since names may depend on it. */
export function ensureDeclared(element: Element, prefix: string, uri: string): void {
  const bound = element.lookup(prefix);
  if (bound === undefined) element.tag.declare(prefix, uri);
  else if (bound !== uri)
    element.style.refuse(`The prefix "${prefix}" stands for "${bound}" here, so it cannot stand for "${uri}"`);
}

/** Gives an element a simple value. With `isOwnText`, the text of its children is no part of that. */
export function patchText(patcher: Patcher, node: SimpleNode, revision: Revision, isOwnText = false): void {
  const { element, next: value, declaration } = revision;
  const { encoder } = patcher;
  encoder.element = declaration && ({ declaration, content: node } as ElementNode);
  const spelling = spellingOf(patcher, element, node, value);
  if (spelling === undefined) return;
  const { mark, read } = spelling;
  const expected = expectValue(patcher, spelling, value);
  let text = spelling.text ?? "";
  setNil(element, spelling.text === null);

  if (node.kind === "union" && declaration !== undefined && spelling.text != null) {
    const type = element.tag.get(XSI_TYPE) && patcher.reading(element.head, ({ cursor }) => typeNameIn(cursor));
    const reader = type === undefined ? node : narrowTo(node, type, encoder.types, declaration.strict);
    if (compare(read(text, reader), expected) === false)
      setType(element, mark === undefined ? undefined : fromClark(mark));
  }

  if (
    patcher.options.xinclude &&
    !isOwnText &&
    !markupIn(node) &&
    element.content.children.some(({ uri }) => uri === XINCLUDE_NAMESPACE)
  ) {
    encoder.report("value", "Part of this text comes from an included file, which an edit cannot change");
    return;
  }
  const markup = markupIn(node);
  if (markup !== undefined) {
    const written = text === "" ? "" : newMarkup(patcher, element, markup, text);
    if (written !== undefined) element.content = { gaps: [written], children: [] };
    return;
  }
  const takesAll =
    !isOwnText && element.children.length > 0 && typeof value === "string" && atomsIn(node).some(isProse);
  let runs = contentRuns(element, takesAll);
  if (patcher.cdata && runs.length === 0 && text !== "") runs = runsOf("<![CDATA[]]>", element.source);
  const old = textOfRuns(runs);
  const kept = trim(old);
  text = keepItems(node, kept, text, spelling.read);
  if (kept !== old && kept !== "" && text !== "") {
    // White space that the type passes over is layout.
    const padded = old.slice(0, old.indexOf(kept)) + text + old.slice(old.indexOf(kept) + kept.length);
    if (compare(read(padded), read(text)) !== false) text = padded;
  }
  setText(element, text, runs);
}

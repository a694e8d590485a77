import { atomsIn } from "../plan/constant.js";
import { narrowTo } from "../plan/members.js";
import { type ElementNode, markupIn, type SimpleNode } from "../plan/node.js";
import { hasCodec } from "../plan/wrappers.js";
import { isProse } from "../read/text.js";
import { typeNameIn } from "../read/xsi-type.js";
import { Invalid } from "../restrictions/datatype.js";
import { trim } from "../restrictions/strings/white-space.js";
import { fromClark, XINCLUDE_NAMESPACE } from "../text/names.js";
import { markOf } from "../validation/encode/union.js";
import { spell, valueOfText } from "../write/spell.js";
import type { Editor } from "./content.js";
import type { Element } from "./document/element.js";
import { newMarkup } from "./document/fragment.js";
import { isSameMarkup } from "./inner-xml.js";
import { removeContent } from "./leftovers.js";
import type { Patcher, Revision } from "./patcher.js";
import type { Comparison } from "./read-back.js";
import { keepItems } from "./spelling/list-items.js";
import { replaceText } from "./spelling/replace.js";
import { markupRun, type Run, rawOf, runsOf, textOfRuns } from "./spelling/runs.js";
import { compare, type Pair } from "./values.js";
import { setNil, setType, XSI_TYPE } from "./xsi.js";

/** The runs of an element's text. Unless that is `whole`, its children are passed over as markup. */
function contentRuns(element: Element, whole: boolean): Run[] {
  if (whole) return runsOf(element.inner(), element.source);
  const { gaps, children } = element.content;
  return gaps.flatMap((gap, at) => [
    ...runsOf(gap, element.source),
    ...(children[at] ? [markupRun(children[at].render())] : []),
  ]);
}

/** A simple value as it is to be written on an element. */
interface Spelling {
  /** Undefined for a value that is absent, and null for nil. */
  readonly text: string | null | undefined;
  readonly mark: string | undefined;
}

/** Undefined means that the value has issues. The encoder is left with the element's prefixes. */
export function spellingOf(patcher: Patcher, element: Element, node: SimpleNode, value: unknown): Spelling | undefined {
  const { encoder } = patcher;
  const start = encoder.issues.length;
  encoder.host = element;
  const encoded = encoder.encode(node, value);
  if (encoder.issues.length > start) return undefined;
  const text = encoded == null ? encoded : spell(node, encoded, encoder);
  if (text instanceof Invalid) return void encoder.report(text.rule, text.message);
  return { text, mark: markOf(node, encoded) };
}

/** Gives an element a simple value. With `isOwnText`, the text of its children is no part of that. */
export function patchText(patcher: Patcher, node: SimpleNode, revision: Revision, isOwnText = false): void {
  const { element, next: value, declaration } = revision;
  const { encoder } = patcher;
  encoder.element = declaration && ({ declaration, content: node } as ElementNode);
  const spelling = spellingOf(patcher, element, node, value);
  if (spelling === undefined) return;
  const { mark } = spelling;
  const read = (spelt: string, as = node): unknown => valueOfText(as, spelt, encoder);
  let text = spelling.text ?? "";
  setNil(element, spelling.text === null);
  if (spelling.text === null) {
    removeContent(element);
    return;
  }

  if (node.kind === "union" && declaration !== undefined && spelling.text !== undefined) {
    const type = element.tag.get(XSI_TYPE) && patcher.reading(element.head, ({ cursor }) => typeNameIn(cursor));
    const reader = type === undefined ? node : narrowTo(node, type, encoder.types, declaration.strict);
    // A pattern, a format or a check such as `.trim()` may change the value on its way, as it does for the writers.
    if (compare(read(text, reader), mark === undefined ? read(text) : value) === false)
      setType(element, mark === undefined ? undefined : fromClark(mark));
  }

  const markup = markupIn(node);
  if (markup !== undefined) {
    const written = text === "" ? "" : newMarkup(patcher, element, markup, text);
    if (written !== undefined) element.content = { gaps: [written], children: [] };
    return;
  }
  const isInclusion = ({ uri }: Element): boolean => uri === XINCLUDE_NAMESPACE;
  if (patcher.options.xinclude && !isOwnText && element.content.children.some(isInclusion)) {
    encoder.report("value", "Part of this text comes from an included file, which an edit cannot change");
    return;
  }
  const takesAll =
    !isOwnText && element.children.length > 0 && typeof value === "string" && atomsIn(node).some(isProse);
  let runs = contentRuns(element, takesAll);
  if (patcher.context.cdata && runs.length === 0 && text !== "") runs = runsOf("<![CDATA[]]>", element.source);
  const old = textOfRuns(runs);
  const kept = trim(old);
  text = keepItems(node, kept, text, encoder);
  if (kept !== old && kept !== "" && text !== "") {
    // White space that the type passes over is layout.
    const padded = old.slice(0, old.indexOf(kept)) + text + old.slice(old.indexOf(kept) + kept.length);
    if (compare(read(padded), read(text)) !== false) text = padded;
  }
  // Its children can no longer be changed after this.
  if (old !== text) element.content = { gaps: [rawOf(replaceText(runs, text, element.style))], children: [] };
}

/** Takes out of an element the text that a value was read from, with any markup in it. */
export function clearText(element: Element, node: SimpleNode): void {
  if (markupIn(node)) element.content = { gaps: [""], children: [] };
  else removeContent(element);
}

/** Whether `found` is what the text for `wanted` reads as: `"2.50"` for `"2.5"`, say, where a pattern asks for that. */
function isRespelt(comparison: Comparison, node: SimpleNode, { wanted, found }: Pair): boolean {
  const { encoder } = comparison;
  const markup = markupIn(node);
  if (markup !== undefined) {
    const [given, read] = [wanted, found].map((one) => comparison.sideIfEncodable(node, one));
    if (typeof given === "string" && typeof read === "string" && isSameMarkup(markup, given, read)) return true;
  }
  encoder.element = undefined;
  const encoded = comparison.ifEncodable(() => encoder.encode(node, wanted));
  if (encoded == null) return encoded === null && found === null;
  const uris = [""];
  const text = spell(node, encoded, { prefixFor: (uri) => (uri === "" ? "" : `p${uris.push(uri) - 1}`) });
  const scope = { limits: encoder.limits, lookup: (prefix: string) => uris[Number(prefix.slice(1))] };
  return !(text instanceof Invalid) && compare(valueOfText(node, text, scope), found) !== false;
}

/** The types whose value is an element's text. */
export const simpleEditor: Editor<SimpleNode> = {
  patch(patcher, node, revision) {
    const mayVanish = hasCodec(node) && node.optional;
    if (mayVanish && patcher.quietly(() => patcher.documentSide(node, revision.next)) === undefined) return false;
    patchText(patcher, node, revision);
    return true;
  },

  clear(_patcher, node, element) {
    clearText(element, node);
    return node;
  },

  compare(comparison, node, pair) {
    if (!isRespelt(comparison, node, pair)) comparison.differ(pair);
  },
};

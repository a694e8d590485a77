import { type ListNode, partsOf, type SimpleNode, type UnionNode } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { Invalid, type ReadScope, type WriteScope } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { schemaScope } from "../restrictions/simple-schema.js";
import { accepted, isWord, listSpellings, type Speller } from "../restrictions/spelling/composite.js";
import { fill, type Guide, PLAINEST } from "../restrictions/spelling/templates.js";
import { spellingsOf } from "../restrictions/spelling/variants.js";
import { withoutEffects } from "../validation/closest.js";
import type { Chosen } from "../validation/encode/encoded.js";
import { sameValue } from "../validation/equal.js";
import { bindText } from "../validation/simple.js";
import { Validation } from "../validation/validation.js";

/** The text of an encoded simple value. */
export function spell(node: SimpleNode, encoded: unknown, scope: WriteScope): string | Invalid {
  if (node.kind === "atom") return node.datatype.format(encoded, scope);
  if (node.kind === "list") return spellList(node, encoded as unknown[], scope);
  const { index, value, text } = encoded as Chosen;
  return text ?? spell(node.members[index] as SimpleNode, value, scope);
}

function spellList(node: ListNode, items: unknown[], scope: WriteScope): string | Invalid {
  const words: string[] = [];
  for (const item of items) {
    const word = spell(itemAt(node, words.length), item, scope);
    if (word instanceof Invalid) return word;
    if (!isWord(word)) return new Invalid(`Expected a list item that is one word, found ${show(word)}`);
    words.push(word);
  }
  const text = words.join(" ");
  const refusal = node.simpleType?.spelling?.(text);
  if (refusal === undefined) return text;
  const [other] = spellings(node, items, scope, PLAINEST);
  return other ?? refusal;
}

/** The texts for an encoded simple value that the guide's patterns could go on from, the preferred one first. */
function spellings(node: SimpleNode, encoded: unknown, scope: WriteScope, guide: Guide): Iterable<string> {
  if (node.kind === "atom") return spellingsOf(node.datatype, encoded, scope, guide);
  if (node.kind === "union") return chosenSpellings(node, encoded as Chosen, scope, guide);
  const items = (encoded as unknown[]).map((item, index): Speller => {
    return (inner) => spellings(itemAt(node, index), item, scope, inner);
  });
  return accepted(node.simpleType, (inner) => listSpellings(items, inner), guide);
}

/** The spellings of a union's value, by the member that was chosen, or else by another that has the same value. */
function* chosenSpellings(node: UnionNode, chosen: Chosen, scope: WriteScope, guide: Guide): Generator<string> {
  const text = spell(node, chosen, scope);
  if (text instanceof Invalid) return;
  yield* fill([text], guide);
  const { index, value } = chosen;
  yield* memberSpellings(node, index, value, { ...schemaScope, prefixFor: (uri) => scope.prefixFor(uri) }, guide);
  const union = withoutEffects(node);
  const expected = valueOfText(union, text, schemaScope);
  if (expected === UNREADABLE) return;
  for (const [at, other] of node.members.entries()) {
    if (at === index || other.kind !== "atom" || !other.datatype.is(value)) continue;
    for (const each of accepted(node.simpleType, (inner) => spellings(other, value, scope, inner), guide)) {
      if (sameValue(valueOfText(union, each, schemaScope), expected)) yield each;
    }
  }
}

/** An earlier member may take a text for another value, so several are tried where patterns would take them alike. */
const VARIETY = 48;
/** How many of a member's texts may be lost to earlier members before it is given up. */
const LOSSES = 200;

/** The spellings of a member's value that the union's patterns accept, and that the union reads as the member does. */
export function* memberSpellings(
  node: UnionNode,
  index: number,
  encoded: unknown,
  scope: ReadScope & WriteScope,
  guide = PLAINEST,
): Generator<string> {
  const member = node.members[index] as SimpleNode;
  const speller: Speller = (inner) => spellings(member, encoded, scope, inner);
  if (index === 0) return yield* accepted(node.simpleType, speller, guide);
  const lost = new Set<string>();
  for (const text of accepted(node.simpleType, speller, { ...guide, variety: VARIETY })) {
    if (lost.has(text)) continue;
    const own = valueOfText(member, text, scope);
    if (own !== UNREADABLE && sameValue(valueOfText(withoutEffects(node), text, scope), own)) yield text;
    else if (lost.add(text).size > LOSSES) return;
  }
}

export const UNREADABLE = /* @__PURE__ */ Symbol();

/** The value of a text; `UNREADABLE` for one with issues. */
export function valueOfText(node: SimpleNode, text: string, scope: ReadScope): unknown {
  const run = new Validation(scope.limits);
  const value = bindText(run, node, text, scope, -1);
  return run.issues.length === 0 ? value : UNREADABLE;
}

/** Whether a space is read as this value, whose own text is empty. An element with a default needs one to hold it. */
export function readsFromBlank(node: SimpleNode, encoded: unknown): boolean {
  if (node.kind === "union") {
    const { index, value, mark } = encoded as Chosen;
    if (!readsFromBlank(node.members[index] as SimpleNode, value)) return false;
    if (mark !== undefined) return true;
  }
  const blank = valueOfText(node, " ", schemaScope);
  return blank !== UNREADABLE && sameValue(blank, valueOfText(node, "", schemaScope));
}

/** Whether a pattern or a `format` may have a value written with other digits than its own. */
export function mayRescale(node: SimpleNode): boolean {
  const constraints = node.simpleType?.constraints;
  const isSpelt = constraints?.patterns !== undefined || constraints?.format !== undefined;
  if (node.kind === "atom") return isSpelt && !node.datatype.textual;
  return isSpelt || (partsOf(node) as SimpleNode[]).some(mayRescale);
}

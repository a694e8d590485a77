import type { ListNode, SimpleNode } from "../plan/node.js";
import { Invalid, type WriteScope } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import type { Chosen } from "../validation/encoded.js";

/** The text of an encoded simple value. */
export function spell(node: SimpleNode, encoded: unknown, scope: WriteScope): string | Invalid {
  if (node.kind === "atom") return node.datatype.format(encoded, scope);
  if (node.kind === "list") return spellList(node, encoded as unknown[], scope);
  const { index, value, text } = encoded as Chosen;
  return text ?? spell(node.members[index] as SimpleNode, value, scope);
}

/** Every text to try for an encoded simple value, the preferred one first. */
export function spellings(node: SimpleNode, encoded: unknown, scope: WriteScope): string[] {
  if (node.kind === "atom") return node.datatype.spellings(encoded, scope);
  const text = spell(node, encoded, scope);
  if (node.kind === "list") return text instanceof Invalid ? [] : [text];
  const { index, value } = encoded as Chosen;
  return [...(text instanceof Invalid ? [] : [text]), ...spellings(node.members[index] as SimpleNode, value, scope)];
}

function spellList(node: ListNode, items: unknown[], scope: WriteScope): string | Invalid {
  const words: string[] = [];
  for (const item of items) {
    const word = spell(node.item, item, scope);
    if (word instanceof Invalid) return word;
    if (!/^[^ \t\r\n]+$/.test(word)) return new Invalid(`Expected a list item that is one word, found ${show(word)}`);
    words.push(word);
  }
  const text = words.join(" ");
  const check = node.simpleType?.spelling;
  const refusal = check?.(text);
  if (check === undefined || refusal === undefined) return text;

  const options = items.map((item) => spellings(node.item, item, scope));
  for (let nth = 1; options.some((texts) => nth < texts.length); nth++) {
    const other = options.map((texts) => texts[nth] ?? texts[0]).join(" ");
    if (check(other) === undefined) return other;
  }
  return refusal;
}

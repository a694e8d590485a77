import type { SimpleNode } from "../../plan/node.js";
import { itemAt } from "../../plan/shapes/tuple.js";
import type { ReadScope } from "../../restrictions/datatype.js";
import { trim } from "../../restrictions/strings/white-space.js";
import { UNREADABLE, valueOfText } from "../../write/spell.js";
import { compare } from "../values.js";

/** The text of a list, with the spelling and the spacing that its unchanged items have in the old one. */
export function keepItems(node: SimpleNode, old: string, text: string, scope: ReadScope): string {
  if (node.kind !== "list" || text === "" || trim(old) === "") return text;
  const read = (spelt: string, as: SimpleNode = node): unknown => valueOfText(as, spelt, scope);
  // Items are at the even indexes, and the white space between them at the odd ones.
  const parts = trim(old).split(/([ \t\r\n]+)/);
  const olds = parts.filter((_, at) => at % 2 === 0);
  const nexts = text.split(" ");
  const isSame = (a: string | undefined, b: string, at: number): boolean => {
    if (a === undefined || a === b) return a === b;
    const value = read(a, itemAt(node, at));
    return value !== UNREADABLE && compare(value, read(b, itemAt(node, at))) === true;
  };
  const shift = olds.length - nexts.length;
  const head = nexts.findIndex((item, at) => !isSame(olds[at], item, at));
  const items = nexts.map((item, at) => {
    // From the first change on, items are counted from the end.
    const from = head < 0 || at < head ? at : at + shift;
    const isKept = isSame(olds[from], item, at);
    const space = isKept || shift === 0 ? parts[2 * from - 1] : undefined;
    return (at === 0 ? "" : (space ?? " ")) + (isKept ? olds[from] : item);
  });
  const start = old.indexOf(parts[0]);
  const kept = old.slice(0, start) + items.join("") + old.slice(start + trim(old).length);
  return compare(read(kept), read(text)) === false ? text : kept;
}

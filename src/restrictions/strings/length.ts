import { lengthOf } from "../../text/units.js";

/** The number of code points in a text, which is what XSD calls its length. */
export function codePoints(text: string): number {
  if (!/[\uD800-\uDBFF]/.test(text)) return lengthOf(text);
  let length = 0;
  for (let at = 0, end = lengthOf(text); at < end; at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1) length++;
  return length;
}

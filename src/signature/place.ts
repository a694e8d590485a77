import { checkChoice } from "../read/options.js";
import { qualified, toClark } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import type { SourceDocument } from "./document.js";
import { malformed, quoted } from "./error.js";

/** Where a signature goes: within the signed element, just after it, or after the last child that has some name. */
export type Place = "first" | "last" | "next" | { after: string };

/** A document's text, cut where the signature goes, and the element that it will be a child of. */
export interface Gap {
  readonly before: string;
  readonly after: string;
  readonly parent: TreeElement;
}

export function gapAt({ text, startTagEnds, endTagEnds }: SourceDocument, signed: TreeElement, place: Place): Gap {
  const cut = (offset: number, parent = signed): Gap => ({
    before: text.slice(0, offset),
    after: text.slice(offset),
    parent,
  });
  if (typeof place === "object" && typeof place?.after === "string") {
    const child = signed.children.findLast(({ uri, prefix, local }) =>
      [local, qualified(prefix, local), toClark(uri, local)].includes(place.after),
    );
    if (child === undefined)
      malformed(`<${signed.local}> has no child ${quoted(place.after)} to put the signature after`);
    return cut(endTagEnds[child.ordinal]);
  }
  checkChoice("place", place, ["first", "last", "next"], " or { after: name }");
  const [start, end] = [startTagEnds[signed.ordinal], endTagEnds[signed.ordinal]];
  if (place === "next") {
    if (signed.parent === undefined) throw new TypeError('place: "next" needs the id of an element below the root');
    return cut(end, signed.parent);
  }
  if (start < end) return cut(place === "first" ? start : text.lastIndexOf("<", end - 1));
  // An empty-element tag has to be opened.
  const endTag = `</${qualified(signed.prefix, signed.local)}>`;
  return { before: `${text.slice(0, end - "/>".length)}>`, after: endTag + text.slice(end), parent: signed };
}

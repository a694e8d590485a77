import type { Element } from "../document/element.js";
import { type Place, placeAfter, placeBefore, type Rearrangement } from "../document/layout.js";
import type { Patched } from "./items.js";
import { longestAscent } from "./match.js";

/**
 * Puts a field's new elements in the places of its old ones. Those that are still in order stay; the others take the
 * places that have come free near them, or go beside a neighbour. If there is none, `fallback` says where.
 */
export function placeItems(
  { olds, nexts, sources }: Patched,
  changesOf: (parent: Element) => Rearrangement,
  fallback: () => Place,
): void {
  if (nexts.length === olds.length && nexts.every((element, at) => element === olds[at])) return;
  let anchors = longestAscent(sources);
  // Where most have moved, the places stay and the items go round, so that the blank lines between them are kept.
  if (olds.length === nexts.length && 2 * anchors.length <= olds.length && olds.every(({ ordinal }) => ordinal >= 0))
    anchors = [];
  let [from, to] = [0, 0];
  for (const anchor of [...anchors, nexts.length]) {
    const end = sources[anchor] ?? olds.length;
    for (; from < end; from++) {
      const slot = olds[from];
      const occupant = to < anchor ? nexts[to++] : undefined;
      if (occupant !== slot && slot.mayChange() && (occupant?.mayChange() ?? true))
        changesOf(slot.parent as Element).occupants.set(slot.index, occupant);
    }
    for (; to < anchor; to++) {
      const place = placeBetween(olds[end - 1], olds[end]) ?? fallback();
      if (nexts[to].mayChange()) changesOf(place.parent).add(place, nexts[to]);
    }
    [from, to] = [end + 1, anchor + 1];
  }
}

/** A neighbour that is in the text is the better guide. */
function placeBetween(previous: Element | undefined, next: Element | undefined): Place | undefined {
  if (next !== undefined && (previous === undefined || previous.ordinal < 0)) {
    return { ...placeBefore(next), isLate: previous !== undefined && next.ordinal >= 0 };
  }
  return previous && placeAfter(previous);
}

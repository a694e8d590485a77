import {
  type Body,
  type ElementNode,
  type Field,
  isRepeat,
  isSpread,
  partsOf,
  type SpreadNode,
  type TermNode,
} from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import { toClark } from "../../text/names.js";

/** One place in a body for children of some name. */
export interface Place {
  /** The nearest key of the value: a field's, or a branch's. */
  readonly key: string;
  readonly element: ElementNode;
  readonly repeats: boolean;
  /** Set where the element is one of `xml.entries`, whose content depends on its key. */
  readonly entries?: SpreadNode;
  /** Set where a field of the body is this element, or an array of it, and nothing else. */
  readonly field?: Field;
}

function placesIn(term: TermNode, key: string, repeats: boolean): Place[] {
  if (term.kind === "wildcard") return [];
  if (term.kind === "element") return [{ key, element: term, repeats }];
  if (term.kind === "choice") return term.options.flatMap((branch) => placesIn(branch.node, branch.key, repeats));
  const parts = partsOf(term) as TermNode[];
  if (!isSpread(term)) return parts.flatMap((part) => placesIn(part, key, true));
  if (term.spread.kind === "entries") return [{ key, element: parts[0] as ElementNode, repeats: true, entries: term }];
  return term.body.get().fields.flatMap((field) => placesIn(field.node as TermNode, field.key, repeats));
}

/**
 * The places of a body's children, by name. OpenAPI has one property for each name, with no choice, group or order
 * between them.
 */
export function childrenByName({ children }: Body): Place[][] {
  const byName = new Map<string, Place[]>();
  for (const field of children) {
    const node = field.node as TermNode;
    const isAlone = (isRepeat(node) && node.positions === undefined ? node.item : node).kind === "element";
    for (const place of placesIn(node, field.key, false)) {
      const { uri, local } = place.element.declaration;
      cached(byName, toClark(uri, local), () => []).push(isAlone ? { ...place, field } : place);
    }
  }
  return [...byName.values()];
}

/** Whether a wildcard may take more children of this name, with any content. In no order, an array takes them all. */
export function isAlsoWild({ wildcards, order }: Body, places: Place[]): boolean {
  const { uri, local } = places[0].element.declaration;
  if (order === "any" && places.some(({ field }) => field?.recurs)) return false;
  return wildcards.some(({ node }) => node.kind === "wildcard" && node.wildcard.allows(uri, local));
}

import type { Label } from "./parts.js";
import type { Arc, Net, Place, Transition } from "./schema.js";

/** A label with this text. */
export function label(text: string): Label {
  return { type: "i18nStringType", value: { value: text } };
}

/** An id such as `p3` that nothing in the net has. */
function freshId(net: Net, prefix: string): string {
  const taken = new Set([...net.place, ...net.transition, ...net.arc].map(({ id }) => id));
  let number = 1;
  while (taken.has(`${prefix}${number}`)) number++;
  return `${prefix}${number}`;
}

/** Adds an empty place. */
export function addPlace(net: Net, text: string, x: number, y: number): Place {
  const place = { id: freshId(net, "p"), x, y, label: label(text), tokens: 0, static: false };
  net.place.push(place);
  return place;
}

/** Adds a transition. */
export function addTransition(net: Net, text: string, x: number, y: number): Transition {
  const lists = { trigger: [], roleRef: [], usersRef: [], userRef: [], dataRef: [], dataGroup: [], event: [] };
  const transition = { id: freshId(net, "t"), x, y, label: label(text), ...lists };
  net.transition.push(transition);
  return transition;
}

/** Adds a regular arc that carries one token. */
export function connect(net: Net, sourceId: string, destinationId: string): Arc {
  const arc: Arc = { id: freshId(net, "a"), type: "regular", sourceId, destinationId, multiplicity: 1, breakpoint: [] };
  net.arc.push(arc);
  return arc;
}

/** Sets the number of tokens with which a place starts. */
export function setTokens(net: Net, placeId: string, tokens: number): void {
  const place = net.place.find(({ id }) => id === placeId);
  if (!place) throw new Error(`The net has no place ${JSON.stringify(placeId)}`);
  place.tokens = tokens;
}

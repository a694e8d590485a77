/** Text that can be translated. The schema derives other types from this one, hence `type`. */
export interface Label {
  type: string;
  value: { value: string; name?: string };
}

/** What places and transitions have in common. */
export interface NetNode {
  id: string;
  x: number;
  y: number;
  label: Label;
}

/** A place. Its flag has two spellings, of which it has one. */
export interface Place extends NetNode {
  tokens: number;
  static?: boolean;
  isStatic?: boolean;
}

/** A task, with the roles that may carry it out and the data fields that it shows. */
export interface Transition extends NetNode {
  roleRef?: { id: string }[];
  dataRef?: { id: string }[];
  dataGroup?: { dataRef: { id: string }[] }[];
}

/** An arc between a place and a transition. */
export interface Arc {
  id: string;
  type: "regular" | "reset" | "inhibitor" | "read" | "variable";
  sourceId: string;
  destinationId: string;
  multiplicity: number;
}

/** The parts of a Petriflow document that this program touches. A value has all the others too, and keeps them. */
export interface Net {
  id: string;
  version?: string;
  title: Label;
  role: { id: string }[];
  data: { id: string }[];
  transition: Transition[];
  place: Place[];
  arc: Arc[];
}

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
  const transition = { id: freshId(net, "t"), x, y, label: label(text) };
  net.transition.push(transition);
  return transition;
}

/** Adds a regular arc that carries one token. */
export function connect(net: Net, sourceId: string, destinationId: string): Arc {
  const arc: Arc = { id: freshId(net, "a"), type: "regular", sourceId, destinationId, multiplicity: 1 };
  net.arc.push(arc);
  return arc;
}

/** Sets the number of tokens with which a place starts. */
export function setTokens(net: Net, placeId: string, tokens: number): void {
  const place = net.place.find(({ id }) => id === placeId);
  if (!place) throw new Error(`The net has no place ${JSON.stringify(placeId)}`);
  place.tokens = tokens;
}

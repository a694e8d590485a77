import type { Token } from "../../builders/content/particle.js";
import type { State } from "../../builders/content/state.js";
import type { Body, Field, Leaf } from "../../plan/node.js";
import { fromClark } from "../../text/names.js";
import type { Validation } from "../validation.js";
import { type Slots, Typed } from "./encoded.js";

/** The Clark names of the elements in a body's open content. Those of a stream are not known yet. */
function namesIn({ interleaved }: Body, slots: Slots): string[] {
  const items = slots[(interleaved as Field).slot];
  return Array.isArray(items) ? items.map((item) => (item instanceof Typed ? item.element : item).qname ?? "") : [];
}

/** The particles that reading would offer an element to, before its open content. */
function rivalsOf({ named, wildcards, interleaved }: Body, qname: string): Leaf[] {
  const { uri, local } = fromClark(qname);
  return [...(named.get(local) ?? []), ...wildcards].filter(
    ({ node, field }) =>
      field !== interleaved &&
      (node.kind === "element" ? node.declaration.uri === uri : node.wildcard.allows(uri, local)),
  );
}

export function hasRivals(body: Body, slots: Slots): boolean {
  return namesIn(body, slots).some((qname) => rivalsOf(body, qname).length > 0);
}

/** An order of children with each element of the open content as late as it can be without a particle taking it. */
export function placeOpenContent(run: Validation, body: Body, slots: Slots, order: readonly Token[]): Token[] {
  const { key } = body.interleaved as Field;
  const others = order.filter((token) => token.key !== key);
  const open = order.filter((token) => token.key === key);
  const states = [body.start];
  for (const token of others) states.push((states.at(-1) as State).after(token) as State);

  const names = namesIn(body, slots);
  const reversed: Token[] = [];
  for (let index = open.length - 1; index >= 0; index--) {
    const rivals = rivalsOf(body, names[index] ?? "");
    const rivalHere = (): Leaf | undefined => rivals.find(({ token }) => states[others.length].after(token));
    while (others.length > 0 && rivalHere()) reversed.push(others.pop() as Token);
    const rival = rivalHere();
    if (rival) run.reportAt([key, index], `The element ${names[index]} would be read back as "${rival.field.key}"`);
    reversed.push(open[index]);
  }
  return [...others, ...reversed.reverse()];
}

import { descend, detach, type Holder, type Part, valuesOf } from "../proteus/parts.js";
import { type AnyItem, itemsIn, type Segment, type Signal } from "./item.js";
import { idsIn } from "./plant.js";

interface Reference {
  itemId?: string;
  tagName?: string;
  persistentIdIdentifier?: string;
}

/** Takes out of a part whatever names something that is gone. A text keeps its words. */
function forget({ kind, value }: Part, holder: Holder, isGone: (reference: Reference) => boolean): void {
  switch (kind) {
    case "association":
      if (isGone(value)) detach(holder, value);
      break;
    case "textStringFormatSpecification":
      if (value.objectAttributesReference.some(isGone)) detach(holder, value);
      break;
    case "text":
    case "identifier":
      for (const each of kind === "text" ? [value] : value.identifierElement) {
        if (!isGone(each)) continue;
        delete each.itemId;
        delete each.dependantAttribute;
      }
      break;
    case "connection":
      for (const end of ["from", "to"] as const) {
        if (!isGone({ itemId: value[`${end}Id`] })) continue;
        delete value[`${end}Id`];
        delete value[`${end}Node`];
      }
      if (value.fromId === undefined && value.toId === undefined) detach(holder, value);
  }
}

function losesAnEnd(signal: Signal, gone: ReadonlySet<string>): boolean {
  const [{ fromId, toId } = {}] = valuesOf(signal.element, "connection");
  const ends = [signal.related("has logical start")[0]?.id ?? fromId, signal.related("has logical end")[0]?.id ?? toId];
  return ends.some((id) => id !== undefined && gone.has(id));
}

/** Draws the pipe through the gap that a component will leave. */
function bridge(segment: Segment, component: AnyItem): void {
  const { course } = segment;
  const index = course.findIndex(({ value }) => value === component.element);
  const [before, after] = [course[index - 1], course[index + 1]];
  if (before?.kind !== "centerLine" || after?.kind !== "centerLine" || after.value.coordinate.length === 0) return;
  before.value.coordinate.push({ ...after.value.coordinate[0] });
  before.value.numPoints = BigInt(before.value.coordinate.length);
}

/**
 * Removes an item with all that is in it, and every reference to those. A pipe that ended there is left open, one that
 * ran through it is joined up, and a signal that loses an end goes too.
 */
export function remove(item: AnyItem): void {
  const { plant, parent, element } = item;
  plant.expect(item);
  const items = [item, ...item.descendants()];
  const ids = new Set(idsIn(element));
  const signals = plant.find({ kind: "informationFlow" }).filter((each) => !ids.has(each.id) && losesAnEnd(each, ids));

  if (parent?.kind === "pipingNetworkSegment") bridge(parent, item);
  for (const [{ value }, holder] of itemsIn((parent ?? plant).element)) if (value === element) detach(holder, value);
  for (const id of ids) plant.byId.delete(id);

  // A reference may also go by a tag or a persistent ID, unless another item has the same.
  const namesOf = (each: AnyItem) => [each.tag, ...valuesOf(each.element, "persistentId").map((id) => id.identifier)];
  const names = new Set(items.flatMap(namesOf).filter(Boolean));
  if (names.size > 0) for (const name of plant.descendants().flatMap(namesOf)) names.delete(name);
  const isGone = ({ itemId, persistentIdIdentifier, tagName }: Reference): boolean =>
    itemId === undefined ? names.has(persistentIdIdentifier ?? tagName) : ids.has(itemId);

  for (const [part, holder] of descend(plant.element)) forget(part, holder, isGone);
  for (const signal of signals) if (plant.byId.has(signal.id)) remove(signal);
}

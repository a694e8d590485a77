import { isEmptiable, isGroup, type Occurrence } from "../builders/content/model.js";
import { compileParticle, type Token } from "../builders/content/particle.js";
import { type Body, type Field, isRepeat, type ObjectNode, type SimpleNode } from "../plan/node.js";
import { toSlot } from "../plan/slots.js";
import { describeField } from "../validation/phrases.js";
import type { Validation } from "../validation/validation.js";
import { definitionOf } from "../zod/definition.js";
import { lengthOf } from "./bounds.js";
import { hitsOf, leadsToKey } from "./identity.js";
import { type Place, Unmet } from "./search.js";
import { sampleSimple } from "./simple.js";
import { isLeaf, sampleChoice, sampleItems, samplePresent, sampleValue } from "./value.js";

/** A field's value, or for a repeated field in a content model, one item. */
type Part = readonly [field: Field, value: unknown];

export function sampleBody(node: ObjectNode, outer: Place, run: Validation): unknown {
  const { search, path, room, bodies } = outer;
  const body = node.body.get();
  if (room <= (search.tooDeep.get(body) ?? 0)) {
    throw new Unmet(path.replace(/^((?:\/[^/]+){6})\/.*/, "$1/…"), "it must contain itself, without end", "room");
  }
  // A type that is already twice within itself has only what it must.
  const reach = bodies.filter((each) => each === body).length > 1 ? Math.min(outer.reach, 0) : outer.reach;
  const value = search.attempt(() =>
    sampleFields(node, { ...outer, reach, room: room - 1, bodies: [...bodies, body] }, run),
  );
  if (!(value instanceof Unmet)) return value;
  if (value.lacks === "room") search.tooDeep.set(body, room);
  throw value;
}

function sampleFields(node: ObjectNode, place: Place, run: Validation): unknown {
  const body = node.body.get();
  const [first] = body.fields;
  if (!body.isObject && isRepeat(first.node)) return sampleItems(first.node, lengthOf(node), place);
  if (!body.isObject) return sampleField(first, place)[0]?.[1];

  const structure = definitionOf(node.core).xmlStructure;
  const content = structure?.kind === "sequence" ? structure.content : undefined;
  const model = content === undefined ? undefined : compileParticle(content, [...body.byKey.keys()]);
  const modelled = new Set(model?.tokens.map(({ key }) => body.byKey.get(key)));
  const free = body.fields.filter((field) => !modelled.has(field) && field !== body.interleaved);
  const parts = place.search.each([...free, ...(model ? [model.root] : [])], (part) =>
    "term" in part ? sampleParticle(body, part, place) : sampleField(part, place),
  );

  const made = parts.flat();
  const slots = body.fields.map((field) => {
    const values = made.filter((part) => part[0] === field).map((part) => part[1]);
    if (values.length === 0) return run.absent(field, -1, describeField);
    return toSlot(
      field.repeated && modelled.has(field) ? run.refine(field.type, values, run.issues.length) : values[0],
    );
  });
  // What a loose object keeps is whatever a document happens to have, so a sample needs none.
  const extras = body.catchall?.loose === false ? (sampleValue(body.catchall.record, place) as object) : {};
  const others = Object.entries(extras).filter(([key]) => !body.byKey.has(key) && !body.named.has(key));
  return { ...body.toObject(slots), ...Object.fromEntries(others) };
}

function isInKey(field: Field, { keys }: Place): boolean {
  if (field.role === "attribute") return hitsOf(keys, field).some(({ pick }) => pick.constraint.kind === "key");
  return field.node.kind === "element" && leadsToKey(keys, field.node.declaration);
}

function sampleField(field: Field, place: Place): Part[] {
  const { node, type, role } = field;
  const isNeeded = /^(required|empty)$/.test(type.absence) || role === "text" || role === "anyAttributes";
  const make = (inner: Place): Part => {
    if (role === "attribute") return [field, sampleSimple(node as SimpleNode, inner, field)];
    return [field, isNeeded ? sampleValue(node, inner) : samplePresent(node, inner)];
  };
  const bounds = { min: Number(isNeeded || isInKey(field, place)), max: 1 };
  return place.search.several(place, bounds, make, isLeaf(isRepeat(node) ? node.item : node));
}

function sampleParticle(body: Body, particle: Occurrence<Token>, place: Place): Part[] {
  const { search } = place;
  const { term, min, max } = particle;
  if (isGroup(term)) {
    const round = (inner: Place): Part[] =>
      term.kind === "choice"
        ? search.oneOf(inner, search.random.shuffled(term.particles), (part, at) => sampleParticle(body, part, at))
        : search.each(term.particles, (part) => sampleParticle(body, part, inner)).flat();
    // Where all of a sequence's parts are optional, each takes its own chance.
    const isOpen = term.kind !== "choice" && term.particles.every(isEmptiable);
    return search.several(place, { min: isOpen ? 1 : min, max }, round).flat();
  }
  const field = body.byKey.get(term.key) as Field;
  const item = isRepeat(field.node) ? field.node.item : field.node;
  const make = (inner: Place): Part => {
    if (item.kind !== "choice" || term.branch === undefined) return [field, sampleValue(item, inner)];
    return [
      field,
      sampleChoice(
        item,
        item.options.filter(({ key }) => key === term.branch),
        inner,
      ),
    ];
  };
  return search.several(place, { min: Math.max(min, Number(isInKey(field, place))), max }, make, isLeaf(item));
}

import { setOwn } from "../builders/any-element.js";
import type { Bounds } from "../builders/content/model.js";
import {
  type Branch,
  type ChoiceNode,
  type ElementNode,
  isSimple,
  type Node,
  onlyField,
  type RecordNode,
  type RepeatNode,
  type SimpleNode,
  type TermNode,
  type WildcardNode,
} from "../plan/node.js";
import { keysOf, withName } from "../plan/record.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { fromClark, toClark } from "../text/names.js";
import { completeElement } from "../validation/encode/complete.js";
import type { Validation } from "../validation/validation.js";
import { lengthOf } from "./bounds.js";
import { examplesOf, untilValid } from "./check.js";
import { enterScope, incompleteKey } from "./identity.js";
import { sampleBody } from "./object.js";
import { type Place, Unmet } from "./search.js";
import { sampleSimple } from "./simple.js";
import { word } from "./text.js";

/** A valid value of a node, as reading would give it. */
export function sampleValue(node: Node, place: Place): unknown {
  if (node.kind === "element") return sampleElement(node, place);
  if (isSimple(node)) return sampleSimple(node, place);
  const { search } = place;
  const start = search.tries;
  const make = (from: Place): unknown =>
    untilValid(node, from, (run, inner, attempt) => {
      const examples = attempt % 10 === 9 ? examplesOf(node) : [];
      if (examples.length > 0) return search.random.pick(examples);
      // A check on the whole may want an optional part, or want one gone. What was asked for is tried while that is cheap.
      const chance = attempt === 0 || search.tries - start < 200 ? from.chance : ((attempt - 1) % 3) / 2;
      return run.refine(node, sampleCore(node, { ...inner, chance }, run), 0);
    });
  if (!node.nullable) return make(place);
  const value = place.reach > 0 ? search.attempt(() => make(search.spend(place))) : null;
  return value === null || value instanceof Unmet ? untilValid(node, place, (run) => run.refine(node, null, 0)) : value;
}

/** The value before the node's own checks and codecs. */
function sampleCore(node: Exclude<Node, SimpleNode | ElementNode>, place: Place, run: Validation): unknown {
  const { search } = place;
  const { random } = search;
  switch (node.kind) {
    case "object":
    case "children":
      return sampleBody(node, place, run);
    case "record":
      return sampleRecord(node, place);
    case "repeat":
    case "mixed":
      return sampleItems(node, lengthOf(node), place);
    case "choice":
      return sampleChoice(node, node.options, place);
    case "derived": {
      // Most elements of real documents have no `xsi:type`.
      const usual = node.fallback !== undefined && random.next() < 0.5 ? [node.fallback] : [];
      const options = [...new Set([...usual, ...random.shuffled(node.options)])];
      return search.oneOf(place, options, ({ key, node }, inner) => ({ type: key, value: sampleValue(node, inner) }));
    }
    case "complexUnion":
      return search.oneOf(place, random.shuffled(node.members), sampleValue);
    case "wildcard":
      return sampleWildcard(node, place);
    case "anyType": {
      const { uri = "", local = "value", constant } = place.element?.declaration ?? {};
      return completeElement({ qname: toClark(uri, local), text: constant?.text ?? word(random) });
    }
    case "anyAttributes":
      return {};
    case "json":
      throw new Unmet(place.path, "it has no XML form");
  }
  node satisfies never;
}

function sampleElement(element: ElementNode, outer: Place): unknown {
  const { declaration, content } = element;
  const keys = enterScope(outer.keys, declaration);
  const path = `${outer.path}/${declaration.local}`;
  const value = sampleValue(content, { ...outer, element, keys, path });
  const key = incompleteKey(keys);
  if (key !== undefined) throw new Unmet(path, `it lacks a field of the key "${key.name}"`);
  return value;
}

export function sampleChoice({ tag }: ChoiceNode, branches: readonly Branch[], place: Place): unknown {
  return place.search.oneOf(place, place.search.random.shuffled(branches), ({ key, node }, inner) => ({
    [tag]: key,
    value: samplePresent(node, inner),
  }));
}

/** A value that shows in the document: of repeated elements, at least one. */
export function samplePresent(node: Node, place: Place): unknown {
  if (node.kind !== "repeat") return sampleValue(node, place);
  const { min, max } = lengthOf(node);
  return untilValid(node, place, (run, inner) => run.refine(node, sampleItems(node, { min: min || 1, max }, inner), 0));
}

export function sampleItems(node: RepeatNode, bounds: Bounds, place: Place): unknown[] {
  const { search, element, chance } = place;
  const items = search.several(place, bounds, (inner, at) => sampleValue(itemAt(node, at), inner), isLeaf(node.item));
  const hasText = node.kind === "mixed" && chance > 0 && items.length < bounds.max && !element?.declaration.constant;
  return hasText ? [word(search.random), ...items] : items;
}

/** Whether a node has no elements within it. */
export function isLeaf(node: Node): boolean {
  const type = node.kind === "element" ? node.content : node;
  return isSimple(type) || (type.kind === "object" && type.body.get().text !== undefined);
}

function sampleRecord(node: RecordNode, place: Place): unknown {
  const { search } = place;
  const term = onlyField(node).node as TermNode;
  const record: Record<string, unknown> = {};
  const add = (key: string, inner: Place): void => {
    const named = node.spread === undefined ? withName(term, key) : term;
    if (!Object.hasOwn(record, key)) setOwn(record, key, samplePresent(named, inner));
  };
  const { needed } = keysOf(node);
  const addAny = (inner: Place): void =>
    add(sampleSimple(node.keys, { ...inner, keys: undefined, element: undefined }) as string, inner);
  if (needed.length > 0) search.each(needed, (key) => add(key, place));
  else search.several(place, { min: 0, max: Infinity }, addAny, isLeaf(term));
  return record;
}

/** An element that no schema declares, or else one that a strict wildcard knows. */
function sampleWildcard({ wildcard }: WildcardNode, place: Place): unknown {
  const { random } = place.search;
  if (wildcard.process === "strict") {
    const known = [...wildcard.elements.get()].filter(([name]) =>
      wildcard.allows(fromClark(name).uri, fromClark(name).local),
    );
    // A large schema has thousands, and each that is tried must be planned.
    return place.search.oneOf(place, random.shuffled(known).slice(0, 20), ([qname, element], inner) => ({
      qname,
      type: null,
      value: sampleValue(element.get(), inner),
      attributes: {},
    }));
  }
  const listed = [wildcard.namespace].flat().flatMap((each) => (typeof each === "string" ? each.split(/\s+/) : []));
  const enclosing = [place.element?.declaration.uri ?? "", ...(place.element?.declaration.namespaces?.values() ?? [])];
  const uri = ["urn:example", "", ...listed, ...enclosing].find(
    (each) => !each.startsWith("##") && wildcard.allows(each),
  );
  if (uri === undefined) throw new Unmet(place.path, `no element was found in ${wildcard.description}`);
  return completeElement({ qname: toClark(uri, `extra-${word(random)}`), text: word(random) });
}

import type { Body, Field, SimpleNode, TypeNode, WildcardNode } from "../plan/node.js";
import { hasAttribute, makeNode } from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { matchLoosely } from "../read/hints.js";
import { cached } from "../text/cached.js";
import type { Name } from "../text/names.js";
import type { PathStep } from "../validation/xpath-engine.js";
import { engineOf } from "../validation/xpath-engine.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import type { Element } from "./element.js";
import { newElement } from "./fragment.js";
import { type Place, placeAfter, placeAtEnd, placeBefore, Rearrangement } from "./layout.js";
import { longestAscent, type Matchable, matchItems, UNMATCHED } from "./match.js";
import { patchField } from "./patch-body.js";
import { patchContent, throughEffects } from "./patch-content.js";
import { placeItems } from "./patch-items.js";
import { patchAttribute } from "./patch-text.js";
import { patchWildcard } from "./patch-wildcard.js";
import type { Patcher } from "./patcher.js";

function matching(patcher: Patcher, parents: readonly Element[], step: PathStep): Element[] {
  const attributeOf = ({ tag }: Element, name: Name): string | undefined =>
    matchLoosely(name, tag.attributes, patcher.options)?.value;
  return parents
    .flatMap(({ children }) => children)
    .filter((child) => matchLoosely(step, [child], patcher.options) !== undefined)
    .filter((child) => step.given.every((test) => attributeOf(child, test) === test.value));
}

/** Makes an empty element for a step, and adds it to `changes`. */
function addStep(patcher: Patcher, step: PathStep, place: Place, changes: Rearrangement): Element | undefined {
  const { parent } = place;
  const element = newElement(patcher, parent, parent.style, false, ({ writer }) => {
    writer.start(parent.uriFor(step.uri), step.local);
    for (const { uri, local, value } of step.given) writer.attribute(uri, local, value);
    writer.end();
  });
  if (element !== undefined) changes.add(place, element);
  return element;
}

/** The elements that a plain path selects from an element. */
class Selection {
  readonly elements: Element[];
  /** Undefined where the path stays on the element. */
  readonly step: PathStep | undefined;
  private readonly changes = new Map<Element, Rearrangement>();
  private end: Place | undefined = undefined;

  constructor(
    private readonly patcher: Patcher,
    readonly context: Element,
    private readonly steps: readonly PathStep[],
  ) {
    this.elements = steps.reduce((parents, step) => matching(patcher, parents, step), [context]);
    this.step = steps.at(-1);
  }

  /** The parent of the last element. The steps that are missing on the way there are added. */
  reachParent(): Element {
    const known = this.elements.at(-1)?.parent;
    if (known !== undefined) return known;
    let parent = this.context;
    for (const step of this.steps.slice(0, -1)) {
      const changes = new Rearrangement(parent);
      const next =
        matching(this.patcher, [parent], step).at(-1) ?? addStep(this.patcher, step, placeAtEnd(parent), changes);
      changes.apply();
      parent = next ?? parent;
    }
    return parent;
  }

  readonly changesOf = (parent: Element): Rearrangement =>
    cached(this.changes, parent, () => new Rearrangement(parent));

  /** Adds an empty element before one of those selected, or else after the last. */
  add(before: Element | undefined): Element | undefined {
    if (this.step === undefined) return undefined;
    const last = this.elements.at(-1);
    this.end ??= last ? placeAfter(last) : placeAtEnd(this.reachParent());
    const place = before ? placeBefore(before) : this.end;
    return addStep(this.patcher, this.step, place, this.changesOf(place.parent));
  }

  apply(): void {
    for (const changes of this.changes.values()) changes.apply();
  }
}

/** Patches what an XPath field selects. */
export function patchPath(
  patcher: Patcher,
  element: Element,
  body: Body,
  field: Field,
  old: unknown,
  next: unknown,
): void {
  const path = pathOf(patcher, element, field);
  if (path === undefined) return;
  const { attribute } = path;
  const { node } = field;
  const type = (node.kind === "repeat" ? node.item : node) as TypeNode | WildcardNode;
  const selection = new Selection(patcher, element, path.steps);
  const { elements, step } = selection;
  if (patcher.survey !== undefined && (attribute !== undefined || elements.length === 0)) return;

  if (attribute !== undefined) {
    const patch = (from: unknown, to: unknown): boolean => {
      if (!Array.isArray(to)) patcher.encoder.mistyped("an array", to);
      else patchPathAttributes(patcher, selection, { field, name: attribute }, Array.isArray(from) ? from : [], to);
      return true;
    };
    if (node.kind === "repeat") throughEffects(patcher, node, old, next ?? [], patch);
    else patch([old], [next]);
    return;
  }
  if (step === undefined) {
    if (type.kind === "wildcard") patchWildcard(patcher, element, type, old, next);
    else patchContent(patcher, element, type, old, next, undefined);
    return;
  }

  const declaration = undeclared(step.uri, step.local);
  const term =
    type.kind === "wildcard"
      ? type
      : makeNode({ ...type, effects: [] }, { kind: "element", label: node.label, declaration, content: type });
  const named = { node: node.kind === "repeat" ? { ...node, item: term } : term, type: node };
  const isAbsent = next === undefined || (node.kind === "repeat" && Array.isArray(next) && next.length === 0);
  const parent = isAbsent ? element : selection.reachParent();
  const site = { parent, style: parent.style, body, inline: false };
  const children = elements.map((one) => ({ element: one, term }));
  const patch = () => patchField(patcher, site, named, children, old, next);
  // Reading sorts the items, so they need not come back in the order that they were given in.
  const patched = field.xpath?.orderBy === undefined ? patch() : patcher.converted(() => patcher.muted(patch));
  if (patched === undefined) return;
  // A new or moved element must pass the step's tests, but not by overruling a field of its own.
  const isField = (name: Name): boolean => type.kind === "object" && hasAttribute(type.body.get(), name);
  for (const { tag } of patched.nexts.filter(({ index }) => index < 0)) {
    for (const test of step.given) if (!tag.get(test) || !isField(test)) tag.set(test, test.value);
  }
  placeItems(patched, selection.changesOf, () => placeAtEnd(parent));
  selection.apply();
}

/** A survey passes over a field that is no plain path. For a change, that is a schema error. */
function pathOf(patcher: Patcher, element: Element, field: Field) {
  const open: Name[] = [];
  for (let outer: Element | undefined = element; outer !== undefined; outer = outer.parent) open.unshift(outer);
  try {
    return engineOf(field).plainPath(field, open);
  } catch (error) {
    if (patcher.survey !== undefined && error instanceof XmlSchemaError) return undefined;
    throw error;
  }
}

/** The values that stay on their elements when others come or go, as pairs of an old and a new index. */
function stayingValues(old: readonly unknown[], next: readonly unknown[]): [from: number, to: number][] {
  if (old.length === next.length) return [];
  const matchable = (compared: unknown): Matchable => ({ name: "", compared });
  const matches = matchItems(
    old.map(matchable),
    next.map(matchable),
    next.map(() => UNMATCHED),
  );
  return longestAscent(matches).map((to) => [matches[to], to]);
}

/**
 * Values go on the elements that have the attribute. Any more go on later ones that lack it, or on new ones. A removed
 * value leaves its element, which other fields may read.
 */
function patchPathAttributes(
  patcher: Patcher,
  selection: Selection,
  { field, name }: { field: Field; name: Name },
  old: readonly unknown[],
  next: readonly unknown[],
): void {
  const node = (field.node.kind === "repeat" ? field.node.item : field.node) as SimpleNode;
  const attributeOf = ({ tag }: Element): Name | undefined => matchLoosely(name, tag.attributes, patcher.options);
  const { elements } = selection;
  const having = elements.filter(attributeOf);
  const owners = [...having, ...elements.slice(elements.findLastIndex(attributeOf) + 1)];
  const isSorted = field.xpath?.orderBy !== undefined;
  const write = (owner: Element | undefined, at: number): void => {
    const patch = () =>
      patcher.at(field.repeated ? [at] : [], () => owner && patchAttribute(patcher, owner, name, node, next[at]));
    if (isSorted) patcher.muted(patch);
    else patch();
  };

  const staying = isSorted || having.length !== old.length ? [] : stayingValues(old, next);
  let [from, to] = [0, 0];
  for (const [oldEnd, nextEnd] of [...staying, [owners.length, next.length]]) {
    for (; from < oldEnd && to < nextEnd; from++, to++) {
      if (isSorted || !patcher.isUnchanged(node, old[from], next[to])) write(owners[from], to);
    }
    for (; from < oldEnd; from++) owners[from].tag.set(attributeOf(owners[from]) ?? name, undefined);
    for (; to < nextEnd; to++) if (field.repeated || next[to] !== undefined) write(selection.add(owners[oldEnd]), to);
    if (to < next.length && !patcher.isUnchanged(node, old[from], next[to])) write(owners[from], to);
    [from, to] = [oldEnd + 1, nextEnd + 1];
  }
  selection.apply();
  if (field.repeated) patcher.expect(next.length, [], true);
}

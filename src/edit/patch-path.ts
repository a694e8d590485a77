import type { Body, Field, SimpleNode, TypeNode, WildcardNode } from "../plan/node.js";
import { makeNode } from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { matchLoosely } from "../read/hints.js";
import { cached } from "../text/cached.js";
import type { Name } from "../text/names.js";
import type { PathStep } from "../validation/xpath-engine.js";
import { engineOf } from "../validation/xpath-engine.js";
import type { Element } from "./element.js";
import { newElement } from "./fragment.js";
import { Rearrangement } from "./layout.js";
import { patchField } from "./patch-body.js";
import { patchContent, throughEffects } from "./patch-content.js";
import { placeItems } from "./patch-items.js";
import { patchAttribute } from "./patch-text.js";
import { patchWildcard } from "./patch-wildcard.js";
import type { Patcher } from "./patcher.js";
import { valueAt } from "./values.js";

function matching(patcher: Patcher, parents: readonly Element[], step: PathStep): Element[] {
  const attributeOf = ({ tag }: Element, name: Name): string | undefined =>
    matchLoosely(name, tag.attributes, patcher.options)?.value;
  return parents
    .flatMap(({ children }) => children)
    .filter((child) => matchLoosely(step, [child], patcher.options) !== undefined)
    .filter((child) => step.given.every((test) => attributeOf(child, test) === test.value));
}

/** Adds an empty element for a step, after `after` or else at the end. */
function addStep(
  patcher: Patcher,
  parent: Element,
  step: PathStep,
  changes: Rearrangement,
  after?: Element,
): Element | undefined {
  const element = newElement(patcher, parent, parent.style, false, ({ writer }) => {
    writer.start(step.uri, step.local);
    for (const { uri, local, value } of step.given) writer.attribute(uri, local, value);
    writer.end();
  });
  if (element !== undefined)
    changes.add(after === undefined ? parent.content.children.length : after.index + 1, element);
  return element;
}

/** The last element that the steps lead to. Those that are missing on the way are added. */
function reach(patcher: Patcher, from: Element, steps: readonly PathStep[]): Element {
  let parent = from;
  for (const step of steps) {
    const changes = new Rearrangement(parent);
    const next = matching(patcher, [parent], step).at(-1) ?? addStep(patcher, parent, step, changes);
    changes.apply();
    parent = next ?? parent;
  }
  return parent;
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
  if (patcher.survey !== undefined) return;
  const open: Name[] = [];
  for (let outer: Element | undefined = element; outer !== undefined; outer = outer.parent) open.unshift(outer);
  const { steps, attribute } = engineOf(field).plainPath(field, open);
  const { node } = field;
  const type = (node.kind === "repeat" ? node.item : node) as TypeNode | WildcardNode;
  const selected = steps.reduce((parents, step) => matching(patcher, parents, step), [element]);
  const step = steps.at(-1);

  if (attribute !== undefined) {
    const patch = (from: unknown, to: unknown): boolean =>
      patchPathAttributes(patcher, element, steps, attribute, selected, field, from, to);
    if (node.kind === "repeat") throughEffects(patcher, node, old, next ?? [], patch);
    else patch([old], [next]);
  } else if (type.kind === "wildcard" && step === undefined) patchWildcard(patcher, element, type, old, next);
  else if (step === undefined) patchContent(patcher, element, type as TypeNode, old, next, undefined);
  else {
    const declaration = undeclared(step.uri, step.local);
    const term =
      type.kind === "wildcard"
        ? type
        : makeNode({ ...type, effects: [] }, { kind: "element", label: node.label, declaration, content: type });
    const named = { node: node.kind === "repeat" ? { ...node, item: term } : term, type: node };
    const isNeeded = next !== undefined && !(Array.isArray(next) && next.length === 0 && node.kind === "repeat");
    const parent = selected.at(-1)?.parent ?? (isNeeded ? reach(patcher, element, steps.slice(0, -1)) : element);
    const site = { parent, style: parent.style, body, inline: false };
    const patch = () =>
      patchField(
        patcher,
        site,
        named,
        selected.map((one) => ({ element: one, term })),
        old,
        next,
      );
    // Reading sorts the items, so they need not come back in the order that they were given in.
    const patched = field.xpath?.orderBy === undefined ? patch() : patcher.converted(() => patcher.muted(patch));
    if (patched === undefined) return;
    for (const one of patched.nexts)
      for (const test of step.given) if (!one.tag.get(test) && one.index < 0) one.tag.set(test, test.value);
    const all = new Map<Element, Rearrangement>();
    placeItems(
      patched,
      (one) => cached(all, one, () => new Rearrangement(one)),
      () => [parent, parent.content.children.length],
    );
    for (const changes of all.values()) changes.apply();
  }
}

/** The nth value goes on the nth element that has the attribute. Any more go on those that lack it, or on new ones. */
function patchPathAttributes(
  patcher: Patcher,
  element: Element,
  steps: readonly PathStep[],
  name: Name,
  selected: Element[],
  field: Field,
  old: unknown,
  next: unknown,
): boolean {
  if (!Array.isArray(next)) return patcher.encoder.mistyped("an array", next) ?? true;
  const node = (field.node.kind === "repeat" ? field.node.item : field.node) as SimpleNode;
  const has = ({ tag }: Element): boolean => matchLoosely(name, tag.attributes, patcher.options) !== undefined;
  const owners = [...selected.filter(has), ...selected.slice(selected.findLastIndex(has) + 1)];
  const step = steps.at(-1);
  const isShort = next.length > owners.length && next[0] !== undefined;
  const parent = isShort && step ? (selected.at(-1)?.parent ?? reach(patcher, element, steps.slice(0, -1))) : undefined;
  const changes = parent && new Rearrangement(parent);
  const isSorted = field.xpath?.orderBy !== undefined;
  for (const [at, value] of next.entries()) {
    if (!isSorted && owners[at] && patcher.isUnchanged(node, valueAt(old, [at]), value)) continue;
    const owner = owners[at] ?? (changes && step && addStep(patcher, changes.parent, step, changes, selected.at(-1)));
    const patch = (): void =>
      patcher.at(field.repeated ? [at] : [], () => owner && patchAttribute(patcher, owner, name, node, value));
    if (isSorted) patcher.muted(patch);
    else patch();
  }
  for (const { tag } of owners.slice(next.length))
    tag.set(matchLoosely(name, tag.attributes, patcher.options) ?? name, undefined);
  changes?.apply();
  if (field.repeated) patcher.expect(next.length, [], true);
  return true;
}

import { type Arrangement, arrange } from "../builders/content/arrange.js";
import type { Token } from "../builders/content/particle.js";
import type { State } from "../builders/content/state.js";
import { profileOf } from "../compile/profile.js";
import {
  type Body,
  declaredNames,
  type ElementNode,
  type Field,
  isRepeat,
  type Leaf,
  type TermNode,
  type WildcardNode,
} from "../plan/node.js";
import { stepsOfField } from "../plan/path.js";
import { isTuple } from "../plan/shapes/tuple.js";
import { occurrencesOf } from "../plan/slots.js";
import { cached } from "../text/cached.js";
import { type Name, toClark } from "../text/names.js";
import { TreeCursor, type TreeElement } from "../text/tree.js";
import type { RawIssue } from "../validation/issue.js";
import { either, tag, tagsOf } from "../validation/phrases.js";
import type { Binder } from "./binder.js";
import { foundTag, matchLoosely } from "./tolerance/hints.js";
import { refuseElement, skipsElement } from "./tolerance/unknown.js";

/** The edge that was taken from here last time, and so probably will be again. */
export interface Guess {
  guess: Edge | undefined;
}

/** What a state remembers. Its guess is for an element's first child. */
export interface Edges extends Guess {
  readonly byLocal: Map<string, Edge>;
}

export function edgesOf(state: State): Edges {
  state.memo ??= { guess: undefined, byLocal: new Map() };
  return state.memo as Edges;
}

/** Where a child with some name leads from a state. States remember these by local name. */
export interface Edge extends Guess {
  readonly uri: string;
  readonly local: string;
  readonly leaf: Leaf;
  readonly field: Field;
  /** What one occurrence of the field is; and the same again if that is just a named element. */
  readonly term: TermNode;
  readonly element: ElementNode | undefined;
  readonly next: State;
}

/** How an element's children strayed from its content model. */
export interface OrderViolation {
  /** The state at the end tag. */
  state: State;
  /** The first child that could be placed only by leaving out something required before it. */
  gap: { readonly state: State; readonly ordinal: number; readonly tag: string; readonly name: Name } | undefined;
  /** The issues about children that are known, but have no place where they stand. */
  misplaced: RawIssue[];
  /** Set for a group, whose order no option relaxes. */
  inGroup?: true;
}

/** Thrown when two elements match one field loosely. Reading from a tree can look ahead for an exact match. */
export class NeedsTree {}

const childNames = /* @__PURE__ */ new WeakMap<TreeElement, Set<string>>();

function hasSibling({ parent }: TreeElement, uri: string, local: string): boolean {
  if (parent === undefined) return false;
  const names = cached(
    childNames,
    parent,
    () => new Set(parent.children.map((child) => toClark(child.uri, child.local))),
  );
  return names.has(toClark(uri, local));
}

export function mayRecur({ field, route }: Leaf): boolean {
  return field.recurs || route.some(({ node }) => isRepeat(node));
}

/** The leaves that the child at hand could be, by its name alone: named ones first. */
export function candidatesFor(binder: Binder, body: Body): Leaf[] {
  const { cursor } = binder;
  const { uri, local } = (binder.loose && matchLoosely(cursor, declaredNames(body), binder.options)) || cursor;
  let named = body.named.get(local)?.filter(({ node }) => (node as ElementNode).declaration.uri === uri) ?? [];
  if (
    (uri !== cursor.uri || local !== cursor.local) &&
    cursor instanceof TreeCursor &&
    !binder.recurring.includes(body) &&
    hasSibling(cursor.current, uri, local)
  ) {
    // A field with room for one is for the element that has its very name.
    named = named.filter(mayRecur);
  }
  // Where there is no order to tell them apart, a wildcard takes only what a field has no room for.
  if (body.wildcards.length === 0 || (body.order === "any" && named.some(({ field }) => field.recurs))) return named;
  return [
    ...named,
    ...body.wildcards.filter(({ node }) => (node as WildcardNode).wildcard.allows(cursor.uri, cursor.local)),
  ];
}

function edgeTo(leaf: Leaf, { uri, local }: Name, next: State): Edge {
  const { field } = leaf;
  const term = isRepeat(field.node) ? field.node.item : (field.node as TermNode);
  const element = term.kind === "element" && !isTuple(field.node) ? term : undefined;
  return { guess: undefined, uri, local, leaf, field, term, element, next };
}

function expectedTags(body: Body, tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ key, branch }) => {
    const node = body.byKey.get(key)?.node as TermNode;
    const item = isRepeat(node) ? node.item : node;
    const chosen = item.kind === "choice" ? item.options.find((option) => option.key === branch) : undefined;
    return tagsOf(chosen?.node ?? node);
  });
}

/** The slow way for a child: finds its edge, or reports it. Undefined means that the child is to be passed over. */
export function findEdge(
  binder: Binder,
  body: Body,
  slots: unknown[],
  state: State,
  candidates: Leaf[],
  violation: OrderViolation,
): Edge | undefined {
  const { cursor } = binder;
  const { uri, local, ordinal } = cursor;
  const free = candidates.filter(({ field }) => field.recurs || slots[field.slot] === undefined);
  for (const leaf of free) {
    const next = state.after(leaf.token);
    if (next === undefined) continue;
    const isSecond = body.order === "any" && leaf.node.kind !== candidates[0].node.kind;
    if (isSecond && binder.loose && !(cursor instanceof TreeCursor)) throw new NeedsTree();
    const edge = edgeTo(leaf, cursor, next);
    const first = candidates.find(({ token }) => state.after(token) !== undefined);
    // A wildcard's names are the document's to choose, so remembering them would have no bound.
    if (leaf === first && leaf.node.kind === "element" && next.kept && !binder.loose) {
      profileOf(body).seen.add(leaf.node.declaration.local);
      // The plan's own names, as the document's might be slices that keep its text alive.
      edgesOf(state).byLocal.set(leaf.node.declaration.local, edgeTo(leaf, leaf.node.declaration, next));
    }
    return edge;
  }

  const expected = (): string =>
    either([...expectedTags(body, state.expected), ...(state.accepting ? ["the end of its parent"] : [])]);
  const [known] = candidates;
  if (known === undefined) {
    if (body.xpaths.length > 0) return undefined;
    if (!skipsElement(binder, body)) refuseElement(binder, body, slots, expected);
    return undefined;
  }

  const found = foundTag(cursor, body);
  for (const leaf of free) {
    const next = state.skipTo(leaf.token);
    if (next === undefined) continue;
    violation.gap ??= { state, ordinal, tag: found, name: { uri, local } };
    return edgeTo(leaf, cursor, next);
  }

  // A wildcard that has no place here does not make a second copy into a misplaced element.
  const leaf = free.find((candidate) => candidate.node.kind === known.node.kind);
  let issue: RawIssue;
  if (leaf === undefined) {
    if (binder.loose && !(cursor instanceof TreeCursor)) throw new NeedsTree();
    const others = tagsOf(known.field.node as TermNode);
    const what = others.length > 1 ? `only one of ${either(others)}` : `only one ${others[0]?.replace(/^an /, "")}`;
    issue = binder.report(
      "unexpected",
      `Expected ${what}, found ${others.length > 1 ? "also" : "another"} ${found}`,
      ordinal,
    );
  } else if (violation.gap?.state.after(leaf.token) !== undefined && violation.misplaced.length === 0) {
    const { gap } = violation;
    // One prefix may stand for two namespaces.
    const [first, second] =
      found === gap.tag ? [cursor, gap.name].map((name) => tag(toClark(name.uri, name.local))) : [found, gap.tag];
    issue = binder.report("unexpected", `Expected ${first} before ${second}, found it after`, gap.ordinal);
  } else {
    issue = binder.report("unexpected", `${found} is out of place here: expected ${expected()}`, ordinal);
  }
  if (body.isObject) issue.path.push((leaf ?? known).field.key);
  if (leaf === undefined) return undefined;
  violation.misplaced.push(issue);
  return edgeTo(leaf, cursor, state);
}

/** Works out, before the fields are finished, whether some order of the children would have fitted. */
export function rearrange(body: Body, slots: unknown[]): Arrangement {
  return body.order === "content" ? arrange(body.start, occurrencesOf(body, slots)) : [];
}

/** Reports what is wrong with the order of an element's children, unless an issue about a field has said it. */
export function reportOrder(
  binder: Binder,
  body: Body,
  arranged: Arrangement,
  { state, gap, misplaced, inGroup }: OrderViolation,
  start: number,
  ordinal: number,
): void {
  if (Array.isArray(arranged) && !inGroup) {
    for (const issue of misplaced) issue.message += '. To accept any order, set order: "any"';
  }
  const said = binder.issues.slice(start).some(({ at }) => at.rule === "required" && at.ordinal === ordinal);
  if (said || misplaced.length > 0) return;

  let key: string | undefined;
  let issue: RawIssue | undefined;
  if (gap !== undefined || !state.accepting) {
    const { expected } = gap?.state ?? state;
    const found = gap === undefined ? "none" : gap.tag;
    key = expected.length === 1 ? expected[0]?.key : undefined;
    issue = binder.report(
      "required",
      `Expected ${either(expectedTags(body, expected))}, found ${found}`,
      gap?.ordinal ?? ordinal,
    );
  } else if (!Array.isArray(arranged)) {
    key = arranged.key;
    const field = key === undefined ? undefined : body.byKey.get(key);
    issue = binder.report(arranged.rule, arranged.message, ordinal, field && stepsOfField(field, undefined, []));
  }
  if (key !== undefined && body.isObject) issue?.path.push(key);
}

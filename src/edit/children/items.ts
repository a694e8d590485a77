import { type Body, type Field, isSimple, markupIn, type TypeNode, type WildcardNode } from "../../plan/node.js";
import { bindWildcard, readAny } from "../../read/any-type.js";
import { bindElement } from "../../read/element.js";
import { encodePresent } from "../../validation/encode/items.js";
import { patchWildcard } from "../any-type.js";
import { changeType } from "../content.js";
import type { Element, Style } from "../document/element.js";
import { movedElement, newElement } from "../document/fragment.js";
import { passComments } from "../document/layout.js";
import type { Patcher } from "../patcher.js";
import { XSI_TYPE } from "../xsi.js";
import { type Entry, entryOfValue } from "./entries.js";
import { keysAmong } from "./keys.js";
import { type Matchable, matchItems, UNMATCHED } from "./match.js";
import type { Origin } from "./origins.js";
import { inRun, isSpreadPart, nameOfChild, withoutImplied, withValueless } from "./spread.js";

/** A child in the source, and the term that it was read as. */
export interface Child {
  readonly element: Element;
  readonly term: Entry["term"];
  /** As for an `Entry`. */
  readonly run?: number | undefined;
  /** The key of one of `xml.entries`. */
  readonly key?: string | undefined;
}

/** Where new elements are for. */
export interface Site {
  readonly parent: Element | undefined;
  readonly style: Style;
  /** The fields that they will be among. */
  readonly body: Body;
  readonly field?: Field;
  readonly inline: boolean;
}

/** The elements of a field, the entries that were read from them, and the new entries. */
export interface Lists {
  readonly children: readonly Child[];
  readonly old: readonly Entry[];
  readonly next: readonly Entry[];
  /** Whether the old entries may be in another order than the elements. */
  readonly isConverted: boolean;
}

/** The elements that the new entries are, and for each the index of the old element that it is, or a negative number. */
export interface Patched {
  readonly olds: Element[];
  readonly nexts: Element[];
  readonly sources: number[];
}

function bindChild(patcher: Patcher, { element, term }: Child, isBelow = false): unknown {
  return patcher.reading(element.tree, (binder) => {
    if (term.kind === "element") return bindElement(binder, term);
    return isBelow ? readAny(binder) : binder.refine(term, bindWildcard(binder, term.wildcard), 0);
  });
}

/** The old entries that are in the source, each with its element. */
function align(patcher: Patcher, { children, old, isConverted }: Lists): [readonly Entry[], Element[]] {
  const isInOrder = !isConverted && !patcher.context.isConverted;
  const isOneToOne = isInOrder && old.length === children.length && children.every(({ key }) => key === undefined);
  if (isOneToOne) return [old, children.map(({ element }) => element)];
  const read = children.map((child): Matchable & Pick<Child, "run"> => {
    const { term, run, key } = child;
    if (key !== undefined) return { name: nameOfChild(child), compared: undefined, run };
    return { ...entryOfValue(term, bindChild(patcher, child, old[0]?.isBelow)), run };
  });
  const matches = isInOrder ? matchItems(read.map(inRun), old.map(inRun)) : matchItems(read, old);
  const found = [...old.keys()].filter((at) => matches[at] >= 0);
  return [found.map((at) => old[at]), found.map((at) => children[matches[at]].element)];
}

const MOVED = -2;

/** Patches the elements of the old entries that stay, and makes those of the new ones. The caller puts them in place. */
export function patchItems(patcher: Patcher, site: Site, lists: Lists): Patched {
  const { children } = lists;
  const [old, olds] = align(patcher, { ...lists, old: withValueless(lists) });
  const next = lists.old.some(isSpreadPart) ? withoutImplied(patcher, lists, old) : lists.next;
  if (patcher.survey !== undefined) {
    for (const [at, entry] of old.entries()) {
      if (olds[at].ordinal >= 0) patcher.survey.set(entry.item, { element: olds[at], entry });
      patchElement(patcher, olds[at], entry, entry);
    }
    return { olds, nexts: olds, sources: [...olds.keys()] };
  }

  for (const { element, term } of patcher.options.ignoreNamespaces ? children : []) {
    if (term.kind === "element") site.parent?.matchedLoosely(term.declaration.uri, element.uri);
  }
  const hasLeft = (at: number): boolean => patcher.origins.isPresent(old[at].item);
  const matches = matchItems(old, next, byIdentity(patcher, old, next), { hasLeft, keysOf: keysAmong(patcher) });
  const originAt = (from: number, { item }: Entry): Origin | undefined => {
    if (from !== MOVED) return from < 0 ? undefined : { element: olds[from], entry: old[from] };
    const { element, entry } = patcher.originOf(item) as Origin;
    return { element: movedElement(element, site.parent as Element), entry };
  };
  const patched: Patched = { olds, nexts: [], sources: [] };
  for (let at = 0; at < next.length && !patcher.hasTooManyIssues; at++) {
    const entry = next[at];
    const from = matches[at];
    const isKept =
      from >= 0 && old[from].term === entry.term && patcher.isUnchanged(entry.term, old[from].value, entry.value);
    const element = isKept
      ? olds[from]
      : patcher.at(entry.path, () => {
          const origin = originAt(from, entry);
          const isPatched = origin !== undefined && patchElement(patcher, origin.element, origin.entry, entry);
          return isPatched ? origin.element : insert(patcher, site, entry);
        });
    if (element === undefined) continue;
    // An element that is written anew still stands for its item, or for the only element of its field.
    const replaced =
      olds[from] ?? (isSpreadPart(entry) || entry.path.some((key) => typeof key === "number") ? undefined : olds[0]);
    if (replaced !== undefined && replaced !== element) passComments(replaced, element);
    // To a content model, a run is one child.
    const isWithinRun = entry.run !== undefined && entry.run === next[at - 1]?.run;
    element.token = isWithinRun ? undefined : site.field?.tokens.get(entry.branch);
    patched.nexts.push(element);
    patched.sources.push(element === olds[from] ? from : UNMATCHED);
  }
  return patched;
}

function byIdentity(patcher: Patcher, old: readonly Entry[], next: readonly Entry[]): number[] {
  let indexes: Map<unknown, number> | undefined;
  const taken = new Uint8Array(old.length);
  return next.map(({ item }, at) => {
    if (typeof item !== "object" || item === null) return UNMATCHED;
    if (old[at]?.item !== item) indexes ??= new Map(old.map((entry, index) => [entry.item, index]));
    const from = old[at]?.item === item ? at : indexes?.get(item);
    if (from === undefined || taken[from]) return patcher.originOf(item) === undefined ? UNMATCHED : MOVED;
    taken[from] = 1;
    return from;
  });
}

/** Writes an entry as a new element. Undefined means that it has issues, or that a codec makes it absent. */
function insert(patcher: Patcher, site: Site, entry: Entry): Element | undefined {
  const { encoder } = patcher;
  const { term, isBelow, keyed } = entry;
  const value = isBelow ? entry.compared : entry.value;
  const start = encoder.issues.length;
  encoder.host = site.parent;
  const encoded = entry.path.length > 0 ? encodePresent(encoder, term, value) : encoder.encode(term, value);
  if (encoded === undefined || encoder.issues.length > start) return undefined;
  const element = newElement(patcher, site, (emitter) =>
    keyed ? keyed.write(emitter, encoded) : emitter.term(term, encoded, site.body),
  );
  if (element === undefined) return undefined;

  patcher.drafts.add(entry.value);
  // Items that were moved into it come with all that is inside them.
  if (patcher.origins.areWithin(entry.value))
    patchElement(patcher, element, entryOfValue(term, bindChild(patcher, { element, term }, isBelow)), entry);
  return element;
}

/** Makes an element of the source into what a new entry says. False means that it is better written anew. */
function patchElement(patcher: Patcher, element: Element, old: Entry, next: Entry): boolean {
  const [from, to] = [old.term, next.term];
  if (from.kind === "wildcard" || to.kind === "wildcard") {
    const revision = { element, old: old.value, next: next.value };
    return from.kind === to.kind && patchWildcard(patcher, to as WildcardNode, revision, next.isBelow);
  }
  const isOneType =
    haveOneType(from.content, to.content) || (old.name === next.name && areTexts(from.content, to.content));
  // An object that gets another type, as by a move to another array, keeps the fields that the two have in common.
  const isRetyped = !isOneType && isSameObject(old, next) && element.tag.get(XSI_TYPE) === undefined;
  if (!(isOneType || isRetyped) || next.value === undefined) return false;
  if (patcher.options.ignoreNamespaces) element.matchedLoosely(from.declaration.uri, element.uri);
  const { uri, local } = to.declaration;
  if (old.name !== next.name && !element.rename({ uri: element.uriFor(uri), local })) return false;
  const { declaration, content } = to;
  const before = isRetyped ? from.content : content;
  const revision = { element, old: old.value, next: next.value, declaration };
  return patcher.within(declaration, () => changeType(patcher, before, content, revision));
}

function isSameObject(old: Entry, next: Entry): boolean {
  const isObject = ({ term }: Entry): boolean => term.kind === "element" && term.content.kind === "object";
  const isOneItem = old.item !== undefined && old.item === next.item;
  return (isOneItem || old.name === next.name) && isObject(old) && isObject(next);
}

function areTexts(...types: TypeNode[]): boolean {
  return types.every((type) => isSimple(type) && !markupIn(type));
}

function haveOneType(a: TypeNode, b: TypeNode): boolean {
  return a.core === b.core || (a.kind === "object" && b.kind === "object" && a.body === b.body);
}

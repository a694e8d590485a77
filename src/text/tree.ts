import { notBlank } from "./characters.js";
import type { Aside, Attribute, Cursor, Position } from "./cursor.js";
import type { Name } from "./names.js";

type Lookup = (prefix: string) => string | undefined;

/** An element's events, kept so that they can be gone through again. */
export interface TreeElement {
  uri: string;
  local: string;
  prefix: string;
  ordinal: number;
  attributeUris: readonly string[];
  attributeLocals: readonly string[];
  attributePrefixes: readonly string[];
  attributeValues: readonly string[];
  declarations: [prefix: string, uri: string][];
  lookup: Lookup;
  parent: TreeElement | undefined;
  children: TreeElement[];
  /** The text before its start tag, and that before its end tag. */
  before: string;
  closing: string;
  /** The markup within those two texts. */
  beforeAsides: readonly Aside[] | undefined;
  closingAsides: readonly Aside[] | undefined;
  /** The positions of its start tag and then of its attributes, if they were asked for. */
  positions: (Position | undefined)[] | undefined;
}

const NONE: readonly string[] = [];

export function nestedLookup(declarations: [string, string][], outer: Lookup): Lookup {
  if (declarations.length === 0) return outer;
  const own = new Map(declarations);
  return (prefix) => {
    const uri = own.get(prefix);
    return uri === undefined ? outer(prefix) : uri === "" && prefix !== "" ? undefined : uri;
  };
}

/** An element with these attributes, and nothing in it yet. */
export function emptyElement(
  { uri, local, prefix = "" }: Name & { prefix?: string | undefined },
  attributes: readonly Attribute[],
  lookup: Lookup,
  parent?: TreeElement,
): TreeElement {
  return {
    uri,
    local,
    prefix,
    ordinal: -1,
    attributeUris: attributes.map(({ uri }) => uri),
    attributeLocals: attributes.map(({ local }) => local),
    attributePrefixes: attributes.map(({ prefix }) => prefix ?? ""),
    attributeValues: attributes.map(({ value }) => value),
    declarations: [],
    lookup,
    parent,
    children: [],
    before: "",
    closing: "",
    beforeAsides: undefined,
    closingAsides: undefined,
    positions: undefined,
  };
}

/** The start tag that the cursor is on, as an element with nothing in it. */
export function recordStartTag(cursor: Cursor, parent?: TreeElement): TreeElement {
  const count = cursor.attributeCount;
  const declarations = cursor.declarations();
  return {
    uri: cursor.uri,
    local: cursor.local,
    prefix: cursor.prefix,
    ordinal: cursor.ordinal,
    attributeUris: count === 0 ? NONE : cursor.attributeUris.slice(0, count),
    attributeLocals: count === 0 ? NONE : cursor.attributeLocals.slice(0, count),
    attributePrefixes: count === 0 ? NONE : cursor.attributePrefixes.slice(0, count),
    attributeValues: count === 0 ? NONE : cursor.attributeValues.slice(0, count),
    declarations,
    lookup: nestedLookup(declarations, parent?.lookup ?? ((prefix) => cursor.lookup(prefix))),
    parent,
    children: [],
    before: parent === undefined ? "" : cursor.text,
    closing: "",
    beforeAsides: parent && cursor.asides(),
    closingAsides: undefined,
    positions: undefined,
  };
}

/**
 * Reads the element that the cursor is on into a tree, and leaves the cursor on its end tag. Prefixes from further out
 * are looked up in the cursor, so the tree is good until that moves on. `onTag` is called with the cursor on each tag.
 */
export function record(cursor: Cursor, onTag?: (element: TreeElement, isStart: boolean) => void): TreeElement {
  if (cursor instanceof TreeCursor) return cursor.skip();
  const open = (parent: TreeElement | undefined): TreeElement => {
    const element = recordStartTag(cursor, parent);
    onTag?.(element, true);
    return element;
  };

  const root = open(undefined);
  for (let current: TreeElement | undefined = root; current !== undefined; ) {
    if (cursor.next(true)) {
      const child = open(current);
      current.children.push(child);
      current = child;
    } else {
      current.closing = cursor.text;
      current.closingAsides = cursor.asides();
      onTag?.(current, false);
      current = current.parent;
    }
  }
  return root;
}

/** Reads a whole document into a tree, with the positions of tags and attributes. */
export function readTree(cursor: Cursor): TreeElement {
  cursor.detachIfLarge?.();
  cursor.next(false);
  const root = record(cursor, (element, isStart) => isStart && withPositions(element, cursor));
  cursor.finish();
  return root;
}

/** Gives an element the positions of the start tag that the cursor is on. */
export function withPositions(element: TreeElement, cursor: Cursor): TreeElement {
  element.positions = [cursor.position(), ...element.attributeValues.map((_, at) => cursor.position(at))];
  return element;
}

/** The value of an element's attribute, if it has one of this name. */
export function attributeValue(element: TreeElement, local: string, uri = ""): string | undefined {
  const index = element.attributeLocals.findIndex((name, at) => name === local && element.attributeUris[at] === uri);
  return element.attributeValues[index];
}

/** Gives an element one more attribute. Its arrays may be shared, so they are replaced. */
export function addAttribute(element: TreeElement, { uri, local }: Name, prefix: string, value: string): TreeElement {
  element.attributeUris = [...element.attributeUris, uri];
  element.attributeLocals = [...element.attributeLocals, local];
  element.attributePrefixes = [...element.attributePrefixes, prefix];
  element.attributeValues = [...element.attributeValues, value];
  return element;
}

/** Passes over the element that the cursor is on, up to its end tag. */
export function skipElement(cursor: Cursor): void {
  const { detaches } = cursor;
  if (detaches) cursor.detaches = false;
  if (cursor instanceof TreeCursor) cursor.skip();
  else for (let depth = 1; depth > 0; ) depth += cursor.next(false) ? 1 : -1;
  if (detaches) cursor.detaches = true;
}

/** The events of a tree. */
export class TreeCursor implements Cursor {
  text = "";
  uri = "";
  local = "";
  prefix = "";
  ordinal = -1;
  attributeCount = 0;
  attributeUris: readonly string[] = [];
  attributeLocals: readonly string[] = [];
  attributePrefixes: readonly string[] = [];
  attributeValues: readonly string[] = [];
  /** The element whose start or end tag the cursor is on. */
  current: TreeElement;
  private readonly open: { element: TreeElement; visited: number }[] = [];

  constructor(private readonly root: TreeElement) {
    this.current = root;
  }

  next(keepBlank: boolean): boolean {
    const frame = this.open.at(-1);
    const child = frame === undefined ? this.root : frame.element.children[frame.visited++];
    const text = frame === undefined ? "" : (child?.before ?? frame.element.closing);
    this.text = keepBlank || notBlank.test(text) ? text : "";
    if (child === undefined) {
      this.skip();
      return false;
    }
    this.open.push({ element: child, visited: 0 });
    this.current = child;
    this.uri = child.uri;
    this.local = child.local;
    this.prefix = child.prefix;
    this.ordinal = child.ordinal;
    this.attributeCount = child.attributeValues.length;
    this.attributeUris = child.attributeUris;
    this.attributeLocals = child.attributeLocals;
    this.attributePrefixes = child.attributePrefixes;
    this.attributeValues = child.attributeValues;
    return true;
  }

  /** Moves to the end tag of the innermost open element, and gives that element. */
  skip(): TreeElement {
    this.current = this.open.pop()?.element ?? this.root;
    return this.current;
  }

  asides(): readonly Aside[] | undefined {
    return this.open.at(-1)?.element === this.current ? this.current.beforeAsides : this.current.closingAsides;
  }

  finish(): void {}

  lookup(prefix: string): string | undefined {
    return this.current.lookup(prefix);
  }

  declarations(): [string, string][] {
    return this.current.declarations;
  }

  position(attribute = -1): Position | undefined {
    const { positions } = this.current;
    return positions?.[attribute + 1] ?? positions?.[0];
  }
}

import type { Name } from "./names.js";

/** A place in the source. Both count from 1, and columns count code points. */
export interface Position {
  line: number;
  column: number;
}

/** A comment, an instruction or a CDATA section, with its place in the text around it. Only the last is part of that. */
export interface Aside {
  readonly kind: "comment" | "instruction" | "cdata";
  readonly at: number;
  /** For an instruction, its target and then, after a space, any data. */
  readonly data: string;
}

/**
 * The events of a document, pulled one at a time. There are two: a start tag and an end tag (an empty-element tag gives
 * both). Text comes with the tag that follows it; comments and processing instructions are passed over.
 *
 * A new cursor stands before the root element. Its methods throw a `TextError` on input that is not well-formed.
 */
export interface Cursor {
  /**
   * Moves to the next tag, and returns true for a start tag and false for an end tag.
   * Unless `keepBlank`, text that is all white space is given as `""`.
   */
  next(keepBlank: boolean): boolean;

  /** Checks whatever follows the root's end tag. */
  finish(): void;

  /** If it is set, it is told of each comment and instruction outside the root element, and perhaps of a DOCTYPE. */
  onMisc?: ((misc: Omit<Aside, "at"> | "doctype") => void) | undefined;

  /** Whether its strings are copies, so that keeping one does not keep the source. */
  detaches?: boolean;

  /** Says that its strings are for a result, which must not keep a source that is far larger. */
  detachIfLarge?(): void;

  /** Says that the cursor, left before the root's end, will not be used again. */
  release?(): void;

  /** Whether the document has a DTD, all of which was read, that declares no unparsed entity of this name. */
  lacksUnparsedEntity?(name: string): boolean;

  /** All character data between the previous tag and this one, with references and CDATA sections resolved. */
  readonly text: string;

  /** The markup within `text`, if there was any. Its offsets count the white space that `next` may have dropped. */
  asides(): readonly Aside[] | undefined;

  /** The name of the last start tag. An absent namespace or prefix is `""`. */
  readonly uri: string;
  readonly local: string;
  readonly prefix: string;

  /** How many start tags came before the last one. It identifies an element when the input is read again. */
  readonly ordinal: number;

  /** The attributes of the last start tag, without namespace declarations. Entries past the count are stale. */
  readonly attributeCount: number;
  readonly attributeUris: readonly string[];
  readonly attributeLocals: readonly string[];
  readonly attributePrefixes: readonly string[];
  readonly attributeValues: readonly string[];

  /**
   * The namespace that a prefix has in the element whose start or end tag the cursor is on.
   * The prefix `""` gives the default namespace, or `""`; any other that is not declared gives undefined.
   */
  lookup(prefix: string): string | undefined;

  /** The namespace declarations of the last start tag, as prefix and URI. */
  declarations(): [prefix: string, uri: string][];

  /**
   * Where the last start tag begins, or its attribute with this index. Only valid on that start tag. Asking at every
   * tag of a document takes linear time in all.
   */
  position(attribute?: number): Position | undefined;
}

export interface Attribute extends Name {
  readonly value: string;
  readonly prefix?: string;
}

/** A cursor, or a recorded element. Only a cursor's arrays may be longer than its attributes are many. */
type StartTag = Pick<Cursor, `attribute${"Uris" | "Locals" | "Prefixes" | "Values"}`> & { attributeCount?: number };

/** The attributes of a start tag. */
export function attributesOf(tag: StartTag): Required<Attribute>[] {
  return Array.from({ length: tag.attributeCount ?? tag.attributeValues.length }, (_, at) => ({
    uri: tag.attributeUris[at],
    local: tag.attributeLocals[at],
    prefix: tag.attributePrefixes[at],
    value: tag.attributeValues[at],
  }));
}

/** A text cut up at its asides, in order. */
export function* piecesOf(text: string, asides: readonly Aside[] | undefined): Generator<string | Aside> {
  let from = 0;
  for (const aside of asides ?? []) {
    if (aside.at > from) yield text.slice(from, aside.at);
    if (aside.kind !== "cdata" || aside.data !== "") yield aside;
    from = aside.at + (aside.kind === "cdata" ? aside.data.length : 0);
  }
  if (from < text.length) yield text.slice(from);
}

/** Where the start tag at hand has the attribute with this very name, or -1. */
export function indexOfAttribute(cursor: Cursor, uri: string, local: string): number {
  for (let index = 0; index < cursor.attributeCount; index++) {
    if (cursor.attributeUris[index] === uri && cursor.attributeLocals[index] === local) return index;
  }
  return -1;
}

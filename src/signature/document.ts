import { cached } from "../text/cached.js";
import type { Aside } from "../text/cursor.js";
import { TextError } from "../text/error.js";
import { type Limits, resolveLimits } from "../text/limits.js";
import { advance, START } from "../text/locator.js";
import { openText, type Reader } from "../text/reader/reader.js";
import { withoutRemedy } from "../text/reader/repair.js";
import { bytesOf } from "../text/realm.js";
import { record, type TreeElement } from "../text/tree.js";
import { DSIG } from "./algorithms.js";
import { malformed, quoted, unsupported } from "./error.js";

/** A document as text or as bytes. A DOM will not do, since another parser has read it. */
export type Source = string | Uint8Array | ArrayBuffer;

export interface SourceOptions {
  /** The encoding of bytes, in place of the one that they declare. A byte order mark outranks it. */
  encoding?: string;
  limits?: Partial<Limits>;
}

/** A comment or an instruction outside the root element. */
type Misc = Omit<Aside, "at">;

/** A whole document, with what signatures look up in it. */
export interface SourceDocument {
  /** Without a byte order mark. */
  readonly text: string;
  readonly limits: Limits;
  readonly prolog: readonly Misc[];
  readonly root: TreeElement;
  readonly epilog: readonly Misc[];
  /** Every `ds:Signature`, wherever it is. */
  readonly signatures: readonly TreeElement[];
  readonly ids: ReadonlyMap<string, ReadonlySet<TreeElement>>;
  /** Each namespace that is declared anywhere. */
  readonly namespaces: ReadonlySet<string>;
  /** By an element's ordinal, the offsets in `text` just after its start tag and just after its end tag. */
  readonly startTagEnds: readonly number[];
  readonly endTagEnds: readonly number[];
}

const ID_NAMES = ["Id", "ID", "id"];

/** The reader's advice on external DTDs, which does not apply here. */
const ADVICE = / \(if an external DTD[^)]*\)|, and is read only with the loadDtd.*/g;

/** Reads a document with no repair, and with nothing from outside it. */
export function readSource(source: Source, options: SourceOptions, doctype: "allow" | "refuse"): SourceDocument {
  const input = typeof source === "string" ? source : bytesOf(source);
  if (input === undefined) throw new TypeError("Expected the document as a string or as bytes");
  const limits = resolveLimits(options.limits);
  try {
    return recordDocument(openText(input, { limits, encoding: options.encoding }) as Reader, doctype);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { line, column } = error.position ?? START;
    return malformed(`${withoutRemedy(error.message).replace(ADVICE, "")} (line ${line}, column ${column})`);
  }
}

function recordDocument(reader: Reader, doctype: "allow" | "refuse"): SourceDocument {
  const prolog: Misc[] = [];
  const epilog: Misc[] = [];
  reader.onMisc = (misc) => {
    if (misc !== "doctype") (reader.done ? epilog : prolog).push(misc);
    else if (doctype === "refuse") reader.fail("A signed document may not have a DOCTYPE");
  };
  reader.next(false);
  if (reader.xml11) unsupported("XML 1.1 is not supported: Canonical XML is defined only for XML 1.0");

  const signatures: TreeElement[] = [];
  const ids = new Map<string, Set<TreeElement>>();
  const namespaces = new Set<string>();
  const startTagEnds: number[] = [];
  const endTagEnds: number[] = [];
  const root = record(reader, (element, isStart) => {
    endTagEnds[element.ordinal] = reader.offset;
    if (!isStart) return;
    startTagEnds[element.ordinal] = reader.offset;
    if (element.local === "Signature" && element.uri === DSIG) signatures.push(element);
    for (const [, uri] of element.declarations) namespaces.add(uri);
    for (const [at, local] of element.attributeLocals.entries()) {
      if (ID_NAMES.includes(local)) cached(ids, element.attributeValues[at], () => new Set()).add(element);
    }
  });
  reader.finish();
  const { source: text, options } = reader;
  return { text, limits: options.limits, prolog, root, epilog, signatures, ids, namespaces, startTagEnds, endTagEnds };
}

/** The limits for reading a canonical form. Its source has kept within them, but it may have grown. */
export function canonicalLimits({ limits }: SourceDocument): Limits {
  return { ...limits, inputSize: Infinity, attributes: Infinity };
}

/** Reads a canonical form of some part of a document. */
export function readCanonical(bytes: Uint8Array, document: SourceDocument): SourceDocument {
  return readSource(bytes, { limits: canonicalLimits(document) }, "refuse");
}

/** The one element that has an ID. Were the first of two taken, another program might take the second. */
export function elementWithId(document: SourceDocument, id: string): TreeElement {
  const [element, twin] = document.ids.get(id) ?? [];
  if (element === undefined) malformed(`No element has the ID ${quoted(id)}, in an attribute named Id, ID or id`);
  if (twin === undefined) return element;
  const [first, second] = [lineOf(document, element), lineOf(document, twin)];
  return malformed(`The ID ${quoted(id)} occurs more than once (lines ${first} and ${second})`);
}

/** The line on which an element begins. */
export function lineOf({ text, startTagEnds }: SourceDocument, { ordinal }: TreeElement): number {
  return advance(START, text.slice(0, text.lastIndexOf("<", startTagEnds[ordinal] - 1))).line;
}

/** An element and its ancestors, from the root down. */
export function lineageOf(element: TreeElement): TreeElement[] {
  const lineage: TreeElement[] = [];
  for (let at: TreeElement | undefined = element; at !== undefined; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

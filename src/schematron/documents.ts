import { show } from "../restrictions/messages.js";
import type { Aside, Cursor } from "../text/cursor.js";
import { TextError } from "../text/error.js";
import { openText } from "../text/reader/reader.js";
import { isError, isPromise } from "../text/realm.js";
import { record } from "../text/tree.js";
import { resolveUrl } from "../text/url.js";
import { type Budget, NEW_ITEM } from "../xpath/evaluate/budget.js";
import type { Evaluation } from "../xpath/evaluate/context.js";
import { fail } from "../xpath/evaluate/errors.js";
import { XPathDocument, type XPathNode } from "../xpath/evaluate/nodes.js";

export type Content = string | Uint8Array;
export type Resolve = (url: string) => Content | undefined;

/** Its message says why a URL could not be read. */
export class Unreadable extends Error {}

export function contentAt(url: string, resolve: Resolve | undefined): Content {
  if (resolve === undefined) throw new Unreadable("the rule set has no resolve option");
  let content: Content | undefined;
  try {
    content = resolve(url);
  } catch (error) {
    throw new Unreadable(isError(error) ? error.message : String(error));
  }
  if (isPromise(content)) throw new TypeError("The resolve of a rule set must give its content, not a promise of it");
  if (content === undefined) throw new Unreadable("it is not found");
  return content;
}

/** The steps that each part of a document adds to the budget. */
const STEPS_PER_NODE = 256;
const STEPS_PER_CHARACTER = 16;

/** A whole document, and the steps that its size allows. */
interface Parsed {
  readonly document: XPathDocument;
  readonly steps: number;
}

export function parseDocument(cursor: Cursor, url: string | undefined): Parsed {
  const misc: Aside[] = [];
  cursor.onMisc = (each) => each === "doctype" || misc.push({ ...each, at: 0 });
  cursor.next(false);
  const before = misc.splice(0);
  let characters = 0;
  const root = record(cursor, ({ attributeValues }, isStart) => {
    characters += cursor.text.length;
    if (isStart) for (const value of attributeValues) characters += STEPS_PER_NODE / STEPS_PER_CHARACTER + value.length;
  });
  cursor.finish();
  const document = new XPathDocument(root, { outside: { before, after: misc }, url });
  return { document, steps: document.nodes.length * STEPS_PER_NODE + characters * STEPS_PER_CHARACTER };
}

/** Documents may supply URLs without end, so a rule set keeps only so many of the documents that it has read. */
const MOST_KEPT = 256;

/** The other documents that a rule set reads. */
export class Documents {
  private readonly kept = new Map<string, XPathDocument>();

  constructor(
    private readonly resolve: Resolve | undefined,
    /** The main rule file, which `document('')` reads. */
    private readonly own: { readonly url: string; readonly content: Content },
  ) {}

  /** The document node at a URL, or why there is none. One evaluation always gets the same answer. */
  find(reference: string, base: string | undefined, evaluation: Evaluation): XPathNode | string {
    const url = resolveUrl(reference, base);
    if (url.includes("#")) return "a fragment identifier is not supported";
    return evaluation.remember(this, url, () => {
      try {
        return this.read(url, evaluation.budget);
      } catch (error) {
        if (error instanceof Unreadable) return error.message;
        if (!(error instanceof TextError)) throw error;
        return error.position ? `in line ${error.position.line}: ${error.message}` : error.message;
      }
    });
  }

  open(reference: string, base: string | undefined, evaluation: Evaluation): XPathNode {
    const found = this.find(reference, base, evaluation);
    return typeof found === "string" ? fail(`it cannot read ${show(reference)}: ${found}`) : found;
  }

  private read(url: string, budget: Budget): XPathNode {
    const { limits } = budget;
    const content = (): Content => (url === this.own.url ? this.own.content : contentAt(url, this.resolve));
    const document = this.kept.get(url) ?? parseDocument(openText(content(), { limits }), url).document;
    this.kept.delete(url);
    this.kept.set(url, document);
    if (this.kept.size > MOST_KEPT) this.kept.delete(this.kept.keys().next().value as string);
    // It costs steps for its memory, and adds none, since a document could name one large file in many ways.
    budget.spend(document.nodes.length * NEW_ITEM);
    return document.root;
  }
}

import { EMPTY_TAG, type TextOptions } from "../reader/reader.js";
import type { RepairListener } from "../reader/repair.js";
import { recordStartTag, type TreeElement, withPositions } from "../tree.js";
import { DocumentReader, type FramedElement, tagName } from "./document.js";
import type { Token } from "./framer.js";

/**
 * A whole element, a start tag that the caller may `enter`, or the end of an element that was entered. `text` is what
 * came before it, unless that is blank.
 */
export type OutlinePart = { readonly text: string } & (
  | { readonly kind: "element"; readonly element: FramedElement }
  | { readonly kind: "tag"; readonly tag: TreeElement }
  | { readonly kind: "end" }
);

/** Text among children is only ever shown in a message, so no more than about this much is kept. */
const TEXT = 1024;

/** What the caller knows of the element that it has entered last. */
interface Guide {
  /** The local names, in lower case, of the children that it may want to enter. */
  names(): ReadonlySet<string>;
  pathOfChild(local: string): string;
}

/** Gives all of a document: the elements that the caller enters tag by tag, and their other children whole. */
export class OutlineReader extends DocumentReader<OutlinePart> {
  private text = "";
  /** Where the last part was found, if it is a tag that has not been entered. */
  private offered: "source" | "entity" | undefined;

  constructor(
    private readonly guide: Guide,
    options: TextOptions,
    listener: RepairListener | undefined,
  ) {
    super(options, listener);
  }

  /** Goes into the element whose tag was the last part. Without this, the next part is the whole of it. */
  enter(): void {
    if (this.offered === "source") {
      this.passOver("start");
      this.nextOutside();
    }
    this.offered = undefined;
  }

  /** Has the text before that tag come again, with the whole element. */
  decline(text: string): void {
    this.text = text;
  }

  protected override frame(): OutlinePart | undefined {
    const { offered } = this;
    this.offered = undefined;
    if (offered === "entity") return this.recordInEntity();
    if (offered === "source") this.cutOut("start");
    return super.frame();
  }

  protected startTag(token: Token): OutlinePart | undefined {
    const { outside, framer, guide } = this;
    if (outside.done) return void this.passOver(token);
    const names = guide.names();
    const isWanted = names.size > 0 && names.has(tagName.exec(framer.peek())?.[2].toLowerCase() ?? "");
    if (token === "empty" || (outside.depth > 0 && !isWanted)) return this.cutOut(token);
    this.checkSize("markup");
    this.offered = "source";
    const probe = this.probe();
    const tag = withPositions(recordStartTag(probe), probe);
    probe.release();
    return { kind: "tag", tag, text: this.takeText() };
  }

  private cutOut(token: Token): OutlinePart | undefined {
    if (this.outside.depth === 0) this.outside.skipRoot();
    return this.framer.nest(token) ? this.record() : undefined;
  }

  /** The only start tags that the outside reader meets here are those in entities. */
  protected readOutside(): OutlinePart | undefined {
    const { outside } = this;
    if (!outside.starved) {
      const isStart = this.nextOutside();
      if (this.text.length < TEXT) this.text = (this.text + outside.text).replace(/^[ \t\r\n]+/, "");
      if (isStart && outside.state === EMPTY_TAG) return this.recordInEntity();
      if (isStart) {
        this.offered = "entity";
        return { kind: "tag", tag: withPositions(recordStartTag(outside), outside), text: this.takeText() };
      }
      if (!outside.starved) return { kind: "end", text: this.takeText() };
    }
    outside.catchUp();
    return undefined;
  }

  private takeText(): string {
    const { text } = this;
    this.text = "";
    return text;
  }

  protected partOf(element: FramedElement): OutlinePart {
    return { kind: "element", element, text: this.takeText() };
  }

  protected pathOfRecord(local: string): string {
    return this.guide.pathOfChild(local);
  }

  protected idleDepth(): number {
    return 0;
  }
}

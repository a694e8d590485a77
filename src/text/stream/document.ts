import { detach, normalizeLineEnds, notBlank } from "../characters.js";
import { indexOfAttribute, type Position } from "../cursor.js";
import { advance } from "../locator.js";
import { XML_NAMESPACE } from "../names.js";
import { Reader, type TextOptions } from "../reader/reader.js";
import type { RepairListener } from "../reader/repair.js";
import { resolveUrl } from "../url.js";
import { PI, type Token } from "./framer.js";
import { type Framed, SPILL, StreamReader } from "./stream.js";

// The ends of unfinished tokens that cannot be judged without what follows.
const openEndOfText = /(?:&[^ \t\r\n;&]*|\]\]?|[\r\ud800-\udbff])$/;
const openEndOfMarkup = /(?:--?|[\r\ud800-\udbff])$/;

export const tagName = /^<(?:([^\s/<>:\x85]+):)?([^\s/<>:\x85]+)[ \t\r\n/>]/;

/** An element that was cut out of a document. */
export interface FramedElement extends Framed {
  /** `ordinal` is the number to give its start tag. */
  open(listener?: RepairListener, ordinal?: number): Reader;
  readonly position: Position;
  /** The length of its text. */
  readonly size: number;
  /** Makes it, and the cursors that are opened from now on, hold good until its parent has ended. */
  keep(): void;
}

/** Cuts elements out of one document, of any size, and checks all that lies around them. A subclass says which. */
export abstract class DocumentReader<Part> extends StreamReader<Part> {
  /** Reads all that is outside those elements, one token at a time. */
  readonly outside: Reader;
  private lastReader: Reader | undefined;
  /** By depth, the `xml:base` of each element that the outside reader has open. */
  private readonly bases: (string | undefined)[] = [];

  constructor(options: TextOptions, listener: RepairListener | undefined) {
    super(options, "record", listener);
    this.outside = new Reader(options, false);
    this.outside.listener = listener;
    this.outside.partial = this.outside.starved = true;
  }

  /** Reads what the outside reader was fed, up to any part that it finds. */
  protected abstract readOutside(): Part | undefined;

  /** Deals with the start tag that the framer has just passed over: by `passOver`, or by having the framer nest it. */
  protected abstract startTag(token: Token): Part | undefined;

  protected abstract partOf(element: FramedElement): Part;

  /** The path of the element that is being cut out. */
  protected abstract pathOfRecord(local: string): string;

  /** How many of the open elements can have nothing of interest in them. */
  protected abstract idleDepth(): number;

  protected path(): string {
    return this.outside.path();
  }

  /** Moves the outside reader to its next tag, and says whether that is a start tag. */
  protected nextOutside(): boolean {
    if (!this.outside.next(false)) return false;
    const index = indexOfAttribute(this.outside, XML_NAMESPACE, "base");
    this.bases[this.outside.depth - 1] = index < 0 ? undefined : detach(this.outside.attributeValues[index]);
    return true;
  }

  override baseUrl(): string | undefined {
    const open = this.bases.slice(0, this.outside.depth);
    return open.reduce((outer, own) => (own === undefined ? outer : resolveUrl(own, outer)), super.baseUrl());
  }

  protected frame(): Part | undefined {
    const { framer, outside } = this;
    for (;;) {
      while (framer.depth > 0) {
        framer.rush();
        const token = framer.token();
        if (token !== undefined) {
          if (framer.nest(token)) return this.record(framer.broken && !this.options.recovery ? framer.ahead : "");
          continue;
        }
        this.checkRecordSize();
        return this.atEnd() ? this.truncated(this.framed(framer.takeAll())) : undefined;
      }
      const found = this.readOutside();
      if (found !== undefined) return found;
      if (!outside.partial) {
        this.atEnd();
        return undefined;
      }
      // With a DTD, entity expansion has to be counted from tag to tag.
      if (this.idleDepth() > 0 && framer.inText && framer.size === 0 && outside.dtd === undefined) {
        framer.skim(this.idleDepth(), this.options.limits.recordSize);
        if (framer.size > 0) {
          this.feed(framer.take());
          continue;
        }
      }
      const token = framer.token();
      if (token === undefined) {
        if (!this.wait()) return undefined;
      } else if (token === "start" || token === "empty") {
        const part = this.startTag(token);
        if (part !== undefined) return part;
      } else if (framer.size > 0) this.passOver(token);
    }
  }

  private checkRecordSize(): void {
    if (this.framer.size <= this.options.limits.recordSize) return;
    this.checkSize("record", this.pathOfRecord(tagName.exec(this.framer.peek())?.[2] ?? "*"));
  }

  /** `next` is the character that shows why its end tag is broken. */
  protected record(next = ""): Part {
    this.checkRecordSize();
    return this.partOf(this.framed(this.framer.take(), next));
  }

  private framed(source: string, next = ""): FramedElement {
    const position = this.origin;
    let text = source + next;
    let used = this.lastReader;
    let kept = false;
    this.moveOver(source);
    const ahead = this.chunks.takeRepair(this.origin);
    return {
      position,
      size: text.length,
      open: (listener, ordinal = 0) => {
        const reader = this.outside.inner(used, listener);
        reader.ahead = ahead;
        reader.ordinal = ordinal - 1;
        used = undefined;
        this.lastReader = kept ? undefined : reader;
        reader.feed(text, position);
        return reader;
      },
      keep() {
        kept = true;
        text = detach(text);
      },
    };
  }

  /** A reader on the start tag that the framer has just passed over. */
  protected probe(): Reader {
    const { framer } = this;
    const probe = this.outside.inner();
    probe.feed(framer.broken ? framer.peek() + framer.ahead : framer.peek(), this.origin);
    probe.next(false);
    return probe;
  }

  /** Cuts out the element whose start tag the outside reader has found in an entity. */
  protected recordInEntity(): Part {
    const { outside } = this;
    const { tagStart, depth } = outside;
    const position = outside.position();
    while (outside.depth >= depth) outside.next(false);
    outside.endScope();
    const text = outside.source.slice(tagStart, outside.offset);
    const { reference } = outside.frames[outside.frames.length - 1].entity;
    return this.partOf({
      position,
      size: text.length,
      // The outside reader has told of its repairs.
      open(_listener, ordinal = 0) {
        const reader = outside.inner();
        reader.ordinal = ordinal - 1;
        reader.feed("", position);
        reader.enter({ reference, text }, 0);
        return reader;
      },
      keep() {},
    });
  }

  private moveOver(text: string): void {
    this.origin = advance(this.origin, this.outside.xml11 ? normalizeLineEnds(text, true) : text);
  }

  /** Hands text to the outside reader, with a `close` that is no part of the stream. */
  protected feed(text: string, close = ""): void {
    this.outside.feed(text + close, this.origin);
    this.outside.starved = false;
    this.moveOver(text);
    this.outside.ahead ??= this.chunks.takeRepair(this.origin);
  }

  protected passOver(token: Token): void {
    const { framer, outside } = this;
    this.spillAt = SPILL;
    if (token === "text") {
      const text = framer.take();
      if (outside.depth > 0 && !notBlank.test(text)) this.moveOver(text);
      else this.feed(text);
      return;
    }
    if (token !== "misc") this.checkSize("markup");
    outside.expansion = 0;
    this.feed(framer.take(), framer.broken ? framer.ahead : "");
  }

  /** Deals with an unfinished token outside the records. Gives true if the outside reader has more to read. */
  private wait(): boolean {
    const { framer, chunks } = this;
    if (chunks.ended && chunks.fault === undefined) {
      if (!framer.inText && !framer.delimiters) this.checkSize("markup");
      this.outside.partial = false;
      this.feed(framer.takeAll());
      return true;
    }
    if (!framer.inText && !framer.delimiters) this.checkSize("markup");
    else if (framer.size >= (chunks.fault === undefined ? this.spillAt : 0) && this.spill()) return true;
    return this.atEnd();
  }

  /** Lets go of the start of a long text, comment, section or instruction, by reading that as a whole one. */
  private spill(): boolean {
    const { framer } = this;
    const text = framer.take();
    const [open, close] = framer.delimiters ?? ["", ""];
    const isPi = framer.delimiters === PI;
    const reopen = isPi ? "<?x " : open;
    const body = isPi ? (/^<\?(?!xml\s)[^ \t\r\n]+[ \t\r\n]/.exec(text)?.[0].length ?? text.length) : open.length;
    const openEnd = text.search(open === "" ? openEndOfText : openEndOfMarkup);
    const cut = openEnd < 0 ? text.length : openEnd;
    const spills = cut > body;
    if (spills) {
      this.feed(text.slice(0, cut), close);
      this.origin = { line: this.origin.line, column: this.origin.column - reopen.length };
    }
    framer.hold(spills ? reopen + text.slice(cut) : text);
    if (!spills && framer.size >= SPILL) this.checkSize("markup");
    this.spillAt = Math.max(SPILL, 2 * framer.size);
    return spills;
  }
}

import type { Cursor } from "../cursor.js";
import { TextError } from "../error.js";
import { pastLimit } from "../limits.js";
import { advance, START } from "../locator.js";
import type { TextOptions } from "../reader/reader.js";
import type { RepairListener } from "../reader/repair.js";
import { Chunks } from "./chunks.js";
import { Framer } from "./framer.js";

/** A record or message whose end has been found, and whose text is not yet checked. */
export interface Framed {
  /** A new cursor that stands before it. For a record, this and its cursors hold good until the reader's `next`. */
  open(listener?: RepairListener): Cursor;
}

/** How much text that is no part of a record or message gathers before it is checked and let go. */
export const SPILL = 4096;

/** Takes chunks, and gives the parts that they complete. */
export abstract class StreamReader<Part = Framed> {
  protected readonly chunks: Chunks;
  protected readonly framer: Framer;
  /** Where the text that the framer holds begins. */
  protected origin = START;
  protected spillAt = SPILL;
  /** Whether all of the input has been read. */
  finished = false;
  private failure: TextError | undefined;

  constructor(
    protected readonly options: TextOptions,
    private readonly part: "record" | "message",
    /** Is told of the repairs that are made outside the parts. */
    protected readonly listener: RepairListener | undefined,
  ) {
    const recovers = options.recovery !== undefined;
    this.chunks = new Chunks(options.encoding, part === "message", recovers);
    this.framer = new Framer(this.chunks, recovers);
  }

  push(chunk: string | Uint8Array): void {
    this.chunks.push(chunk);
  }

  end(): void {
    this.chunks.end();
  }

  /**
   * The next complete part, or undefined if more input is needed or, after `end`, all is read.
   * A `TextError` from here ends the stream, and is thrown again by every later call.
   */
  next(): Part | undefined {
    if (this.failure !== undefined) throw this.failure;
    try {
      return this.finished ? undefined : this.frame();
    } catch (error) {
      if (error instanceof TextError) this.failure = error;
      throw error;
    }
  }

  /** Where relative references start, around the last part. */
  baseUrl(): string | undefined {
    return this.options.baseUrl;
  }

  protected abstract frame(): Part | undefined;

  protected abstract path(): string;

  protected checkSize(what: string = this.part, path?: string): void {
    const { limits } = this.options;
    if (this.framer.size <= limits.recordSize) return;
    throw new TextError(
      "limit",
      pastLimit(`The ${what} is too large`, "recordSize", limits),
      this.origin,
      path ?? this.path(),
    );
  }

  /** Whether the input is at its end, now that the framer has run out of text. Throws if the next bytes are invalid. */
  protected atEnd(): boolean {
    const { fault, ended } = this.chunks;
    if (fault !== undefined)
      throw new TextError("syntax", fault, advance(this.origin, this.framer.takeAll()), this.path());
    this.finished = ended;
    return ended;
  }

  /** Throws for a part that the end of the input cut short. Its own cursor says best what is missing. */
  protected truncated(part: Framed): never {
    part.open(this.listener).finish();
    throw new TextError("syntax", `The input ends within a ${this.part}`, this.origin, this.path());
  }
}

import { notBlank } from "./characters.js";
import type { Position } from "./cursor.js";
import { Decoder, declaredEncoding } from "./decode.js";
import { outputEncoding } from "./encode.js";
import { TextError } from "./error.js";
import { advance, START } from "./locator.js";
import { Reader, type TextOptions } from "./reader.js";
import { type Framed, SPILL, StreamReader } from "./stream.js";

/** Finds whole documents that follow one another. */
export class MessageReader extends StreamReader {
  /** Whether the framer holds a message's declaration, document type or root. */
  private begun = false;
  /** Whether a byte order mark came before this message. */
  private marked = false;

  constructor(options: TextOptions) {
    super(options, "message");
  }

  protected path(): string {
    return "/";
  }

  protected frame(): Framed | undefined {
    const { framer } = this;
    for (;;) {
      const token = framer.token();
      if (token === undefined) return this.wait();
      if (token === "declaration") {
        // A declaration begins a message, even if the one before lacks its end.
        const cutShort = this.begun ? this.message() : undefined;
        this.begun = true;
        if (cutShort !== undefined) return cutShort;
      } else if (this.begun || (token !== "text" && token !== "misc" && token !== "other")) {
        this.begun = true;
        if (framer.nest(token)) return this.message();
      } else if (token === "text" ? !this.skipSpace() : !this.skipMisc()) return this.message();
    }
  }

  private wait(): Framed | undefined {
    const { framer, chunks } = this;
    if (this.begun || !framer.inText) this.checkSize();
    else if (framer.size >= this.spillAt || chunks.ended || chunks.fault !== undefined) {
      if (!this.skipSpace(!chunks.ended)) this.checkSize();
      this.spillAt = Math.max(SPILL, 2 * framer.size);
    }
    if (!this.atEnd()) return undefined;
    framer.hold(framer.takeAll());
    return framer.size > 0 ? this.truncated(this.message()) : undefined;
  }

  /** Drops the white space and byte order marks that the framer's text begins with. Gives whether that was all. */
  private skipSpace(moreFollows = false): boolean {
    const { framer } = this;
    if (framer.size === 0) return true;
    const taken = framer.take();
    const text = taken.replaceAll(this.chunks.undecoded ? "\xef\xbb\xbf" : "\ufeff", "");
    this.marked ||= text.length < taken.length;
    const other = text.search(notBlank);
    const cut = other >= 0 ? other : text.length - (moreFollows && text.endsWith("\r") ? 1 : 0);
    this.origin = advance(this.origin, text.slice(0, cut));
    if (cut < text.length) framer.hold(text.slice(cut));
    return other < 0;
  }

  /** Drops a comment or processing instruction between messages, if it is a well-formed one. */
  private skipMisc(): boolean {
    this.checkSize();
    const held = this.framer.peek();
    // No message has said how its bytes are encoded, so each sequence that would be UTF-8 counts as one letter.
    const text = this.chunks.undecoded ? held.replace(/[\x80-\xff][\x80-\xbf]{0,3}/g, "é") : held;
    const reader = new Reader(this.options, false);
    reader.feed(text, START);
    try {
      if (!reader.commentOrPi()) return false;
    } catch {
      // The message that this becomes says what is wrong.
      return false;
    }
    this.framer.take();
    this.origin = advance(this.origin, text);
    return true;
  }

  private message(): Framed {
    this.checkSize();
    const { framer, options, origin } = this;
    let text = framer.take();
    let fault: unknown;
    try {
      if (this.chunks.undecoded) text = this.decode(text, origin);
    } catch (error) {
      // The message's end is known, so those after it can still be read.
      fault = error;
    }
    this.origin = advance(origin, text);
    this.begun = this.marked = false;
    this.spillAt = SPILL;
    framer.depth = 0;
    return {
      open() {
        if (fault !== undefined) throw fault;
        const reader = new Reader(options, true);
        reader.feed(text, origin);
        return reader;
      },
    };
  }

  /** Decodes a message that is held as one character for each byte. */
  private decode(bytes: string, origin: Position): string {
    let decoder: Decoder;
    try {
      const label = this.marked ? "utf-8" : declaredEncoding(bytes);
      if (/^utf-8$/i.test(label) && !/[\x80-\xff]/.test(bytes)) return bytes;
      decoder = new Decoder(label);
    } catch (error) {
      throw error instanceof TextError ? new TextError("syntax", error.message, origin) : error;
    }
    const text = decoder.decode(outputEncoding("latin1").encode(bytes), true);
    if (decoder.fault !== undefined) throw new TextError("syntax", decoder.fault, advance(origin, text));
    return text;
  }
}

import { notBlank } from "../characters.js";
import type { Position } from "../cursor.js";
import { type Decoded, decodeDocument, repairOf } from "../encoding/decode.js";
import { outputEncoding } from "../encoding/encode.js";
import { TextError } from "../error.js";
import { advance, START } from "../locator.js";
import { Reader, type TextOptions } from "../reader/reader.js";
import { type Repair, type RepairListener, repaired } from "../reader/repair.js";
import { type Framed, SPILL, StreamReader } from "./stream.js";

const BOM = "\xef\xbb\xbf";

/** Finds whole documents that follow one another. */
export class MessageReader extends StreamReader {
  /** Whether the framer holds a message's declaration, document type or root. */
  private begun = false;
  /** Whether a byte order mark came before this message. */
  private marked = false;
  /** Whether text between messages is being passed over, and has been told of. */
  private inStrayText = false;
  /** Whether the next token to end is the message's declaration. */
  private declaring = false;

  constructor(options: TextOptions, listener?: RepairListener) {
    super(options, "message", listener);
    this.expectEncoding(undefined);
  }

  protected path(): string {
    return "/";
  }

  protected frame(): Framed | undefined {
    const { framer } = this;
    for (;;) {
      const token = framer.token();
      if (token === undefined) return this.wait();
      if (token !== "text") this.inStrayText = false;
      if (this.declaring) this.expectEncoding(/encoding\s*=\s*["']([^"']*)/.exec(framer.peek())?.[1]);
      this.declaring = token === "declaration" && this.chunks.undecoded;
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

  private expectEncoding(declared: string | undefined): void {
    this.framer.utf8 = this.marked || /^utf-?8$/i.test(this.options.encoding ?? declared ?? "utf-8");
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

  /**
   * Drops the white space and byte order marks that the framer's text begins with, and with `recover` the rest too.
   * Gives whether that was all.
   */
  private skipSpace(moreFollows = false): boolean {
    const { framer } = this;
    if (framer.size === 0) return true;
    const taken = framer.take();
    const text = taken.replaceAll(this.chunks.undecoded ? BOM : "\ufeff", "");
    this.marked ||= text.length < taken.length;
    let other = text.search(notBlank);
    if (other >= 0 && this.options.recovery !== undefined) {
      const message = repaired("There is text between messages", "passed over");
      if (!this.inStrayText)
        this.listener?.({ message, position: advance(this.origin, text.slice(0, other)), path: "/" });
      this.inStrayText = true;
      other = -1;
    }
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
    const repairs: Repair[] = [];
    reader.listener = (repair) => repairs.push(repair);
    reader.feed(text, this.origin);
    try {
      if (!reader.commentOrPi()) return false;
    } catch {
      // The message that this becomes says what is wrong.
      return false;
    }
    this.framer.take();
    this.origin = advance(this.origin, text);
    for (const repair of repairs) this.listener?.(repair);
    return true;
  }

  private message(): Framed {
    this.checkSize();
    const { framer, options, origin } = this;
    let decoded: Pick<Decoded, "text" | "repair"> = { text: framer.take() };
    let fault: unknown;
    try {
      if (this.chunks.undecoded) decoded = this.decode(decoded.text, origin);
    } catch (error) {
      // The message's end is known, so those after it can still be read.
      fault = error;
    }
    const isText = !this.begun && !decoded.text.startsWith("<");
    this.origin = advance(origin, decoded.text);
    const ahead = repairOf(decoded, origin) ?? this.chunks.takeRepair(this.origin);
    this.begun = this.marked = false;
    this.expectEncoding(undefined);
    this.spillAt = SPILL;
    framer.depth = 0;
    return {
      open(listener) {
        if (fault !== undefined) throw fault;
        const reader = new Reader(options, true);
        reader.listener = listener;
        reader.ahead = ahead;
        // Text between messages is not all that there is, so its issue names the option that passes over it.
        reader.partial = isText;
        reader.feed(decoded.text, origin);
        return reader;
      },
    };
  }

  /** Decodes a message that is held as one character for each byte. */
  private decode(held: string, origin: Position): Pick<Decoded, "text" | "repair"> {
    const { encoding, recovery } = this.options;
    const claims = encoding !== undefined || /^<\?xml\s[^>]*?encoding\s*=\s*["'](?!utf-8["'])/i.test(held);
    if (!claims && !/[\x80-\xff]/.test(held)) return { text: held };
    const bytes = outputEncoding("latin1").encode(this.marked ? BOM + held : held);
    try {
      return decodeDocument(bytes, encoding, recovery !== undefined);
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      const { line, column } = error.position ?? START;
      const position = { line: origin.line + line - 1, column: line === 1 ? origin.column + column - 1 : column };
      throw new TextError("syntax", error.message, position);
    }
  }
}

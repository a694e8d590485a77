import { Fallback } from "../encoding/decode.js";
import { mirrorOf, NO_MIRROR, skip } from "../reader/mirror.js";
import { beginsMarkup } from "../reader/scanner.js";
import type { Chunks } from "./chunks.js";

/**
 * What has just been passed over: `misc` has delimiters, and `other` is no markup that XML has. `declaration` alone is
 * what lies just ahead; it is then passed over as `misc`.
 */
export type Token = "text" | "start" | "empty" | "end" | "misc" | "doctype" | "declaration" | "other";

// Where the scan is.
const TEXT = 0;
const MARKUP = 1;
const NAME = 2;
const TAG = 3;
const DELIMITED = 4;
const DOCTYPE = 5;
const SUBSET = 6;

/** "<!--", as a mirror has it. */
const COMMENT = 0x2d2d213c;

/** How a comment, CDATA section or processing instruction opens and closes. */
export type Delimiters = readonly [open: string, close: string];

export const PI: Delimiters = ["<?", "?>"];
const delimited: Delimiters[] = [["<!--", "-->"], ["<![CDATA[", "]]>"], PI];
const openers = ["<!--", "<![CDATA[", "<!DOCTYPE", "<?xml "];

/** Only ASCII counts, since XML 1.1 has white space beyond it. */
function isInName(code: number): boolean {
  return code > 62 ? code < 128 : code > 44 && code < 59 && code !== 47;
}

/** Stops at the next angle bracket, quote or zero, and at a few other bytes. */
function nextMark(words: DataView, from: number): number {
  return skip(words, from, 0x01010101, 0x27272727);
}

/** Whether the name at `start` has this length. */
function hasLength(bytes: Uint8Array, start: number, length: number): boolean {
  if (start + length >= bytes.length || isInName(bytes[start + length])) return false;
  for (let i = start + length - 1; i >= start; i--) if (!isInName(bytes[i])) return false;
  return true;
}

/**
 * Finds where tokens and elements end in text that arrives in pieces, looking at each character once. It checks
 * nothing: it is exact on well-formed text, and on the rest guesses so that a fault costs as little as it can.
 */
export class Framer {
  /** How many elements are open, of those counted by `nest`. */
  depth = 0;
  /** Whether the last tag had no end of its own, and stopped at the next "<". */
  broken = false;
  /** While the chunks are undecoded, whether the bytes of the message at hand claim to be UTF-8. */
  utf8 = true;

  private chunk = "";
  private mirror = NO_MIRROR;
  private offset = 0;
  /** The text that is not yet taken is `held`, then the chunk from `start` to `offset`. */
  private start = 0;
  private held: string[] = [];
  private heldSize = 0;

  private state = TEXT;
  private inSubset = false;
  private within: Delimiters | undefined = undefined;
  private tag: Token = "start";
  private quote = 0;
  /** What the tag would be had its open quote been closed before the last ">" in it. */
  private unquoted: Token | undefined = undefined;
  /** Whether the open quote has a "<" before any ">", so that `recover` takes all in it for text. */
  private quotesMarkup = false;
  /** The last byte of the chunk before. */
  private previous = 0;
  /** A hash of the tag's name, that of the outermost open element, and how many open elements have the latter. */
  private name = 0;
  private outerName = 0;
  private namesakes = 0;
  private nameLength = 0;
  private outerLength = 0;

  constructor(
    private readonly chunks: Chunks,
    private readonly recovers: boolean,
  ) {}

  /** The size of the text that is passed over and not yet taken. */
  get size(): number {
    return this.heldSize + this.offset - this.start;
  }

  /** The delimiters of the token that is being passed over, if it has some. */
  get delimiters(): Delimiters | undefined {
    return this.inSubset ? undefined : this.within;
  }

  get inText(): boolean {
    return this.state === TEXT;
  }

  /** The character after the last token, which shows why a broken one is so. */
  get ahead(): string {
    const character = this.chunk.charAt(this.offset);
    return character < "\x80" ? character : "";
  }

  peek(): string {
    const tail = this.chunk.slice(this.start, this.offset);
    return this.held.length === 0 ? tail : [...this.held, tail].join("");
  }

  take(): string {
    const text = this.peek();
    this.start = this.offset;
    if (this.held.length > 0) this.held = [];
    this.heldSize = 0;
    return text;
  }

  /** Takes all that has arrived, also what was too short to be recognised. */
  takeAll(): string {
    this.offset = this.chunk.length;
    return this.take();
  }

  /** Keeps text that was taken, as the start of what is taken next. */
  hold(text: string): void {
    this.held.push(text);
    this.heldSize += text.length;
  }

  private get isNamesake(): boolean {
    return this.name === this.outerName && this.nameLength === this.outerLength;
  }

  /** Counts a token, and tells whether it ends the outermost element. */
  nest(token: Token): boolean {
    if (token === "start") {
      if (this.depth++ === 0) {
        this.outerName = this.name;
        this.outerLength = this.nameLength;
        this.namesakes = 0;
      }
      if (this.isNamesake) this.namesakes++;
      return false;
    }
    if (token !== "end") return token === "empty" && this.depth === 0;
    // By its name, an element's end is found even if a child was left open.
    if (--this.depth > 0 && (!this.isNamesake || --this.namesakes > 0)) return false;
    this.depth = 0;
    return true;
  }

  /** Passes over the next token, or gives undefined if more text is needed. Text may be an empty token. */
  token(): Token | undefined {
    for (;;) {
      const { state } = this;
      const token =
        state === TEXT
          ? this.charData()
          : state === MARKUP
            ? this.markup()
            : state <= TAG
              ? this.restOfTag()
              : state === DELIMITED
                ? this.toDelimiter()
                : this.doctype();
      if (token === undefined) {
        if (this.state === state && !this.refill()) return undefined;
      } else if (!this.inSubset) return token;
      else if (token !== "declaration") this.state = SUBSET;
    }
  }

  /**
   * From between tokens, passes over text and plain tags in one go, until `open` elements have ended. It stops short of
   * any other token, of the chunk's end, and of `most` code units.
   */
  skim(open: number, most: number): void {
    const stop = this.offset + most;
    let passed = this.offset;
    for (let left = open; left > 0 && this.charData(); passed = this.offset) {
      const token = this.markup();
      if ((token !== "start" && token !== "end" && token !== "empty") || this.broken || this.offset > stop) break;
      left += token === "start" ? 1 : token === "end" ? -1 : 0;
    }
    this.offset = passed;
    this.endToken("text", false);
  }

  /**
   * Within the outermost element, does what `token` and `nest` would with text, comments and plain tags, in one go. It
   * stops short of any other token, of a tag that may end that element or have its name, and of the chunk's end.
   */
  rush(): void {
    if (this.state !== TEXT || this.recovers) return;
    const { bytes, words } = this.mirror;
    const { outerLength } = this;
    for (let i = this.offset; ; this.offset = ++i) {
      for (i = nextMark(words, i); bytes[i] !== 60; i = nextMark(words, i + 1)) {
        if (bytes[i] === 0) return;
      }
      if (words.getInt32(i, true) === COMMENT) {
        i = this.chunk.indexOf("-->", i + 4) + 2;
        if (i < 2) return;
        continue;
      }
      const isEnd = bytes[i + 1] === 47;
      i += isEnd ? 2 : 1;
      if (bytes[i] < 65 || (isEnd && this.depth === 1) || hasLength(bytes, i, outerLength)) return;
      for (let quote = 0; ; i++) {
        i = nextMark(words, i);
        const code = bytes[i];
        if (code === 62 && quote === 0) break;
        if (code === 60 || code === 0) return;
        if (code === quote) quote = 0;
        else if (quote === 0 && (code === 34 || code === 39)) quote = code;
      }
      if (isEnd) this.depth--;
      else if (bytes[i - 1] !== 47) this.depth++;
    }
  }

  private refill(): boolean {
    const next = this.chunks.shift();
    if (next === undefined) return false;
    const { chunk, offset } = this;
    if (offset > this.start) this.hold(chunk.slice(this.start, offset));
    if (offset > 0) this.previous = this.mirror.bytes[offset - 1];
    this.chunk = chunk.slice(offset) + next;
    this.start = this.offset = 0;
    this.mirror = mirrorOf(this.chunk, this.mirror);
    return true;
  }

  private charData(): Token | undefined {
    let at = this.chunk.indexOf("<", this.offset);
    for (; this.recovers && at >= 0; at = this.chunk.indexOf("<", at + 1)) {
      const isMarkup = this.isMarkup(at);
      if (isMarkup) break;
      this.offset = at;
      if (isMarkup === undefined) return undefined;
    }
    this.offset = at < 0 ? this.chunk.length : at;
    if (at < 0) return undefined;
    this.state = MARKUP;
    return "text";
  }

  /** Whether the "<" at `at` begins markup, or undefined if more text is needed to tell. */
  private isMarkup(at: number): boolean | undefined {
    const { chunk } = this;
    const { bytes } = this.mirror;
    const first = bytes[at + 1] === 47 || bytes[at + 1] === 63 || bytes[at + 1] === 33 ? at + 2 : at + 1;
    if (first >= chunk.length) return undefined;
    if (bytes[first] < 128) return beginsMarkup(chunk, at);
    const code = chunk.charCodeAt(first);
    if (!this.chunks.undecoded)
      return code >> 10 === 0x36 && first + 1 === chunk.length ? undefined : beginsMarkup(chunk, at);
    if (!this.utf8) return true;
    const end = first + (code >= 0xf0 ? 4 : code >= 0xe0 ? 3 : code >= 0xc0 ? 2 : 1);
    if (end > chunk.length) return undefined;
    return beginsMarkup(new Fallback().decode(Uint8Array.from(chunk.slice(at, end), (byte) => byte.charCodeAt(0))), 0);
  }

  /** Tells what the "<" at the offset begins. */
  private markup(): Token | undefined {
    const { offset } = this;
    if (offset + 1 >= this.chunk.length) return undefined;
    const code = this.mirror.bytes[offset + 1];
    this.broken = false;
    if (code === 33 || code === 63) return this.otherMarkup();
    this.offset += code === 47 ? 2 : 1;
    if (code !== 47 && code < 65 && code !== 58) return this.endToken("other", true);
    this.tag = code === 47 ? "end" : "start";
    this.name = this.nameLength = 0;
    this.state = NAME;
    return this.restOfTag();
  }

  private otherMarkup(): Token | undefined {
    const ahead = this.chunk.slice(this.offset, this.offset + 9);
    if (openers.some((opener) => opener.length > ahead.length && opener.startsWith(ahead))) return undefined;
    this.within = delimited.find(([open]) => ahead.startsWith(open));
    if (this.within !== undefined) {
      this.state = DELIMITED;
      if (/^<\?xml[ \t\r\n]/.test(ahead)) return "declaration";
      this.offset += this.within[0].length;
    } else {
      this.offset += 2;
      this.tag = "other";
      this.state = this.inSubset || (ahead === "<!DOCTYPE" && this.depth === 0) ? DOCTYPE : TAG;
    }
    return undefined;
  }

  private restOfTag(): Token | undefined {
    const { bytes } = this.mirror;
    const end = this.chunk.length;
    let i = this.offset;
    if (this.state === NAME) {
      let { name } = this;
      for (; isInName(bytes[i]); i++) name = (name * 31 + bytes[i]) & 0xffffff;
      this.nameLength += i - this.offset;
      this.name = name;
      if (i < end) this.state = TAG;
    }
    for (let { quote } = this; ; i++) {
      if (i === end) {
        this.offset = i;
        this.quote = quote;
        return undefined;
      }
      const code = bytes[i];
      if (code > 62) continue;
      if (code === 62) {
        const empty = this.tag === "start" && (i > 0 ? bytes[i - 1] : this.previous) === 47;
        this.unquoted = empty ? "empty" : this.tag;
        if (quote !== 0) continue;
        this.offset = i + 1;
        return this.endToken(this.unquoted, false);
      }
      if (code === 34 || code === 39) {
        if (quote === 0) quote = code;
        else if (quote === code) {
          quote = 0;
          this.unquoted = undefined;
          this.quotesMarkup = false;
        }
      } else if (code === 60) {
        // As the reader does, this takes markup after a ">" in quotes for the sign that they were left open.
        if (quote !== 0 && this.unquoted === undefined) this.quotesMarkup = this.recovers;
        const breaks = quote === 0 || (this.unquoted !== undefined && !this.quotesMarkup && this.isMarkup(i));
        if (breaks === false) continue;
        this.offset = i;
        this.quote = quote;
        return breaks && this.endToken(this.unquoted ?? this.tag, true);
      }
    }
  }

  private endToken(token: Token, broken: boolean): Token {
    this.state = TEXT;
    this.quote = 0;
    this.quotesMarkup = false;
    this.unquoted = this.within = undefined;
    this.broken = broken;
    return token;
  }

  private toDelimiter(): Token | undefined {
    const [, close] = this.within as Delimiters;
    const at = this.chunk.indexOf(close, this.offset);
    this.offset = at < 0 ? Math.max(this.offset, this.chunk.length - close.length + 1) : at + close.length;
    return at < 0 ? undefined : this.endToken("misc", false);
  }

  /** Goes through a document type declaration, a declaration within it, or the space between those. */
  private doctype(): Token | undefined {
    for (; this.offset < this.chunk.length; this.offset++) {
      const character = this.chunk[this.offset];
      const code = this.mirror.bytes[this.offset];
      if (this.state === SUBSET) {
        if (character !== "<" && character !== "]") continue;
        this.inSubset = character === "<";
        this.state = this.inSubset ? MARKUP : DOCTYPE;
        return undefined;
      }
      if (this.quote !== 0) {
        if (code === this.quote) this.quote = 0;
      } else if (character === '"' || character === "'") this.quote = code;
      else if (character === ">" || character === "[") {
        this.offset++;
        this.inSubset ||= character === "[";
        return this.endToken("doctype", false);
      }
    }
    return undefined;
  }
}

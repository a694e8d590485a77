import { codeAt, lengthOf } from "../units.js";

/** Up to this length, a loop over a string beats a call into the engine. */
const SHORT = 48;
const MAX_SPARE = 4_194_304;

/** The places where text may need escapes. */
export const IN_TEXT = 1;
export const IN_ATTRIBUTE = 2;
/** No escapes are looked for, and only what is not ASCII is declined. */
const IN_MARKUP = 4;

/** For each byte, the places where it cannot stand for itself. Codes: 9 tab, 10 line feed, 34 ", 38 &, 60 <, 62 >. */
const SPECIAL = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, code) => {
  if (code === 9 || code === 10 || code === 34) return IN_ATTRIBUTE;
  if (code > 127) return IN_TEXT | IN_ATTRIBUTE | IN_MARKUP;
  return code < 32 || code === 38 || code === 60 || code === 62 || code === 127 ? IN_TEXT | IN_ATTRIBUTE : 0;
});

/** Whether any of four ASCII bytes may be special. Each term sets the top bit of a byte that is. */
function hasSpecial(word: number): boolean {
  const controls = (word - 0x20202020) | (word + 0x01010101);
  const quoteOrAmpersand = ((word | 0x04040404) ^ 0x26262626) - 0x01010101;
  const bracket = ((word | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101;
  return ((controls | quoteOrAmpersand | bracket) & 0x80808080) !== 0;
}

let spare: { bytes: Uint8Array; words: DataView } | undefined;
const NONE = /* @__PURE__ */ new Uint8Array(0);
let codecs: { encoder: InstanceType<typeof TextEncoder>; decoder: InstanceType<typeof TextDecoder> } | undefined;

/** ASCII markup, eight characters to a number, ready to be written again and again. */
export interface Words {
  readonly length: number;
  readonly words: readonly number[];
}

/** No eight bytes of ASCII are a NaN, so the numbers keep their bits. */
export function wordsOf(markup: string): Words | undefined {
  if (/[^ -~]/.test(markup)) return undefined;
  const view = new DataView(new ArrayBuffer(markup.length + 7));
  for (let index = 0; index < markup.length; index++) view.setUint8(index, markup.charCodeAt(index));
  const words: number[] = [];
  for (let at = 0; at < markup.length; at += 8) words.push(view.getFloat64(at, true));
  return { length: markup.length, words };
}

export const NO_WORDS: Words = /* @__PURE__ */ wordsOf("") as Words;

/**
 * Text in the making, as UTF-8. Joining strings would make a rope with a node for every name and value, and collecting
 * and flattening that costs more than all the rest of writing.
 */
export class Output {
  length = 0;
  private bytes: Uint8Array;
  private words: DataView;
  private readonly codecs: NonNullable<typeof codecs>;

  constructor() {
    codecs ??= { encoder: new TextEncoder(), decoder: new TextDecoder("utf-8", { ignoreBOM: true }) };
    this.codecs = codecs;
    this.bytes = spare?.bytes ?? new Uint8Array(4096);
    this.words = spare?.words ?? new DataView(this.bytes.buffer);
    spare = undefined;
  }

  /** Adds one ASCII character. */
  put(code: number): void {
    if (this.length === this.bytes.length) this.grow(1);
    this.bytes[this.length++] = code;
  }

  append(text: string): void {
    if (lengthOf(text) > SHORT || !this.enclose(NO_WORDS, text, IN_MARKUP, NO_WORDS)) this.length += this.encode(text);
  }

  /** Puts a text past the end, and gives the number of its bytes. */
  private encode(text: string): number {
    const most = 3 * lengthOf(text);
    if (this.length + most > this.bytes.length) this.grow(most);
    return this.codecs.encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /**
   * Adds a text between two pieces of markup, if it is all ASCII that needs no escape in this place, and says whether it
   * was. Nearly all output goes through here, so it is one function with no calls.
   */
  enclose(before: Words, text: string, place: number, after: Words): boolean {
    const count = lengthOf(text);
    const most = before.length + count + after.length + 8;
    if (this.length + most > this.bytes.length) this.grow(most);
    const { bytes, words } = this;
    const special = SPECIAL;
    let at = this.length;
    let markup = before.words;
    for (let index = 0; index < markup.length; index++) words.setFloat64(at + 8 * index, markup[index], true);
    at += before.length;

    let found = 0;
    if (count > SHORT) {
      if (codeAt(text, 0) > 127) return false;
      const { read, written } = this.codecs.encoder.encodeInto(text, bytes.subarray(at, at + count));
      if (read !== written || written !== count) return false;
      for (let word = at, end = at + count; word < end; word += 4) {
        if (word + 4 <= end && !hasSpecial(words.getInt32(word, true))) continue;
        for (let one = word; one < end && one < word + 4; one++) found |= special[bytes[one]];
      }
    } else {
      for (let index = 0; index < count; index++) {
        const code = codeAt(text, index);
        // Letters and digits, which most characters are, need no look at the table.
        if (code > 62 ? code > 126 : code < 39 || code > 59) found |= special[code > 127 ? 128 : code];
        bytes[at + index] = code;
      }
    }
    if ((found & place) !== 0) return false;

    at += count;
    markup = after.words;
    for (let index = 0; index < markup.length; index++) words.setFloat64(at + 8 * index, markup[index], true);
    this.length = at + after.length;
    return true;
  }

  appendWords({ length: count, words: markup }: Words): void {
    if (this.length + count + 8 > this.bytes.length) this.grow(count + 8);
    const { words, length } = this;
    for (let index = 0; index < markup.length; index++) words.setFloat64(length + 8 * index, markup[index], true);
    this.length = length + count;
  }

  /** Puts a text in the midst. Joining strings afterwards would copy the whole once more. */
  insert(at: number, text: string): void {
    const count = this.encode(text);
    const end = this.length + count;
    this.length = end;
    if (end + count > this.bytes.length) this.grow(count);
    this.bytes.copyWithin(at + count, at, end).copyWithin(at, end, end + count);
  }

  /** Adds a line break and an ASCII indentation, so many times over. */
  lineBreak(newline: string, indent: string, depth: number): void {
    const count = newline.length + indent.length * depth;
    if (this.length + count >= this.bytes.length) this.grow(count + 1);
    const { bytes } = this;
    let at = this.length;
    for (let index = 0; index < newline.length; index++) bytes[at++] = newline.charCodeAt(index);
    for (let level = 0; level < depth; level++) {
      for (let index = 0; index < indent.length; index++) bytes[at++] = indent.charCodeAt(index);
    }
    this.length = at;
  }

  /** Removes the text from an offset on, and gives it. */
  cut(from: number): string {
    const text = this.codecs.decoder.decode(this.bytes.subarray(from, this.length));
    this.length = from;
    return text;
  }

  /** Leaves the buffer to the next output. This one is then not to be used. */
  release(): void {
    if (this.bytes.length <= MAX_SPARE) spare = { bytes: this.bytes, words: this.words };
    this.bytes = NONE;
  }

  private grow(more: number): void {
    const bytes = new Uint8Array(Math.max(2 * this.bytes.length, this.length + more));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer);
  }
}

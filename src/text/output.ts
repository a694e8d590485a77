/** Up to this length, a loop over a string beats a call into the engine. */
const SHORT = 48;
const MAX_SPARE = 4_194_304;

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
    if (this.appendPlain(text)) return;
    if (this.length + 3 * text.length > this.bytes.length) this.grow(3 * text.length);
    this.length += this.codecs.encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Adds a short text if it is all printable ASCII that needs no escape anywhere, and says whether it was. */
  appendPlain(text: string): boolean {
    const count = text.length;
    if (count > SHORT) return false;
    if (this.length + count > this.bytes.length) this.grow(count);
    const { bytes, length } = this;
    for (let index = 0; index < count; index++) {
      const code = text.charCodeAt(index);
      // 34 ", 38 &, 60 <, 62 >
      if (code > 62 ? code > 126 : code < 32 || code === 34 || code === 38 || code === 60 || code === 62) return false;
      bytes[length + index] = code;
    }
    this.length = length + count;
    return true;
  }

  appendWords({ length: count, words: markup }: Words): void {
    if (this.length + count + 8 > this.bytes.length) this.grow(count + 8);
    const { words, length } = this;
    for (let index = 0; index < markup.length; index++) words.setFloat64(length + 8 * index, markup[index], true);
    this.length = length + count;
  }

  /** Adds markup and one more character, and then does as `appendPlain`. */
  appendValue(markup: Words, code: number, text: string): boolean {
    this.appendWords(markup);
    this.bytes[this.length++] = code;
    return this.appendPlain(text);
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

/** Up to this length, a loop over a string beats a call into the engine. */
const SHORT = 48;
const MAX_SPARE = 4_194_304;

let spare: { bytes: Uint8Array; words: DataView } | undefined;
const NONE = /* @__PURE__ */ new Uint8Array(0);
let codecs: { encoder: InstanceType<typeof TextEncoder>; decoder: InstanceType<typeof TextDecoder> } | undefined;

/** An ASCII name, four characters to a number, ready to be written again and again. */
export interface Packed {
  readonly length: number;
  readonly words: readonly number[];
}

export function pack(name: string): Packed | undefined {
  const words: number[] = [];
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code > 127) return undefined;
    words[index >> 2] = (words[index >> 2] ?? 0) | (code << (8 * (index & 3)));
  }
  return { length: name.length, words };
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

  appendPacked({ length: count, words: name }: Packed): void {
    if (this.length + count + 3 > this.bytes.length) this.grow(count + 3);
    const { words, length } = this;
    for (let index = 0; index < name.length; index++) words.setInt32(length + 4 * index, name[index], true);
    this.length = length + count;
  }

  /** Adds again what lies between two offsets. */
  repeat(from: number, to: number): void {
    const count = to - from;
    if (this.length + count + 3 > this.bytes.length) this.grow(count + 3);
    const { words, length } = this;
    for (let index = 0; index < count; index += 4)
      words.setInt32(length + index, words.getInt32(from + index, true), true);
    this.length = length + count;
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

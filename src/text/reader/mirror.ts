/** Stands for any code unit from U+0080 to U+CFFF. Higher ones, among which some are not Char, are `OTHER + 1`. */
const OTHER = 0x80;

/** Room for the closing zero, and for the eight bytes that begin on it. */
const PADDING = 8;
/** How much is encoded at once, so that a character beyond ASCII slows only its neighbours. */
const WINDOW = 4096;
const LARGEST_SPARE = 1 << 22;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let spare: Mirror | undefined;

/**
 * One byte for each code unit of a string, then a zero: ASCII as itself, and a stand-in for the rest. Engines make this
 * copy natively, and it scans several times faster than `charCodeAt`, however the string is held.
 */
export class Mirror {
  readonly bytes: Uint8Array;
  readonly words: DataView;

  constructor(length: number) {
    this.bytes = new Uint8Array(length + PADDING);
    this.words = new DataView(this.bytes.buffer);
  }

  fits(text: string): boolean {
    return text.length + PADDING <= this.bytes.length;
  }

  reflect(text: string): this {
    const { bytes } = this;
    encoder ??= new TextEncoder();
    for (let done = 0; done < text.length; ) {
      const window = text.slice(done, done + WINDOW);
      const { read, written } = encoder.encodeInto(window, done === 0 ? bytes : bytes.subarray(done));
      if (written > read) this.narrow(done, done + written);
      done += read;
    }
    bytes[text.length] = 0;
    return this;
  }

  /** Replaces the UTF-8 sequences in a range with their stand-ins. */
  private narrow(start: number, end: number): void {
    const { bytes, words } = this;
    for (let from = start, to = start; from < end; ) {
      const word = from + 4 <= end ? words.getInt32(from, true) : -1;
      if ((word & 0x80808080) === 0) {
        words.setInt32(to, word, true);
        from += 4;
        to += 4;
        continue;
      }
      const lead = bytes[from];
      bytes[to++] = lead < 0x80 ? lead : lead < 0xed ? OTHER : OTHER + 1;
      if (lead >= 0xf0) bytes[to++] = OTHER + 1;
      from += lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    }
  }
}

/** Stands in until there is a text. */
export const NO_MIRROR = /* @__PURE__ */ new Mirror(0);

/** A mirror of `text`, in the memory of `old` or of the last one released if that is large enough. */
export function mirrorOf(text: string, old: Mirror): Mirror {
  if (old !== NO_MIRROR && old.fits(text)) return old.reflect(text);
  const mirror = spare?.fits(text) ? spare : new Mirror(text.length + Math.min(text.length, 65_536));
  spare = undefined;
  return mirror.reflect(text);
}

/** Gives up a mirror that will not be read again. */
export function release(mirror: Mirror): void {
  if (mirror !== NO_MIRROR && mirror.bytes.length <= LARGEST_SPARE) spare = mirror;
}

/**
 * Finds, four bytes at a time, the first that is below `floor`, beyond ASCII, an angle bracket, or like `marks` but for
 * the bits of 5. Each term sets the top bit of such a byte.
 */
export function skip(words: DataView, from: number, floor: number, marks: number): number {
  for (let i = from; ; i += 4) {
    const word = words.getInt32(i, true);
    const brackets = ((word | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101;
    const found = (word | (word - floor) | brackets | (((word | 0x05050505) ^ marks) - 0x01010101)) & 0x80808080;
    if (found !== 0) return i + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

/** The end of the white space at `start`. Indentation is a run of one byte. */
export function afterSpace({ bytes, words }: Mirror, start: number): number {
  for (let i = start; ; ) {
    let code = bytes[i];
    if (code === 10 || code === 13) code = bytes[++i];
    else if (code !== 32 && code !== 9) return i;
    if (code !== 32 && code !== 9) continue;
    const run = Math.imul(code, 0x01010101);
    let other = words.getInt32(i, true) ^ run;
    for (; other === 0; other = words.getInt32(i, true) ^ run) i += 4;
    i += (31 - Math.clz32(other & -other)) >> 3;
  }
}

import type { Reader } from "../../text/reader/reader.js";
import { type Spelling, spellingOf, spells } from "../../text/reader/spelling.js";
import { span } from "./span.js";

interface Entry {
  readonly spelling: Spelling;
  readonly value: unknown;
  readonly next: Entry | undefined;
}

/** The values of the words that a schema lists. Each is converted and checked once, and then found from its bytes. */
export class Vocabulary {
  private readonly buckets: (Entry | undefined)[];
  /** The bucket of the last text that was not found. */
  private missed = 0;

  /** Each word is its own key, so that what is kept is the schema's string, and no slice of a document. */
  constructor(private readonly words: ReadonlyMap<unknown, unknown>) {
    this.buckets = new Array(Math.min(2 << Math.ceil(Math.log2(words.size)), 256)).fill(undefined);
  }

  /** The value of the text at hand, if it is known. */
  find({ mirror: { words }, end: limit }: Reader): unknown {
    const { start, end } = span;
    const length = end - start;
    let hash = length < 4 ? words.getInt32(start, true) & ((1 << (8 * length)) - 1) : words.getInt32(end - 4, true);
    for (let i = start; i < end - 4; i += 4) hash = Math.imul(hash, 31) ^ words.getInt32(i, true);
    const bucket = (Math.imul(hash, 0x9e3779b1) >>> 24) & (this.buckets.length - 1);
    for (let entry = this.buckets[bucket]; entry !== undefined; entry = entry.next) {
      if (entry.spelling.length === length && spells(words, start, limit, entry.spelling)) return entry.value;
    }
    this.missed = bucket;
    return undefined;
  }

  /**
   * Is told the value of the text that `find` has just missed. It keeps only ASCII with no references, since the reader's
   * bytes have one stand-in for many other characters.
   */
  learn(text: string, value: unknown): true {
    const word = this.words.get(text);
    if (word === undefined || text.length !== span.end - span.start || /[^ -~]|&/.test(text)) return true;
    const { buckets, missed } = this;
    const kept = value === text ? word : typeof value === "boolean" ? value : undefined;
    if (kept !== undefined) buckets[missed] = { spelling: spellingOf(text), value: kept, next: buckets[missed] };
    return true;
  }
}

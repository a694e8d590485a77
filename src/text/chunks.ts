import { concatBytes, Decoder, decodeLatin1, evidentEncoding, sniffEncoding, withoutBom } from "./decode.js";
import { TextError } from "./error.js";

/** How far into a stream its encoding declaration is looked for. */
const HEAD = 1024;

/** The chunks of a stream as a queue of text. */
export class Chunks {
  ended = false;
  /** Why no text can follow what is queued. */
  fault: string | undefined;
  /** Whether each byte was left as one character, to be decoded once its document is known. */
  undecoded = false;

  private queue: string[] = [];
  private taken = 0;
  private begun = false;
  private decoder: Decoder | undefined;
  /** The first bytes, while they do not yet show the encoding. */
  private head: Uint8Array = new Uint8Array();

  constructor(
    private readonly encoding: string | undefined,
    /** Whether the stream has several documents, each free to declare its own encoding. */
    private readonly several: boolean,
  ) {}

  push(chunk: string | Uint8Array): void {
    if (this.ended) throw new TypeError("The stream has ended");
    if (typeof chunk !== "string" && !ArrayBuffer.isView(chunk)) {
      throw new TypeError("A chunk must be a string or a Uint8Array");
    }
    if (this.fault !== undefined || chunk.length === 0) return;
    if (typeof chunk !== "string") this.decode(chunk, false);
    else {
      if (this.head.length > 0) this.decode(new Uint8Array(), true);
      this.add(this.undecoded ? decodeLatin1(new TextEncoder().encode(chunk)) : chunk);
    }
  }

  end(): void {
    if (this.fault === undefined && (this.decoder || this.head.length > 0)) this.decode(new Uint8Array(), true);
    this.ended = true;
  }

  shift(): string | undefined {
    if (this.taken === this.queue.length) return undefined;
    const text = this.queue[this.taken++];
    if (this.taken * 2 >= this.queue.length) {
      this.queue = this.queue.slice(this.taken);
      this.taken = 0;
    }
    return text;
  }

  private add(text: string): void {
    if (text === "") return;
    this.queue.push(this.begun ? text : withoutBom(text));
    this.begun = true;
  }

  private decode(chunk: Uint8Array, last: boolean): void {
    let bytes = chunk;
    if (this.decoder === undefined) {
      // This copies, as it must: the caller may fill the chunk's buffer again.
      bytes = this.head = concatBytes(this.head, chunk);
      const declaring = bytes[1] === 0x3f && bytes.length < HEAD && !bytes.includes(0x3e);
      if (!last && (bytes.length < 4 || declaring)) return;
      this.head = new Uint8Array();
      try {
        this.decoder = new Decoder(this.sniff(bytes.subarray(0, HEAD)));
      } catch (error) {
        if (!(error instanceof TextError)) throw error;
        this.fault = error.message;
        return;
      }
    }
    this.add(this.decoder.decode(bytes, last));
    this.fault = this.decoder.fault;
  }

  private sniff(head: Uint8Array): string {
    this.undecoded =
      this.several &&
      !this.begun &&
      this.encoding === undefined &&
      (evidentEncoding(head, undefined) ?? "utf-8") === "utf-8";
    return this.undecoded ? "latin1" : sniffEncoding(head, this.encoding);
  }
}

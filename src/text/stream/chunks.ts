import { asXml10LineEnds } from "../characters.js";
import type { Position } from "../cursor.js";
import {
  canFallBack,
  Decoder,
  declaresXml11,
  decodeLatin1,
  FALLBACK,
  firstMarkup,
  joinBytes,
  LATE,
  sniffEncoding,
  withoutBom,
} from "../encoding/decode.js";
import { RecoveringDecoder } from "../encoding/stream-decoder.js";
import { TextError } from "../error.js";
import { advance, START } from "../locator.js";
import { comparePositions, type Repair, unrepaired } from "../reader/repair.js";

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
  private decoder: Decoder | RecoveringDecoder | undefined;
  /** Whether `recover` would get past bytes that do not decode. */
  private curable = false;
  /** The repair that decoding made, until it is taken. */
  private repair: Repair | undefined;
  /** Where the text so far ends, while decoding may yet need a repair; and a last CR, which is not yet counted. */
  private reached: Position | undefined;
  private carriageReturn = "";
  private xml11 = false;
  /** The first bytes, while they do not yet show the encoding. */
  private head: Uint8Array = new Uint8Array();

  constructor(
    private readonly encoding: string | undefined,
    /** Whether the stream has several documents, each free to declare its own encoding. */
    private readonly several: boolean,
    private readonly recovers: boolean,
  ) {
    if (recovers) this.reached = START;
  }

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

  /** Gives the repair that decoding made, once, if it comes before `position`. */
  takeRepair(position?: Position): Repair | undefined {
    const { repair } = this;
    if (repair === undefined || (position && comparePositions(repair.position, position) >= 0)) return undefined;
    this.repair = undefined;
    return repair;
  }

  private add(whole: string): void {
    if (whole === "") return;
    const text = this.begun ? whole : withoutBom(whole);
    this.queue.push(text);
    this.begun = true;
    if (this.reached === undefined) return;
    const counted = this.xml11 ? asXml10LineEnds(this.carriageReturn + text) : this.carriageReturn + text;
    this.carriageReturn = counted.endsWith("\r") ? "\r" : "";
    this.reached = advance(this.reached, counted.slice(0, counted.length - this.carriageReturn.length));
  }

  private decode(chunk: Uint8Array, last: boolean): void {
    let bytes = chunk;
    if (this.decoder === undefined) {
      // This copies, as it must: the caller may fill the chunk's buffer again.
      bytes = this.head = joinBytes([this.head, chunk]);
      if (!last && !this.showsEncoding(bytes)) return;
      this.head = new Uint8Array();
      this.decoder = this.decoderFor(bytes.subarray(0, this.recovers ? LATE : HEAD));
    }
    const { decoder } = this;
    if (decoder === undefined) return;
    let text = decoder.decode(bytes, last);
    if (decoder instanceof RecoveringDecoder && decoder.repair !== undefined) {
      const { message, offset } = decoder.repair;
      this.add(text.slice(0, offset));
      text = text.slice(offset);
      this.repair = { message, position: advance(this.reached ?? START, this.carriageReturn), path: "/" };
      decoder.repair = this.reached = undefined;
    }
    this.add(text);
    if (decoder.fault !== undefined) this.stop(decoder.fault);
  }

  private stop(fault: string): void {
    this.fault = this.curable && !this.recovers ? unrepaired(fault, FALLBACK) : fault;
  }

  private showsEncoding(head: Uint8Array): boolean {
    if (head.length < 4) return false;
    if (this.recovers && !this.several && canFallBack(head))
      return head.length >= LATE || firstMarkup(head) !== undefined;
    return head[1] !== 0x3f || head.length >= HEAD || head.includes(0x3e);
  }

  private decoderFor(head: Uint8Array): Decoder | RecoveringDecoder | undefined {
    const { encoding, recovers } = this;
    this.curable = canFallBack(head);
    // With `recover` each message may need a repair of its own, whatever the user names. ISO 2022 hides markup in text.
    const apart = encoding === undefined || (recovers && !/2022/.test(encoding));
    this.undecoded = this.several && !this.begun && this.curable && apart;
    if (this.undecoded) {
      this.reached = undefined;
      return new Decoder("latin1");
    }
    const repairs = recovers && this.curable;
    this.xml11 = repairs && declaresXml11(decodeLatin1(head));
    try {
      const decoder = new Decoder(sniffEncoding(head, encoding, recovers));
      return repairs ? new RecoveringDecoder(decoder) : decoder;
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      if (repairs) return new RecoveringDecoder(error.message);
      this.stop(error.message);
      return undefined;
    }
  }
}

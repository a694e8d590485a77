import { repaired } from "../reader/repair.js";
import { Decoder, FALLBACK, Fallback, joinBytes } from "./decode.js";

/** How many bytes, from the first that is not ASCII, wait to show that they are in the encoding that they claim. */
const TRIAL = 65_536;

/** Decodes a stream for `recover`, as `decodeDocument` does a whole document. */
export class RecoveringDecoder {
  /** The stream's one repair, with its offset in the last text given. Whoever takes it clears it. */
  repair: { message: string; offset: number } | undefined;

  private decoder: Decoder;
  private readonly fallback = new Fallback();
  private fellBack = false;
  /** Text cannot be taken back once it is given, so that of an encoding which may yet fail is held with its bytes. */
  private trial: { bytes: Uint8Array; size: number; text: string } | undefined;

  /** `claimed` is the stream's encoding, or the reason why that cannot be used. */
  constructor(claimed: Decoder | string) {
    this.decoder = typeof claimed === "string" ? this.fallBack(claimed, 0) : claimed;
    if (this.decoder.encoding === "utf-8") this.decoder.fallback = this.fallback;
    else if (!/^(utf-16|latin1|windows-1252)/.test(this.decoder.encoding)) {
      this.trial = { bytes: new Uint8Array(TRIAL), size: 0, text: "" };
    }
  }

  get fault(): string | undefined {
    return this.decoder.fault;
  }

  decode(bytes: Uint8Array, last: boolean): string {
    const { decoder, trial } = this;
    if (trial === undefined) {
      const text = decoder.decode(bytes, last);
      const [offset] = this.fallback.strays.splice(0);
      if (offset !== undefined && !this.fellBack) this.note(decoder.invalid, offset);
      return text;
    }
    const start = trial.size > 0 ? 0 : bytes.findIndex((byte) => byte > 0x7f);
    if (start < 0) return decoder.decode(bytes, last);
    const ascii = decoder.decode(bytes.subarray(0, start), false);
    const tried = bytes.subarray(start, start + TRIAL - trial.size);
    const rest = bytes.subarray(start + tried.length);
    trial.bytes.set(tried, trial.size);
    trial.size += tried.length;
    trial.text += decoder.decode(tried, last && rest.length === 0);
    if (decoder.fault === undefined && !last && trial.size < TRIAL) return ascii;

    this.trial = undefined;
    if (decoder.fault === undefined) return ascii + trial.text + decoder.decode(rest, last);
    this.decoder = this.fallBack(decoder.fault, ascii.length);
    return ascii + this.decode(joinBytes([trial.bytes.subarray(0, trial.size), rest]), last);
  }

  private fallBack(fault: string, offset: number): Decoder {
    this.note(fault, offset);
    return Object.assign(new Decoder("utf-8"), { fallback: this.fallback });
  }

  private note(fault: string, offset: number): void {
    this.fellBack = true;
    this.repair = { message: repaired(fault, FALLBACK), offset };
  }
}

import { asXml10LineEnds } from "../characters.js";
import type { Position } from "../cursor.js";
import { TextError } from "../error.js";
import { advance, START } from "../locator.js";
import { type Repair, type RepairListener, repaired, unrepaired } from "../reader/repair.js";

const latin1Labels = /^(?:iso[-_]?8859[-_]?1(?::1987)?|latin-?1|l1|iso-ir-100|(?:ibm|cp)819|csisolatin1)$/i;
const asciiLabels = /^(?:(?:us-)?ascii|ansi_x3\.4-1968|iso646-us|csascii)$/i;
const utf16Labels = /^(?:utf-?16|(?:iso-10646-)?ucs-2|(?:cs)?unicode)/i;

/** Bytes 0x80 to 0x9F of windows-1252, which Node 20 decodes as if they were ISO-8859-1. */
const windows1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** How much is decoded at once where a fault has to be found byte by byte. */
const BLOCK = 65_536;

/** A well-formed UTF-8 sequence (Unicode §3.9, table 3-7), or else one byte that is not ASCII. */
const sequenceOrByte =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

/** How far into a document `recover` looks for a declaration that does not come first. */
export const LATE = 8192;

/** What `recover` does about bytes that are not in their encoding. */
export const FALLBACK = "read as UTF-8 or else windows-1252";

type Native = InstanceType<typeof TextDecoder>;

let sharedUtf8: Native | undefined;

function native(label: string): Native {
  return new TextDecoder(label, { fatal: true, ignoreBOM: true });
}

function tryUtf8(bytes: Uint8Array): string | undefined {
  sharedUtf8 ??= native("utf-8");
  try {
    return sharedUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Each byte as the character with that number. */
export function decodeLatin1(bytes: Uint8Array): string {
  const ascii = bytes.length > 64 ? tryUtf8(bytes) : undefined;
  if (ascii?.length === bytes.length) return ascii;
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(i, i + 8192));
  }
  return text;
}

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) => windows1252[byte.charCodeAt(0) - 0x80]);
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

function refuse(message: string, reason?: TextError["reason"]): never {
  throw new TextError("syntax", message, START, "/", reason);
}

/**
 * Decodes bytes whose encoding is not the one claimed. The first character beyond ASCII decides, so that a stream need
 * not look ahead: after one in UTF-8, only the bytes that are not UTF-8 are windows-1252; otherwise all are.
 */
export class Fallback {
  encoding: "utf-8" | "windows-1252" | undefined;
  /** Where in its text each byte is that was not UTF-8. Once all is windows-1252, only the first is noted. */
  readonly strays: number[] = [];

  /** The bytes must not end within a sequence that more will complete. */
  decode(bytes: Uint8Array): string {
    if (this.encoding === "windows-1252") return fromWindows1252(decodeLatin1(bytes));
    let text = tryUtf8(bytes);
    if (text !== undefined) {
      if (text.length < bytes.length) this.encoding = "utf-8";
      return text;
    }
    const latin1 = decodeLatin1(bytes);
    let done = 0;
    text = "";
    for (const { 0: found, index } of latin1.matchAll(sequenceOrByte)) {
      this.encoding ??= found.length > 1 ? "utf-8" : "windows-1252";
      if (found.length > 1) continue;
      text += tryUtf8(bytes.subarray(done, index));
      this.strays.push(text.length);
      if (this.encoding !== "utf-8") return fromWindows1252(latin1);
      text += fromWindows1252(found);
      done = index + 1;
    }
    return text + tryUtf8(bytes.subarray(done));
  }
}

/** Decodes one encoding, chunk by chunk, up to the first invalid byte. A byte order mark is kept. */
export class Decoder {
  /** What is wrong with the bytes that follow the text given so far. */
  fault: string | undefined;
  /** The encoding's one name: "latin1", "ascii", or what `TextDecoder` calls it. */
  readonly encoding: string;
  /** Takes the place of a decoder for UTF-8, which then has no faults. */
  fallback: Fallback | undefined;
  /** A decoder that throws loses its state, so a second one follows a block behind to find the faulty byte. */
  private leader: Native | undefined;
  private follower: Native | undefined;
  /** The start of a UTF-8 sequence that the last chunk cut short. */
  private rest: Uint8Array | undefined;

  constructor(private readonly label: string) {
    try {
      this.encoding = latin1Labels.test(label)
        ? "latin1"
        : asciiLabels.test(label)
          ? "ascii"
          : /^(?:windows-|cp)1252$/i.test(label)
            ? "windows-1252"
            : native(label).encoding;
    } catch {
      refuse(`The encoding "${label}" is not supported (name another with the encoding option)`, "unknown encoding");
    }
  }

  /** What is said of bytes that are not in the encoding. */
  get invalid(): string {
    return `The bytes here are not valid ${this.label.toUpperCase()} (if the input has another encoding, name it with the encoding option)`;
  }

  decode(bytes: Uint8Array, last: boolean): string {
    if (this.fault !== undefined) return "";
    const { encoding } = this;
    if (encoding === "utf-8") return this.utf8(bytes, last);
    if (encoding === "latin1") return decodeLatin1(bytes);
    if (encoding === "windows-1252") return fromWindows1252(decodeLatin1(bytes));
    if (encoding !== "ascii") return this.blocks(bytes, last);
    const text = decodeLatin1(bytes);
    const invalid = text.search(/[\x80-\xff]/);
    return invalid < 0 ? text : this.stop(text.slice(0, invalid));
  }

  /** Engines are fastest on whole UTF-8 sequences with no state to keep. */
  private utf8(chunk: Uint8Array, last: boolean): string {
    let bytes = this.rest === undefined ? chunk : joinBytes([this.rest, chunk]);
    this.rest = undefined;
    for (let back = 1; !last && back <= 3 && back <= bytes.length; back++) {
      const byte = bytes[bytes.length - back];
      if (byte >= (back === 1 ? 0xc0 : back === 2 ? 0xe0 : 0xf0)) {
        this.rest = new Uint8Array(bytes.subarray(-back));
        bytes = bytes.subarray(0, -back);
        break;
      }
    }
    return this.fallback?.decode(bytes) ?? tryUtf8(bytes) ?? this.blocks(bytes, true);
  }

  private blocks(bytes: Uint8Array, last: boolean): string {
    this.leader ??= native(this.encoding);
    this.follower ??= native(this.encoding);
    const stream = { stream: true };
    let text = "";
    let block = bytes;
    try {
      for (let i = 0; i < bytes.length; i += BLOCK) {
        block = bytes.subarray(i, i + BLOCK);
        text += this.leader.decode(block, stream);
        this.follower.decode(block, stream);
      }
      block = bytes.subarray(0, 0);
      return last ? text + this.leader.decode() : text;
    } catch {
      try {
        for (let i = 0; i < block.length; i++) text += this.follower.decode(block.subarray(i, i + 1), stream);
      } catch {
        // The text now ends where the fault begins.
      }
      return this.stop(text);
    }
  }

  private stop(text: string): string {
    this.fault = this.invalid;
    return text;
  }
}

/** The encoding that a byte order mark gives. */
function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    return "UTF-32";
  }
  return a === 0xff && b === 0xfe ? "utf-16le" : a === 0xfe && b === 0xff ? "utf-16be" : undefined;
}

/** The encoding that shows in the zero bytes of a text that begins in ASCII: XML 1.0 appendix F. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0) return b !== 0 ? "utf-16be" : c || d ? "UTF-32" : undefined;
  return b !== 0 ? undefined : c === 0 && d === 0 ? "UTF-32" : "utf-16le";
}

/** The encoding of a document that its first four bytes or the user settle, whatever it declares. */
export function evidentEncoding(bytes: Uint8Array, encoding: string | undefined): string | undefined {
  const marked = markedEncoding(bytes);
  if (marked !== undefined) return marked;
  if (encoding !== undefined) {
    const wide = wideEncoding(bytes);
    if (utf16Labels.test(encoding) && !wide && bytes.length > 1)
      refuse(`The input is not in the encoding "${encoding}"`);
    // "UTF-16" leaves the byte order open.
    return /^utf-?16$/i.test(encoding) ? (wide ?? "utf-16le") : encoding;
  }
  if (bytes[0] === 0x4c && bytes[1] === 0x6f && bytes[2] === 0xa7 && bytes[3] === 0x94) return "EBCDIC";
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) refuse("The input is compressed with gzip: decompress it first");
  return wideEncoding(bytes);
}

/** The encoding named by the declaration at the start of `head`, which was read as ASCII. */
export function declaredEncoding(head: string): string {
  const label = /^<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/.exec(head)?.[1] ?? "utf-8";
  if (utf16Labels.test(label)) {
    refuse(
      `The document declares the encoding "${label}" but is not in it (name the real one with the encoding option)`,
    );
  }
  return label;
}

/** How the first tag or DOCTYPE begins, or the XML declaration if that is before them. Undefined if there is none yet. */
export function firstMarkup(bytes: Uint8Array): string | undefined {
  const head = decodeLatin1(bytes.subarray(0, LATE)).replace(/<!--.*?(?:-->|$)|<\?(?!xml\s)\w.*?(?:\?>|$)/gs, "");
  return /<(?:\?xml\s[^<>]*>|!?[A-Za-z_[\x80-\xff])/.exec(head)?.[0];
}

/** The encoding of a document, given its bytes up to the first ">" at least, or with `recover` up to its first markup. */
export function sniffEncoding(bytes: Uint8Array, encoding: string | undefined, recover = false): string {
  const evident = evidentEncoding(bytes, encoding);
  if (evident !== undefined) return evident;
  if (bytes[1] === 0x3f && bytes[0] === 0x3c && (!recover || bytes[5] <= 32)) {
    return declaredEncoding(decodeLatin1(bytes.subarray(0, bytes.indexOf(0x3e) + 1)));
  }
  return recover ? declaredEncoding(firstMarkup(bytes) ?? "") : "utf-8";
}

/** Whether bytes that begin like this could be UTF-8 or windows-1252, and are not plainly something else. */
export function canFallBack(bytes: Uint8Array): boolean {
  return bytes[0] !== 0x1f && (evidentEncoding(bytes, undefined) ?? "utf-8") === "utf-8";
}

export function withoutBom(text: string): string {
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

/** A text, and how it was made of its bytes. */
export interface Decoded {
  /** Without the byte order mark, and otherwise as it stands. */
  readonly text: string;
  /** The encoding that was used: "latin1", "ascii", or what `TextDecoder` calls it, such as "utf-8" or "utf-16le". */
  readonly encoding: string;
  readonly bom: boolean;
  /** In UTF-8 that was repaired, the offsets of the characters that each stand for one byte of windows-1252. */
  readonly strays?: readonly number[];
  /** Set if the bytes were not in the encoding that they claimed. */
  readonly repair?: { readonly message: string; readonly offset: number };
}

function decodeAs(bytes: Uint8Array, label: string): Decoded {
  const bom = markedEncoding(bytes) !== undefined;
  if (/^utf-8$/i.test(label)) {
    // With its mark, even an ASCII text would be held in two bytes a character.
    const text = tryUtf8(bom ? bytes.subarray(3) : bytes);
    if (text !== undefined) return { text, encoding: "utf-8", bom };
  }
  const decoder = new Decoder(label);
  const text = withoutBom(decoder.decode(bytes, true));
  if (decoder.fault !== undefined) throw new TextError("syntax", decoder.fault, advance(START, text));
  return { text, encoding: decoder.encoding, bom };
}

function decodeOrRepair(bytes: Uint8Array, sniff: () => string, recover: boolean): Decoded {
  let label: string | undefined;
  try {
    label = sniff();
    return decodeAs(bytes, label);
  } catch (error) {
    if (!(error instanceof TextError) || !canFallBack(bytes)) throw error;
    const { message, position, reason } = error;
    if (!recover) throw new TextError("syntax", unrepaired(message, FALLBACK), position, "/", reason);
    const bom = markedEncoding(bytes) !== undefined;
    const fallback = new Fallback();
    if (bom) fallback.encoding = "utf-8";
    const text = fallback.decode(bom ? bytes.subarray(3) : bytes);
    const { encoding = "utf-8", strays } = fallback;
    const claimed = label === undefined || reason !== undefined ? undefined : new Decoder(label).encoding;
    const offset = claimed === "utf-8" ? strays[0] : claimed ? Math.max(text.search(/[\x80-\uffff]/), 0) : 0;
    const repair = { message: repaired(message, FALLBACK), offset };
    return { text, encoding, bom, strays: encoding === "utf-8" ? strays : undefined, repair };
  }
}

/** Decodes a document or external entity by its byte order mark, else `encoding`, else its first bytes and declaration. */
export function decodeDocument(bytes: Uint8Array, encoding?: string, recover = false): Decoded {
  return decodeOrRepair(bytes, () => sniffEncoding(bytes, encoding, recover), recover);
}

/** The text of a document that is only to be shown, or is no XML. */
export function decodeXml(bytes: Uint8Array, encoding?: string): string {
  return decodeAs(bytes, sniffEncoding(bytes, encoding)).text;
}

/** Decodes plain text by its byte order mark, else `encoding`. Given a listener, it repairs as `recover` does. */
export function decodeText(bytes: Uint8Array, encoding = "utf-8", listener?: RepairListener): string {
  const decoded = decodeOrRepair(bytes, () => markedEncoding(bytes) ?? encoding, listener !== undefined);
  const repair = repairOf(decoded, START);
  if (repair !== undefined) listener?.(repair);
  return decoded.text;
}

/** The repair that decoding made, if any, in a text that begins at `origin`. */
export function repairOf({ text, repair }: Pick<Decoded, "text" | "repair">, origin: Position): Repair | undefined {
  if (repair === undefined) return undefined;
  const before = text.slice(0, repair.offset);
  const position = advance(origin, declaresXml11(before) ? asXml10LineEnds(before) : before);
  return { message: repair.message, position, path: "/" };
}

/** Whether a document that begins like this has the line ends of XML 1.1, for those who count them ahead of the reader. */
export function declaresXml11(head: string): boolean {
  return /^[^<]*<\?xml\s+version\s*=\s*.1\.1["']/.test(head);
}

/** Decodes JSON by its byte order mark, else `encoding`, else as UTF-8 or UTF-16. */
export function decodeJson(input: string | Uint8Array, encoding?: string): string {
  if (typeof input === "string") return withoutBom(input);
  return decodeAs(input, evidentEncoding(input, encoding) ?? "utf-8").text;
}

import { TextError } from "./error.js";
import { advance, START } from "./locator.js";

const latin1Labels = /^(?:iso[-_]?8859[-_]?1(?::1987)?|latin-?1|l1|iso-ir-100|(?:ibm|cp)819|csisolatin1)$/i;
const asciiLabels = /^(?:(?:us-)?ascii|ansi_x3\.4-1968|iso646-us|csascii)$/i;
const utf16Labels = /^(?:utf-?16|(?:iso-10646-)?ucs-2|(?:cs)?unicode)/i;

/** Bytes 0x80 to 0x9F of windows-1252, which Node 20 decodes as if they were ISO-8859-1. */
const windows1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** How much is decoded at once where a fault has to be found byte by byte. */
const BLOCK = 65_536;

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

export function concatBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

function refuse(message: string, reason?: TextError["reason"]): never {
  throw new TextError("syntax", message, START, "/", reason);
}

/** Decodes one encoding, chunk by chunk, up to the first invalid byte. A byte order mark is kept. */
export class Decoder {
  /** What is wrong with the bytes that follow the text given so far. */
  fault: string | undefined;
  private readonly encoding: string;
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

  decode(bytes: Uint8Array, last: boolean): string {
    if (this.fault !== undefined) return "";
    const { encoding } = this;
    if (encoding === "utf-8") return this.utf8(bytes, last);
    if (encoding === "latin1") return decodeLatin1(bytes);
    if (encoding === "windows-1252") {
      return decodeLatin1(bytes).replace(/[\x80-\x9f]/g, (byte) => windows1252[byte.charCodeAt(0) - 0x80]);
    }
    if (encoding !== "ascii") return this.blocks(bytes, last);
    const text = decodeLatin1(bytes);
    const invalid = text.search(/[\x80-\xff]/);
    return invalid < 0 ? text : this.stop(text.slice(0, invalid));
  }

  /** Engines are fastest on whole UTF-8 sequences with no state to keep. */
  private utf8(chunk: Uint8Array, last: boolean): string {
    let bytes = this.rest === undefined ? chunk : concatBytes(this.rest, chunk);
    this.rest = undefined;
    for (let back = 1; !last && back <= 3 && back <= bytes.length; back++) {
      const byte = bytes[bytes.length - back];
      if (byte >= (back === 1 ? 0xc0 : back === 2 ? 0xe0 : 0xf0)) {
        this.rest = new Uint8Array(bytes.subarray(-back));
        bytes = bytes.subarray(0, -back);
        break;
      }
    }
    return tryUtf8(bytes) ?? this.blocks(bytes, true);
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
    this.fault = `The bytes here are not valid ${this.label.toUpperCase()} (if the input has another encoding, name it with the encoding option)`;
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
  // "UTF-16" leaves the byte order open.
  if (encoding !== undefined) return /^utf-?16$/i.test(encoding) ? (wideEncoding(bytes) ?? "utf-16le") : encoding;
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

/** The encoding of a document, given its bytes up to the first ">" at least. */
export function sniffEncoding(bytes: Uint8Array, encoding: string | undefined): string {
  return (
    evidentEncoding(bytes, encoding) ??
    (bytes[1] === 0x3f ? declaredEncoding(decodeLatin1(bytes.subarray(0, bytes.indexOf(0x3e) + 1))) : "utf-8")
  );
}

export function withoutBom(text: string): string {
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

function decodeAs(bytes: Uint8Array, label: string): string {
  if (/^utf-8$/i.test(label)) {
    // With its mark, even an ASCII text would be held in two bytes a character.
    const text = tryUtf8(markedEncoding(bytes) === "utf-8" ? bytes.subarray(3) : bytes);
    if (text !== undefined) return text;
  }
  const decoder = new Decoder(label);
  const text = withoutBom(decoder.decode(bytes, true));
  if (decoder.fault !== undefined) throw new TextError("syntax", decoder.fault, advance(START, text));
  return text;
}

/** Decodes a document or external entity by its byte order mark, else `encoding`, else its first bytes and declaration. */
export function decodeXml(bytes: Uint8Array, encoding?: string): string {
  return decodeAs(bytes, sniffEncoding(bytes, encoding));
}

/** Decodes plain text by its byte order mark, else `encoding`. */
export function decodeText(bytes: Uint8Array, encoding = "utf-8"): string {
  return decodeAs(bytes, markedEncoding(bytes) ?? encoding);
}

/** The text of JSON saved as UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeJson(input: string | Uint8Array): string {
  if (typeof input === "string") return withoutBom(input);
  return decodeAs(input, markedEncoding(input) ?? wideEncoding(input) ?? "utf-8");
}

/** An encoding that documents can be written in. */
export interface OutputEncoding {
  /** What the XML declaration calls it. */
  name: string;
  /** The highest code point that it holds. */
  highest: number;
  /** The bytes that come before the document. */
  bom: Uint8Array;
  /** Encodes text that has no code point above `highest`. */
  encode(text: string): Uint8Array;
}

function utf16(name: string, littleEndian: boolean, bom: number[]): OutputEncoding {
  return {
    name,
    highest: 0x10ffff,
    bom: new Uint8Array(bom),
    encode(text) {
      const view = new DataView(new ArrayBuffer(text.length * 2));
      for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
      return new Uint8Array(view.buffer);
    },
  };
}

function singleByte(name: string, highest: number): OutputEncoding {
  return {
    name,
    highest,
    bom: new Uint8Array(),
    encode(text) {
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) {
        const code = text.charCodeAt(i);
        if (code > highest) throw new RangeError(`${name} has no "${String.fromCodePoint(text.codePointAt(i) ?? 0)}"`);
        bytes[i] = code;
      }
      return bytes;
    },
  };
}

/** The encoding with this label, in any case. */
export function outputEncoding(label: string): OutputEncoding {
  switch (label.toLowerCase().replace(/[-_]/g, "")) {
    case "utf8": {
      const encoder = new TextEncoder();
      return { name: "UTF-8", highest: 0x10ffff, bom: new Uint8Array(), encode: (text) => encoder.encode(text) };
    }
    case "utf16":
      return utf16("UTF-16", true, [0xff, 0xfe]);
    // A label that gives the byte order must not have a mark: RFC 2781 §3.3.
    case "utf16le":
      return utf16("UTF-16LE", true, []);
    case "utf16be":
      return utf16("UTF-16BE", false, []);
    case "iso88591":
    case "latin1":
      return singleByte("ISO-8859-1", 0xff);
    case "usascii":
    case "ascii":
      return singleByte("US-ASCII", 0x7f);
  }
  throw new TypeError(
    `Cannot write the encoding "${label}"; the encodings are UTF-8, UTF-16, UTF-16LE, UTF-16BE, ISO-8859-1 and US-ASCII`,
  );
}

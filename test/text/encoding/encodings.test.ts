import { describe, expect, test } from "vitest";
import { decodeJson, decodeText, decodeXml } from "../../../src/text/encoding/decode.js";
import { outputEncoding } from "../../../src/text/encoding/encode.js";
import { RecordReader } from "../../../src/text/stream/records.js";
import { drain, fault, faultOf, read, split, steps, withLimits } from "../events.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const le = (text) => Buffer.from(text, "utf16le");
const be = (text) => le(text).swap16();
const declared = (encoding, content) => `<?xml version="1.0" encoding="${encoding}"?><a>${content}</a>`;
const streamed = (bytes, size) => drain(new RecordReader(steps("a"), withLimits()), split(bytes, size));

describe("reading", () => {
  test.each([
    ["UTF-8", Buffer.from("<a>é😀\ufffd</a>"), "é😀\ufffd"],
    ["UTF-8 with a mark", Buffer.from("\ufeff<a>\ufeffé</a>"), "\ufeffé"],
    ["UTF-16LE with a mark, whatever it declares", le(`\ufeff${declared("UTF-8", "é😀")}`), "é😀"],
    ["UTF-16BE with a mark", be("\ufeff<a>é😀</a>"), "é😀"],
    ["UTF-16LE", le(declared("UTF-16", "é")), "é"],
    ["UTF-16BE", be(declared("UTF-16", "é")), "é"],
    ["ISO-8859-1", latin1(declared("ISO-8859-1", "\x80\xe9")), "\x80é"],
    ["windows-1252", latin1(declared("windows-1252", "\x80\x93\x9f\xe9")), "€“Ÿé"],
    ["ISO-8859-15", latin1(declared("iso-8859-15", "\xa4")), "€"],
    ["windows-1251", latin1(declared("windows-1251", "\xc4\xe0")), "Да"],
    ["Shift_JIS", latin1(declared("Shift_JIS", "\x93\xfa\x96\x7b")), "日本"],
    ["a string that declares another encoding", `\ufeff${declared("UTF-16", "é😀")}`, "é😀"],
  ])("%s, whole or unit by unit", (_, input, text) => {
    expect(read(input)).toBe(`<a>${text}</a>`);
    expect(streamed(input, 1)).toEqual([`<a>${text}</a>`]);
  });

  test("a mark wins over the option, and the option over the declaration", () => {
    expect(decodeXml(Buffer.from("\ufeff<a>é</a>"), "latin1")).toBe("<a>é</a>");
    expect(decodeXml(latin1(declared("UTF-8", "é")), "latin1")).toBe(declared("UTF-8", "é"));
    expect(decodeXml(be("<a/>"), "utf-16")).toBe("<a/>");
  });

  test.each([
    ["UTF-8", Buffer.concat([Buffer.from("<a>\n😀"), latin1("\xe9</a>")]), 2, 2],
    ["UTF-8", Buffer.concat([Buffer.from(`<a>${"é\n".repeat(50_000)}x`), latin1("\xe2\x82")]), 50_001, 2],
    ["US-ASCII", latin1(declared("US-ASCII", "\nab\xe9")), 2, 3],
    ["UTF-16LE", le("\ufeff<a>\nab\ud800</a>"), 2, 3],
    ["SHIFT_JIS", latin1(declared("Shift_JIS", "\n\x93\xfa\x93 ")), 2, 2],
  ])("invalid %s has a position", (name, bytes, line, column) => {
    const expected = { message: expect.stringContaining(`not valid ${name}`), line, column };
    expect(fault(bytes)).toMatchObject(expected);
    for (const size of [3, 1000]) expect(streamed(bytes, size)).toMatchObject([{ fatal: expected }]);
  });

  test.each([
    ['"klingon"', latin1(declared("klingon", ""))],
    ["UTF-32", latin1("\xff\xfe\0\0<\0\0\0")],
    ["UTF-32", latin1("\0\0\0<\0\0\0a")],
    ["EBCDIC", latin1("\x4c\x6f\xa7\x94\x93")],
    ['"utf-16" but is not in it', latin1(declared("utf-16", ""))],
    ["gzip", latin1("\x1f\x8b\x08\0")],
  ])("%s is refused by name", (name, bytes) => {
    expect(fault(bytes).message).toContain(name);
    expect(streamed(bytes, 1)[0].fatal.message).toContain(name);
  });

  test("plain text goes by its mark or the label, never by a declaration", () => {
    expect(decodeText(Buffer.from(declared("ISO-8859-1", "é")))).toBe(declared("ISO-8859-1", "é"));
    expect(decodeText(latin1("é"), "ISO-8859-1")).toBe("é");
    expect(decodeText(be("\ufeffé"), "ISO-8859-1")).toBe("é");
    expect(faultOf(() => decodeText(latin1("aé")))).toMatchObject({ line: 1, column: 2 });
  });

  test.each(['{"é":1}', '"日本"', "7"])("the JSON %s is read however it was saved", (text) => {
    for (const save of [String, Buffer.from, le, be]) {
      for (const mark of ["", "\ufeff"]) expect(decodeJson(save(mark + text))).toBe(text);
    }
  });
});

describe("writing", () => {
  test.each([
    ["utf8", "UTF-8", 0x10ffff, "é😀", Buffer.from("é😀")],
    ["utf-16", "UTF-16", 0x10ffff, "é😀", le("\ufeffé😀")],
    ["UTF-16LE", "UTF-16LE", 0x10ffff, "é😀", le("é😀")],
    ["UTF-16BE", "UTF-16BE", 0x10ffff, "é😀", be("é😀")],
    ["latin1", "ISO-8859-1", 0xff, "aé", latin1("aé")],
    ["us-ascii", "US-ASCII", 0x7f, "a", latin1("a")],
  ])("%s", (label, name, highest, text, bytes) => {
    const encoding = outputEncoding(label);
    expect(encoding).toMatchObject({ name, highest });
    expect(Buffer.concat([encoding.bom, encoding.encode(text)])).toEqual(bytes);
  });

  test("a character that the encoding lacks is never mangled", () => {
    expect(() => outputEncoding("latin1").encode("€")).toThrow(RangeError);
  });

  test("another encoding is refused with a list", () => {
    expect(() => outputEncoding("Shift_JIS")).toThrow(/Shift_JIS.*UTF-8.*ISO-8859-1/);
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decodeDocument } from "../../../src/text/encoding/decode.js";
import { openText } from "../../../src/text/reader/reader.js";
import { RecordReader } from "../../../src/text/stream/records.js";
import { dataPath, describeWithData, readCases } from "../../support/data.js";
import { canonical, drain, fault, read, split, steps, withLimits } from "../events.js";
import { seeded } from "../mutations.js";
import { dirtyDocument, recoveryTrial } from "./recovery-trials.js";

const recovery = { namespaces: new Map([["dc", "urn:dc"]]) };
const latin1 = (text) => Buffer.from(text, "latin1");
const declared = (label, text) => `<?xml version="1.0" encoding="${label}"?><a>${text}</a>`;

/** A document's content, and the columns of its repairs. */
function recovered(input, options = {}) {
  const columns = [];
  const cursor = openText(input, withLimits({ recovery, ...options }), ({ position }) => columns.push(position.column));
  return [canonical(cursor, { clark: true }), columns];
}

const streamed = (chunks) => drain(new RecordReader(steps("*"), withLimits({ recovery })), chunks);

test.each([
  [' <?xml version="1.0"?><a/>', "<a></a>", [2]],
  ['<!-- c --><?xml version="1.0"?><a/>', "<a></a>", [11]],
  ['Notice: 1 < 2 <?xml version="1.0"?>x<a/>\0\0 <', "<a></a>", [1, 36, 41]],
  ["\xef\xbb\xbf<a/>", "<a></a>", [1]],
  [
    "<a>&nbsp;&yuml;&OElig;&sup2;&frac34;&thetasym;&euro;&diams;</a>",
    "<a>\xa0ÿŒ²¾ϑ€♦</a>",
    [4, 10, 16, 23, 29, 37, 47, 53],
  ],
  ['<a b="?x=1&copy=2&eacute;"/>', '<a b="?x=1&amp;copy=2é"></a>', [11, 18]],
  [
    "<a>& &b; &#; &c:d; &constructor;</a>",
    "<a>&amp; &amp;b; &amp;#; &amp;c:d; &amp;constructor;</a>",
    [4, 6, 10, 14, 20],
  ],
  [
    "<a>1 < 2 <3 </3 <! <? <£ <</a>",
    "<a>1 &lt; 2 &lt;3 &lt;/3 &lt;! &lt;? &lt;£ &lt;</a>",
    [6, 10, 13, 17, 20, 23, 26],
  ],
  ['<a b="<i>x</i>" c="1 > 0 < 1"/>', '<a b="&lt;i&gt;x&lt;/i&gt;" c="1 &gt; 0 &lt; 1"></a>', [7, 11, 26]],
  ['<a b="\x01">x\x0b\ud800\uffff&#0;&#x110000;😀<!--\x02--></a>', '<a b="">x😀</a>', [7, 11, 12, 13, 14, 18, 33]],
  ["<a><![CDATA[&nbsp; < \x1b]]></a>", "<a>&amp;nbsp; &lt; </a>", [22]],
  [' <?xml version="1.1"?><a>\x7f&#1;</a>', "<a>\x01</a>", [2, 26]],
  [
    '<dc:a b="&" dc:c="1"><dc:d/></dc:a>',
    '<{urn:dc}a b="&amp;" {urn:dc}c="1"><{urn:dc}d></{urn:dc}d></{urn:dc}a>',
    [1, 10, 13, 22],
  ],
  ['<a p:id="1" q:id="2" id="3"/>', '<a id="3" p:id="1" q:id="2"></a>', [4, 13]],
  ['<!DOCTYPE a [<!ENTITY nbsp "x & &eacute;">]><a>&nbsp;</a>', "<a>x &amp; é</a>", [31, 48]],
])("repairs %j, which is otherwise refused with the option's name", (input, content, columns) => {
  expect(recovered(input)).toEqual([content, columns]);
  expect(streamed(split(input, 1))).toEqual([content]);
  expect(fault(input).message).toContain("set recover");
});

test.each([
  ...["", "Bad Gateway", '{"a": 1}', "<a>", "<a>x <", "<a><b></a>", "<a>x <y</a>", "<a/><a/>", "<a/></a>", "< a/>"],
  ...["<a b=1/>", '<a b="1" b="2"/>', '<a><b c="x></b><b c="y"/></a>', "<a><![CDATA[x</a>", "<a>]]></a>", "<xmlns:a/>"],
  ...['<?xml version="1.0"?><?xml version="1.0"?><a/>', '<a/><?xml version="1.0"?>', "<a><!-- -- --></a>"],
  '<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>&e;</a>',
  Buffer.from("\ufeff<a>\ud800</a>", "utf16le"),
  Buffer.from([0x1f, 0x8b, 8, 0]),
])("does not repair %j, and is not named for it", (input) => {
  expect(fault(input, { recovery }).rule).toBe("syntax");
  expect(fault(input).message).not.toContain("recover");
});

test("a prefix that XML 1.1 has undeclared takes the schema's URI too", () => {
  const input = '<?xml version="1.1"?><a xmlns:dc=""><dc:b/></a>';
  expect(recovered(input)).toEqual(["<a><{urn:dc}b></{urn:dc}b></a>", [37]]);
});

test("limits hold", () => {
  expect(fault("x<a><b>&</b></a>", { recovery, limits: { depth: 1 } }).rule).toBe("limit");
});

test("external entities are repaired too", () => {
  const input = '<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>&e;</a>';
  expect(recovered(input, { load: () => latin1("\xe9 &") })).toEqual(["<a>é &amp;</a>", [41, 41]]);
});

test.each(["1.0", "1.1"])("offsets in XML %s are those of the source", (version) => {
  const input = `junk\r\n<?xml version="${version}"?>\r\n<a>&nbsp;\0\r\n<b/></a>`;
  const reader = openText(input, withLimits({ recovery }));
  reader.next(true);
  reader.next(true);
  expect(input.slice(reader.tagStart, reader.offset)).toBe("<b/>");
});

describe("bytes that are not in their encoding", () => {
  test.each([
    ["windows-1252 with no declaration", latin1("<a>\x84Spa\xdf\x93 \x80</a>"), "„Spaß“ €", "windows-1252"],
    ["UTF-8 with a stray byte", latin1("<a>\xc3\xa9 \x92 \xe2\x82\xac</a>"), "é ’ €", "utf-8"],
    ["the same after a mark", latin1("\xef\xbb\xbf<a>\x92 \xc3\xa9</a>"), "’ é", "utf-8"],
    ["UTF-8 that claims ASCII", Buffer.from(declared("US-ASCII", "é")), "é", "utf-8"],
    ["UTF-8 that claims UTF-16", Buffer.from(declared("utf-16", "é")), "é", "utf-8"],
    ["UTF-8 that claims Shift_JIS", Buffer.from(declared("Shift_JIS", "é—")), "é—", "utf-8"],
    ["windows-1252 with an unknown name", latin1(declared("ANSI", "\xe9")), "é", "windows-1252"],
  ])("%s", (_, bytes, text, encoding) => {
    expect(recovered(bytes)).toEqual([`<a>${text}</a>`, [expect.any(Number)]]);
    for (const size of [1, 2, 3, 1000]) expect(streamed(split(bytes, size))).toEqual([`<a>${text}</a>`]);
    expect(decodeDocument(bytes, undefined, true).encoding).toBe(encoding);
    expect(fault(bytes).message).toContain("set recover");
  });

  test("may be in one that the user named", () => {
    for (const encoding of ["utf-16", "ascii", "utf8mb4"]) {
      expect(recovered(Buffer.from("<a>é!</a>"), { encoding })[0]).toBe("<a>é!</a>");
      expect(fault(Buffer.from("<a>é!</a>"), { encoding }).message).toContain("set recover");
    }
  });

  test("are placed by the line ends of XML 1.1, where that is declared", () => {
    const bytes = latin1('<?xml version="1.1"?><a>\xc2\x85x\xe9</a>');
    expect(recovered(bytes)).toEqual(["<a>&#10;xé</a>", [2]]);
    expect(recoveryTrial(bytes, seeded(1)).failure).toBeUndefined();
  });

  test("are told from the others", () => {
    const decoded = decodeDocument(latin1("\xef\xbb\xbf<a>\xc3\xa9\xe9\xc0\x80</a>"), undefined, true);
    expect(decoded).toMatchObject({ text: "<a>ééÀ€</a>", encoding: "utf-8", bom: true, strays: [4, 5, 6] });
  });
});

test("a declaration that comes late still names the encoding, but not one in a comment", () => {
  const late = latin1(`\nWarning <!-- <b> -->\n${declared("windows-1251", "\xe4\xe0")}`);
  const commented = Buffer.from('<!-- <?xml version="1.0" encoding="latin1"?> --><a>да</a>');
  for (const bytes of [late, commented]) {
    expect(recovered(bytes)[0]).toBe("<a>да</a>");
    expect(streamed(split(bytes, 1))).toEqual(["<a>да</a>"]);
  }
});

test("a long stream in a legacy encoding is read whole", () => {
  const bytes = latin1(declared("Shift_JIS", `${"\x93\xfa".repeat(40_000)}x`));
  for (const size of [999, 1e6]) expect(streamed(split(bytes, size))).toEqual([`<a>${"日".repeat(40_000)}x</a>`]);
});

test("long text outside the root is one repair, however it arrives", () => {
  const input = `${"x < ".repeat(5000)}<a>${"< &nbsp;".repeat(3000)}</a>${"y".repeat(20_000)}`;
  expect(recovered(input)[1]).toHaveLength(6002);
  expect(recoveryTrial(input, seeded(1)).failure).toBeUndefined();
});

test("mutated documents are read alike whole and in any chunks, and well-formed ones as without the option", () => {
  const random = seeded(5);
  const counts = { clean: 0, repaired: 0, malformed: 0 };
  for (let i = 0; i < 1000; i++) {
    const bytes = dirtyDocument(random);
    const { verdict, failure } = recoveryTrial(i % 3 === 0 ? bytes.toString() : bytes, random);
    expect(failure).toBeUndefined();
    counts[verdict]++;
  }
  for (const verdict in counts) expect(counts[verdict], verdict).toBeGreaterThan(100);
});

describeWithData("the W3C XML conformance suite", () => {
  test("is read with recover as without, wherever that succeeds, and alike in a stream", () => {
    const random = seeded(6);
    let wellFormed = 0;
    for (const { id, file } of readCases("xml-conformance")) {
      const bytes = readFileSync(dataPath("xml-conformance", file));
      expect(recoveryTrial(bytes, random).failure, id).toBeUndefined();
      if (fault(bytes) !== undefined) continue;
      expect(recovered(bytes), id).toEqual([read(bytes), []]);
      wellFormed++;
    }
    expect(wellFormed).toBeGreaterThan(500);
  });
});

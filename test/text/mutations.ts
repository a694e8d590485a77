import { XmlDocument, XmlParseError } from "libxml2-wasm";

/** Well-formed documents that between them use every production. Each has records at the second level. */
export const fixtures = [
  `<?xml version="1.0" encoding="UTF-8"?>\n<!-- orders -->\n<orders xmlns="urn:shop" xmlns:p="urn:price">\n  <order id="1" p:currency='EUR'>\n    <note>Fish &amp; chips &#233; &#x1F41F;</note>\n    <p:total>9.50</p:total>\n  </order>\n  <order id="2"/>\n</orders>\n<?done now?>`,
  `<r>\r\n<a b="x\r\ny\tz" c = '>"'>one\r\ntwo\rthree<![CDATA[<a> ]] & </a>]]></a><!-- <a> - --><a><a/><a>é😀€</a ></a>\r\n<?pi <a> ?><é ü="ß"/></r>`,
  `<?xml version="1.0" standalone="yes"?><!DOCTYPE r [\n<!ELEMENT r (a|b)*>\n<!ELEMENT a (#PCDATA|b)*>\n<!ELEMENT b ((c,d?)|e+)>\n<!-- ] > ' -->\n<!ENTITY t "x &#38;#60; ]>">\n<!ENTITY m '<b k="&t;">&t;</b>'>\n<!ATTLIST a id ID #IMPLIED kind (x|y) "x" xmlns:q CDATA #FIXED "urn:q">\n<!NOTATION n PUBLIC "-//N//EN" "n.exe">\n<?pi ]>?>\n]>\n<r><a id=" i ">&m;<q:c/></a>&m;<a v="&t;"/></r>`,
  `<!DOCTYPE r [<!ENTITY % d "<!ENTITY e 'v'>">%d;<!NOTATION g SYSTEM "g"><!ENTITY u SYSTEM "u.gif" NDATA g><!ATTLIST r n NOTATION (g) #REQUIRED t NMTOKENS " a  b ">]><r n="g"><a>&e;</a></r>`,
  `<x:r xmlns:x="urn:a" xmlns:y="urn:b" xml:lang="en"><x:a x:k="1" y:k="2" k="3"><b xmlns="urn:c"><c xmlns=""/></b></x:a><y:a xmlns:y="urn:d">]] &gt;</y:a></x:r>`,
];

const fragments = [
  ..."<>&;\"'/=:!?[]-%# \n\r\taxé0|,()*",
  ..."<a> </a> <a/> <!-- --> <![CDATA[ ]]> <? ?> &amp; &#0; &#x41; &t; &m; %d; xmlns xml \0 \ufffe 😀".split(" "),
  ' a="1"',
  ' xmlns:x="urn:b"',
  '<?xml version="1.0"?>',
];

/** A seeded source of whole numbers below a bound. */
export function seeded(seed) {
  let state = seed >>> 0;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema"';

const attributes = [
  ...["true", "false", "maybe"].map((nil) => `${XSI} i:nil="${nil}"`),
  ...["s:int", "s:date", "s:QName", "s:anyType", "u:x", "__proto__", ""].map((type) => `${XSI} i:type="${type}"`),
  'xmlns=""',
  '__proto__="x"',
];

const values = [
  ..."0 -0 1e999 NaN INF . , 1,2 0000-00-00T24:00:00Z P1Y &quot; &#9; 😀 <a/> <constructor/> <![CDATA[]]>".split(" "),
  "",
  " ",
  "9".repeat(400),
];

/** A document after one edit that tends to leave it well-formed, and so reaches the binder and the datatypes. */
export function rearranged(random, text) {
  const pick = (items) => items[random(items.length)];
  const leaves = /<([\w:]+)[^<>]*(\/>|>[^<]*<\/\1>)/g;
  const leaf = pick(text.match(leaves) ?? [""]);
  const [pattern, edit] = pick([
    [leaves, () => ""],
    [leaves, (found) => found + found],
    [leaves, (found) => leaf + found],
    [/<[\w:]+/g, (found) => `${found} ${pick(attributes)}`],
    [/ [\w:]+="[^"]*"/g, () => ""],
    [/(?<=>)[^<]+(?=<)|(?<==")[^"]*/g, () => pick(values)],
  ]);
  const match = pick([...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + edit(match[0]) + text.slice(match.index + match[0].length) : text;
}

/** The UTF-8 of a document, by default a fixture, after a few random edits. */
export function mutant(random, text = fixtures[random(fixtures.length)]) {
  let bytes = Buffer.from(text);
  for (let edits = 1 + random(2); edits > 0; edits--) {
    const at = random(bytes.length);
    const from = random(bytes.length);
    const fragment = Buffer.from(fragments[random(fragments.length)]);
    const [inserted, removed] = [
      [fragment, 0],
      [fragment, 1],
      [Buffer.alloc(0), 1],
      [Buffer.alloc(0), random(12)],
      [bytes.subarray(from, from + random(20)), 0],
      [Buffer.from([random(256)]), 1],
    ][random(6)];
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }
  return new Uint8Array(random(40) === 0 ? bytes.subarray(0, random(bytes.length)) : bytes);
}

const WARNING = 1;

function libxml2Faults(bytes) {
  try {
    XmlDocument.fromBuffer(bytes).dispose();
    return [];
  } catch (error) {
    if (!(error instanceof XmlParseError)) throw error;
    return error.details.filter((detail) => detail.level > WARNING).map((detail) => detail.message.trim());
  }
}

/** How a verdict (our message, or undefined for well-formed) differs from libxml2's, unless for a known reason. */
export function disagreement(bytes, ours) {
  const theirs = libxml2Faults(bytes);
  if (theirs.length > 0 === (ours !== undefined)) return undefined;
  const text = Buffer.from(bytes).toString();
  const isKnown = (message) => onlyTheirs.some((it) => it.test(message)) || isPrefixInEntity(message, text);
  if (ours === undefined ? theirs.every(isKnown) : onlyOurs(ours, text)) return undefined;
  return { text, ours, theirs };
}

/** What libxml2 refuses although no well-formedness constraint does. */
const onlyTheirs = [
  /is not a valid URI/,
  /Fragment not allowed|Invalid URI/,
  /ID .*already defined/s,
  /xml:(id|space)/,
];

/** libxml2 reads an entity's markup apart from its reference, and so misses the prefixes that are in scope there. */
function isPrefixInEntity(message, text) {
  const [, prefix, local] = /^Namespace prefix (\w+) on (\w+) is not defined/.exec(message) ?? [];
  const isInEntity = new RegExp(`<!ENTITY \\w+ '[^']*<${prefix}:${local}`).test(text);
  return prefix !== undefined && isInEntity && text.includes(`xmlns:${prefix}`);
}

/** What we refuse and libxml2 lets pass. */
function onlyOurs(message, text) {
  // After a parameter entity an undeclared entity is only invalid (§4.1). libxml2 drops it, and we drop nothing.
  if (/is not declared|is external/.test(message) && /entity/.test(message)) return /%[^\s;]+;/.test(text);
  // The rest are places where libxml2 is laxer than the grammar.
  if (/declaration is malformed/.test(message)) return /version=["']1\.["']/.test(text);
  if (/may not contain a parameter entity/.test(message)) return /<!ENTITY.*%[^\s;]+;/s.test(text);
  if (/may not contain "\]\]>".*in the entity/.test(message)) return /="&\w+;"/.test(text);
  if (/Expected a notation name/.test(message)) return /NDATA\s+>/.test(text);
  if (/not a valid qualified name|may not have a colon/.test(message)) return text.includes("<!DOCTYPE");
  if (/Expected white space/.test(message)) return /<!DOCTYPE\S/.test(text);
  // It ignores the hyphens in the name of an encoding.
  if (/encoding .* is not supported/.test(message)) return /"utf8"/i.test(message.replaceAll("-", ""));
  // It also takes a zero byte for the end of the input.
  return /nothing after the root element, found U\+0000/.test(message);
}

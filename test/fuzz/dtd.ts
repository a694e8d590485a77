import { deepStrictEqual, match } from "node:assert/strict";
import { json, XmlSchemaError, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { damaged, pick, some, words } from "./edits.js";

/** DTDs that between them use every production. Each has a module, `m.mod`, and documents that it accepts. */
const samples = [
  {
    dtd: '<!ELEMENT r (a, (b | c)+, a?)><!ELEMENT a (#PCDATA)><!ENTITY % m SYSTEM "m.mod">%m;',
    module: '<?xml version="1.0" encoding="UTF-8"?><!ELEMENT b (#PCDATA | a | c)*>\r\n<!ELEMENT c EMPTY>',
    documents: ["<r><a>x</a><c/><b>y<a/> <c/></b></r>", "<r><a/><b/><a>z</a></r>", "<b><c/>t</b>"],
  },
  {
    dtd: `<!ELEMENT r ANY><!ATTLIST r id ID #IMPLIED to IDREFS #IMPLIED k (x | y) "x" t NMTOKENS ' a  b '>
      <!ENTITY % m PUBLIC "-//X//M//EN" "m.mod">%m;<!ATTLIST r f CDATA #FIXED "&e;&#65;" n NOTATION (g) #IMPLIED>`,
    module: '<!ENTITY e "v &#38;#60;"><!NOTATION g SYSTEM "g"><!ENTITY u SYSTEM "u.gif" NDATA g><!-- c --><?t d?>',
    documents: ['<r id="i" to="i i" k="y">t<r n="g"/></r>', "<r/>"],
  },
  {
    dtd: `<!ENTITY % on "INCLUDE"><!ENTITY % items "a | b"><!ENTITY % model "(%items;)*"><!ENTITY % m SYSTEM "m.mod">
      <![%on;[<!ELEMENT r %model;><![ IGNORE [<!ELEMENT r <![ x ]]> ]]>]]><!ELEMENT a EMPTY><!ATTLIST a %m;>`,
    module: "k NMTOKEN #REQUIRED value ENTITY #IMPLIED",
    documents: ['<r><a k="1"/><a k="2" value="u"/></r>', "<r/>"],
  },
  {
    dtd: `<!ELEMENT r (p:a*, b?)><!ATTLIST r xmlns CDATA #FIXED "urn:r" xmlns:p CDATA "urn:p" xml:lang NMTOKEN "en">
      <!ENTITY % m SYSTEM "m.mod">%m;`,
    module: "<!ELEMENT p:a (#PCDATA)><!ATTLIST p:a p:k CDATA #IMPLIED xlink:href CDATA 'h'><!ELEMENT b (r?)>",
    documents: ['<r xmlns="urn:r" xmlns:p="urn:p"><p:a p:k="1">t</p:a><p:a/><b><r/></b></r>'],
  },
];

const VOCABULARY = [
  ..."<>()[]|,?*+%&;#\"': ",
  ...words(`a b c r k p:a q:a xmlns xmlns:p xml:space xsi:nil __proto__ constructor value content %m; %on; %model; &e; &#0;
    <!ELEMENT <!ATTLIST <!ENTITY <![ ]]> <!-- --> <? ?> EMPTY ANY PCDATA CDATA ID IDREF NMTOKENS NOTATION SYSTEM PUBLIC NDATA
    FIXED REQUIRED IMPLIED INCLUDE IGNORE main.dtd http://www.w3.org/XML/1998/namespace`),
];

/** Names that collide with each other, or with the keys that a value has anyway. */
const NAMES = words("r a b c a-b aB A value content items kind any __proto__ p:a");

function particle(random, depth) {
  const term =
    depth > 0 && random(3) === 0
      ? group(random, depth - 1)
      : pick(random, random(4) === 0 ? NAMES : ["a", "b", "c", "r"]);
  return term + pick(random, ["", "", "?", "*", "+"]);
}

const group = (random, depth) => `(${some(random, 3, () => particle(random, depth)).join(pick(random, [",", "|"]))})`;

/** A DTD that is well-formed, so that it gets as far as the content models and the keys. */
function composed(random) {
  const [one, other] = [pick(random, NAMES), pick(random, NAMES)];
  const type = pick(random, words("CDATA ID IDREF NMTOKENS (x|y)"));
  const use = pick(random, ["#IMPLIED", "#REQUIRED", '"x"', '#FIXED "x"']);
  const content = pick(random, ["EMPTY", "ANY", "(#PCDATA)", `(#PCDATA|${other})*`, group(random, 0)]);
  const child = () => `<${pick(random, ["a", "b", "c", one])}/>`;
  return {
    dtd: `<!ELEMENT r ${group(random, 2)}${pick(random, ["", "*"])}><!ELEMENT ${one} ${content}>
      <!ATTLIST ${pick(random, ["r", one])} ${other} ${type} ${use}><!ENTITY % m SYSTEM "m.mod">%m;`,
    module: "<!ELEMENT a EMPTY><!ELEMENT b (#PCDATA)><!ELEMENT c EMPTY>",
    documents: [
      "<r/>",
      `<${one} ${other}="x"/>`,
      ...some(random, 6, () => `<r>${some(random, 4, child).join("")}</r>`),
    ],
  };
}

/** A DTD is refused with the name of a file, or else loads. Then what it accepts comes back through JSON and XML. */
export async function dtdTrial(random, note) {
  const isComposed = random(10) === 0;
  const { dtd, module, documents } = isComposed ? composed(random) : pick(random, samples);
  const files = { "memory:/main.dtd": dtd, "memory:/m.mod": module };
  const victim = random(4) === 0 ? "memory:/m.mod" : "memory:/main.dtd";
  if (!isComposed) files[victim] = damaged(random, files[victim], VOCABULARY);
  const isLax = random(3) === 0;
  note(JSON.stringify({ files, isLax, documents }));

  // Every URL is answered from memory, so that no damaged one leads to a file.
  const options = { resolve: (url) => files[url] ?? "", lax: isLax && (() => {}) };
  const set = await loadXsd("memory:/main.dtd", options).catch((error) => {
    if (!(error instanceof XmlSchemaError)) throw error;
    match(error.message, /\.(dtd|mod)\b/);
  });
  if (set === undefined) return "refused";
  const values = documents.flatMap((text) => xml.safeParse(set.document, text).data ?? []);
  for (const value of values) {
    const written = xml.stringify(set.document, json.parse(set.document, json.stringify(set.document, value)));
    deepStrictEqual(xml.parse(set.document, written), value);
  }
  return values.length > 0 ? "written" : "loaded";
}

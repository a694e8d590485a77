import { deepStrictEqual, equal } from "node:assert/strict";
import { XmlSchemaError, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import * as z from "zod";
import { damaged, pick, some, words } from "./edits.js";
import { unless } from "./trial.js";

const namespaces = { p: "urn:p" };

const document =
  '<r k="1" xml:lang="en" xmlns:p="urn:p"><a k="x" id="i">1</a><!--c--><a><b>2.5</b><?t d?></a><p:c p:k="">😀 t</p:c></r>';

const AXES = words(`ancestor ancestor-or-self attribute child descendant descendant-or-self following following-sibling
  namespace parent preceding preceding-sibling self`);
const NODE_TESTS = words("a a b r k p:c p:* * node() text() comment() processing-instruction('t') __proto__ div");
const SHORT_STEPS = words("a a a b n d p:c @k @p:k @* * . ..");

/** What a version of XPath is made of. A `%` in a form stands for any expression, a `§` for a path and a `¤` for a type. */
const ONE = {
  leaves: words(`0 1 2 -1 .5 1. 2.5 99999999999999999999 '' 'x' "i" 'en' '😀' last() position() true() false() name()`),
  forms: [
    ...words("or and = != < <= > >= + - * div mod").map((operator) => `% ${operator} %`),
    ...words("string number boolean not floor ceiling round string-length normalize-space lang id").map(
      (name) => `${name}(%)`,
    ),
    ...words("count sum name local-name namespace-uri").map((name) => `${name}(§)`),
    ...words("concat contains starts-with substring substring-before substring-after").map((name) => `${name}(%, %)`),
    ...["substring(%, %, %)", "translate(%, %, %)", "(%)", "-%", "§ | §", "(§)[%]", "(§ | §)/§", "id(%)/§", "§[%]"],
  ],
};

const TYPES = words(`string boolean decimal integer byte unsignedLong double float date time dateTime gYear gMonthDay
  duration dayTimeDuration yearMonthDuration hexBinary base64Binary anyURI QName untypedAtomic token`);

const TWO = {
  leaves: [
    ...ONE.leaves,
    ...words(String.raw`() 1e0 1e308 -0e0 $value 'a''b' '(a|b)*' '\p{L}' '$1' 'ix' 'p:c' xs:double('NaN') xs:float('INF')
      xs:date('2024-02-29') xs:time('24:00:00Z') xs:dateTime('-0001-12-31T23:59:59.5+14:00') xs:duration('P1Y1D')
      xs:dayTimeDuration('-PT90M') xs:yearMonthDuration('P13M') xs:hexBinary('0a') xs:QName('p:c') *:c element() attribute(k)`),
  ],
  forms: [
    ...ONE.forms,
    ...words("eq ne lt le gt ge idiv to , is << >> union intersect except").map((operator) => `(% ${operator} %)`),
    ...words(`abs avg max min sum count data empty exists distinct-values reverse exactly-one zero-or-one one-or-more
      upper-case lower-case codepoints-to-string string-to-codepoints normalize-unicode encode-for-uri iri-to-uri root nilled
      node-name year-from-date seconds-from-dateTime timezone-from-time days-from-duration months-from-duration
      adjust-date-to-timezone local-name-from-QName in-scope-prefixes round-half-to-even`).map((name) => `${name}(%)`),
    ...words(`matches tokenize compare ends-with string-join index-of remove subsequence deep-equal dateTime QName
      resolve-QName round-half-to-even adjust-dateTime-to-timezone adjust-time-to-timezone`).map(
      (name) => `${name}(%, %)`,
    ),
    ...words("replace matches insert-before subsequence").map((name) => `${name}(%, %, %)`),
    ...["xs:¤(%)", "(% cast as xs:¤?)", "(% castable as xs:¤)", "(% instance of xs:¤*)", "(% treat as xs:¤+)"],
    ...["(if (%) then % else %)", "(for $v in % return ($v, %))", "(some $v in % satisfies $v = %)", "(%)[%]", "§/(%)"],
    ...["(every $v in §, $w in % satisfies $v ne $w)", "% (: a (: nested :) comment :)"],
  ],
};

function path(random, version, depth) {
  const step = () => {
    const plain = random(3) > 0 ? pick(random, SHORT_STEPS) : `${pick(random, AXES)}::${pick(random, NODE_TESTS)}`;
    if (plain.startsWith(".") || random(4) > 0) return plain;
    return `${plain}[${random(2) ? "@k='x'" : expression(random, version, depth - 1)}]`;
  };
  return pick(random, ["", "", "", "", "/", "//"]) + some(random, 3, step).join(random(6) > 0 ? "/" : "//");
}

function expression(random, version, depth) {
  if (depth <= 0 || random(5) === 0) return random(2) ? pick(random, version.leaves) : path(random, version, 0);
  return pick(random, version.forms).replace(/[%§¤]/g, (hole) => {
    if (hole === "¤") return pick(random, TYPES);
    return (hole === "%" ? expression : path)(random, version, depth - 1);
  });
}

const VOCABULARY = [
  ..."()[]@,/|*.:$'\"-+=<>!? ",
  ...words(":: // .. (: :) 0 1e e5 and or div mod if then for in return as of to xs: p: q: constructor item() text"),
];

/** An expression of the grammar, or more often one that has been damaged. */
function candidate(random, version) {
  const sound = random(6) === 0 ? path(random, version, 1) : expression(random, version, 1 + random(3));
  return random(4) === 0 ? sound : damaged(random, sound, VOCABULARY);
}

const Texts = z.string().array();

/** An XPath 1.0 field is refused at its first use, or else reads. If it can be written too, its value comes back. */
export function fieldTrial(random, note) {
  const source = note(candidate(random, ONE));
  const schema = xml.element("r", z.object({ field: xml.xpath(source, Texts, { namespaces }) }));
  const result = unless([XmlSchemaError], () => xml.safeParse(schema, document));
  if (result === undefined) return "refused";
  const { success, data } = result;
  if (!success) return "issue";
  const written = unless([XmlSchemaError, z.ZodError], () => xml.stringify(schema, data));
  if (written === undefined) return "read";
  deepStrictEqual(xml.parse(schema, written), data);
  return "written";
}

const Typed = z.object({ k: xml.attribute(xs.int()), a: z.string().array(), n: xs.decimal(), d: xs.date() });
const typedDocument = '<r k="1"><a>x</a><a>2</a><n>2.50</n><d>2024-02-29</d></r>';
const typedValue = xml.parse(xml.element("r", Typed), typedDocument);

/** An XPath 2.0 assertion is refused when it is built, or else gives one verdict for reading and for writing. */
export function assertionTrial(random, note) {
  const source = note(candidate(random, TWO));
  const asserted = unless([XmlSchemaError], () => assert(Typed, source, { namespaces }));
  if (asserted === undefined) return "refused";
  const schema = xml.element("r", asserted);
  const { success, error } = xml.safeParse(schema, typedDocument);
  const written = unless([z.ZodError], () => xml.stringify(schema, typedValue, { declaration: false }));
  equal(written !== undefined, success, "Reading and writing disagree");
  if (success) return "true";
  return error.issues[0].message.includes("has an error") ? "error" : "false";
}

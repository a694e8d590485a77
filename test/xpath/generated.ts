import fc from "fast-check";

// Random documents, and expressions of XPath 1.0 about them.

export const namespaces = { p: "urn:p", d: "urn:d" };
const pick = fc.constantFrom;
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const few = (part, maxLength) => fc.array(part, { maxLength, size: "max" }).map((all) => all.join(""));

const text = pick("", "", "1", "2", " 3 ", "-0.5", "2.", "a", "a b", "😀a", "b😀😀", " \n", "i1 i2", "+1");
const attributes = fc
  .tuple(
    fc.subarray(["a", "k", "p:k"]),
    fc.array(text, { minLength: 3, maxLength: 3 }),
    pick("", "", "", ' xmlns="urn:d"', ' xmlns:q="urn:p"', ' xml:lang="en-GB"', ' xml:lang="DE"', ' xml:id="i?"'),
  )
  .map(([names, values, more]) => names.map((name, index) => ` ${name}="${values[index]}"`).join("") + more);
const element = (...widths) =>
  fc
    .tuple(pick("a", "a", "b", "p:a", "div"), attributes, widths.length ? content(...widths) : text)
    .map(([name, given, inner]) => `<${name}${given}>${inner}</${name}>`);
const content = (width, ...widths) => joined(few(joined(text, element(...widths)), width), text);
export const documents = joined('<r xmlns:p="urn:p" k="1">', fc.oneof(content(4, 3, 2), content(24, 1)), "</r>").map(
  (all) => {
    let id = 0;
    return all.replaceAll("i?", () => `i${++id}`);
  },
);

const AXES = `child descendant parent ancestor following-sibling preceding-sibling following preceding self
  descendant-or-self ancestor-or-self`.split(/\s+/);
const nodeTest = pick("*", "*", "node()", "node()", "a", "a", "b", "p:a", "p:*", "d:a", "div", "text()", "comment()");

/** Expressions of each type, nested this deep. */
function grammar(depth) {
  const literals = {
    nodes: pick(".", "..", "*", "a", "@*", "@k", "//a", "(/)", "text()", "../*", "//@k", "../../*", "//node()"),
    string: text.map((value) => `'${value}'`),
    number: pick("0", "1", "2", "3", "1.5", ".5", "-1", "(0 div 0)", "(1 div 0)", "(-1 div 0)"),
    boolean: pick("true()", "false()"),
  };
  if (depth === 0) return { ...literals, any: fc.oneof(...Object.values(literals)) };
  const { nodes, string, number, boolean, any } = grammar(depth - 1);
  const textual = fc.oneof(nodes, string, boolean, joined("count(", nodes, ")"), literals.number);
  const relation = pick(" = ", " != ", " < ", " <= ", " > ", " >= ");
  const position = joined(pick("position()", "last()", "position() mod 2"), relation, pick("1", "2", "last()"));
  const predicates = few(joined("[", fc.oneof(any, position, pick("1", "2", "last()", "last() - 1")), "]"), 2);
  const filtered = fc.oneof(fc.constant(""), predicates);
  const step = fc.oneof(joined(pick(...AXES), "::", nodeTest, filtered), joined(nodeTest, filtered), pick(".", ".."));
  const steps = joined(step, few(joined(pick("/", "/", "//"), step), 1));
  const attribute = joined("/", pick("@*", "@k", "@p:k", "@p:*", "attribute::node()"), pick("", "[1]", "[. > 1]"));
  const beyond = pick(
    "",
    "",
    "/..",
    "/ancestor::*",
    "/self::*",
    "/self::node()",
    "/preceding::*",
    "/following-sibling::*",
  );
  const path = joined(pick("", "", "/", "//", "//*/"), steps);
  const call = (names, ...operands) =>
    joined(
      pick(...names.split(" ")),
      "(",
      ...operands.flatMap((operand, index) => (index ? [", ", operand] : [operand])),
      ")",
    );
  const types = {
    nodes: fc.oneof(
      path,
      path,
      joined(path, attribute, beyond),
      joined("(", nodes, " | ", nodes, ")", filtered),
      joined("(", path, ")", filtered, "/", step),
      call("id", fc.oneof(call("normalize-space", textual), pick("//@k", "@*"))),
    ),
    string: fc.oneof(
      call("string normalize-space name local-name namespace-uri"),
      call("name local-name namespace-uri", nodes),
      call("string normalize-space", textual),
      call("concat substring-before substring-after", textual, textual),
      call("concat translate", textual, textual, textual),
      call("substring", textual, any),
      call("substring", textual, number, number),
    ),
    number: fc.oneof(
      call("number string-length"),
      call("count sum", nodes),
      call("count", joined(pick("preceding", "following"), "-sibling::", nodeTest, filtered)),
      call("count", joined(pick(".", "..", "*"), "/namespace::", pick("*", "p", "xml", "node()"))),
      call("string-length", textual),
      call("number floor ceiling round", any),
      joined("(", any, pick(" + 1 - ", " * ", " div ", " mod ", " - -"), any, ")"),
    ),
    boolean: fc.oneof(
      call("boolean not", any),
      call("starts-with contains", textual, textual),
      call("lang", pick("'en'", "'EN-gb'", "'de'", "'e'")),
      joined("(", any, relation, any, ")"),
      joined("(", nodes, relation, nodes, ")"),
      joined("(", any, pick(" or ", " and "), any, fc.oneof(relation, pick(" or ", " and ")), any, ")"),
    ),
  };
  for (const [type, own] of Object.entries(types)) {
    types[type] = fc.oneof({ arbitrary: own, weight: 4 }, { arbitrary: literals[type], weight: 1 });
  }
  return { ...types, any: fc.oneof(...Object.values(types)) };
}

export const expressions = grammar(2);
export const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };

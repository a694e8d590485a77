import { NAMES } from "./random-schemas.js";

// What real documents have and the writer's lack, and the read options that go with it.

const TOKEN = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<[^>]*>|&[^;]*;|[^<&]/gsu;
const isStartTag = (token) => /^<[^/!]/.test(token);

/** Rewrites about one in `rarity` of a document's tags and characters, other than the root's end tag. */
function sprinkle(text, random, rarity, rewrite) {
  const tokens = text.match(TOKEN);
  return tokens
    .map((token, at) => (at < tokens.length - 1 && random.below(rarity) === 0 ? rewrite(token) : token))
    .join("");
}

/** Puts something after some tokens, or into some empty elements. */
function insert(text, random, rarity, make) {
  return sprinkle(text, random, rarity, (token) => {
    const [, name, attributes] = /^<([^\s/>!]+)([^>]*)\/>$/.exec(token) ?? [];
    return name === undefined ? token + make() : `<${name}${attributes}>${make()}</${name}>`;
  });
}

function respell(token, random) {
  if (isStartTag(token))
    return random.pick([token.replace(/\/>$/, " />"), token.includes("'") ? token : token.replaceAll('"', "'")]);
  if (!/^[^<&\s]$/u.test(token)) return token;
  return random.pick([`&#${token.codePointAt(0)};`, `<![CDATA[${token}]]>`]);
}

const XINCLUDE = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const PLAIN_LEAF = /<([a-d])>\w+<\/\1>/;

/** Each gives another text, and sets the options that it needs. */
const HABITS = {
  comments: (text, random) => insert(text, random, 6, () => random.pick(["<!--c-->", "<!-- <a/> -->", "<?pi x?>"])),
  commentedLines: (text, random, options) => {
    options.comments = random.pick(["move", undefined]);
    return text.replace(/>\n( *)(?=<)/g, (all, indent) =>
      random.pick([all, `> <!--end-->\n${indent}`, `${all}<!--above-->\n${indent}`]),
    );
  },
  spellings: (text, random) => sprinkle(text, random, 5, (token) => respell(token, random)),
  lineEnds: (text) => text.replaceAll("\n", "\r\n"),
  skippedChildren: (text, random, options, told) => {
    options.unknownElements = random.pick(["ignore", (skipped) => told.push(skipped)]);
    const [name, uri] = [random.pick(NAMES), random.pick(["", ' xmlns="urn:unknown"'])];
    return insert(text, random, 12, () => random.pick(["<u/>", "<u>t<w/></u>", `<${name}${uri}>1</${name}>`]));
  },
  skippedAttributes: (text, random, options, told) => {
    options.unknownAttributes = random.pick([undefined, "ignore", (skipped) => told.push(skipped)]);
    const name = random.pick(["u", "m", ...NAMES]);
    const mayHave = (token) => isStartTag(token) && !token.includes(` ${name}=`);
    return sprinkle(text, random, 3, (token) => (mayHave(token) ? token.replace(/ ?\/?>$/, ` ${name}="1"$&`) : token));
  },
  order: (text, _, options) => {
    options.order = "any";
    return text.replace(/(<([a-d])>\w*<\/\2>)(\s*)(<([a-d])>\w*<\/\5>)/, "$4$3$1");
  },
  ignoreCase: (text, _, options) => {
    options.ignoreCase = true;
    return text.replace(/(?<=<\/?)[abv](?=[\s/>])/g, (name) => name.toUpperCase());
  },
  ignoreNamespaces: (text, _, options) => {
    options.ignoreNamespaces = true;
    return text.replace('xmlns="urn:s"', 'xmlns="urn:loose"');
  },
  namespaceAliases: (text, random, options) => {
    const older = text.includes('xmlns=""') || random.below(3) > 0 ? "urn:old-s" : "";
    options.namespaceAliases = { [older]: "urn:s", "urn:old-t": "urn:t" };
    return text
      .replaceAll('xmlns="urn:s"', `xmlns="${older}"`)
      .replaceAll("urn:s", "urn:old-s")
      .replaceAll("urn:t", "urn:old-t");
  },
  emptyAsAbsent: (text, random, options) => {
    options.emptyAsAbsent = random.pick([true, "invalid"]);
    return text.replace(PLAIN_LEAF, "<$1/>");
  },
  recover: (text, _, options) => {
    options.recover = true;
    return `${text.replace("&amp;", "& ")}junk`;
  },
  limits: (text, _, options) => {
    options.limits = { depth: 8, issues: 1 };
    return text;
  },
  xinclude: (text, _, options) => {
    const [leaf] = PLAIN_LEAF.exec(text) ?? [];
    Object.assign(options, { xinclude: true, baseUrl: "file:///a/doc.xml", resolve: () => leaf });
    return text.replace(PLAIN_LEAF, `<xi:include ${XINCLUDE} href="part.xml"/>`);
  },
  loadDtd: (text, _, options) => {
    const dtd = '<!ENTITY e "one"><!ATTLIST v a CDATA "1">';
    if (options.xinclude) return text;
    Object.assign(options, { loadDtd: true, resolve: () => dtd });
    return `<!DOCTYPE r SYSTEM "r.dtd">${text.replace(">one", ">&e;")}`;
  },
};

/** A document with some of those habits, the options to read it with, and the list that their functions add to. */
export function inhabited(written, random) {
  const [options, told] = [{}, []];
  const habits = Object.keys(HABITS).filter((_, at) => random.below(at < 6 ? 3 : 10) === 0);
  const text = habits.reduce((one, habit) => HABITS[habit](one, random, options, told), written);
  const encoding = random.pick(["utf-8", "utf-16le", ...Array(6).fill(undefined)]);
  if (encoding !== undefined) options.encoding = encoding;
  return { text, source: encoding ? Buffer.from(text, encoding) : text, options, habits, told };
}

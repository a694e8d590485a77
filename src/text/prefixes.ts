const NAME_CHARACTER = /[\w.\-\u00B7-\uFFFF]/;
const LOCAL_START = /[A-Za-z_*\u00C0-\uFFFF]/;

type Scope = { lookup(prefix: string): string | undefined };

/** The prefixes of a text that has nothing else, as in `mc:Ignorable="w14 wp14"` or XSLT's `"#default xs"`. */
function listedPrefixes(text: string, scope: Scope): [string, string][] {
  const listed: [string, string][] = [];
  WORD.lastIndex = 0;
  for (let word = WORD.exec(text)?.[0]; word !== undefined; word = WORD.exec(text)?.[0]) {
    if (word === "xml" || word === "#default") continue;
    const uri = scope.lookup(word);
    if (uri === undefined) return [];
    if (uri !== "") listed.push([word, uri]);
  }
  return listed;
}

const WORD = /[^ \t\r\n]+/g;

/** The prefixes in scope that a text seems to use, as in `p:name` or as a list of them, with their URIs. */
export function usedPrefixes(text: string, scope: Scope): [string, string][] {
  if (!text.includes(":")) return listedPrefixes(text, scope);
  const used: [string, string][] = [];
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    if (!LOCAL_START.test(text.charAt(colon + 1))) continue;
    let start = colon;
    while (start > 0 && NAME_CHARACTER.test(text.charAt(start - 1))) start--;
    const prefix = text.slice(start, colon).replace(/^[\d.-]+/, "");
    const uri = prefix === "" || prefix === "xml" || prefix === "xmlns" ? undefined : scope.lookup(prefix);
    // An alias can make a prefix stand for no namespace, which no declaration can say.
    if (uri) used.push([prefix, uri]);
  }
  return used;
}

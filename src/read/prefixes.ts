const NAME_CHARACTER = /[\w.\-\u00B7-\uFFFF]/;
const LOCAL_START = /[A-Za-z_*\u00C0-\uFFFF]/;

/** The prefixes in scope that a text seems to use, as in `p:name`, with their URIs. */
export function usedPrefixes(text: string, scope: { lookup(prefix: string): string | undefined }): [string, string][] {
  const used: [string, string][] = [];
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    if (!LOCAL_START.test(text.charAt(colon + 1))) continue;
    let start = colon;
    while (start > 0 && NAME_CHARACTER.test(text.charAt(start - 1))) start--;
    const prefix = text.slice(start, colon).replace(/^[\d.-]+/, "");
    const uri = prefix === "" || prefix === "xml" || prefix === "xmlns" ? undefined : scope.lookup(prefix);
    if (uri !== undefined) used.push([prefix, uri]);
  }
  return used;
}

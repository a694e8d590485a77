// The comments that are about an element, for `comments: "move"`.

export interface Comments {
  /** The lines right above it, each without its indentation. */
  readonly above: readonly string[];
  /** Those that end its line, with the blanks before them. */
  readonly after: string;
}

export const NO_COMMENTS: Comments = { above: [], after: "" };

const COMMENT = "<!--(?:[^-]|-[^-])*-->";
const LINE_END_COMMENTS = /* @__PURE__ */ new RegExp(`^(?:[ \\t]*${COMMENT})+(?=[ \\t]*[\\r\\n])`);
const ONLY_COMMENTS = /* @__PURE__ */ new RegExp(`^(?:[ \\t]*${COMMENT})+[ \\t]*$`);
/** What may span lines, and so hide a line end; or a line end. */
const ASIDE_OR_LINE_END = /<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|(\r\n?|\n)/gs;

/** The comments at the start of the gap after an element, if they end its line. */
export function commentsAfter(gap: string): string {
  return LINE_END_COMMENTS.exec(gap)?.[0] ?? "";
}

/** The lines of comments at the end of the gap before an element, and the gap without them. */
export function commentsAbove(gap: string): [lines: string[], rest: string] {
  const ends = [...gap.matchAll(ASIDE_OR_LINE_END)].filter(([, lineEnd]) => lineEnd !== undefined);
  const startOfLine = (nth: number): number => ends[nth].index + ends[nth][0].length;
  const indent = ends.length === 0 ? undefined : gap.slice(startOfLine(ends.length - 1));
  if (indent === undefined || /[^ \t]/.test(indent)) return [[], gap];
  const lines: string[] = [];
  // The gap's first line is that of the tag before it.
  let nth = ends.length - 1;
  for (; nth > 0; nth--) {
    const line = gap.slice(startOfLine(nth - 1), ends[nth].index);
    if (!ONLY_COMMENTS.test(line)) break;
    lines.push(line.trimStart());
  }
  return [lines.reverse(), gap.slice(0, startOfLine(nth)) + indent];
}

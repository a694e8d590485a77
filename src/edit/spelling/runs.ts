import type { Source } from "../document/source.js";

/** A stretch of source, and the text that it stands for. */
export interface Run {
  /** Only a plain run can be cut. Markup has no text, and an edit of the text around it keeps it. */
  readonly kind: "plain" | "spelt" | "entity" | "markup";
  readonly raw: string;
  readonly text: string;
  /** Whether what follows it is within a CDATA section. */
  readonly cdata: boolean;
}

export function plainRun(text: string, cdata = false): Run {
  return { kind: "plain", raw: text, text, cdata };
}

export function markupRun(raw: string, cdata = false): Run {
  return { kind: "markup", raw, text: "", cdata };
}

export const OPEN = "<![CDATA[";
export const CLOSE = "]]>";
const LINE_END = String.raw`\r\n?`;
const FORBIDDEN = String.raw`[^\t\n\r -\uFFFD]`;
const REFERENCE = String.raw`&[^\s&;<"']+;`;
const TAG = String.raw`<[/A-Za-z_\xC0-\uFFFD](?:[^"'<>]*(?:"[^"]*"|'[^']*'))*[^"'<>]*>`;
const ASIDE = String.raw`<!--[^]*?-->|<\?[A-Za-z_\xC0-\uFFFD][^]*?\?>|<!\[CDATA\[[^]*?\]\]>`;
const special = (...parts: string[]): RegExp => new RegExp([LINE_END, FORBIDDEN, ...parts].join("|"), "g");
const IN_CDATA = /* @__PURE__ */ special();
const IN_CONTENT = /* @__PURE__ */ special(REFERENCE, ASIDE, TAG);
const IN_ATTRIBUTE = /* @__PURE__ */ special(REFERENCE, "[\t\n]");

/** Whether a run is a tag of an element that reading passed over. */
export function isTag({ kind, raw }: Run): boolean {
  return kind === "markup" && /^<[^!?]/.test(raw);
}

/** Rewrites the tags in some content, but nothing that only looks like one, as in a comment. */
export function replaceTags(content: string, replace: (tag: string) => string): string {
  return content.replace(IN_CONTENT, (token) => (isTag(markupRun(token)) ? replace(token) : token));
}

/** Takes apart content, or the value of an attribute. */
export function runsOf(raw: string, source: Source, inAttribute = false): Run[] {
  const runs: Run[] = [];
  const scan = (text: string, pattern: RegExp, cdata: boolean): void => {
    let from = 0;
    // Most texts have no match, and a search costs far less than an iterator.
    for (const { 0: token, index } of text.search(pattern) < 0 ? [] : text.matchAll(pattern)) {
      if (index > from) runs.push(plainRun(text.slice(from, index), cdata));
      from = index + token.length;
      if (token.startsWith(OPEN)) {
        runs.push(markupRun(OPEN, true));
        scan(token.slice(OPEN.length, -CLOSE.length), IN_CDATA, true);
        runs.push(markupRun(CLOSE));
      } else if (token[0] === "&") {
        const { text, isEntity } = source.resolve(token);
        runs.push({ kind: isEntity ? "entity" : "spelt", raw: token, text, cdata });
      } else if (/^[\r\n\t]/.test(token))
        runs.push({ kind: "spelt", raw: token, text: inAttribute ? " " : "\n", cdata });
      else runs.push(markupRun(token, cdata));
    }
    if (from < text.length) runs.push(plainRun(text.slice(from), cdata));
  };
  scan(raw, inAttribute ? IN_ATTRIBUTE : IN_CONTENT, false);
  return runs;
}

export function rawOf(runs: readonly Run[]): string {
  return runs.reduce((all, { raw }) => all + raw, "");
}

/** The source of the comments and instructions among some runs. */
export function asidesIn(runs: readonly Run[]): string {
  return rawOf(runs.filter(({ kind, raw }) => kind === "markup" && /^<(?:!--|\?)/.test(raw)));
}

export function textOfRuns(runs: readonly Run[]): string {
  return runs.reduce((all, { text }) => all + text, "");
}

/** Cuts runs at offsets in their text, in ascending order. Markup at a cut goes before it, unless `isEarly` says not. */
export function cutAt(
  runs: readonly Run[],
  offsets: readonly number[],
  isEarly = (_nth: number, _run: Run) => true,
): Run[][] {
  const parts: Run[][] = [[]];
  let at = 0;
  for (let run of runs) {
    for (;;) {
      const room = (offsets[parts.length - 1] ?? Infinity) - at;
      if (room <= 0 && (run.text !== "" || !isEarly(parts.length - 1, run))) parts.push([]);
      else if (room < run.text.length && run.kind === "plain") {
        const [head, tail] = [run.text.slice(0, room), run.text.slice(room)];
        parts.at(-1)?.push({ ...run, raw: head, text: head });
        at += room;
        run = { ...run, raw: tail, text: tail };
      } else break;
    }
    parts.at(-1)?.push(run);
    at += run.text.length;
  }
  while (parts.length <= offsets.length) parts.push([]);
  return parts;
}

/** The start tags of the skipped elements that are within no other. */
function outermostStartTags(runs: readonly Run[]): Set<Run> {
  const found = new Set<Run>();
  let depth = 0;
  for (const run of runs.filter(isTag)) {
    const isWholeElement = run.raw.endsWith("/>") || run.raw.includes("<", 1);
    if (run.raw[1] === "/") depth--;
    else if (!isWholeElement && depth++ === 0) found.add(run);
  }
  return found;
}

/**
 * The source of each of some consecutive texts that make up the runs. A CDATA section is closed at a cut, and a skipped
 * element that begins there comes after it.
 */
export function splitRuns(runs: readonly Run[], texts: readonly string[]): string[] {
  let sum = 0;
  const offsets = texts.slice(0, -1).map(({ length }) => {
    sum += length;
    return sum;
  });
  let isOpen = false;
  const outermost = outermostStartTags(runs);
  return cutAt(runs, offsets, (_, run) => !outermost.has(run)).map((part) => {
    if (part.length === 0) return "";
    const opener = isOpen ? OPEN : "";
    isOpen = part.at(-1)?.cdata === true;
    return opener + rawOf(part) + (isOpen ? CLOSE : "");
  });
}

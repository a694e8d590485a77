import type { Style } from "../document/element.js";
import type { Source } from "../document/source.js";
import { spellingsIn, withSpellings } from "./spellings.js";

/** A stretch of source, and the text that it stands for. */
export interface Run {
  /** Only a plain run can be cut. Markup has no text, and an edit of the text around it keeps it. */
  readonly kind: "plain" | "spelt" | "entity" | "markup";
  readonly raw: string;
  readonly text: string;
  /** Whether what follows it is within a CDATA section. */
  readonly cdata: boolean;
}

export function markupRun(raw: string, cdata = false): Run {
  return { kind: "markup", raw, text: "", cdata };
}

const [OPEN, CLOSE] = ["<![CDATA[", "]]>"];
const LINE_END = String.raw`\r\n?`;
const FORBIDDEN = String.raw`[^\t\n\r -\uFFFD]`;
const REFERENCE = String.raw`&[^\s&;<"']+;`;
const TAG = String.raw`<[/A-Za-z_\xC0-\uFFFD](?:[^"'<>]*(?:"[^"]*"|'[^']*'))*[^"'<>]*>`;
const ASIDE = String.raw`<!--[^]*?-->|<\?[A-Za-z_\xC0-\uFFFD][^]*?\?>|<!\[CDATA\[[^]*?\]\]>`;
const special = (...parts: string[]): RegExp => new RegExp([LINE_END, FORBIDDEN, ...parts].join("|"), "g");
const IN_CDATA = /* @__PURE__ */ special();
const IN_CONTENT = /* @__PURE__ */ special(REFERENCE, ASIDE, TAG);
const IN_ATTRIBUTE = /* @__PURE__ */ special(REFERENCE, "[\t\n]");

/** Takes apart content, or the value of an attribute. */
export function runsOf(raw: string, source: Source, inAttribute = false): Run[] {
  const runs: Run[] = [];
  const scan = (text: string, pattern: RegExp, cdata: boolean): void => {
    const plain = (part: string): void => void (part && runs.push({ kind: "plain", raw: part, text: part, cdata }));
    let from = 0;
    for (const { 0: token, index } of text.matchAll(pattern)) {
      plain(text.slice(from, index));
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
    plain(text.slice(from));
  };
  scan(raw, inAttribute ? IN_ATTRIBUTE : IN_CONTENT, false);
  return runs;
}

export function rawOf(runs: readonly Run[]): string {
  return runs.map(({ raw }) => raw).join("");
}

export function textOfRuns(runs: readonly Run[]): string {
  return runs.map(({ text }) => text).join("");
}

/** Cuts runs at offsets in their text, in ascending order. Markup at a cut goes before it, unless `isEarly` says not. */
function cutAt(runs: readonly Run[], offsets: readonly number[], isEarly = (_nth: number) => true): Run[][] {
  const parts: Run[][] = [[]];
  let at = 0;
  for (let run of runs) {
    for (;;) {
      const room = (offsets[parts.length - 1] ?? Infinity) - at;
      if (room <= 0 && (run.text !== "" || !isEarly(parts.length - 1))) parts.push([]);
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

/** The source of each of some consecutive texts that make up the runs. A CDATA section is closed at a cut. */
export function splitRuns(runs: readonly Run[], texts: readonly string[]): string[] {
  let sum = 0;
  const offsets = texts.slice(0, -1).map(({ length }) => {
    sum += length;
    return sum;
  });
  let isOpen = false;
  return cutAt(runs, offsets).map((part) => {
    if (part.length === 0) return "";
    const opener = isOpen ? OPEN : "";
    isOpen = part.at(-1)?.cdata === true;
    return opener + rawOf(part) + (isOpen ? CLOSE : "");
  });
}

/** The range of the old text that differs from the new. */
function differing(old: string, next: string): [from: number, to: number] {
  const most = Math.min(old.length, next.length);
  let [from, same] = [0, 0];
  while (from < most && old[from] === next[from]) from++;
  while (same < most - from && old[old.length - 1 - same] === next[next.length - 1 - same]) same++;
  // What is kept must not join the new text into "]]>", or be half a character.
  while (from > 0 && /[\]\uD800-\uDBFF]/.test(old[from - 1] as string)) from--;
  while (same > 0 && /[\]>\uDC00-\uDFFF]/.test(old[old.length - same] as string)) same--;
  return [from, old.length - same];
}

/** Where among the runs of a replaced range the new text goes: into a CDATA section, if there is one. */
function placeIn(replaced: readonly Run[], isAtStart: boolean): number {
  const inCdata = replaced.findIndex(({ cdata }) => cdata);
  if (inCdata >= 0)
    return replaced[inCdata]?.raw === OPEN && replaced[inCdata]?.kind === "markup" ? inCdata + 1 : inCdata;
  const first = replaced.findIndex(({ text }) => text !== "");
  return first >= 0 ? first : isAtStart ? replaced.length : 0;
}

/** New text is spelt character by character where that is needed, so that its runs can still be cut anywhere. */
const PIECE = /[^&<>"'\]\p{Cc}\x80-\u{10FFFF}]+|\]{0,2}>|./gsu;

/** The length of a "<", or of an "&" and a name, at the end of a text. */
function bareTailOf(text: string): number {
  return /(?:<|&[#\w.:\x80-\uFFFD-]*)$/.exec(text)?.[0].length ?? 0;
}

/** The runs for another text. They keep their markup, and the spelling of what the two texts have in common. */
export function rewrite(
  runs: readonly Run[],
  next: string,
  spellOut: (text: string) => string,
  style: Style,
): readonly Run[] {
  const old = textOfRuns(runs);
  if (old === next) return runs;
  let [from, to] = differing(old, next);
  let start = 0;
  for (const { kind, raw, text, cdata } of runs) {
    const end = start + text.length;
    if (kind === "entity" && start <= from && to <= end && start < to && from < end) {
      style.refuse(`The change falls inside the text of the entity ${raw}, which an edit cannot change`);
    }
    // A bare "&" or "<" that `recover` let pass must not join the new text into markup.
    if (kind === "plain" && !cdata && start < from && from <= end) from -= bareTailOf(text.slice(0, from - start));
    if (kind !== "plain" && start < from && from < end) from = start;
    if (kind !== "plain" && start < to && to < end) to = end;
    start = end;
  }

  const [head = [], replaced = [], tail = []] = cutAt(runs, [from, to], (nth) => nth === 1);
  const isMarkup = ({ text }: Run): boolean => text === "";
  const place = placeIn(replaced, from === 0 && old !== "");
  const before = [...head, ...replaced.slice(0, place).filter(isMarkup)];
  const cdata = before.at(-1)?.cdata === true;
  const text = next.slice(from, next.length - (old.length - to));
  const spelt = (part: string): Run => {
    const escaped = cdata ? style.escaper.cdata(part).slice(OPEN.length, -CLOSE.length) : spellOut(part);
    const raw = escaped === "\n" ? style.newline : escaped;
    return { kind: raw === part ? "plain" : "spelt", raw, text: part, cdata };
  };
  const added = withSpellings(text, cdata ? [] : spellingsIn(replaced)).flatMap((part) =>
    typeof part === "string" ? (part.match(PIECE) ?? []).map(spelt) : part,
  );
  return [...before, ...added, ...replaced.slice(place).filter(isMarkup), ...tail];
}

import { notBlank } from "../../text/characters.js";
import { addHunk, diff, type Hunk } from "./diff.js";
import { isTag, type Run } from "./runs.js";

// Which stretches of a text have changed. All that lies between them keeps its source.

/** A number, a word of a script that has spaces, some white space, or any other character. */
const TOKEN = /\d+(?:\.\d+)*|[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}\p{M}]+|[ \t\r\n]+|./gsu;
const CHARACTER = /./gsu;

/** An old text, with the offsets in it of all that is not plain. */
class Marks {
  /** The run that each character is from. */
  private readonly owners: Int32Array;
  private readonly starts: number[] = [];

  constructor(
    private readonly runs: readonly Run[],
    readonly text: string,
  ) {
    this.owners = new Int32Array(text.length + 1).fill(runs.length);
    let start = 0;
    for (const [at, run] of runs.entries()) {
      this.starts.push(start);
      this.owners.fill(at, start, start + run.text.length);
      start += run.text.length;
    }
  }

  /** The run that has the character at an offset, and where it starts. */
  runAt(offset: number): [run: Run | undefined, start: number] {
    const at = this.owners[offset] ?? -1;
    return [this.runs[at], this.starts[at] ?? offset];
  }

  /** The runs from the first character of a hunk to its last. */
  within({ from, to }: Pick<Hunk, "from" | "to">): Run[] {
    return from < to ? this.runs.slice(this.owners[from], this.owners[to - 1] + 1) : [];
  }
}

/** A hunk without what its two sides begin and end with. */
export function trimmed(old: string, next: string, hunk: Hunk): Hunk {
  let { from, to, nextFrom, nextTo } = hunk;
  for (; from < to && nextFrom < nextTo && old[from] === next[nextFrom]; nextFrom++) from++;
  for (; from < to && nextFrom < nextTo && old[to - 1] === next[nextTo - 1]; nextTo--) to--;
  return { from, to, nextFrom, nextTo };
}

/** The differences within a hunk, by the parts that a pattern cuts its two sides into. */
function diffBy(pattern: RegExp, old: string, next: string, hunk: Hunk): Hunk[] {
  const cut = (text: string, from: number, to: number): [string[], number[]] => {
    const parts = text.slice(from, to).match(pattern) ?? [];
    const offsets = [from];
    for (const { length } of parts) offsets.push(offsets[offsets.length - 1] + length);
    return [parts, offsets];
  };
  const [olds, offsets] = cut(old, hunk.from, hunk.to);
  const [nexts, nextOffsets] = cut(next, hunk.nextFrom, hunk.nextTo);
  return diff(olds, nexts).map(({ from, to, nextFrom, nextTo }) => ({
    from: offsets[from],
    to: offsets[to],
    nextFrom: nextOffsets[nextFrom],
    nextTo: nextOffsets[nextTo],
  }));
}

/**
 * Joins the hunks that only white space parts, where there are tags among them. Such a stretch has been reworded, and
 * markup should not pass to whichever new word has its place.
 */
function joinReworded(marks: Marks, hunks: readonly Hunk[]): Hunk[] {
  const groups: Hunk[][] = [];
  for (const [at, hunk] of hunks.entries()) {
    if (at === 0 || notBlank.test(marks.text.slice(hunks[at - 1].to, hunk.from))) groups.push([hunk]);
    else groups[groups.length - 1].push(hunk);
  }
  return groups.flatMap((group) => {
    const { to, nextTo } = group[group.length - 1];
    const whole = { ...group[0], to, nextTo };
    return marks.within(whole).some(isTag) ? [whole] : group;
  });
}

/** A hunk of whole words, narrowed to the characters that differ. */
function narrowed(marks: Marks, next: string, hunk: Hunk): Hunk[] {
  const { text } = marks;
  const runs = marks.within(hunk);
  if (runs.length <= 1) return [trimmed(text, next, hunk)];
  // One word with markup in it. If most of it is still there, so is the markup.
  if (!/[ \t\r\n]/.test(text.slice(hunk.from, hunk.to))) {
    const parts = diffBy(CHARACTER, text, next, hunk);
    const lost = parts.reduce((sum, { from, to }) => sum + to - from, 0);
    if (2 * lost <= hunk.to - hunk.from) return parts;
  }
  return [runs.some(isTag) ? hunk : trimmed(text, next, hunk)];
}

/** The length of a "<", or of an "&" and a name, at the end of a text. */
function bareTailOf(text: string): number {
  let start = text.length;
  while (/[#\w.:\x80-\uFFFD-]/.test(text[start - 1] ?? "")) start--;
  return text[start - 1] === "&" ? text.length - start + 1 : Number(text.endsWith("<"));
}

/** The offset at or before `from`, and not before `least`, up to which the old source can be kept. */
function startOf(marks: Marks, from: number, least: number): number {
  let at = from;
  // What is kept must not join the new text into "]]>", or be half a character.
  while (at > least && /[\]\uD800-\uDBFF]/.test(marks.text[at - 1])) at--;
  const [run, start] = marks.runAt(at - 1);
  if (run === undefined || at <= least) return at;
  // Only a plain run can be cut. A carriage return would make one line end with a line feed that came to follow it.
  if (run.kind !== "plain") return at < start + run.text.length || run.raw === "\r" ? startOf(marks, start, least) : at;
  // A bare "&" or "<" that `recover` let pass must not join the new text into markup.
  return run.cdata ? at : at - bareTailOf(marks.text.slice(Math.max(start, least), at));
}

/** The offset at or after `to` from which the old source can be kept. */
function endOf(marks: Marks, to: number, most: number): number {
  let at = to;
  while (at < most && /[\]>\uDC00-\uDFFF]/.test(marks.text[at])) at++;
  const [run, start] = marks.runAt(at);
  return run === undefined || run.kind === "plain" || start === at ? at : start + run.text.length;
}

/** Widens hunks until the source can be cut at their ends, and joins those that then meet. */
function widened(marks: Marks, hunks: readonly Hunk[]): Hunk[] {
  const wide: Hunk[] = [];
  for (const [at, hunk] of hunks.entries()) {
    const least = wide.at(-1)?.to ?? 0;
    const most = hunks[at + 1]?.from ?? marks.text.length;
    const from = Math.max(startOf(marks, hunk.from, least), least);
    const to = Math.min(endOf(marks, hunk.to, most), most);
    addHunk(wide, { from, to, nextFrom: hunk.nextFrom - (hunk.from - from), nextTo: hunk.nextTo + (to - hunk.to) });
  }
  return wide;
}

/** The stretches of some runs' text to replace, in ascending order. `span` reaches from the first difference to the last. */
export function changesIn(runs: readonly Run[], old: string, next: string, span: Hunk): Hunk[] {
  const marks = new Marks(runs, old);
  if (marks.within(span).length <= 1) return widened(marks, [span]);
  const words = diffBy(TOKEN, old, next, { from: 0, to: old.length, nextFrom: 0, nextTo: next.length });
  return widened(
    marks,
    joinReworded(marks, words).flatMap((hunk) => narrowed(marks, next, hunk)),
  );
}

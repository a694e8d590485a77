import type { Style } from "../document/element.js";
import { changesIn, trimmed } from "./changes.js";
import type { Hunk } from "./diff.js";
import { CLOSE, cutAt, isTag, OPEN, plainRun, type Run, textOfRuns } from "./runs.js";

/** New text is spelt character by character where that is needed, so that its runs can still be cut anywhere. */
const PIECE = /[^&<>"'\]\p{Cc}\x80-\u{10FFFF}]+|\]{0,2}>|./gsu;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these need references
const SPECIAL = /[&<>"'\0-\x1F\x7F-\x9F\u2028]/;

/** Whether a text is its own source wherever it stands. Put in place of another such, it has no spelling to keep. */
export function hasOneSpelling(text: string, { escaper }: Style): boolean {
  return !SPECIAL.test(text) && escaper.firstNeedingReference(text) === undefined;
}

const isMarkup = ({ text }: Run): boolean => text === "";

function refuseWithinEntity(runs: readonly Run[], { from, to }: Hunk, style: Style): void {
  let start = 0;
  for (const { kind, raw, text } of runs) {
    const end = start + text.length;
    if (kind === "entity" && start <= from && to <= end && start < to && from < end) {
      style.refuse(`The change falls inside the text of the entity ${raw}, which an edit cannot change`);
    }
    start = end;
  }
}

/** Replaced runs without the tags of the elements whose text is all gone. One that holds all of the old text gets the new. */
function withoutEmptied(replaced: readonly Run[], hasNewText: boolean): Run[] {
  const { length } = textOfRuns(replaced);
  const open: { at: number; offset: number }[] = [];
  /** For the start tag of each such element, where its end tag is. */
  const ends = new Map<number, number>();
  let offset = 0;
  for (const [at, run] of replaced.entries()) {
    offset += run.text.length;
    if (!isTag(run) || run.raw.endsWith("/>")) continue;
    if (run.raw[1] !== "/") open.push({ at, offset });
    else {
      const start = open.pop() ?? { at, offset };
      const held = offset - start.offset;
      if (held > 0 && !(hasNewText && held === length)) ends.set(start.at, at);
    }
  }
  let end = -1;
  return replaced.filter((run, at) => {
    end = Math.max(end, ends.get(at) ?? -1);
    return at > end || !isTag(run);
  });
}

/** Where among the runs of a replaced range the new text goes: into a CDATA section, if there is one. */
function placeIn(replaced: readonly Run[], isAtStart: boolean): number {
  const inCdata = replaced.findIndex(({ cdata }) => cdata);
  if (inCdata >= 0)
    return replaced[inCdata]?.raw === OPEN && replaced[inCdata]?.kind === "markup" ? inCdata + 1 : inCdata;
  const first = replaced.findIndex(({ text }) => text !== "");
  return first >= 0 ? first : isAtStart ? replaced.length : 0;
}

/** The runs for another text. They keep their markup, and the spelling of what the two texts have in common. */
export function replaceText(
  runs: readonly Run[],
  next: string,
  style: Style,
  spellOut = (text: string): string => style.escaper.text(text),
): readonly Run[] {
  const old = textOfRuns(runs);
  if (old === next) return runs;
  if (runs.every(({ kind }) => kind === "plain") && hasOneSpelling(next, style)) return [plainRun(next)];
  const span = trimmed(old, next, { from: 0, to: old.length, nextFrom: 0, nextTo: next.length });
  refuseWithinEntity(runs, span, style);
  const hunks = changesIn(runs, old, next, span);
  const spelt = (part: string, cdata: boolean): Run => {
    const escaped = cdata ? style.escaper.cdata(part).slice(OPEN.length, -CLOSE.length) : spellOut(part);
    const raw = escaped === "\n" ? style.newline : escaped;
    return { kind: raw === part ? "plain" : "spelt", raw, text: part, cdata };
  };

  // Kept and replaced parts take turns. Markup at either end of a replaced part belongs to it.
  const parts = cutAt(
    runs,
    hunks.flatMap(({ from, to }) => [from, to]),
    (nth) => nth % 2 === 1,
  );
  const result: Run[] = [];
  const add = (some: readonly Run[]): void => {
    for (const run of some) result.push(run);
  };
  add(parts[0]);
  for (const [at, { from, nextFrom, nextTo }] of hunks.entries()) {
    const replaced = withoutEmptied(parts[2 * at + 1], nextFrom < nextTo);
    const place = placeIn(replaced, from === 0 && old !== "");
    add(replaced.slice(0, place).filter(isMarkup));
    const cdata = result.at(-1)?.cdata === true;
    add((next.slice(nextFrom, nextTo).match(PIECE) ?? []).map((part) => spelt(part, cdata)));
    add(replaced.slice(place).filter(isMarkup));
    add(parts[2 * at + 2]);
  }
  return result;
}

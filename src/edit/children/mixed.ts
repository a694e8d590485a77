import type { Content, Element } from "../document/element.js";
import { replaceText } from "../spelling/replace.js";
import { markupRun, type Run, runsOf, splitRuns } from "../spelling/runs.js";
import type { Patched } from "./items.js";
import { longestAscent } from "./match.js";

/**
 * Puts the items of mixed content in place, with `texts` before each and after the last. Between two items that stay,
 * the source is rewritten as one text and then cut where the new items go. `isSilent` tells the other children whose own
 * text is no part of that.
 */
export function placeMixed(
  parent: Element,
  { olds, nexts, sources }: Patched,
  texts: readonly string[],
  isSilent: (child: Element) => boolean,
): void {
  const { gaps, children } = parent.content;
  const items = new Set(olds);
  const kept = new Set(nexts);
  if (olds.some((old) => !kept.has(old) && !old.mayChange())) return;
  // What an entity brings has no place in the text: there, its words are those of the reference.
  const anchors = longestAscent(sources).filter((at) => nexts[at].ordinal >= 0);
  const next: Content = { gaps: [], children: [] };
  let [from, to] = [0, 0];
  for (const anchor of [...anchors, nexts.length]) {
    const end = nexts[anchor]?.index ?? children.length;
    const added = nexts.slice(to, anchor);
    const own = texts.slice(to, anchor + 1);
    if (added.some(({ ordinal }) => ordinal < 0)) next.gaps.push(rawBetween(parent, from, end));
    else {
      const runs: Run[] = [];
      for (let at = from; at <= end; at++) {
        const child = at < end && !items.has(children[at]) ? children[at] : undefined;
        const raw = child?.render() ?? "";
        for (const run of runsOf(gaps[at] + (child && isSilent(child) ? "" : raw), parent.source)) runs.push(run);
        if (child && isSilent(child)) runs.push(markupRun(raw));
      }
      for (const gap of splitRuns(replaceText(runs, own.join(""), parent.style), own)) next.gaps.push(gap);
      for (const element of added) next.children.push(element);
    }
    if (anchor < nexts.length) next.children.push(nexts[anchor]);
    [from, to] = [end + 1, anchor + 1];
  }
  const isSame = next.children.length === children.length && next.children.every((child, at) => child === children[at]);
  if (!isSame || next.gaps.some((gap, at) => gap !== gaps[at])) parent.content = next;
}

function rawBetween({ content: { gaps, children } }: Element, from: number, end: number): string {
  let raw = gaps[from];
  for (let at = from; at < end; at++) raw += children[at].render() + gaps[at + 1];
  return raw;
}

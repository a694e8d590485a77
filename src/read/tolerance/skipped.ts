import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import type { Outcome, RawIssue, XmlIssue, XmlLocation } from "../../validation/issue.js";
import type { Binder } from "../binder.js";
import type { Unknown } from "../options.js";

type Listener = (skipped: XmlIssue) => void;

/** Something that was passed over, as the issue that it would have been, with the function to tell of it. */
interface Skip extends RawIssue {
  readonly message: string;
  readonly listener: Listener;
}

/** A skip, or all those in one part of a value. They have no limit, so a key is noted once for all, and not in each. */
export type Skipped = Skip | { readonly key: PropertyKey; readonly within: readonly Skipped[] };

/** Whether an option, where it is set, has what is unknown passed over. */
export function isTolerated(option: Unknown | undefined): boolean {
  return option !== undefined && option !== "error";
}

/** Notes that something is passed over by an option's leave. It is described only if a function is to be told. */
export function noteSkip(
  binder: Binder,
  option: Unknown | undefined,
  describe: () => string,
  ordinal = binder.cursor.ordinal,
  attribute?: Name,
): void {
  binder.ignored++;
  if (typeof option !== "function") return;
  const prefix = attribute?.uri === XSI_NAMESPACE ? "xsi:" : "";
  const steps = attribute ? [{ local: prefix + attribute.local, attribute: true as const }] : [];
  const at = { rule: "unexpected", ordinal, steps } as const;
  const message = `Skipped ${describe()}`;
  binder.skipped.push({ code: "custom", message, path: [], at, cause: { attribute }, listener: option });
}

/** Puts a key before the paths of the skips from `from` on. */
export function prefixSkips({ skipped }: Binder, from: number, key: PropertyKey): void {
  if (skipped.length > from) skipped.push({ key, within: skipped.splice(from) });
}

/** The skips in the order of reading, each with its whole path. */
export function listSkips(skipped: readonly Skipped[], path: PropertyKey[] = [], list: Skip[] = []): Skip[] {
  for (const part of skipped) {
    if ("within" in part) listSkips(part.within, [...path, part.key], list);
    else list.push({ ...part, path: [...path] });
  }
  return list;
}

/** XPath fields may read an element more than once, and in any order. */
export function distinctSkips(skips: readonly Skip[]): Skip[] {
  const byPlace = new Map(skips.toReversed().map((skip) => [`${skip.at.ordinal} ${skip.message}`, skip]));
  return [...byPlace.values()].reverse().sort((a, b) => a.at.ordinal - b.at.ordinal);
}

export interface PlacedSkip {
  readonly listener: Listener;
  readonly issue: XmlIssue;
  readonly attribute?: Name;
}

/** What came of reading a document. A caller may read one several times, and says by `told` which reading counts. */
export interface Reading<T = unknown> extends Outcome<T> {
  readonly skipped?: readonly PlacedSkip[];
}

export function placedSkips(skips: readonly Skip[], places: readonly Omit<XmlLocation, "rule">[]): PlacedSkip[] {
  return skips.map(({ listener, message, path, cause }, index) => ({
    listener,
    attribute: cause?.attribute,
    issue: { code: "custom", path, message, xml: { rule: "unexpected", ...places[index] } },
  }));
}

/** Tells the user's functions of what a reading has passed over. */
export function told<T>(reading: Reading<T>): Outcome<T> {
  const { value, issues, skipped } = reading;
  if (skipped === undefined) return reading;
  for (const { listener, issue } of skipped) listener(issue);
  return { value, issues };
}

import { formatSteps, type Step } from "../../plan/path.js";
import { cached } from "../../text/cached.js";
import type { Cursor } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import type { RawIssue, XmlLocation } from "../../validation/issue.js";
import { adviseOnMissing } from "../tolerance/hints.js";

type Place = Omit<XmlLocation, "rule">;

/** An issue on its way from its anchor to the place that its steps lead to. */
interface Seeker {
  readonly index: number;
  readonly steps: readonly Step[];
}

interface Frame {
  readonly step: Step;
  counts: Map<string, number> | undefined;
  readonly seekers: Seeker[];
}

/**
 * Goes through a document once more to find the paths and positions of its issues. An issue whose steps lead nowhere,
 * as for a missing element, has them in its path and the position of the last element on the way.
 */
export function locate(cursor: Cursor, raised: readonly RawIssue[], repeated: readonly number[]): Place[] {
  const places: Place[] = raised.map(() => ({ path: "/" }));
  const anchored = new Map<number, Seeker[]>();
  let last = -1;
  for (const [index, { at }] of raised.entries()) {
    const ordinal = Math.max(at.ordinal, 0);
    cached(anchored, ordinal, () => []).push({ index, steps: at.steps });
    last = Math.max(last, ordinal);
  }
  const indexed = new Set(repeated);
  const frames: Frame[] = [];
  let seeking = 0;

  const enter = (): void => {
    const { local, ordinal } = cursor;
    const parent = frames.at(-1);
    const nth = (parent?.counts?.get(local) ?? 0) + 1;
    if (parent !== undefined) parent.counts = (parent.counts ?? new Map()).set(local, nth);
    const arrived = parent?.seekers.length
      ? parent.seekers.filter(({ steps: [step] }) => step?.local === local && (step.nth ?? 1) === nth)
      : [];
    const shown = nth > 1 || indexed.has(ordinal) || arrived.some(({ steps }) => steps[0]?.nth !== undefined);
    const frame: Frame = { step: { local, nth: shown ? nth : undefined }, counts: undefined, seekers: [] };
    frames.push(frame);
    if (arrived.length === 0 && !anchored.has(ordinal)) return;

    const here = anchored.get(ordinal) ?? [];
    for (const { index } of here) {
      const issue = raised[index] as RawIssue;
      if (issue.missing !== undefined) issue.advice = adviseOnMissing(issue.missing, cursor);
    }
    for (const { index, steps } of arrived) here.push({ index, steps: steps.slice(1) });
    for (const seeker of here) {
      const [step] = seeker.steps;
      const wanted = step?.attribute ? step.local.replace("xsi:", "").toLowerCase() : undefined;
      const attribute = cursor.attributeLocals.findIndex(
        (name, index) => index < cursor.attributeCount && name.toLowerCase() === wanted,
      );
      const path = formatSteps([...frames.map((open) => open.step), ...seeker.steps]);
      places[seeker.index] = Object.assign({ path }, cursor.position(attribute < 0 ? undefined : attribute));
      if (step !== undefined && !step.attribute) frame.seekers.push(seeker);
    }
    seeking += frame.seekers.length;
  };

  try {
    do {
      if (cursor.next(false)) enter();
      else seeking -= frames.pop()?.seekers.length ?? 0;
    } while (frames.length > 0 && (cursor.ordinal < last || seeking > 0));
  } catch (error) {
    // Binding may have ended at too many issues, before the text that is at fault.
    if (!(error instanceof TextError)) throw error;
  }
  cursor.release?.();
  return places;
}

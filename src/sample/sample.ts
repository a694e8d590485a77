import type * as z from "zod";
import { branchesOf } from "../builders/choice.js";
import { type Plan, planOf } from "../plan/plan.js";
import { readDocument } from "../read/document/document.js";
import { sourceOf } from "../read/document/source.js";
import { show } from "../restrictions/messages.js";
import { resolveLimits } from "../text/limits.js";
import type { Outcome } from "../validation/issue.js";
import { writeWhole } from "../write/document.js";
import { layoutOf } from "../write/options.js";
import { Random } from "./random.js";
import { Search, TooLarge, Unmet } from "./search.js";
import { sampleValue } from "./value.js";

export interface SampleOptions {
  /** An integer. The same seed gives the same value. The default is 0. */
  seed?: number | undefined;
  /** Which optional attributes and elements to include. The default is `"some"`. */
  optional?: "none" | "some" | "all" | undefined;
}

/** The chance that an optional part is made, and how many parts a sample may have that it could do without. */
const MODES = { none: { chance: 0, spare: 100 }, some: { chance: 0.5, spare: 150 }, all: { chance: 1, spare: 1500 } };
/** How deep optional parts may nest. A sample that gets too large is begun again with the next. */
const REACHES = [32, 6, 4, 3, 2, 1];
const MOST_DEPTH = 64;
const MOST_DOCUMENTS = 12;
const MOST_STEPS = 150_000;

/** A valid value of a schema, as `xml.parse` would give it. Throws an `XmlSchemaError` if it finds none. */
export function sample<S extends z.core.$ZodType>(schema: S, options: SampleOptions = {}): z.output<S> {
  const { seed = 0, optional = "some" } = options;
  if (!Number.isSafeInteger(seed)) throw new TypeError(`Expected seed to be an integer, found ${show(seed)}`);
  if (!Object.hasOwn(MODES, optional)) {
    throw new TypeError(`Expected optional to be "none", "some" or "all", found ${show(optional)}`);
  }
  const random = new Random(seed);
  const whole = planOf(schema, "value");
  let steps = 0;
  let last: Unmet | undefined;
  const step = (path: string, rule?: Unmet): void => {
    last = rule ?? last;
    if (++steps > MOST_STEPS) throw (last ?? new Unmet(path, `it needs more than ${MOST_STEPS} values`)).toError();
  };

  const reaches = [...REACHES];
  let failure: Unmet | undefined;
  for (let documents = 0; documents < MOST_DOCUMENTS; ) {
    const plan = whole.branch?.(random.pick(branchesOf(schema, "kind"))[0]) ?? whole;
    const search = new Search(random, step, reaches.length > 1 ? MODES[optional].spare : Infinity);
    // What a reference or a key needs may be optional, and what breaks a rule may be too.
    const chance = documents < MOST_DOCUMENTS / 3 ? MODES[optional].chance : ((documents + 1) % 3) / 2;
    try {
      const value = sampleValue(plan.root, {
        search,
        path: "",
        bodies: [],
        room: MOST_DEPTH,
        reach: reaches[0],
        chance,
      });
      const { value: read, issues } = search.isOneWay ? { value, issues: [] } : readBack(plan, value);
      if (issues.length === 0) return read as z.output<S>;
      throw new Unmet(issues[0].xml.path, issues[0].message);
    } catch (error) {
      if (error instanceof TooLarge) reaches.shift();
      else if (error instanceof Unmet) [failure, documents] = [failure ?? error, documents + 1];
      else throw error;
    }
  }
  throw failure?.toError();
}

/** Writes a value and reads it again, so that the library's own validation has the last word. */
function readBack(plan: Plan, value: unknown): Outcome {
  const { value: emitter, issues } = writeWhole(plan, value, layoutOf(undefined), undefined);
  if (emitter === undefined || issues.length > 0) return { value, issues };
  const limits = resolveLimits(undefined);
  return readDocument(plan, sourceOf(emitter.writer.take(emitter.prolog), {}, limits, false, plan), {}, { limits });
}

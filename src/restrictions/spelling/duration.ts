import { fractions } from "./numbers.js";
import { type Template, ZEROS } from "./templates.js";

/** A duration's six amounts, from years to seconds. */
type Amounts = readonly (number | bigint)[];

/** Each unit in months, or from days on in seconds. */
const SIZES = [12n, 1n, 86_400n, 3600n, 60n, 1n];

/** Each set of the units that a type `has`, as their places, the smallest sets first. */
function unitSets(has: (at: number) => boolean): number[][] {
  let sets: number[][] = [[]];
  for (let at = 0; at < 6; at++) if (has(at)) sets = [...sets, ...sets.map((set) => [...set, at])];
  return sets.slice(1).sort((a, b) => a.length - b.length);
}

/** The spellings of these amounts: padded, and with any of those that are zero. With `rescale`, at any scale. */
export function* durationTemplates(
  { negative, fraction }: { negative: boolean; fraction: string },
  amounts: Amounts,
  has: (at: number) => boolean,
  rescale: boolean,
): Generator<Template> {
  const hasFraction = rescale ? /[^0]/.test(fraction) : fraction !== "";
  const needed = [...amounts.keys()].filter((at) => amounts[at] > 0 || (at === 5 && hasFraction));
  const sign = negative ? "-" : amounts.some(Boolean) || /[^0]/.test(fraction) ? "" : ["", "-"];
  const ends = rescale ? fractions(fraction) : [[fraction && `.${fraction}`]];
  for (const units of unitSets(has)) {
    if (!needed.every((at) => units.includes(at))) continue;
    const time = units.find((at) => at > 2);
    for (const end of units.includes(5) ? ends : [[]]) {
      const pieces = units.map((at): Template => {
        return [at === time ? "T" : "", ZEROS, String(amounts[at]), ...(at === 5 ? end : []), "YMDHMS"[at]];
      });
      yield [sign, "P", ...pieces.flat()];
    }
  }
}

/** The same length of time in other units, each as full as it can be: 90 minutes as an hour and 30 minutes. */
export function* regroupings(amounts: Amounts, has: (at: number) => boolean): Generator<Amounts> {
  const seen = new Set([amounts.join()]);
  for (const units of unitSets(has)) {
    // Months and seconds, of which neither can be turned into the other.
    const left = [0n, 0n];
    for (const [at, amount] of amounts.entries()) left[Number(at > 1)] += BigInt(amount) * SIZES[at];
    const regrouped = SIZES.map((size, at) => {
      const amount = units.includes(at) ? left[Number(at > 1)] / size : 0n;
      left[Number(at > 1)] -= amount * size;
      return amount;
    });
    if (left.some(Boolean) || seen.has(regrouped.join())) continue;
    seen.add(regrouped.join());
    yield regrouped;
  }
}

/** A stretch of an old sequence, and the stretch of the new one that takes its place. */
export interface Hunk {
  from: number;
  to: number;
  nextFrom: number;
  nextTo: number;
}

/** Adds a hunk to an ascending list, as part of the last one if they touch. */
export function addHunk(hunks: Hunk[], hunk: Hunk): void {
  const last = hunks.at(-1);
  if (last === undefined || last.to < hunk.from) hunks.push(hunk);
  else if (hunk.to >= last.to) Object.assign(last, { to: hunk.to, nextTo: hunk.nextTo });
}

/** After so many differences the search keeps its best path and starts afresh, so that its time stays linear. */
const HORIZON = 512;

/**
 * The differences between two sequences from the given indexes on, up to the horizon. This is Myers's search for the
 * shortest edit script: `reach[d][k + d]` is how far in `old` d differences get on the diagonal k.
 */
function search(old: readonly string[], next: readonly string[], start: number, nextStart: number): Hunk[] {
  const shift = nextStart - start;
  const reach: Int32Array[] = [];
  const reached = (d: number, k: number): number => reach[d][k + d] ?? -1;
  /** The last difference of the best path with `d` of them to a diagonal, if it has any. */
  const lastStep = (d: number, k: number): Hunk | undefined => {
    const [above, left] = [reached(d - 1, k + 1), reached(d - 1, k - 1)];
    const canInsert = above >= 0 && above - k + shift <= next.length;
    const canRemove = left >= 0 && left < old.length;
    if (canInsert && !(canRemove && left >= above))
      return { from: above, to: above, nextFrom: above - k + shift - 1, nextTo: above - k + shift };
    const at = left + 1 - k + shift;
    return canRemove ? { from: left, to: left + 1, nextFrom: at, nextTo: at } : undefined;
  };

  let best = { d: 0, k: 0, sum: -1 };
  for (let d = 0; d <= HORIZON && best.sum < old.length + next.length; d++) {
    const row = new Int32Array(2 * d + 1).fill(-1);
    reach.push(row);
    for (let k = -d; k <= d; k += 2) {
      let at = d === 0 ? start : lastStep(d, k)?.to;
      if (at === undefined) continue;
      while (at < old.length && old[at] === next[at - k + shift]) at++;
      row[k + d] = at;
      if (2 * at - k + shift > best.sum) best = { d, k, sum: 2 * at - k + shift };
    }
  }
  const steps: Hunk[] = [];
  for (let { d, k } = best; d > 0; d--) {
    const step = lastStep(d, k) as Hunk;
    steps.push(step);
    k += step.from === step.to ? 1 : -1;
  }
  return steps.reverse();
}

/** Where two sequences differ. */
export function diff(old: readonly string[], next: readonly string[]): Hunk[] {
  const steps: Hunk[] = [];
  for (let found = search(old, next, 0, 0); found.length > 0; ) {
    steps.push(...found);
    const { to, nextTo } = found[found.length - 1];
    found = search(old, next, to, nextTo);
  }
  // Where items repeat, as the numbers of a matrix do, changing each in its place is likelier than shifting them all.
  const inPlace = old.length === next.length ? [...old.keys()].filter((at) => old[at] !== next[at]) : undefined;
  const hunks: Hunk[] = [];
  if (inPlace === undefined || inPlace.length > steps.length) for (const step of steps) addHunk(hunks, step);
  else for (const at of inPlace) addHunk(hunks, { from: at, to: at + 1, nextFrom: at, nextTo: at + 1 });
  return hunks;
}

/** The bounds of a repeat. */
export interface Quantifier {
  readonly min: number;
  readonly max: number;
}

/**
 * The rounds that a repeat may be in: round `low + k` for each bit `k`. A set of them moves on as one number,
 * so that `.*a.{1000}` costs a shift for each character, and not a thousand threads.
 */
export interface Counts {
  readonly low: number;
  readonly bits: bigint;
}

/** The first round. */
export const FIRST: Counts = { low: 1, bits: 1n };

/** Whether two sets are the same. */
export function same(a: Counts, b: Counts): boolean {
  return a.low === b.low && a.bits === b.bits;
}

/** Of the rounds that have reached the minimum, the earliest can do all that the later ones can: it alone is kept. */
function prune(low: number, bits: bigint, { min, max }: Quantifier): Counts {
  if (low >= min || bits === 1n) return { low, bits: 1n };
  const short = BigInt(min - low);
  const reached = BigInt.asUintN(max - min + 1, bits >> short);
  return { low, bits: BigInt.asUintN(min - low, bits) | ((reached & -reached) << short) };
}

/** Each round's next, unless the repeat allows none. Without a maximum, counting stops at the minimum. */
export function nextRound(counts: Counts, quantifier: Quantifier): Counts | undefined {
  if (counts.low >= quantifier.max) return undefined;
  if (quantifier.max === Infinity && counts.low >= quantifier.min) return counts;
  return prune(counts.low + 1, counts.bits, quantifier);
}

/** Whether the repeat may end after one of these rounds. */
export function canEnd({ low, bits }: Counts, { min }: Quantifier): boolean {
  return low >= min || (bits !== 1n && bits >> BigInt(min - low) !== 0n);
}

/** The rounds of both sets. Without a maximum, the latest can do all that the earlier ones can. */
export function unite(a: Counts, b: Counts, quantifier: Quantifier): Counts {
  const [early, late] = a.low <= b.low ? [a, b] : [b, a];
  if (quantifier.max === Infinity) return late;
  if (early.low >= quantifier.min) return early;
  return prune(early.low, early.bits | (late.bits << BigInt(late.low - early.low)), quantifier);
}

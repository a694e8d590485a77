import { cached } from "../../text/cached.js";

/** How often something occurs. `max: Infinity` is unbounded. */
export interface Bounds {
  readonly min: number;
  readonly max: number;
}

/**
 * What XSD calls a particle: a leaf or a group, with its bounds. The leaves are an object's fields in a plan, and
 * elements and wildcards in an XSD that is read or written. (`Particle` is the notation in which users write one.)
 */
export interface Occurrence<Leaf = object> extends Bounds {
  readonly term: Leaf | Group<Occurrence<Leaf>>;
}

export interface Group<Part> {
  readonly kind: "sequence" | "choice" | "all";
  readonly particles: readonly Part[];
}

/** A particle of the type `P` that is not a group. */
export type LeafOf<P extends Occurrence> = P & { readonly term: Exclude<P["term"], Group<unknown>> };

export function isGroup<Leaf, Part>(term: Leaf | Group<Part>): term is Group<Part> {
  return (term as Group<Part>).particles !== undefined;
}

export function once<Term>(term: Term): Bounds & { readonly term: Term } {
  return { term, min: 1, max: 1 };
}

export function sequenceOf<Leaf>(particles: readonly Occurrence<Leaf>[]): Occurrence<Leaf> {
  return once({ kind: "sequence", particles });
}

export function isOnce({ min, max }: Bounds): boolean {
  return min === 1 && max === 1;
}

/** Whether a particle can match no children at all: XSD Part 1 §3.9.6. */
export function isEmptiable({ term, min }: Occurrence): boolean {
  if (min === 0) return true;
  if (!isGroup(term)) return false;
  return term.kind === "choice" ? term.particles.some(isEmptiable) : term.particles.every(isEmptiable);
}

/** The particles of a group that can match its first child. In a sequence, they end with the first that is required. */
export function leadingIn<P extends Occurrence>({ kind, particles }: Group<P>): readonly P[] {
  const required = kind === "sequence" ? particles.findIndex((particle) => !isEmptiable(particle)) : -1;
  return required < 0 ? particles : particles.slice(0, required + 1);
}

/** A content model as the particles that follow one another in it. */
export function stepsOf<P extends Occurrence>(particle: P): readonly P[] {
  const { term } = particle;
  return isGroup(term) && term.kind === "sequence" && isOnce(particle) ? (term.particles as P[]) : [particle];
}

export function leavesOf<P extends Occurrence>(particle: P): LeafOf<P>[] {
  const leaves: LeafOf<P>[] = [];
  const add = (each: Occurrence): void => {
    if (isGroup(each.term)) for (const part of each.term.particles) add(part);
    else leaves.push(each as LeafOf<P>);
  };
  add(particle);
  return leaves;
}

/** A particle with others in place of its leaves. A group in which none changes stays the same object. */
export function replaceLeaves<P extends Occurrence, Q extends Occurrence = P>(
  particle: P,
  replace: (leaf: LeafOf<P>) => Q,
): Q {
  const { term } = particle;
  if (!isGroup(term)) return replace(particle as LeafOf<P>);
  const particles = term.particles.map((part) => replaceLeaves(part as P, replace));
  const isSame = particles.every((part, index) => part === term.particles[index]);
  const replaced: Occurrence = isSame ? particle : { ...particle, term: { ...term, particles } };
  return replaced as Q;
}

/** A content model in which the leaf `open` may also come any number of times, before and after each of the others. */
export function interleaved<Leaf extends object>(particle: Occurrence<Leaf>, open: Leaf): Occurrence<Leaf> {
  const any = { term: open, min: 0, max: Infinity };
  const followed = replaceLeaves(particle, ({ term, min, max }) => ({ ...sequenceOf([once(term), any]), min, max }));
  return sequenceOf([any, followed]);
}

/** Multiplies counts, where none of an unbounded number is none. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

/** How many children the leaves of each key may match in all. */
export function totalsIn<Leaf, Key>(particle: Occurrence<Leaf>, keyOf: (leaf: Leaf) => Key): Map<Key, Bounds> {
  const { term } = particle;
  if (!isGroup(term)) return new Map([[keyOf(term), particle]]);
  const inParts = new Map<Key, Bounds[]>();
  for (const part of term.particles) {
    for (const [key, bounds] of totalsIn(part, keyOf)) cached(inParts, key, () => []).push(bounds);
  }
  const totals = new Map<Key, Bounds>();
  for (const [key, all] of inParts) {
    const [mins, maxes] = [all.map(({ min }) => min), all.map(({ max }) => max)];
    const isInEveryPart = all.length === term.particles.length;
    const min = term.kind !== "choice" ? sum(mins) : isInEveryPart ? Math.min(...mins) : 0;
    const max = term.kind !== "choice" ? sum(maxes) : Math.max(...maxes);
    totals.set(key, { min: min * particle.min, max: times(max, particle.max) });
  }
  return totals;
}

function sum(counts: readonly number[]): number {
  return counts.reduce((a, b) => a + b, 0);
}

import { cached } from "../../text/cached.js";
import { isGroup, leadingIn, type Occurrence, once } from "./model.js";

/** The particles that are left to match, as a linked list, so that all the moves into a sequence share its tail. */
export type Rest<Leaf> = { readonly first: Occurrence<Leaf>; readonly after: Rest<Leaf> } | undefined;

/** One way to match a child: the leaf that takes it, and what is left. */
export interface Move<Leaf> {
  readonly leaf: Leaf;
  readonly rest: Rest<Leaf>;
}

export interface Derivation<Leaf> {
  /** Which leaves' moves are wanted. */
  takes(leaf: Leaf): boolean;
  /** Puts a particle before a rest. It may give one object for all rests that are equal. */
  prepend(first: Occurrence<Leaf>, after: Rest<Leaf>): Rest<Leaf>;
  /** Whether required particles may be left out before the child. */
  readonly skipping?: boolean;
}

/**
 * The partial derivatives of a particle that `after` follows: the ways to match a first child within it, in the order
 * of the model. Bounds count down as it goes, so `max: 100000` is never unrolled.
 */
export function derive<Leaf extends object>(
  particle: Occurrence<Leaf>,
  after: Rest<Leaf>,
  how: Derivation<Leaf>,
): Move<Leaf>[] {
  const { term } = particle;
  if (!isGroup(term) && !how.takes(term)) return [];
  const [again] = lessOne(particle);
  let rest = again === undefined ? after : how.prepend(again, after);
  if (!isGroup(term)) return [{ leaf: term, rest }];

  const { kind, particles } = term;
  if (kind === "choice") return particles.flatMap((part) => derive(part, rest, how));
  if (kind === "all") {
    return particles.flatMap((part, index) => {
      // The other parts are copied only for one that has a move.
      if (derive(once(part.term), undefined, how).length === 0) return [];
      const others = { kind, particles: particles.toSpliced(index, 1, ...lessOne(part)) };
      return derive(once(part.term), how.prepend(once(others), rest), how);
    });
  }
  const inReach = how.skipping ? particles.length : leadingIn(term).length;
  const moves: Move<Leaf>[][] = [];
  for (let index = particles.length - 1; index >= 0; index--) {
    if (index < inReach) moves.push(derive(particles[index], rest, how));
    if (index > 0) rest = how.prepend(particles[index], rest);
  }
  return moves.reverse().flat();
}

function lessOne<Leaf>({ term, min, max }: Occurrence<Leaf>): Occurrence<Leaf>[] {
  return max > 1 ? [{ term, min: Math.max(min - 1, 0), max: max - 1 }] : [];
}

export function particlesOf<Leaf>(rest: Rest<Leaf>): Occurrence<Leaf>[] {
  const particles: Occurrence<Leaf>[] = [];
  for (let link = rest; link !== undefined; link = link.after) particles.push(link.first);
  return particles;
}

const termIds = /* @__PURE__ */ new WeakMap<object, string>();
let termCount = 0;

/** Terms with one id match the same content. What is left of an `all` is a new object each time, so it goes by its parts. */
export function termIdOf({ term }: Occurrence): string {
  if (isGroup(term) && term.kind === "all") return `(${term.particles.map(idOf)})`;
  return cached(termIds, term, () => String(termCount++));
}

export function idOf(particle: Occurrence): string {
  return `${termIdOf(particle)}:${particle.min}-${particle.max}`;
}

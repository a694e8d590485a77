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
 * of the model, added to `moves`. Bounds count down as it goes, so `max: 100000` is never unrolled.
 */
export function derive<Leaf extends object>(
  particle: Occurrence<Leaf>,
  after: Rest<Leaf>,
  how: Derivation<Leaf>,
  moves: Move<Leaf>[] = [],
): Move<Leaf>[] {
  const { term, max } = particle;
  if (!isGroup(term) && !how.takes(term)) return moves;
  const rest = max > 1 ? how.prepend(lessOne(particle), after) : after;
  if (!isGroup(term)) moves.push({ leaf: term, rest });
  else if (term.kind === "choice") for (const part of term.particles) derive(part, rest, how, moves);
  else if (term.kind === "all") deriveAll(term.particles, rest, how, moves);
  else {
    let link = term.particles.reduceRight((tail, part) => how.prepend(part, tail), rest);
    for (const part of how.skipping ? term.particles : leadingIn(term)) {
      link = link?.after;
      derive(part, link, how, moves);
    }
  }
  return moves;
}

function deriveAll<Leaf extends object>(
  parts: readonly Occurrence<Leaf>[],
  after: Rest<Leaf>,
  how: Derivation<Leaf>,
  moves: Move<Leaf>[],
): void {
  for (const [index, part] of parts.entries()) {
    // The other parts are copied only for one that has a move.
    if (derive(part, undefined, how).length === 0) continue;
    const particles = part.max > 1 ? parts.with(index, lessOne(part)) : parts.toSpliced(index, 1);
    derive(once(part.term), how.prepend(once({ kind: "all", particles }), after), how, moves);
  }
}

function lessOne<Leaf>({ term, min, max }: Occurrence<Leaf>): Occurrence<Leaf> {
  return { term, min: Math.max(min - 1, 0), max: max - 1 };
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

import { cached } from "../../text/cached.js";
import { isEmptiable, isGroup, type LeafOf, leadingIn, type Occurrence } from "./model.js";

/** What the check must know about the leaves of a model, each of which is an element or a wildcard. */
export interface LeafRules<Leaf> {
  /** A leaf for each element that one stands for, if that may be several, as for the head of a substitution group. */
  expand?(leaf: Leaf): readonly Leaf[];
  /** Equal for elements that take the same child, and undefined for a wildcard. */
  nameOf(leaf: Leaf): string | undefined;
  /** Whether a wildcard competes for some child with an element, or with another wildcard. */
  competes(wildcard: Leaf, other: Leaf): boolean;
}

/** Two leaves that could match one child. In a model such as `(a+)+`, they are the same leaf. */
export type Rivals<P extends Occurrence> = readonly [LeafOf<P>, LeafOf<P>];

/** All that could match the next child at some point in a content model. */
interface Candidates<P extends Occurrence> {
  readonly elements: ReadonlyMap<string, LeafOf<P>>;
  readonly wildcards: readonly LeafOf<P>[];
}

/** What may follow a particle: these candidates, and those that are in reach beyond them. */
interface Following<P extends Occurrence> {
  readonly candidates: Candidates<P>;
  readonly beyond: Following<P> | undefined;
}

/**
 * Finds where a child could match at two places without looking ahead: XSD's Unique Particle Attribution, Part 1 §3.8.6.
 * It remembers what each particle can begin with, as models share groups, so a model must not change under it.
 */
export class AmbiguityCheck<P extends Occurrence> {
  private readonly firsts = new WeakMap<P, Candidates<P>>();

  constructor(private readonly rules: LeafRules<LeafOf<P>>) {}

  *rivalsIn(particle: P, following?: Following<P>): Generator<Rivals<P>> {
    const { term, min, max } = particle;
    // With a fixed count there is no choice between another round and what follows.
    if (following && (min < max || isEmptiable(particle))) yield* this.compete(this.firstOf(particle), following);
    if (!isGroup(term)) return;
    let after = max > 1 ? { candidates: this.firstOf(particle), beyond: following } : following;
    let alternatives: Following<P> | undefined;
    for (const part of term.particles.toReversed() as P[]) {
      yield* this.rivalsIn(part, after);
      const candidates = this.firstOf(part);
      if (term.kind === "sequence") after = { candidates, beyond: isEmptiable(part) ? after : undefined };
      else {
        yield* this.compete(candidates, alternatives);
        alternatives = { candidates, beyond: alternatives };
      }
    }
  }

  private firstOf(particle: P): Candidates<P> {
    return cached(this.firsts, particle, () => {
      if (!isGroup(particle.term)) return this.candidatesOf(particle as LeafOf<P>);
      const parts = leadingIn(particle.term).map((part) => this.firstOf(part as P));
      const elements = new Map<string, LeafOf<P>>();
      for (const part of parts) for (const [name, leaf] of part.elements) elements.set(name, leaf);
      return { elements, wildcards: parts.flatMap(({ wildcards }) => wildcards) };
    });
  }

  private candidatesOf(particle: LeafOf<P>): Candidates<P> {
    const elements = new Map<string, LeafOf<P>>();
    const wildcards: LeafOf<P>[] = [];
    for (const leaf of this.rules.expand?.(particle) ?? [particle]) {
      const name = this.rules.nameOf(leaf);
      if (name === undefined) wildcards.push(leaf);
      else elements.set(name, leaf);
    }
    return { elements, wildcards };
  }

  private compete(first: Candidates<P>, following: Following<P> | undefined): Rivals<P>[] {
    const found: Rivals<P>[] = [];
    for (let next = following; next; next = next.beyond) {
      const others = next.candidates;
      for (const [name, element] of first.elements) {
        const rival = others.elements.get(name);
        if (rival) found.push([element, rival]);
      }
      if (first.wildcards.length === 0 && others.wildcards.length === 0) continue;
      for (const a of first.wildcards) {
        for (const b of others.wildcards) if (this.rules.competes(a, b)) found.push([a, b]);
      }
      found.push(...this.takenByWildcards(first, others), ...this.takenByWildcards(others, first));
    }
    return found;
  }

  private takenByWildcards({ elements }: Candidates<P>, { wildcards }: Candidates<P>): Rivals<P>[] {
    return wildcards.flatMap((wildcard) =>
      [...elements.values()]
        .filter((element) => this.rules.competes(wildcard, element))
        .map((element): Rivals<P> => [element, wildcard]),
    );
  }
}

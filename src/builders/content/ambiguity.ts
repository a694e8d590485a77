import { cached } from "../../text/cached.js";
import { isEmptiable, isGroup, type LeafOf, leadingIn, type Occurrence } from "./model.js";

/** What the check must know about the leaves of a model. `Term` is an element or a wildcard. */
export interface LeafRules<P extends Occurrence, Term> {
  /** All that a leaf stands for, such as the members of a substitution group. */
  termsOf(leaf: LeafOf<P>): readonly Term[];
  /** Equal for elements that take the same child, and undefined for a wildcard. */
  nameOf(term: Term): string | undefined;
  /** Whether a wildcard competes for some child with an element, or with another wildcard. */
  competes(wildcard: Term, other: Term): boolean;
}

/** What could match a child, and the leaf that it belongs to. */
export interface Candidate<P, Term> {
  readonly term: Term;
  readonly particle: P;
}

/** Two ways to match one child. In a model such as `(a+)+`, both are the same leaf. */
export type Rivals<P, Term> = readonly [Candidate<P, Term>, Candidate<P, Term>];

/** All that could match the next child at some point in a content model. */
interface Candidates<P, Term> {
  readonly elements: ReadonlyMap<string, Candidate<P, Term>>;
  readonly wildcards: readonly Candidate<P, Term>[];
}

/** What may follow a particle: these candidates, and those that are in reach beyond them. */
interface Following<P, Term> {
  readonly candidates: Candidates<P, Term>;
  readonly beyond: Following<P, Term> | undefined;
}

/**
 * Finds where a child could match at two places without looking ahead: XSD's Unique Particle Attribution, Part 1 §3.8.6.
 * It remembers what each particle can begin with, as models share groups, so a model must not change under it.
 */
export class AmbiguityCheck<P extends Occurrence, Term> {
  private readonly firsts = new WeakMap<P, Candidates<P, Term>>();

  constructor(private readonly rules: LeafRules<P, Term>) {}

  *rivalsIn(particle: P, following?: Following<P, Term>): Generator<Rivals<P, Term>> {
    const { term, min, max } = particle;
    // With a fixed count there is no choice between another round and what follows.
    if (min < max || isEmptiable(particle)) yield* this.compete(this.firstOf(particle), following);
    if (!isGroup(term)) return;
    let after = max > 1 ? { candidates: this.firstOf(particle), beyond: following } : following;
    let alternatives: Following<P, Term> | undefined;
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

  private firstOf(particle: P): Candidates<P, Term> {
    return cached(this.firsts, particle, () => {
      if (!isGroup(particle.term)) return this.candidatesOf(particle as LeafOf<P>);
      const parts = leadingIn(particle.term).map((part) => this.firstOf(part as P));
      return {
        elements: new Map(parts.flatMap(({ elements }) => [...elements])),
        wildcards: parts.flatMap(({ wildcards }) => wildcards),
      };
    });
  }

  private candidatesOf(particle: LeafOf<P>): Candidates<P, Term> {
    const elements = new Map<string, Candidate<P, Term>>();
    const wildcards: Candidate<P, Term>[] = [];
    for (const term of this.rules.termsOf(particle)) {
      const name = this.rules.nameOf(term);
      if (name === undefined) wildcards.push({ term, particle });
      else elements.set(name, { term, particle });
    }
    return { elements, wildcards };
  }

  private compete(first: Candidates<P, Term>, following: Following<P, Term> | undefined): Rivals<P, Term>[] {
    const found: Rivals<P, Term>[] = [];
    for (let next = following; next; next = next.beyond) {
      const others = next.candidates;
      for (const [name, element] of first.elements) {
        const rival = others.elements.get(name);
        if (rival) found.push([element, rival]);
      }
      for (const a of first.wildcards) {
        for (const b of others.wildcards) if (this.rules.competes(a.term, b.term)) found.push([a, b]);
      }
      this.addTakenByWildcards(first, others, found);
      this.addTakenByWildcards(others, first, found);
    }
    return found;
  }

  private addTakenByWildcards(
    { elements }: Candidates<P, Term>,
    { wildcards }: Candidates<P, Term>,
    found: Rivals<P, Term>[],
  ): void {
    for (const wildcard of wildcards) {
      for (const element of elements.values()) {
        if (this.rules.competes(wildcard.term, element.term)) found.push([element, wildcard]);
      }
    }
  }
}

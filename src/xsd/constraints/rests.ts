import { cached } from "../../text/cached.js";
import type { Name } from "../../text/names.js";
import { substitutesOf } from "../components/derivation.js";
import { clarkOf, type Element, type Particle, type Term, type Wildcard } from "../components/model.js";
import { isEmptiable } from "../components/particles.js";
import { allowsName } from "../components/wildcards.js";

/** The particles that remain to be matched: the first, and the rest after it. Equal ones are one object. */
export interface Rest {
  readonly id: number;
  readonly first: { readonly particle: Particle; readonly rest: Rest } | undefined;
  readonly isEmptiable: boolean;
}

/** One way to match a child: what took it, and what remains. */
export interface Move {
  readonly term: Element | Wildcard;
  readonly rest: Rest;
}

interface Moves {
  readonly named: Map<string, Move[]>;
  readonly wildcards: Move[];
}

const NOTHING: Rest = { id: 0, first: undefined, isEmptiable: true };

function lessOne(particle: Particle): Particle[] {
  const { min, max } = particle;
  return max > 1 ? [{ ...particle, min: Math.max(min - 1, 0), max: max - 1 }] : [];
}

/** The states of some content models, and the moves between them, each worked out once. */
export class Rests {
  private readonly ids = new Map<Term, number>();
  private readonly all = new Map<string, Rest>();
  private readonly moves = new Map<Rest, Moves>();
  private readonly ownMoves = new Map<Rest, [clark: string | undefined, move: Move][]>();

  of(particle: Particle, rest = NOTHING): Rest {
    return cached(this.all, `${this.keyOf(particle)} ${rest.id}`, () => ({
      id: this.all.size + 1,
      first: { particle, rest },
      isEmptiable: rest.isEmptiable && isEmptiable(particle),
    }));
  }

  /** The ways to match a child of this name next. */
  movesBy(rest: Rest, clark: string, name: Name): Move[] {
    const { named, wildcards } = this.moves.get(rest) ?? this.index(rest);
    const own = named.get(clark) ?? [];
    return wildcards.length === 0
      ? own
      : [...own, ...wildcards.filter(({ term }) => allowsName(term as Wildcard, name))];
  }

  /** The names that a next child could have, unless a wildcard leaves them open. */
  namesNext(rest: Rest): Iterable<string> | undefined {
    const { named, wildcards } = this.moves.get(rest) ?? this.index(rest);
    return wildcards.length === 0 ? named.keys() : undefined;
  }

  private index(rest: Rest): Moves {
    const moves: Moves = { named: new Map(), wildcards: [] };
    for (let at = rest; at.first !== undefined; at = at.first.rest) {
      const { particle, rest: after } = at.first;
      const own = cached(this.ownMoves, at, () =>
        this.into(particle, after).map((move): [string | undefined, Move] => [
          move.term.kind === "element" ? clarkOf(move.term.name) : undefined,
          move,
        ]),
      );
      for (const [clark, move] of own)
        (clark === undefined ? moves.wildcards : cached(moves.named, clark, () => [])).push(move);
      if (!isEmptiable(particle)) break;
    }
    this.moves.set(rest, moves);
    return moves;
  }

  /** The ways to match a first child within a particle. */
  private into(particle: Particle, after: Rest): Move[] {
    const { term } = particle;
    const [again] = lessOne(particle);
    let rest = again === undefined ? after : this.of(again, after);
    if (term.kind === "wildcard") return [{ term, rest }];
    if (term.kind === "element") return substitutesOf(term).map((element) => ({ term: element, rest }));
    if (term.kind === "choice") return term.particles.flatMap((child) => this.into(child, rest));
    if (term.kind === "all") {
      return term.particles.flatMap((child) => {
        const particles = term.particles.flatMap((other) => (other === child ? lessOne(child) : [other]));
        return this.into(
          { ...child, min: 1, max: 1 },
          this.of({ ...particle, min: 1, term: { ...term, particles } }, after),
        );
      });
    }
    const required = term.particles.findIndex((child) => !isEmptiable(child));
    const moves: Move[][] = [];
    for (let at = term.particles.length - 1; at >= 0; at--) {
      if (required < 0 || at <= required) moves.push(this.into(term.particles[at], rest));
      if (at > 0) rest = this.of(term.particles[at], rest);
    }
    return moves.reverse().flat();
  }

  private keyOf({ term, min, max }: Particle): string {
    const id =
      term.kind === "all"
        ? `(${term.particles.map((child) => this.keyOf(child))})`
        : cached(this.ids, term, () => this.ids.size);
    return `${id}:${min}:${max}`;
  }
}

import { type Derivation, derive, idOf, type Move, type Rest } from "../../builders/content/derivative.js";
import { isEmptiable, type Occurrence } from "../../builders/content/model.js";
import { cached } from "../../text/cached.js";
import type { Name } from "../../text/names.js";
import { takersOf } from "../components/derivation.js";
import { clarkOf, type LeafTerm, type Wildcard } from "../components/model.js";
import { allowsName } from "../components/wildcards.js";

interface Moves {
  readonly named: Map<string, Move<LeafTerm>[]>;
  readonly wildcards: Move<LeafTerm>[];
}

/** The derivatives of some content models. Equal ones are one object, whose moves are worked out once and indexed by name. */
export class Rests implements Derivation<LeafTerm> {
  private readonly byContent = new Map<string, Rest<LeafTerm>>();
  private readonly numbers = new Map<Rest<LeafTerm>, number>();
  private readonly moves = new Map<Rest<LeafTerm>, Moves>();
  private readonly movesInFirst = new Map<Rest<LeafTerm>, [clark: string | undefined, move: Move<LeafTerm>][]>();

  takes(): boolean {
    return true;
  }

  prepend(first: Occurrence<LeafTerm>, after?: Rest<LeafTerm>): Rest<LeafTerm> {
    return cached(this.byContent, `${idOf(first)} ${this.numberOf(after)}`, () => ({ first, after }));
  }

  numberOf(rest: Rest<LeafTerm>): number {
    return cached(this.numbers, rest, () => this.numbers.size);
  }

  /** The ways to match a child of this name next. */
  movesBy(rest: Rest<LeafTerm>, clark: string, name: Name): Move<LeafTerm>[] {
    const { named, wildcards } = this.moves.get(rest) ?? this.index(rest);
    const own = named.get(clark) ?? [];
    return wildcards.length === 0
      ? own
      : [...own, ...wildcards.filter(({ leaf }) => allowsName(leaf as Wildcard, name))];
  }

  /** The names that a next child could have, unless a wildcard leaves them open. */
  namesNext(rest: Rest<LeafTerm>): Iterable<string> | undefined {
    const { named, wildcards } = this.moves.get(rest) ?? this.index(rest);
    return wildcards.length === 0 ? named.keys() : undefined;
  }

  private index(rest: Rest<LeafTerm>): Moves {
    const moves: Moves = { named: new Map(), wildcards: [] };
    for (let link = rest; link !== undefined; link = link.after) {
      const { first, after } = link;
      const own = cached(this.movesInFirst, link, () => derive(first, after, this).flatMap(byName));
      for (const [clark, move] of own)
        (clark === undefined ? moves.wildcards : cached(moves.named, clark, () => [])).push(move);
      if (!isEmptiable(first)) break;
    }
    this.moves.set(rest, moves);
    return moves;
  }
}

/** A move once for each element that may stand at its leaf. A wildcard's has no name. */
function byName({ leaf, rest }: Move<LeafTerm>): [clark: string | undefined, move: Move<LeafTerm>][] {
  return takersOf(leaf).map((each) => [each.kind === "element" ? clarkOf(each.name) : undefined, { leaf: each, rest }]);
}

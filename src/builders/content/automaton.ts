import { type Derivation, derive, idOf, type Move, particlesOf, termIdOf } from "./derivative.js";
import { isEmptiable, isGroup, leadingIn, type Occurrence, sequenceOf } from "./model.js";
import type { Token } from "./particle.js";
import type { State } from "./state.js";

/** What is left to match, in order. */
type Rest = readonly Occurrence<Token>[];

/** Large bounds and `all` groups have more states than are worth keeping. The others are computed when needed. */
const MAX_KEPT_STATES = 2000;

/** A state of a content model's automaton, which is built lazily from partial derivatives. */
class Derivative implements State {
  readonly accepting: boolean;
  readonly kept: boolean;
  memo: unknown = undefined;
  private tokens: Token[] | undefined = undefined;
  /** The move that was made last, which is usually the next one too. */
  private lastToken: Token | undefined = undefined;
  private lastNext: State | undefined = undefined;
  private readonly moves = new Map<Token, State | undefined>();

  constructor(
    private readonly rests: readonly Rest[],
    private readonly states: Map<string, State>,
  ) {
    this.accepting = rests.some((rest) => rest.every(isEmptiable));
    this.kept = states.size < MAX_KEPT_STATES;
  }

  get model(): Occurrence<Token> {
    return sequenceOf(this.rests[0]);
  }

  get expected(): readonly Token[] {
    this.tokens ??= [...new Set(this.rests.map(sequenceOf).flatMap(firstTokens))];
    return this.tokens;
  }

  after(token: Token): State | undefined {
    if (token === this.lastToken) return this.lastNext;
    let next = this.moves.get(token);
    if (next !== undefined || this.moves.has(token)) {
      this.lastToken = token;
      this.lastNext = next;
      return next;
    }
    next = this.intern(restsAfter(this.rests, token, false));
    if (next === undefined || next.kept) this.moves.set(token, next);
    return next;
  }

  skipTo(token: Token): State | undefined {
    return this.intern(restsAfter(this.rests, token, true).slice(0, 1));
  }

  private intern(derived: Rest[]): State | undefined {
    if (derived.length === 0) return undefined;
    const rests = derived.length === 1 ? derived : derived.reduce<Rest[]>(absorb, []);
    const id = rests.map((rest) => rest.map(idOf).join()).join("|");
    const state = this.states.get(id) ?? new Derivative(rests, this.states);
    if (state.kept) this.states.set(id, state);
    return state;
  }
}

/** The first state of a content model. */
export function startOf(root: Occurrence<Token>): State {
  return new Derivative([[root]], new Map());
}

export function covers(expected: Token, found: Token): boolean {
  return expected.key === found.key && (expected.branch === undefined || expected.branch === found.branch);
}

function firstTokens({ term }: Occurrence<Token>): Token[] {
  return isGroup(term) ? leadingIn(term).flatMap(firstTokens) : [term];
}

function restsAfter(rests: readonly Rest[], token: Token, skipping: boolean): Rest[] {
  const how: Derivation<Token> = {
    takes: (leaf) => covers(leaf, token),
    prepend: (first, after) => ({ first, after }),
    skipping,
  };
  const moves: Move<Token>[] = [];
  for (const rest of rests) derive(sequenceOf(rest), undefined, how, moves);
  return moves.map((move) => particlesOf(move.rest));
}

/** Adds an alternative, merged with one that differs only in its bounds. Nested counts would otherwise multiply. */
function absorb(rests: Rest[], added: Rest): Rest[] {
  for (const [index, rest] of rests.entries()) {
    const merged = merge(rest, added);
    if (merged !== undefined) return absorb(rests.toSpliced(index, 1), merged);
  }
  return [...rests, added];
}

function merge(a: Rest, b: Rest): Rest | undefined {
  if (a.length !== b.length) return undefined;
  if (a.some((part, index) => part.term !== b[index].term && termIdOf(part) !== termIdOf(b[index]))) return undefined;
  const pairs = a.map((part, index) => [part, b[index]] as const);
  if (pairs.every(([x, y]) => x.min <= y.min && x.max >= y.max)) return a;
  if (pairs.every(([x, y]) => x.min >= y.min && x.max <= y.max)) return b;
  const different = pairs.filter(([x, y]) => x.min !== y.min || x.max !== y.max);
  if (different.length > 1 || different.some(([x, y]) => x.min > y.max + 1 || y.min > x.max + 1)) return undefined;
  return pairs.map(([x, y]) => ({ term: x.term, min: Math.min(x.min, y.min), max: Math.max(x.max, y.max) }));
}

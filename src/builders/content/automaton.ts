import { type Derivation, derive, idOf, type Move, particlesOf, termIdOf } from "./derivative.js";
import { isEmptiable, isGroup, leadingIn, type Occurrence, sequenceOf } from "./model.js";
import type { Token } from "./particle.js";

/** What is left to match, in order. */
type Rest = readonly Occurrence<Token>[];

/** Large bounds and `all` groups have more states than are worth keeping. The others are computed when needed. */
const MAX_KEPT_STATES = 2000;

/** A state of a content model's automaton, which is built lazily from partial derivatives. */
export class State<Memo = unknown> {
  readonly accepting: boolean;
  /** Whether the automaton keeps this state. Only such states may be referred to by others. */
  readonly kept: boolean;
  /** For the user of the automaton. */
  memo: Memo | undefined = undefined;
  private tokens: Token[] | undefined = undefined;
  private readonly moves = new Map<Token, State<Memo> | undefined>();

  private constructor(
    private readonly rests: readonly Rest[],
    private readonly states: Map<string, State<Memo>>,
  ) {
    this.accepting = rests.some((rest) => rest.every(isEmptiable));
    this.kept = states.size < MAX_KEPT_STATES;
  }

  static start<Memo>(root: Occurrence<Token>): State<Memo> {
    return new State<Memo>([[root]], new Map());
  }

  /** For the first state: the content model. */
  get model(): Occurrence<Token> {
    return sequenceOf(this.rests[0]);
  }

  /** The tokens that may come next, in the order of the content model. */
  get expected(): readonly Token[] {
    this.tokens ??= [...new Set(this.rests.map(sequenceOf).flatMap(firstTokens))];
    return this.tokens;
  }

  /** The state after a token. Moves are remembered by the token's identity, so use one object for each. */
  after(token: Token): State<Memo> | undefined {
    let next = this.moves.get(token);
    if (next !== undefined || this.moves.has(token)) return next;
    next = this.intern(restsAfter(this.rests, token, false));
    if (next === undefined || next.kept) this.moves.set(token, next);
    return next;
  }

  /** The state after a token, if required content before it is left out. This is how reading goes on after a gap. */
  skipTo(token: Token): State<Memo> | undefined {
    return this.intern(restsAfter(this.rests, token, true).slice(0, 1));
  }

  private intern(derived: Rest[]): State<Memo> | undefined {
    if (derived.length === 0) return undefined;
    const rests = derived.length === 1 ? derived : derived.reduce<Rest[]>(absorb, []);
    const id = rests.map((rest) => rest.map(idOf).join()).join("|");
    const state = this.states.get(id) ?? new State(rests, this.states);
    if (state.kept) this.states.set(id, state);
    return state;
  }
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

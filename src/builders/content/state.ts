import type { Occurrence } from "./model.js";
import type { Token } from "./particle.js";

/** How far an element's children have come in its content model. */
export interface State {
  readonly accepting: boolean;
  /** Whether the automaton keeps this state. Only such states may be referred to by others. */
  readonly kept: boolean;
  /** For the user of the automaton. */
  memo: unknown;
  /** For the first state: the content model. */
  readonly model: Occurrence<Token>;
  /** The tokens that may come next, in the order of the content model. */
  readonly expected: readonly Token[];
  /** The state after a token. Moves are remembered by the token's identity, so use one object for each. */
  after(token: Token): State | undefined;
  /** The state after a token, if required content before it is left out. This is how reading goes on after a gap. */
  skipTo(token: Token): State | undefined;
}

/** The only state of children that may come in any order, which therefore need no automaton. */
export class AnyOrder implements State {
  readonly accepting = true;
  readonly kept = true;
  memo: unknown = undefined;

  constructor(readonly expected: readonly Token[]) {}

  get model(): Occurrence<Token> {
    const particles = this.expected.map((term) => ({ term, min: 1, max: 1 }));
    return { term: { kind: "choice", particles }, min: 0, max: Infinity };
  }

  after(): State {
    return this;
  }

  skipTo(): State {
    return this;
  }
}

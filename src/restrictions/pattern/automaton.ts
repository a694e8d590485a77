import { cached } from "../../text/cached.js";
import { codeAt, lengthOf } from "../../text/units.js";
import { advance, begin, type Frontier, link, type Node } from "./positions.js";
import type { Term } from "./syntax.js";

/** Where a pattern stands after some text. */
export interface State extends Frontier {
  readonly automaton: Automaton;
  /** No other state of its automaton has this. */
  readonly id: number;
  /** By class of character, the state that it leads to, once that has been worked out. */
  readonly next: (State | undefined)[];
}

/** How many states and threads, and how many characters past ASCII, an automaton remembers before it starts afresh. */
const MEMORY = 20_000;

/** The first so many states have their moves on ASCII in one table of bytes too. */
const TABLED = 255;

/**
 * A DFA that is built as texts need it. Each character costs one table look-up, or on first sight one step of the
 * threads, so time is linear in the text. RegExp only ever tests a single character against a class.
 */
export class Automaton {
  private readonly nodes: readonly Node[];
  private readonly tests = new Map<string, RegExp>();
  /** Characters are in one class when the same terms match them. This has, for each class, the sources of those. */
  private readonly classes: ReadonlySet<string>[] = [];
  private readonly classBySignature = new Map<string, number>();
  private readonly asciiClasses = new Int32Array(128).fill(-1);
  private readonly otherClasses = new Map<number, number>();
  private readonly states = new Map<string, State>();
  private readonly tabled: State[] = [];
  /** 128 to a state, by their ids: the next state's id plus one, or zero where that is not known. */
  private moves = new Uint8Array(1024);
  private size = 0;
  private made = 0;
  start: State;

  constructor(term: Term) {
    this.nodes = link(term);
    for (const { term } of this.nodes) {
      if (term.kind === "char" && !this.tests.has(term.source))
        this.tests.set(term.source, new RegExp(term.source, "u"));
    }
    this.start = this.intern(begin(this.nodes[0]));
  }

  /** Whether the whole of a text matches. */
  accepts(text: string): boolean {
    const { moves } = this;
    const length = lengthOf(text);
    let id = 0;
    for (let at = 0; at < length; at++) {
      const code = codeAt(text, at);
      const next = code < 128 ? moves[(id << 7) | code] : 0;
      if (next === 0) return this.walk(this.tabled[id], text, at)?.accepts === true;
      id = next - 1;
    }
    return this.tabled[id].accepts;
  }

  /** The state after a text; `undefined` if the pattern was at its end before the text was. */
  walk(from: State, text: string, start = 0): State | undefined {
    let state = from;
    for (let at = start, length = lengthOf(text); at < length; at++) {
      let code = codeAt(text, at);
      let kind: number;
      if (code < 128) kind = this.asciiClasses[code];
      else {
        code = text.codePointAt(at) as number;
        if (code > 0xffff) at++;
        kind = this.otherClasses.get(code) ?? -1;
      }
      if (kind < 0) kind = this.classify(code);
      if (state.threads.length === 0) return undefined;
      const next = state.next[kind] ?? this.step(state, kind);
      if (code < 128 && state.id < TABLED && next.id < TABLED) this.moves[(state.id << 7) | code] = next.id + 1;
      state = next;
    }
    return state;
  }

  private classify(code: number): number {
    const char = String.fromCodePoint(code);
    const sources: string[] = [];
    for (const [source, test] of this.tests) if (test.test(char)) sources.push(source);
    const signature = sources.join("\0");
    const kind = cached(this.classBySignature, signature, () => this.classes.push(new Set(sources)) - 1);
    if (code < 128) this.asciiClasses[code] = kind;
    else {
      if (this.otherClasses.size > MEMORY) this.otherClasses.clear();
      this.otherClasses.set(code, kind);
    }
    return kind;
  }

  private step(from: State, kind: number): State {
    if (this.size > MEMORY) {
      this.states.clear();
      // These stay, and through their moves they would hold all the rest.
      for (const state of this.tabled) state.next.length = 0;
      this.size = 0;
      this.start = this.intern(begin(this.nodes[0]));
    }
    const sources = this.classes[kind];
    const matched = from.threads.filter(({ node: { term } }) => term.kind === "char" && sources.has(term.source));
    const to = this.intern(advance(matched));
    from.next[kind] = to;
    return to;
  }

  private table(state: State): void {
    if (this.tabled.push(state) << 7 <= this.moves.length) return;
    const moves = new Uint8Array(2 * this.moves.length);
    moves.set(this.moves);
    this.moves = moves;
  }

  private intern({ threads, accepts }: Frontier): State {
    let key = String(accepts);
    for (const { node, rounds } of threads) {
      key += ` ${node.id}`;
      for (const { low, bits } of rounds) key += bits === 1n ? `,${low}` : `,${low}+${bits.toString(32)}`;
    }
    let state = this.states.get(key);
    if (state === undefined) {
      state = { threads, accepts, next: [], automaton: this, id: this.made++ };
      this.states.set(key, state);
      if (state.id < TABLED) this.table(state);
      this.size += 1 + threads.length + (key.length >> 7);
    }
    return state;
  }
}

/** The state after some more text, unless nothing that starts so can match. */
export function after(from: State, text: string): State | undefined {
  const state = from.automaton.walk(from, text);
  return state !== undefined && (state.accepts || state.threads.length > 0) ? state : undefined;
}

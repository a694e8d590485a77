import { clip } from "../messages.js";
import { codePoints } from "../strings/length.js";
import { Automaton, type State } from "./automaton.js";
import { parsePattern, type Term, toEcmaScript } from "./syntax.js";

/** A count above this is cheaper to check by the length of the text than by a state for each round. */
const MANY = 64;

/**
 * In a row of single characters of which one repeats, such as `[A-Z].{0,100000}`, the count only bounds the
 * length of the whole. This gives the pattern without that count, and the bounds.
 */
function withoutCount(term: Term): [term: Term, min: number, max: number] {
  const terms = term.kind === "sequence" ? term.terms : [term];
  const [repeat, ...others] = terms.filter(({ kind }) => kind !== "char");
  if (others.length > 0 || repeat?.kind !== "repeat" || repeat.term.kind !== "char") return [term, 0, Infinity];
  if (repeat.min <= MANY && (repeat.max <= MANY || repeat.max === Infinity)) return [term, 0, Infinity];
  const relaxed = terms.map((each) => (each === repeat ? { ...repeat, min: 0, max: Infinity } : each));
  return [{ kind: "sequence", terms: relaxed }, repeat.min + terms.length - 1, repeat.max + terms.length - 1];
}

/** The `pattern` facets of one restriction step, of which a text must match one. */
export class Pattern {
  /** The alternatives as one pattern. */
  readonly source: string;
  private readonly term: Term;
  private readonly relaxed: Term;
  private readonly minLength: number;
  private readonly maxLength: number;
  private automaton: Automaton | undefined;
  private counting: Automaton | undefined;

  /** Checks the syntax at once, and leaves all other work until there is a text. */
  constructor(alternatives: readonly string[]) {
    const terms = alternatives.map(parsePattern);
    this.source = alternatives.join("|");
    this.term = terms.length === 1 ? terms[0] : { kind: "choice", terms };
    [this.relaxed, this.minLength, this.maxLength] = withoutCount(this.term);
  }

  /** Whether the whole of the text matches. */
  matches(text: string): boolean {
    if (this.relaxed !== this.term) {
      const length = codePoints(text);
      if (length < this.minLength || length > this.maxLength) return false;
    }
    this.automaton ??= new Automaton(this.relaxed);
    return this.automaton.accepts(text);
  }

  /** The state before any text, for a search that goes piece by piece and so needs the counts too. */
  get start(): State {
    this.counting ??= new Automaton(this.term);
    return this.counting.start;
  }

  /** What a message says was expected. */
  get expected(): string {
    return `text that matches the pattern ${clip(this.source, 200)}`;
  }

  /** An ECMAScript pattern (flag `u`) for the same texts. */
  toEcmaScript(): string {
    return `^${toEcmaScript(this.term)}$`;
  }
}

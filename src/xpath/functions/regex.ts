import { type Budget, NEW_ITEM } from "../evaluate/budget.js";
import { parseRegex, type Term } from "./regex-syntax.js";

type Instruction =
  | { readonly op: "char"; readonly test: RegExp; readonly next: Instruction }
  | { readonly op: "save" | "reference"; readonly slot: number; readonly next: Instruction }
  | { readonly op: "match" }
  | Fork;

/** Goes on at `first`, and at `second` if that fails. */
interface Fork {
  readonly op: "fork";
  readonly id: number;
  first: Instruction;
  second: Instruction;
}

/** Where a match starts and ends, and then each of its groups; -1 for one that took no part. */
export type Captures = readonly number[];

/**
 * A regular expression of XPath. Captures need a search in order of preference, which a facet's automaton cannot do.
 * This one never tries a fork twice at one place, so its time is linear in the text unless it has back-references.
 */
export class Regex {
  readonly groups: number;
  private readonly start: Instruction;
  /** The slots that back-references read. */
  private readonly referred = new Set<number>();
  private forks = 0;

  constructor(
    pattern: string,
    private readonly flags: string,
    budget: Budget,
  ) {
    budget.spend(pattern.length * NEW_ITEM);
    const { term, groups } = parseRegex(pattern, flags);
    this.groups = groups;
    this.start = this.compile({ kind: "group", term, index: 0 }, { op: "match" }, budget);
  }

  private fork(first: Instruction, second: Instruction, inOrder = true): Fork {
    return { op: "fork", id: this.forks++, first: inOrder ? first : second, second: inOrder ? second : first };
  }

  private compile(term: Term, next: Instruction, budget: Budget): Instruction {
    budget.spend(NEW_ITEM);
    switch (term.kind) {
      case "char":
        return { op: "char", test: term.test, next };
      case "reference":
        this.referred.add(term.index * 2).add(term.index * 2 + 1);
        return { op: "reference", slot: term.index * 2, next };
      case "group": {
        const slot = term.index * 2;
        return { op: "save", slot, next: this.compile(term.term, { op: "save", slot: slot + 1, next }, budget) };
      }
      case "sequence":
        return term.terms.reduceRight((after, each) => this.compile(each, after, budget), next);
      case "choice":
        return term.terms
          .map((each) => this.compile(each, next, budget))
          .reduceRight((rest, one) => this.fork(one, rest));
      case "repeat": {
        let start = next;
        if (term.max === Infinity) {
          const loop = this.fork(next, next);
          loop[term.greedy ? "first" : "second"] = this.compile(term.term, loop, budget);
          start = loop;
        } else {
          for (let count = term.min; count < term.max; count++)
            start = this.fork(this.compile(term.term, start, budget), next, term.greedy);
        }
        for (let count = 0; count < term.min; count++) start = this.compile(term.term, start, budget);
        return start;
      }
    }
  }

  /** The matches in a text that do not overlap, from the left. */
  *matchesIn(text: string, budget: Budget): Generator<Captures> {
    const tried = new Tried(text.length, [...this.referred], budget);
    const captures = new Array<number>(this.groups * 2 + 2).fill(-1);
    for (let from = 0; from <= text.length; ) {
      const matched = this.run(text, from, captures, tried, budget);
      const end = matched ? captures[1] : from;
      if (matched) {
        budget.spend(NEW_ITEM + captures.length);
        yield [...captures];
        captures.fill(-1);
        tried.forget(end);
      }
      from = end > from ? end : from + ((text.codePointAt(from) ?? 0) > 0xffff ? 2 : 1);
    }
  }

  private run(text: string, from: number, captures: number[], tried: Tried, budget: Budget): boolean {
    // In pairs: an instruction and a place to go back to, or a slot and the value to put back.
    const undo: (Instruction | number)[] = [this.start, from];
    while (undo.length > 0) {
      let at = undo.pop() as number;
      let step = undo.pop() as Instruction | number;
      if (typeof step === "number") captures[step] = at;
      while (typeof step !== "number") {
        budget.spend(1);
        if (step.op === "match") return true;
        if (step.op === "fork") {
          if (!tried.add(step.id, at, captures)) break;
          undo.push(step.second, at);
          step = step.first;
          continue;
        }
        if (step.op === "char") {
          step.test.lastIndex = at;
          if (!step.test.test(text)) break;
          at = step.test.lastIndex;
        } else if (step.op === "save") {
          undo.push(step.slot, captures[step.slot]);
          captures[step.slot] = at;
        } else {
          const wanted = text.slice(captures[step.slot], captures[step.slot + 1]);
          const found = text.slice(at, at + wanted.length);
          budget.spend(wanted.length >> 2);
          if (this.flags.includes("i") ? found.toLowerCase() !== wanted.toLowerCase() : found !== wanted) break;
          at += wanted.length;
        }
        step = step.next;
      }
    }
    return false;
  }
}

/** The places at which each fork has been tried. With back-references, what they would read is part of the place. */
class Tried {
  private readonly places = new Map<number, Uint8Array>();
  private readonly states = new Set<string>();

  constructor(
    private readonly length: number,
    private readonly referred: readonly number[],
    private readonly budget: Budget,
  ) {}

  /** Says whether it is new. */
  add(fork: number, at: number, captures: Captures): boolean {
    if (this.referred.length > 0) {
      this.budget.spend(NEW_ITEM * this.referred.length);
      return this.states.size < this.states.add(`${fork} ${at} ${this.referred.map((slot) => captures[slot])}`).size;
    }
    let bits = this.places.get(fork);
    if (bits === undefined) {
      this.budget.spend(4 + (this.length >> 5));
      bits = new Uint8Array((this.length >> 3) + 1);
      this.places.set(fork, bits);
    }
    const before = bits[at >> 3];
    bits[at >> 3] |= 1 << (at & 7);
    return bits[at >> 3] !== before;
  }

  /** The forks at the end of a match did not fail, so the next search must be free to take them. */
  forget(at: number): void {
    this.budget.spend(this.places.size);
    this.states.clear();
    for (const bits of this.places.values()) bits[at >> 3] &= ~(1 << (at & 7));
  }
}

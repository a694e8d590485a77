import { type Move, particlesOf, type Rest } from "../../builders/content/derivative.js";
import { isEmptiable, leavesOf, type Occurrence } from "../../builders/content/model.js";
import type { Name } from "../../text/names.js";
import { substitutesOf } from "../components/derivation.js";
import { clarkOf, type LeafTerm, type Wildcard } from "../components/model.js";
import { excludedBy } from "../components/wildcards.js";
import { Rests } from "./rests.js";

type Model = Occurrence<LeafTerm>;

/** Says what is wrong, if anything, with the narrow model's term taking a child that the wide one's term takes. */
type CompareTerms = (narrow: LeafTerm, wide: LeafTerm) => string | undefined;

/** Counts make the search as long as they are large. A restriction is not refused for what lies beyond this. */
const MAX_STATES = 500;

/**
 * Looks for children that `narrow` accepts and `wide` does not, and describes the first found. This is what
 * restriction means (XSD 1.1 §3.4.6.4); the case-by-case rules of 1.0 approximate it and refuse some sound schemas.
 */
export function findExcess(narrow: Model, wide: Model, compare: CompareTerms): string | undefined {
  const alphabet = alphabetOf(narrow, wide);
  const rests = new Rests();
  const seen = new Set<string>();
  const answered = new Map<Move<LeafTerm>, Move<LeafTerm>>();
  const queue = [{ rest: rests.prepend(narrow), others: [rests.prepend(wide)], path: "" }];
  for (const { rest, others, path } of queue) {
    const where = path === "" ? "at the start" : `after ${path}`;
    if (mayEnd(rest) && !others.some(mayEnd)) {
      return `the content may end ${where}, where the base needs more`;
    }
    for (const clark of rests.namesNext(rest) ?? alphabet.keys()) {
      const name = alphabet.get(clark) as Name;
      const moves = winning(rests.movesBy(rest, clark, name));
      if (moves.length === 0) continue;
      const label = name.local === "*" ? "a wildcard's element" : `<${name.local}>`;
      const answers = others.flatMap((other) => winning(rests.movesBy(other, clark, name)));
      if (answers.length === 0) return `it allows ${label} ${where}, and the base does not`;
      // Optional particles offer the same two moves in every state before them.
      if (moves.length === 1 && answers.length === 1) {
        if (answered.get(moves[0]) === answers[0]) continue;
        answered.set(moves[0], answers[0]);
      }
      const next = [...new Set(answers.map((answer) => answer.rest))];
      if (next.length > MAX_STATES) return undefined;
      for (const move of moves) {
        const fault = compare(move.leaf, answers[0].leaf);
        if (fault) return fault;
        // What remains of both may be the very same particles.
        if (next.length === 1 && next[0] === move.rest) continue;
        const key = [move.rest, ...next].map((each) => rests.numberOf(each)).join();
        if (seen.has(key) || seen.size >= MAX_STATES) continue;
        seen.add(key);
        queue.push({ rest: move.rest, others: next, path: label });
      }
    }
  }
  return undefined;
}

function mayEnd(rest: Rest<LeafTerm>): boolean {
  return particlesOf(rest).every(isEmptiable);
}

/** The names that the narrow model declares or a wildcard excludes, and a stand-in for the other names of each namespace. */
function alphabetOf(narrow: Model, wide: Model): Map<string, Name> {
  const names = leavesOf(narrow).flatMap(({ term }) =>
    term.kind === "element" ? substitutesOf(term).map(({ name }) => name) : [],
  );
  const wildcards = [narrow, wide].flatMap(leavesOf).flatMap(({ term }) => (term.kind === "wildcard" ? [term] : []));
  const namespaces = wildcards.flatMap((wildcard) => wildcard.namespaces);
  const standIns = [...namespaces, "##unnamed"].map((uri) => ({ uri, local: "*" }));
  return new Map([...names, ...wildcards.flatMap(excludedBy), ...standIns].map((name) => [clarkOf(name), name]));
}

/** A wildcard takes only what no element does, and open content only what no other wildcard does. */
function winning(moves: Move<LeafTerm>[]): Move<LeafTerm>[] {
  if (moves.length < 2) return moves;
  const named = moves.filter(({ leaf }) => leaf.kind === "element");
  if (named.length > 0) return named;
  const explicit = moves.filter(({ leaf }) => !(leaf as Wildcard).isOpen);
  return explicit.length > 0 ? explicit : moves;
}

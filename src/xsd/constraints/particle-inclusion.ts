import { cached } from "../../text/cached.js";
import type { Name } from "../../text/names.js";
import { substitutesOf } from "../components/derivation.js";
import { clarkOf, type Element, type Particle, type Term, type Wildcard } from "../components/model.js";
import { isEmptiable, leavesOf } from "../components/particles.js";
import { allowsName, excludedBy } from "../components/wildcards.js";

/** The particles that remain to be matched, in order. */
type Rest = readonly Particle[];

/** One way to match a child: what took it, and what remains. */
interface Move {
  readonly term: Element | Wildcard;
  readonly rest: Rest;
}

/** Says what is wrong, if anything, with the narrow model's term taking a child that the wide one's term takes. */
type CompareTerms = (narrow: Element | Wildcard, wide: Element | Wildcard) => string | undefined;

/** Counts make the search as long as they are large. A restriction is not refused for what lies beyond this. */
const MAX_STATES = 500;

/**
 * Looks for children that `narrow` accepts and `wide` does not, and describes the first found. This is what
 * restriction means (XSD 1.1 §3.4.6.4); the case-by-case rules of 1.0 approximate it and refuse some sound schemas.
 */
export function findExcess(narrow: Particle, wide: Particle, compare: CompareTerms): string | undefined {
  const alphabet = alphabetOf(narrow, wide);
  const ids = new Map<Term, number>();
  const seen = new Set<string>();
  const queue: { rest: Rest; others: Rest[]; path: string }[] = [{ rest: [narrow], others: [[wide]], path: "" }];
  for (const { rest, others, path } of queue) {
    const where = path === "" ? "at the start" : `after ${path}`;
    if (rest.every(isEmptiable) && !others.some((other) => other.every(isEmptiable))) {
      return `the content may end ${where}, where the base needs more`;
    }
    for (const name of alphabet) {
      const moves = winning(movesOf(rest, name));
      if (moves.length === 0) continue;
      const label = name.local === "*" ? "a wildcard's element" : `<${name.local}>`;
      const answers = others.flatMap((other) => winning(movesOf(other, name)));
      if (answers.length === 0) return `it allows ${label} ${where}, and the base does not`;
      const next = new Map(answers.map((answer) => [keyOf(answer.rest, ids), answer.rest]));
      if (next.size > MAX_STATES) return undefined;
      for (const move of moves) {
        const fault = compare(move.term, answers[0].term);
        if (fault) return fault;
        const key = [keyOf(move.rest, ids), ...next.keys()].join("|");
        if (seen.has(key) || seen.size >= MAX_STATES) continue;
        seen.add(key);
        queue.push({ rest: move.rest, others: [...next.values()], path: label });
      }
    }
  }
  return undefined;
}

/** The names that the narrow model declares or a wildcard excludes, and a stand-in for the other names of each namespace. */
function alphabetOf(narrow: Particle, wide: Particle): Name[] {
  const names = leavesOf(narrow).flatMap(({ term }) =>
    term.kind === "element" ? substitutesOf(term).map(({ name }) => name) : [],
  );
  const wildcards = [narrow, wide].flatMap(leavesOf).flatMap(({ term }) => (term.kind === "wildcard" ? [term] : []));
  const namespaces = wildcards.flatMap((wildcard) => wildcard.namespaces);
  const standIns = [...namespaces, "##unnamed"].map((uri) => ({ uri, local: "*" }));
  return [
    ...new Map([...names, ...wildcards.flatMap(excludedBy), ...standIns].map((name) => [clarkOf(name), name])).values(),
  ];
}

/** A wildcard takes only what no element does, and open content only what no other wildcard does. */
function winning(moves: Move[]): Move[] {
  const named = moves.filter(({ term }) => term.kind === "element");
  if (named.length > 0) return named;
  const explicit = moves.filter(({ term }) => !(term as Wildcard).isOpen);
  return explicit.length > 0 ? explicit : moves;
}

function movesOf(rest: Rest, name: Name): Move[] {
  const moves: Move[] = [];
  for (const [index, particle] of rest.entries()) {
    for (const move of movesInto(particle, name))
      moves.push({ ...move, rest: [...move.rest, ...rest.slice(index + 1)] });
    if (!isEmptiable(particle)) break;
  }
  return moves;
}

function lessOne(particle: Particle): Rest {
  const { min, max } = particle;
  return max > 1 ? [{ ...particle, min: Math.max(min - 1, 0), max: max - 1 }] : [];
}

function movesInto(particle: Particle, name: Name): Move[] {
  const { term } = particle;
  const again = lessOne(particle);
  if (term.kind === "wildcard") return allowsName(term, name) ? [{ term, rest: again }] : [];
  if (term.kind === "element") {
    const candidates = term.members.length === 0 && !term.abstract ? [term] : substitutesOf(term);
    const element = candidates.find((one) => one.name.local === name.local && one.name.uri === name.uri);
    return element ? [{ term: element, rest: again }] : [];
  }
  if (term.kind === "all") {
    return term.particles.flatMap((child) =>
      movesInto({ ...child, min: 1, max: 1 }, name).map((move) => {
        const particles = term.particles.flatMap((other) => (other === child ? lessOne(child) : [other]));
        return { ...move, rest: [...move.rest, { ...particle, min: 1, term: { ...term, particles } }] };
      }),
    );
  }
  const moves =
    term.kind === "choice" ? term.particles.flatMap((child) => movesInto(child, name)) : movesOf(term.particles, name);
  return moves.map((move) => ({ ...move, rest: [...move.rest, ...again] }));
}

/** A string that is equal for equal remainders. `ids` numbers the terms as they are met. */
function keyOf(rest: Rest, ids: Map<Term, number>): string {
  const idOf = (term: Term): string | number =>
    term.kind === "all" ? `(${keyOf(term.particles, ids)})` : cached(ids, term, () => ids.size);
  return rest.map(({ term, min, max }) => `${idOf(term)}:${min}:${max}`).join();
}

import { isGroup, isOnce, times } from "../../../builders/content/model.js";
import { takersOf } from "../../components/derivation.js";
import type { ModelGroup, Particle } from "../../components/model.js";
import { groupOf, modelGroup } from "../../components/particles.js";
import { allowsNothing } from "../../components/wildcards.js";

const empty = groupOf("sequence", []);
const impossible = groupOf("choice", []);

/** The simplest model that accepts what a particle does, so that the shape of values never depends on its spelling. */
export function simplify(particle: Particle): Particle {
  const { term, min, max } = particle;
  if (isGroup(term)) return simplifyGroup({ ...term, particles: term.particles.map(simplify) }, min, max);
  const takers = term.kind === "wildcard" && allowsNothing(term) ? [] : takersOf(term);
  if (takers.length === 0) return min === 0 ? empty : impossible;
  // An element with several substitutes stands for all of them.
  return takers.length === 1 ? { ...particle, term: takers[0] } : particle;
}

function simplifyGroup({ kind, particles, definition }: ModelGroup, min: number, max: number): Particle {
  let parts = particles.filter((part) => part !== empty && (kind !== "choice" || part !== impossible));
  if (kind === "choice" && particles.includes(empty)) min = 0;
  if (parts.length === 0) return kind === "choice" && min > 0 ? impossible : empty;

  // (a?, b?)* is (a | b)*, and so is (a+ | b*)+.
  if (max === Infinity && kind === "sequence" && parts.every((part) => part.min === 0)) kind = "choice";
  if (max === Infinity && kind === "choice") {
    if (parts.some((part) => part.min === 0)) min = 0;
    parts = parts.map((part) => (part.min <= 1 && part !== impossible ? { ...part, min: 1, max: 1 } : part));
  }
  parts = parts.flatMap((part) => (part.term.kind === kind && isOnce(part) ? part.term.particles : [part]));

  const [only] = parts;
  // The counts multiply if they leave no gap: (a{2,3}){1,2} is a{2,6}, but (a{3}){1,2} is three or six.
  if (parts.length === 1 && (min === max || times(min, only.max) + 1 >= (min + 1) * only.min)) {
    const merged = { ...only, min: min * only.min, max: times(max, only.max) };
    if (!isGroup(only.term)) return merged;
    return simplifyGroup({ ...only.term, definition: definition ?? only.term.definition }, merged.min, merged.max);
  }
  return { term: { ...modelGroup(kind, parts), definition }, min, max };
}

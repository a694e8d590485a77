import { cached } from "../../text/cached.js";
import { substitutesOf } from "../components/derivation.js";
import { clarkOf, type Element, isGroup, type Particle, type Schema, type Wildcard } from "../components/model.js";
import { identityOf, isEmptiable } from "../components/particles.js";
import { allows, allowsNothing, intersection } from "../components/wildcards.js";
import { describePlace } from "../documents/faults.js";

/** What could match a child, and the particle that it belongs to. */
interface Candidate<T = Element | Wildcard> {
  readonly term: T;
  readonly particle: Particle;
}

/** All that could match the next child at some point in a content model. */
interface Candidates {
  readonly elements: ReadonlyMap<string, Candidate<Element>>;
  readonly wildcards: readonly Candidate<Wildcard>[];
}

/** What may follow a particle: these candidates, and those that are in reach beyond them. */
interface Following {
  readonly candidates: Candidates;
  readonly beyond: Following | undefined;
}

type Rivals = readonly [Candidate, Candidate];

/**
 * Unique Particle Attribution (Part 1 §3.8.6): each child matches one particle, found without looking ahead.
 * Rivals that would validate the child alike are let pass, since published schemas have them and they decide nothing.
 * An element and a wildcard are rivals only by the rules of 1.0. Otherwise the element wins: XSD 1.1 §3.8.6.4.
 */
export function checkUniqueAttribution(schema: Schema): void {
  for (const type of schema.types) {
    if (type.kind === "simple" || type.content.kind !== "elements") continue;
    for (const [a, b] of rivalsIn(type.content.particle, schema.version === "1.0")) {
      if (identityOf(a.term) === identityOf(b.term)) continue;
      const element = [a.term, b.term].find((term) => term.kind === "element");
      const what = element ? `<${element.name.local}>` : "an element";
      const [first, second] = [a, b].flatMap(({ particle }) => particle.node ?? []);
      const other = second ? describePlace(second.element) : "the wildcard of xs:anyType";
      const cure = a.term.kind === b.term.kind ? "" : '. To let the element win, set xsdVersion to "1.1"';
      first.tolerate(
        `The content model is ambiguous: ${what} could match here or at ${other} (Unique Particle Attribution)${cure}`,
        cure ? "The element takes it" : "The first that has room takes it",
      );
    }
  }
}

/** Whether some child could match at two places in a content model. */
export function isAmbiguous(particle: Particle): boolean {
  return !rivalsIn(particle, false).next().done;
}

/** `acrossKinds` says whether an element and a wildcard count. */
function* rivalsIn(particle: Particle, acrossKinds: boolean, following?: Following): Generator<Rivals> {
  const { term, min, max } = particle;
  // With a fixed count there is no choice between another round and what follows.
  if (min < max || isEmptiable(particle)) yield* compete(firstOf(particle), following, acrossKinds);
  if (!isGroup(term)) return;
  let after = max > 1 ? { candidates: firstOf(particle), beyond: following } : following;
  let alternatives: Following | undefined;
  for (const child of term.particles.toReversed()) {
    yield* rivalsIn(child, acrossKinds, after);
    if (term.kind === "sequence") {
      after = { candidates: firstOf(child), beyond: isEmptiable(child) ? after : undefined };
    } else {
      yield* compete(firstOf(child), alternatives, acrossKinds);
      alternatives = { candidates: firstOf(child), beyond: alternatives };
    }
  }
}

const firsts = new WeakMap<Particle, Candidates>();

function firstOf(particle: Particle): Candidates {
  return cached(firsts, particle, () => {
    const { term } = particle;
    if (term.kind === "wildcard") return { elements: new Map(), wildcards: [{ term, particle }] };
    if (term.kind === "element") {
      const elements = new Map(substitutesOf(term).map((each) => [clarkOf(each.name), { term: each, particle }]));
      return { elements, wildcards: [] };
    }
    const last = term.kind === "sequence" ? term.particles.findIndex((child) => !isEmptiable(child)) : -1;
    const parts = term.particles.slice(0, last < 0 ? undefined : last + 1).map(firstOf);
    return {
      elements: new Map(parts.flatMap(({ elements }) => [...elements])),
      wildcards: parts.flatMap(({ wildcards }) => wildcards),
    };
  });
}

function compete(first: Candidates, following: Following | undefined, acrossKinds: boolean): Rivals[] {
  const found: Rivals[] = [];
  for (let next = following; next; next = next.beyond) {
    const others = next.candidates;
    for (const [name, element] of first.elements) {
      const rival = others.elements.get(name);
      if (rival) found.push([element, rival]);
    }
    for (const a of first.wildcards) {
      for (const b of others.wildcards) if (!allowsNothing(intersection(a.term, b.term))) found.push([a, b]);
    }
    if (acrossKinds) found.push(...takenByWildcards(first, others), ...takenByWildcards(others, first));
  }
  return found;
}

function takenByWildcards({ elements }: Candidates, { wildcards }: Candidates): Rivals[] {
  return wildcards.flatMap((wildcard) =>
    [...elements.values()]
      .filter(({ term }) => allows(wildcard.term, term.name.uri))
      .map((element): Rivals => [element, wildcard]),
  );
}

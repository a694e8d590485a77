import { AmbiguityCheck } from "../../builders/content/ambiguity.js";
import { takersOf } from "../components/derivation.js";
import { clarkOf, type Particle, type Schema, type Wildcard } from "../components/model.js";
import { identityOf } from "../components/particles.js";
import { allows, allowsNothing, intersection } from "../components/wildcards.js";
import { describePlace } from "../documents/faults.js";

/** An element and a wildcard are rivals only by the rules of 1.0. Otherwise the element wins: XSD 1.1 §3.8.6.4. */
function ambiguityCheck(elementWins: boolean): AmbiguityCheck<Particle> {
  return new AmbiguityCheck<Particle>({
    expand: ({ term: head, min, max, node }) => takersOf(head).map((term) => ({ term, min, max, node })),
    nameOf: ({ term }) => (term.kind === "element" ? clarkOf(term.name) : undefined),
    competes: ({ term }, { term: other }) =>
      other.kind === "wildcard"
        ? !allowsNothing(intersection(term as Wildcard, other))
        : !elementWins && allows(term as Wildcard, other.name.uri),
  });
}

/**
 * Unique Particle Attribution (Part 1 §3.8.6): each child matches one particle, found without looking ahead.
 * Rivals that would validate the child alike are let pass, since published schemas have them and they decide nothing.
 */
export function checkUniqueAttribution(schema: Schema): void {
  const check = ambiguityCheck(schema.version !== "1.0");
  for (const type of schema.types) {
    if (type.kind === "simple" || type.content.kind !== "elements") continue;
    for (const [a, b] of check.rivalsIn(type.content.particle)) {
      if (identityOf(a.term) === identityOf(b.term)) continue;
      const element = [a.term, b.term].find((term) => term.kind === "element");
      const what = element ? `<${element.name.local}>` : "an element";
      const [first, second] = [a, b].flatMap(({ node }) => node ?? []);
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
  return !ambiguityCheck(true).rivalsIn(particle).next().done;
}

import { AmbiguityCheck } from "../../builders/content/ambiguity.js";
import { isGroup, isOnce, leavesOf, once } from "../../builders/content/model.js";
import { toClark } from "../../text/names.js";
import type { Export } from "./context.js";
import type { ComplexType, Element, Group, Particle, Wildcard } from "./model.js";
import { ANY_TYPE, allows, elementsIn, group, isSame } from "./model.js";

/** Brings a content model within what XSD 1.0 allows, and reports each change. */
export function legalize(type: ComplexType, context: Export): void {
  if (type.particle === undefined) return;
  const simplest = simplify(type.particle);
  settleOrder(simplest, true, type, context);
  type.particle = simplify(simplest);
  if (isAmbiguous(type.particle)) narrowWildcards(type.particle, context);
  if (isAmbiguous(type.particle)) loosen(type.particle, type, context);
  const { term, min } = type.particle;
  if (isGroup(term) && term.particles.length === 0 && (term.kind !== "choice" || min === 0)) {
    type.losses.push(...term.losses);
    type.particle = undefined;
  }
}

/** The same content model with no group that adds nothing. */
function simplify(particle: Particle): Particle {
  const { term, min, max } = particle;
  if (!isGroup(term)) return particle;
  const isPlain = (part: Particle): boolean => part.term.doc === undefined && part.term.losses.length === 0;
  const isEmpty = ({ term, min, max }: Particle): boolean =>
    max === 0 || (isGroup(term) && term.particles.length === 0 && (term.kind !== "choice" || min === 0));
  const particles = term.particles.map(simplify).flatMap((part) => {
    if (term.kind !== "choice" && isEmpty(part) && (isPlain(part) || part.max === 0)) return [];
    const isFlat = part.term.kind === term.kind && term.kind !== "all" && isOnce(part);
    return isFlat && isPlain(part) ? (part.term as Group).particles : [part];
  });
  const [only] = particles;
  if (particles.length === 1 && isPlain(particle)) {
    if (isOnce(particle)) return only;
    if (isOnce(only)) return { ...only, min, max };
    if (only.min <= 1 && max === 1) return { ...only, min: 0 };
  }
  return { min, max, term: { ...term, particles } };
}

/** Gives up a free order for the order in which the children are written. */
export function fixOrder(all: Group, place: ComplexType | Group, context: Export): void {
  all.kind = "sequence";
  context.lose(place, "The children may come in any order, which XSD 1.0 cannot say here: it asks for this order");
}

/** `all` must be the whole content model, and hold only elements that occur at most once: XSD §3.8.6. */
function settleOrder(particle: Particle, isWhole: boolean, type: ComplexType, context: Export): void {
  const { term } = particle;
  if (!isGroup(term)) return;
  for (const part of term.particles) settleOrder(part, false, type, context);
  if (term.kind !== "all") return;
  const parts = term.particles;
  if (parts.length < 2) term.kind = "sequence";
  else if (parts.every(({ min, max }) => min === 0 && max === Infinity)) {
    term.kind = "choice";
    term.particles = parts.map((part) => ({ ...part, min: 1, max: 1 }));
    Object.assign(particle, { min: 0, max: Infinity });
  } else if (!isWhole || particle.max > 1 || parts.some(({ term, max }) => term.kind !== "element" || max > 1)) {
    fixOrder(term, type, context);
  }
}

/** Element Declarations Consistent: within one content model, a name has one type (§3.8.6). */
export function unifyTypes(type: ComplexType, context: Export): void {
  const byName = new Map<string, Element[]>();
  for (const element of elementsIn(type.particle)) {
    const name = toClark(element.name.uri, element.name.local);
    byName.set(name, [...(byName.get(name) ?? []), element]);
  }
  for (const twins of byName.values()) {
    const [first] = twins;
    const agree = twins.every((twin) => isSame(twin.type, first.type));
    for (const twin of twins) {
      if (!agree)
        context.lose(twin, "The content is not checked: XSD cannot give siblings of one name different types");
      twin.type = agree ? first.type : ANY_TYPE;
    }
  }
}

function overlap(a: Element | Wildcard, b: Element | Wildcard): boolean {
  if (a.kind === "element") return b.kind === "element" ? isSame(a.name, b.name) : allows(b, a.name.uri);
  if (b.kind === "element") return overlap(b, a);
  return a.only?.some((uri) => allows(b, uri)) ?? b.only?.some((uri) => allows(a, uri)) ?? true;
}

/** Whether some child could match two different particles. */
function isAmbiguous(particle: Particle): boolean {
  const check = new AmbiguityCheck<Particle>({
    nameOf: ({ term }) => (term.kind === "element" ? toClark(term.name.uri, term.name.local) : undefined),
    competes: (a, b) => overlap(a.term, b.term),
  });
  for (const [a, b] of check.rivalsIn(particle)) if (a !== b) return true;
  return false;
}

/** Here a named element wins over a wildcard. In XSD 1.0 the wildcard must keep out of that element's namespace. */
function narrowWildcards(particle: Particle, context: Export): void {
  const taken = [...new Set(elementsIn(particle).map(({ name }) => name.uri))];
  for (const { term: wildcard } of leavesOf(particle)) {
    if (wildcard.kind !== "wildcard" || wildcard.isCatchall) continue;
    const clashing = taken.filter((uri) => allows(wildcard, uri));
    const [other = "", second] = clashing.filter((uri) => uri !== "");
    if (clashing.length === 0) continue;
    if (wildcard.only) wildcard.only = wildcard.only.filter((uri) => !taken.includes(uri));
    else if (second === undefined && !wildcard.other) wildcard.other = other;
    else continue;
    context.lose(wildcard, "Elements in the namespace of their named siblings are valid too, but would be ambiguous");
  }
}

/** The last resort: the same children, in any order and number. */
function loosen(particle: Particle, type: ComplexType, context: Export): void {
  // Only one element of each name is kept, whose type must do for the others.
  unifyTypes(type, context);
  const leaves = leavesOf(particle).map(({ term }) => term);
  let terms = leaves.filter((leaf, index) => leaves.findIndex((other) => overlap(leaf, other)) >= index);
  if (
    leaves.some((leaf) => leaf.kind === "wildcard" && leaves.some((other) => other !== leaf && overlap(leaf, other)))
  ) {
    terms = [{ kind: "wildcard", path: `${type.path}/*`, losses: [], process: "lax" }];
  }
  const particles = terms.map(once);
  type.particle = group("choice", particles, type.path, 0, Infinity);
  const what = terms.length === 1 && terms[0].kind === "wildcard" ? "children" : "order and number of the children";
  context.lose(type, `The content model is ambiguous, which XSD forbids, so the ${what} are not checked`);
}

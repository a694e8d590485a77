import { isGroup, leavesOf } from "../../builders/content/model.js";
import { describePlace, requireVersion11, unlessFaulty } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { holdsRows, refersToSchema, SCHEMA, standInElement } from "./data-set.js";
import { breakElement } from "./elements.js";
import { clarkOf, type LeafTerm, type ModelGroup, type Particle, type Term } from "./model.js";
import { declarationAt, type Resolver } from "./resolver.js";
import { excludedBy, makeWildcard } from "./wildcards.js";

/** A few groups that each refer twice to the next would otherwise expand beyond any memory. */
const MAX_PARTICLES = 50_000;

/** Part 1 §3.9.2. */
export function makeParticle(node: SchemaNode, resolver: Resolver): Particle {
  const min = Math.abs(Number(node.get("minOccurs") ?? 1));
  const maxOccurs = node.get("maxOccurs") ?? "1";
  const max =
    maxOccurs === "unbounded" || Number(maxOccurs) > Number.MAX_SAFE_INTEGER ? Infinity : Math.abs(+maxOccurs);
  if (node.fault && !(Number.isInteger(min) && max >= 0)) throw node.fault;
  if (min > max) node.refuse(`minOccurs (${min}) is more than maxOccurs (${max})`);
  const term = termOf(node, resolver);
  if (term.kind === "all" && max > 1) node.refuse("An <all> cannot be repeated");
  return { term, min, max, node };
}

function termOf(node: SchemaNode, resolver: Resolver): Term {
  const { definitions, elements, groups } = resolver;
  if (node.kind === "any") {
    const wildcard = makeWildcard(node, definitions);
    return holdsRows(node) ? { ...wildcard, process: "skip" } : wildcard;
  }
  if (refersToSchema(node) && !definitions.get("element", SCHEMA)) return standInElement(SCHEMA, node);
  if (node.kind === "element") {
    return declarationAt(node, elements, resolver, (name, fault) => breakElement(standInElement(name, node), fault));
  }
  const ref = node.reference("ref");
  return groups.of(ref ? definitions.find("group", ref, node) : node);
}

/** The model group of a `<sequence>`, `<choice>` or `<all>`, or of the `<group>` around one: Part 1 §3.8.2. */
export function makeModelGroup(node: SchemaNode, resolver: Resolver): ModelGroup {
  const compositor = node.kind === "group" ? node.children[0] : node;
  const particles = compositor.children
    .flatMap((child) => particleIfSound(child, resolver) ?? [])
    .filter(({ max }) => max > 0);
  for (const { term, min, max, node: child = node } of particles) {
    if (compositor.kind !== "all") {
      if (term.kind === "all") child.refuse("An <all> must be the whole of a content model");
    } else if (isGroup(term) && (term.kind !== "all" || min !== 1)) {
      child.refuse("A <group> in an <all> must be an <all> itself, and occur exactly once");
    } else if (max > 1) requireVersion11(child.element, "A repeated element in <all>");
  }
  const kind = compositor.kind as ModelGroup["kind"];
  const group = kind === "all" ? allGroup(particles) : modelGroup(kind, particles);
  if (group.size > MAX_PARTICLES) node.refuse(`The content model has more than ${MAX_PARTICLES} particles`);
  return node.kind === "group" ? { ...group, definition: node } : group;
}

/** With `lax`, a content model does without a broken group that no document has to have. */
function particleIfSound(node: SchemaNode, resolver: Resolver): Particle | undefined {
  const make = (): Particle => makeParticle(node, resolver);
  return node.get("minOccurs") === "0" ? unlessFaulty(make) : make();
}

/** One `all` of these particles, with those of any that is an `all` itself. */
export function allGroup(particles: readonly Particle[]): ModelGroup {
  const leaves = particles.flatMap(leavesOf);
  // Wildcards go last, and so are written last: until then, an element that has room would take what is theirs.
  const rank = ({ term }: Particle): number => Number(term.kind === "wildcard");
  return modelGroup(
    "all",
    leaves.toSorted((a, b) => rank(a) - rank(b)),
  );
}

export function modelGroup(kind: ModelGroup["kind"], particles: readonly Particle[]): ModelGroup {
  const size = particles.reduce((sum, { term }) => sum + 1 + (isGroup(term) ? term.size : 0), 0);
  return { kind, particles, definition: undefined, size };
}

/** A group that occurs once. */
export function groupOf(kind: ModelGroup["kind"], particles: readonly Particle[], node?: SchemaNode): Particle {
  return { term: modelGroup(kind, particles), min: 1, max: 1, node };
}

/** Equal for terms that validate alike. Within a content model, elements of one name already have one type. */
export function identityOf(term: LeafTerm): string {
  if (term.kind === "wildcard") {
    return JSON.stringify([term.negated, term.process, term.namespaces.toSorted(), excludedBy(term), term.isOpen]);
  }
  const { name, nillable, value, block, constraints, members, node } = term;
  const isUnique = constraints.length > 0 || members.length > 0;
  return `${clarkOf(name)} ${isUnique ? describePlace(node.element) : [nillable, value?.kind, value?.text, ...block]}`;
}

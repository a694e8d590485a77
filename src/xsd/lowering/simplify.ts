import { substitutesOf } from "../components/derivation.js";
import { type Element, isGroup, type Particle, type Wildcard } from "../components/model.js";
import { allowsNothing } from "../components/wildcards.js";
import type { SchemaNode } from "../documents/schema-node.js";

export interface Counts {
  readonly min: number;
  readonly max: number;
}

export interface Leaf extends Counts {
  readonly kind: "leaf";
  /** An element with several substitutes stands for all of them. */
  readonly term: Element | Wildcard;
  readonly node: SchemaNode | undefined;
}

export interface Group extends Counts {
  readonly kind: "sequence" | "choice" | "all";
  readonly parts: readonly Model[];
  /** That of the `<group>` which it comes from. */
  readonly name: string | undefined;
}

/** A content model with no group that says nothing. */
export type Model = Leaf | Group;

const empty: Group = { kind: "sequence", parts: [], name: undefined, min: 1, max: 1 };
const impossible: Group = { ...empty, kind: "choice" };

/** Multiplies counts, where none of an unbounded number is none. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function isOnce({ min, max }: Counts): boolean {
  return min === 1 && max === 1;
}

export function leavesIn(model: Model): Leaf[] {
  return model.kind === "leaf" ? [model] : model.parts.flatMap(leavesIn);
}

/** The simplest model that accepts what a particle does, so that the shape of values never depends on its spelling. */
export function simplify({ term, min, max, node }: Particle): Model {
  if (isGroup(term)) {
    const name = term.definition?.get("name");
    return simplifyGroup({ kind: term.kind, parts: term.particles.map(simplify), name, min, max });
  }
  const candidates = term.kind === "element" ? substitutesOf(term) : allowsNothing(term) ? [] : [term];
  if (candidates.length === 0) return min === 0 ? empty : impossible;
  return { kind: "leaf", term: candidates.length === 1 ? candidates[0] : term, min, max, node };
}

function simplifyGroup(given: Group): Model {
  let { kind, min } = given;
  const { max } = given;
  let parts = given.parts.filter((part) => part !== empty && (kind !== "choice" || part !== impossible));
  if (kind === "choice" && given.parts.includes(empty)) min = 0;
  if (parts.length === 0) return kind === "choice" && min > 0 ? impossible : empty;

  // (a?, b?)* is (a | b)*, and so is (a+ | b*)+.
  if (max === Infinity && kind === "sequence" && parts.every((part) => part.min === 0)) kind = "choice";
  if (max === Infinity && kind === "choice") {
    if (parts.some((part) => part.min === 0)) min = 0;
    parts = parts.map((part) => (part.min <= 1 && part !== impossible ? { ...part, min: 1, max: 1 } : part));
  }
  parts = parts.flatMap((part) => (part.kind === kind && isOnce(part) ? part.parts : [part]));

  const [only] = parts;
  // The counts multiply if they leave no gap: (a{2,3}){1,2} is a{2,6}, but (a{3}){1,2} is three or six.
  if (parts.length === 1 && (min === max || times(min, only.max) + 1 >= (min + 1) * only.min)) {
    const merged = { ...only, min: min * only.min, max: times(max, only.max) };
    return merged.kind === "leaf" ? merged : simplifyGroup({ ...merged, name: given.name ?? merged.name });
  }
  return { ...given, kind, parts, min };
}

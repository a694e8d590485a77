import { isEmptiable, isGroup, leavesOf, type Occurrence } from "../../builders/content/model.js";
import type { Expression } from "../description.js";
import { type Call, keysOf, optionOf, propertyOf } from "./calls.js";

/**
 * How many members the union of one type may have. Its choices multiply, and each member names the keys of all the
 * others, so beyond this the compiler's work grows too fast.
 */
export const MAX_VARIANTS = 256;

/** One way to fill some fields: those that it may have, each with whether it must. */
export type Variant = ReadonlyMap<string, boolean>;

export interface Choices {
  /** Unions over separate fields, so that a value has one variant of each. */
  readonly unions: readonly (readonly Variant[])[];
  /** Whether a choice was left as optional fields, as there would be too many variants. */
  readonly isLoosened: boolean;
}

/** A content model over the keys of fields. */
type Particle = Occurrence<{ readonly key: string }>;

/** What the content model of a call of `xml.sequence` says about which fields go together. */
export function choicesOf(sequence: Call): Choices {
  const content = optionOf(sequence, "content");
  const unions: Variant[][] = [];
  let isLoosened = false;
  if (!content) return { unions, isLoosened };

  function variantsOf(particle: Particle, room: number): Variant[] {
    const { term } = particle;
    const keys = keysIn(particle);
    const isOptional = particle.min === 0;
    // A group that repeats has one field, which is a list.
    if (!isGroup(term) || keys.length <= 1) return [new Map(keys.map((key) => [key, !isEmptiable(particle)]))];
    let variants: Variant[] = [new Map()];
    if (term.kind === "choice") variants = term.particles.flatMap((part) => variantsOf(part, room));
    else {
      for (const part of term.particles) {
        const next = variantsOf(part, Math.floor((room - Number(isOptional)) / variants.length));
        variants = variants.flatMap((first) => next.map((second) => new Map([...first, ...second])));
      }
    }
    if (isOptional && variants.every((variant) => [...variant.values()].includes(true))) variants.push(new Map());
    variants = [...new Map(variants.map((variant) => [JSON.stringify([...variant].sort()), variant])).values()];
    if (variants.length <= Math.max(room, 1)) return variants;
    isLoosened ||= hasChoice(particle);
    return [new Map(keys.map((key) => [key, variants.every((variant) => variant.get(key))]))];
  }

  let room = MAX_VARIANTS;
  const factors = factorsOf(readParticle(content, keysOf(sequence)));
  // An optional sequence is a union too, but gets only the room that the choices leave.
  for (const factor of [...factors.filter(hasChoice), ...factors.filter((each) => !hasChoice(each))]) {
    const variants = variantsOf(factor, room);
    if (variants.length > 1) unions.push(variants);
    room = Math.floor(room / variants.length);
  }
  return { unions, isLoosened };
}

/** The parts of a model whose presence does not depend on each other's. */
function factorsOf(particle: Particle): Particle[] {
  const { term, min } = particle;
  if (!isGroup(term) || term.kind === "choice" || keysIn(particle).length <= 1) return [particle];
  return min > 0 || term.particles.every(isEmptiable) ? term.particles.flatMap(factorsOf) : [particle];
}

function hasChoice(particle: Particle): boolean {
  const { term } = particle;
  return isGroup(term) && keysIn(particle).length > 1 && (term.kind === "choice" || term.particles.some(hasChoice));
}

function keysIn(particle: Particle): string[] {
  return [...new Set(leavesOf(particle).map(({ term }) => term.key))];
}

/** Of the bounds, it keeps only whether a particle is optional. */
function readParticle(expression: Expression, known: ReadonlySet<string>): Particle {
  const least = propertyOf(expression, "min");
  const bounds = { min: least?.kind === "constant" && least.value === 0 ? 0 : 1, max: 1 };
  for (const kind of ["sequence", "choice", "all"] as const) {
    const given = propertyOf(expression, kind);
    if (given?.kind !== "array") continue;
    return { term: { kind, particles: given.items.map((item) => readParticle(item, known)) }, ...bounds };
  }
  let key = ((propertyOf(expression, "field") ?? expression) as Expression & { kind: "constant" }).value as string;
  // What follows a dot names a branch, unless the key itself has the dot.
  while (!known.has(key) && key.includes(".")) key = key.slice(0, key.lastIndexOf("."));
  return { term: { key }, ...bounds };
}

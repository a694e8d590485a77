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

interface Particle {
  readonly kind: "field" | "sequence" | "choice" | "all";
  readonly parts: readonly Particle[];
  readonly keys: ReadonlySet<string>;
  readonly isEmptiable: boolean;
  readonly isOptional: boolean;
}

/** What the content model of a call of `xml.sequence` says about which fields go together. */
export function choicesOf(sequence: Call): Choices {
  const content = optionOf(sequence, "content");
  const unions: Variant[][] = [];
  let isLoosened = false;
  if (!content) return { unions, isLoosened };

  function variantsOf(particle: Particle, room: number): Variant[] {
    const { kind, parts, keys, isEmptiable, isOptional } = particle;
    // A group that repeats has one field, which is a list.
    if (keys.size <= 1) return [new Map([...keys].map((key) => [key, !isEmptiable]))];
    let variants: Variant[] = [new Map()];
    if (kind === "choice") variants = parts.flatMap((part) => variantsOf(part, room));
    else {
      for (const part of parts) {
        const next = variantsOf(part, Math.floor((room - Number(isOptional)) / variants.length));
        variants = variants.flatMap((first) => next.map((second) => new Map([...first, ...second])));
      }
    }
    if (isOptional && variants.every((variant) => [...variant.values()].includes(true))) variants.push(new Map());
    variants = [...new Map(variants.map((variant) => [JSON.stringify([...variant].sort()), variant])).values()];
    if (variants.length <= Math.max(room, 1)) return variants;
    isLoosened ||= hasChoice(particle);
    return [new Map([...keys].map((key) => [key, variants.every((variant) => variant.get(key))]))];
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
  const { kind, parts, keys, isOptional } = particle;
  const isProduct = (kind === "sequence" || kind === "all") && keys.size > 1;
  return isProduct && (!isOptional || parts.every((part) => part.isEmptiable)) ? parts.flatMap(factorsOf) : [particle];
}

function hasChoice({ kind, keys, parts }: Particle): boolean {
  return keys.size > 1 && (kind === "choice" || parts.some(hasChoice));
}

function readParticle(expression: Expression, known: ReadonlySet<string>): Particle {
  const min = propertyOf(expression, "min");
  const isOptional = min?.kind === "constant" && min.value === 0;
  for (const kind of ["sequence", "choice", "all"] as const) {
    const given = propertyOf(expression, kind);
    if (given?.kind !== "array") continue;
    const parts = given.items.map((item) => readParticle(item, known));
    const isEmptiable = isOptional || parts[kind === "choice" ? "some" : "every"]((part) => part.isEmptiable);
    return { kind, parts, keys: new Set(parts.flatMap(({ keys }) => [...keys])), isEmptiable, isOptional };
  }
  let key = ((propertyOf(expression, "field") ?? expression) as Expression & { kind: "constant" }).value as string;
  // What follows a dot names a branch, unless the key itself has the dot.
  while (!known.has(key) && key.includes(".")) key = key.slice(0, key.lastIndexOf("."));
  return { kind: "field", parts: [], keys: new Set([key]), isEmptiable: isOptional, isOptional };
}

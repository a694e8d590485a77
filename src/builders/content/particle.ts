import { XmlSchemaError } from "../../zod/schema-error.js";

/** A field, or with a dot one branch of a choice or of mixed content: `"items.a"`. */
type Reference<Key extends string> = Key | `${Key}.${string}`;

/** A content model over fields. `min` and `max` are 1 by default, and `max: Infinity` is unbounded. */
export type Particle<Key extends string = string> =
  | Reference<Key>
  | ({ readonly min?: number; readonly max?: number } & (
      | { readonly field: Reference<Key> }
      | { readonly sequence: readonly Particle<Key>[] }
      | { readonly choice: readonly Particle<Key>[] }
      | { readonly all: readonly Particle<Key>[] }
    ));

/** One occurrence of a field; of one of its branches, where `branch` is set. */
export interface Token {
  readonly key: string;
  readonly branch: string | undefined;
}

/** What a particle repeats. Two terms with the same `id` match the same content. */
export interface Term {
  readonly id: string;
  readonly kind: "token" | "sequence" | "choice" | "all";
  readonly token: Token | undefined;
  readonly parts: readonly Occurrence[];
  readonly emptiable: boolean;
}

export interface Occurrence {
  readonly term: Term;
  readonly min: number;
  readonly max: number;
}

export function group(kind: "sequence" | "choice" | "all", id: string, parts: readonly Occurrence[]): Term {
  const emptiable = kind === "choice" ? parts.some(isOptional) : parts.every(isOptional);
  return { id, kind, token: undefined, parts, emptiable };
}

function isOptional({ min }: Occurrence): boolean {
  return min === 0;
}

/** A term that can be empty meets any minimum, which spares the automaton from counting empty rounds. */
export function occurs(term: Term, min = 1, max = 1): Occurrence {
  return { term, min: term.emptiable ? 0 : min, max };
}

/** Checks a content model against the keys of its object, and lists the tokens that it has. */
export function compileParticle(particle: Particle, keys: readonly string[]): { root: Occurrence; tokens: Token[] } {
  const tokens: Token[] = [];
  const known = new Set(keys);
  let count = 0;

  const termOf = (given: Exclude<Particle, string>): Term => {
    const id = String(count++);
    if ("field" in given) {
      const { field } = given;
      const key = known.has(field) ? field : keys.findLast((name) => field.startsWith(`${name}.`));
      if (key === undefined) throw new XmlSchemaError(`The content model names "${field}", which is not a field`);
      const token = { key, branch: key === field ? undefined : field.slice(key.length + 1) };
      tokens.push(token);
      return { id, kind: "token", token, parts: [], emptiable: false };
    }
    if ("sequence" in given) return group("sequence", id, partsOf(given.sequence));
    if ("choice" in given) return group("choice", id, partsOf(given.choice));
    if ("all" in given) return group("all", id, partsOf(given.all));
    throw new XmlSchemaError("A particle is a key, or has one of field, sequence, choice and all");
  };

  const partsOf = (parts: readonly Particle[]): Occurrence[] => parts.map(compile);

  const compile = (part: Particle): Occurrence => {
    const given = typeof part === "string" ? { field: part } : part;
    const { min = 1, max = 1 } = given;
    if (!(Number.isInteger(min) && min >= 0 && max >= min && Math.floor(max) === max)) {
      throw new XmlSchemaError(`A particle needs whole numbers with 0 <= min <= max, found min ${min} and max ${max}`);
    }
    const term = termOf(given);
    return max === 0 ? occurs(group("sequence", term.id, [])) : occurs(term, min, max);
  };

  return { root: occurs(group("sequence", "root", partsOf([particle]))), tokens };
}

/** A content model in which a field may also come any number of times, before and after each of the others. */
export function interleaved(particle: Particle, field: string): Particle {
  const any = { field, min: 0, max: Infinity };
  const followed = (part: Particle): Particle => {
    const given = typeof part === "string" ? { field: part } : part;
    const { min, max } = given;
    if ("field" in given) return { sequence: given.field === field ? [] : [given.field, any], min, max };
    if ("sequence" in given) return { sequence: given.sequence.map(followed), min, max };
    return "choice" in given
      ? { choice: given.choice.map(followed), min, max }
      : { all: given.all.map(followed), min, max };
  };
  return { sequence: [any, followed(particle)] };
}

import { XmlSchemaError } from "../../zod/schema-error.js";
import { isEmptiable, type Occurrence, once, sequenceOf } from "./model.js";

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

/** Checks a content model against the keys of its object, and lists the tokens that it has. */
export function compileParticle(
  particle: Particle,
  keys: readonly string[],
): { root: Occurrence<Token>; tokens: Token[] } {
  const tokens: Token[] = [];
  const known = new Set(keys);

  const termOf = (given: Exclude<Particle, string>): Occurrence<Token>["term"] => {
    if ("field" in given) {
      const { field } = given;
      const key = known.has(field) ? field : keys.findLast((name) => field.startsWith(`${name}.`));
      if (key === undefined) throw new XmlSchemaError(`The content model names "${field}", which is not a field`);
      const token = { key, branch: key === field ? undefined : field.slice(key.length + 1) };
      tokens.push(token);
      return token;
    }
    if ("sequence" in given) return { kind: "sequence", particles: given.sequence.map(compile) };
    if ("choice" in given) return { kind: "choice", particles: given.choice.map(compile) };
    if ("all" in given) return { kind: "all", particles: given.all.map(compile) };
    throw new XmlSchemaError("A particle is a key, or has one of field, sequence, choice and all");
  };

  const compile = (part: Particle): Occurrence<Token> => {
    const given = typeof part === "string" ? { field: part } : part;
    const { min = 1, max = 1 } = given;
    if (!(Number.isInteger(min) && min >= 0 && max >= min && Math.floor(max) === max)) {
      throw new XmlSchemaError(`A particle needs whole numbers with 0 <= min <= max, found min ${min} and max ${max}`);
    }
    const term = termOf(given);
    if (max === 0) return { ...sequenceOf([]), min: 0 };
    // A term that can be empty meets any minimum, which spares the automaton from counting empty rounds.
    return { term, min: isEmptiable(once(term)) ? 0 : min, max };
  };

  return { root: compile(particle), tokens };
}

/**
 * A content model with only the `kept` ones of its object's `keys`, or undefined if it has none of those. A choice
 * loses the branches that are left with no field, so what it allows was allowed before.
 */
export function keepFields(particle: Particle, keys: readonly string[], kept: readonly string[]): Particle | undefined {
  if (typeof particle === "string" || "field" in particle) {
    return compileParticle(particle, keys).tokens.some(({ key }) => kept.includes(key)) ? particle : undefined;
  }
  const kind = "choice" in particle ? "choice" : "all" in particle ? "all" : "sequence";
  const given = (particle as unknown as Record<string, Particle[]>)[kind];
  const parts = given.flatMap((part) => keepFields(part, keys, kept) ?? []);
  if (parts.length === 0) return undefined;
  return { ...particle, [kind]: parts, ...(isEmptiable(compileParticle(particle, keys).root) && { min: 0 }) };
}

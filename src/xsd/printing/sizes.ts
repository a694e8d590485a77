import { type Declaration, type Expression, entriesOf, partsOf, shapeOf } from "../description.js";
import { literalsOf } from "./calls.js";

/** Inferring the union of an array's items takes a time that grows with the square of their number. */
const MAX_INFERRED_ITEMS = 500;

/** The compiler refuses to write a type of a million characters to a declaration file (TS7056). */
const MAX_SPELLED_LENGTH = 250_000;

/** Where all the types together are longer than this, writing them out is most of the compiler's time and memory. */
const MAX_TOTAL_LENGTH = 20_000_000;
const MAX_LENGTH_AMONG_MANY = 12_000;

/** What a reference to a written-out type takes. */
const NAMED_LENGTH = 120;

export function isLong({ length }: readonly unknown[]): boolean {
  return length > MAX_INFERRED_ITEMS;
}

/** Whether a content model has a long list of particles. */
export function isWideModel(particle: Expression): boolean {
  if (particle.kind === "array") return isLong(particle.items) || particle.items.some(isWideModel);
  return particle.kind === "record" && partsOf(particle).some(isWideModel);
}

/** Whether a simple type enumerates so many texts that their union is written out. */
export function isCodeList({ role, value }: Declaration): boolean {
  return role === "simple" && isLong(literalsOf(value) ?? []);
}

/**
 * The declarations, or for explicit ones their fields, whose inferred type would be too long for a declaration file.
 * Each of `order` comes after the inferred ones that it needs.
 */
export function oversized(order: readonly Declaration[], explicit: ReadonlySet<Declaration>): Set<Declaration> {
  const lengths = new Map<Declaration, number>();
  const measured: [Declaration, number][] = [];
  for (const declaration of order) {
    const { role, value } = declaration;
    if (role === "function" || isCodeList(declaration)) continue;
    const isSequence = value.kind === "call" && value.callee === "xml.sequence";
    if (explicit.has(declaration) && !isSequence) continue;
    const length = spelledLength(
      isSequence ? shapeOf(declaration) : value,
      (other) => lengths.get(other) ?? NAMED_LENGTH,
    );
    measured.push([declaration, length]);
    if (!explicit.has(declaration)) lengths.set(declaration, length);
  }
  const total = measured.reduce((sum, [, length]) => sum + length, 0);
  const limit = total > MAX_TOTAL_LENGTH ? MAX_LENGTH_AMONG_MANY : MAX_SPELLED_LENGTH;
  return new Set(measured.flatMap(([declaration, length]) => (length > limit ? [declaration] : [])));
}

/** About how many characters a declaration file takes to spell out the inferred type of an expression. */
function spelledLength(expression: Expression, lengthOf: (declaration: Declaration) => number): number {
  const measure = (part: Expression): number => spelledLength(part, lengthOf);
  const sum = (lengths: number[]): number => lengths.reduce((a, b) => a + b, 0);
  switch (expression.kind) {
    case "reference":
      return lengthOf(expression.to);
    case "shape":
    case "record":
      return sum(
        (expression.kind === "shape" ? entriesOf(expression) : expression.entries).map(
          ({ key, value }) => key.length + 10 + measure(value),
        ),
      );
    case "method":
      return 20 + measure(expression.target);
    case "call": {
      const literals = literalsOf(expression);
      if (literals) return 60 + 2 * sum(literals.map(({ length }) => length + 5));
      // The options leave no trace in the type.
      return 40 + sum(expression.args.filter(({ kind }) => kind !== "record").map(measure));
    }
    default:
      return 20 + sum(partsOf(expression).map(measure));
  }
}

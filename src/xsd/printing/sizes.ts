import { type Declaration, type Expression, entriesOf, partsOf, shapeOf } from "../description.js";
import { literalsOf } from "./calls.js";

/** Inferring the union of an array's items takes a time that grows with the square of their number. */
const MAX_INFERRED_ITEMS = 500;

/** The compiler refuses to write a type of a million characters to a declaration file (TS7056). */
const MAX_SPELLED_LENGTH = 250_000;

/** What a reference to a written-out type takes. */
const NAMED_LENGTH = 120;

export function isLong({ length }: readonly unknown[]): boolean {
  return length > MAX_INFERRED_ITEMS;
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
  const found = new Set<Declaration>();
  for (const declaration of order) {
    const { role, value } = declaration;
    if (role === "function" || isCodeList(declaration)) continue;
    const isSequence = value.kind === "call" && value.callee === "xml.sequence";
    if (explicit.has(declaration) && !isSequence) continue;
    const length = spelledLength(
      isSequence ? shapeOf(declaration) : value,
      (other) => lengths.get(other) ?? NAMED_LENGTH,
    );
    if (length > MAX_SPELLED_LENGTH) found.add(declaration);
    if (!explicit.has(declaration)) lengths.set(declaration, length);
  }
  return found;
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

import { isEmptiable, isGroup, isOnce, sequenceOf, stepsOf } from "../../../builders/content/model.js";
import { takersOf } from "../../components/derivation.js";
import { clarkOf, type LeafTerm } from "../../components/model.js";
import { allowsName, allowsNothing, intersection } from "../../components/wildcards.js";
import { array, constant, type Expression, record } from "../../description.js";
import type { Arrangement, Flattened, Slot, SlotUse } from "./flatten.js";

type PathOf = (use: SlotUse) => string;

/** The `content` option of a sequence, or nothing where the fields, in their order, say it all. */
export function contentOption({ slots, arrangement, mixed }: Flattened, pathOf: PathOf): Expression | undefined {
  const parts = stepsOf(arrangement);
  const isWhole = ({ term }: Arrangement): boolean => !isGroup(term) && term.branch === undefined;
  if (mixed) {
    const isFree = parts.every((part) => isWhole(part) && part.min === 0 && part.max === Infinity);
    return isFree && !repeatsName(slots) ? undefined : particle(arrangement, pathOf);
  }
  // With no field, a `content` would mean empty content, which has no white space either.
  if (slots.length === 0 && isEmptiable(arrangement)) return undefined;
  if (repeatsName(slots) || parts.some((part) => isCounted(part) && isContested(part, slots)))
    return particle(arrangement, pathOf);
  // The fields that `content` leaves out follow it in key order.
  const needed = parts.slice(0, parts.findLastIndex((part) => !isWhole(part)) + 1);
  if (needed.length === 0) return undefined;
  return particle(needed.length === 1 ? needed[0] : sequenceOf(needed), pathOf);
}

/** The elements and wildcards whose children a slot holds. */
function termsOf({ leaf, branches }: Slot): readonly LeafTerm[] {
  return leaf ? takersOf(leaf.term) : [...branches.values()].map(({ term }) => term);
}

/** Whether an element could belong to two fields, so that only its position tells which. */
function repeatsName(slots: readonly Slot[]): boolean {
  const names = slots.flatMap(termsOf).flatMap((term) => (term.kind === "element" ? [clarkOf(term.name)] : []));
  return new Set(names).size < names.length;
}

/** Whether a part has bounds that its field leaves to Zod's checks, which come too late to decide who takes a child. */
function isCounted({ min, max }: Arrangement): boolean {
  return min > 1 || (max > 1 && max < Infinity);
}

/** Whether a wildcard may take a child, or leave it, depending on how often a part has occurred. */
function isContested({ term: use }: Arrangement, slots: readonly Slot[]): boolean {
  if (isGroup(use)) return false;
  const others = slots.filter((slot) => slot !== use.slot).flatMap(termsOf);
  const competes = (a: LeafTerm, b: LeafTerm): boolean => {
    if (a.kind === "element") return b.kind === "wildcard" && allowsName(b, a.name);
    return b.kind === "element" ? allowsName(a, b.name) : !allowsNothing(intersection(a, b));
  };
  const own = termsOf(use.slot);
  return others.some(
    (other) => (other.kind === "wildcard" && other.isOpen) || own.some((term) => competes(term, other)),
  );
}

function particle(arrangement: Arrangement, pathOf: PathOf): Expression {
  const { term, min, max } = arrangement;
  const counts = { min: min === 1 ? undefined : constant(min), max: max === 1 ? undefined : constant(max) };
  if (isGroup(term)) {
    return record({ [term.kind]: array(term.particles.map((part) => particle(part, pathOf))), ...counts });
  }
  const field = constant(pathOf(term));
  return isOnce(arrangement) ? field : record({ field, ...counts });
}

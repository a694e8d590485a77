import { type Declaration, type Expression, entriesOf, partsOf, referencesIn } from "../description.js";
import { callsIn, hasRequiredArray } from "./calls.js";
import { choicesOf } from "./exact-choices.js";
import { fixedOf } from "./exact-fixed.js";
import { stronglyConnected } from "./graph.js";
import { oversized } from "./sizes.js";

/** How many fields an inferred type may have, with those of the inferred types in it, before checking it is slow. */
const MAX_INFERRED_FIELDS = 120;

export interface Annotations {
  /** Each declaration after those that it needs, except where they contain each other. */
  readonly order: readonly Declaration[];
  /** The schemas whose types are written out, as inferring them would be circular or slow. */
  readonly explicit: ReadonlySet<Declaration>;
  /** The schemas whose input differs from their output, as something in them has a default or is marked as required. */
  readonly defaulted: ReadonlySet<Declaration>;
  /** The explicit schemas whose types say more than the builders could infer. Only the two options make any. */
  readonly narrowed: ReadonlySet<Declaration>;
  /** The constants that keep their inferred type, but have it written out for the sake of declaration files. */
  readonly oversized: ReadonlySet<Declaration>;
  readonly exactTypes: boolean;
  readonly exactDrafts: boolean;
}

export function annotate(declarations: readonly Declaration[], exactTypes: boolean, exactDrafts: boolean): Annotations {
  // Functions are hoisted and have a declared type, so nothing waits for them.
  const needs = ({ role, value }: Declaration): Declaration[] =>
    role === "function" ? [] : referencesIn(value).filter((other) => other.role !== "function");
  const order: Declaration[] = [];
  const explicit = new Set<Declaration>();
  const defaulted = new Set<Declaration>();
  const isMarked = (each: Declaration): boolean => exactDrafts && isSchema(each) && hasRequiredArray(each.value);
  const narrowed = new Set(
    declarations.filter((each) => isMarked(each) || (exactTypes && isSchema(each) && canNarrow(each.value))),
  );
  const weights = new Map<Declaration, number>();
  const weigh = (expression: Expression): number => {
    if (expression.kind === "reference") return weights.get(expression.to) ?? 0;
    if (expression.kind === "shape") return entriesOf(expression).reduce((sum, { value }) => sum + 1 + weigh(value), 0);
    return partsOf(expression).reduce((sum, part) => sum + weigh(part), 0);
  };

  for (const component of stronglyConnected(declarations, needs)) {
    const members = new Set(component);
    const isCycle = component.length > 1 || needs(component[0]).includes(component[0]);
    const schemas = component.filter(({ role }) => role !== "function");
    if (schemas.some((each) => isMarked(each) || hasDefault(each.value, defaulted)))
      for (const member of schemas) defaulted.add(member);
    const sorted = stronglyConnected(component.toReversed(), ({ value }) =>
      heldBy(value).filter((other) => members.has(other)),
    ).flat();
    for (const declaration of sorted) {
      const { role, value } = declaration;
      const weight = role === "function" ? 0 : weigh(value);
      const canBeExplicit = (role === "complex" || role === "element") && hasShape(value);
      if (narrowed.has(declaration) || (canBeExplicit && (isCycle || weight > MAX_INFERRED_FIELDS)))
        explicit.add(declaration);
      else weights.set(declaration, weight);
      order.push(declaration);
    }
  }
  return { order, explicit, defaulted, narrowed, oversized: oversized(order, explicit), exactTypes, exactDrafts };
}

function isSchema({ role }: Declaration): boolean {
  return role === "complex" || role === "element" || role === "attribute";
}

function canNarrow(expression: Expression): boolean {
  return callsIn(expression).some((call) => fixedOf(call) || choicesOf(call).unions.length > 0);
}

/** What an expression spreads, or refers to outside any field. No cycle runs through these alone. */
function heldBy(expression: Expression): Declaration[] {
  if (expression.kind === "reference") return [expression.to];
  if (expression.kind !== "shape") return partsOf(expression).flatMap(heldBy);
  return expression.entries.flatMap((entry) => ("spread" in entry ? [entry.spread] : []));
}

function hasShape(expression: Expression): boolean {
  return expression.kind === "shape" || partsOf(expression).some(hasShape);
}

export function hasDefault(expression: Expression, defaulted: ReadonlySet<Declaration>): boolean {
  if (expression.kind === "reference") return defaulted.has(expression.to);
  if (expression.kind === "method" && expression.name === "default") return true;
  if (expression.kind === "call" && expression.callee === "xml.anyAttributes") return true;
  return partsOf(expression).some((part) => hasDefault(part, defaulted));
}

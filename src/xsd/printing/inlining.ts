import { type Declaration, type Entry, type Expression, partsOf, reachableFrom, referencesIn } from "../description.js";

/** Copies the declarations that are wanted or needed, with each anonymous type that is used once put in its place. */
export function inlineAnonymous(wanted: readonly Declaration[]): Declaration[] {
  const all = reachableFrom(wanted);
  const uses = new Map<Declaration, number>();
  for (const { value } of all) {
    for (const used of [...referencesIn(value), ...spreadsIn(value)]) uses.set(used, (uses.get(used) ?? 0) + 1);
  }
  const copies = new Map(
    all.filter((each) => !each.inlinable || uses.get(each) !== 1).map((each) => [each, { ...each }]),
  );

  const rewriteEntry = (entry: Entry): Entry => ({ ...entry, value: rewrite(entry.value) });
  function rewrite(expression: Expression): Expression {
    switch (expression.kind) {
      case "reference": {
        const to = copies.get(expression.to);
        return to ? { kind: "reference", to } : rewrite(expression.to.value);
      }
      case "array":
        return { ...expression, items: expression.items.map(rewrite) };
      case "record":
        return { ...expression, entries: expression.entries.map(rewriteEntry) };
      case "shape": {
        const entries = expression.entries.map((entry) =>
          "spread" in entry ? { spread: copies.get(entry.spread) as Declaration } : rewriteEntry(entry),
        );
        return { ...expression, entries };
      }
      case "call":
        return { ...expression, args: expression.args.map(rewrite) };
      case "method":
        return { ...expression, target: rewrite(expression.target), args: expression.args.map(rewrite) };
      default:
        return expression;
    }
  }

  for (const copy of copies.values()) copy.value = rewrite(copy.value);
  return [...copies.values()];
}

/** The declarations that an expression spreads. */
export function spreadsIn(expression: Expression): Declaration[] {
  const entries = expression.kind === "shape" ? expression.entries : [];
  const own = entries.flatMap((entry) => ("spread" in entry ? [entry.spread] : []));
  return [...own, ...partsOf(expression).flatMap(spreadsIn)];
}

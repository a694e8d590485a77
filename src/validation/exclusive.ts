import { isDictionary } from "../builders/any-element.js";
import type { AnyUnion, Node } from "../plan/node.js";
import { hasCodec } from "../plan/wrappers.js";
import { definitionOf } from "../zod/definition.js";
import type { MemberResult } from "./closest.js";
import { sameValue } from "./equal.js";
import type { Validation } from "./validation.js";

/** Whether a union is a `z.xor`. */
export function isExclusive({ core }: AnyUnion): boolean {
  const { inclusive, discriminator } = definitionOf(core);
  return inclusive === false && discriminator === undefined;
}

/** The best member of a `z.xor`, with an issue if it has a rival among those that passed. */
export function onlyMatch<T>(
  run: Validation,
  union: AnyUnion,
  best: MemberResult<T>,
  passed: MemberResult<T>[],
): MemberResult<T> {
  const isRival = (one: MemberResult<T>): boolean =>
    !one.supplied === !best.supplied && run.areRivals(union, best, one);
  const matches = passed.filter((one) => one === best || isRival(one)).map(({ index }) => index);
  if (matches.length === 1) return best;
  const issue = run.report(
    "value",
    `Expected exactly one member of the union to match, found ${matches.length} that do`,
  );
  Object.assign(issue, { code: "invalid_union", errors: [], inclusive: false, matches, node: union });
  return { ...best, issues: run.issues.splice(-1) };
}

/** Whether two values could be parts of one: they differ in nothing that both have. */
export function agree(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => agree(item, b[at]));
  if (!isDictionary(a) || !isDictionary(b)) return sameValue(a, b);
  return Object.keys(a).every((key) => !Object.hasOwn(b, key) || agree(a[key], b[key]));
}

/** One text may be both a number and a string. Those are two inputs to Zod, so such members are no rivals. */
export function overlapInXml({ members }: AnyUnion, a: MemberResult, b: MemberResult): boolean {
  const [x, y] = [members[a.index], members[b.index]] as [Node, Node];
  // Behind a transform, the values say nothing of what went in.
  const alike = x.kind === "atom" && y.kind === "atom" && definitionOf(x.core).type === definitionOf(y.core).type;
  return (alike && (hasCodec(x) || hasCodec(y))) || agree(a.value, b.value);
}

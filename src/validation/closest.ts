import type { ComplexUnionNode, UnionNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { cached } from "../text/cached.js";
import type { RawIssue } from "./issue.js";
import { either } from "./phrases.js";
import { copyIssue } from "./replay.js";
import type { Validation } from "./validation.js";

/** What came of trying one member of a union. */
export interface MemberResult<T = unknown> {
  readonly index: number;
  readonly value: T;
  readonly issues: RawIssue[];
  readonly ignored: number;
}

function valuesOf(issue: RawIssue | undefined): unknown[] | undefined {
  return issue?.code === "invalid_value" ? (issue as { values?: unknown[] }).values : undefined;
}

/** Whether a field that has only one value, and so marks a member, has another. */
function isWrongTag(issue: RawIssue): boolean {
  return issue.path.length === 1 && valuesOf(issue)?.length === 1;
}

/** Trouble with the element itself, or with a literal that marks the member, says most against it. */
function distance({ issues, ignored }: MemberResult): number {
  let sum = ignored;
  for (const issue of issues) {
    const { path, code, at } = issue;
    if (path.length === 0) sum += code === "invalid_format" || code === "invalid_type" || at.rule !== "value" ? 4 : 2;
    else if (path.length > 1) sum += 0.5;
    else if (isWrongTag(issue)) sum += 1000;
    else sum += code === "invalid_value" ? 10 : at.rule === "value" ? 1 : 2;
  }
  return sum;
}

/**
 * Tries the members of a union in order. The first that fits wins, unless it passes over something that a later one
 * takes. If none fits, the closest does, and the caller reports its issues.
 */
export function closest<T>(
  validation: Validation,
  count: number,
  attempt: (index: number) => T,
): MemberResult<T> | undefined {
  const { issues, atoms, replay, ignored } = validation;
  const start = issues.length;
  const before = atoms.length;
  const failed: MemberResult<T>[] = [];
  let best: MemberResult<T> | undefined;
  let bestAtoms = atoms.slice(before);

  for (let index = 0; index < count && best?.ignored !== 0; index++) {
    const misses = replay?.misses;
    const value = attempt(index);
    const result = { index, value, issues: issues.splice(start), ignored: validation.ignored - ignored };
    const own = atoms.splice(before);
    validation.ignored = ignored;
    if (replay?.misses !== misses) {
      return {
        ...result,
        issues: [{ code: "custom", path: [], pending: true, at: { rule: "value", ordinal: -1, steps: [] } }],
      };
    }
    if (result.issues.length > 0) failed.push(result);
    else if (best === undefined || result.ignored < best.ignored) [best, bestAtoms] = [result, own];
  }
  for (const atom of bestAtoms) atoms.push(atom);
  return best ?? closestFailure(failed);
}

function closestFailure<T>(failed: MemberResult<T>[]): MemberResult<T> | undefined {
  const limited = failed.find(({ issues }) => issues.some(({ at }) => at.rule === "limit"));
  const [first] = failed.toSorted((a, b) => distance(a) - distance(b));
  if (limited !== undefined || first === undefined) return limited;

  const tag = first.issues.find(isWrongTag);
  const tags = failed.map(({ issues }) => issues.find((issue) => isWrongTag(issue) && issue.path[0] === tag?.path[0]));
  if (tag !== undefined && !tags.includes(undefined)) {
    return { ...first, issues: [Object.assign(tag, { values: tags.flatMap(valuesOf) })] };
  }

  // A text that is no member's type is as far from one as from another: say what would have done.
  const messages = failed.map(({ issues: [issue, more] }) => {
    if (issue?.path.length !== 0 || more) return null;
    const values = issue.message === undefined ? valuesOf(issue) : undefined;
    if (values !== undefined) return ["", either(values.map(show)), show(issue.input)];
    return /^Expected (.*?), found (.*)$/s.exec(issue.message ?? "");
  });
  if (failed.length > 1 && messages.every((match) => match !== null)) {
    const expected = [...new Set(messages.map((match) => match[1]))].join(", or ");
    (first.issues[0] as RawIssue).message = `Expected ${expected}, found ${messages[0]?.[2]}`;
  }
  return first;
}

/** Makes a member's result that of the union. It may be remembered, so its issues are copied. */
export function accept<T>(validation: Validation, result: MemberResult<T> | undefined, ordinal = -1): T | undefined {
  if (result === undefined) validation.report("value", "Expected a member of a union, but it has none", ordinal);
  else for (const issue of result.issues) validation.issues.push(copyIssue(issue));
  validation.ignored += result?.ignored ?? 0;
  return result?.value;
}

const plainUnions = /* @__PURE__ */ new WeakMap<object, UnionNode | ComplexUnionNode>();

/** A union without its own effects, which gives its members' values as they are. */
export function withoutEffects<N extends UnionNode | ComplexUnionNode>(node: N): N {
  return cached(plainUnions, node, () => ({ ...node, effects: [] })) as N;
}

export function readsDifferently(what: string): Invalid {
  return new Invalid(`${what} would be read back as a different value, by an earlier member of the union`);
}

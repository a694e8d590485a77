import type { AnyUnion, ComplexUnionNode, ObjectNode, SimpleNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { cached } from "../text/cached.js";
import { definitionOf } from "../zod/definition.js";
import { SYNC } from "../zod/effects.js";
import { finalizeIssue, schemaMessage } from "../zod/issues.js";
import { isExclusive, onlyMatch } from "./exclusive.js";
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
  readonly supplied?: number;
}

function listedIn(issue: RawIssue | undefined): unknown[] | undefined {
  return issue?.code === "invalid_value" ? (issue as { values?: unknown[] }).values : undefined;
}

/** Whether a field that has only one value, and so marks a member, has another. */
function isWrongTag(issue: RawIssue): boolean {
  return issue.path.length === 1 && listedIn(issue)?.length === 1;
}

/**
 * How far a member is from the input, most telling first: whether it is another kind of value, whether it has another tag,
 * how badly its shape fits, and last how much is wrong within that shape. So no number of bad values makes the member that has
 * the right shape lose to one that has not.
 */
function distance({ issues, ignored }: MemberResult): number[] {
  let [kind, tags, shape, values] = [0, 0, ignored, 0];
  for (const issue of issues) {
    const { path, code, at } = issue;
    if (path.length > 1) values += 0.5;
    else if (isWrongTag(issue)) tags++;
    else if (path.length === 1 && code === "invalid_value") shape += 10;
    else if (at.rule !== "value") shape += path.length === 0 ? 4 : 2;
    else if (path.length === 1) values += 1;
    else if (code === "invalid_type" || code === "invalid_format") {
      shape += 4;
      if (typeof issue.input === "object" && issue.input !== null) kind = 1;
    } else values += 2;
  }
  // Members that both gave up at the limit on issues differ in how far they got.
  return [kind, tags, shape, values, -(issues.at(-1)?.at.ordinal ?? 0)];
}

function byDistance(a: MemberResult, b: MemberResult): number {
  const other = distance(b);
  return distance(a).reduce((order, part, index) => order || part - other[index], 0);
}

/**
 * Tries the members of a union in order, or just those `among` them. The first that fits wins, unless it passes over
 * something that a later one takes. If none fits, the closest does, and the caller reports its issues.
 */
export function closest<T>(
  validation: Validation,
  union: AnyUnion,
  attempt: (index: number) => T,
  among?: readonly number[],
): MemberResult<T> | undefined {
  const { issues, atoms, replay, ignored, supplied } = validation;
  const start = issues.length;
  const before = atoms.length;
  const count = (among ?? union.members).length;
  const passed: MemberResult<T>[] | undefined = isExclusive(union) ? [] : undefined;
  const failed: MemberResult<T>[] = [];
  let best: MemberResult<T> | undefined;
  let bestAtoms = atoms.slice(before);

  for (let turn = 0; turn < count && (best?.ignored !== 0 || passed); turn++) {
    const index = among?.[turn] ?? turn;
    const misses = replay?.misses;
    const value = attempt(index);
    const result = {
      index,
      value,
      issues: issues.splice(start),
      ignored: validation.ignored - ignored,
      supplied: validation.supplied - supplied,
    };
    const own = atoms.splice(before);
    validation.ignored = ignored;
    validation.supplied = supplied;
    if (replay?.misses !== misses) {
      return {
        ...result,
        issues: [{ code: "custom", path: [], pending: true, at: { rule: "value", ordinal: -1, steps: [] } }],
      };
    }
    if (result.issues.length > 0) failed.push(result);
    else {
      passed?.push(result);
      const fitter = best !== undefined && passed !== undefined && !result.supplied !== !best.supplied;
      if (best === undefined || (fitter ? !result.supplied : result.ignored < best.ignored))
        [best, bestAtoms] = [result, own];
    }
  }
  for (const atom of bestAtoms) atoms.push(atom);
  if (best === undefined) return closestFailure(union, failed);
  return passed === undefined ? best : onlyMatch(validation, union, best, passed);
}

/** The member that came closest, under the union's own message where Zod would give that. */
function closestFailure<T>(union: AnyUnion, failed: MemberResult<T>[]): MemberResult<T> | undefined {
  const found = nearest(failed);
  if (found === undefined || definitionOf(union.core).error === undefined) return found;
  // A lone member of the right type, which failed only its checks, speaks for itself.
  const typed = failed.filter(({ issues }) => issues.every((issue) => issue.continue && issue.at.rule === "value"));
  if (typed.length === 1 && (failed.length === 1 || !isExclusive(union))) return found;
  const errors = failed.map(({ issues }) => issues.map((issue) => finalizeIssue({ ...issue } as never, SYNC)));
  const message = schemaMessage(union.core, { code: "invalid_union", errors, input: found.issues[0]?.input });
  for (const issue of message === undefined ? [] : found.issues) {
    if (issue.at.rule !== "limit") Object.assign(issue, { message, ours: false });
  }
  return found;
}

function nearest<T>(failed: MemberResult<T>[]): MemberResult<T> | undefined {
  const limited = failed.find(({ issues }) => issues.some(({ at }) => at.rule === "limit"));
  const [first] = failed.toSorted(byDistance);
  if (limited !== undefined || first === undefined) return limited;

  const tag = first.issues.find(isWrongTag);
  const alike = failed.filter((member) => distance(member)[0] === 0);
  const tags = alike.map(({ issues }) => issues.find((issue) => isWrongTag(issue) && issue.path[0] === tag?.path[0]));
  if (tag !== undefined && !tags.includes(undefined)) {
    return { ...first, issues: [Object.assign(tag, { values: tags.flatMap(listedIn) })] };
  }

  // A text that is no member's type is as far from one as from another: say what would have done.
  const messages = failed.map(({ issues: [issue, more] }) => {
    if (issue?.path.length !== 0 || more) return null;
    const values = issue.message === undefined ? listedIn(issue) : undefined;
    if (values === undefined && !issue.ours) return null;
    if (values !== undefined) return ["", either(values.map(show)), show(issue.input)];
    return /^Expected (.*?), found (.*)$/s.exec(issue.message ?? "");
  });
  if (failed.length > 1 && messages.every((match) => match !== null)) {
    const expected = [...new Set(messages.map((match) => match[1]))].join(", or ");
    Object.assign(first.issues[0] as RawIssue, {
      message: `Expected ${expected}, found ${messages[0]?.[2]}`,
      ours: true,
    });
  }
  return first;
}

/** Makes a member's result that of the union. It may be remembered, so its issues are copied. */
export function accept<T>(validation: Validation, result: MemberResult<T> | undefined, ordinal = -1): T | undefined {
  if (result === undefined)
    validation.report("value", "No value is valid: the type is xs:error, a union with no members", ordinal);
  else
    for (const issue of result.issues) {
      const copy = copyIssue(issue);
      validation.issues.push(copy.at.ordinal < 0 ? { ...copy, at: { ...copy.at, ordinal } } : copy);
    }
  validation.ignored += result?.ignored ?? 0;
  validation.supplied += result?.supplied ?? 0;
  return result?.value;
}

/**
 * The members of a discriminated union that the input names, or the issue if it names none. Undefined means all of them.
 * `probe` binds the input as an object that has only the discriminator, and gives the issues.
 */
export function membersNamed(
  union: ComplexUnionNode,
  probe: (tag: ObjectNode) => RawIssue[],
): number[] | MemberResult | undefined {
  if (union.discriminator === undefined) return undefined;
  const { tags, fallback } = union.discriminator.get();
  const results = tags.map(({ member, node }) => ({
    index: member,
    value: undefined,
    issues: probe(node),
    ignored: 0,
  }));
  const named = new Set(results.flatMap(({ index, issues }) => (issues.length === 0 ? [index] : [])));
  return named.size > 0 ? [...named] : fallback ? undefined : closestFailure(union, results);
}

/** Whether a type takes a string, where that can be told without running any of the user's functions. */
function takesString(run: Validation, node: SimpleNode, value: string): boolean | undefined {
  if (node.pureChecks === undefined || node.kind === "list") return undefined;
  if (node.kind === "atom")
    return node.datatype.textual ? node.datatype.is(value) && run.passes(node, value) : undefined;
  if (node.effects.length > 0 || node.simpleType?.spelling !== undefined || isExclusive(node)) return undefined;
  for (const member of node.members) {
    const takes = takesString(run, member, value);
    if (takes !== false) return takes;
  }
  return false;
}

/**
 * A union's members from the first that is sure to take a string, if those before it are sure not to. A union of code
 * lists would otherwise word an issue for each list, only to drop it.
 */
export function fromFirstTaker(run: Validation, union: AnyUnion, value: unknown): number[] | undefined {
  if (union.kind !== "union" || typeof value !== "string" || isExclusive(union)) return undefined;
  for (const [index, member] of union.members.entries()) {
    const takes = takesString(run, member, value);
    if (takes !== false) return takes && index > 0 ? [...union.members.keys()].slice(index) : undefined;
  }
  return undefined;
}

const plainUnions = /* @__PURE__ */ new WeakMap<object, AnyUnion>();

/** A union without its own effects, which gives its members' values as they are. */
export function withoutEffects<N extends AnyUnion>(node: N): N {
  return cached(plainUnions, node, () => ({ ...node, effects: [] })) as N;
}

export function readsDifferently(what: string): Invalid {
  return new Invalid(`${what} would be read back as a different value, by an earlier member of the union`);
}

import type * as z from "zod";
import { $ZodAsyncError } from "zod/v4/core";
import type { NamedTypes } from "../builders/binding.js";
import type { ModelViolation } from "../builders/content/arrange.js";
import { type AnyUnion, type Field, isRepeat, isSimple, type Node } from "../plan/node.js";
import { type Step, stepsOf, stepsOfField } from "../plan/path.js";
import { catchIndex, hasCodec } from "../plan/wrappers.js";
import { listOf } from "../plan/young.js";
import type { Datatype, Invalid } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { cached } from "../text/cached.js";
import type { Limits } from "../text/limits.js";
import { type Payload, type PureCheck, runEffects, runSchema, SYNC } from "../zod/effects.js";
import { fallbackOf } from "../zod/issues.js";
import type { MemberResult } from "./closest.js";
import { overlapInXml } from "./exclusive.js";
import type { RawIssue, Rule } from "./issue.js";
import { describeItems } from "./phrases.js";
import type { Replay } from "./replay.js";

/** An atomic value, before any of the user's functions have seen it. */
export interface Atom {
  readonly datatype: Datatype;
  readonly value: unknown;
}

/** A string that equal texts share, whether they are atomic or lists. */
export function keyOfAtoms(atoms: readonly Atom[]): string {
  const [first] = atoms;
  if (first !== undefined && atoms.length === 1) return first.datatype.key(first.value);
  return JSON.stringify(atoms.map(({ datatype, value }) => datatype.key(value)));
}

const unshielded = /* @__PURE__ */ new WeakMap<Node, Node>();

function withoutNullable(node: Node): Node {
  return cached(unshielded, node, () => ({
    ...node,
    effects: node.effects.map((effect) => ({ ...effect, skipsNull: false })),
  }));
}

/**
 * The issues of one walk over a document or a value. An issue is reported with an empty path, and each enclosing
 * value prefixes its own key on the way out; so valid input pays for no paths.
 */
export class Validation {
  readonly issues: RawIssue[] = [];
  /** How much was passed over without an issue. A union prefers the member that passes over least. */
  ignored = 0;
  /** How often something was filled in that Zod would have missed, such as an absent array. */
  supplied = 0;
  /** The atoms of the text at hand: all of them while `collecting`, else just IDs and references to them. */
  readonly atoms: Atom[] = [];
  collecting = false;
  /** The place in a list, which tells the checks of its items apart for `replay`. */
  item = 0;
  /** The named types in scope. */
  types: NamedTypes | undefined = undefined;
  /** What each union made of each part. Without this, nested unions would take exponential time. */
  private results: Map<object, Map<unknown, MemberResult | undefined>> | undefined = undefined;
  private readonly payload: Payload = { value: undefined, issues: [] };

  constructor(
    readonly limits: Limits,
    /** Whether to go on past `limits.issues`, for the sake of the value. */
    readonly lenient = false,
    readonly replay: Replay | undefined = undefined,
  ) {}

  report(rule: Rule, message: string, ordinal = -1, steps: readonly Step[] = []): RawIssue {
    const at = { rule, ordinal, steps };
    const harmless = rule === "unexpected" || rule === "identity";
    const issue: RawIssue = { code: "custom", message, path: [], continue: harmless || undefined, at, ours: true };
    this.issues.push(issue);
    return issue;
  }

  /** Reports a part of the value at hand. Past the limit, only the first issue of a value is of any use. */
  reportAt(path: readonly PropertyKey[], message: string): undefined {
    if (this.issues.length <= this.limits.issues + 1) this.report("value", message).path.push(...path);
    return undefined;
  }

  /** Reports children that fit no order. */
  reportModel({ rule, message, key }: ModelViolation): void {
    this.report(rule, message).path.push(...(key === undefined ? [] : [key]));
  }

  /** Whether unknown keys are an issue, where the schema says `strict`. A call that reads JSON may overrule it. */
  refusesKeys(strict: boolean): boolean {
    return strict;
  }

  /** Reports keys that the schema does not have, or passes over them. */
  meetUnknownKeys(keys: string[], strict: boolean): void {
    if (!this.refusesKeys(strict)) this.ignored += keys.length;
    else if (keys.length > 0)
      Object.assign(this.report("unexpected", ""), { code: "unrecognized_keys", keys, message: undefined });
  }

  /** Reports a value of the wrong type. */
  mistyped(expected: string, found: unknown, rule: Rule = found === undefined ? "required" : "value"): undefined {
    const issue = this.report(rule, `Expected ${expected}, found ${rule === "required" ? "none" : show(found)}`);
    Object.assign(issue, { code: "invalid_type", expected: expected.replace(/^an? /, ""), input: found });
    return undefined;
  }

  /** Says that the issues from `from` on are about this node, unless they are about a part of it. */
  claim(from: number, node: Node): void {
    for (let index = from; index < this.issues.length; index++) (this.issues[index] as RawIssue).node ??= node;
  }

  /** Whether two members of a `z.xor`, which both took the input, would both have taken it in Zod. */
  areRivals(union: AnyUnion, a: MemberResult, b: MemberResult): boolean {
    return overlapInXml(union, a, b);
  }

  resultsOf(union: object): Map<unknown, MemberResult | undefined> {
    this.results ??= new Map();
    return cached(this.results, union, () => new Map());
  }

  forgetResults(): void {
    this.results = undefined;
  }

  /** Puts a key before the paths of the issues from `from` on. */
  prefix(from: number, key: PropertyKey): void {
    const { issues } = this;
    for (let index = from; index < issues.length; index++) (issues[index] as RawIssue).path.unshift(key);
  }

  /**
   * Whether the walk must end for having too many issues. `start` is how many there were when the value at hand was
   * begun. A walk that has to go on keeps one issue for each open value, to show that it is not valid.
   */
  overflows(start: number): boolean {
    const { issues, limits } = this;
    if (issues.length <= limits.issues) return false;
    if (!this.lenient && !this.replay?.waiting.length) return true;
    issues.length = Math.min(issues.length, Math.max(limits.issues, start) + 1);
    return false;
  }

  /** Whether the walk could go on if the issues of the value at hand were caught. */
  protected mayGoOn(): boolean {
    return true;
  }

  /** Prefixes the issues from `from` on, and says whether the walk must end. */
  failsAt(key: PropertyKey, from: number, start: number): boolean {
    this.prefix(from, key);
    return this.overflows(start);
  }

  /** Reports a text that does not convert. It stays the value, unless a `.catch()` has a better one. */
  refuse(node: Node, found: unknown, { rule, message }: Invalid, ordinal = -1): unknown {
    const start = this.issues.length;
    const issue = this.report(rule, message, ordinal);
    if (rule === "limit") return found;
    Object.assign(issue, {
      code: "invalid_format",
      format: node.kind === "atom" ? node.datatype.builtin : node.kind,
      input: found,
      node,
    });
    return this.refine(node, found, start, ordinal, true);
  }

  /** Has Zod check and transform a value whose parts are bound. Their issues are those from `start` on. */
  refine(node: Node, value: unknown, start: number, ordinal = -1, aborted = false): unknown {
    if (node.effects.length === 0) return value;
    if (this.issues.length === start && this.passes(node, value)) return value;
    return this.runEffects(node, value, start, ordinal, aborted);
  }

  /** The same for what a union's members made of an input that was not null, so that `.nullable()` has no say. */
  refineMember(union: Node, value: unknown, start: number, ordinal = -1): unknown {
    const node = value === null ? withoutNullable(union) : union;
    return this.refine(node, value, start, ordinal, this.issues.length > start);
  }

  /** Whether a value is known to pass a node's effects unchanged. If not, running them in full will tell why. */
  passes({ pureChecks }: Node, value: unknown): boolean {
    if (pureChecks === undefined || value == null) return false;
    for (let index = 0; index < pureChecks.length; index++) {
      const { test, check } = pureChecks[index] as PureCheck;
      if (test !== undefined) {
        if (!test(value)) return false;
        continue;
      }
      const { payload } = this;
      payload.value = value;
      check(payload);
      if (payload.issues.length === 0 && Object.is(payload.value, value)) continue;
      payload.issues = [];
      return false;
    }
    return true;
  }

  private runEffects(node: Node, value: unknown, start: number, ordinal: number, aborted: boolean): unknown {
    const { effects } = node;
    const { issues, replay } = this;
    let own: RawIssue[] = [];
    let from = 0;
    if (issues.length > start) {
      // Past the limit, the value may have been left half read, which only a `.catch()` can do with.
      if (issues.length > this.limits.issues && !isSimple(node)) from = catchIndex(node);
      if (from < 0 || (!isSimple(node) && !this.mayGoOn())) return value;
      if (issues.some((issue, index) => index >= start && issue.pending)) return value;
      own = issues.splice(start);
    }

    // An assertion finds the limits through `validation`. A later pass may have more issues: dangling references.
    const payload = { value, issues: own, aborted, validation: this } as unknown as Payload;
    const result =
      replay === undefined
        ? runEffects(effects, payload, SYNC, from)
        : replay.result(node, `${ordinal} ${this.item} ${own.length}`, () =>
            runEffects(effects, payload, { async: true }, from),
          );
    if (result instanceof Promise) throw new $ZodAsyncError();
    if (result === undefined) {
      this.report("value", "", ordinal).pending = true;
      return value;
    }
    if (result.issues.length > 0) this.adopt(result.issues, node, value, ordinal);
    return result.value;
  }

  /** Takes over issues that Zod raised on a node's value, and works out where in the XML they point. */
  adopt(raised: readonly object[], node: Node, value: unknown, ordinal = -1): void {
    for (const issue of raised.slice(0, this.limits.issues + 1) as (RawIssue & { maximum?: number })[]) {
      issue.path = [...(issue.path ?? [])];
      this.issues.push(issue);
      if (issue.at !== undefined) continue;
      const wording = fallbackOf(issue);
      if (wording !== undefined) Object.assign(issue, { message: wording, ours: true, node });
      const counted = issue.path.length === 0 && (isRepeat(node) || node.kind === "children");
      let rule: Rule = "value";
      if (counted && issue.code === "too_small") rule = "required";
      if (counted && issue.code === "too_big") rule = "unexpected";
      if (rule !== "value") Object.assign(issue, { counted: describeItems(node) });
      if (issue.cause?.pastLimit) rule = "limit";
      const steps = stepsOf(node, value, rule === "unexpected" ? [Number(issue.maximum)] : issue.path);
      if (issue.path.length > 0 && (steps.length === 0 || hasCodec(node))) issue.cause ??= { pathNotInXml: true };
      // The anchor of a choice or a wildcard is the element itself, not its parent.
      issue.at = { rule, ordinal, steps: node.kind === "choice" || node.kind === "wildcard" ? steps.slice(1) : steps };
    }
  }

  /** The value of a field that the input lacks, or undefined. `expected` names it, should it be required. */
  absent(field: Field, ordinal: number, expected: (field: Field) => string): unknown {
    const { type } = field;
    if (type.absence === "omitted") return undefined;
    const start = this.issues.length;
    let value: unknown;
    if (type.absence === "empty") {
      this.supplied++;
      value = this.refine(type, listOf(), start, ordinal);
    } else {
      const result = type.absence === "computed" ? this.compute(type, ordinal) : undefined;
      if (result !== undefined && result.issues.length === 0) return result.value;
      if (result?.issues.some((issue) => "pending" in issue)) this.report("value", "", ordinal).pending = true;
      else {
        const issue = this.report("required", `Expected ${expected(field)}, found none`, ordinal);
        Object.assign(issue, { code: "invalid_type", expected: "nonoptional", node: type });
      }
    }
    for (const { at } of this.issues.slice(start)) at.steps = stepsOfField(field, undefined, []);
    return value;
  }

  /** What a schema makes of undefined: its default, as a rule. */
  compute(node: Node, ordinal = -1): Payload {
    const run = (context: z.core.ParseContextInternal): Payload | Promise<Payload> =>
      runSchema(node.schema, { value: undefined, issues: [] }, context);
    const { replay } = this;
    const result = replay ? replay.result(node, `absent ${ordinal}`, () => run({ async: true })) : run({ ...SYNC });
    if (result instanceof Promise) throw new $ZodAsyncError();
    return result ?? ({ value: undefined, issues: [{ pending: true }] } as unknown as Payload);
  }
}

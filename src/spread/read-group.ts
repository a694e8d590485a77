import type { State } from "../builders/content/state.js";
import type { Body, Field, Leaf, SpreadNode } from "../plan/node.js";
import type { Binder } from "../read/binder.js";
import { bindChildren, bindLooseText, type Lookahead } from "../read/children.js";
import { finishBody } from "../read/object.js";
import { candidatesFor } from "../read/order.js";
import { isExtra } from "../read/record.js";
import type { RawIssue } from "../validation/issue.js";

/**
 * Whether the child at hand belongs to a run of `body` that has come as far as `state`. `around` are the body that has
 * the group, and that of the enclosing element.
 */
export function continuesRun(binder: Binder, around: Body[], body: Body, slots: unknown[], state: State): boolean {
  const free = candidatesFor(binder, body).filter(({ field }) => field.recurs || slots[field.slot] === undefined);
  if (free.some(({ token, follows }) => !follows && state.after(token) !== undefined)) return true;
  // The rest is for faulty or unknown children, which stay in the run where that gives the clearer issue.
  const outside = around.flatMap((outer) => candidatesFor(binder, outer));
  if (outside.length === 0) return state.expected.length > 0 && !around.some((outer) => isExtra(binder, outer));
  const isRequired = ({ field: { type } }: Leaf): boolean => type.absence === "required" && !type.spread?.mayBeEmpty();
  return free.some(isRequired) || (free.length > 0 && outside.every(({ follows }) => follows));
}

interface Member {
  readonly local: string;
  readonly ordinal: number;
}

/** Binds one run of a group, from the child at hand. The cursor is left on the tag after it. */
export function readGroup(binder: Binder, node: SpreadNode, field: Field, lookahead: Lookahead): unknown {
  const { cursor, issues } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const body = node.body.get();
  const slots: unknown[] = new Array(body.fields.length);
  const { outermost = lookahead.body } = lookahead;
  const around = [lookahead.body, outermost];
  const members: Member[] = [];
  const endsAt = (more: boolean, state: State): boolean => {
    if (members.length > 0) {
      if (!more || !continuesRun(binder, around, body, slots, state)) {
        lookahead.more = more;
        return true;
      }
      if (cursor.text !== "" && !bindLooseText(binder, body, slots, cursor.ordinal, start)) return true;
    }
    members.push({ local: cursor.local, ordinal: cursor.ordinal });
    return false;
  };
  lookahead.more = undefined;
  const violation = bindChildren(binder, body, slots, undefined, {
    state: body.start,
    ordinal,
    start,
    onTag: true,
    endsAt,
    outermost,
  });

  const placed = issues.length > start ? new Set(issues.slice(start).map(({ at }) => at)) : undefined;
  const whole = finishBody(binder, body, slots, violation && { ...violation, inGroup: true }, start, ordinal);
  const value = binder.refine(node, whole, start, ordinal);
  if (issues.length === start) return value;
  for (const issue of issues.slice(start)) if (!placed?.has(issue.at)) anchor(issue, members);
  if (field.repeated) for (const member of members) binder.repeated.push(member.ordinal);
  binder.claim(start, node);
  return value;
}

/** An issue about a run has steps from an element around it, and there is none. So it moves to the member that they name, or stays at the first. */
function anchor(issue: RawIssue, members: Member[]): void {
  const [step, ...below] = issue.at.steps;
  const member = members.filter(({ local }) => local === step?.local)[(step?.nth ?? 1) - 1];
  Object.assign(issue.at, member === undefined ? { steps: [] } : { ordinal: member.ordinal, steps: below });
  issue.missing = undefined;
}

/** A required group that has no elements: its fields are all absent. */
export function readAbsentGroup(binder: Binder, body: Body, ordinal: number): unknown {
  const violation = body.start.accepting ? undefined : { state: body.start, gap: undefined, misplaced: [] };
  return finishBody(binder, body, [], violation, binder.issues.length, ordinal);
}

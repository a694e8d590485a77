import type { SimpleNode } from "../../plan/node.js";
import { notBlank } from "../../text/characters.js";
import { acceptsEmpty } from "../../validation/simple.js";
import type { Binder } from "../binder.js";

// The option `emptyAsAbsent`.

export const TAKE_AS_ABSENT = 'set emptyAsAbsent: "invalid"';

/** Names the option that would cure the issue about an empty text. */
export function hintAtEmpty(binder: Binder, node: SimpleNode, text: string, mark: number): void {
  const issue = binder.issues[mark];
  if (issue === undefined || node.absence === "required" || notBlank.test(text) || binder.options.emptyAsAbsent) return;
  issue.advice = `To take an empty value as absent, ${TAKE_AS_ABSENT}`;
}

/** What `emptyAsAbsent: true` takes for empty: white space is a value only to a string. */
export function isEmptyValue(node: SimpleNode, text: string): boolean {
  return text === "" || (!notBlank.test(text) && (node.kind === "list" || !acceptsEmpty(node)));
}

/** Whether `bind` finds that an empty part lacks something or is no value. All that it leaves behind is taken back. */
export function failsWhenTried(binder: Binder, bind: () => unknown): boolean {
  const { issues, atoms, skipped, identity, ignored, supplied } = binder;
  const { muted } = identity;
  const [start, atomCount, skipCount] = [issues.length, atoms.length, skipped.length];
  identity.muted = true;
  bind();
  identity.muted = muted;
  atoms.length = atomCount;
  skipped.length = skipCount;
  const found = issues.splice(start);
  // What is unexpected, such as white space in a marker that may have none, is no sign of a missing value.
  const fails = found.length > 0 && found.every(({ at, pending }) => at.rule !== "unexpected" && !pending);
  // A union prefers a member to which the part is valid as it stands.
  binder.ignored = ignored + Number(fails);
  binder.supplied = supplied;
  return fails;
}

/** Whether an attribute's value, or what XPath selected, counts as absent. `bind` binds it. */
export function isAbsentText(binder: Binder, node: SimpleNode, text: string, bind: () => unknown): boolean {
  const { emptyAsAbsent } = binder.options;
  if (emptyAsAbsent !== "invalid") return Boolean(emptyAsAbsent) && isEmptyValue(node, text);
  return !notBlank.test(text) && failsWhenTried(binder, bind);
}

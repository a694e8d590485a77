import type { ValueConstraint } from "../builders/constant.js";
import type { SimpleNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { normalizers } from "../restrictions/white-space.js";
import { converterOf, isPure } from "../validation/pure.js";
import type { Payload } from "../zod/effects.js";
import type { Source } from "./source.js";

const payload: Payload = { value: undefined, issues: [] };

/** Whether one of Zod's own checks has left the payload as it was. */
function isUntouched(value: unknown): boolean {
  const untouched = payload.issues.length === 0 && payload.value === value;
  if (!untouched) payload.issues = [];
  payload.value = undefined;
  return untouched;
}

/** A condition that holds if the text `t` is surely valid, and then leaves its value in `x`. `b` is the binder. */
export function conversion(source: Source, node: SimpleNode, fixed?: ValueConstraint): string {
  if (!isPure(node)) return "false";
  const k = (value: unknown): string => source.constant(value);
  const steps = fixed?.fixed ? [`t === ${k(fixed.text)}`] : [];
  if (node.kind !== "atom") steps.push(`(x = ${k(converterOf(node))}(t, b, b)) !== undefined`);
  else if (node.datatype.parse === normalizers.preserve) steps.push("(x = t, true)");
  else steps.push(`(typeof (x = ${k(node.datatype.parse)}(t, b)) !== "object" || !(x instanceof ${k(Invalid)}))`);
  for (const { test, check } of node.pureChecks ?? []) {
    steps.push(test ? `${k(test)}(x)` : `(${k(payload)}.value = x, ${k(check)}(${k(payload)}), ${k(isUntouched)}(x))`);
  }
  return steps.join(" && ");
}

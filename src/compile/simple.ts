import type { ValueConstraint } from "../builders/constant.js";
import type { SimpleNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { cached } from "../text/cached.js";
import { notBlank } from "../text/characters.js";
import { converterOf, enumerated, isPure } from "../validation/pure.js";
import type { Payload } from "../zod/effects.js";
import type { Source } from "./source.js";
import { spanDigits, spanText, spanWord, wordTable } from "./span.js";

const payload: Payload = { value: undefined, issues: [] };

/** Whether one of Zod's own checks has left the payload as it was. */
function isUntouched(value: unknown): boolean {
  const untouched = payload.issues.length === 0 && payload.value === value;
  if (!untouched) payload.issues = [];
  payload.value = undefined;
  return untouched;
}

const tables = /* @__PURE__ */ new WeakMap<object, string[]>();

/**
 * A condition that holds if the text at hand is surely valid, and then leaves its value in `x`. Where an empty or blank
 * one stands for something else, it must be `filled`.
 */
export function conversion(source: Source, node: SimpleNode, constant?: ValueConstraint, filled = false): string {
  const isId = node.kind === "atom" && node.pureChecks !== undefined && /^ID/.test(node.datatype.builtin);
  if (!isId && !isPure(node)) return "false";
  const k = (value: unknown): string => source.constant(value);
  const table = cached(tables, node.core, () => wordTable(enumerated(node)));
  const text = table.length > 2 ? `${k(spanWord)}(r, ${k(table)})` : `${k(spanText)}(r)`;
  let steps = [`(t = ${text}, ${filled ? `${k(notBlank)}.test(t)` : true})`];
  if (constant?.fixed) steps.push(`t === ${k(constant.text)}`);
  if (node.kind !== "atom") steps.push(`(x = ${k(converterOf(node))}(t, b, b)) !== undefined`);
  else {
    const { parse, fromDigits } = node.datatype;
    steps.push(`(typeof (x = ${k(parse)}(t, b)) !== "object" || !(x instanceof ${k(Invalid)}))`);
    if (fromDigits && !constant?.fixed) {
      steps = [`((x = ${k(spanDigits)}(r)) < 0 ? ${steps.join(" && ")} : (x = ${k(fromDigits)}(x)) !== undefined)`];
    }
  }
  for (const { test, check } of node.pureChecks ?? []) {
    steps.push(test ? `${k(test)}(x)` : `(${k(payload)}.value = x, ${k(check)}(${k(payload)}), ${k(isUntouched)}(x))`);
  }
  if (isId) steps.push(`b.identity.admits(${k(node.datatype)}, x)`);
  return steps.join(" && ");
}

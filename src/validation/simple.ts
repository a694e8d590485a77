import type { ValueConstraint } from "../builders/constant.js";
import type { AtomNode, ListNode, SimpleNode, UnionNode } from "../plan/node.js";
import { isSurplus, itemAt } from "../plan/shapes/tuple.js";
import { decodesTo } from "../plan/wrappers.js";
import { Invalid, type ReadScope } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { collapse, tokens } from "../restrictions/strings/white-space.js";
import { cached } from "../text/cached.js";
import { resolveLimits } from "../text/limits.js";
import { annotate, definitionOf, literalValues, type Schema } from "../zod/definition.js";
import { runSync } from "../zod/effects.js";
import { accept, closest } from "./closest.js";
import { converterOf } from "./pure.js";
import { keyOfAtoms, Validation } from "./validation.js";

/** Turns a text into a checked value. */
export function bindText(run: Validation, node: SimpleNode, text: string, scope: ReadScope, ordinal: number): unknown {
  if (node.kind !== "atom") return bindComposite(run, node, text, scope, ordinal);
  const { datatype } = node;
  const value = datatype.parse(text, scope);
  if (typeof value === "object" && value instanceof Invalid) return run.refuse(node, text, value, ordinal);
  if (datatype.cuts?.(text)) run.ignored++;
  if (node.identifier || run.collecting) run.atoms.push({ datatype, value });
  return run.refine(node, value, run.issues.length, ordinal);
}

function bindComposite(
  run: Validation,
  node: ListNode | UnionNode,
  text: string,
  scope: ReadScope,
  ordinal: number,
): unknown {
  const { issues } = run;
  const start = issues.length;
  const converted = run.collecting ? undefined : converterOf(node)?.(text, scope, run);
  if (converted !== undefined) return run.refine(node, converted, start, ordinal);
  const misspelt = node.simpleType?.spelling?.(node.kind === "list" ? collapse(text) : text);
  if (misspelt !== undefined) return run.refuse(node, text, misspelt, ordinal);

  if (node.kind === "union") {
    const { members } = node;
    const attempt = (index: number): unknown => bindText(run, members[index] as SimpleNode, text, scope, ordinal);
    const value = accept(run, closest(run, node, attempt), ordinal);
    return run.refineMember(node, value, start, ordinal);
  }

  const values: unknown[] = [];
  const outer = run.item;
  for (const word of tokens(text)) {
    const mark = issues.length;
    run.item = values.length;
    values.push(isSurplus(node, run.item) ? word : bindText(run, itemAt(node, run.item), word, scope, ordinal));
    if (issues.length > mark && run.failsAt(values.length - 1, mark, start)) break;
  }
  run.item = outer;
  return run.refine(node, values, start, ordinal);
}

/** Whether an empty text is a value of this type. */
export function acceptsEmpty(node: SimpleNode): boolean {
  if (node.kind !== "atom") return node.kind === "list" || node.members.some(acceptsEmpty);
  // These are strings to Zod, but what they spell is a date or a boolean.
  if (/^(date|time|datetime|duration)$/.test(definitionOf(node.core).format ?? "") || decodesTo(node, "boolean"))
    return false;
  const values = literalValues(node.core);
  if (values !== undefined) return values.has("");
  if (node.simpleType?.facets.enumeration !== undefined)
    return [node.simpleType.facets.enumeration].flat().includes("");
  return !(node.datatype.parse("", { limits: resolveLimits(undefined), lookup: () => "" }) instanceof Invalid);
}

/** Makes the atoms of a value that a document only implies, for IDs and keys to take. */
export function collectImplied(
  run: Validation,
  { text, scope }: ValueConstraint,
  node: SimpleNode,
  ordinal: number,
): void {
  run.atoms.length = 0;
  bindText(run, node, text, scope, ordinal);
}

function keyOfConstant(constant: ValueConstraint, node: SimpleNode): string {
  return cached(constant.keys, node, () => {
    const run = new Validation(resolveLimits(undefined));
    run.collecting = true;
    bindText(run, { ...node, effects: [] }, constant.text, constant.scope, -1);
    return keyOfAtoms(run.atoms);
  });
}

/** Runs `walk`, which must go through one text's atoms, and checks that they make up the fixed value. */
export function checkFixed<T>(
  run: Validation,
  fixed: ValueConstraint,
  node: SimpleNode,
  ordinal: number,
  walk: () => T,
): T {
  const { collecting, issues, atoms } = run;
  const [start, before] = [issues.length, atoms.length];
  run.collecting = true;
  const value = walk();
  run.collecting = collecting;
  const own = atoms.slice(before);
  const staysEmpty = fixed.implied && own.length === 1 && own[0]?.value === "";
  if (issues.length === start && !staysEmpty && keyOfAtoms(own) !== keyOfConstant(fixed, node)) {
    const found = own.map(({ datatype, value }) => datatype.toJson(value)).join(" ");
    run.report("value", `Expected the fixed value ${show(fixed.text)}, found ${show(found)}`, ordinal);
  }
  return value;
}

/** `bindText` for a fixed value. The closure is here, as it would cost its callers an allocation on every call. */
export function bindFixed(
  run: Validation,
  fixed: ValueConstraint,
  node: SimpleNode,
  text: string,
  scope: ReadScope,
  ordinal: number,
): unknown {
  return checkFixed(run, fixed, node, ordinal, () => bindText(run, node, text, scope, ordinal));
}

/** What `z.coerce` makes of a value of another type, if that is one of the datatype's. */
export function coerced({ core, datatype }: AtomNode, given: unknown): unknown {
  const bare = cached(unchecked, core, () => annotate(core, { checks: [] }));
  const { value, issues } = runSync(bare, given);
  return issues.length === 0 && datatype.is(value) ? value : undefined;
}

const unchecked = /* @__PURE__ */ new WeakMap<Schema, Schema>();

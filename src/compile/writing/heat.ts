// When to compile. What has no code goes to the encoder whole, with all that is in it, so a use counts for each object
// in its value. A large document is then written by compiled code even the first time.
import type { Body } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import { Profile, threshold } from "../profile.js";
import { type PreparedBody, preparedBody } from "../values/prepared-body.js";
import type { PreparedNode } from "../values/prepared-node.js";
import type { CompiledWrite } from "./handover.js";
import { compileObject } from "./object.js";
import { type CompiledTerm, compileTerm } from "./term.js";

function isEmptyArray(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

/** The objects and filled arrays in a value. It stops counting at `most`, so a cycle does no harm. */
function countObjects(value: unknown, most: number): number {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || isEmptyArray(value)) return 0;
  let count = 1;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) {
    if (count >= most) break;
    count += countObjects(inner, most - count);
  }
  return count;
}

/** Notes that values have a field or an option, and notes the options that this value names below it. */
function note(seen: Set<PreparedNode>, term: PreparedNode, value: unknown): void {
  seen.add(term);
  const option = term.optionIn(value);
  if (option !== undefined) note(seen, option, (value as { value: unknown }).value);
  else if (term.kind === "repeat" && Array.isArray(value)) for (const item of value) note(seen, term.item, item);
}

/** Counts an object whose tags no code has written, and gives the code for its body once that is hot. */
export function codeForObject(body: PreparedBody, value: unknown): CompiledWrite | undefined {
  const { writing, plan } = body;
  if (!body.hasPlainKeys) return undefined;
  const isCold = writing.code === undefined;
  for (const field of isCold || plan.text ? body.fields : body.inStartTag) {
    const given = plan.isObject ? (value as Record<string, unknown>)[field.key] : value;
    if (given !== undefined && !(field.mayBeEmpty && isEmptyArray(given))) note(writing.seen, field, given);
  }
  if (writing.isDue(isCold ? countObjects(value, threshold.uses) : 1)) writing.code = compileObject(body);
  return writing.code;
}

/** Notes a child or an option that the code for the body around it lacks, so that its next version has it. */
export function noteUnseen(term: PreparedNode, value: unknown): void {
  const body = preparedBody(term.owner as Body);
  const { writing } = body;
  note(writing.seen, term, value);
  if (writing.code !== undefined && writing.isDue()) writing.code = compileObject(body);
}

const terms = /* @__PURE__ */ new WeakMap<PreparedNode, Profile<CompiledTerm | undefined>>();

/** Counts a use of a term alone, and gives the code for it once it is hot. */
export function codeForTerm(term: PreparedNode, value: unknown): CompiledTerm | undefined {
  const profile = cached(terms, term, () => new Profile(undefined));
  if (profile.code !== undefined) return profile.code;
  if (profile.isDue(Math.max(1, countObjects(value, threshold.uses)))) profile.code = compileTerm(term);
  return profile.code;
}

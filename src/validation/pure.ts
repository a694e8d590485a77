import { atomsIn } from "../plan/constant.js";
import type { ListNode, SimpleNode, UnionNode } from "../plan/node.js";
import { Invalid, isQualified, type ReadScope } from "../restrictions/datatype.js";
import { collapse, tokens } from "../restrictions/strings/white-space.js";
import { cached } from "../text/cached.js";
import { literalValues } from "../zod/definition.js";
import { isExclusive } from "./exclusive.js";
import type { Validation } from "./validation.js";

/** Gives the value of a text, or undefined if it has to be bound in full to say what is wrong. */
export type Converter = (text: string, scope: ReadScope, run: Validation) => unknown;

/**
 * Whether converting a text calls none of the user's functions and leaves no trace, so that it can be tried first.
 * A union goes on to its next member after a no, so a member's no must be `final`.
 */
export function isPure(node: SimpleNode, final = false): boolean {
  const { pureChecks } = node;
  return pureChecks !== undefined && !(final && pureChecks.some(({ test }) => !test)) && hasPureParts(node, final);
}

function hasPureParts(node: SimpleNode, final: boolean): boolean {
  if (node.kind === "list") return node.positions === undefined && isPure(node.item, final);
  if (node.kind === "union") return !isExclusive(node) && node.members.every((member) => isPure(member, true));
  return !(node.identifier || node.markup || node.datatype.cuts || isQualified(node.datatype));
}

function convert(node: SimpleNode, text: string, scope: ReadScope, run: Validation): unknown {
  const value = node.kind === "atom" ? node.datatype.parse(text, scope) : convertParts(node, text, scope, run);
  return !(value instanceof Invalid) && run.passes(node, value) ? value : undefined;
}

function convertParts(node: ListNode | UnionNode, text: string, scope: ReadScope, run: Validation): unknown {
  if (node.simpleType?.spelling?.(node.kind === "list" ? collapse(text) : text)) return undefined;
  if (node.kind === "list") {
    const items = tokens(text).map((word) => convert(node.item, word, scope, run));
    return items.includes(undefined) ? undefined : items;
  }
  for (const member of node.members) {
    const value = convert(member, text, scope, run);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The values that a type, or its members, list. */
export function enumerated(node: SimpleNode): unknown[] {
  return atomsIn(node).flatMap(({ core, simpleType }) => [
    ...(simpleType?.constraints.enumeration ?? literalValues(core) ?? []),
  ]);
}

/** A vocabulary is often a union of many enumerations. Each word of theirs goes through the members only once. */
function vocabulary(node: UnionNode): Converter {
  const words = new Map(enumerated(node).map((word) => [word, { word, value: undefined as unknown }]));
  return (text, scope, run) => {
    const known = words.size > 0 ? words.get(text) : undefined;
    if (known === undefined) return convertParts(node, text, scope, run);
    known.value ??= convertParts(node, known.word as string, scope, run);
    return known.value;
  };
}

/** Whether every value is a text. */
export function isText(node: SimpleNode): boolean {
  return node.kind === "union" ? node.members.every(isText) : node.kind === "atom" && node.datatype.textual;
}

const converters = /* @__PURE__ */ new WeakMap<object, Converter | null>();

/** For a list or a union whose parts are pure, what converts it, short of its own checks, without making issues. */
export function converterOf(node: ListNode | UnionNode): Converter | null {
  return cached(converters, node.kind === "list" ? node.item : node.members, (): Converter | null => {
    if (!hasPureParts(node, false)) return null;
    if (node.kind === "union" && isText(node)) return vocabulary(node);
    return (text, scope, run) => convertParts(node, text, scope, run);
  });
}

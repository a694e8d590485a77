import type { ValueConstraint } from "../../builders/constant.js";
import type { Node, SimpleNode } from "../../plan/node.js";
import { Invalid } from "../../restrictions/datatype.js";
import { collapse, normalizers, replace } from "../../restrictions/white-space.js";
import { cached } from "../../text/cached.js";
import { notBlank } from "../../text/characters.js";
import { converterOf, enumerated, isPure, isText } from "../../validation/pure.js";
import type { Payload } from "../../zod/effects.js";
import type { Source } from "../source.js";
import type { Part } from "../values/prepared-node.js";
import { span, spanDigits, spanText, WORD } from "./span.js";
import { Vocabulary } from "./vocabulary.js";

const payload: Payload = { value: undefined, issues: [] };

/** Whether one of Zod's own checks has left the payload as it was. */
function isUntouched(value: unknown): boolean {
  const untouched = payload.issues.length === 0 && payload.value === value;
  if (!untouched) payload.issues = [];
  payload.value = undefined;
  return untouched;
}

const listed = /* @__PURE__ */ new WeakMap<object, Map<unknown, unknown>>();

/** The texts that a schema spells out for a value. */
function listedWords(node: SimpleNode, constant: ValueConstraint | undefined): Map<unknown, unknown> {
  const mapOf = (words: unknown[]): Map<unknown, unknown> => new Map(words.map((word) => [word, word]));
  if (node.kind === "atom" && node.datatype.primitive === "boolean") return mapOf(["true", "false", "1", "0"]);
  if (!isText(node)) return new Map();
  return constant?.fixed ? mapOf([constant.text]) : cached(listed, node.core, () => mapOf(enumerated(node)));
}

function pureConditions(source: Source, { pureChecks = [] }: Node, value: string): string[] {
  const [given, k] = [source.constant(payload), source.call.bind(source)];
  return pureChecks.map(({ test, check }) =>
    test ? k(test, value) : `(${given}.value = ${value}, ${k(check, given)}, ${k(isUntouched, value)})`,
  );
}

/** `part.passes`, written out as conditions. The code has the validation as `run`. */
export function passing(source: Source, { type, field, check }: Part, value: string): string[] {
  return type.kind === "atom" && !field?.fixed
    ? pureConditions(source, type, value)
    : [source.call(check, value, "run")];
}

/** `part.isAtom`, written out. */
export function validity(source: Source, part: Part, value: string): string {
  return [`${value} != null`, source.call(part.datatype.is, value), ...passing(source, part, value)].join(" && ");
}

/**
 * A condition that holds if the text at hand is surely valid, and then leaves its value in `x`. Where an empty or blank
 * one stands for something else, it must be `filled`.
 */
export function conversion(source: Source, node: SimpleNode, constant?: ValueConstraint, filled = false): string {
  const isId = node.kind === "atom" && node.pureChecks !== undefined && /^ID/.test(node.datatype.builtin);
  if (!isId && !isPure(node)) return "false";
  const k = (value: unknown): string => source.constant(value);
  let steps = [`(t = ${k(spanText)}(r), ${filled ? `${k(notBlank)}.test(t)` : true})`];
  if (constant?.fixed) steps.push(`t === ${k(constant.text)}`);
  if (node.kind !== "atom") steps.push(`(x = ${k(converterOf(node))}(t, b, b)) !== undefined`);
  else {
    const { parse, fromDigits } = node.datatype;
    if (parse === normalizers.preserve) steps.push("(x = t, true)");
    else if (parse === collapse || parse === replace)
      steps.push(`(x = ${k(span)}.kind === ${WORD} ? t : ${k(parse)}(t), true)`);
    else steps.push(`(typeof (x = ${k(parse)}(t, b)) !== "object" || !(x instanceof ${k(Invalid)}))`);
    if (fromDigits && !constant?.fixed) {
      steps = [`((x = ${k(spanDigits)}(r)) < 0 ? ${steps.join(" && ")} : (x = ${k(fromDigits)}(x)) !== undefined)`];
    }
  }
  steps.push(...pureConditions(source, node, "x"));
  if (isId) return `${steps.join(" && ")} && b.identity.admits(${k(node.datatype)}, x)`;
  const words = listedWords(node, constant);
  if (words.size === 0) return steps.join(" && ");
  const vocabulary = k(new Vocabulary(words));
  return `((x = ${vocabulary}.find(r)) !== undefined || ${steps.join(" && ")} && ${vocabulary}.learn(t, x))`;
}

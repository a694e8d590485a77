import type { ValueConstraint } from "../../builders/constant.js";
import type { SimpleNode } from "../../plan/node.js";
import { type Datatype, Invalid } from "../../restrictions/datatype.js";
import { collapse, normalizers, replace } from "../../restrictions/strings/white-space.js";
import { cached } from "../../text/cached.js";
import { notBlank } from "../../text/characters.js";
import { type Converter, converterOf, enumerated, isPure, isText } from "../../validation/pure.js";
import { pureConditions } from "../checks.js";
import type { Source } from "../source.js";
import { binder, reader } from "./handover.js";
import { span, spanDigits, spanText, WORD } from "./span.js";
import { Vocabulary } from "./vocabulary.js";

const listed = /* @__PURE__ */ new WeakMap<object, Map<unknown, unknown>>();

/** The texts that a schema spells out for a value. */
function listedWords(node: SimpleNode, constant: ValueConstraint | undefined): Map<unknown, unknown> {
  const mapOf = (words: unknown[]): Map<unknown, unknown> => new Map(words.map((word) => [word, word]));
  if (node.kind === "atom" && node.datatype.primitive === "boolean") return mapOf(["true", "false", "1", "0"]);
  if (!isText(node)) return new Map();
  return constant?.fixed ? mapOf([constant.text]) : cached(listed, node.core, () => mapOf(enumerated(node)));
}

/**
 * A condition that holds if the text in `span` is surely valid, and then leaves its value in `x`. Where a blank text
 * stands for something else, such as a default, `refusesBlank` leaves that to the binder.
 */
export function conversion(source: Source, node: SimpleNode, constant?: ValueConstraint, refusesBlank = false): string {
  const isId = node.kind === "atom" && node.pureChecks !== undefined && /^ID/.test(node.datatype.builtin);
  if (!isId && !isPure(node)) return "false";
  let steps = [
    `(t = ${source.call(spanText, reader)}, ${refusesBlank ? `${source.constant(notBlank)}.test(t)` : true})`,
  ];
  if (constant?.fixed) steps.push(`t === ${source.constant(constant.text)}`);
  if (node.kind !== "atom") {
    steps.push(`(x = ${source.call(converterOf(node) as Converter, "t", binder, binder)}) !== undefined`);
  } else {
    steps.push(parsed(source, node.datatype));
    const { fromDigits } = node.datatype;
    if (fromDigits && !constant?.fixed) {
      const small = `(x = ${source.call(fromDigits, "x")}) !== undefined`;
      steps = [`((x = ${source.call(spanDigits, reader)}) < 0 ? ${steps.join(" && ")} : ${small})`];
    }
  }
  steps.push(...pureConditions(source, node, "x"));
  if (isId) steps.push(binder.identity.admits(source.constant(node.datatype), "x"));
  const words = listedWords(node, constant);
  if (isId || words.size === 0) return steps.join(" && ");
  const vocabulary = source.object(new Vocabulary(words));
  return `((x = ${vocabulary.find(reader)}) !== undefined || ${steps.join(" && ")} && ${vocabulary.learn("t", "x")})`;
}

/** A condition that holds if `t` is a text of the datatype, and then leaves its value in `x`. */
function parsed(source: Source, { parse }: Datatype): string {
  if (parse === normalizers.preserve) return "(x = t, true)";
  const value = source.call(parse, "t", binder);
  if (parse === collapse || parse === replace)
    return `(x = ${source.object(span).kind} === ${WORD} ? t : ${value}, true)`;
  return `(typeof (x = ${value}) !== "object" || !(x instanceof ${source.constant(Invalid)}))`;
}

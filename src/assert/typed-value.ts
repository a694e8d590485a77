import * as z from "zod";
import type { SimpleNode } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { type Datatype, Invalid, type ReadScope } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { typeOf } from "../restrictions/simple-schema.js";
import { normalizers, tokens } from "../restrictions/strings/white-space.js";
import { withoutEffects } from "../validation/closest.js";
import { bindText } from "../validation/simple.js";
import { Validation } from "../validation/validation.js";
import type { Annotation } from "../xpath/evaluate/context.js";
import { fail } from "../xpath/evaluate/errors.js";
import { type Atomic, atomicOf, lineageOf } from "../xpath/functions/types/atomic.js";
import { definitionOf, type Schema } from "../zod/definition.js";
import type { Default } from "./attributes.js";

function builtinOf(node: SimpleNode): string {
  const builtin = node.kind === "atom" ? node.datatype.builtin : node.simpleType?.builtin;
  return builtin !== undefined && lineageOf(builtin).length > 0 ? builtin : "anySimpleType";
}

/** A text with its white space as its type has it. */
export function normalizedText(node: SimpleNode, text: string): string {
  const keeps = node.kind === "union" || builtinOf(node) === "string";
  return normalizers[node.simpleType?.constraints.whiteSpace ?? (keeps ? "preserve" : "collapse")](text);
}

function atomicsIn(node: SimpleNode, text: string, scope: ReadScope): Atomic[] {
  if (node.kind === "list") return tokens(text).flatMap((word, index) => atomicsIn(itemAt(node, index), word, scope));
  if (node.kind === "union") {
    // Only the members' own checks can tell which of them a text belongs to.
    const run = new Validation(scope.limits);
    run.collecting = true;
    bindText(run, withoutEffects(node), text, scope, -1);
    if (run.issues.length === 0) return run.atoms.map(({ datatype, value }) => atomicOf(datatype, value, text));
  } else {
    const value = node.datatype.parse(text, scope);
    if (!(value instanceof Invalid)) return [atomicOf(node.datatype, value, text)];
  }
  return text === "" ? [] : fail(`${show(text)} is not a value of its type`);
}

/** The type of a text, and its value, which is read when a test first asks for it. */
export function annotateText(node: SimpleNode, text: string, scope: ReadScope): Annotation {
  let atomics: Atomic[] | undefined;
  return { type: builtinOf(node), value: () => (atomics ??= atomicsIn(node, text, scope)) };
}

export function annotateDefault({ field, atoms }: Default): Annotation {
  const value = (): Atomic[] => atoms.map(({ datatype, value }) => atomicOf(datatype, value));
  return { type: builtinOf(field.node as SimpleNode), value };
}

/** Gives XPath's form of the values of a simple type. A union's value is its first taker's. */
export function typedValueOf(schema: Schema): (value: unknown) => Atomic[] {
  const { element, options } = definitionOf(schema);
  if (element !== undefined) {
    const item = typedValueOf(element);
    return (value) => (value as unknown[]).flatMap(item);
  }
  if (options !== undefined) {
    const members = options.map(typedValueOf);
    return (value) => members[options.findIndex((member) => z.safeParse(member, value).success)]?.(value) ?? [];
  }
  const datatype = typeOf(schema).datatype as Datatype;
  return (value) =>
    datatype.is(value) ? [atomicOf(datatype, value)] : fail(`${show(value)} is not a value of its type`);
}

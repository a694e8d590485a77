import type * as z from "zod";
import { isRecord } from "../builders/any-element.js";
import { schemaError } from "../plan/context.js";
import type { Body, Declaration, ObjectNode, TypeNode } from "../plan/node.js";
import type { Binder } from "../read/binder.js";
import { bindContent } from "../read/element.js";
import type { Instance } from "../read/instance.js";
import { type Attribute, attributesOf } from "../text/cursor.js";
import { toClark } from "../text/names.js";
import { record, type TreeElement } from "../text/tree.js";
import type { Encoder } from "../validation/encode/encoder.js";
import type { Validation } from "../validation/validation.js";
import { annotate, definitionOf, type Schema } from "../zod/definition.js";
import { attributeOf, defaultsOf, filledIn, handedDown, recorded } from "./attributes.js";
import { declarationOf, decodeConditional, reportFailure, unconditional } from "./conditions.js";
import { type Rules, rulesOf } from "./rules.js";
import type { Subject, Test } from "./test.js";
import { TreeEmitter } from "./tree-emitter.js";
import { TypedTree } from "./typed-tree.js";
import { walkOf } from "./walk.js";

/** A copy of an object with more assertions or inheritable attributes. */
export function withRules<T extends z.core.SomeType>(schema: T, more: Pick<Rules, "assertions" | "inheritable">): T {
  const own: Rules | undefined = definitionOf(schema as unknown as Schema).xmlConditions;
  const rules: Rules = {
    assertions: [...(own?.assertions ?? []), ...(more.assertions ?? [])],
    inheritable: [...(own?.inheritable ?? []), ...(more.inheritable ?? [])],
    read,
    encode,
    decode: decodeConditional,
  };
  return annotate(schema, { xmlConditions: rules });
}

function typedTree(
  run: Validation,
  element: TreeElement,
  type: ObjectNode,
  declaration: Declaration,
  binder?: Binder,
): TypedTree {
  const { inherited, budget } = walkOf(run);
  return new TypedTree(element, { type, declaration }, { types: run.types, inherited }, binder, budget);
}

function check(run: Validation, assertions: readonly Test[], subject: Subject, ordinal?: number): void {
  for (const test of assertions) {
    const failure = test.failureOn(subject, walkOf(run).budget);
    if (failure !== undefined) reportFailure(run, test, failure, ordinal);
  }
}

/** Goes through an element's content, which inherits some of its attributes. */
function handingDown(
  run: Validation,
  names: readonly string[],
  attributes: () => readonly Attribute[],
  content: () => unknown,
): unknown {
  if (names.length === 0) return content();
  const walk = walkOf(run);
  const { inherited } = walk;
  walk.inherited = handedDown(names, attributes(), inherited);
  const value = content();
  walk.inherited = inherited;
  return value;
}

function read(binder: Binder, node: ObjectNode, declaration: Declaration, instance: Instance): unknown {
  const { assertions = [], inheritable = [] } = rulesOf(node) as Rules;
  const { issues } = binder;
  const { ordinal } = binder.cursor;
  const start = issues.length;
  const body = node.body.get();
  const bind = (): unknown =>
    handingDown(
      binder,
      inheritable,
      () => filledIn<Attribute>(attributesOf(binder.cursor), defaultsOf(body)),
      () => bindContent(binder, unconditional(node), declaration, instance),
    );

  let value: unknown;
  if (assertions.length === 0) value = bind();
  else {
    const walk = walkOf(binder);
    const outer = walk.tree;
    const element = record(binder.cursor);
    const tree = outer?.subject(element, body) ? outer : typedTree(binder, element, node, declaration, binder);
    walk.tree = tree;
    value = binder.within(element, bind);
    walk.tree = outer;
    // A test could say nothing of use about content that is not valid.
    if (issues.length === start && value !== undefined)
      check(binder, assertions, tree.subject(element, body) as Subject, ordinal);
  }
  return value === undefined && issues.length === start ? value : binder.refine(node, value, start, ordinal);
}

/** Children may be encoded before their parent's attributes are, so those that they inherit are encoded ahead. */
function attributesAhead(encoder: Encoder, body: Body, names: readonly string[], value: unknown): Attribute[] {
  if (!isRecord(value)) return [];
  const slots = body.toSlots(value);
  const fields = body.attributeFields.filter(({ uri, local }) => names.includes(toClark(uri, local)));
  const own = fields.flatMap((field) => {
    const mark = encoder.issues.length;
    const encoded = encoder.encode(field.node, slots[field.slot]);
    return encoder.issues.splice(mark).length > 0 ? [] : attributeOf(field, encoded);
  });
  return [...filledIn([...own, ...recorded(body.anyAttributes && slots[body.anyAttributes.slot])], defaultsOf(body))];
}

function encode(encoder: Encoder, node: ObjectNode, value: unknown): unknown {
  const { assertions = [], inheritable = [] } = rulesOf(node) as Rules;
  const { issues, pending, unionDepth } = encoder;
  const declaration = declarationOf(encoder);
  const start = issues.length;
  const walk = walkOf(encoder);
  const outer = walk.outermost;
  // One tree serves nested assertions, as a tree for each would take quadratic time. Only a union cannot wait for it.
  const isInner = outer?.unionDepth === unionDepth;
  const own = assertions.length > 0 && !isInner ? { unionDepth, hasInner: false } : undefined;
  if (outer !== undefined && isInner) outer.hasInner ||= assertions.length > 0;

  walk.outermost = own ?? outer;
  const encoded = handingDown(
    encoder,
    inheritable,
    () => attributesAhead(encoder, node.body.get(), inheritable, value),
    () => encoder.encode(unconditional(node), value),
  );
  walk.outermost = outer;
  if (encoder.pending > pending) {
    throw schemaError(
      node,
      "has an assertion or an inheritable attribute, so its items cannot be streamed: give it an array",
    );
  }
  if (own !== undefined && issues.length === start && encoded !== undefined) {
    checkEncoded(encoder, node, declaration, encoded, own.hasInner);
  }
  return encoded;
}

function checkEncoded(
  encoder: Encoder,
  node: ObjectNode,
  declaration: Declaration,
  encoded: unknown,
  hasInner: boolean,
): void {
  const written = new TreeEmitter(encoder, declaration);
  written.element(declaration, node, encoded);
  const { elements } = written;
  const tree = typedTree(encoder, elements[0], node, declaration);
  const checkAt = (run: Validation, type: TypeNode, declared: Declaration, index: number): void => {
    const assertions = rulesOf(type)?.assertions;
    if (type.kind !== "object" || !assertions?.length) return;
    const [element, body] = [elements[index], type.body.get()];
    const subject = tree.subject(element, body) ?? typedTree(encoder, element, type, declared).subject(element, body);
    check(run, assertions, subject as Subject);
  };
  if (!hasInner) {
    checkAt(encoder, node, declaration, 0);
    return;
  }
  // Going through the value once more is what gives each issue its path.
  const again: TreeEmitter = new TreeEmitter(encoder, declaration, (...visited) => checkAt(again, ...visited));
  walkOf(again, walkOf(encoder).budget);
  again.element(declaration, node, encoded);
  encoder.issues.push(...again.issues);
}

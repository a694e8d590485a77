import { schemaError } from "../../plan/context.js";
import type { Field } from "../../plan/node.js";
import { type Name, toClark } from "../../text/names.js";
import type { GivenAttribute, PathStep, PlainPath } from "../../validation/xpath-engine.js";
import { type Axis, type Expression, type Step, takesAll } from "../syntax/expression.js";
import { queryOf } from "./query.js";

function nameOn(axis: Axis, step: Step | undefined): Name | undefined {
  if (step?.axis !== axis) return undefined;
  const { uri, local } = step.test;
  return uri === undefined || local === undefined ? undefined : { uri, local };
}

function attributeName(step: Step | undefined): Name | undefined {
  return step?.predicates.length === 0 ? nameOn("attribute", step) : undefined;
}

/** The attribute that `[@k='v']` asks for. */
function askedFor(predicate: Expression): GivenAttribute | undefined {
  if (predicate.kind !== "operation" || predicate.operator !== "=") return undefined;
  const [left, right] = predicate.operands;
  if (left.kind !== "path" || left.from !== "context" || left.steps.length !== 1) return undefined;
  const name = attributeName(left.steps[0]);
  return name && right.kind === "string" ? { ...name, value: right.text } : undefined;
}

/** A field's path from the innermost of the open elements. */
export function plainPathOf(field: Field, open: readonly Name[]): PlainPath {
  const refuse = (): never => {
    const source = field.xpath?.expression.trim();
    throw schemaError(field.node, `cannot be written: "${source}" is not a plain path such as a/b/@c or a[@k='v']`);
  };
  const path = queryOf(field).expression;
  if (path.kind !== "path" || typeof path.from === "object") return refuse();

  const moves = path.steps.filter((step) => !takesAll(step, "self"));
  const last = moves.at(-1);
  const attribute = attributeName(last);
  if (attribute || (last?.axis === "child" && last.test.kind === "text" && last.predicates.length === 0)) moves.pop();
  const steps = moves.map((step): PathStep => {
    const name = nameOn("child", step) ?? refuse();
    const given = step.predicates.map((predicate) => askedFor(predicate) ?? refuse());
    return { ...name, key: toClark(name.uri, name.local) + JSON.stringify(given), given };
  });

  // An absolute path can be written if it leads through the current element.
  for (const { uri, local } of path.from === "root" ? open : []) {
    const step = steps.shift();
    if (step?.uri !== uri || step.local !== local || step.given.length > 0) refuse();
  }
  return { steps, attribute };
}

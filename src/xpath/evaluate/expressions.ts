import type { Call, Iteration, Variable } from "../syntax/expression.js";
import type { Result } from "../syntax/signature.js";
import { type Dependencies, DOCUMENT, UNFOCUSED } from "./analysis.js";
import {
  asNode,
  asNodes,
  contextItem,
  contextOf,
  type Evaluate,
  type Evaluation,
  FALSE,
  type Item,
  isNode,
  isTrue,
  type Sequence,
  TRUE,
} from "./context.js";
import { fail } from "./errors.js";
import type { Language } from "./language.js";
import { NONE, type NodeSet, toNodeSet, type XPathNode } from "./nodes.js";
import type { Move } from "./steps.js";

/** Evaluates an expression once for all contexts that agree in what it depends on. */
export function hoisted<T>(evaluate: Evaluate<T>, { levels, variables }: Dependencies): Evaluate<T> {
  return (context) => {
    const { item, evaluation } = context;
    let anchor = isNode(item) ? item : undefined;
    if (levels === DOCUMENT) anchor = anchor?.document.root;
    else if (levels !== UNFOCUSED) for (let level = 0; level < levels; level++) anchor = anchor?.parent;
    if (anchor === undefined && levels !== UNFOCUSED) return evaluate(context);
    return evaluation.remember(evaluate, levels === UNFOCUSED || anchor, () => evaluate(context), variables);
  };
}

/** Adds to a sequence that is being made. */
function append(all: Item[], items: Sequence, { budget }: Evaluation): void {
  budget.spend(1 + items.length);
  if (items.length > 0 && !isNode(items[0])) budget.checkLength(all.length + items.length);
  for (const item of items) all.push(item);
}

/** XPath 2.0 §3.3.1. */
export function sequence(parts: readonly Evaluate[]): Evaluate {
  return (context) => {
    const all: Item[] = [];
    for (const part of parts) append(all, part(context), context.evaluation);
    return all;
  };
}

/** §3.7 and §3.9. */
export function iteration(
  keyword: Iteration["keyword"],
  variable: Variable,
  source: Evaluate,
  body: Evaluate,
): Evaluate {
  return (context) => {
    const { evaluation } = context;
    const all: Item[] = [];
    const outer = evaluation.bind(variable, NONE);
    const stopped = source(context).some((item) => {
      evaluation.budget.spend(2);
      evaluation.bind(variable, [item]);
      if (keyword !== "for") return isTrue(body(context)) === (keyword === "some");
      append(all, body(context), evaluation);
      return false;
    });
    evaluation.bind(variable, outer);
    if (keyword === "for") return all;
    return stopped === (keyword === "some") ? TRUE : FALSE;
  };
}

export const contextNode: Evaluate<NodeSet> = (context) => [asNode(contextItem(context))];

/** The tree that an assertion sees has its element at the top: XSD 1.1 §3.13.4.1. */
export const documentNode: Evaluate<NodeSet> = (context) =>
  context.evaluation.top === undefined
    ? [asNode(contextItem(context)).document.root]
    : fail('a path cannot start with "/", as a test sees only its own element: start it with "."');

/** §3.2. */
export function path(start: Evaluate<NodeSet>, moves: readonly Move[]): Evaluate<NodeSet> {
  return (context) => {
    let nodes = start(context);
    for (let index = 0; index < moves.length && nodes.length > 0; index++)
      nodes = moves[index](nodes, context.evaluation);
    return nodes;
  };
}

/** §3.2, where the step is no axis step. */
export function map(from: Evaluate, each: Evaluate): Evaluate {
  return (context) => {
    const { evaluation } = context;
    const nodes = asNodes(from(context), "a path");
    if (nodes.length === 1) {
      const items = each(contextOf(nodes[0], evaluation));
      return items.length > 1 && items.some(isNode) ? toNodeSet(asNodes(items, "a path")) : items;
    }
    const found: Item[] = [];
    nodes.forEach((item, index, { length }) => {
      append(found, each({ item, position: index + 1, size: length, evaluation }), evaluation);
    });
    return found.some(isNode) ? toNodeSet(asNodes(found, "a path")) : found;
  };
}

/** §3.3.3. */
export function union(left: Evaluate, right: Evaluate): Evaluate {
  return (context) => {
    const nodes: XPathNode[] = asNodes(left(context), "|").concat(asNodes(right(context), "|"));
    context.evaluation.budget.spend(nodes.length);
    return toNodeSet(nodes);
  };
}

/** §3.1.5. */
export function call({ name, callee }: Call, operands: readonly Evaluate[], language: Language): Evaluate {
  const { body, returns } = callee;
  const parameters = operands.map((_, index) => callee.parameters[Math.min(index, callee.parameters.length - 1)]);
  const converters = parameters.map((parameter) => language.argument(parameter, `${name}()`));
  return (context) => {
    const { evaluation } = context;
    const values: unknown[] = new Array(operands.length);
    for (let index = 0; index < operands.length; index++) {
      const value = converters[index](operands[index](context), evaluation);
      if (value === undefined && parameters[index].occurrence === "!") return NONE;
      values[index] = value;
    }
    const result = body.apply(context, values as never[]);
    evaluation.budget.spend(Array.isArray(result) ? 2 + result.length : 3);
    if (typeof result === "boolean") return result ? TRUE : FALSE;
    if (Array.isArray(result)) return result.map((each) => language.itemOf(each, returns));
    return result === undefined ? NONE : [language.itemOf(result as Result, returns)];
  };
}

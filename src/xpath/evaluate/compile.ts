import type { Call, Expression, Iteration, Operation, Operator, Path, Step, Variable } from "../syntax/expression.js";
import {
  type Dependencies,
  dependenciesOf,
  equationIn,
  isPositional,
  lastPosition,
  readsVariables,
  UNFOCUSED,
} from "./analysis.js";
import { countSiblings, type Test } from "./axes.js";
import { asNode, asNodes, contextItem, contextOf, type Evaluate, FALSE, isNode, isTrue, TRUE } from "./context.js";
import { fail } from "./errors.js";
import * as expressions from "./expressions.js";
import { applyFilters, type Filter, filterEach, filterOnce, searchByKey } from "./filters.js";
import type { Keys, Language } from "./language.js";
import { type NodeSet, toNodeSet } from "./nodes.js";
import { asUnionOfPaths, compileStep, joinDescents, type Move, narrow, nodeTest, untilFirst } from "./steps.js";

/** What changes between the times that an expression is reached. A part that depends on less is hoisted. */
export interface Repetition {
  /** As in `Dependencies`. */
  readonly levels: number;
  /** How many variables. */
  readonly variables: number;
}

/** For an expression that an `Evaluation` evaluates once, and for one that it evaluates at many items. */
export const ONCE: Repetition = { levels: UNFOCUSED, variables: 0 };
export const PER_ITEM: Repetition = { levels: 0, variables: 0 };

/** Whether it is quicker to evaluate an expression than to look up its value. */
function isTrivial(expression: Expression): boolean {
  if (expression.kind === "path") return expression.steps.every(({ axis }) => axis === "parent");
  if (expression.kind === "call") return expression.operands.length === 0;
  return expression.kind === "string" || expression.kind === "number" || expression.kind === "variable";
}

function isInvariant({ levels, position, variables }: Dependencies, repetition: Repetition): boolean {
  return !position && (levels > repetition.levels || variables.length < repetition.variables);
}

/** Turns syntax trees into functions. */
export class Compiler {
  constructor(private readonly language: Language) {}

  value(expression: Expression, repetition: Repetition): Evaluate {
    const dependencies = dependenciesOf(expression);
    if (isTrivial(expression) || !isInvariant(dependencies, repetition)) return this.unhoisted(expression, repetition);
    const inner = { levels: dependencies.levels, variables: dependencies.variables.length };
    return expressions.hoisted(this.unhoisted(expression, inner), dependencies);
  }

  /** The value where one item is wanted. */
  single(expression: Expression, repetition: Repetition): Evaluate {
    return this.value(expression, repetition);
  }

  boolean(expression: Expression, repetition: Repetition): Evaluate<boolean> {
    const logical = isInvariant(dependenciesOf(expression), repetition)
      ? undefined
      : this.logical(expression, repetition);
    if (logical !== undefined) return logical;
    const evaluate = this.value(untilFirst(expression), repetition);
    return (context) => isTrue(evaluate(context));
  }

  /** Most of a test is `and`, `or` and `not`, so those pass booleans to each other, and no sequences. */
  private logical(expression: Expression, repetition: Repetition): Evaluate<boolean> | undefined {
    if (expression.kind === "call" && expression.name === "not") {
      const holds = this.boolean(expression.operands[0], repetition);
      return (context) => !holds(context);
    }
    if (expression.kind !== "operation" || (expression.operator !== "or" && expression.operator !== "and"))
      return undefined;
    const [a, b] = expression.operands.map((operand) => this.boolean(operand, repetition));
    return expression.operator === "or" ? (context) => a(context) || b(context) : (context) => a(context) && b(context);
  }

  private unhoisted(expression: Expression, repetition: Repetition): Evaluate {
    const holds = this.logical(expression, repetition);
    if (holds !== undefined) return (context) => (holds(context) ? TRUE : FALSE);
    switch (expression.kind) {
      case "string":
      case "number": {
        const items = [expression.kind === "string" ? expression.text : this.language.numberOf(expression.text)];
        return () => items;
      }
      case "variable":
        return ({ evaluation }) => evaluation.read(expression.variable);
      case "error":
        return () => fail(expression.message);
      case "sequence":
        return expressions.sequence(expression.operands.map((operand) => this.value(operand, repetition)));
      case "if": {
        const [condition, ...branches] = expression.operands;
        const holds = this.boolean(condition, repetition);
        const [consequent, alternative] = branches.map((branch) => this.value(branch, repetition));
        return (context) => (holds(context) ? consequent(context) : alternative(context));
      }
      case "iteration":
        return this.iteration(expression, repetition);
      case "unary": {
        const [apply, operand] = [this.language.unary(expression), this.single(expression.operands[0], repetition)];
        return (context) => apply(operand(context), context.evaluation);
      }
      case "operation":
        return this.operation(expression, repetition);
      case "call":
        return this.siblingCount(expression) ?? this.call(expression, repetition);
      case "filter": {
        const { from, predicates } = expression;
        const items =
          this.language.version === 1 ? this.nodes(from, "a predicate", repetition) : this.value(from, repetition);
        const filters = predicates.map((predicate) => this.filter(predicate));
        return (context) => applyFilters(items(context), filters, context.evaluation);
      }
      case "map": {
        const union = asUnionOfPaths(expression.from, expression.each);
        if (union !== undefined) return this.value(union, repetition);
        return expressions.map(this.value(expression.from, repetition), this.value(expression.each, PER_ITEM));
      }
      case "path":
        return this.path(expression, repetition);
    }
  }

  /** The value as nodes in document order. A path gives them so, and in XPath 1.0 all that gives a node does. */
  private nodes(expression: Expression, user: string, repetition: Repetition): Evaluate<NodeSet> {
    const evaluate = this.value(expression, repetition);
    const isOrdered = this.language.version === 1 || expression.kind === "path";
    return (context) => {
      const items = evaluate(context);
      if (isOrdered && isNode(items[0])) return items as NodeSet;
      context.evaluation.budget.spend(items.length);
      return toNodeSet(asNodes(items, user));
    };
  }

  private iteration({ keyword, variable, operands: [source, body] }: Iteration, repetition: Repetition): Evaluate {
    const variables = new Set(dependenciesOf(body).variables).add(variable).size;
    const each = this.unhoisted(keyword === "for" ? body : untilFirst(body), { levels: repetition.levels, variables });
    const all = this.value(source, repetition);
    return expressions.iteration(
      keyword,
      variable,
      keyword === "some" ? this.candidates(all, variable, body) : all,
      each,
    );
  }

  /** For a join, `some $b in b satisfies $b/@id = $a/@ref`: only those of the items that have the key. */
  private candidates(all: Evaluate, variable: Variable, condition: Expression): Evaluate {
    if (condition.kind === "operation" && condition.operator === "and") {
      return this.candidates(all, variable, condition.operands[0]);
    }
    const equation = equationIn(
      condition,
      ({ levels, variables }) => levels === UNFOCUSED && variables.every((each) => each === variable),
      ({ variables }) => !variables.includes(variable),
    );
    if (equation === undefined) return all;
    const keysOfVariable = this.keys(equation.own, equation.most);
    const keysOfItem: typeof keysOfVariable = (context) => {
      context.evaluation.bind(variable, [contextItem(context)]);
      return keysOfVariable(context);
    };
    const search = searchByKey(keysOfItem, this.keys(equation.wanted, equation.most));
    return (context) => {
      const items = all(context);
      return search(items, context) ?? items;
    };
  }

  private operation({ operator, operands }: Operation, repetition: Repetition): Evaluate {
    const wanted = ["+", "-", "*", "div", "mod"].includes(operator) ? "single" : "value";
    const [left, right] = [this[wanted](operands[0], repetition), this[wanted](operands[1], repetition)];
    if (operator === "|") return expressions.union(left, right);
    const combine = this.language.binary(operator as Operator);
    return (context) => combine(left(context), right(context), context.evaluation);
  }

  private call(call: Call, repetition: Repetition): Evaluate {
    const operands = call.operands.map((operand, index) => {
      const parameter = call.callee.parameters[index];
      if (parameter?.occurrence !== "*") return this.single(operand, repetition);
      return this.value(parameter.type === "some" ? untilFirst(operand) : operand, repetition);
    });
    return expressions.call(call, operands, this.language);
  }

  /** `count(preceding-sibling::a)` is how an item asks for its index, so it must not go through all the others. */
  private siblingCount({ name, operands: [path] }: Call): Evaluate | undefined {
    if (name !== "count" || path.kind !== "path" || path.from !== "context" || path.steps.length !== 1)
      return undefined;
    const [step] = path.steps;
    if (!step.axis.endsWith("-sibling") || this.foldable(step).length < step.predicates.length) return undefined;
    const test = this.foldedTest(step);
    return (context) => {
      const node = asNode(contextItem(context));
      const count = countSiblings(node, test, context.evaluation, step.axis === "following-sibling");
      return [this.language.itemOf(count, "integer")];
    };
  }

  private path(path: Path, repetition: Repetition): Evaluate {
    const { from } = path;
    if (from === "context" && path.steps.length === 0) return (context) => [contextItem(context)];
    const steps = joinDescents(path.steps);
    // The steps before one that reads a variable become a path of their own, which can be hoisted.
    const split = steps.findIndex(({ predicates }) => predicates.some(readsVariables));
    const head = split > 0 ? { ...path, steps: steps.splice(0, split) } : from;
    const moves = steps.map((step) => this.step(step));
    if (typeof head === "object") return expressions.path(this.nodes(head, "a path", repetition), moves);
    return expressions.path(head === "root" ? expressions.documentNode : expressions.contextNode, moves);
  }

  protected step(step: Step): Move {
    const rest = step.predicates.slice(this.foldable(step).length);
    const first = rest.findIndex(isPositional);
    const filters = rest.map((predicate) => this.filter(predicate));
    const positional = first < 0 ? [] : filters.splice(first);
    return compileStep(step.axis, this.foldedTest(step), {
      plain: filters,
      positional,
      enough: lastPosition(rest[first]),
    });
  }

  protected nodeTest({ test }: Step): Test {
    return nodeTest(test, this.language);
  }

  /**
   * The leading predicates that can be part of the node test, whose results are remembered. On a sideways axis that
   * puts them to nodes on the other side too, where in XPath 2.0 they might raise an error.
   */
  private foldable({ axis, predicates }: Step): readonly Expression[] {
    if (this.language.version === 2 && /^(following|preceding)/.test(axis)) return [];
    const other = predicates.findIndex((predicate) => isPositional(predicate) || readsVariables(predicate));
    return other < 0 ? predicates : predicates.slice(0, other);
  }

  private foldedTest(step: Step): Test {
    const predicates = this.foldable(step).map((predicate) => this.boolean(predicate, PER_ITEM));
    return narrow(this.nodeTest(step), predicates);
  }

  private filter(predicate: Expression): Filter {
    const evaluate = this.value(untilFirst(predicate), PER_ITEM);
    if (dependenciesOf(predicate).levels === UNFOCUSED) return filterOnce(evaluate);
    const plain = filterEach(evaluate);
    const equation = equationIn(
      predicate,
      ({ variables, position }) => variables.length === 0 && !position,
      ({ levels }) => levels === UNFOCUSED,
    );
    if (equation === undefined) return plain;
    const search = searchByKey(this.keys(equation.own, equation.most), this.keys(equation.wanted, equation.most));
    return (items, evaluation) => search(items, contextOf(undefined, evaluation)) ?? plain(items, evaluation);
  }

  private keys(expression: Expression, most: number): Evaluate<Keys | undefined> {
    // It is compiled when it is needed, as nested predicates would otherwise double the work at each level.
    let evaluate: Evaluate | undefined;
    return (context) => {
      evaluate ??= this.value(expression, PER_ITEM);
      const found = this.language.keysOf(evaluate(context), context.evaluation);
      return found && found.keys.length <= most ? found : undefined;
    };
  }
}

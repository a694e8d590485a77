import { nodeTest, type Tolerance } from "../fields/loose-names.js";
import { type Context, functionNamed, type Parameter } from "../functions/core.js";
import { asBoolean, asNumber, asString, compare, type Value } from "../functions/xpath1.js";
import {
  type Arithmetic,
  type Expression,
  type Operator,
  type Path,
  type Step,
  XPathError,
} from "../syntax/expression.js";
import { isPositional, levelsUp, resultType } from "./analysis.js";
import { countSiblings } from "./axes.js";
import { type NodeSet, toNodeSet } from "./nodes.js";
import { compileStep, filter, joinDescents, type Move, narrow, type Predicate } from "./steps.js";

export type Evaluate<T = Value> = (context: Context) => T;

/** How a path's names match under a tolerance. `nearest` is loose only at a step where nothing matches exactly. */
type Matching = "exact" | "nearest" | "loose";

const ARITHMETIC: Readonly<Record<Arithmetic, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

/** A part that cannot be evaluated is an error only once it is reached, as in `a[unknown()]` with an `a`. */
function failing(message: string): Evaluate<never> {
  return () => {
    throw new XPathError(message);
  };
}

/** Evaluates once for all context nodes that have the same ancestor, so many levels up. */
function sharedAbove(levels: number, evaluate: Evaluate): Evaluate {
  return (context) => {
    const { document } = context.node;
    let anchor = levels === Infinity ? document.root : context.node;
    for (let level = 0; level < levels && levels < Infinity; level++) {
      if (anchor.parent === undefined) return evaluate(context);
      anchor = anchor.parent;
    }
    return document.remember(evaluate, anchor, () => evaluate(context));
  };
}

/** Turns expressions into functions. */
export class Compiler {
  constructor(private readonly tolerance: Tolerance | undefined) {}

  value(expression: Expression, matching: Matching = "loose"): Evaluate {
    if (expression.kind === "literal") return () => expression.value;
    const evaluate = this.unshared(expression, matching);
    const levels = levelsUp(expression);
    return levels === 0 ? evaluate : sharedAbove(levels, evaluate);
  }

  /** The value where one node is wanted. Exact names then outrank loose ones, as for a field that is no array. */
  single(expression: Expression): Evaluate {
    const loose = this.value(expression);
    if (this.tolerance === undefined || resultType(expression) !== "node-set") return loose;
    const closer = [this.value(expression, "exact"), this.value(expression, "nearest")];
    return (context) => {
      for (const evaluate of closer) {
        const nodes = evaluate(context);
        if (asBoolean(nodes)) return nodes;
      }
      return loose(context);
    };
  }

  private unshared(expression: Exclude<Expression, { kind: "literal" }>, matching: Matching): Evaluate {
    switch (expression.kind) {
      case "variable":
        return failing(`there are no variables, such as $${expression.name}`);
      case "call":
        return (
          this.siblingCount(expression.name, expression.operands) ?? this.call(expression.name, expression.operands)
        );
      case "operation":
        return this.operation(expression.operator, expression.operands, matching);
      case "filter": {
        const from = this.nodes(expression.from, "a predicate", matching);
        const predicates = expression.predicates.map((predicate) => this.predicate(predicate));
        return (context) => filter(from(context), predicates);
      }
      case "path":
        return this.path(expression, matching);
    }
  }

  private nodes(expression: Expression, user: string, matching?: Matching): Evaluate<NodeSet> {
    return mistyped(expression, user) ?? (this.value(expression, matching) as Evaluate<NodeSet>);
  }

  private number(expression: Expression): Evaluate<number> {
    const evaluate = this.single(expression);
    return (context) => asNumber(evaluate(context));
  }

  private boolean(expression: Expression): Evaluate<boolean> {
    const evaluate = this.value(expression.kind === "path" ? untilFirst(expression) : expression);
    return (context) => asBoolean(evaluate(context));
  }

  private predicate(expression: Expression): Predicate {
    if (resultType(expression) !== "number") return this.boolean(expression);
    const position = this.number(expression);
    return (context) => position(context) === context.position;
  }

  private operation(
    operator: Operator,
    [left, right]: readonly [Expression, Expression],
    matching: Matching,
  ): Evaluate {
    switch (operator) {
      case "or":
      case "and": {
        const [a, b] = [this.boolean(left), this.boolean(right)];
        return operator === "or" ? (context) => a(context) || b(context) : (context) => a(context) && b(context);
      }
      case "|": {
        const [a, b] = [this.nodes(left, "|", matching), this.nodes(right, "|", matching)];
        return (context) => toNodeSet(a(context).concat(b(context)));
      }
      case "+":
      case "-":
      case "*":
      case "div":
      case "mod": {
        const [a, b] = [this.number(left), this.number(right)];
        return (context) => ARITHMETIC[operator](a(context), b(context));
      }
      default: {
        const [a, b] = [this.value(left), this.value(right)];
        return (context) => compare(operator, a(context), b(context));
      }
    }
  }

  private call(name: string, given: readonly Expression[]): Evaluate {
    const definition = functionNamed(name);
    if (definition === undefined) return failing(`XPath 1.0 has no function ${name}()`);
    const { parameters, last, call } = definition;
    const least = parameters.length - (last === "optional" || last === "context" ? 1 : 0);
    const most = last === "repeated" ? Infinity : parameters.length;
    if (given.length < least || given.length > most) {
      const range = least === most ? least : `${least} or ${last === "repeated" ? "more" : most}`;
      return failing(`${name}() takes ${range} argument${range === 1 ? "" : "s"}, found ${given.length}`);
    }
    const self: Expression = { kind: "path", from: "context", steps: [] };
    const operands = (last === "context" && given.length === 0 ? [self] : given).map((operand, index) =>
      this.argument(operand, (parameters[index] ?? parameters.at(-1)) as Parameter, `${name}()`),
    );
    return (context) => call(context, ...operands.map((operand) => operand(context) as never));
  }

  private argument(expression: Expression, parameter: Parameter, user: string): Evaluate<unknown> {
    switch (parameter) {
      case "object":
        return this.value(expression);
      case "node-set":
        return this.nodes(expression, user);
      case "node": {
        const evaluate = mistyped(expression, user) ?? (this.single(expression) as Evaluate<NodeSet>);
        return (context) => evaluate(context)[0];
      }
      case "string": {
        const evaluate = this.single(expression);
        return (context) => asString(evaluate(context));
      }
      default:
        return this[parameter](expression);
    }
  }

  /** `count(preceding-sibling::a)` is how an item asks for its index, so it must not go through all the others. */
  private siblingCount(name: string, [path, ...more]: readonly Expression[]): Evaluate | undefined {
    if (name !== "count" || more.length > 0 || path?.kind !== "path" || path.from !== "context") return undefined;
    const [step, next] = path.steps;
    if (next !== undefined || !step?.axis.endsWith("-sibling") || step.predicates.some(isPositional)) return undefined;
    const predicates = step.predicates.map((predicate) => this.predicate(predicate));
    const test = narrow(nodeTest(step, this.tolerance), predicates);
    return ({ node }) => countSiblings(node, test, step.axis === "following-sibling");
  }

  private path({ from, steps }: Path, matching: Matching): Evaluate<NodeSet> {
    const start: Evaluate<NodeSet> =
      typeof from === "object"
        ? this.nodes(from, "a path", matching)
        : ({ node }) => [from === "root" ? node.document.root : node];
    const moves = joinDescents(steps).map((step) => this.step(step, matching));
    return (context) => moves.reduce((nodes, move) => move(nodes), start(context));
  }

  private step(step: Step, matching: Matching): Move {
    if (matching !== "nearest") {
      const test = nodeTest(step, matching === "loose" ? this.tolerance : undefined);
      return compileStep(step, test, (predicate) => this.predicate(predicate));
    }
    const [exact, loose] = [this.step(step, "exact"), this.step(step, "loose")];
    return (from) => {
      const nodes = exact(from);
      return nodes.length > 0 ? nodes : loose(from);
    };
  }
}

/** Nothing converts to a node-set: §3.3. */
function mistyped(expression: Expression, user: string): Evaluate<never> | undefined {
  const type = resultType(expression) ?? "node-set";
  return type === "node-set" ? undefined : failing(`${user} needs a node-set, found a ${type}`);
}

/** To tell whether a path selects anything, its last step need only find one node. */
function untilFirst(path: Path): Path {
  const last = path.steps.at(-1);
  if (last === undefined || !/^(child|following|preceding)/.test(last.axis)) return path;
  const predicates: Expression[] = [...last.predicates, { kind: "literal", value: 1 }];
  return { ...path, steps: path.steps.with(-1, { ...last, predicates }) };
}

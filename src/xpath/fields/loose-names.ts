import type { ReadOptions } from "../../read/options.js";
import { matchLoosely } from "../../read/tolerance/hints.js";
import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import { resultType } from "../evaluate/analysis.js";
import type { Test } from "../evaluate/axes.js";
import { Compiler, type Repetition } from "../evaluate/compile.js";
import type { Evaluate } from "../evaluate/context.js";
import type { XPathNode } from "../evaluate/nodes.js";
import type { Move } from "../evaluate/steps.js";
import { XPATH_1 } from "../functions/xpath1.js";
import type { Expression, NodeTest, Step } from "../syntax/expression.js";

/** The read options that make names match loosely. */
export interface Tolerance extends Pick<ReadOptions, "ignoreCase" | "ignoreNamespaces"> {
  /** The names that a test leaves to other fields. */
  readonly rivals: ReadonlyMap<NodeTest, readonly Name[]>;
}

/** A step's names match loosely, unless it says otherwise. `nearest` is loose only where nothing matches exactly. */
interface MarkedStep extends Step {
  readonly matching?: "exact" | "nearest";
}

/** An expression with a mark on each step that leads to its nodes. */
function marked(expression: Expression, matching: MarkedStep["matching"]): Expression {
  if (expression.kind === "filter") return { ...expression, from: marked(expression.from, matching) };
  if (expression.kind === "operation" && expression.operator === "|") {
    const [left, right] = expression.operands;
    return { ...expression, operands: [marked(left, matching), marked(right, matching)] };
  }
  if (expression.kind !== "path") return expression;
  const from = typeof expression.from === "object" ? marked(expression.from, matching) : expression.from;
  return { ...expression, from, steps: expression.steps.map((step) => ({ ...step, matching })) };
}

/** Compiles XPath 1.0 in which names match as a tolerance has them. */
export class LooseCompiler extends Compiler {
  constructor(private readonly tolerance: Tolerance) {
    super(XPATH_1);
  }

  /** Where one node is wanted, exact names outrank loose ones, as for a field that is no array. */
  override single(expression: Expression, repetition: Repetition): Evaluate {
    const loose = this.value(expression, repetition);
    if (resultType(expression) !== "node") return loose;
    const closer = (["exact", "nearest"] as const).map((matching) =>
      this.value(marked(expression, matching), repetition),
    );
    return (context) => {
      for (const evaluate of closer) {
        const nodes = evaluate(context);
        if (nodes.length > 0) return nodes;
      }
      return loose(context);
    };
  }

  protected override step(step: MarkedStep): Move {
    if (step.matching !== "nearest") return super.step(step);
    const [exact, loose] = [this.step({ ...step, matching: "exact" }), super.step(step)];
    return (from, evaluation) => {
      const nodes = exact(from, evaluation);
      return nodes.length > 0 ? nodes : loose(from, evaluation);
    };
  }

  protected override nodeTest(step: MarkedStep): Test {
    const exact = super.nodeTest(step);
    const { kind, uri, local } = step.test;
    // `p:*` asks for nothing but a namespace, so to ignore that would make it `*`.
    if (step.matching === "exact" || uri === undefined || local === undefined || kind === "namespace") return exact;

    const wanted = { uri, local };
    const candidates = [wanted, ...(this.tolerance.rivals.get(step.test) ?? [])];
    const loose = (node: XPathNode): boolean =>
      node.kind === kind && matchLoosely(node, candidates, this.tolerance) === wanted;
    if (kind === "element") return { local: undefined, passes: loose };
    // As for any attribute field: `xsi:type` is never taken for `type`, and an exact match outranks the others.
    const passes: Test["passes"] = (node, evaluation) =>
      exact.passes(node, evaluation) ||
      (loose(node) && node.uri !== XSI_NAMESPACE && !node.parent?.attribute(uri, local));
    return { local: undefined, passes };
  }
}

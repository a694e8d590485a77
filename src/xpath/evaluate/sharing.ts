import { cached } from "../../text/cached.js";
import { intern } from "../../text/reader/qname.js";
import type { Expression, Path, Step } from "../syntax/expression.js";
import { DOCUMENT, dependenciesOf, isPositional } from "./analysis.js";
import { Compiler, PER_ITEM, type Repetition } from "./compile.js";
import { type Evaluate, isNode } from "./context.js";
import { NONE } from "./nodes.js";
import type { Move } from "./steps.js";

/** Most of a large rule set is never reached, so closures are made on first use. */
export function lazily<T>(compile: () => Evaluate<T>): Evaluate<T> {
  let evaluate: Evaluate<T> | undefined;
  return (context) => {
    evaluate ??= compile();
    return evaluate(context);
  };
}

function staysInDocument(expression: Expression): boolean {
  if (expression.kind === "path") return typeof expression.from === "string" || staysInDocument(expression.from);
  return expression.kind === "operation" && expression.operator === "|" && expression.operands.every(staysInDocument);
}

/** An expression selects nothing if the context's document has no element with one of these local names. */
function namesNeededBy(expression: Expression): string[] {
  if (expression.kind !== "path" || !staysInDocument(expression)) return [];
  return expression.steps
    .flatMap(({ test }) => (test.kind === "element" && test.local ? intern(test.local) : []))
    .reverse();
}

/** The same for a test to have another value than `verdict`, as `not(a/b)` needs an `a` and a `b` to be false. */
export function namesNeededAgainst(verdict: boolean, test: Expression): string[] {
  if (test.kind === "call" && (test.name === "not" || test.name === "empty" || test.name === "exists")) {
    if (test.name === "not") return namesNeededAgainst(!verdict, test.operands[0]);
    return verdict === (test.name === "empty") ? namesNeededBy(test.operands[0]) : [];
  }
  if (test.kind !== "operation") return verdict ? [] : namesNeededBy(test);
  const [left, right] = test.operands;
  if (test.operator === (verdict ? "or" : "and")) return namesNeededAgainst(verdict, left);
  const isAtMost = test.operator === "<=" && left.kind === "call" && left.name === "count" && right.kind === "number";
  return verdict && isAtMost ? namesNeededBy(left.operands[0]) : [];
}

/** Parts a path after a predicate, since what leads up to one is more often the same than what follows it. */
function inTwoParts(path: Path): Expression {
  const { steps } = path;
  const last = steps[steps.length - 1];
  if (last.predicates.length > 1 && !last.predicates.some(isPositional)) {
    const from = { ...path, steps: steps.with(-1, { ...last, predicates: last.predicates.slice(0, -1) }) };
    return { kind: "filter", from, predicates: last.predicates.slice(-1) };
  }
  const split = steps.slice(0, -1).findLastIndex(({ predicates }) => predicates.length > 0) + 1;
  return split === 0 ? path : { ...path, from: { ...path, steps: steps.slice(0, split) }, steps: steps.slice(split) };
}

/**
 * Compiles hundreds of expressions that are all put to the same whole documents, as those of a rule set are. They ask
 * for the same rooted paths over and over, and mostly for elements that a document does not have.
 */
export class SharingCompiler extends Compiler {
  private readonly rooted = new Map<string, Evaluate>();
  private readonly steps = new Map<string, Move>();
  private readonly identities = new Map<unknown, number>();

  override value(expression: Expression, repetition: Repetition): Evaluate {
    if (expression.kind !== "path" || expression.steps.length === 0) return super.value(expression, repetition);
    const { levels, variables, position } = dependenciesOf(expression);
    const isRooted = levels === DOCUMENT && variables.length === 0 && !position;
    const compile = (): Evaluate => {
      const names = namesNeededBy(expression);
      const evaluate = lazily(() =>
        super.value(isRooted ? inTwoParts(expression) : expression, isRooted ? PER_ITEM : repetition),
      );
      return (context) => (isNode(context.item) && context.item.document.lacksAny(names) ? NONE : evaluate(context));
    };
    return isRooted ? cached(this.rooted, this.keyOf(expression), compile) : compile();
  }

  /** Steps that are alike share their closures, and so what those remember. */
  protected override step(step: Step): Move {
    return cached(this.steps, this.keyOf(step), () => super.step(step));
  }

  /** A string that two expressions share only if they mean the same. */
  private keyOf(expression: Expression | Step): string {
    const identityOf = (thing: unknown): number => cached(this.identities, thing, () => this.identities.size);
    return JSON.stringify(expression, (key, value) => {
      if (key === "callee") return identityOf(value.body);
      // A cast to a name depends on the prefixes around it.
      return key === "variable" || (key === "type" && value?.name === "QName") ? identityOf(value) : value;
    });
  }
}

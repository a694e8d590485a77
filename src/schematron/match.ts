import { cached } from "../text/cached.js";
import { DOCUMENT, dependenciesOf, isPositional } from "../xpath/evaluate/analysis.js";
import { contextOf, type Evaluation, isTrue } from "../xpath/evaluate/context.js";
import type { XPathNode } from "../xpath/evaluate/nodes.js";
import { nodeTest } from "../xpath/evaluate/steps.js";
import { type Expression, type Path, type Step, takesAll } from "../xpath/syntax/expression.js";
import type { Scope } from "./scope.js";
import { type Element, refuse, required } from "./source.js";

type Matches = (node: XPathNode, evaluation: Evaluation) => boolean;

/** One side of a `|` in a match pattern: XSLT 2.0 §5.5. */
export interface Alternative {
  /** The kind and the local name of the nodes that it matches, where they all have the same. */
  readonly kind?: XPathNode["kind"];
  readonly local?: string;
  /** `current()` must be the node. */
  readonly matches: Matches;
}

const isRoot: Matches = ({ kind }) => kind === "document";

const ANYWHERE: Step = { axis: "descendant-or-self", test: {}, predicates: [] };

/** Beside XSLT 2.0's patterns, these are the ones with parentheses that published rule sets have. */
function isPattern(expression: Expression): boolean {
  switch (expression.kind) {
    case "path":
      if (typeof expression.from === "object" && !isPattern(expression.from)) return false;
      return expression.steps.every(({ axis }) => /^(child|attribute|self|descendant)/.test(axis));
    case "operation":
      return ["|", "intersect", "except"].includes(expression.operator) && expression.operands.every(isPattern);
    case "filter":
      return isPattern(expression.from);
    case "map":
      return isPattern(expression.from) && isPattern(expression.each);
    case "call":
      return ["id", "key", "root"].includes(expression.name);
    default:
      return expression.kind === "variable";
  }
}

/** Matches the nodes that an expression selects from one node, which `originOf` finds for each. */
function selectedBy(expression: Expression, scope: Scope, originOf: (node: XPathNode) => XPathNode): Matches {
  const select = scope.compile(expression);
  const { variables } = dependenciesOf(expression);
  return (node, evaluation) => {
    const origin = originOf(node);
    const selected = () => new Set(select(contextOf(origin, evaluation)));
    return evaluation.remember(select, origin, selected, variables).has(node);
  };
}

/** Whether a node that passes a step's node test passes its predicates. */
function predicatesOf(step: Step, isLast: boolean, scope: Scope): Matches {
  if (step.predicates.length === 0) return () => true;
  const path: Path = { kind: "path", from: "context", steps: [step] };
  if (step.predicates.some(isPositional)) return selectedBy(path, scope, (node) => node.parent as XPathNode);
  const predicates = step.predicates.map((predicate) => scope.compile(predicate));
  const holds: Matches = (node, evaluation) => predicates.every((each) => isTrue(each(contextOf(node, evaluation))));
  if (isLast) return holds;
  // An ancestor is asked about by each of the nodes in it.
  const { variables } = dependenciesOf(path);
  return (node, evaluation) => evaluation.remember(holds, node, () => holds(node, evaluation), variables);
}

/** Adds a step to a path. Predicates come last, so that none is put to a node that the path would not reach. */
function followedBy(before: Matches, step: Step, isLast: boolean, scope: Scope): Matches {
  if (takesAll(step, "descendant-or-self")) {
    return (node, evaluation) => {
      for (let above: XPathNode | undefined = node; above !== undefined; above = above.parent) {
        evaluation.budget.spend(1);
        if (before(above, evaluation)) return true;
      }
      return false;
    };
  }
  const { passes } = nodeTest(step.test, scope.binding.language);
  const holds = predicatesOf(step, isLast, scope);
  return (node, evaluation) =>
    node.parent !== undefined &&
    (node.kind === "attribute") === (step.axis === "attribute") &&
    passes(node, evaluation) &&
    before(node.parent, evaluation) &&
    holds(node, evaluation);
}

/** Whether a path can be matched from its last step upwards. */
function isPlain({ from, steps }: Path): boolean {
  const isDownward = (step: Step, index: number): boolean =>
    step.axis === "child" || step.axis === "attribute" || (takesAll(step, ANYWHERE.axis) && index < steps.length - 1);
  return typeof from === "string" && steps.every(isDownward);
}

function alternativesOf(pattern: Expression, scope: Scope): Alternative[] {
  if (pattern.kind === "operation") {
    const [left, right] = pattern.operands.map((operand) => alternativesOf(operand, scope));
    if (pattern.operator === "|") return [...left, ...right];
    const isKept: Matches = (node, evaluation) =>
      right.some(({ matches }) => matches(node, evaluation)) === (pattern.operator === "intersect");
    return left.map((one) => ({ ...one, matches: (...at) => one.matches(...at) && isKept(...at) }));
  }
  const last = pattern.kind === "path" ? pattern.steps.at(-1) : undefined;
  const names = { kind: last?.test.kind, local: last?.test.local };
  if (pattern.kind === "path" && isPlain(pattern)) {
    if (last === undefined && pattern.from === "root") return [{ kind: "document", matches: isRoot }];
    // In a document, `//a` matches what `a` does.
    const isRooted = pattern.from === "root" && !takesAll(pattern.steps[0], ANYWHERE.axis);
    let matches: Matches = isRooted ? isRoot : () => true;
    for (const step of pattern.steps.slice(pattern.from === "root" && !isRooted ? 1 : 0)) {
      matches = followedBy(matches, step, step === last, scope);
    }
    if (last?.test.kind !== "document") return [{ ...names, matches }];
  }
  // §5.5.3 defines a match so: the node is among `root(.)//(pattern)`. But `document-node()` is the root itself.
  const self = last?.test.kind === "document" ? { ...pattern, steps: [{ ...last, axis: "self" as const }] } : undefined;
  const anywhere: Expression = { kind: "map", from: { kind: "path", from: "root", steps: [ANYWHERE] }, each: pattern };
  const whole = self ?? (dependenciesOf(pattern).levels >= DOCUMENT ? pattern : anywhere);
  return [{ ...names, matches: selectedBy(whole, scope, ({ document }) => document.root) }];
}

/** The match pattern in an attribute. */
export function compilePattern(element: Element, attribute: string, scope: Scope): Alternative[] {
  const source = required(element, attribute);
  const pattern = scope.parse(element, source);
  if (!isPattern(pattern)) refuse(element, `"${source}" is not a match pattern, which has only paths that lead down`);
  return alternativesOf(pattern, scope);
}

/** Finds the few alternatives that could match a node, by its kind and name. */
export class MatchIndex<T extends Alternative> {
  private readonly names: ReadonlySet<string | undefined>;
  private readonly lists = new Map<string, Map<string, readonly T[]>>();

  constructor(private readonly all: readonly T[]) {
    this.names = new Set(all.map(({ local }) => local));
  }

  /** In the order that they were given in. */
  candidatesFor({ kind, local }: Pick<XPathNode, "kind" | "local">): readonly T[] {
    const byName = cached(this.lists, kind, () => new Map());
    const name = this.names.has(local) ? local : "";
    return cached(byName, name, () =>
      this.all.filter((each) => (each.kind ?? kind) === kind && (each.local ?? name) === name),
    );
  }

  /** Calls `visit` for each node that has candidates, in document order. */
  walk(root: XPathNode, visit: (node: XPathNode, candidates: readonly T[]) => void): void {
    const seesAttributes = this.all.some(({ kind = "attribute" }) => kind === "attribute");
    const offer = (node: XPathNode): void => {
      const candidates = this.candidatesFor(node);
      if (candidates.length > 0) visit(node, candidates);
    };
    for (const node of root.document.nodes) {
      offer(node);
      if (seesAttributes) node.attributes.forEach(offer);
    }
  }
}

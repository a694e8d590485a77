import type { TreeElement } from "../text/tree.js";
import { type Budget, NEW_ITEM } from "../xpath/evaluate/budget.js";
import { asNode, type Context, contextOf, Evaluation, isNode } from "../xpath/evaluate/context.js";
import { DynamicError, LimitError } from "../xpath/evaluate/errors.js";
import type { XPathNode } from "../xpath/evaluate/nodes.js";
import { baseUriOf } from "../xpath/functions/nodes.js";
import type { Assertion, Candidate, Message, Program, Rule } from "./compile.js";
import { INSTANCE } from "./globals.js";
import type { MatchIndex } from "./match.js";
import type { Element } from "./source.js";
import { CURRENT } from "./xslt/functions.js";
import { documentOf, fill, holder } from "./xslt/trees.js";

/** A message, as it came out at one node. */
export interface Said {
  readonly element: Element;
  /** What holds its content, for a report. */
  readonly markup: TreeElement;
  readonly text: string;
}

/** An assertion that failed, or a report that held. */
export interface Hit extends Said {
  readonly node: XPathNode;
  readonly notes: readonly Said[];
}

/** A rule that matched a node. */
export interface Firing {
  readonly rule: Element;
  readonly node: XPathNode;
  readonly hits: readonly Hit[];
}

/** A query that has no answer, for an error in it or for a limit. It ends the run, so that it cannot be a pass. */
export class Stopped {
  constructor(
    readonly element: Element,
    readonly node: XPathNode,
    readonly reason: string,
    readonly isLimit: boolean,
  ) {}
}

/** The steps that a rule may take at each node, for each character of its tests. */
const STEPS_PER_CHARACTER = 4;
/** The steps for a finding, which stand for its memory. */
const NEW_FINDING = 16 * NEW_ITEM;

/** One document's way through a rule set. */
class Run {
  readonly firings: Firing[][];
  readonly evaluation: Evaluation;
  /** What is being evaluated, and where, for the message if that fails. */
  element: Element;
  node: XPathNode;

  constructor(
    private readonly program: Program,
    private readonly root: XPathNode,
    budget: Budget,
    private readonly keepsAll: boolean,
  ) {
    this.firings = program.patterns.map(() => []);
    this.evaluation = new Evaluation(budget);
    this.evaluation.bind(INSTANCE, [root]);
    this.element = program.schema;
    this.node = root;
  }

  all(): void {
    const { program, root, evaluation } = this;
    this.walk(root, program.index);
    for (const { pattern, urls, index } of program.subordinate) {
      const element = program.patterns[pattern];
      [this.element, this.node] = [element, root];
      evaluation.bind(CURRENT, [root]);
      const roots = urls(contextOf(root, evaluation)).map((url) => {
        const base = baseUriOf(isNode(url) ? url : root, evaluation, element.base);
        return program.binding.documents.open(program.binding.stringOf(url, evaluation).trim(), base, evaluation);
      });
      for (const other of new Set(roots)) this.walk(other, index);
    }
  }

  /** In each pattern, a node fires only the first rule that it matches. */
  private walk(root: XPathNode, index: MatchIndex<Candidate>): void {
    const { evaluation } = this;
    index.walk(root, (node, candidates) => {
      this.node = node;
      evaluation.bind(CURRENT, [node]);
      let fired = -1;
      for (const { pattern, rule, matches } of candidates) {
        if (pattern === fired) continue;
        this.element = rule.element;
        if (!matches(node, evaluation)) continue;
        fired = pattern;
        const hits = this.fire(rule, contextOf(node, evaluation));
        if (hits.length > 0 || this.keepsAll) this.firings[pattern].push({ rule: rule.element, node, hits });
      }
    });
  }

  private fire({ locals, assertions, size }: Rule, context: Context): Hit[] {
    const { evaluation } = this;
    evaluation.budget.allow(size * STEPS_PER_CHARACTER);
    for (const { variable, defer } of locals) evaluation.bind(variable, defer(context));
    const hits: Hit[] = [];
    for (const assertion of assertions) {
      if (this.node.document.lacksAny(assertion.needs)) continue;
      this.element = assertion.element;
      if (assertion.test(context) === assertion.findsOn) hits.push(this.hit(assertion, context));
    }
    return hits;
  }

  private hit(assertion: Assertion, context: Context): Hit {
    this.evaluation.budget.spend(NEW_FINDING);
    const node = asNode(assertion.subject?.(context)[0] ?? this.node);
    return { ...this.say(assertion, context), node, notes: assertion.notes.map((note) => this.say(note, context)) };
  }

  private say({ element, content }: Message, context: Context): Said {
    const { evaluation, program } = this;
    // A message has no element to put an attribute on, so it says the value.
    const items = content(context).map((item) => (isNode(item) && item.kind === "attribute" ? item.text : item));
    const markup = fill(holder(), items, program.binding, evaluation);
    return { element, markup, text: evaluation.textOf(documentOf(markup, evaluation)) };
  }
}

/** For each active pattern, the rules that fired, in document order: all of them, or only those that found something. */
export function run(program: Program, root: XPathNode, budget: Budget, keepsAll: boolean): Firing[][] | Stopped {
  const running = new Run(program, root, budget, keepsAll);
  try {
    running.all();
    return running.firings;
  } catch (error) {
    const { element, node } = running;
    // The engine has limits of its own, on the length of a string and the depth of the stack.
    if (error instanceof RangeError) return new Stopped(element, node, `it is too large (${error.message})`, true);
    if (!(error instanceof DynamicError || error instanceof LimitError)) throw error;
    return new Stopped(element, node, error.message, error instanceof LimitError);
  }
}

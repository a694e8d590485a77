import { toClark, XSD_NAMESPACE } from "../../text/names.js";
import { type Axis, isAxis } from "../evaluate/axes.js";
import { contextItem, type Evaluate, isTrue, type Sequence } from "../evaluate/context.js";
import * as expressions from "../evaluate/expressions.js";
import { axisStep, combination, documentRoot, filter, path } from "../evaluate/paths.js";
import { arithmetic, signed } from "../functions/types/arithmetic.js";
import { Atomic, string } from "../functions/types/atomic.js";
import { COMPARISONS, type Operator } from "../functions/types/comparisons.js";
import { Decimal } from "../functions/types/decimal.js";
import { FUNCTIONS_NAMESPACE, functionCall } from "../functions/xpath2.js";
import { isCastTarget, TypeParser } from "./parse-types.js";
import { StaticError } from "./tokens.js";

/** The binary operators, loosest first. Those of a level that does not chain need parentheses to be used twice. */
const PRECEDENCE: readonly (readonly [operators: Readonly<Record<string, Operator>>, chains: boolean])[] = [
  [{ or: expressions.logical(true) }, true],
  [{ and: expressions.logical(false) }, true],
  [COMPARISONS, false],
  [{ to: expressions.range }, false],
  [{ "+": arithmetic("+"), "-": arithmetic("-") }, true],
  [{ "*": arithmetic("*"), div: arithmetic("div"), idiv: arithmetic("idiv"), mod: arithmetic("mod") }, true],
  [{ union: combination("union"), "|": combination("union") }, true],
  [{ intersect: combination("intersect"), except: combination("except") }, true],
];

const MAX_DEPTH = 200;

/** Compiles as it reads. Each method is named after the production of XPath 2.0 that it reads. */
class Parser extends TypeParser {
  /** The Clark names of the variables in scope, by slot. */
  readonly variables: string[] = [];
  private depth = 0;

  whole(): Evaluate {
    const expression = this.expr();
    return this.peek().kind === "end" ? expression : this.fail("an operator");
  }

  private list(): Evaluate[] {
    const parts = [this.exprSingle()];
    while (this.accept(",")) parts.push(this.exprSingle());
    return parts;
  }

  private expr(): Evaluate {
    const parts = this.list();
    return parts.length === 1 ? parts[0] : expressions.sequence(parts);
  }

  private exprSingle(): Evaluate {
    if (++this.depth > MAX_DEPTH) throw new StaticError(`it nests more than ${MAX_DEPTH} deep`);
    const iterates = this.peek(1).text === "$" && /^(for|some|every)$/.test(this.peek().text);
    const expression = iterates
      ? this.forExpr(this.take())
      : this.accept("if", "(")
        ? this.ifExpr()
        : this.binaryExpr(0);
    this.depth--;
    return expression;
  }

  /** A quantified expression too. */
  private forExpr(keyword: string): Evaluate {
    this.expect("$");
    const name = this.varName();
    this.expect("in");
    const source = this.exprSingle();
    const slot = this.variables.push(name) - 1;
    const more = this.accept(",");
    if (!more) this.expect(keyword === "for" ? "return" : "satisfies");
    const body = more ? this.forExpr(keyword) : this.exprSingle();
    this.variables.pop();
    return expressions.iteration(keyword, slot, source, body);
  }

  private varName(): string {
    const { uri, local } = this.qName("");
    return toClark(uri, local);
  }

  private ifExpr(): Evaluate {
    const condition = this.expr();
    this.expect(")");
    this.expect("then");
    const consequent = this.exprSingle();
    this.expect("else");
    const alternative = this.exprSingle();
    return (context) => (isTrue(condition(context)) ? consequent : alternative)(context);
  }

  private binaryExpr(level: number): Evaluate {
    if (level === PRECEDENCE.length) return this.instanceofExpr();
    const [operators, chains] = PRECEDENCE[level];
    let left = this.binaryExpr(level + 1);
    while (Object.hasOwn(operators, this.peek().text)) {
      left = operators[this.take()](left, this.binaryExpr(level + 1));
      if (!chains) break;
    }
    return left;
  }

  private instanceofExpr(): Evaluate {
    let expression = this.unaryExpr();
    if (this.accept("cast", "as")) expression = expressions.castAs(expression, this.singleType());
    if (this.accept("castable", "as")) expression = expressions.castableAs(expression, this.singleType());
    if (this.accept("treat", "as")) expression = expressions.treatAs(expression, this.sequenceType());
    return this.accept("instance", "of") ? expressions.instanceOf(expression, this.sequenceType()) : expression;
  }

  private unaryExpr(): Evaluate {
    let sign: "+" | "-" | undefined;
    while (/^[+-]$/.test(this.peek().text)) sign = (this.take() === "-") === (sign === "-") ? "+" : "-";
    return sign === undefined ? this.pathExpr() : signed(sign, this.pathExpr());
  }

  private pathExpr(): Evaluate {
    const after = this.peek(1);
    const startsStep = after.kind === "symbol" ? /^[@.($]/.test(after.text) : after.kind !== "end";
    if (!startsStep && this.accept("/")) return documentRoot;
    let expression = this.peek().text.startsWith("/") ? documentRoot : this.stepExpr();
    for (;;) {
      if (this.accept("//")) expression = path(expression, axisStep("descendant-or-self", {}, []));
      else if (!this.accept("/")) return expression;
      expression = path(expression, this.stepExpr());
    }
  }

  private stepExpr(): Evaluate {
    const primary = this.primaryExpr();
    if (primary !== undefined) {
      const predicates = this.predicateList();
      return predicates.length === 0 ? primary : (context) => filter(primary(context), predicates, context.evaluation);
    }
    if (this.accept("..")) return axisStep("parent", {}, this.predicateList());
    const axis = this.axis();
    const principal = axis === "attribute" || axis === "namespace" ? axis : "element";
    return axisStep(axis, this.atKindTest() ? this.kindTest() : this.nameTest(principal), this.predicateList());
  }

  private axis(): Axis {
    const { text } = this.peek();
    if (this.accept("@") || (text === "attribute" && this.atKindTest())) return "attribute";
    if (this.peek(1).text !== "::") return "child";
    return isAxis(text) && this.accept(text, "::") ? text : this.fail("an axis");
  }

  private predicateList(): Evaluate[] {
    const predicates: Evaluate[] = [];
    while (this.accept("[")) {
      predicates.push(this.expr());
      this.expect("]");
    }
    return predicates;
  }

  private primaryExpr(): Evaluate | undefined {
    const { kind } = this.peek();
    if (kind === "number" || kind === "string") return expressions.literal(this.literal());
    if (kind === "name") return this.peek(1).text === "(" && !this.atKindTest() ? this.functionCall() : undefined;
    if (this.accept("$")) return this.varRef();
    if (this.accept(".")) return (context) => [contextItem(context)];
    if (this.accept("(", ")")) return () => [];
    if (!this.accept("(")) return undefined;
    const inner = this.expr();
    this.expect(")");
    return inner;
  }

  private literal(): Atomic {
    const text = this.take();
    const [quote = ""] = text;
    if (quote === '"' || quote === "'") return string(text.slice(1, -1).replaceAll(quote + quote, quote));
    if (/e/i.test(text)) return new Atomic("double", Number(text));
    return new Atomic(text.includes(".") ? "decimal" : "integer", Decimal.of(text));
  }

  private varRef(): Evaluate {
    const { text } = this.peek();
    const slot = this.variables.lastIndexOf(this.varName());
    if (slot < 0) throw new StaticError(`there is no variable $${text}`);
    return ({ evaluation }) => evaluation.variables[slot] as Sequence;
  }

  private functionCall(): Evaluate {
    const { text } = this.peek();
    const { uri, local } = this.qName(FUNCTIONS_NAMESPACE);
    this.expect("(");
    const args = this.peek().text === ")" ? [] : this.list();
    this.expect(")");
    if (uri === XSD_NAMESPACE && isCastTarget(local)) {
      if (args.length !== 1) throw new StaticError(`${text}() takes 1 argument, not ${args.length}`);
      return expressions.castAs(args[0], { type: local, optional: true, lookup: this.lookup });
    }
    const call = uri === FUNCTIONS_NAMESPACE ? functionCall(local, args) : undefined;
    if (call === undefined) throw new StaticError(`XPath 2.0 has no function ${text}()`);
    return call;
  }
}

/** Compiles an expression, or throws a `StaticError`. The `variables` take the first slots. */
export function parseXPath(
  source: string,
  lookup: (prefix: string) => string | undefined,
  variables: readonly string[],
): Evaluate {
  const parser = new Parser(source, lookup);
  parser.variables.push(...variables);
  return parser.whole();
}

import { toClark, XSD_NAMESPACE } from "../../text/names.js";
import {
  type Axis,
  CONTEXT_ITEM,
  type Expression,
  type Iteration,
  innerPartsOf,
  type Operation,
  operandsOf,
  type SequenceType,
  type Step,
  type Variable,
} from "./expression.js";
import { type Scope, TypeParser, type Vocabulary } from "./parse-types.js";
import { calleeOf, expectedCount, FUNCTIONS_NAMESPACE } from "./signature.js";
import { StaticError } from "./tokens.js";

/** Binary operators; or the place of a leading sign, or of `cast as` and its like. */
type Level = readonly string[] | "sign" | "type";

/** The operators of each version that bind more tightly than `and`, loosest first. */
const PRECEDENCE: Readonly<Record<1 | 2, readonly Level[]>> = {
  1: [["=", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "div", "mod"], "sign", ["|"]],
  2: [
    ["=", "!=", "<", "<=", ">", ">=", "eq", "ne", "lt", "le", "gt", "ge", "is", "<<", ">>"],
    ["to"],
    ["+", "-"],
    ["*", "div", "idiv", "mod"],
    ["|", "union"],
    ["intersect", "except"],
    "type",
    "sign",
  ],
};

const AXIS =
  /^(self|child|parent|attribute|namespace|(ancestor|descendant)(-or-self)?|(following|preceding)(-sibling)?)$/;

const ROOT: Expression = { kind: "path", from: "root", steps: [] };

/** How deep brackets may nest, and how deep the tree may be, in which `a + b + c` is two levels. */
const MAX_DEPTH = 200;
const MAX_HEIGHT = 1000;

function checkHeight(expression: Expression, height: number): void {
  if (height > MAX_HEIGHT) throw new StaticError(`it has more than ${MAX_HEIGHT} operators in a row`);
  for (const part of [...operandsOf(expression), ...innerPartsOf(expression)]) checkHeight(part, height + 1);
}

/** A long list of alternatives would be too high a tree, were it not grouped in halves. */
function balanced(operator: "or" | "and", operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const [left, right] = [operands.slice(0, operands.length >> 1), operands.slice(operands.length >> 1)];
  return { kind: "operation", operator, operands: [balanced(operator, left), balanced(operator, right)] };
}

function followedBy(from: Expression, step: Step): Expression {
  return from.kind === "path" ? { ...from, steps: [...from.steps, step] } : { kind: "path", from, steps: [step] };
}

/** Each method is named after the production of XPath 2.0 that it reads. XPath 1.0 has fewer of them. */
class Parser extends TypeParser {
  /** The variables of the loops that are open, innermost last. */
  private readonly loops: Variable[] = [];
  private depth = 0;

  private get isVersion1(): boolean {
    return this.vocabulary.version === 1;
  }

  whole(): Expression {
    const expression = this.expr();
    checkHeight(expression, 0);
    return this.peek().kind === "end" ? expression : this.fail("an operator");
  }

  wholeType(): SequenceType {
    const type = this.sequenceType();
    return this.peek().kind === "end" ? type : this.fail("the end");
  }

  private list(): Expression[] {
    const parts = [this.exprSingle()];
    while (this.accept(",")) parts.push(this.exprSingle());
    return parts;
  }

  private expr(): Expression {
    const operands = this.isVersion1 ? [this.exprSingle()] : this.list();
    return operands.length === 1 ? operands[0] : { kind: "sequence", operands };
  }

  private exprSingle(): Expression {
    if (++this.depth + this.loops.length > MAX_DEPTH) throw new StaticError(`it nests more than ${MAX_DEPTH} deep`);
    const expression = (this.isVersion1 ? undefined : this.keywordExpr()) ?? this.logicalExpr("or");
    this.depth--;
    return expression;
  }

  private keywordExpr(): Expression | undefined {
    if (this.accept("if", "(")) return this.ifExpr();
    const iterates = this.peek(1).text === "$" && /^(for|some|every)$/.test(this.peek().text);
    return iterates ? this.forExpr(this.take() as Iteration["keyword"]) : undefined;
  }

  /** A quantified expression too. */
  private forExpr(keyword: Iteration["keyword"]): Expression {
    this.expect("$");
    const variable = { name: this.varName() };
    this.expect("in");
    const source = this.exprSingle();
    this.loops.push(variable);
    const more = this.accept(",");
    if (!more) this.expect(keyword === "for" ? "return" : "satisfies");
    const body = more ? this.forExpr(keyword) : this.exprSingle();
    this.loops.pop();
    return { kind: "iteration", keyword, variable, operands: [source, body] };
  }

  private varName(): string {
    const { uri, local } = this.qName("");
    return toClark(uri, local);
  }

  private ifExpr(): Expression {
    const condition = this.expr();
    this.expect(")");
    this.expect("then");
    const consequent = this.exprSingle();
    this.expect("else");
    return { kind: "if", operands: [condition, consequent, this.exprSingle()] };
  }

  private logicalExpr(operator: "or" | "and"): Expression {
    const operands: Expression[] = [];
    do operands.push(operator === "or" ? this.logicalExpr("and") : this.operatorExpr(0));
    while (this.accept(operator));
    return balanced(operator, operands);
  }

  private operatorExpr(level: number): Expression {
    const operators = PRECEDENCE[this.vocabulary.version][level];
    if (operators === undefined) return this.pathExpr();
    if (operators === "sign") return this.unaryExpr(level + 1);
    let left = this.operatorExpr(level + 1);
    if (operators === "type") return this.instanceofExpr(left);
    while (operators.includes(this.peek().text)) {
      const operator = this.take().replace("union", "|") as Operation["operator"];
      left = { kind: "operation", operator, operands: [left, this.operatorExpr(level + 1)] };
      // In XPath 2.0, a comparison or a range needs parentheses to be an operand of another.
      if (operators.includes("eq") || operators.includes("to")) break;
    }
    return left;
  }

  private instanceofExpr(operand: Expression): Expression {
    let expression = operand;
    for (const operator of ["cast", "castable"] as const) {
      if (!this.accept(operator, "as")) continue;
      expression = { kind: "unary", operator, operands: [expression], type: this.singleType() };
    }
    for (const operator of ["treat", "instance"] as const) {
      if (!this.accept(operator, operator === "treat" ? "as" : "of")) continue;
      expression = { kind: "unary", operator, operands: [expression], type: this.sequenceType() };
    }
    return expression;
  }

  private unaryExpr(level: number): Expression {
    const signs = this.isVersion1 ? ["-"] : ["+", "-"];
    let operator: "+" | "-" | undefined;
    while (signs.includes(this.peek().text)) operator = (this.take() === "-") === (operator === "-") ? "+" : "-";
    const operand = this.operatorExpr(level);
    return operator === undefined ? operand : { kind: "unary", operator, operands: [operand] };
  }

  private pathExpr(): Expression {
    const after = this.peek(1);
    const startsStep = after.kind === "symbol" ? /^[@.($]/.test(after.text) : after.kind !== "end";
    if (!startsStep && this.accept("/")) return ROOT;
    let path = this.peek().text.startsWith("/")
      ? ROOT
      : (this.filterExpr() ?? followedBy(CONTEXT_ITEM, this.axisStep()));
    for (;;) {
      if (this.accept("//")) path = followedBy(path, { axis: "descendant-or-self", test: {}, predicates: [] });
      else if (!this.accept("/")) return path;
      const each = this.isVersion1 || this.peek().text === "." ? undefined : this.filterExpr();
      path = each === undefined ? followedBy(path, this.axisStep()) : { kind: "map", from: path, each };
    }
  }

  private filterExpr(): Expression | undefined {
    const from = this.primaryExpr();
    if (from === undefined) return undefined;
    const predicates = this.predicateList();
    return predicates.length === 0 ? from : { kind: "filter", from, predicates };
  }

  private axisStep(): Step {
    if (this.accept(".")) return { axis: "self", test: {}, predicates: this.predicateList() };
    if (this.accept("..")) return { axis: "parent", test: {}, predicates: this.predicateList() };
    const axis = this.axis();
    const principal = axis === "attribute" || axis === "namespace" ? axis : "element";
    const test = this.atKindTest() ? this.kindTest() : this.nameTest(principal);
    return { axis, test, predicates: this.predicateList() };
  }

  private axis(): Axis {
    const { text } = this.peek();
    if (this.accept("@") || (text === "attribute" && this.atKindTest())) return "attribute";
    if (this.peek(1).text !== "::") return "child";
    return AXIS.test(text) && this.accept(text, "::") ? (text as Axis) : this.fail("an axis");
  }

  private predicateList(): Expression[] {
    const predicates: Expression[] = [];
    while (this.accept("[")) {
      predicates.push(this.expr());
      this.expect("]");
    }
    return predicates;
  }

  private primaryExpr(): Expression | undefined {
    const { kind } = this.peek();
    if (kind === "number") return { kind, text: this.take() };
    if (kind === "string") return this.stringLiteral();
    if (kind === "name") return this.peek(1).text === "(" && !this.atKindTest() ? this.functionCall() : undefined;
    if (this.accept("$")) return this.varRef();
    if (this.accept(".")) return CONTEXT_ITEM;
    if (!this.isVersion1 && this.accept("(", ")")) return { kind: "sequence", operands: [] };
    if (!this.accept("(")) return undefined;
    const inner = this.expr();
    this.expect(")");
    return inner;
  }

  private stringLiteral(): Expression {
    const text = this.take();
    const [quote] = text;
    return { kind: "string", text: text.slice(1, -1).replaceAll(quote + quote, quote) };
  }

  private varRef(): Expression {
    const { text } = this.peek();
    const name = this.varName();
    const variable = this.loops.findLast((loop) => loop.name === name) ?? this.scope.variableNamed?.(name);
    if (variable === undefined) throw new StaticError(`there is no variable $${text}`);
    return { kind: "variable", variable };
  }

  private functionCall(): Expression {
    const { text } = this.peek();
    const { uri, local } = this.qName(FUNCTIONS_NAMESPACE);
    this.expect("(");
    const operands = this.peek().text === ")" ? [] : this.list();
    this.expect(")");
    if (uri !== XSD_NAMESPACE || !this.isCastTarget(local)) {
      return this.call(uri === FUNCTIONS_NAMESPACE ? local : `{${uri}}${local}`, operands, text);
    }
    if (operands.length !== 1) return this.refuse(`${text}() takes 1 argument, not ${operands.length}`);
    const type = { name: local, optional: true, lookup: this.scope.lookup };
    return { kind: "unary", operator: "cast", operands: [operands[0]], type };
  }

  private call(name: string, given: readonly Expression[], written = name): Expression {
    const { libraries, version } = this.vocabulary;
    const callee = calleeOf(libraries, `${name}#${given.length}`) ?? calleeOf(libraries, name);
    if (callee === undefined) return this.refuse(`XPath ${version}.0 has no function ${written}()`);
    const parameters = callee.parameters.filter(({ type }) => version === 2 || type !== "collation");
    const expected = expectedCount(parameters, given.length);
    if (expected !== undefined) {
      return this.refuse(`${written}() takes ${expected}, ${version === 1 ? "found" : "not"} ${given.length}`);
    }
    const missing = parameters[given.length];
    if (missing?.absence !== "=.") return { kind: "call", name, callee, operands: given };
    const implied = missing.type === "text" ? this.call("string", [CONTEXT_ITEM]) : CONTEXT_ITEM;
    return { kind: "call", name, callee, operands: [...given, implied] };
  }

  private refuse(message: string): Expression {
    if (this.scope.defersErrors) return { kind: "error", message };
    throw new StaticError(message);
  }
}

/** The syntax tree of an expression. It throws a `StaticError` if there is none. */
export function parseXPath(source: string, vocabulary: Vocabulary, scope: Scope): Expression {
  return new Parser(source, vocabulary, scope).whole();
}

/** The same for a type such as `xs:string?`. */
export function parseSequenceType(source: string, vocabulary: Vocabulary, scope: Scope): SequenceType {
  return new Parser(source, vocabulary, scope).wholeType();
}

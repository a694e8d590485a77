import { NAME_PART, NAME_START } from "../../text/names.js";
import { type Axis, isAxis } from "../evaluate/axes.js";
import { type Expression, type Operator, type Step, XPathError } from "./expression.js";

interface Token {
  readonly kind: "number" | "string" | "name" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

/** The operators that bind less tightly than a minus sign, loosest first. */
const PRECEDENCE: readonly (readonly Operator[])[] = [
  ["or"],
  ["and"],
  ["=", "!="],
  ["<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "div", "mod"],
];

/** XPath 1.0 §3.7. Whether `*` or `div` is an operator is left to the parser, which knows by where it stands. */
function tokenize(source: string): Token[] {
  const ncName = `[${NAME_START}][${NAME_PART}]*`;
  const pattern = new RegExp(
    `(\\d+(?:\\.\\d*)?|\\.\\d+)|("[^"]*"|'[^']*')|(\\*|${ncName}(?::(?:\\*|${ncName}))?)|//|::|\\.\\.|[!<>]=|[^ \\t\\r\\n]`,
    "gu",
  );
  const tokens = Array.from(source.matchAll(pattern), ({ 0: text, 1: number, 2: string, 3: name, index }): Token => {
    return { kind: number ? "number" : string ? "string" : name ? "name" : "symbol", text, at: index };
  });
  return [...tokens, { kind: "end", text: "", at: source.length }];
}

function isNodeType(name: string): name is Extract<Step["test"], string> {
  return name === "node" || name === "text" || name === "comment" || name === "processing-instruction";
}

function anyNode(axis: Axis): Step {
  return { axis, test: "node", predicates: [] };
}

/** Each method is named after the production of XPath 1.0 that it reads. */
class Parser {
  private next = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly namespaceOf: (prefix: string) => string,
  ) {}

  whole(): Expression {
    const expression = this.expr();
    return this.peek().kind === "end" ? expression : this.fail("an operator");
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.next + ahead, this.tokens.length - 1)] as Token;
  }

  private take(): string {
    return (this.tokens[this.next++] as Token).text;
  }

  private accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.next++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  private fail(expected: string): never {
    const { kind, text, at } = this.peek();
    throw new XPathError(`expected ${expected} at character ${at + 1}, found ${kind === "end" ? "the end" : text}`);
  }

  private expr(level = 0): Expression {
    const operators = PRECEDENCE[level];
    if (operators === undefined) return this.unaryExpr();
    let left = this.expr(level + 1);
    while (operators.includes(this.peek().text as Operator)) {
      left = { kind: "operation", operator: this.take() as Operator, operands: [left, this.expr(level + 1)] };
    }
    return left;
  }

  private unaryExpr(): Expression {
    if (!this.accept("-")) return this.unionExpr();
    return { kind: "operation", operator: "*", operands: [{ kind: "literal", value: -1 }, this.unaryExpr()] };
  }

  private unionExpr(): Expression {
    let left = this.pathExpr();
    while (this.accept("|")) left = { kind: "operation", operator: "|", operands: [left, this.pathExpr()] };
    return left;
  }

  private pathExpr(): Expression {
    const from = this.filterExpr();
    if (from !== undefined) {
      const steps = this.furtherSteps();
      return steps.length === 0 ? from : { kind: "path", from, steps };
    }
    const { text } = this.peek();
    if (text !== "/" && text !== "//") {
      return { kind: "path", from: "context", steps: [this.step(), ...this.furtherSteps()] };
    }
    const after = this.peek(1);
    const alone = after.kind !== "name" && !["@", ".", ".."].includes(after.text) && this.accept("/");
    return { kind: "path", from: "root", steps: alone ? [] : this.furtherSteps() };
  }

  private furtherSteps(): Step[] {
    const steps: Step[] = [];
    for (;;) {
      if (this.accept("//")) steps.push(anyNode("descendant-or-self"));
      else if (!this.accept("/")) return steps;
      steps.push(this.step());
    }
  }

  private step(): Step {
    if (this.accept(".")) return anyNode("self");
    if (this.accept("..")) return anyNode("parent");
    const axis = this.axisSpecifier();
    return { axis, test: this.nodeTest(axis), predicates: this.predicates() };
  }

  private axisSpecifier(): Axis {
    if (this.accept("@")) return "attribute";
    if (this.peek(1).text !== "::") return "child";
    const { text } = this.peek();
    if (!isAxis(text)) this.fail("an axis");
    this.next += 2;
    return text;
  }

  private nodeTest(axis: Axis): Step["test"] {
    if (this.peek().kind !== "name") this.fail("a name");
    const name = this.take();
    if (isNodeType(name) && this.accept("(")) {
      if (name === "processing-instruction" && this.peek().kind === "string") this.next++;
      this.expect(")");
      return name;
    }
    if (name === "*") return { uri: undefined, local: undefined };
    const [local, prefix] = name.split(":").reverse();
    const ofElement = axis !== "attribute" && axis !== "namespace";
    const uri = prefix !== undefined || ofElement ? this.namespaceOf(prefix ?? "") : "";
    return { uri, local: local === "*" ? undefined : local };
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.accept("[")) {
      predicates.push(this.expr());
      this.expect("]");
    }
    return predicates;
  }

  private filterExpr(): Expression | undefined {
    const from = this.primaryExpr();
    if (from === undefined) return undefined;
    const predicates = this.predicates();
    return predicates.length === 0 ? from : { kind: "filter", from, predicates };
  }

  private primaryExpr(): Expression | undefined {
    const { kind, text } = this.peek();
    if (kind === "number") return { kind: "literal", value: Number(this.take()) };
    if (kind === "string") return { kind: "literal", value: this.take().slice(1, -1) };
    if (kind === "name") return this.peek(1).text === "(" && !isNodeType(text) ? this.functionCall() : undefined;
    if (this.accept("$")) {
      return this.peek().kind === "name" ? { kind: "variable", name: this.take() } : this.fail("a name");
    }
    if (!this.accept("(")) return undefined;
    const inner = this.expr();
    this.expect(")");
    return inner;
  }

  private functionCall(): Expression {
    const name = this.take();
    const operands: Expression[] = [];
    this.expect("(");
    if (!this.accept(")")) {
      do operands.push(this.expr());
      while (this.accept(","));
      this.expect(")");
    }
    return { kind: "call", name, operands };
  }
}

/** `namespaceOf` is asked about `""` for the name of an element that has no prefix. */
export function parseXPath(source: string, namespaceOf: (prefix: string) => string): Expression {
  return new Parser(tokenize(source), namespaceOf).whole();
}

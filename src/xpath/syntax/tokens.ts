import { NAME_PART, NAME_START } from "../../text/names.js";

/** What XPath calls a static error: the expression can never be evaluated. */
export class StaticError extends Error {}

export interface Token {
  readonly kind: "number" | "string" | "name" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

/** XPath 1.0 §3.7, or XPath 2.0 §A.2, which adds exponents, doubled quotes, `*:name`, comments, `<<` and `>>`. */
function tokenPattern(version: 1 | 2): RegExp {
  const since2 = (pattern: string): string => (version === 2 ? pattern : "");
  const ncName = `[${NAME_START}][${NAME_PART}]*`;
  const number = `(?:\\d+(?:\\.\\d*)?|\\.\\d+)${since2("(?:[eE][+-]?\\d+)?")}`;
  const string = `(?:"[^"]*")${since2("+")}|(?:'[^']*')${since2("+")}`;
  const name = `\\*${since2(`(?::${ncName})?`)}|${ncName}(?::(?:\\*|${ncName}))?`;
  const symbol = `${since2("\\(:|<<|>>|")}//|::|\\.\\.|[!<>]=|[^ \\t\\r\\n]`;
  return new RegExp(`(${number})|(${string})|(${name})|${symbol}`, "gu");
}

const patterns: RegExp[] = [];

/** Where the comment that opens at `start` ends. Comments nest. */
function endOfComment(source: string, start: number): number {
  const marks = /\(:|:\)/g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(source);
    if (mark === null) throw new StaticError(`the comment at character ${start + 1} is not closed`);
    depth += mark[0] === "(:" ? 1 : -1;
  }
  return marks.lastIndex;
}

/** The tokens of an expression. Whether `*` or `div` is an operator is for the parser to tell. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private next = 0;

  constructor(source: string, version: 1 | 2) {
    patterns[version] ??= tokenPattern(version);
    const pattern = patterns[version];
    pattern.lastIndex = 0;
    for (let match = pattern.exec(source); match !== null; match = pattern.exec(source)) {
      const { 0: text, 1: number, 2: string, 3: name, index: at } = match;
      const last = this.tokens.at(-1);
      if (version === 2 && name && text[0] !== "*" && last?.kind === "number" && last.at + last.text.length === at) {
        throw new StaticError(`expected a space at character ${at + 1}, between ${last.text} and ${text}`);
      }
      if (text === "(:") pattern.lastIndex = endOfComment(source, at);
      else this.tokens.push({ kind: number ? "number" : string ? "string" : name ? "name" : "symbol", text, at });
    }
    this.tokens.push({ kind: "end", text: "", at: source.length });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.next + ahead, this.tokens.length - 1)] as Token;
  }

  take(): string {
    return (this.tokens[this.next++] as Token).text;
  }

  /** Passes these tokens, if they are what comes next. */
  accept(...texts: string[]): boolean {
    if (texts.some((text, ahead) => this.peek(ahead).text !== text)) return false;
    this.next += texts.length;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  fail(expected: string): never {
    const { kind, text, at } = this.peek();
    throw new StaticError(`expected ${expected} at character ${at + 1}, found ${kind === "end" ? "the end" : text}`);
  }
}

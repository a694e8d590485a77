import { show } from "../../restrictions/messages.js";
import { parsePattern, toEcmaScript } from "../../restrictions/pattern/syntax.js";
import { cached } from "../../text/cached.js";
import { ComponentError } from "../../zod/schema-error.js";
import { fail } from "../evaluate/errors.js";

/** A parsed regular expression. A `"char"` has a sticky RegExp that matches one code point, or an anchor's place. */
export type Term =
  | { readonly kind: "char"; readonly test: RegExp }
  | { readonly kind: "sequence" | "choice"; readonly terms: readonly Term[] }
  | {
      readonly kind: "repeat";
      readonly term: Term;
      readonly min: number;
      readonly max: number;
      readonly greedy: boolean;
    }
  | { readonly kind: "group"; readonly term: Term; readonly index: number }
  | { readonly kind: "reference"; readonly index: number };

const MAX_DEPTH = 200;

/** A back-reference, an escape, a quantifier, a character class with what it subtracts, or one character. */
const TOKEN = /\\[1-9]|\\[pP]\{[^}]*\}|\\.|\{[^}]*\}|(?:\[(?:\\.|[^[\]\\])*)+\]+|./gsu;

/** The flag `x` takes white space out of all but character classes. */
function withoutWhiteSpace(pattern: string): string {
  let depth = 0;
  return pattern.replace(/\\.|[[\] \t\r\n]/gs, (token) => {
    depth += token === "[" ? 1 : token === "]" ? -1 : 0;
    return depth > 0 ? token : token.replace(/[ \t\r\n]/, "");
  });
}

/** F&O §7.6.1: XSD's patterns, which read the characters, with anchors, captures and reluctant quantifiers added. */
export function parseRegex(pattern: string, flags: string): { term: Term; groups: number } {
  if (/[^smix]/.test(flags)) fail(`expected flags among s, m, i and x, found ${show(flags)}`);
  const tokens: string[] = (flags.includes("x") ? withoutWhiteSpace(pattern) : pattern).match(TOKEN) ?? [];
  const chars = new Map<string, Term>();
  const closed = new Set<number>();
  let groups = 0;
  let at = 0;

  const refuse = (reason: string): never => fail(`the pattern ${show(pattern)} is not valid: ${reason}`);
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function regExp(): Term {
    const terms: Term[] = [];
    do {
      const pieces: Term[] = [];
      while (at < tokens.length && tokens[at] !== "|" && tokens[at] !== ")") pieces.push(piece());
      terms.push({ kind: "sequence", terms: pieces });
    } while (take("|"));
    return { kind: "choice", terms };
  }

  function piece(): Term {
    const term = atom();
    if (!/^[?*+{]/.test(tokens[at] ?? "")) return term;
    const counted = xsd(`a${tokens[at++]}`);
    return counted.kind === "repeat" ? { ...counted, term, greedy: !take("?") } : refuse("a count is not closed");
  }

  function atom(): Term {
    const token = tokens[at++] as string;
    if (token === "(") {
      const index = ++groups;
      if (groups - closed.size > MAX_DEPTH) refuse(`it nests more than ${MAX_DEPTH} deep`);
      const term = regExp();
      if (!take(")")) refuse('expected ")"');
      closed.add(index);
      return { kind: "group", term, index };
    }
    if (!/^\\[1-9]/.test(token)) return cached(chars, token, () => char(token));
    let index = Number(token[1]);
    while (/^\d$/.test(tokens[at] ?? "") && index * 10 + Number(tokens[at]) <= groups) {
      index = index * 10 + Number(tokens[at++]);
    }
    return closed.has(index) ? { kind: "reference", index } : refuse(`\\${index} comes before the end of its group`);
  }

  function char(token: string): Term {
    const lines = flags.includes("m");
    let source: string;
    if (token === "^") source = lines ? "^|(?<=\\n)(?!$)" : "^";
    else if (token === "$") source = lines ? "(?=\\n)|(?<!\\n)$" : "$";
    else if (token === "." && flags.includes("s")) source = "[^]";
    else source = toEcmaScript(xsd(token.replace(/\\./gs, (pair) => (pair === "\\$" ? "$" : pair))));
    // `\p{Lu}` means upper case, whatever the flags.
    const folds = flags.includes("i") && !/^\\[pP]/.test(token);
    return { kind: "char", test: new RegExp(source, folds ? "iuy" : "uy") };
  }

  function xsd(part: string): ReturnType<typeof parsePattern> {
    try {
      return parsePattern(part);
    } catch (error) {
      if (!(error instanceof ComponentError)) throw error;
      return refuse(error.message.replace(/^.*at character \d+: /s, ""));
    }
  }

  const term = regExp();
  if (at < tokens.length) refuse('")" has no "("');
  return { term, groups };
}

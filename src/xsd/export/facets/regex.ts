import { literalPattern, matchedBy, setPattern } from "./character-sets.js";

/** A regular expression as an XSD pattern. With a `problem` there is no pattern, or one that differs as it says. */
export interface Translation {
  readonly pattern?: string;
  readonly problem?: string;
}

export const ANY_TEXT = "[\\s\\S]*";

type Piece = "^" | "$" | { readonly atom: string | Piece[][]; readonly quantifier: string };

class Untranslatable extends Error {}

const QUANTIFIER = /^(?:([*+?]|\{\d+(?:,\d*)?\})\??)?/;
const ATOM = /^(?:\[(?:\\.|[^\]\\])*\]|\\(?:x\p{AHex}{2}|u\p{AHex}{4}|c[a-zA-Z]|.)|.)/su;
/** What is one character only in Unicode mode. */
const UNICODE_ATOM = /^\\(?:[pPu]\{[^}]*\}|u[dD][89abAB]\p{AHex}{2}\\u[dD][c-fC-F]\p{AHex}{2})/u;
/** The general categories, which both dialects have. */
const CATEGORY = /\\[pP]\{(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfo])\}/g;

class Parser {
  private rest: string;
  private readonly flags: string;
  private readonly unicode: boolean;
  /** Whether it counts characters that JavaScript, outside Unicode mode, takes for two. */
  countsUnits = false;

  constructor(private readonly regex: RegExp) {
    this.rest = regex.source;
    this.flags = regex.flags.replace(/[^isu]/g, "");
    this.unicode = regex.unicode;
  }

  alternatives(): Piece[][] {
    const branches: Piece[][] = [[]];
    while (this.rest !== "" && !this.rest.startsWith(")")) {
      if (this.take(/^\|/)) branches.push([]);
      else branches[branches.length - 1].push(this.piece());
    }
    return branches;
  }

  private take(token: RegExp): RegExpExecArray | null {
    const found = token.exec(this.rest);
    if (found) this.rest = this.rest.slice(found[0].length);
    return found;
  }

  private piece(): Piece {
    const anchor = this.take(/^[$^]/)?.[0] as "^" | "$" | undefined;
    if (anchor && this.regex.multiline) throw new Untranslatable("anchors at lines");
    if (anchor) return anchor;
    if (/^\(\?<?[=!]/.test(this.rest)) throw new Untranslatable("a lookahead or lookbehind");
    if (/^\(\?[^:<]/.test(this.rest)) throw new Untranslatable("a group with flags");
    if (/^\\[bB]/.test(this.rest)) throw new Untranslatable("a word boundary");
    if (/^\\([1-9]|k<|0\d)/.test(this.rest)) throw new Untranslatable("a backreference");
    if (this.take(/^\((?:\?:|\?<[^>]*>)?/)) {
      const atom = this.alternatives();
      this.take(/^\)/);
      return { atom, quantifier: this.take(QUANTIFIER)?.[1] ?? "" };
    }
    const [source] = (this.unicode && this.take(UNICODE_ATOM)) || (this.take(ATOM) as RegExpExecArray);
    const quantifier = this.take(QUANTIFIER)?.[1] ?? "";
    return { atom: this.character(source, quantifier), quantifier };
  }

  private character(source: string, quantifier: string): string {
    if (!this.regex.ignoreCase && /^[ -~]$/.test(source) && source !== ".") return literalPattern(source);
    if (this.unicode) return this.withCategories(source) ?? setPattern(matchedBy(source, this.flags));
    if (/[\u{10000}-\u{10FFFF}]|\\u[dD][89a-fA-F]/u.test(source)) {
      throw new Untranslatable("characters beyond U+FFFF but no u flag");
    }
    const ranges = matchedBy(source, this.flags);
    if (!ranges.some(([from, to]) => from <= 0xd800 && to >= 0xdfff)) return setPattern(ranges);
    this.countsUnits ||= quantifier !== "*" && quantifier !== "+";
    return setPattern([...ranges, [0x10000, 0x10ffff]]);
  }

  /** Keeps `\p{L}` and its kin by name, where their ranges would fill pages. */
  private withCategories(source: string): string | undefined {
    const categories = source.match(CATEGORY)?.join("");
    if (categories === undefined || this.regex.ignoreCase) return undefined;
    if (source === categories) return source;
    const negation = source.startsWith("[^") ? "^" : "";
    // A class of nothing in place of each category keeps its neighbours from joining into a range.
    const others = `[\\P{Any}${source.slice(1 + negation.length).replace(CATEGORY, "\\P{Any}")}`;
    const ranges = matchedBy(others, this.flags);
    if (ranges.at(-1)?.[1] === 0x10ffff) return undefined;
    const rest = ranges.length === 0 ? "" : setPattern(ranges);
    if (rest.startsWith("[^")) return undefined;
    return `[${negation}${categories}${rest.startsWith("[") ? rest.slice(1, -1) : rest.replace(/^[-^]$/, "\\$&")}]`;
  }
}

function hasAnchor(piece: Piece): boolean {
  return typeof piece === "string" || (Array.isArray(piece.atom) && piece.atom.flat().some(hasAnchor));
}

function join(branches: readonly string[]): string {
  const filled = branches.filter((branch) => branch !== "");
  return filled.length === branches.length || filled.length === 0 ? filled.join("|") : `(${filled.join("|")})?`;
}

/** XSD's patterns are anchored at both ends, so an end that is `open` and has no anchor takes any text. */
function print(branches: readonly Piece[][], open: { start?: boolean; end?: boolean }): string {
  return join(
    branches.map((branch) => {
      const pieces = [...branch];
      let { start, end } = open;
      for (; open.start !== undefined && pieces[0] === "^"; pieces.shift()) start = false;
      for (; open.end !== undefined && pieces.at(-1) === "$"; pieces.pop()) end = false;
      const parts = pieces.map((piece, index) => {
        if (typeof piece === "string") throw new Untranslatable("an anchor in the middle");
        const { atom, quantifier } = piece;
        if (typeof atom === "string") return atom + quantifier;
        const edges: typeof open = {};
        if (quantifier === "" && hasAnchor(piece)) {
          if (index === 0) [edges.start, start] = [start, false];
          if (index === pieces.length - 1) [edges.end, end] = [end, false];
        }
        const inner = print(atom, edges);
        return inner === "" ? "" : `(${inner})${quantifier}`;
      });
      return (start ? ANY_TEXT : "") + parts.join("") + (end ? ANY_TEXT : "");
    }),
  );
}

/** The XSD pattern that matches the texts in which a JavaScript regular expression finds a match. */
export function translateRegex(regex: RegExp): Translation {
  try {
    if (regex.flags.includes("v")) throw new Untranslatable("the v flag");
    const parser = new Parser(regex);
    const pattern = print(parser.alternatives(), { start: !regex.sticky, end: true });
    if (!parser.countsUnits) return { pattern };
    return { pattern, problem: "has no u flag, so it counts a character beyond U+FFFF as two, and XSD as one" };
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    return { problem: `is not checked: it has ${error.message}, which an XSD pattern cannot have` };
  }
}

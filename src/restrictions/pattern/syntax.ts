import { NAME_PART, NAME_START } from "../../text/names.js";
import { ComponentError } from "../../zod/schema-error.js";
import { show } from "../messages.js";
import { blockRanges } from "./blocks.js";

/** A parsed pattern. The `source` of a `"char"` is an ECMAScript atom (flag `u`) that matches one code point. */
export type Term =
  | { readonly kind: "char"; readonly source: string }
  | { readonly kind: "sequence" | "choice"; readonly terms: readonly Term[] }
  | { readonly kind: "repeat"; readonly term: Term; readonly min: number; readonly max: number };

/** The inside of an ECMAScript character class, and whether it is what that leaves out that is meant. */
type CharSet = readonly [ranges: string, negated: boolean];

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const MAX_DEPTH = 200;

function multiCharEscape(letter: string): string | undefined {
  if (letter === "s") return " \\t\\n\\r";
  if (letter === "i") return `:${NAME_START}`;
  if (letter === "c") return `${NAME_PART}:`;
  if (letter === "d") return "\\p{Nd}";
  return letter === "w" ? "\\p{L}\\p{M}\\p{N}\\p{S}" : undefined;
}

/** One character as ECMAScript reads it both inside and outside a class. */
function literal(char: string): string {
  if (/[\w !"#%&',:;<=>@`~]/.test(char)) return char;
  if (/[$(-+./?[-^{-}]/.test(char)) return `\\${char}`;
  const code = (char.codePointAt(0) as number).toString(16).toUpperCase();
  return code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u{${code}}`;
}

function classSource(sets: readonly CharSet[], negated: boolean): string {
  const included = sets.map(([ranges, excluded]) => (excluded ? "" : ranges)).join("");
  const others = sets.filter(([, excluded]) => excluded);
  if (others.length === 0) return `[${negated ? "^" : ""}${included}]`;
  if (sets.length === 1) return `[${negated ? "" : "^"}${others[0][0]}]`;
  const branches = others.map(([ranges]) => `[^${ranges}]`);
  if (included !== "") branches.push(`[${included}]`);
  return `(?:(?${negated ? "!" : "="}${branches.join("|")})[\\s\\S])`;
}

/** Parses a pattern by the grammar of XSD 1.1 Datatypes, appendix G. Each function is one of its productions. */
export function parsePattern(pattern: string): Term {
  const chars = [...pattern];
  let at = 0;
  let depth = 0;

  function fail(reason: string): never {
    throw new ComponentError(`The pattern ${show(pattern)} is not valid at character ${at}: ${reason}`, ["pattern"]);
  }

  function take(char: string): boolean {
    if (chars[at] !== char) return false;
    at++;
    return true;
  }

  /** What stands between here and the next `}`, which is passed. */
  function braced(): string {
    const end = chars.indexOf("}", at);
    if (end < 0) fail('"{" is not closed');
    const inside = chars.slice(at, end).join("");
    at = end + 1;
    return inside;
  }

  function nested<T>(production: () => T, closer: string): T {
    if (++depth > MAX_DEPTH) fail(`it nests more than ${MAX_DEPTH} deep`);
    const result = production();
    if (!take(closer)) fail(`expected "${closer}"`);
    depth--;
    return result;
  }

  function regExp(): Term {
    const terms = [branch()];
    while (take("|")) terms.push(branch());
    return terms.length === 1 ? terms[0] : { kind: "choice", terms };
  }

  function branch(): Term {
    const terms: Term[] = [];
    while (at < chars.length && chars[at] !== "|" && chars[at] !== ")") terms.push(piece());
    return terms.length === 1 ? terms[0] : { kind: "sequence", terms };
  }

  function piece(): Term {
    const term = atom();
    if (take("?")) return { kind: "repeat", term, min: 0, max: 1 };
    if (take("*")) return { kind: "repeat", term, min: 0, max: Infinity };
    if (take("+")) return { kind: "repeat", term, min: 1, max: Infinity };
    if (!take("{")) return term;
    const [, low, high = low] = /^(\d+)(?:,(\d*))?$/.exec(braced()) ?? fail("expected {n}, {n,} or {n,m}");
    if (high !== "" && BigInt(low) > BigInt(high)) fail("the least count is above the greatest");
    // No string has 2^32 characters, so a larger count says no more.
    const min = Math.min(Number(low), 2 ** 32);
    const max = high === "" || Number(high) > 2 ** 32 ? Infinity : Number(high);
    return { kind: "repeat", term, min, max };
  }

  function atom(): Term {
    const char = chars[at++];
    if (char === "(") return nested(regExp, ")");
    if (char === "[") return { kind: "char", source: nested(charGroup, "]") };
    if (char === ".") return { kind: "char", source: "[^\\n\\r]" };
    if ("?*+{".includes(char)) fail(`"${char}" has nothing to repeat`);
    if ("]}".includes(char)) fail(`"${char}" must be escaped`);
    const item = char === "\\" ? charEscape() : char;
    return { kind: "char", source: typeof item === "string" ? literal(item) : classSource([item], false) };
  }

  function charEscape(): string | CharSet {
    const char = chars[at++] ?? fail("it ends with a backslash");
    if ("\\|.?*+(){}-[]^".includes(char)) return char;
    if ("nrt".includes(char)) return "\n\r\t"["nrt".indexOf(char)];
    if (char !== "p" && char !== "P") {
      const ranges = char < "{" ? multiCharEscape(char.toLowerCase()) : undefined;
      return [ranges ?? fail(`XSD has no escape \\${char}`), char < "a"];
    }
    const name = take("{") ? braced() : fail(`expected "{" after \\${char}`);
    if (CATEGORY.test(name)) return [`\\${char}{${name}}`, false];
    const ranges = /^Is[\w-]+$/.test(name) ? blockRanges(name.slice(2)) : undefined;
    return [ranges ?? fail(`${show(name)} is not a known category or block`), char === "P"];
  }

  function singleChar(): string | CharSet {
    const char = chars[at++] ?? fail('"[" is not closed');
    if (char === "[" || char === "]") fail(`"${char}" must be escaped here`);
    return char === "\\" ? charEscape() : char;
  }

  function charGroup(): string {
    const negated = take("^");
    const sets: CharSet[] = [];
    do {
      if (sets.length > 0 && chars[at] === "-" && chars[at + 1] === "[") {
        at += 2;
        return `(?:(?!${nested(charGroup, "]")})${classSource(sets, negated)})`;
      }
      sets.push(charGroupPart());
    } while (chars[at] !== "]");
    return classSource(sets, negated);
  }

  function charGroupPart(): CharSet {
    const startsWithHyphen = chars[at] === "-";
    const first = singleChar();
    if (typeof first !== "string") return first;
    // A hyphen is itself where it ends the group, be that before "]" or before a subtraction.
    const after = chars[at + 1];
    if (chars[at] !== "-" || after === "]" || after === "[" || (after === "-" && chars[at + 2] === "[")) {
      return [literal(first), false];
    }
    at++;
    const last = singleChar();
    if (startsWithHyphen || after === "-") fail("a hyphen at an end of a range must be escaped");
    if (typeof last !== "string") fail("a range must end with a single character");
    if ((first.codePointAt(0) as number) > (last.codePointAt(0) as number)) fail("the range runs backwards");
    return [`${literal(first)}-${literal(last)}`, false];
  }

  const term = regExp();
  if (take(")")) fail('")" has no "("');
  return term;
}

/** The same language in ECMAScript's syntax (flag `u`), without anchors. */
export function toEcmaScript(term: Term): string {
  if (term.kind === "char") return term.source;
  if (term.kind !== "repeat") {
    const parts = term.terms.map(toEcmaScript);
    return term.kind === "choice" ? `(?:${parts.join("|")})` : parts.join("");
  }
  const { min, max } = term;
  const body = toEcmaScript(term.term);
  const times = min === max ? min : `${min},${max === Infinity ? "" : max}`;
  return `${term.term.kind === "char" || term.term.kind === "choice" ? body : `(?:${body})`}{${times}}`;
}

import { show } from "../../restrictions/messages.js";
import { cached } from "../../text/cached.js";
import type { Budget } from "../evaluate/budget.js";
import { fail } from "../evaluate/errors.js";
import type { Library } from "../syntax/signature.js";
import { type Captures, Regex } from "./regex.js";

// Kept for one document, whose budget has paid for them.
const compiled = /* @__PURE__ */ new WeakMap<Budget, Map<string, Regex>>();

function regexOf(pattern: string, flags: string, budget: Budget): Regex {
  const known = cached(compiled, budget, () => new Map());
  return cached(known, JSON.stringify([pattern, flags]), () => new Regex(pattern, flags, budget));
}

function matches(regex: Regex, text: string, budget: Budget): boolean {
  return !regex.matchesIn(text, budget).next().done;
}

/** The parts of a text between its matches, and what `between` makes of each match. */
function split(text: string, regex: Regex, budget: Budget, between: (captures: Captures) => string[]): string[] {
  if (matches(regex, "", budget)) fail("a pattern that matches the empty string cannot split or replace");
  const parts: string[] = [];
  let from = 0;
  for (const captures of regex.matchesIn(text, budget)) {
    parts.push(text.slice(from, captures[0]), ...between(captures));
    from = captures[1];
  }
  return [...parts, text.slice(from)];
}

/** A replacement as texts and the numbers of groups: F&O §7.6.3. */
function parseReplacement(replacement: string, groups: number): (string | number)[] {
  return Array.from(replacement.matchAll(/\\[\\$]|\$\d+|[^\\$]+|./gs)).flatMap(([part]): (string | number)[] => {
    if (part === "\\" || part === "$") fail(`${part} must be escaped in the replacement ${show(replacement)}`);
    if (!part.startsWith("$")) return [part.startsWith("\\") ? part.slice(1) : part];
    // Digits that would make the number too large for a group are just digits.
    let end = 2;
    while (end < part.length && Number(part.slice(1, end + 1)) <= Math.max(groups, 9)) end++;
    return [Number(part.slice(1, end)), part.slice(end)];
  });
}

/** F&O §7.6. */
export const PATTERNS: Library = {
  matches: [
    "text string string= -> boolean",
    function (text: string, pattern: string, flags = "") {
      const { budget } = this.evaluation;
      return matches(regexOf(pattern, flags, budget), text, budget);
    },
  ],
  replace: [
    "text string string string=",
    function (text: string, pattern: string, replacement: string, flags = "") {
      const { budget } = this.evaluation;
      const regex = regexOf(pattern, flags, budget);
      const template = parseReplacement(replacement, regex.groups);
      const fill = (captures: Captures, part: string | number): string => {
        const piece =
          typeof part === "string" ? part : text.slice(captures[part * 2] ?? 0, captures[part * 2 + 1] ?? 0);
        budget.spend(1 + (piece.length >> 2));
        return piece;
      };
      return split(text, regex, budget, (captures) => [template.map((part) => fill(captures, part)).join("")]).join("");
    },
  ],
  tokenize: [
    "text string string=",
    function (text: string, pattern: string, flags = "") {
      const { budget } = this.evaluation;
      const parts = split(text, regexOf(pattern, flags, budget), budget, () => []);
      return text === "" ? [] : parts;
    },
  ],
};

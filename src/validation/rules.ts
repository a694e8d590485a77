import type { Plan } from "../plan/plan.js";
import type { Cursor } from "../text/cursor.js";
import type { Limits } from "../text/limits.js";
import type { Name } from "../text/names.js";
import type { XmlIssue } from "../zod/xml-issue.js";

/** An assertion of a rule set that failed, or a report that held. */
export interface Finding {
  kind: "assert" | "report";
  id: string | undefined;
  flag: string | undefined;
  role: string | undefined;
  /** With its white space collapsed. */
  message: string;
  diagnostics: { id: string; message: string }[];
  /** What `flag`, or else `role`, says. Only an error is an issue. */
  severity: "error" | "warning" | "info";
  test: string;
  /** An XPath to the node. */
  location: string;
  xml: { path: string; line?: number; column?: number };
}

/** A finding, with the ordinal of its element, or of the nearest one around its node. */
export interface Located {
  readonly finding: Finding;
  readonly ordinal: number;
  readonly attribute?: Name;
}

/** Where a document came from. One that was just written has no URL, and no lines that anyone could look at. */
export interface Origin {
  /** Gives another cursor on it, to find the lines of findings. */
  readonly reopen?: () => Cursor;
  readonly baseUrl?: string | undefined;
}

/** A document that its schema has accepted. */
export interface Accepted {
  readonly plan: Plan;
  /** What opens a cursor on it, or the text that was just written. */
  readonly document: (() => Cursor) | string;
  readonly options: RuleOptions;
  /** The `Pass` that read it. */
  readonly pass?: object;
}

/** Business rules, as `schematron` and `loadSchematron` give them. */
export interface Rules {
  /** @internal Takes a new cursor. A limit, or an error in evaluating a rule, is thrown as a `TextError`. */
  check(cursor: Cursor, limits: Limits, origin?: Origin): readonly Located[];
  /** @internal Calls `enforceRules` of `read/document/rules.ts`, so that programs without rules bundle none of it. */
  enforce(all: readonly Rules[], accepted: Accepted): XmlIssue[];
}

/** The options that reading and writing have in common. */
export interface RuleOptions {
  rules?: Rules | readonly Rules[];
  onFinding?: (finding: Finding) => void;
}

/** The rule sets that some options name. */
export function rulesIn({ rules }: RuleOptions): readonly Rules[] {
  const all = [rules ?? []].flat();
  if (all.every((one) => typeof one?.enforce === "function")) return all;
  throw new TypeError("rules must be what schematron gives or loadSchematron resolves to, or an array of them");
}

/** The issues that the rules in the options find. */
export function ruleIssues(accepted: Accepted): XmlIssue[] {
  const all = rulesIn(accepted.options);
  return all[0]?.enforce(all, accepted) ?? [];
}

/** Refuses rules where they would pass without having looked. */
export function refuseRules(options: RuleOptions, where: string): void {
  if (rulesIn(options).length > 0) throw new TypeError(`rules cannot be checked ${where}`);
}

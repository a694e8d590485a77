import * as z from "zod";
import type { Body, Field, Node } from "../plan/node.js";
import { formatSteps, type Step, stepsOf } from "../plan/path.js";
import { show } from "../restrictions/messages.js";
import { TextError } from "../text/error.js";
import { type Limits, pastLimit } from "../text/limits.js";
import { isError } from "../text/realm.js";
import { chainOf, definitionOf } from "../zod/definition.js";
import { captureStack, configuredMessage, finalizeIssue, schemaMessage } from "../zod/issues.js";
import type { XmlIssue, XmlLocation } from "../zod/xml-issue.js";
import { type Cause, causes } from "./cause.js";
import { listIssues } from "./prettify.js";

export type { XmlIssue, XmlLocation };

/** A `ZodError` whose issues have a place in the XML. */
export type XmlError<T = unknown> = Omit<z.ZodError<T>, "issues"> & { issues: XmlIssue[] } & z.ZodError<T>;

/** As Zod's, with issues that have a place in the XML. */
export type SafeParseResult<T> =
  { success: true; data: T; error?: never } | { success: false; data?: never; error: XmlError<T> };

export type Rule = XmlLocation["rule"];

/** Where an issue is, in a form that costs nothing while the input is valid: an element, and the way on from it. */
export interface Anchor {
  rule: Rule;
  readonly ordinal: number;
  steps: readonly Step[];
}

/** An issue in the raw form that Zod passes around while it parses. */
export interface RawIssue {
  code: string;
  input?: unknown;
  message?: string;
  path: PropertyKey[];
  /** Whether the checks of the enclosing values may still run. */
  continue?: boolean;
  at: Anchor;
  cause?: Cause;
  /** A sentence to follow its message, unless that is the user's own. */
  advice?: string;
  /** The field that is missing, and the body that has it. */
  missing?: { readonly field: Field; readonly body: Body };
  /** Whether its message is ours, and so gives way to any of the user's. */
  ours?: boolean;
  /** The innermost node that it is about, whose schema may have such a message. */
  node?: Node;
  /** It stands for an asynchronous check that has not answered yet. */
  pending?: true;
}

/** Zod's messages say what was expected; this adds what was found. */
function withFound(issue: z.core.$ZodRawIssue): string | undefined {
  const { customError, localeError } = z.config();
  const said = customError?.(issue) ? undefined : localeError?.(issue);
  const { code, input } = issue;
  if (typeof said !== "string" || !/^(Too|Invalid) /.test(said) || code === "invalid_type") return undefined;
  if (Array.isArray(input) && typeof issue.counted === "string") {
    const bound = issue.exact ? "exactly" : code === "too_small" ? "at least" : "at most";
    return `Expected ${bound} ${issue.minimum ?? issue.maximum} ${issue.counted}, found ${input.length || "none"}`;
  }
  if (Array.isArray(input)) return `${said}, found ${input.length}`;
  const found = show(input);
  return found === "an object" ? undefined : `${said}, found ${found}${issue.advice ? `. ${issue.advice}` : ""}`;
}

/** What the user would have said in place of a message of ours: on the schema, or else through `z.config`. */
function usersMessage(issue: RawIssue): string | undefined {
  const { node, input, at } = issue;
  for (const link of node === undefined || at.rule === "limit" ? [] : chainOf(node.schema).reverse()) {
    const message = schemaMessage(link, issue);
    if (message !== undefined) return message;
  }
  // For what is missing, or is not even text, Zod names the JavaScript type.
  const expected = node && definitionOf(node.core).type;
  const mistyped = /^invalid_(type|format)$/.test(issue.code) && typeof input !== "string" && typeof input !== expected;
  const named = mistyped && /^(string|number|bigint|boolean|date|object|array|record)$/.test(expected ?? "");
  return configuredMessage(issue, named ? { ...issue, code: "invalid_type", expected } : issue);
}

/** An issue about the input as a whole. */
export function issueAt(xml: XmlLocation, message: string): XmlIssue {
  return { code: "custom", path: [], message: configuredMessage({ code: "custom", path: [] }) ?? message, xml };
}

const MESSAGES = { error: withFound };
/** What only a raw issue has: Zod's keys, and then ours. */
const PRIVATE = /* @__PURE__ */ new Set([
  "inst",
  "schema",
  "continue",
  "input",
  "at",
  "counted",
  "advice",
  "missing",
  "node",
  "cause",
  "ours",
]);

/** Turns raw issues into issues, up to the limit and then one that says so. */
export function finalize(
  raised: readonly RawIssue[],
  limits: Limits,
  locate: (raised: readonly RawIssue[]) => Omit<XmlLocation, "rule">[],
): XmlIssue[] {
  const kept = raised.slice(0, limits.issues + 1);
  const places = locate(kept);
  return kept.map((found, index) => {
    const place = places[index] as Omit<XmlLocation, "rule">;
    if (index >= limits.issues) {
      const message = pastLimit("There are more issues", "issues", limits);
      return issueAt({ rule: "limit", ...place }, message);
    }
    const raw = found as unknown as z.core.$ZodRawIssue;
    const users = found.ours ? usersMessage(found) : undefined;
    if (users !== undefined) found.message = users;
    else if (found.ours && found.message && found.advice) found.message += `. ${found.advice}`;
    const final = found.ours && found.message ? found : finalizeIssue(raw, MESSAGES);
    // Spreading and deleting would cost more than reading a small document does.
    const issue: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(final)) if (!PRIVATE.has(key)) issue[key] = value;
    issue.xml = Object.assign({ rule: found.at.rule }, place);
    if (found.cause !== undefined) causes.set(issue.xml as XmlLocation, found.cause);
    return issue as unknown as XmlIssue;
  });
}

export function isStackOverflow(error: unknown): boolean {
  return isError(error) && /^Maximum call stack|^too much recursion/.test(error.message);
}

/** The issue for input that cannot be read on, or that nests too deeply for the call stack. Any other error is thrown. */
export function issueOfError(error: unknown): XmlIssue {
  if (error instanceof TextError) {
    const xml = { rule: error.rule, path: error.path, ...error.position };
    causes.set(xml, { input: error.reason });
    return issueAt(xml, error.message);
  }
  if (!isStackOverflow(error)) throw error;
  return issueAt({ rule: "limit", path: "/" }, "The nesting is too deep for the call stack");
}

/** An error to give to the user. Like Zod's own, it has a stack trace only if it is to be thrown. */
export function errorOf<T>(issues: XmlIssue[], thrown = true): XmlError<T> {
  const error = new z.ZodRealError(issues);
  // Zod's own message is the issues as JSON, which makes poor reading in a log.
  error.message = listIssues(issues);
  if (thrown) captureStack(error, errorOf);
  return error as XmlError<T>;
}

/** A value, which is whole only if there are no issues. */
export interface Outcome<T = unknown> {
  value: T;
  issues: XmlIssue[];
}

export function valueOrThrow<T>({ value, issues }: Outcome): T {
  if (issues.length > 0) throw errorOf(issues);
  return value as T;
}

/** Hands an outcome to Zod, from within a codec. */
export function passOn<T>({ value, issues }: Outcome, payload: z.core.ParsePayload): T {
  for (const issue of issues) payload.issues.push({ ...issue, input: payload.value } as z.core.$ZodRawIssue);
  return value as T;
}

export function resultOf<T>({ value, issues }: Outcome): SafeParseResult<T> {
  return issues.length > 0 ? { success: false, error: errorOf(issues, false) } : { success: true, data: value as T };
}

/** The issues of a walk over a value, each with the path that its part has, or would have, in the XML. */
export function issuesInValue(
  { issues, limits }: { issues: RawIssue[]; limits: Limits },
  root: Node,
  value: unknown,
): XmlIssue[] {
  return finalize(issues, limits, (kept) =>
    kept.map(({ path }) => ({ path: formatSteps(stepsOf(root, value, path)) || "/" })),
  );
}

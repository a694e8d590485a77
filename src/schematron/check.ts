import { clip } from "../restrictions/messages.js";
import { collapse } from "../restrictions/strings/white-space.js";
import type { Cursor } from "../text/cursor.js";
import { TextError } from "../text/error.js";
import type { Limits } from "../text/limits.js";
import { issueOfError, type XmlIssue } from "../validation/issue.js";
import type { Finding, Located, Origin } from "../validation/rules.js";
import { Budget } from "../xpath/evaluate/budget.js";
import type { XPathNode } from "../xpath/evaluate/nodes.js";
import type { Program } from "./compile.js";
import { parseDocument } from "./documents.js";
import { Places } from "./places.js";
import { type Firing, type Hit, run, Stopped } from "./run.js";
import { attributeOf, describePlace, kindOf, required, tokenOf } from "./source.js";

/** What a rule set made of a document. */
export interface Outcome {
  readonly program: Program;
  /** For each active pattern. */
  readonly firings: readonly (readonly Firing[])[];
  readonly places: Places;
  readonly origin: Origin;
}

/** A rule that has no answer is no fault of the document's syntax, so its issue has a `rule` of its own. */
export class RuleError extends TextError {}

/** The issue for whatever ended a check. */
export function issueFor(error: unknown): XmlIssue {
  const issue = issueOfError(error);
  if (error instanceof RuleError) issue.xml.rule = "schematron";
  return issue;
}

function errorOf({ element, node, reason, isLimit }: Stopped, places: Places, { reopen }: Origin): TextError {
  const query = attributeOf(element, "test") ?? attributeOf(element, "context") ?? attributeOf(element, "documents");
  const name = tokenOf(element, "id") ?? `"${clip(collapse(query ?? ""))}"`;
  // A service may send this to its client, who has no need of the server's folders.
  const place = describePlace({ ...element, file: element.file.replace(/^.*[\\/]/, "") });
  const message = `The rule ${name} (${place}) ${isLimit ? "was stopped, as" : "cannot be evaluated:"} ${reason}`;
  const position = reopen && places.positionsOf([node], reopen).get(node);
  const path = places.pathOf(node);
  return isLimit ? new TextError("limit", message, position, path) : new RuleError("syntax", message, position, path);
}

/** Runs a rule set on a document. Only a report needs to know `everyFiring`, even those that found nothing. */
export function check(program: Program, cursor: Cursor, limits: Limits, origin: Origin, everyFiring: boolean): Outcome {
  const { document, steps } = parseDocument(cursor, origin.baseUrl);
  const budget = new Budget(limits);
  budget.allow(steps);
  const places = new Places(document.root);
  const firings = run(program, document.root, budget, everyFiring);
  if (firings instanceof Stopped) throw errorOf(firings, places, origin);
  return { program, firings, places, origin };
}

const SEVERITIES: ReadonlyMap<string | undefined, Finding["severity"]> = new Map([
  ["fatal", "error"],
  ["error", "error"],
  ["warning", "warning"],
  ["warn", "warning"],
  ["info", "info"],
  ["information", "info"],
]);

function findingOf({ element, text, notes, node }: Hit, places: Places): Finding {
  const [id, flag, role] = ["id", "flag", "role"].map((name) => tokenOf(element, name));
  return {
    kind: kindOf(element) as Finding["kind"],
    id,
    flag,
    role,
    message: collapse(text),
    diagnostics: notes
      .filter((note) => kindOf(note.element) === "diagnostic")
      .map((note) => ({ id: required(note.element, "id"), message: collapse(note.text) })),
    severity: SEVERITIES.get(flag?.toLowerCase()) ?? SEVERITIES.get(role?.toLowerCase()) ?? "error",
    test: required(element, "test"),
    location: places.locationOf(node),
    xml: { path: places.pathOf(node) },
  };
}

export function findingsOf({ firings, places, origin: { reopen } }: Outcome): Located[] {
  const hits = firings.flat().flatMap((firing) => firing.hits);
  const nodes: XPathNode[] = hits.map(({ node }) => node);
  const positions = reopen && places.positionsOf(nodes, reopen);
  return hits.map((hit) => {
    const { node } = hit;
    const finding = findingOf(hit, places);
    Object.assign(finding.xml, positions?.get(node));
    if (!places.isInDocument(node)) return { finding, ordinal: 0 };
    return { finding, ordinal: node.element.ordinal, attribute: node.kind === "attribute" ? node : undefined };
  });
}

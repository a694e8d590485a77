import { planEach } from "../../plan/faults/faults.js";
import type { Body, Field } from "../../plan/node.js";
import type { Plan } from "../../plan/plan.js";
import type { Cursor } from "../../text/cursor.js";
import { toClark } from "../../text/names.js";
import { record, skipElement } from "../../text/tree.js";
import { finalize, issueOfError, type RawIssue } from "../../validation/issue.js";
import { Replay } from "../../validation/replay.js";
import { ruleIssues } from "../../validation/rules.js";
import { engineOf } from "../../validation/xpath-engine.js";
import type { XmlIssue } from "../../zod/xml-issue.js";
import { Binder, type Pass } from "../binder.js";
import { bindTerm } from "../children.js";
import type { ReadOptions } from "../options.js";
import { candidatesFor, NeedsTree } from "../order.js";
import { isHtml, wrongRoot } from "../tolerance/hints.js";
import { distinctSkips, listSkips, placedSkips, type Reading } from "../tolerance/skipped.js";
import { locate } from "./locate.js";
import { Wait } from "./source.js";

function leavesElement(field: Field): boolean {
  return engineOf(field).leavesElement(field);
}

export function refuseRoot(binder: Binder, body: Body): void {
  const { uri, local, prefix, ordinal } = binder.cursor;
  const root = { found: { uri, local, prefix }, body };
  const message = wrongRoot(root.found, body, "the root element", binder.plan?.uris);
  binder.report("unexpected", message, ordinal).cause = { root };
}

function bindRoot(binder: Binder, { body, root: term }: Plan): unknown {
  const [leaf] = candidatesFor(binder, body);
  if (leaf !== undefined) return bindTerm(binder, term, leaf, 0, { body, slots: [], more: false });
  refuseRoot(binder, body);
  if (!isHtml(binder.cursor)) skipElement(binder.cursor);
  return undefined;
}

/** The issues of a first pass, and after them the dangling references that a second has placed. */
function causesFirst({ issues, repeated }: Binder, first: Binder): RawIssue[] {
  for (const ordinal of first.repeated) repeated.push(ordinal);
  const dangling = issues.filter(({ cause }) => cause?.dangling);
  return dangling.length === 0 ? issues : [...first.issues, ...dangling];
}

/** Binds a document. `open` is called again only if there are issues, or skips to tell of. */
export function readDocument(given: Plan, open: () => Cursor, options: ReadOptions, pass: Pass): Reading {
  try {
    const cursor = open();
    cursor.detachIfLarge?.();
    const binder = new Binder(cursor, options, pass);
    cursor.next(false);
    const branch = given.branch?.(toClark(cursor.uri, cursor.local));
    const plan = branch !== undefined && candidatesFor(binder, branch.body).length > 0 ? branch : given;
    binder.follow(plan);
    const leaves = plan.xpaths.length > 0 && planEach(plan.xpaths, leavesElement).includes(true);
    const whole = leaves || options.emptyAsAbsent || pass.looksAhead;
    // An HTML page is seldom well-formed, and that would be the less helpful thing to say about it.
    const isPage = isHtml(cursor) && candidatesFor(binder, plan.body).length === 0;
    const value = whole ? binder.within(record(cursor), () => bindRoot(binder, plan)) : bindRoot(binder, plan);

    const { limits } = binder;
    if (pass.replay?.waiting.length) return { value, issues: [] };
    if (binder.endedInCatch) return readDocument(given, open, options, { ...pass, lenient: true });
    if ((whole || !isPage) && (binder.issues.length <= limits.issues || pass.lenient)) {
      cursor.finish();
      const dangling = binder.identity.unresolved();
      if (dangling !== undefined) return readDocument(given, open, options, { ...pass, dangling, earlier: binder });
    }
    const issues = pass.earlier ? causesFirst(binder, pass.earlier) : binder.issues;
    let found: XmlIssue[] = [];
    if (issues.length > 0) found = finalize(issues, limits, (kept) => locate(open(), kept, binder.repeated));
    else if (options.rules !== undefined) found = ruleIssues({ plan, document: open, options, pass });
    if (binder.skipped.length === 0) return { value, issues: found };
    const all = listSkips(binder.skipped);
    const skips = plan.xpaths.length > 0 ? distinctSkips(all) : all;
    return { value, issues: found, skipped: placedSkips(skips, locate(open(), skips, binder.repeated)) };
  } catch (error) {
    if (error instanceof NeedsTree) return readDocument(given, open, options, { ...pass, looksAhead: true });
    return { value: undefined, issues: [issueOfError(error)] };
  }
}

/** The same, waiting for asynchronous checks and resolvers. */
export async function readDocumentAsync(
  plan: Plan,
  open: () => Cursor,
  options: ReadOptions,
  pass: Pass,
): Promise<Reading> {
  const replay = new Replay();
  for (;;) {
    try {
      const outcome = readDocument(plan, open, options, { ...pass, replay });
      if (replay.waiting.length === 0) return outcome;
    } catch (error) {
      if (!(error instanceof Wait)) {
        // What the checks under way come to no longer matters, and must not surface as unhandled.
        Promise.allSettled(replay.waiting);
        throw error;
      }
      replay.waiting.push(error.promise);
    }
    await Promise.all(replay.waiting.splice(0));
  }
}

import type { Body } from "../../plan/node.js";
import type { Cursor } from "../../text/cursor.js";
import { pastLimit, withoutBounds } from "../../text/limits.js";
import { type Name, toClark } from "../../text/names.js";
import { openText } from "../../text/reader/reader.js";
import { issueAt, type XmlIssue } from "../../validation/issue.js";
import type { Accepted, Located, Rules } from "../../validation/rules.js";
import type { Binder, Pass } from "../binder.js";
import type { ReadOptions } from "../options.js";
import { prefixSkips } from "../tolerance/skipped.js";
import { readDocument } from "./document.js";

/** Makes issues of the errors that rules find in a document, and tells `onFinding` of the other findings. */
export function enforceRules(all: readonly Rules[], { plan, document, options, pass: given }: Accepted): XmlIssue[] {
  const isWritten = typeof document === "string";
  const pass = (given as Pass | undefined) ?? { limits: withoutBounds() };
  const { limits } = pass;
  const open = isWritten ? () => openText(document, { limits }) : document;
  const origin = isWritten ? {} : { reopen: open, baseUrl: (options as ReadOptions).baseUrl };
  const errors: Located[] = [];
  for (const located of all.flatMap((rules) => rules.check(open(), limits, origin))) {
    // Nobody sees the text of a value that is refused, so its lines would mislead.
    if (isWritten) located.finding.xml = { path: located.finding.xml.path };
    if (located.finding.severity === "error") errors.push(located);
    else options.onFinding?.(located.finding);
  }
  if (errors.length === 0) return [];

  const kept = errors.slice(0, limits.issues);
  const reading: ReadOptions = isWritten ? {} : { ...options, rules: undefined };
  const paths = pathsOf(kept, open, (trace) => readDocument(plan, open, reading, { ...pass, trace }));
  const issues = kept.map(({ finding: { id, flag, role, message, test, xml } }, index): XmlIssue => {
    const said = message || `The rule ${id ?? test} is broken`;
    const place = { rule: "schematron", ...xml } as const;
    return { code: "custom", path: paths[index], message: said, params: { id, flag, role }, xml: place };
  });
  const next = errors[kept.length];
  if (next === undefined) return issues;
  const more = pastLimit("There are more issues", "issues", limits);
  return [...issues, issueAt({ rule: "limit", ...next.finding.xml }, more)];
}

function keyOf(ordinal: number, attribute?: Name): string {
  return attribute === undefined ? String(ordinal) : `${ordinal} ${toClark(attribute.uri, attribute.local)}`;
}

/** For each of some elements, its ordinal and those of its ancestors, innermost first. */
function ancestries(cursor: Cursor, ordinals: ReadonlySet<number>): Map<number, number[]> {
  const found = new Map<number, number[]>();
  const open: number[] = [];
  do {
    if (!cursor.next(false)) open.pop();
    else if (open.push(cursor.ordinal) && ordinals.has(cursor.ordinal)) found.set(cursor.ordinal, open.toReversed());
  } while (open.length > 0 && found.size < ordinals.size);
  cursor.release?.();
  return found;
}

/**
 * The path of the field that each node was read into, or else that of its nearest ancestor. The document is read again, and
 * each of those nodes is noted as if it were skipped, since the binder gives a path to whatever it skips.
 */
function pathsOf(
  nodes: readonly Located[],
  open: () => Cursor,
  read: (trace: Pass["trace"]) => ReturnType<typeof readDocument>,
): PropertyKey[][] {
  const lines = ancestries(open(), new Set(nodes.map(({ ordinal }) => ordinal)));
  const candidates = nodes.map(({ ordinal, attribute }) => [
    keyOf(ordinal, attribute),
    ...(lines.get(ordinal) ?? []).map((each) => keyOf(each)),
  ]);
  const wanted = new Set(candidates.flat());
  const paths = new Map<string, PropertyKey[]>();
  // An element is met first as the whole of its field, and then as each type within that.
  const listener = ({ message: key, path }: XmlIssue): unknown => paths.has(key) || paths.set(key, path);

  const trace = (binder: Binder, body?: Body): void => {
    const { cursor, skipped } = binder;
    const { ordinal } = cursor;
    const note = (key: string, ...keys: string[]): void => {
      const from = skipped.length;
      skipped.push({ code: "custom", message: key, path: [], at: { rule: "value", ordinal, steps: [] }, listener });
      for (const each of keys.reverse()) prefixSkips(binder, from, each);
    };
    if (!wanted.has(keyOf(ordinal))) return;
    note(keyOf(ordinal));
    for (const { ordinal: owner, attribute } of body === undefined ? [] : nodes) {
      if (owner !== ordinal || attribute === undefined) continue;
      const field = body?.attributes.get(attribute.local)?.find(({ uri }) => uri === attribute.uri);
      // The attribute that holds the value of an entry is a field with no key.
      if (field !== undefined) note(keyOf(ordinal, attribute), ...(field.key === "" ? [] : [field.key]));
      else if (body?.anyAttributes)
        note(keyOf(ordinal, attribute), body.anyAttributes.key, toClark(attribute.uri, attribute.local));
    }
  };
  for (const skip of read(trace).skipped ?? []) if (skip.listener === listener) listener(skip.issue);
  return candidates.map((keys) => [...(keys.map((key) => paths.get(key)).find(Boolean) ?? [])]);
}

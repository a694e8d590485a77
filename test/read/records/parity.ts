import { expect } from "vitest";
import { xml } from "xmlzod";
import { mutant, rearranged } from "../../text/mutations.js";

/** How many times more damaged copies to try than usual. */
export const effort = Number(process.env.XMLZOD_RECORDS ?? 1);

export function chunked(random, input) {
  const bytes = Buffer.from(input);
  const most = [3, 40, 700, 70_000][bytes.length > 3000 ? 1 + random(3) : random(4)];
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
    chunks.push(bytes.subarray(at, at + 1 + random(most)));
  return chunks;
}

/** The records, the issues that `onError` was given, and those that were thrown. */
export async function readAll(schema, source, path, options = {}) {
  const result = { records: [], issues: [], thrown: [] };
  const onError = (error) => result.issues.push(...error.issues);
  try {
    for await (const record of xml.records(schema, source, path, { onError, ...options })) result.records.push(record);
  } catch (error) {
    if (error.issues === undefined) throw error;
    result.thrown = error.issues;
  }
  return result;
}

/** What a path of keys leads to in a whole value: each item, with the objects around it. */
export function itemsAt(value, [key, ...rest], parents = []) {
  if (Array.isArray(value)) return value.flatMap((item) => itemsAt(item, [key, ...rest], parents));
  const part = value?.[key];
  if (rest.length > 0) return part == null ? [] : itemsAt(part, rest, [...parents, value]);
  return Array.isArray(part) ? part.map((item) => ({ value: item, parents: [...parents, value] })) : [];
}

/** A value as a parent has it: with no items in the arrays on the path. */
function emptied(value, [key, ...rest]) {
  return Array.isArray(value) ? [] : { ...value, [key]: emptied(value[key], rest) };
}

const summary = (issues) =>
  issues
    .map(({ code, path, xml: at }) => `${code} ${path.join(".")} ${at.rule} ${at.path} ${at.line}:${at.column}`)
    .sort();

/** Holds `xml.records` to what `xml.parse` makes of the same bytes, and says what that was. */
export async function compare(random, schema, input, path, given = {}) {
  const listening = (skips) =>
    Object.fromEntries(
      Object.entries(given).map(([name, value]) => [name, value === "tell" ? (skip) => skips.push(skip) : value]),
    );
  const [wanted, told] = [[], []];
  const { data, error } = await xml.safeParseAsync(schema, Buffer.from(input), listening(wanted));
  const { records, issues, thrown } = await readAll(schema, chunked(random, input), path, listening(told));
  const context = `${path} ${JSON.stringify(given)}\n${input.length < 3000 ? Buffer.from(input) : ""}`;
  if (error?.issues.some((issue) => /syntax|limit/.test(issue.xml.rule))) {
    // A stream has told of what came before, and reads no further than a wrong root.
    expect(issues.length + thrown.length, context).toBeGreaterThan(0);
    const isSyntax =
      error.issues[0].xml.rule === "syntax" &&
      !issues.some((issue) => issue.path.length === 0 && /root/.test(issue.message));
    if (isSyntax) expect(thrown[0]?.xml.rule, context).toBe("syntax");
    return "malformed";
  }
  expect(summary([...issues, ...thrown]), context).toEqual(summary(error?.issues ?? []));
  expect(summary(told), context).toEqual(summary(wanted));
  if (error) return "invalid";
  const keys = path.split(".");
  const expected = itemsAt(data, keys).map(({ value, parents }) => ({
    value,
    parents: parents.map((parent, depth) => emptied(parent, keys.slice(depth))),
  }));
  expect(records, context).toEqual(expected);
  return "valid";
}

/** A document after some edits: to its bytes, to its leaves, or to a whole element. */
export function damaged(random, text) {
  if (random(6) === 0) return mutant(random, text);
  let result = text;
  for (let edits = 1 + random(3); edits > 0; edits--) result = (random(2) ? rearranged : moved)(random, result);
  return result;
}

/** Removes, repeats, moves, empties or renames an element, or puts text before it. */
function moved(random, text) {
  const starts = [...text.matchAll(/<([\w:.-]+)[^<>]*(?<!\/)>/g)].slice(1);
  if (starts.length === 0) return text;
  const { index, 0: tag, 1: name } = starts[random(starts.length)];
  const close = `</${name}>`;
  const end = text.indexOf(close, index) + close.length;
  const [before, element, after] = [text.slice(0, index), text.slice(index, end), text.slice(end)];
  const other = starts[random(starts.length)].index;
  const rest = before + after;
  return [
    rest,
    before + element + element + after,
    other <= index ? rest.slice(0, other) + element + rest.slice(other) : rest,
    before + tag + close + after,
    `${before}<odd>${element}</odd>${after}`,
    `${before}stray &amp; text${element}${after}`,
  ][random(6)];
}

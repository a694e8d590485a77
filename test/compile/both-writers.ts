import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { direct } from "../../src/compile/values/walk.js";

export function outcomeOf(action) {
  try {
    const value = action();
    return { value, keys: JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}` : part)) };
  } catch (error) {
    return error instanceof z.ZodError ? { issues: error.issues } : { thrown: `${error}` };
  }
}

function interpreted(action) {
  direct.enabled = false;
  try {
    return action();
  } finally {
    direct.enabled = true;
  }
}

export function agreed(action, about) {
  const expected = interpreted(() => outcomeOf(action));
  const found = outcomeOf(action);
  if (!isDeepStrictEqual(found, expected)) expect(found, about).toStrictEqual(expected);
  return expected.value;
}

const WRITE_OPTIONS = [
  { indent: 2 },
  { prefixes: false, selfClose: false },
  { encoding: "US-ASCII", noNamespaceSchemaLocation: "a.xsd" },
  { namespaces: { pre: "urn:a", "": "urn:b" }, version: "1.1" },
];
const READ_OPTIONS = [{}, {}, { limits: { issues: 1 } }, { limits: { issues: 0, depth: 2, digits: 3 } }];
const JUNK = [undefined, undefined, null, "", " a ", "<&\0", "7", 7, -0, 1.5, 7n, true, [], [undefined], {}];

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;

/** A copy in which one part is dropped, repeated, replaced, added or made a cycle. */
function damaged(random, value, outer = []) {
  const keys = isPlain(value) ? Object.keys(value) : [];
  if (keys.length === 0 || (outer.length > 0 && random.below(6) === 0)) {
    if (Array.isArray(value) && value.length > 0) return random.pick([[...value, value[0]], value.toReversed(), []]);
    if (isPlain(value) && random.below(2)) return { ...value, extra: 1 };
    return outer.length > 0 && random.below(10) === 0 ? random.pick(outer) : random.pick(JUNK);
  }
  const copy = Array.isArray(value) ? [...value] : { ...value };
  const filled = keys.filter((key) => value[key]?.length !== 0);
  const key = random.pick(filled.length > 0 && random.below(5) ? filled : keys);
  copy[key] = damaged(random, value[key], [...outer, copy]);
  if (copy[key] === undefined && random.below(2)) delete copy[key];
  return copy;
}

/** Checks that a value, and so many damaged copies, are written and mapped as by the interpreter alone. */
export function compareValue(schema, value, random, damages, about) {
  const form = agreed(() => json.encode(schema, value), about);
  for (let turn = 0; turn <= damages; turn++) {
    const spoil = (given) => (turn === 0 ? given : damaged(random, turn % 3 ? given : damaged(random, given)));
    const given = spoil(value);
    const options = turn === 0 ? undefined : random.pick(WRITE_OPTIONS);
    agreed(() => xml.stringify(schema, given, options), about);
    agreed(() => json.stringify(schema, given, { omitNull: turn % 2 === 1 }), about);
    const input = spoil(form ?? value);
    const limits = random.pick(READ_OPTIONS);
    agreed(() => json.decode(schema, input, limits), about);
  }
  const options = random.pick(WRITE_OPTIONS);
  agreed(() => xml.stringify(schema, value, options), about);
}

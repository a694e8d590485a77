import { type Declaration, type DerivedNode, isSimple, type Variant } from "../plan/node.js";
import type { Binder } from "../read/binder.js";
import { bindContent } from "../read/element.js";
import { type Instance, instanceAttribute } from "../read/instance.js";
import { matchLoosely } from "../read/tolerance/hints.js";
import { resolveTypeName } from "../read/xsi-type.js";
import { cached } from "../text/cached.js";
import { attributesOf } from "../text/cursor.js";
import { skipElement } from "../text/tree.js";
import type { Chosen, Slots } from "../validation/encode/encoded.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { either } from "../validation/phrases.js";
import type { Validation } from "../validation/validation.js";
import { attributeOf, defaultsOf, encodedAttributes, filledIn, innermost } from "./attributes.js";
import { declarationOf, reportFailure, unconditional } from "./conditions.js";
import { type Row, rulesOf, type Selection, select, variantOf } from "./rules.js";
import { walkOf } from "./walk.js";

function tableOf(node: DerivedNode): readonly Row[] {
  return rulesOf(node)?.table as readonly Row[];
}

/** Reports a selection that no element can satisfy, and says whether it is one. */
function refuses(run: Validation, node: DerivedNode, { row, failure }: Selection, ordinal?: number): boolean {
  if (failure === undefined && (row.type !== undefined || row.derived.length > 0)) return false;
  if (failure && row.test) reportFailure(run, row.test, failure, ordinal);
  else if (row.test) run.report("value", `Expected "${row.test.source}" to be false, as it selects xs:error`, ordinal);
  else {
    const tests = tableOf(node).flatMap(({ test, type, derived }) =>
      test && (type ?? derived[0]) ? `"${test.source}"` : [],
    );
    run.report(
      "value",
      `Expected ${tests.length > 0 ? either(tests) : "a test"} to be true, to give the element a type`,
      ordinal,
    );
  }
  return true;
}

const narrowings = /* @__PURE__ */ new WeakMap<DerivedNode, Map<Row, DerivedNode>>();

/** The types that are left once a row has been selected. */
function narrowed(node: DerivedNode, row: Row): DerivedNode {
  return cached(
    cached(narrowings, node, () => new Map()),
    row,
    () => ({
      ...unconditional(node),
      options: node.options.filter(({ key }) => key === row.type || row.derived.includes(key)),
      fallback: variantOf(node, row.type),
    }),
  );
}

export function readSelected(binder: Binder, node: DerivedNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor, issues } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const { inherited, budget } = walkOf(binder);
  const selection = select(tableOf(node), cursor, filledIn(attributesOf(cursor), inherited), budget);
  if (refuses(binder, node, selection, ordinal)) {
    skipElement(cursor);
    return binder.refine(node, undefined, start, ordinal, true);
  }

  const left = narrowed(node, selection.row);
  const selected = left.fallback;
  const text = instanceAttribute(cursor, "type");
  const name = text === undefined ? undefined : resolveTypeName(cursor, text);
  const named = name && matchLoosely(name, left.options, binder.options);
  const isOpen = selected !== undefined && (isSimple(selected.node) || selected.node.kind === "anyType");
  if (!isOpen || (named !== undefined && named !== selected)) {
    const value = bindContent(binder, left, declaration, instance);
    return binder.refine(node, value, start, ordinal, value === undefined);
  }
  // These judge an `xsi:type` for themselves. A simple type has no room for attributes, and they are not dropped unasked.
  const value = bindContent(
    binder,
    selected.node,
    { ...declaration, strict: true },
    { ...instance, typed: named !== undefined },
  );
  binder.prefix(start, "value");
  return binder.refine(node, { type: selected.key, value }, start, ordinal);
}

/**
 * A test sees only the attributes that are written, so one that has its default value may select another type by being
 * there or not. This goes through the ways to write them, and leaves the slots as they are when it is stopped.
 */
function* withAndWithoutDefaults(variant: Variant, whole: unknown): Generator<void> {
  yield;
  const [node, encoded] = innermost(variant.node, whole);
  if (node.kind !== "object" || encoded === null) return;
  const slots = encoded as Slots;
  const given = [...slots];
  const optional = defaultsOf(node.body.get()).filter(
    ({ field, value }) =>
      field.type.defaulted && attributeOf(field, slots[field.slot]).every((attribute) => attribute.value === value),
  );
  for (const written of optional.length > 0 ? [false, true] : []) {
    for (const { field, encoded } of optional) slots[field.slot] = written ? encoded : undefined;
    yield;
  }
  Object.assign(slots, given);
}

export function encodeSelected(encoder: Encoder, node: DerivedNode, value: unknown): unknown {
  const declaration = declarationOf(encoder);
  const start = encoder.issues.length;
  const chosen = encoder.encode(unconditional(node), value) as Chosen | null | undefined;
  if (chosen == null || encoder.issues.length > start) return chosen;

  const { inherited, budget } = walkOf(encoder);
  const variant = node.options[chosen.index];
  const current = (): Selection =>
    select(tableOf(node), declaration, filledIn(encodedAttributes(variant.node, chosen.value), inherited), budget);
  for (const selected of [true, false]) {
    for (const _ of withAndWithoutDefaults(variant, chosen.value)) {
      const { row, failure } = current();
      const fits = selected ? row.type === variant.key : row.derived.includes(variant.key);
      if (fits && failure === undefined) return { ...chosen, selected } satisfies Chosen;
    }
  }

  const selection = current();
  if (!refuses(encoder, node, selection)) {
    const { test, type, derived } = selection.row;
    const values = [type ?? [], derived].flat();
    const expected = `${either(values.map((key) => `"${key}"`))}, as ${test ? `"${test.source}" is true` : "no alternative's test is true"}`;
    const issue = encoder.report("value", `Expected type to be ${expected}, found "${variant.key}"`);
    Object.assign(issue, { code: "invalid_value", values, path: ["type"] });
  }
  return chosen;
}

import { setOwn } from "../builders/any-element.js";
import { type Declaration, onlyField, type RecordNode } from "../plan/node.js";
import { entryOf, keysOf } from "../plan/record.js";
import { show } from "../restrictions/messages.js";
import { skipElement } from "../text/tree.js";
import { checkKey } from "../validation/encode/record.js";
import { either, tag } from "../validation/phrases.js";
import { bindText } from "../validation/simple.js";
import { bindAttributes } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindLooseText } from "./children.js";
import { bindElement } from "./element.js";
import type { Instance } from "./instance.js";
import { isAbsent, skipAbsent } from "./tolerance/empty-child.js";
import { cureForElement, foundTag, namesakeOf, suggest } from "./tolerance/hints.js";
import { prefixSkips } from "./tolerance/skipped.js";
import { skipsElement } from "./tolerance/unknown.js";

/** Binds the children of the element at hand by their names. */
export function bindRecord(binder: Binder, node: RecordNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor, issues, options } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const field = onlyField(node);
  const entry = entryOf(node);
  const { allowed, needed } = keysOf(node);
  const entries = new Map<string, { key: string; ordinal: number; values: unknown[]; valid: boolean }>();
  if (cursor.attributeCount > 0) bindAttributes(binder, undefined, [], declaration.strict, instance);

  for (;;) {
    const more = cursor.next(false);
    if (cursor.text !== "" && !bindLooseText(binder, node.body.get(), [], ordinal, start)) return undefined;
    if (!more) break;
    const { local, ordinal: child } = cursor;
    const { uri } = entry.declaration;
    let known = entries.get(local);
    if ((cursor.uri !== uri && !options.ignoreNamespaces) || allowed?.has(local) === false) {
      refuseChild(binder, uri, allowed);
    } else if (isAbsent(binder, { node: entry, field, route: [] })) skipAbsent(binder);
    else if (known !== undefined && !field.repeated) {
      const message = `Expected only one ${foundTag(cursor)}, found another. To take several, make the record's values arrays`;
      binder.report("unexpected", message, child).path.push(known.key);
      skipElement(cursor);
    } else {
      if (known === undefined) {
        const key = checkKey(binder, node, local, () => bindText(binder, node.keys, local, binder, child), child);
        known = { key: key ?? local, ordinal: child, values: [], valid: true };
        entries.set(local, known);
      }
      const mark = issues.length;
      const skips = binder.skipped.length;
      const named = binder.identity.watching ? { ...entry, declaration: { ...entry.declaration, local } } : entry;
      known.values.push(bindElement(binder, named));
      if (field.repeated && (issues.length > mark || binder.skipped.length > skips)) {
        binder.prefix(mark, known.values.length - 1);
        prefixSkips(binder, skips, known.values.length - 1);
        binder.repeated.push(child);
        binder.setAside(field.type, known.values, mark);
      }
      known.valid &&= issues.length === mark;
      binder.prefix(mark, known.key);
      prefixSkips(binder, skips, known.key);
    }
    if (issues.length > start && binder.overflows(start)) return undefined;
  }

  const record: Record<string, unknown> = {};
  const taken = new Set<string>();
  for (const local of new Set([...needed, ...entries.keys()])) {
    const known = entries.get(local);
    const key = known?.key ?? (bindText(binder, node.keys, local, binder, ordinal) as string);
    const mark = issues.length;
    let value = field.repeated ? known?.values : known?.values[0];
    binder.takeBack(known?.values);
    if (known === undefined) value = binder.absent(field, ordinal, () => `the element ${tag(local)}`);
    else if (field.repeated && known.valid) value = binder.refine(field.type, value, mark, known.ordinal);
    for (const issue of issues.slice(mark)) {
      issue.at = { ...issue.at, ordinal, steps: [{ ...issue.at.steps[0], local }, ...issue.at.steps.slice(1)] };
    }
    if (taken.has(key)) binder.report("value", `Two names both give the key ${show(key)}`, known?.ordinal ?? ordinal);
    taken.add(key);
    if (value !== undefined) setOwn(record, key, value);
    if (issues.length > mark && binder.failsAt(key, mark, start)) break;
  }
  return record;
}

function refuseChild(binder: Binder, uri: string, allowed: ReadonlySet<unknown> | undefined): void {
  const { cursor } = binder;
  if (!skipsElement(binder)) {
    const locals = [...(allowed ?? [cursor.local])] as string[];
    const names = locals.map((local) => ({ uri, local }));
    // A record's keys keep their case, whatever the options.
    const isMisplaced = locals.includes(cursor.local);
    const near = isMisplaced ? undefined : namesakeOf(cursor, names);
    const hint = near ? ` Did you mean ${tag(near.local)}?` : suggest(cursor, names, tag, binder.plan?.uris);
    // With a prefix, it is more likely an extension than an entry.
    const isEntry = near !== undefined || (isMisplaced && cursor.prefix === "");
    const cure = isEntry ? "" : ` ${cureForElement(cursor.uri)}`;
    const message = `Unexpected element ${foundTag(cursor)}.${hint || ` Expected ${either(locals.map(tag))}.`}${cure}`;
    binder.report("unexpected", message, cursor.ordinal);
  }
  skipElement(cursor);
}

import { setOwn } from "../builders/any-element.js";
import {
  type Body,
  type Declaration,
  type ElementNode,
  onlyField,
  type RecordNode,
  type TermNode,
  type WildcardNode,
} from "../plan/node.js";
import { entryOf, isEntry, keysOf, withName } from "../plan/record.js";
import { isTuple } from "../plan/shapes/tuple.js";
import { show } from "../restrictions/messages.js";
import { skipElement } from "../text/tree.js";
import { checkKey } from "../validation/encode/record.js";
import { either, tag } from "../validation/phrases.js";
import { bindText } from "../validation/simple.js";
import { readAny } from "./any-type.js";
import { bindAttributes } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindLooseText } from "./children.js";
import { bindElement } from "./element.js";
import type { Instance } from "./instance.js";
import { isAbsent, skipAbsent } from "./tolerance/empty-child.js";
import { cureForElement, foundTag, namesakeOf, suggest } from "./tolerance/hints.js";
import { prefixSkips } from "./tolerance/skipped.js";
import { skipsElement } from "./tolerance/unknown.js";
import { bindPosition } from "./tuple.js";

/** Binds the children of the element at hand by their names. */
export function bindRecord(binder: Binder, node: RecordNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor, issues, options } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const reader = new RecordReader(binder, node, ordinal);
  if (cursor.attributeCount > 0) bindAttributes(binder, undefined, [], declaration.strict, instance);

  for (;;) {
    const more = cursor.next(false);
    if (cursor.text !== "" && !bindLooseText(binder, node.body.get(), [], ordinal, start)) return undefined;
    if (!more) return reader.finish({}, start);
    if (isEntry(node, cursor, options.ignoreNamespaces)) reader.take();
    else refuseChild(binder, entryOf(node).declaration.uri, keysOf(node).allowed);
    if (issues.length > start && binder.overflows(start)) return undefined;
  }
}

/** Whether an object's catchall takes the child at hand, should no field do so. It cannot have a field's key. */
export function isExtra({ cursor, options }: Binder, { catchall, byKey }: Body): boolean {
  if (catchall === undefined || byKey.has(cursor.local)) return false;
  return isEntry(catchall.record, cursor, options.ignoreNamespaces);
}

/** Gathers children by their names, for a record or an object's catchall. */
export class RecordReader {
  private readonly entries = new Map<string, { key: string; ordinal: number; values: unknown[]; valid: boolean }>();

  constructor(
    private readonly binder: Binder,
    private readonly node: RecordNode,
    /** That of the element which has the children. */
    private readonly ordinal: number,
  ) {}

  /** Binds the child at hand. */
  take(): void {
    const { binder, node, entries } = this;
    const { cursor, issues } = binder;
    const { local, ordinal: child } = cursor;
    const field = onlyField(node);
    let known = entries.get(local);
    if (isAbsent(binder, { node: entryOf(node), field, route: [] })) skipAbsent(binder);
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
      known.values.push(this.bindEntry(field.node as TermNode, known.values.length));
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
  }

  private bindEntry(given: TermNode, index: number): unknown {
    const { binder } = this;
    const term = binder.identity.watching ? withName(given, binder.cursor.local) : given;
    const entry = (term.kind === "repeat" ? term.item : term) as ElementNode | WildcardNode;
    if (isTuple(term)) return bindPosition(binder, term, index, entry);
    return entry.kind === "element" ? bindElement(binder, entry) : readAny(binder);
  }

  /** Puts the entries into `record`. `start` is how many issues there were before the element. */
  finish(record: Record<string, unknown>, start: number): Record<string, unknown> {
    const { binder, node, entries, ordinal } = this;
    const { issues } = binder;
    const field = onlyField(node);
    const taken = new Set<string>();
    for (const local of new Set([...keysOf(node).needed, ...entries.keys()])) {
      const known = entries.get(local);
      const key = known?.key ?? (bindText(binder, node.keys, local, binder, ordinal) as string);
      const mark = issues.length;
      const isSingle = !field.repeated || (known?.values.length === 1 && entryOf(node).kind !== "element");
      let value = isSingle ? known?.values[0] : known?.values;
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
    const isMeant = near !== undefined || (isMisplaced && cursor.prefix === "");
    const cure = isMeant ? "" : ` ${cureForElement(cursor.uri)}`;
    const message = `Unexpected element ${foundTag(cursor)}.${hint || ` Expected ${either(locals.map(tag))}.`}${cure}`;
    binder.report("unexpected", message, cursor.ordinal);
  }
  skipElement(cursor);
}

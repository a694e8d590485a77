import { type AnyElement, type DerivedElement, setOwn } from "../builders/any-element.js";
import { namedType } from "../plan/named-type.js";
import type { Declaration, TypeNode } from "../plan/node.js";
import { inconsistencyOf, nillable, undeclared, type Wildcard } from "../plan/wildcard.js";
import { show } from "../restrictions/messages.js";
import { attributesOf, type Cursor } from "../text/cursor.js";
import { toClark, XSD_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import { usedPrefixes } from "../text/prefixes.js";
import { record, type TreeElement } from "../text/tree.js";
import { tag } from "../validation/phrases.js";
import { assessAttribute } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindContent, bindElement } from "./element.js";
import { AS_DECLARED, instanceAttribute, reportXsi } from "./instance.js";
import { foundTag, KEEP_UNKNOWN } from "./tolerance/hints.js";
import { prefixSkips } from "./tolerance/skipped.js";
import { refuseUndeclared, refuseUndeclaredNames } from "./tolerance/undeclared.js";
import { typeNameIn, undeclaredTypePrefix } from "./xsi-type.js";

const XSI_TYPE = `{${XSI_NAMESPACE}}type`;
const ANY_TYPE = `{${XSD_NAMESPACE}}anyType`;

/** Binds an element that a wildcard matched. */
export function bindWildcard(binder: Binder, wildcard: Wildcard): AnyElement | DerivedElement {
  const { cursor } = binder;
  binder.trace?.(binder);
  const fault = wildcard.namesakes && inconsistencyOf(wildcard, toClark(cursor.uri, cursor.local), typeNameIn(cursor));
  if (fault) binder.report("value", fault, cursor.ordinal);
  return bindFree(binder, wildcard);
}

/** Binds that element, or one within it, by what the wildcard knows. */
function bindFree(binder: Binder, wildcard: Wildcard): AnyElement | DerivedElement {
  const { cursor, identity } = binder;
  const qname = toClark(cursor.uri, cursor.local);
  const known = wildcard.process === "skip" ? undefined : wildcard.elements.get().get(qname)?.get();
  if (known !== undefined)
    return bindTyped(binder, (otherAttributes) => bindElement(binder, known, { ...AS_DECLARED, otherAttributes }));

  // What is skipped is out of reach of selectors too: XSD 1.1 §3.11.4.
  const entered = wildcard.process !== "skip" && identity.watching && identity.enter(cursor, cursor.ordinal);
  if (wildcard.process === "strict" && typeOf(binder, wildcard) === undefined) {
    const found = cursor.prefix ? foundTag(cursor) : tag(qname);
    const unknown = `Expected a known element, as the wildcard is strict, found ${found}. ${KEEP_UNKNOWN}`;
    binder.report("unexpected", undeclaredTypePrefix(cursor) ?? unknown, cursor.ordinal);
  }
  const value = wildcard.process === "skip" ? readAny(binder) : bindAnyType(binder, wildcard, undefined);
  if (entered) identity.leave();
  return value;
}

/** The type that the element's `xsi:type` names, if it is known; null for `anyType`, which says nothing. */
function typeOf(binder: Binder, wildcard: Wildcard): TypeNode | null | undefined {
  const name = typeNameIn(binder.cursor);
  if (name === undefined) return undefined;
  return name === ANY_TYPE ? null : namedType(name, wildcard.types ?? binder.types, wildcard.builtins);
}

function bindTyped(binder: Binder, bind: (otherAttributes: Record<string, string>) => unknown): DerivedElement {
  const { cursor } = binder;
  const start = binder.issues.length;
  const qname = toClark(cursor.uri, cursor.local);
  const type = typeNameIn(cursor) ?? null;
  const attributes = {};
  refuseUndeclared(binder, cursor);
  const skips = binder.skipped.length;
  const value = bind(attributes);
  prefixSkips(binder, skips, "value");
  binder.prefix(start, "value");
  return { qname, type, value, attributes };
}

/** Binds an element that may have any content: by its `xsi:type` if that is known, else as it stands. */
export function bindAnyType(
  binder: Binder,
  wildcard: Wildcard,
  declaration: Declaration | undefined,
): AnyElement | DerivedElement {
  const { cursor } = binder;
  const type = typeOf(binder, wildcard);
  // With a set of named types, as from an XSD, a type is all that its element may have.
  const closed = (wildcard.types ?? binder.types) !== undefined;
  if (type) {
    const own = { ...(declaration ?? undeclared(cursor.uri, cursor.local)), strict: closed };
    const node = declaration === undefined ? nillable(type) : type;
    return bindTyped(binder, (otherAttributes) =>
      bindContent(binder, node, own, { typed: true, nillable: true, otherAttributes }),
    );
  }
  if (type === undefined && closed) refuseUnknownType(binder, wildcard);

  const { ordinal } = cursor;
  let value: AnyElement;
  if (wildcard.informed || closed || binder.identity.watching) {
    const element = record(cursor);
    const skips = binder.skipped.length;
    assess(binder, wildcard, element);
    // The value has all of the content, also what its declarations passed over.
    binder.skipped.length = skips;
    value = binder.within(element, () => readAny(binder));
  } else value = readAny(binder);

  const constant = declaration?.constant;
  if (constant?.implied && value.children.length === 0 && value.text === "") return value;
  if (constant !== undefined && value.children.length === 0) value.text ||= constant.text;
  if (constant?.fixed && (value.children.length > 0 || value.text !== constant.text)) {
    binder.report("value", `Expected the fixed text ${show(constant.text)}, found ${show(value.text)}`, ordinal);
  }
  return value;
}

function refuseUnknownType(binder: Binder, { keepsUnknownTypes }: Wildcard): void {
  const text = instanceAttribute(binder.cursor, "type");
  if (text === undefined || keepsUnknownTypes) return;
  const unknown = `Expected xsi:type to name a known type, found ${show(text)}. ${KEEP_UNKNOWN}`;
  reportXsi(binder, "value", "type", undeclaredTypePrefix(binder.cursor) ?? unknown);
}

/** Validates what is known within content that is otherwise free: lax assessment, XSD §3.3.4. */
function assess(binder: Binder, wildcard: Wildcard, element: TreeElement): void {
  const { identity, issues } = binder;
  const start = issues.length;
  binder.within(element, () => {
    for (const name of attributesOf(binder.cursor))
      assessAttribute(binder, wildcard, "lax", name, name.value, element.ordinal);
  });

  const closed = (wildcard.types ?? binder.types) !== undefined;
  for (const [index, child] of element.children.entries()) {
    const mark = issues.length;
    binder.within(child, () => {
      const type = closed ? typeOf(binder, wildcard) : null;
      if (type || wildcard.elements.get().has(toClark(child.uri, child.local))) bindFree(binder, wildcard);
      else {
        if (type === undefined) refuseUnknownType(binder, wildcard);
        const entered = identity.watching && identity.enter(child, child.ordinal);
        assess(binder, wildcard, child);
        if (entered) identity.leave();
      }
    });
    if (issues.length === mark) continue;
    for (const issue of issues.slice(mark))
      issue.path = ["children", index, ...(issue.path[0] === "children" ? issue.path : [])];
    if (binder.overflows(start)) return;
  }
}

/** Reads the element at hand as it stands. */
export function readAny(binder: Binder): AnyElement {
  const { cursor } = binder;
  const open = (): AnyElement => {
    if (binder.options.recover) refuseUndeclaredNames(binder);
    const attributes = {};
    for (let index = 0; index < cursor.attributeCount; index++) {
      const name = toClark(cursor.attributeUris[index] as string, cursor.attributeLocals[index] as string);
      setOwn(attributes, name, cursor.attributeValues[index]);
    }
    return { qname: toClark(cursor.uri, cursor.local), text: "", tail: "", attributes, namespaces: {}, children: [] };
  };

  const root = open();
  const ancestors = [root];
  for (let current = ancestors.at(-1); current !== undefined; current = ancestors.at(-1)) {
    const more = cursor.next(true);
    const last = current.children.at(-1);
    if (last === undefined) current.text = cursor.text;
    else last.tail = cursor.text;
    if (more) {
      const child = open();
      current.children.push(child);
      ancestors.push(child);
    } else notePrefixes(ancestors.pop() as AnyElement, cursor);
  }
  return root;
}

/** Called on the element's end tag, where its prefixes are in scope and all of its text has been seen. */
function notePrefixes({ text, attributes, children, namespaces }: AnyElement, cursor: Cursor): void {
  for (const value of [text, ...Object.values(attributes), ...children.map(({ tail }) => tail)]) {
    for (const [prefix, uri] of usedPrefixes(value, cursor)) setOwn(namespaces, prefix, uri);
  }
  // Only in an `xsi:type` is it certain that a word with no prefix is a name in the default namespace.
  const uri = attributes[XSI_TYPE]?.includes(":") === false ? cursor.lookup("") : "";
  if (uri) namespaces[""] = uri;
}

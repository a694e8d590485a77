import type { AnyElement } from "../builders/any-element.js";
import type { AnyAttributesNode, Body, ElementNode, Field, Leaf, WildcardNode } from "../plan/node.js";
import { undeclared, type Wildcard } from "../plan/wildcard.js";
import { bindWildcard, readAny } from "../read/any-type.js";
import { assessAttribute } from "../read/attributes.js";
import { Binder } from "../read/binder.js";
import { fromClark, XML_NAMESPACE, XMLNS_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import { emptyElement, nestedLookup, TreeCursor, type TreeElement } from "../text/tree.js";
import { type Chosen, type Slots, Typed } from "../validation/encode/encoded.js";
import { verbatims } from "../validation/encode/verbatim.js";
import type { Emitter } from "./emitter.js";
import { rehearse } from "./rehearse.js";

export type Draft = Partial<AnyElement> & { qname: string };

export const XSI_TYPE = `{${XSI_NAMESPACE}}type`;

/** Binds the prefixes that a record of attributes declares. */
export function declareAll({ writer }: Emitter, attributes: Record<string, string>): void {
  for (const [name, value] of Object.entries(attributes)) {
    const { uri, local } = fromClark(name);
    if (uri === XMLNS_NAMESPACE) writer.declare(local, value);
  }
}

/** Writes a record of attributes. `field` is the wildcard that they belong to; `own` are those to leave out. */
export function emitAttributes(
  emitter: Emitter,
  attributes: Record<string, string>,
  field?: Field,
  own?: (name: string) => boolean,
): void {
  const wildcard = (field?.node as AnyAttributesNode | undefined)?.wildcard;
  for (const [clark, value] of Object.entries(attributes)) {
    const name = fromClark(clark);
    if (name.uri === XMLNS_NAMESPACE) continue;
    const mark = emitter.issues.length;
    const reserved = name.uri === XSI_NAMESPACE && (name.local === "type" || name.local === "nil");
    if (reserved || (own?.(clark) && name.uri !== XSI_NAMESPACE)) {
      emitter.report("unexpected", `The attribute "${clark}" follows from the value, and cannot be given as well`);
    } else if (!own?.(clark)) emitter.writer.attribute(name.uri, name.local, value);
    if (wildcard !== undefined && name.uri !== XSI_NAMESPACE && needsAssessing(emitter, wildcard)) {
      const declared = Object.entries(attributes).filter(([key]) => fromClark(key).uri === XMLNS_NAMESPACE);
      const namespaces = Object.fromEntries(declared.map(([key, uri]) => [fromClark(key).local, uri]));
      assess(emitter, { qname: "a", namespaces }, (binder) =>
        assessAttribute(binder, wildcard, wildcard.process, name, value, -1),
      );
    }
    emitter.prefix(mark, clark);
  }
}

export function needsAssessing({ identity, types }: Emitter, { informed, process }: Wildcard): boolean {
  return informed || process === "strict" || identity.watching || types !== undefined;
}

function treeOf(element: Draft, parent: TreeElement | undefined, counter: { next: number }): TreeElement {
  const attributes = Object.entries(element.attributes ?? {}).map(([name, value]) => ({ ...fromClark(name), value }));
  const declarations = Object.entries(element.namespaces ?? {});
  const outermost = (prefix: string): string | undefined =>
    prefix === "" ? "" : prefix === "xml" ? XML_NAMESPACE : undefined;
  const lookup = nestedLookup(declarations, parent?.lookup ?? outermost);
  const tree = emptyElement(fromClark(element.qname), attributes, lookup, parent);
  tree.ordinal = counter.next++;
  tree.declarations = declarations;
  tree.closing = element.text ?? "";
  for (const child of element.children ?? []) {
    tree.children.push(Object.assign(treeOf(child, tree, counter), { before: tree.closing }));
    tree.closing = child.tail ?? "";
  }
  return tree;
}

/** Free content is checked the way it will be read: by the binder, whose IDs and keys join the writer's. */
export function assess(emitter: Emitter, element: Draft, bind: (binder: Binder) => void): void {
  const cursor = new TreeCursor(treeOf(element, undefined, { next: 0 }));
  const binder = new Binder(cursor, {}, { limits: emitter.limits, identity: emitter.identity });
  binder.types = emitter.types;
  cursor.next(false);
  emitter.identity.lend(binder, () => bind(binder));
  for (const issue of binder.issues)
    emitter.issues.push({ ...issue, path: issue.path[0] === "value" ? [] : issue.path });
}

/** The field's element that has the same name as one of a wildcard. */
function rivalOf(body: Body, qname: string): Leaf | undefined {
  const { uri, local } = fromClark(qname);
  return body.named.get(local)?.find(({ node }) => (node as ElementNode).declaration.uri === uri);
}

/** The names of the elements that wildcards hold in an encoded field. */
function namesIn(encoded: unknown): string[] {
  if (Array.isArray(encoded)) return encoded.flatMap(namesIn);
  if (typeof encoded !== "object" || encoded === null) return [];
  const { qname, value } = (encoded instanceof Typed ? encoded.element : encoded) as Partial<Draft & Chosen>;
  return qname === undefined ? namesIn(value) : [qname];
}

/**
 * Where children have no order, a wildcard may hold a second element of a field's name. This gives the body to write
 * wildcards by, in which the fields that have their one element are no rivals of theirs.
 */
export function besideFullFields(body: Body, isPresent: (field: Field) => boolean): Body {
  if (body.order !== "any" || body.wildcards.length === 0) return body;
  const isFull = ({ field, inArray }: Leaf): boolean =>
    !field.recurs && !inArray && isPresent(field) && body.wildcards.every((leaf) => leaf.field !== field);
  const named = [...body.named].map(([local, leaves]) => [local, leaves.filter((leaf) => !isFull(leaf))] as const);
  return { ...body, named: new Map(named) };
}

/** The same for some slots, with the wildcards that hold such an element last, as the field's own must come first. */
export function allowingSeconds(body: Body, slots: Slots): Body {
  const holdsNamesake = (field: Field): boolean =>
    namesIn(slots[field.slot]).some((qname) => rivalOf(body, qname) !== undefined);
  const last = new Set(body.wildcards.map(({ field }) => field).filter(holdsNamesake));
  if (last.size === 0) return body;
  const children = [...body.children.filter((field) => !last.has(field)), ...last];
  return { ...besideFullFields(body, ({ slot }) => slots[slot] !== undefined), children };
}

export function emitWildcard(emitter: Emitter, { wildcard }: WildcardNode, encoded: unknown, body: Body): undefined {
  const { qname } = encoded instanceof Typed ? encoded.element : (encoded as Draft);
  const [own] = body.wildcards.filter(({ node }) => (node as WildcardNode).wildcard === wildcard);
  const rival = rivalOf(body, qname);
  if (rival !== undefined && (body.order === "any" || (body.order === "keys" && rival.field === own?.field))) {
    emitter.report("value", `The element ${qname} would be read back as "${rival.node.label}", not as a wildcard`);
  }

  if (encoded instanceof Typed) return emitTyped(emitter, encoded);
  const element = untyped(emitter, encoded as Draft);
  if (
    wildcard.process !== "skip" &&
    (needsAssessing(emitter, wildcard) || element.attributes?.[XSI_TYPE] !== undefined)
  ) {
    assess(emitter, element, (binder) => bindWildcard(binder, wildcard));
  }
  emitAny(emitter, element);
}

function emitAny(emitter: Emitter, element: Draft): void {
  const name = fromClark(element.qname);
  if (verbatims.support?.emit(emitter, name, element)) return;
  emitter.writer.start(name.uri, name.local);
  emitAnyContent(emitter, element);
  emitter.writer.end();
}

function emitTyped(emitter: Emitter, typed: Typed): undefined {
  const start = emitter.issues.length;
  const { element, node, value } = typed;
  const { uri, local } = fromClark(element.qname);
  setAside(emitter, typed);
  // Its other attributes are in the text.
  if (verbatims.support?.has(element)) emitter.extra = undefined;
  verbatims.support?.carry(element, value);
  if (node.kind === "element") emitter.element(node.declaration, node.content, value);
  else emitter.element(undeclared(uri, local), node, value);
  emitter.prefix(start, "value");
}

/** An element whose typed descendants have become what reading them back would give. */
export function untyped(emitter: Emitter, element: Draft): Draft {
  let children: Draft[] | undefined;
  for (const [index, child] of element.children?.entries() ?? []) {
    const mark = emitter.issues.length;
    const plain = child instanceof Typed ? rewritten(emitter, child) : untyped(emitter, child);
    emitter.prefix(mark, index);
    emitter.prefix(mark, "children");
    if (plain === child) continue;
    verbatims.support?.carry(child, plain);
    children ??= [...(element.children as Draft[])];
    children[index] = plain;
  }
  return children === undefined ? element : { ...element, children: children as AnyElement[] };
}

function rewritten(emitter: Emitter, typed: Typed): Draft {
  const { qname, tail } = typed.element as Draft;
  const written = rehearse(emitter, (draft) => emitTyped(draft, typed));
  if (!Array.isArray(written)) return { ...readAny(new Binder(written(), {}, { limits: emitter.limits })), tail };
  emitter.issues.push(...written);
  return { qname };
}

export function setAside(emitter: Emitter, { element }: Typed): void {
  emitter.extra = { ...emitter.extra, ...element.attributes };
  if (element.type != null) emitter.typeName = fromClark(element.type);
}

export function emitAnyContent(
  emitter: Emitter,
  { attributes = {}, namespaces = {}, text = "", children = [] }: Draft,
): void {
  const { writer, issues } = emitter;
  const start = issues.length;
  const blame = (mark: number, ...path: PropertyKey[]): void => {
    for (const key of issues.length > mark ? path.reverse() : []) emitter.prefix(mark, key);
  };

  for (const [prefix, uri] of Object.entries(namespaces)) writer.declare(prefix, uri);
  declareAll(emitter, attributes);
  if (attributes[XSI_TYPE]?.includes(":") === false && namespaces[""] === undefined) writer.prefixFor("");
  blame(start, "namespaces");
  emitter.finishStartTag((name) => Object.hasOwn(attributes, name));
  for (const [name, value] of Object.entries(attributes)) {
    const { uri, local } = fromClark(name);
    const mark = issues.length;
    if (uri !== XMLNS_NAMESPACE) writer.attribute(uri, local, value);
    blame(mark, "attributes", name);
  }

  writer.inline();
  let mark = issues.length;
  writer.text(text);
  blame(mark, "text");
  for (const [index, child] of children.entries()) {
    mark = issues.length;
    emitAny(emitter, child);
    const end = issues.length;
    writer.text(child.tail ?? "");
    blame(end, "tail");
    blame(mark, "children", index);
    if (emitter.overflows(start)) return;
  }
}

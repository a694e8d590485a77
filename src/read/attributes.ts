import { setOwn } from "../builders/any-element.js";
import { profileOf } from "../compile/profile.js";
import type { AnyAttributesNode, Body, Field, SimpleNode } from "../plan/node.js";
import { toSlot } from "../plan/slots.js";
import type { Wildcard } from "../plan/wildcard.js";
import { plainDatatype } from "../restrictions/plain.js";
import { indexOfAttribute } from "../text/cursor.js";
import { type Name, toClark, XMLNS_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import { usedPrefixes } from "../text/prefixes.js";
import type { RawIssue } from "../validation/issue.js";
import { bindFixed, bindText } from "../validation/simple.js";
import type { Binder } from "./binder.js";
import type { Instance } from "./instance.js";
import { hintAtEmpty, isAbsentText } from "./tolerance/empty.js";
import { KEEP_UNKNOWN, matchLoosely, namesakeOf, suggestAttribute } from "./tolerance/hints.js";
import { noteSkip } from "./tolerance/skipped.js";
import { refuseUndeclared } from "./tolerance/undeclared.js";
import { adviseLater } from "./tolerance/unknown.js";

/** Binds the attributes of the start tag at hand. An element of a simple type has no body. */
export function bindAttributes(
  binder: Binder,
  body: Body | undefined,
  slots: unknown[],
  strict: boolean,
  { otherAttributes }: Instance,
): void {
  const { cursor, issues } = binder;
  const { attributeCount, attributeUris, attributeLocals, attributeValues, ordinal } = cursor;
  const start = issues.length;
  let previous: Field | undefined;
  for (let index = 0; index < attributeCount; index++) {
    let field = previous === undefined ? body?.firstAttribute : previous.nextAttribute;
    if (body !== undefined && field?.local !== attributeLocals[index]) {
      field = body.attributes.get(attributeLocals[index] as string)?.[0];
      if (field !== undefined) profileOf(body).seen.add(field.local);
      if (previous === undefined) body.firstAttribute = field;
      else previous.nextAttribute = field;
    }
    if (field === undefined || field.uri !== attributeUris[index] || binder.tolerant) {
      field = otherAttribute(binder, body, slots, index, strict, otherAttributes);
      if (issues.length > start && binder.overflows(start)) return;
      if (field === undefined) continue;
    }
    previous = field;
    const mark = issues.length;
    const value = bindAttribute(binder, field, attributeValues[index] as string, ordinal);
    slots[field.slot] = toSlot(value);
    if (issues.length > mark && binder.failsAt(field.key, mark, start)) return;
  }
}

function bindAttribute(binder: Binder, field: Field, text: string, ordinal: number): unknown {
  const { issues } = binder;
  const mark = issues.length;
  const node = field.node as SimpleNode;
  const value =
    field.fixed === undefined
      ? bindText(binder, node, text, binder, ordinal)
      : bindFixed(binder, field.fixed, node, text, binder, ordinal);
  if (binder.collecting || binder.atoms.length > 0) binder.identity.attribute(field, ordinal);
  if (issues.length > mark) {
    for (const { at } of issues.slice(mark)) at.steps = [{ local: field.local, attribute: true }];
    hintAtEmpty(binder, node, text, mark);
  }
  return value;
}

/** Whether `emptyAsAbsent` has an attribute of the start tag at hand passed over. */
export function isAbsentAttribute(binder: Binder, field: Field, text: string): boolean {
  const bind = (): unknown => bindAttribute(binder, field, text, binder.cursor.ordinal);
  return isAbsentText(binder, field.node as SimpleNode, text, bind);
}

export function refusesUnknown({ options }: Binder, strict: boolean): boolean {
  return options.unknownAttributes === undefined ? strict : options.unknownAttributes === "error";
}

/** The slow way for an attribute: finds its field, or else deals with it. */
function otherAttribute(
  binder: Binder,
  body: Body | undefined,
  slots: unknown[],
  index: number,
  strict: boolean,
  others: Record<string, string> | undefined,
): Field | undefined {
  const { cursor, options } = binder;
  const name = { uri: cursor.attributeUris[index] as string, local: cursor.attributeLocals[index] as string };
  const text = cursor.attributeValues[index] as string;
  const fields = body?.attributeFields ?? [];
  const instance =
    name.uri === XSI_NAMESPACE && /^(type|nil|schemaLocation|noNamespaceSchemaLocation)$/.test(name.local);

  const candidates = binder.loose && !instance ? fields : body?.attributes.get(name.local);
  const field = candidates && matchLoosely(name, candidates, instance ? {} : options);
  const exact = binder.loose && field !== undefined ? indexOfAttribute(cursor, field.uri, field.local) : -1;
  const outranked = exact >= 0 && exact !== index;
  if (field !== undefined && !outranked) {
    if (isAbsentAttribute(binder, field, text)) return undefined;
    if (slots[field.slot] === undefined) return field;
    complain(binder, name, `Expected one attribute "${field.local}", found a second as "${name.local}"`);
    return undefined;
  }
  if (instance && !name.local.endsWith("Location")) return undefined;

  const rest = body?.anyAttributes;
  const wildcard = (rest?.node as AnyAttributesNode | undefined)?.wildcard;
  if (rest !== undefined && wildcard?.allows(name.uri, name.local)) {
    slots[rest.slot] ??= {};
    const mark = binder.issues.length;
    keepAttribute(binder, slots[rest.slot] as Record<string, string>, name, text);
    if (!instance) wildcard.reader.attribute(binder, wildcard, wildcard.process, name, text, cursor.ordinal);
    binder.prefix(mark, toClark(name.uri, name.local));
    binder.prefix(mark, rest.key);
    return undefined;
  }

  // An XPath field may well be what reads it.
  if (body !== undefined && body.xpaths.length > 0) return undefined;
  const refused = refusesUnknown(binder, strict || rest !== undefined);
  if (others !== undefined && (instance || !strict || !refused)) keepAttribute(binder, others, name, text);
  else if (instance) return undefined;
  else if (refused) refuseAttribute(binder, name, body, slots);
  else skipAttribute(binder, name);
  return undefined;
}

export function skipAttribute(binder: Binder, name: Name): void {
  const describe = (): string => `the attribute "${toClark(name.uri, name.local)}"`;
  noteSkip(binder, binder.options.unknownAttributes, describe, binder.cursor.ordinal, name);
}

/** One that looks meant for a field, be it an attribute or an element, would be lost by passing over it. */
function refuseAttribute(binder: Binder, name: Name, body: Body | undefined, slots: readonly unknown[]): void {
  const { cursor } = binder;
  const lacking = (body?.attributeFields ?? []).filter(({ uri, local }) => indexOfAttribute(cursor, uri, local) < 0);
  const hint = suggestAttribute(name, lacking, cursor, binder.plan?.uris);
  const cure = namesakeOf(name, lacking) ? "" : ' To pass over unknown attributes, set unknownAttributes: "ignore"';
  const issue = complain(binder, name, `Unexpected attribute "${toClark(name.uri, name.local)}"`);
  const field = cure !== "" && name.uri === "" ? body?.named.get(name.local)?.[0]?.field : undefined;
  const isMeantForElement = (): boolean => field !== undefined && slots[field.slot] === undefined;
  adviseLater(issue, () => (isMeantForElement() ? "The schema has it as an element" : (hint + cure).trim()));
}

function complain(binder: Binder, attribute: Name, message: string, ordinal = binder.cursor.ordinal): RawIssue {
  const issue = binder.report("unexpected", message, ordinal, [{ local: attribute.local, attribute: true }]);
  issue.cause = { attribute };
  return issue;
}

/** A record of attributes has nowhere else for the prefixes that its values use, so it has their declarations too. */
function keepAttribute(binder: Binder, record: Record<string, string>, name: Name, text: string): void {
  refuseUndeclared(binder, name, true);
  setOwn(record, toClark(name.uri, name.local), text);
  if (name.uri === XSI_NAMESPACE) return;
  for (const [prefix, uri] of usedPrefixes(text, binder)) record[toClark(XMLNS_NAMESPACE, prefix)] = uri;
}

/** Validates an attribute that a wildcard took, if it is known. */
export function assessAttribute(
  binder: Binder,
  wildcard: Wildcard,
  process: Wildcard["process"],
  name: Name,
  text: string,
  ordinal: number,
): void {
  const clark = toClark(name.uri, name.local);
  const known = process === "skip" ? undefined : wildcard.attributes.get().get(clark)?.get();
  if (known !== undefined) bindAttribute(binder, known, text, ordinal);
  else if (process === "strict") {
    complain(
      binder,
      name,
      `Expected a known attribute, as the wildcard is strict, found "${clark}". ${KEEP_UNKNOWN}`,
      ordinal,
    );
  } else if (binder.collecting) {
    binder.atoms.push({ datatype: plainDatatype("string"), value: text });
    binder.identity.attribute(name, ordinal);
  }
}

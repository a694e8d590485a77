import {
  type Body,
  type ComplexUnionNode,
  type Declaration,
  type DerivedNode,
  isOnlyNil,
  isSimple,
  type SimpleNode,
  type TypeNode,
  type Variant,
} from "../plan/node.js";
import { namedType } from "../plan/wildcard.js";
import { show } from "../restrictions/messages.js";
import { trim } from "../restrictions/white-space.js";
import { notBlank } from "../text/characters.js";
import type { Cursor } from "../text/cursor.js";
import { isNCName, type Name, toClark, XSD_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import { skipElement } from "../text/tree.js";
import type { Rule } from "../validation/issue.js";
import { bindText } from "../validation/simple.js";
import { bindAttributes, indexOfAttribute } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindBody } from "./body.js";
import { bindContent, bindPlain, bindSimpleContent, readText } from "./element.js";
import { either, matchLoosely, suggest } from "./hints.js";

export function instanceAttribute(cursor: Cursor, local: "type" | "nil"): string | undefined {
  const index = indexOfAttribute(cursor, XSI_NAMESPACE, local);
  return index < 0 ? undefined : trim(cursor.attributeValues[index] as string);
}

function complain(binder: Binder, rule: Rule, local: "type" | "nil", message: string): void {
  binder.report(rule, message, binder.cursor.ordinal, [{ local: `xsi:${local}`, attribute: true }]);
}

/** The name in an `xsi:type`, or undefined if it is no qualified name where it stands. */
export function resolveTypeName(cursor: Cursor, text: string): Name | undefined {
  const [local = "", prefix = "", ...more] = text.split(":").reverse();
  const uri = cursor.lookup(prefix);
  return uri !== undefined && more.length === 0 && isNCName(local) && !text.startsWith(":")
    ? { uri, local }
    : undefined;
}

function declares(body: Body | undefined, local: string): boolean {
  return body?.attributes.get(local)?.some(({ uri }) => uri === XSI_NAMESPACE) ?? false;
}

function hasOwnAttributes({ attributeUris, attributeCount }: Cursor): boolean {
  return attributeUris.some((uri, index) => index < attributeCount && uri !== XSI_NAMESPACE);
}

/** Whether a type can be nil in a way of its own, which keeps more than a bare null does. */
function keepsNil(node: TypeNode): boolean {
  if (node.kind === "object") return node.body.get().text?.node.nullable ?? false;
  const parts = node.kind === "derived" ? node.variants.map((variant) => variant.node) : [];
  return (node.kind === "complexUnion" ? node.members : parts).some((part) => part.nullable || keepsNil(part));
}

/** The members of a union that are worth trying: one that can only be nil is for nil elements, and they for it. */
export function candidatesOf({ cursor }: Binder, { members }: ComplexUnionNode): readonly TypeNode[] {
  if (!members.some(isOnlyNil)) return members;
  const nil = /^(true|1)$/.test(instanceAttribute(cursor, "nil") ?? "");
  const fitting = members.filter((member) => (nil ? member.nullable || keepsNil(member) : !isOnlyNil(member)));
  return fitting.length > 0 ? fitting : members;
}

/** Binds an element that has attributes from the `xsi` namespace. */
export function bindInstance(binder: Binder, node: TypeNode, declaration: Declaration): unknown {
  const { cursor, options } = binder;
  const { ordinal } = cursor;
  const start = binder.issues.length;
  const body = node.kind === "object" || node.kind === "holder" ? node.body.get() : undefined;
  const strict = declaration.strict || body?.strict === true;
  const typeText = declares(body, "type") ? undefined : instanceAttribute(cursor, "type");
  const nilText = declares(body, "nil") ? undefined : instanceAttribute(cursor, "nil");
  const nil = nilText === "true" || nilText === "1";
  const delegates = node.kind === "derived" || node.kind === "complexUnion";

  const settled = binder.settled?.ordinal === ordinal ? binder.settled : undefined;
  const typeChecked = (options.unknownAttributes ?? (strict ? "error" : "ignore")) === "error";
  let substitute: SimpleNode | undefined;
  if (typeText !== undefined && !delegates && node.kind !== "anyType" && settled === undefined) {
    if (typeChecked || (body?.typeName !== undefined && !options.unknownAttributes)) {
      substitute = checkType(binder, node, body, declaration, typeText);
    }
  }

  const keeps = keepsNil(node);
  if (node.kind === "complexUnion" && (keeps || node.nullable)) binder.nillableAt = ordinal;
  if (nil && node.nullable && !(keeps && (hasOwnAttributes(cursor) || (delegates && typeText !== undefined)))) {
    if (declaration.constant?.fixed) complain(binder, "value", "nil", "Expected the fixed value, found a nil element");
    refuseNilAttributes(binder, body, strict);
    readNil(binder, strict);
    return binder.refine(node, null, start, ordinal);
  }
  if (nilText !== undefined && !(delegates && keeps)) {
    if (!nil && nilText !== "false" && nilText !== "0") {
      complain(binder, "value", "nil", `Expected xsi:nil to be a boolean, found ${show(nilText)}`);
    } else if (nil && body !== undefined && keeps) {
      if (declaration.constant?.fixed)
        complain(binder, "value", "nil", "Expected the fixed value, found a nil element");
      return binder.refine(node, bindBody(binder, body, declaration, true), start, ordinal);
    } else if (nil && options.emptyAsAbsent && node.absence !== "required") {
      readNil(binder, false);
      return node.absence === "omitted" ? undefined : binder.compute(node, ordinal).value;
    } else if (
      nil ||
      (typeChecked && !keeps && !node.nullable && !settled?.nillable && binder.nillableAt !== ordinal)
    ) {
      const cure = node.absence === "required" ? "" : ". To take it as absent, set emptyAsAbsent";
      complain(binder, "value", "nil", `Expected a value, found xsi:nil on an element that is not nullable${cure}`);
      skipElement(cursor);
      return binder.refine(node, null, start, ordinal, true);
    }
  }

  if (node.kind === "derived") return bindDerived(binder, node, declaration, typeText);
  if (substitute === undefined || !isSimple(node)) return bindPlain(binder, node, declaration);
  bindAttributes(binder, undefined, [], strict);
  const text = readText(binder);
  bindSimpleContent(binder, substitute, text, declaration, ordinal);
  if (binder.issues.length > start) return text;
  const value = bindText(binder, node, text === "" ? (declaration.constant?.text ?? "") : text, binder, ordinal);
  binder.atoms.length = 0;
  return value;
}

/** A null has no room for attributes, and they are not dropped unasked. */
function refuseNilAttributes(binder: Binder, body: Body | undefined, strict: boolean): void {
  const { cursor } = binder;
  if (binder.options.unknownAttributes !== "ignore") {
    for (let index = 0; index < cursor.attributeCount; index++) {
      const local = cursor.attributeLocals[index] as string;
      const uri = cursor.attributeUris[index];
      if (
        uri === XSI_NAMESPACE ||
        !(body?.anyAttributes ?? body?.attributes.get(local)?.some((own) => own.uri === uri))
      ) {
        continue;
      }
      const cure = 'make its xml.text nullable in place of the object, or set unknownAttributes: "ignore"';
      const message = `The attribute "${local}" would be lost, as the element is nil: ${cure}`;
      binder.report("unexpected", message, cursor.ordinal, [{ local, attribute: true }]);
      return;
    }
  }
  bindAttributes(binder, undefined, [], strict);
}

/** Reads up to the end tag of a nil element. A strict one may not even hold white space: XSD §3.3.4. */
export function readNil(binder: Binder, strict: boolean): void {
  const { cursor } = binder;
  const { ordinal } = cursor;
  const start = binder.issues.length;
  const text = readText(binder);
  if (binder.issues.length === start && (strict ? text !== "" : notBlank.test(text))) {
    binder.report("unexpected", `Expected no content in a nil element, found ${show(text)}`, ordinal);
  }
  binder.identity.nil();
}

function typeNameOf(node: SimpleNode): string | undefined {
  if (node.simpleType !== undefined) return node.simpleType.name;
  return node.kind === "atom" ? toClark(XSD_NAMESPACE, node.datatype.builtin) : undefined;
}

/** Type Derivation OK (Simple): XSD §3.14.6. */
function derivesFrom(type: SimpleNode, declared: SimpleNode): boolean {
  const name = typeNameOf(declared);
  for (let step = type.simpleType; step !== undefined; step = step.base) {
    if (name !== undefined && step.name === name) return true;
  }
  return declared.kind === "union" && declared.members.some((member) => derivesFrom(type, member));
}

/** Checks an `xsi:type` where the schema has one type only. Gives the simple type that restricts it further, if any. */
function checkType(
  binder: Binder,
  node: TypeNode,
  body: Body | undefined,
  declaration: Declaration,
  text: string,
): SimpleNode | undefined {
  const name = resolveTypeName(binder.cursor, text);
  const clark = name && toClark(name.uri, name.local);
  const own = isSimple(node) ? typeNameOf(node) : body?.typeName;
  if (clark !== undefined && clark === own) return undefined;
  if (clark !== undefined && isSimple(node) && !declaration.block) {
    const type = namedType(clark, binder.types);
    if (type !== undefined && isSimple(type) && derivesFrom(type, node)) return type;
  }
  const expected = own === undefined ? "no xsi:type" : `the type ${own}`;
  const cure = 'To pass over it, set unknownAttributes: "ignore"';
  complain(binder, "unexpected", "type", `Expected ${expected}, found ${show(clark ?? text)}. ${cure}`);
  return undefined;
}

export function bindDerived(
  binder: Binder,
  node: DerivedNode,
  declaration: Declaration,
  typeText: string | undefined,
): unknown {
  const { cursor, issues } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const name = typeText === undefined ? undefined : resolveTypeName(cursor, typeText);
  const variant = typeText === undefined ? node.fallback : name && matchLoosely(name, node.variants, binder.options);
  if (variant === undefined) {
    refuseType(binder, node.variants, typeText, name);
    skipElement(cursor);
    return binder.refine(node, undefined, start, ordinal, true);
  }

  const value = bindSettled(binder, variant.node, declaration, node.nullable);
  binder.prefix(start, "value");
  return binder.refine(node, { type: variant.key, value }, start, ordinal);
}

function refuseType(binder: Binder, variants: readonly Variant[], text?: string, name?: Name): void {
  const named = variants.filter(({ local }) => isNCName(local));
  const expected = `Expected xsi:type to be ${either(named.map(({ local }) => `"${local}"`))}`;
  if (text === undefined) complain(binder, "required", "type", `${expected}, found none`);
  else if (name === undefined) {
    complain(binder, "value", "type", `${expected}, found ${show(text)}, which is no name with a declared prefix`);
  } else {
    const hint = suggest(name, named, (local) => `"${local}"`);
    complain(binder, "value", "type", `${expected}, found ${show(text)}${hint && "."}${hint}`);
  }
}

/** Binds an element as the type that its `xsi:type` was found to name. */
export function bindSettled(binder: Binder, node: TypeNode, declaration: Declaration, nillable: boolean): unknown {
  const { settled } = binder;
  binder.settled = { ordinal: binder.cursor.ordinal, nillable };
  const value = bindContent(binder, node, declaration);
  binder.settled = settled;
  return value;
}

import { instanceRulesOf } from "../plan/instance.js";
import { ancestryOf, builtinsFor, hasMemberNamed, typeNameOf } from "../plan/members.js";
import { namedType } from "../plan/named-type.js";
import { type Declaration, isSimple, type SimpleNode, type TypeNode } from "../plan/node.js";
import { clip, show } from "../restrictions/messages.js";
import type { Cursor } from "../text/cursor.js";
import { isNCName, type Name, toClark, XSI_NAMESPACE } from "../text/names.js";
import { notDeclared } from "../text/undeclared.js";
import { bindText } from "../validation/simple.js";
import { bindAttributes, refusesUnknown, skipAttribute } from "./attributes.js";
import type { Binder } from "./binder.js";
import { type Instance, instanceAttribute, isStrict, reportXsi } from "./instance.js";
import { bindSimpleContent } from "./simple.js";
import { readText } from "./text.js";

/** The name in an `xsi:type`, or undefined if it is no qualified name where it stands. */
export function resolveTypeName(cursor: Cursor, text: string): Name | undefined {
  const colon = text.indexOf(":");
  const local = text.slice(colon + 1);
  let uri = colon === 0 ? undefined : cursor.lookup(colon < 0 ? "" : text.slice(0, colon));
  // Where an alias has given a namespace to an element that had none, the name of its type goes with it.
  if (uri === "" && colon < 0 && cursor.prefix === "") uri = cursor.uri;
  return uri !== undefined && isNCName(local) ? { uri, local } : undefined;
}

/** The message for an `xsi:type` whose prefix is not declared, which would otherwise pass for an unknown type. */
export function undeclaredTypePrefix(cursor: Cursor): string | undefined {
  const text = instanceAttribute(cursor, "type") ?? "";
  const prefix = text.slice(0, Math.max(text.indexOf(":"), 0));
  if (!isNCName(prefix) || cursor.lookup(prefix) !== undefined) return undefined;
  return `xsi:type is ${show(text)}. ${notDeclared(clip(prefix))}`;
}

/** The Clark name in the `xsi:type` of the element at hand. */
export function typeNameIn(cursor: Cursor): string | undefined {
  const text = instanceAttribute(cursor, "type");
  const name = text === undefined ? undefined : resolveTypeName(cursor, text);
  return name && toClark(name.uri, name.local);
}

/** Type Derivation OK (Simple): XSD §3.14.6. */
function derivesFrom(type: SimpleNode, declared: SimpleNode, declaration: Declaration): boolean {
  return ancestryOf(type).some((name) => name === typeNameOf(declared) || hasMemberNamed(declared, name, declaration));
}

/** Checks an `xsi:type` where the schema has one type only. Gives the simple type that restricts it further, if any. */
export function checkType(
  binder: Binder,
  node: TypeNode,
  declaration: Declaration,
  text: string,
): SimpleNode | undefined {
  const own = isSimple(node) ? typeNameOf(node) : instanceRulesOf(node).body?.typeName;
  // A complex type that has a name is checked against it, strict or not.
  const refuses = refusesUnknown(binder, isStrict(node, declaration) || (!isSimple(node) && own !== undefined));
  if (!refuses && typeof binder.options.unknownAttributes !== "function") return undefined;
  const clark = typeNameIn(binder.cursor);
  if (clark !== undefined && clark === own) return undefined;
  if (clark !== undefined && isSimple(node) && !declaration.block) {
    const type = namedType(clark, binder.types, builtinsFor(node));
    if (type !== undefined && isSimple(type) && derivesFrom(type, node, declaration)) return refuses ? type : undefined;
    if (hasMemberNamed(node, clark, declaration)) return undefined;
  }
  if (!refuses) {
    const { ignored } = binder;
    skipAttribute(binder, { uri: XSI_NAMESPACE, local: "type" });
    // Unions choose as they do with "ignore", which does not look at the attribute.
    binder.ignored = ignored;
    return undefined;
  }
  const expected = own === undefined ? "no xsi:type" : `the type ${own}`;
  const cure = 'To pass over it, set unknownAttributes: "ignore"';
  const problem = undeclaredTypePrefix(binder.cursor) ?? `Expected ${expected}, found ${show(clark ?? text)}`;
  reportXsi(binder, "unexpected", "type", `${problem}. ${cure}`);
  return undefined;
}

/** Binds the text as its declared type, once the restriction that its `xsi:type` names has accepted it. */
export function bindRestricted(
  binder: Binder,
  node: SimpleNode,
  restriction: SimpleNode,
  declaration: Declaration,
  instance: Instance,
): unknown {
  const { ordinal } = binder.cursor;
  const start = binder.issues.length;
  bindAttributes(binder, undefined, [], declaration.strict, instance);
  const [type, text] = readText(binder, node);
  bindSimpleContent(binder, restriction, text, declaration, ordinal);
  if (binder.issues.length > start || (text === "" && declaration.constant?.implied)) return text;
  const value = bindText(binder, type, text === "" ? (declaration.constant?.text ?? "") : text, binder, ordinal);
  binder.atoms.length = 0;
  return value;
}

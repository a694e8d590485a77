import { isRecord } from "../builders/any-element.js";
import type {
  AnyTypeNode,
  ComplexUnionNode,
  Declaration,
  DerivedNode,
  ElementNode,
  Node,
  TypeNode,
  Variant,
} from "../plan/node.js";
import { isSimple, markupIn } from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { AS_DECLARED } from "../read/instance.js";
import { tryMembers } from "../read/union.js";
import { fromClark } from "../text/names.js";
import { hasCodec } from "../validation/complete.js";
import { alternativeOf } from "../validation/encode-groups.js";
import { encodeUnion } from "../validation/encode-union.js";
import type { Chosen } from "../validation/encoded.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import type { Element } from "./element.js";
import { Rearrangement } from "./layout.js";
import { patchBody, removeFields } from "./patch-body.js";
import { patchRecord } from "./patch-record.js";
import { patchText, setNil, setText, setType } from "./patch-text.js";
import { patchWildcard } from "./patch-wildcard.js";
import { convertsValue, type Patcher } from "./patcher.js";
import { valueAt } from "./values.js";

/** Has `patch` see two values as the document holds them, before the node's codecs. */
export function throughEffects(
  patcher: Patcher,
  node: Node,
  old: unknown,
  next: unknown,
  patch: (old: unknown, next: unknown) => boolean,
): boolean {
  if (!hasCodec(node)) return patcher.converted(() => patch(old, next), convertsValue(node));
  const start = patcher.encoder.issues.length;
  const side = patcher.documentSide(node, next);
  if (patcher.encoder.issues.length > start) return true;
  // Against the old value encoded, not the source: what the codec leaves out of both has not changed.
  const base = patcher.quietly(() => patcher.documentSide(node, old));
  if (side === undefined || !patcher.converted(() => patcher.muted(() => patch(base, side)))) return false;
  patcher.expect(next);
  return true;
}

/**
 * Makes an element's attributes and content into a new value. An old value that is undefined stands for an empty
 * element. `declaration` is undefined where the element's `xsi:type` is spoken for. False means that the element is better
 * written anew.
 */
export function patchContent(
  patcher: Patcher,
  element: Element,
  node: TypeNode,
  old: unknown,
  next: unknown,
  declaration: Declaration | undefined,
): boolean {
  if (patcher.isUnchanged(node, old, next)) return true;
  if (isSimple(node)) {
    if (hasCodec(node) && node.optional && patcher.quietly(() => patcher.documentSide(node, next)) === undefined)
      return false;
    patchText(patcher, element, node, next, declaration);
    return true;
  }
  return throughEffects(patcher, node, old, next, (given, to) => {
    if (to === null && node.nullable) {
      clear(patcher, element, node, given);
      if (node.kind === "derived") setType(element, undefined);
      setNil(element, true);
      patcher.expect(null);
      return true;
    }
    const from = given === null && node.kind !== "complexUnion" ? undefined : given;
    if (from === undefined) setNil(element, false);
    return patchComplex(patcher, element, node, from, to, declaration);
  });
}

function patchComplex(
  patcher: Patcher,
  element: Element,
  node: TypeNode,
  old: unknown,
  next: unknown,
  declaration: Declaration | undefined,
): boolean {
  switch (node.kind) {
    case "object":
    case "children":
      patchBody(patcher, element, node.body.get(), old, next, declaration);
      return true;
    case "record":
      patchRecord(patcher, element, node, old, next);
      return true;
    case "derived":
      return patchDerived(patcher, element, node, old, next);
    case "complexUnion":
      return patchUnion(patcher, element, node, old, next, declaration);
    default:
      return patchWildcard(patcher, element, node as AnyTypeNode, old, next);
  }
}

function variantOf(node: DerivedNode, value: unknown): Variant | undefined {
  return isRecord(value) ? node.options.find(({ key }) => key === (value.type ?? node.fallback?.key)) : undefined;
}

function patchDerived(patcher: Patcher, element: Element, node: DerivedNode, old: unknown, next: unknown): boolean {
  const variant = node.options[alternativeOf(patcher.encoder, node, next)];
  if (variant === undefined) return true;
  const before = variantOf(node, old);
  const [from, to] = [valueAt(old, ["value"]), valueAt(next, ["value"])];
  if (before !== variant) {
    // Where attributes select the type, only encoding the whole tells whether it needs to be named.
    const chosen =
      node.conditions &&
      (patcher.quietly(() => patcher.encoder.encode({ ...node, effects: [] }, next)) as Chosen | undefined);
    setType(element, (chosen?.selected ?? variant === node.fallback) ? undefined : variant);
    patcher.expect(variant.key, ["type"]);
  }
  return patcher.at(["value"], () => changeType(patcher, element, before?.node, variant.node, from, to, undefined));
}

function memberRead(
  patcher: Patcher,
  element: Element,
  node: ComplexUnionNode,
  declaration = undeclared("", ""),
): TypeNode | undefined {
  const found = patcher.reading(element.tree, (binder) =>
    tryMembers(binder, node, element.tree, declaration, AS_DECLARED),
  );
  return found && node.members[found.index];
}

function patchUnion(
  patcher: Patcher,
  element: Element,
  node: ComplexUnionNode,
  old: unknown,
  next: unknown,
  declaration: Declaration | undefined,
): boolean {
  const { encoder } = patcher;
  const before = old === undefined ? undefined : memberRead(patcher, element, node, declaration);
  let member = before;
  let mark: string | undefined;
  try {
    const start = encoder.issues.length;
    encoder.element = declaration && ({ declaration, content: node } as ElementNode);
    const chosen = patcher.survey ? undefined : (encodeUnion(encoder, node, next) as Chosen | undefined);
    if (encoder.issues.length > start) return true;
    if (chosen !== undefined) [member, mark] = [node.members[chosen.index], chosen.mark];
  } catch (error) {
    // Some field cannot be encoded. If it has not changed, the value can still be the member that it was.
    if (!(error instanceof XmlSchemaError) || before === undefined) throw error;
  }
  if (member === undefined) return false;
  if (member !== before && declaration !== undefined)
    setType(element, mark === undefined ? undefined : fromClark(mark));
  return changeType(patcher, element, before, member, old, next, declaration);
}

/** Patches an element whose type may be another now. The fields that two objects have in common stay where they are. */
export function changeType(
  patcher: Patcher,
  element: Element,
  before: TypeNode | undefined,
  after: TypeNode,
  old: unknown,
  next: unknown,
  declaration: Declaration | undefined,
): boolean {
  if (before === after) return patchContent(patcher, element, after, old, next, declaration);
  if (
    before?.kind === "object" &&
    after.kind === "object" &&
    isRecord(old) &&
    isRecord(next) &&
    !hasCodec(before) &&
    !hasCodec(after)
  ) {
    patchBody(patcher, element, after.body.get(), old, next, declaration, before.body.get());
    return true;
  }
  if (before !== undefined && !(isSimple(before) && isSimple(after) && !markupIn(before)))
    clear(patcher, element, before, old);
  return next !== undefined && patchContent(patcher, element, after, undefined, next, declaration);
}

/** Takes out of an element all that its value was read from. Comments, and what reading passed over, stay. */
function clear(patcher: Patcher, element: Element, node: TypeNode, value: unknown): void {
  const inner =
    node.kind === "derived"
      ? variantOf(node, value)?.node
      : node.kind === "complexUnion"
        ? memberRead(patcher, element, node)
        : undefined;
  if (inner !== undefined) {
    clear(patcher, element, inner, node.kind === "derived" ? valueAt(value, ["value"]) : value);
    return;
  }
  if (node.kind === "object" || node.kind === "children") removeFields(patcher, element, node.body.get(), () => true);
  else {
    if (node.kind === "anyType") for (const name of element.tag.attributes) element.tag.set(name, undefined);
    const changes = new Rearrangement(element);
    for (const child of element.children) if (child.mayChange()) changes.occupants.set(child.index, undefined);
    changes.apply();
  }
  if (element.children.length === 0) setText(element, "");
  setNil(element, false);
}

import { isRecord } from "../builders/any-element.js";
import type {
  AnyTypeNode,
  ComplexUnionNode,
  DerivedNode,
  ElementNode,
  Node,
  ObjectNode,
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
import { patchWildcard } from "./any-type.js";
import type { Element } from "./document/element.js";
import { Rearrangement } from "./document/layout.js";
import { patchBody, removeFields } from "./object.js";
import { convertsValue, type Difference, type Patcher, type Revision } from "./patcher.js";
import { patchRecord } from "./record.js";
import { patchText, setNil, setText, setType } from "./simple.js";
import { valueAt } from "./values.js";

/** Has `patch` see two values as the document holds them, before the node's codecs. */
export function throughEffects(
  patcher: Patcher,
  node: Node,
  { old, next }: Difference,
  patch: (sides: Difference) => boolean,
): boolean {
  if (!hasCodec(node)) return patcher.converted(() => patch({ old, next }), convertsValue(node));
  const start = patcher.encoder.issues.length;
  const side = patcher.documentSide(node, next);
  if (patcher.encoder.issues.length > start) return true;
  // Against the old value encoded, not the source: what the codec leaves out of both has not changed.
  const base = patcher.quietly(() => patcher.documentSide(node, old));
  if (side === undefined || !patcher.converted(() => patcher.muted(() => patch({ old: base, next: side }))))
    return false;
  patcher.expect(next);
  return true;
}

/** Makes an element's attributes and content into a new value. False means that it is better written anew. */
export function patchContent(patcher: Patcher, node: TypeNode, revision: Revision): boolean {
  const { element, declaration } = revision;
  if (patcher.isUnchanged(node, revision.old, revision.next)) return true;
  if (isSimple(node)) {
    const mayVanish = hasCodec(node) && node.optional;
    if (mayVanish && patcher.quietly(() => patcher.documentSide(node, revision.next)) === undefined) return false;
    patchText(patcher, node, revision);
    return true;
  }
  return throughEffects(patcher, node, revision, (sides) => {
    const { next } = sides;
    if (next === null && node.nullable) {
      clear(patcher, element, node, sides.old);
      if (node.kind === "derived") setType(element, undefined);
      setNil(element, true);
      patcher.expect(null);
      return true;
    }
    const old = sides.old === null && node.kind !== "complexUnion" ? undefined : sides.old;
    if (old === undefined) setNil(element, false);
    return patchComplex(patcher, node, { element, old, next, declaration });
  });
}

function patchComplex(patcher: Patcher, node: TypeNode, revision: Revision): boolean {
  switch (node.kind) {
    case "object":
    case "children":
      patchBody(patcher, node.body.get(), revision);
      return true;
    case "record":
      patchRecord(patcher, node, revision);
      return true;
    case "derived":
      return patchDerived(patcher, node, revision);
    case "complexUnion":
      return patchUnion(patcher, node, revision);
    default:
      return patchWildcard(patcher, node as AnyTypeNode, revision);
  }
}

function variantOf(node: DerivedNode, value: unknown): Variant | undefined {
  return isRecord(value) ? node.options.find(({ key }) => key === (value.type ?? node.fallback?.key)) : undefined;
}

function patchDerived(patcher: Patcher, node: DerivedNode, { element, old, next }: Revision): boolean {
  const variant = node.options[alternativeOf(patcher.encoder, node, next)];
  if (variant === undefined) return true;
  const before = variantOf(node, old);
  if (before !== variant) {
    // Where attributes select the type, only encoding the whole tells whether it needs to be named.
    const chosen =
      node.conditions &&
      (patcher.quietly(() => patcher.encoder.encode({ ...node, effects: [] }, next)) as Chosen | undefined);
    setType(element, (chosen?.selected ?? variant === node.fallback) ? undefined : variant);
    patcher.expect(variant.key, ["type"]);
  }
  const inner = { element, old: valueAt(old, ["value"]), next: valueAt(next, ["value"]) };
  return patcher.at(["value"], () => changeType(patcher, before?.node, variant.node, inner));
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

function patchUnion(patcher: Patcher, node: ComplexUnionNode, revision: Revision): boolean {
  const { element, old, next, declaration } = revision;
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
  return changeType(patcher, before, member, revision);
}

/** Patches an element whose type may be another now. The fields that two objects have in common stay where they are. */
export function changeType(
  patcher: Patcher,
  before: TypeNode | undefined,
  after: TypeNode,
  revision: Revision,
): boolean {
  const { element, old, next } = revision;
  if (before === after) return patchContent(patcher, after, revision);
  if (isPlainObject(before) && isPlainObject(after) && isRecord(old) && isRecord(next)) {
    patchBody(patcher, after.body.get(), revision, before.body.get());
    return true;
  }
  const staysText = before !== undefined && isSimple(before) && isSimple(after) && !markupIn(before);
  if (before !== undefined && !staysText) clear(patcher, element, before, old);
  return next !== undefined && patchContent(patcher, after, { ...revision, old: undefined });
}

function isPlainObject(node: TypeNode | undefined): node is ObjectNode {
  return node?.kind === "object" && !hasCodec(node);
}

/** Takes out of an element all that its value was read from. Comments, and what reading passed over, stay. */
function clear(patcher: Patcher, element: Element, node: TypeNode, value: unknown): void {
  const variant = node.kind === "derived" ? variantOf(node, value) : undefined;
  const inner = node.kind === "complexUnion" ? memberRead(patcher, element, node) : variant?.node;
  if (inner !== undefined) {
    clear(patcher, element, inner, variant ? valueAt(value, ["value"]) : value);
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

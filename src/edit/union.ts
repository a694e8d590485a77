import { isRecord } from "../builders/any-element.js";
import type { ComplexUnionNode, Declaration, ElementNode, TypeNode } from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { AS_DECLARED } from "../read/instance.js";
import { tryMembers } from "../read/union.js";
import { fromClark } from "../text/names.js";
import type { Chosen } from "../validation/encode/encoded.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { encodeUnion } from "../validation/encode/union.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { changeType, type Editor, editorOf } from "./content.js";
import type { Element } from "./document/element.js";
import type { Patcher } from "./patcher.js";
import { setType } from "./xsi.js";

function memberRead(
  patcher: Patcher,
  element: Element,
  node: ComplexUnionNode,
  declaration = undeclared("", ""),
): TypeNode | undefined {
  const instance = { ...AS_DECLARED, nillable: true };
  const found = patcher.reading(element.tree, (binder) =>
    tryMembers(binder, node, element.tree, declaration, instance),
  );
  return found && node.members[found.index];
}

/** The member that the writers would write a value as. */
function memberWritten(
  encoder: Encoder,
  node: ComplexUnionNode,
  value: unknown,
  declaration: Declaration | undefined,
): Chosen | undefined {
  encoder.element = declaration && ({ declaration, content: node } as ElementNode);
  return encodeUnion(encoder, node, value) as Chosen | undefined;
}

/** The first member that has a field for each key of some objects. */
function memberWithKeys({ members }: ComplexUnionNode, values: readonly unknown[]): TypeNode | undefined {
  const keys = values.filter(isRecord).flatMap((value) => Object.keys(value));
  return members.find((member) => member.kind === "object" && keys.every((key) => member.body.get().byKey.has(key)));
}

/** A union with a complex member. */
export const unionEditor: Editor<ComplexUnionNode> = {
  patch(patcher, node, revision) {
    const { element, old, next, declaration } = revision;
    const { encoder } = patcher;
    const before = old === undefined ? undefined : memberRead(patcher, element, node, declaration);
    const start = encoder.issues.length;
    encoder.host = element;
    const written = patcher.survey ? undefined : patcher.attempt(() => memberWritten(encoder, node, next, declaration));
    if (encoder.issues.length > start) return true;
    // Some field cannot be encoded. If it has not changed, the value can still be the member that it was.
    if (written instanceof XmlSchemaError && before === undefined) throw written;
    const chosen = written instanceof XmlSchemaError ? undefined : written;
    const member = chosen === undefined ? before : node.members[chosen.index];
    if (member === undefined) return false;
    if (member !== before && declaration !== undefined)
      setType(element, chosen?.mark === undefined ? undefined : fromClark(chosen.mark));
    else if (chosen?.mark !== undefined) setType(element, fromClark(chosen.mark));
    return changeType(patcher, before, member, revision);
  },

  clear(patcher, node, element, old) {
    const member = memberRead(patcher, element, node);
    return member === undefined ? node : editorOf(member).clear(patcher, member, element, old);
  },

  compare(comparison, node, pair) {
    const { encoder, context } = comparison;
    const chosen = comparison.ifEncodable(() => memberWritten(encoder, node, pair.wanted, context.elements?.last));
    const member = chosen ? node.members[chosen.index] : memberWithKeys(node, [pair.wanted, pair.found]);
    if (member === undefined) comparison.differ(pair);
    else comparison.part([], member, pair);
  },
};

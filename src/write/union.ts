import { instanceRulesOf } from "../plan/instance.js";
import { builtinNameOf, hasMemberNamed, isUnion, narrowTo, typeNameOf } from "../plan/members.js";
import {
  type AnyUnion,
  type ComplexUnionNode,
  type Declaration,
  type ElementNode,
  isSimple,
  type SimpleNode,
  type TypeNode,
  type UnionNode,
} from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { Binder } from "../read/binder.js";
import { bindContent } from "../read/element.js";
import { AS_DECLARED } from "../read/instance.js";
import { Invalid } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { withoutBounds } from "../text/limits.js";
import { fromClark } from "../text/names.js";
import { readsDifferently, withoutEffects } from "../validation/closest.js";
import type { Chosen } from "../validation/encode/encoded.js";
import type { Candidate, Encoder } from "../validation/encode/encoder.js";
import { markOf } from "../validation/encode/union.js";
import { sameValue } from "../validation/equal.js";
import { isExclusive } from "../validation/exclusive.js";
import type { Emitter } from "./emitter.js";
import { rehearse } from "./rehearse.js";
import { mayRescale, memberSpellings, spell, valueOfText } from "./spell.js";

type Form = Pick<Chosen, "text" | "mark">;

/** Writes the member that the encoder chose. */
export function emitUnion(
  emitter: Emitter,
  node: ComplexUnionNode,
  { index, value, mark }: Chosen,
  declaration: Declaration,
  nullable: boolean,
): undefined {
  if (mark !== undefined) emitter.typeName ??= fromClark(mark);
  emitter.content(node.members[index] as TypeNode, value, declaration, nullable);
}

/** Sets aside the `xsi:type` that picks the member of a simple union, if one is needed. */
export function markMember(emitter: Emitter, node: UnionNode, encoded: unknown): void {
  const mark = markOf(node, encoded);
  if (mark !== undefined) emitter.typeName ??= fromClark(mark);
}

/** Checks that what a member of a union writes as XML is read back as the same value. */
export function readsBackAsXml(candidate: Candidate, encoder: Encoder): Invalid | Form | undefined {
  const { node, index, encoded, marked } = candidate;
  const member = node.members[index] as TypeNode;
  let mark = markOf(member, encoded);
  if (marked) mark ??= typeToName(node, member, encoded, encoder.element);
  if (marked && mark === undefined) return readsDifferently("This value");
  if (node.kind === "complexUnion") return checkElement(node, candidate, mark, encoder) ?? { mark };
  const strict = encoder.element?.declaration.strict === true;
  const reader = mark === undefined ? node : narrowTo(node, mark, encoder.types, strict);
  const text = unambiguousText(reader, member as SimpleNode, candidate, encoder);
  return text instanceof Invalid ? text : { text, mark };
}

/** Whether the `xsi:type` of an element with this content is free to pick a member of the union. */
function governs(content: TypeNode, union: AnyUnion): boolean {
  if (content === union) return true;
  if (isUnion(content)) return content.members.some((member) => governs(member, union));
  const { body, type } = instanceRulesOf(content);
  const isFree = type === "checked" && body?.typeName === undefined && !body?.strict;
  return isFree && body?.text !== undefined && governs(body.text.node as TypeNode, union);
}

/** The `xsi:type` that picks a member, if it has a name and the element can have one. */
function typeToName(
  union: AnyUnion,
  member: TypeNode,
  encoded: unknown,
  element: ElementNode | undefined,
): string | undefined {
  if (element === undefined || element.declaration.block || !governs(element.content, union) || !isSimple(member))
    return undefined;
  const { index, value } = member.kind === "union" ? (encoded as Chosen) : { index: -1, value: encoded };
  const inner = member.kind === "union" ? typeToName(union, member.members[index], value, element) : undefined;
  const { declaration, content } = element;
  const name = typeNameOf(member);
  if (name && declaration.xsdVersion && isUnion(content) && !hasMemberNamed(content, name, declaration))
    return undefined;
  return inner ?? name ?? (declaration.strict ? undefined : builtinNameOf(member));
}

function unambiguousText(
  node: UnionNode,
  member: SimpleNode,
  { encoded, value }: Candidate,
  encoder: Encoder,
): Invalid | string | undefined {
  const uris: string[] = [];
  const scope = {
    limits: encoder.limits,
    prefixFor: (uri: string) => (uris.push(uri) && uri === "" ? "" : `n${uris.length - 1}`),
    lookup: (prefix: string) => (prefix === "" ? "" : uris[Number(prefix.slice(1))]),
  };
  const index = node.members.indexOf(member);
  const isFirst = index === 0 && !isExclusive(node);
  const preferred = spell(member, encoded, scope);
  if (preferred instanceof Invalid) return preferred;
  const misspelt = node.simpleType?.spelling?.(preferred);
  const isKept = (reader: SimpleNode, text: string): boolean => sameValue(valueOfText(reader, text, scope), value());
  const fits = misspelt === undefined && (isFirst || isKept(withoutEffects(node), preferred));
  const [text] = fits
    ? [preferred]
    : index < 0 || isExclusive(node)
      ? []
      : memberSpellings(node, index, encoded, scope);
  if (text === undefined) return misspelt ?? readsDifferently(show(preferred));
  // Where `10.2` is written as `10.20`, a later member that keeps the value as it is does better.
  if ((!fits || (index === 0 && mayRescale(member))) && !isKept(member, text)) encoder.ignored++;
  // The prefixes of qualified names are for the writer to choose.
  return uris.length === 0 ? text : undefined;
}

function checkElement(
  node: ComplexUnionNode,
  { index, encoded, value }: Candidate,
  mark: string | undefined,
  encoder: Encoder,
): Invalid | undefined {
  if (index === 0 && !isExclusive(node)) return undefined;
  const declaration = { ...undeclared("", "value"), ...encoder.element?.declaration, constraints: undefined };
  const open = rehearse(encoder, (emitter) => emitter.element(declaration, node, { index, value: encoded, mark }));
  // What cannot be written at all is reported, in its place, when it is written in earnest.
  if (Array.isArray(open)) return undefined;

  const read = (type: TypeNode): { value: unknown } | undefined => {
    const binder = new Binder(open(), {}, { limits: withoutBounds(encoder.limits) });
    binder.identity.muted = true;
    binder.types = encoder.types;
    const found = bindContent(binder, type, declaration, AS_DECLARED);
    return binder.issues.length === 0 ? { value: found } : undefined;
  };
  const found = read(withoutEffects(node));
  if (sameValue(found, { value: value() })) return undefined;
  // A pattern or a `format` may change a value's digits, which is no other member's doing.
  if (found === undefined || !sameValue(found, read(node.members[index] as TypeNode))) {
    return readsDifferently("This element");
  }
  encoder.ignored++;
  return undefined;
}

import type { ComplexUnionNode, SimpleNode, TypeNode, UnionNode } from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { Binder } from "../read/binder.js";
import { bindPlain } from "../read/element.js";
import { AS_DECLARED } from "../read/instance.js";
import { Invalid } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { openText } from "../text/reader.js";
import { readsDifferently, withoutEffects } from "../validation/closest.js";
import type { Candidate, Encoder } from "../validation/encoder.js";
import { sameValue } from "../validation/equal.js";
import { Emitter } from "./emitter.js";
import { mayRescale, memberSpellings, readText, spell } from "./spell.js";

/** Checks that what a member of a union writes as XML is read back as the same value. */
export function readsBackAsXml(candidate: Candidate, encoder: Encoder): Invalid | string | undefined {
  const { node } = candidate;
  return node.kind === "union" ? unambiguousText(node, candidate, encoder) : checkElement(node, candidate, encoder);
}

function unambiguousText(
  node: UnionNode,
  { index, encoded, value }: Candidate,
  encoder: Encoder,
): Invalid | string | undefined {
  const uris: string[] = [];
  const scope = {
    limits: encoder.limits,
    prefixFor: (uri: string) => (uris.push(uri) && uri === "" ? "" : `n${uris.length - 1}`),
    lookup: (prefix: string) => (prefix === "" ? "" : uris[Number(prefix.slice(1))]),
  };
  const member = node.members[index] as SimpleNode;
  const preferred = spell(member, encoded, scope);
  if (preferred instanceof Invalid) return preferred;
  const misspelt = node.simpleType?.spelling?.(preferred);
  const isKept = (reader: SimpleNode, text: string): boolean => sameValue(readText(reader, text, scope), value());
  const fits = misspelt === undefined && (index === 0 || isKept(withoutEffects(node), preferred));
  const [text] = fits ? [preferred] : memberSpellings(node, index, encoded, scope);
  if (text === undefined) return misspelt ?? readsDifferently(show(preferred));
  // Where `10.2` is written as `10.20`, a later member that keeps the value as it is does better.
  if ((!fits || (index === 0 && mayRescale(member))) && !isKept(member, text)) encoder.ignored++;
  // The prefixes of qualified names are for the writer to choose.
  return uris.length === 0 ? text : undefined;
}

function checkElement(
  node: ComplexUnionNode,
  { index, encoded, value }: Candidate,
  encoder: Encoder,
): Invalid | undefined {
  if (index === 0) return undefined;
  const limits = { ...encoder.limits, depth: Infinity, attributes: Infinity, inputSize: Infinity, digits: Infinity };
  const declaration = { ...undeclared("", "value"), ...encoder.declaration, constraints: undefined };
  const emitter = new Emitter(limits, { xml11: true });
  emitter.identity.muted = true;
  emitter.types = encoder.types;
  emitter.element(declaration, node.members[index] as TypeNode, encoded);
  // What cannot be written at all is reported, in its place, when it is written in earnest.
  if (emitter.issues.length > 0) return undefined;

  const text = `<?xml version="1.1"?>${emitter.writer.take()}`;
  const read = (type: TypeNode): { value: unknown } | undefined => {
    const cursor = openText(text, { limits });
    const binder = new Binder(cursor, {}, { limits });
    binder.identity.muted = true;
    binder.types = encoder.types;
    cursor.next(false);
    const found = bindPlain(binder, type, declaration, AS_DECLARED);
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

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
import { bindText } from "../validation/simple.js";
import { Validation } from "../validation/validation.js";
import { Emitter } from "./emitter.js";
import { spell, spellings } from "./spell.js";

/** Checks that what a member of a union writes as XML is read back as the same value. */
export function readsBackAsXml(candidate: Candidate, encoder: Encoder): Invalid | string | undefined {
  const { node } = candidate;
  return node.kind === "union" ? unambiguousText(node, candidate, encoder) : checkElement(node, candidate, encoder);
}

function unambiguousText(
  node: UnionNode,
  { index, encoded, value }: Candidate,
  { limits }: Encoder,
): Invalid | string | undefined {
  const uris: string[] = [];
  const scope = {
    limits,
    prefixFor: (uri: string) => (uris.push(uri) && uri === "" ? "" : `n${uris.length - 1}`),
    lookup: (prefix: string) => (prefix === "" ? "" : uris[Number(prefix.slice(1))]),
  };
  const member = node.members[index] as SimpleNode;
  const preferred = spell(member, encoded, scope);
  if (preferred instanceof Invalid) return preferred;
  const check = node.simpleType?.spelling;
  const fits = (text: string): boolean => {
    if (check?.(text) !== undefined) return false;
    if (index === 0) return true;
    const run = new Validation(limits);
    return sameValue(bindText(run, withoutEffects(node), text, scope, -1), value()) && run.issues.length === 0;
  };

  const text = fits(preferred) ? preferred : spellings(member, encoded, scope).find(fits);
  if (text === undefined) return check?.(preferred) ?? readsDifferently(show(preferred));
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

  const cursor = openText(`<?xml version="1.1"?>${emitter.writer.take()}`, { limits });
  const binder = new Binder(cursor, {}, { limits });
  binder.identity.muted = true;
  binder.types = encoder.types;
  cursor.next(false);
  const read = bindPlain(binder, withoutEffects(node), declaration, AS_DECLARED);
  return binder.issues.length === 0 && sameValue(read, value()) ? undefined : readsDifferently("This element");
}

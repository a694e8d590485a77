import { ValueConstraint } from "../builders/constant.js";
import { atomsIn } from "../plan/constant.js";
import { rootContext } from "../plan/context.js";
import type { Field, SimpleNode } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { typeOf } from "../plan/type.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { bindText } from "../validation/simple.js";
import { definitionOf, literalValues } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { lengthOf } from "./bounds.js";
import { examplesOf, isOneWay, untilValid } from "./check.js";
import { hitsOf, type KeyScope, targetsOf } from "./identity.js";
import { patterned } from "./pattern.js";
import { type Place, Unmet } from "./search.js";
import { atomFor } from "./text.js";
import { sampleValue } from "./value.js";

/** The value of an element's text, or of one of its attributes. */
export function sampleSimple(node: SimpleNode, outer: Place, attribute?: Field): unknown {
  if (definitionOf(node.core).type === "null") return null;
  const place = attribute === undefined ? outer : { ...outer, path: `${outer.path}/@${attribute.local}` };
  const { search, keys, path } = place;
  const constant = attribute === undefined ? place.element?.declaration.constant : attribute.fixed;
  // A field of both a key and a keyref to it refers to its own element.
  const hits = hitsOf(keys, attribute).filter(
    ({ pick }, _, all) => !all.some((other) => other.pick.constraint.name === pick.constraint.refer),
  );
  const reference = hits.find(({ pick }) => pick.constraint.kind === "keyref");
  const targets =
    reference && targetsOf(keys as KeyScope, reference.pick).flatMap((row) => row[reference.path.field]?.text ?? []);
  if (targets?.length === 0)
    throw new Unmet(path, `there is no "${reference?.pick.constraint.refer}" to refer to`, "target");

  return untilValid(node, place, (run, inner, attempt) => {
    const nth = place.hints ? search.random.between(0, 60) + attempt : attempt;
    const given = constant?.fixed ? constant : targets && search.random.pick(targets);
    const text = given ?? spelt(node, candidate(node, inner, run, nth));
    run.collecting = true;
    const value = bindText(run, node, text.text, text.scope, -1);
    const fault = run.issues.length > 0 ? undefined : search.keys.take(keys, hits, text, run.atoms);
    if (fault !== undefined) run.report("identity", fault);
    // A transform such as `Number` gives this for a text that it was not meant for.
    if (isOneWay(node) && /^(NaN|Invalid Date)$/.test(String(value))) run.report("value", `The value is ${value}`);
    return value;
  });
}

/** The text for a value that no codec has seen. A string is its own text. */
function spelt(node: SimpleNode, given: unknown): ValueConstraint {
  const datatypes = atomsIn(node).map(({ datatype }) => datatype);
  return new ValueConstraint(false, given, () => datatypes, String);
}

/** A text or a value that may well be valid. Later attempts range more widely. */
function candidate(node: SimpleNode, place: Place, run: Encoder, attempt: number): unknown {
  const { search, hints } = place;
  const { random, keys } = search;
  if (hints?.length && random.next() < 0.4) return random.pick(hints);
  const output = attempt % 2 === 0 && !isOneWay(node) ? outputFor(node, place) : undefined;
  if (output !== undefined) {
    const codecs = node.effects.filter(({ kind }) => kind === "pipe");
    return codecs.reduceRight<unknown>((side, { schema }) => run.reverse(node, schema, side), output);
  }

  const literals = [...(literalValues(node.core) ?? [])].filter((value) => value != null);
  const listed = node.simpleType?.constraints.enumeration ?? literals;
  if (listed.length > 0) return random.pick(listed);
  if (node.kind === "atom") {
    if (node.datatype.builtin === "ENTITY") throw new Unmet(place.path, "an entity needs a DOCTYPE that declares it");
    if (node.datatype.builtin !== "IDREF") return atomFor(node, place, attempt);
    if (keys.ids.size === 0) throw new Unmet(place.path, "there is no ID to refer to", "target");
    return random.pick([...keys.ids]);
  }
  const within = { ...place, reach: 0 };
  const part = (type: SimpleNode): unknown => validPart(type, place, attempt);
  const { min, max } = lengthOf(node);
  const count = Math.min(max, Math.max(min, random.between(1, 3 + (attempt >> 3))));
  const parts =
    node.kind === "union"
      ? [search.oneOf(within, random.shuffled(node.members), part)]
      : search.several(within, { min: count, max: count }, (_, index) => part(itemAt(node, index)));
  return patterned(node, place, attempt, parts.join(" ")) ?? parts;
}

/** A list's item or a union's member, as its text; or if it is a qualified name, in Clark notation. */
function validPart(node: SimpleNode, place: Place, first: number): unknown {
  let part: unknown;
  untilValid(node, place, (run, inner, attempt) => {
    const given = candidate(node, inner, run, first + attempt);
    const { text, scope, namespaces } = spelt(node, given);
    part = namespaces.size > 0 ? given : text;
    return bindText(run, node, text, scope, -1);
  });
  return part;
}

/** One of a type's examples, or else a value of what its codec gives: the text that a codec reads is often any string. */
function outputFor(node: SimpleNode, place: Place): unknown {
  const examples = examplesOf(node);
  if (examples.length > 0) return place.search.random.pick(examples);
  const codec = node.effects.findLast(({ kind }) => kind === "pipe");
  const out = codec && definitionOf(codec.schema).out;
  try {
    return out && sampleValue(typeOf(out, rootContext("")), { ...place, keys: undefined, element: undefined });
  } catch (error) {
    // What it gives may have no XML form, as a class has none.
    if (error instanceof XmlSchemaError || error instanceof Unmet) return undefined;
    throw error;
  }
}

import { ValueConstraint } from "../builders/constant.js";
import { atomsIn } from "../plan/constant.js";
import { rootContext } from "../plan/context.js";
import type { Field, SimpleNode, TypeNode } from "../plan/node.js";
import { typeOf } from "../plan/type.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { bindText } from "../validation/simple.js";
import { definitionOf, literalValues } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { lengthOf } from "./bounds.js";
import { examplesOf, untilValid } from "./check.js";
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
  const hits = hitsOf(keys, attribute);
  const reference = hits.find(({ pick }) => pick.constraint.kind === "keyref");
  const targets =
    reference && targetsOf(keys as KeyScope, reference.pick).flatMap((row) => row[reference.path.field]?.text ?? []);
  if (targets?.length === 0)
    throw new Unmet(path, `there is no "${reference?.pick.constraint.refer}" to refer to`, "target");

  return untilValid(node, place, (run, attempt) => {
    const nth = place.isRetry ? search.random.between(0, 60) + attempt : attempt;
    const text = constant?.fixed
      ? constant
      : targets
        ? search.random.pick(targets)
        : spelt(node, candidate(node, place, run, nth), run);
    run.collecting = true;
    const value = bindText(run, node, text.text, text.scope, -1);
    const fault = run.issues.length > 0 ? undefined : search.keys.take(keys, hits, text, run.atoms);
    if (fault !== undefined) run.report("identity", fault);
    // A transform such as `Number` gives this for a text that it was not meant for.
    if (search.isOneWay && /^(NaN|Invalid Date)$/.test(String(value))) run.report("value", `The value is ${value}`);
    return value;
  });
}

/** The text for a value that no codec has seen. A string is its own text. */
function spelt(node: SimpleNode, given: unknown, run: Encoder): ValueConstraint {
  const datatypes = atomsIn(node).map(({ datatype }) => datatype);
  return new ValueConstraint(
    false,
    given,
    () => datatypes,
    ({ message }) => run.report("value", message).message ?? "",
  );
}

/** A text or a value that may well be valid. Later attempts range more widely. */
function candidate(node: SimpleNode, place: Place, run: Encoder, attempt: number): unknown {
  const { random, keys } = place.search;
  const codecs = node.effects.filter(({ kind }) => kind === "pipe");
  const examples = attempt % 2 === 0 && !place.search.isOneWay ? examplesOf(node) : [];
  // The text that a codec reads is often any string, so what it gives says more.
  const output = attempt % 2 === 0 && !place.search.isOneWay ? outputOf(node) : undefined;
  if (examples.length > 0 || output !== undefined) {
    const apart = { ...place, keys: undefined, element: undefined, isRetry: attempt > 0 };
    const value =
      examples.length > 0 ? random.pick(examples) : place.search.attempt(() => sampleValue(output as TypeNode, apart));
    if (!(value instanceof Unmet))
      return codecs.reduceRight((side, { schema }) => run.reverse(node, schema, side), value);
  }

  const listed =
    node.simpleType?.constraints.enumeration ?? [...(literalValues(node.core) ?? [])].filter((value) => value != null);
  if (listed.length > 0) return random.pick(listed);
  switch (node.kind) {
    case "atom":
      if (node.datatype.builtin !== "IDREF") return atomFor(node, place, attempt);
      if (keys.ids.size === 0) throw new Unmet(place.path, "there is no ID to refer to", "target");
      return random.pick([...keys.ids]);
    case "union":
      return (
        patterned(node, place, attempt) ??
        place.search.oneOf({ ...place, reach: 0 }, random.shuffled(node.members), (member) =>
          validPart(member, place, attempt),
        )
      );
    case "list": {
      const { min, max } = lengthOf(node);
      const count = Math.min(max, Math.max(min, random.between(1, 3 + (attempt >> 3))));
      return (
        patterned(node, place, attempt) ??
        place.search.several({ ...place, reach: 0 }, { min: count, max: count }, () =>
          validPart(node.item, place, attempt),
        )
      );
    }
  }
}

/** The text of a list's item or of a union's member. */
function validPart(node: SimpleNode, place: Place, first: number): unknown {
  let given: unknown;
  untilValid(node, place, (run, attempt) => {
    given = candidate(node, place, run, first + attempt);
    const { text, scope } = spelt(node, given, run);
    const value = bindText(run, node, text, scope, -1);
    if (!text.includes(":")) given = text;
    return value;
  });
  return given;
}

/** The type of what a codec gives, if it is one that a sample can be made of. */
function outputOf({ effects }: SimpleNode): TypeNode | undefined {
  const codec = effects.findLast(({ kind }) => kind === "pipe");
  const out = codec && definitionOf(codec.schema).out;
  try {
    return out && typeOf(out, rootContext(""));
  } catch (error) {
    if (error instanceof XmlSchemaError) return undefined;
    throw error;
  }
}

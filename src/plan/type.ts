import { atomicDatatype, literalDatatypes } from "../builders/atomic.js";
import { plainDatatype } from "../restrictions/plain.js";
import { definitionOf, membersOf, type Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { objectBody } from "./body.js";
import { type Context, schemaError } from "./context.js";
import { discriminatorOf } from "./discriminator.js";
import { EndlessError, planEach } from "./faults/faults.js";
import { isSimple, makeNode, markupIn, type SimpleNode, type TypeNode } from "./node.js";
import { recordOf } from "./record.js";
import { plannedChain } from "./shapes/chain.js";
import { itemsOf } from "./shapes/tuple.js";
import { childrenTypeOf, holdsElements } from "./term.js";
import { withoutWrappers, wrappersOf } from "./wrappers.js";

const ADVICE: Record<string, string> = {
  any: "use xs.anyType() or xml.any() for content of any kind",
  unknown: "use xs.anyType() or xml.any() for content of any kind",
  intersection:
    "join objects with .extend(), as the sides must be two plain objects, or simple types that change no value",
};

let nesting = 0;

/** Plans a schema that is nested in another with no element between them. */
export function nested<T>(context: Context, plan: () => T): T {
  if (nesting > 100) {
    const { message } = schemaError(context, "contains itself with no element in between: wrap it in xml.element");
    throw new EndlessError(message);
  }
  nesting++;
  try {
    return plan();
  } catch (error) {
    // Outside the loop, it is a fault like any other.
    throw nesting === 1 && error instanceof EndlessError ? new XmlSchemaError(error.message) : error;
  } finally {
    nesting--;
  }
}

/** Plans a schema as the content of an element, an attribute or a text. */
export function typeOf(schema: Schema, context: Context): TypeNode {
  const chain = plannedChain(schema);
  const core = chain.at(-1) as Schema;
  const { type, xs: simpleType, xmlStructure: structure, xmlConditions: conditions } = definitionOf(core);
  const { label } = context;
  if (holdsElements(core)) return childrenTypeOf(chain, undefined, {}, context);

  const wrappers = wrappersOf(chain, type === "array" && simpleType === undefined);
  const datatype = type === "null" ? plainDatatype("string") : atomicDatatype(core);
  if (datatype !== undefined) {
    // `z.null()` has no datatype to test it, so its own type test joins the effects.
    const nil = { kind: "checks", schema: core, custom: false, skipsNull: true, skipsUndefined: true } as const;
    const own =
      type === "null" ? { ...wrappers, effects: [nil, ...wrappers.effects], pureChecks: undefined } : wrappers;
    const markup = structure?.kind === "innerXml" ? structure : undefined;
    return makeNode(own, { kind: "atom", label, datatype, simpleType, markup });
  }

  if (structure?.kind === "anyAttributes")
    throw schemaError(context, "is xml.anyAttributes, which needs an object: make it a field of a z.object");
  if (structure?.kind === "anyType") {
    return makeNode(wrappers, { kind: "anyType", label, wildcard: structure.plan(structure, context) });
  }
  if (structure?.kind === "derived") return structure.plan(structure, wrappers, context);

  switch (type) {
    case "object":
      return makeNode(wrappers, { kind: "object", label, body: objectBody(core, context), conditions });
    case "record":
      return recordOf(wrappers, context);
    case "array":
      return makeNode(wrappers, { kind: "list", label, simpleType, ...itemsOf(core, (item) => wordOf(item, context)) });
    case "enum":
    case "literal": {
      // Values of several types: the text is tried as each, and the schema's own test has the last word.
      const test = wrappersOf([core]).effects;
      const members = literalDatatypes(core).map((datatype) =>
        makeNode(
          { ...withoutWrappers(core), effects: test, pureChecks: undefined },
          { kind: "atom", label, datatype, simpleType },
        ),
      );
      return makeNode(wrappers, { kind: "union", label, members, simpleType });
    }
    case "union": {
      const members = nested(context, () => planEach(membersOf(core), (member) => typeOf(member, context)));
      if (!members.every(isSimple) || members.some((member) => markupIn(member) || convertsNull(member))) {
        const discriminator = discriminatorOf(core, (object) => typeOf(object, context));
        return makeNode(wrappers, { kind: "complexUnion", label, members, discriminator });
      }
      const nullable = wrappers.nullable || members.some((member) => member.nullable);
      return makeNode({ ...wrappers, nullable }, { kind: "union", label, members, simpleType });
    }
    default: {
      const advice = ADVICE[type] ?? "use z.codec to make it from text, an array or an object";
      throw schemaError(context, `is a z.${type}, which has no XML form: ${advice}`);
    }
  }
}

/** Plans an item of a list. */
function wordOf(schema: Schema, context: Context): SimpleNode {
  const item = nested(context, () => typeOf(schema, context));
  const cure = 'give each item an element, as in xml.element("item", T).array()';
  if (!isSimple(item) || markupIn(item)) {
    throw schemaError(context, `is an array of what a list in a text cannot hold: ${cure}`);
  }
  if (item.kind === "list") throw schemaError(context, `is a list of lists, which text cannot hold: ${cure}`);
  return item;
}

/** Whether a nil element is something other than null to this type. */
function convertsNull({ nullable, effects }: TypeNode): boolean {
  return nullable && effects.some(({ kind, skipsNull }) => kind === "pipe" && !skipsNull);
}

/** Plans a schema that only text can hold. `place` is, say, "an attribute". */
export function simpleTypeOf(schema: Schema, context: Context, place: string): SimpleNode {
  const node = typeOf(schema, context);
  const refusal = `so it cannot be ${place}: make it an element`;
  if (!isSimple(node)) throw schemaError(context, `has elements or attributes, ${refusal}, or use a codec from text`);
  if (markupIn(node) && place !== "a text") throw schemaError(context, `is xml.innerXml(), ${refusal}`);
  return node;
}

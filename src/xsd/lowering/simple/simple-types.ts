import type * as z from "zod";
import type { Name } from "../../../text/names.js";
import { ComponentError, XmlSchemaError } from "../../../zod/schema-error.js";
import { anySimpleType, builtinOf, errorType, restrictsBuiltin } from "../../components/builtins.js";
import type { SimpleType } from "../../components/model.js";
import type { Declaration, Expression, Properties } from "../../description.js";
import { array, call, constant, options, qname, record, reference } from "../../description.js";
import type { SchemaNode } from "../../documents/schema-node.js";
import { capitalize } from "../../keys.js";
import { asserted } from "../assertions.js";
import type { Lowering } from "../context.js";
import { typeDoc } from "../docs.js";
import { inventNames } from "../invented-names.js";
import { facetOptions } from "./facets.js";

/** An anonymous type whose facets take more characters than this reads better under a name. */
const MAX_INLINE_FACETS = 64;

/** What XSD 1.0 has of the types to which 1.1 adds `+INF` and the year 0000. */
const [notPlusInfinity, notYearZero] = ["[^+].*|\\+[^I].*", "-?0{0,3}[1-9].*"];
const patternsOfVersion10: Readonly<Record<string, string | undefined>> = {
  float: notPlusInfinity,
  double: notPlusInfinity,
  dateTime: notYearZero,
  date: notYearZero,
  gYear: notYearZero,
  gYearMonth: notYearZero,
};

export function simpleSchema(type: SimpleType, lowering: Lowering): Expression {
  return type.node ? reference(simpleType(type, lowering)) : builtinSchema(type, {}, lowering);
}

/** The Zod schema of a simple type, for reading the values that a schema holds. */
export function builtSimpleType(type: SimpleType, lowering: Lowering): z.ZodType {
  return lowering.memo(type, "built", () => lowering.runner.evaluate(simpleSchema(type, lowering)) as z.ZodType);
}

/** A simple type is built as soon as it is described, so that a bad facet is refused at its own line. */
export function simpleType(type: SimpleType, lowering: Lowering): Declaration {
  return lowering.memo(type, "declaration", () => {
    const node = type.node as SchemaNode;
    const declaration: Declaration = {
      role: "simple",
      names: type.name ? [type.name.local, `${type.name.local}Type`] : inventNames(node),
      namespace: node.document.namespace,
      invented: !type.name,
      inlinable:
        !type.name &&
        !type.assertions?.length &&
        type.facets.reduce((sum, facet) => sum + `"${facet.raw("value")}", `.length, 0) <= MAX_INLINE_FACETS,
      doc: typeDoc(type),
      value: asserted(derivation(type, lowering), type.assertions ?? []),
    };
    try {
      lowering.runner.declared(declaration);
    } catch (error) {
      if (!(error instanceof XmlSchemaError)) throw error;
      if (lowering.lax && dropWideningFacets(type, lowering)) return simpleType(type, lowering);
      const blamed = error instanceof ComponentError ? error.names : [];
      (type.facets.find(({ kind }) => blamed.includes(kind)) ?? node).refuse(error.message);
    }
    return declaration;
  });
}

/** Takes out the facets that are sound but allow more than the base does, and says whether there were any. */
function dropWideningFacets(type: SimpleType, lowering: Lowering): boolean {
  const base = type.base as SimpleType;
  let primitive = base;
  while (primitive.base && primitive.base !== anySimpleType) primitive = primitive.base;
  const faultOf = (facet: SchemaNode, on: SimpleType): string | undefined => {
    try {
      lowering.runner.evaluate(derivation({ ...type, base: on, facets: [facet] }, lowering));
      return undefined;
    } catch (error) {
      if (error instanceof XmlSchemaError) return error.message;
      throw error;
    }
  };
  const widening = new Map(
    type.facets.map((facet) => [facet, faultOf(facet, primitive) ? undefined : faultOf(facet, base)]),
  );
  const kept = type.facets.filter((facet) => !widening.get(facet));
  // Without any of its enumeration, the type would take all that its base does.
  const enumerates = (facets: readonly SchemaNode[]): boolean => facets.some(({ kind }) => kind === "enumeration");
  if (kept.length === type.facets.length || enumerates(kept) !== enumerates(type.facets)) return false;
  for (const [facet, fault] of widening) if (fault) facet.tolerate(fault, "The base's limit holds");
  type.facets = kept;
  return true;
}

function derivation(type: SimpleType, lowering: Lowering): Expression {
  const base = type.base as SimpleType;
  const name = type.name && qname(type.name);
  if (type.item && !base.item) return call("xs.list", simpleSchema(type.item, lowering), options({ name }));
  if (type.members && !base.members) {
    return call("xs.union", array(type.members.map((member) => simpleSchema(member, lowering))), options({ name }));
  }
  const facets = { name, ...facetOptions(type, lowering) };
  if (!base.node && base !== errorType) return builtinSchema(base, facets, lowering);
  return call("xs.restrict", simpleSchema(base, lowering), record(facets));
}

function builtinSchema(builtin: SimpleType, facets: Properties, lowering: Lowering): Expression {
  if (builtin === errorType) return call("xs.union", array([]), record({ name: qname(builtin.name as Name) }));
  const local = builtinOf(builtin);
  const pattern = lowering.schema.version === "1.0" ? patternsOfVersion10[local] : undefined;
  if (pattern !== undefined) {
    const head = { role: "simple", names: [`Xsd${capitalize(local)}`], invented: true } as const;
    const make = (): Expression =>
      call(`xs.${local}`, record({ name: qname(builtin.name as Name), pattern: constant(pattern) }));
    const base = reference(lowering.memo(builtin, "version 1.0", () => lowering.declare(head, make)));
    return Object.keys(facets).length === 0 ? base : call("xs.restrict", base, record(facets));
  }
  const isWide =
    restrictsBuiltin(builtin, "integer") && !["int", "unsignedInt"].some((narrow) => restrictsBuiltin(builtin, narrow));
  const as = isWide && lowering.integers === "number" ? constant("number") : undefined;
  return call(`xs.${local}`, options({ ...facets, as }));
}

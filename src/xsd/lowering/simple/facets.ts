import { typeOf } from "../../../restrictions/simple-schema.js";
import { normalizers } from "../../../restrictions/strings/white-space.js";
import { cached } from "../../../text/cached.js";
import { restrictsBuiltin } from "../../components/builtins.js";
import type { SimpleType } from "../../components/model.js";
import { array, constant, type Expression, type Properties } from "../../description.js";
import type { SchemaNode } from "../../documents/schema-node.js";
import type { Lowering } from "../context.js";
import { builtSimpleType } from "./simple-types.js";
import { isSameValue, withClarkNames } from "./values.js";

/** The facets of one step of restriction, as the options of an `xs.*` builder. */
export function facetOptions(type: SimpleType, lowering: Lowering): Properties {
  const base = type.base as SimpleType;
  const values = new Map<string, Set<string | number>>();
  for (const facet of type.facets) {
    checkNotFixed(facet, base, lowering);
    cached(values, facet.kind, () => new Set()).add(facetValue(facet, base, lowering));
  }
  const option = ([kind, all]: [string, Set<string | number>]): [string, Expression] => {
    const constants = [...all].map(constant);
    return [kind, kind === "enumeration" || constants.length > 1 ? array(constants) : constants[0]];
  };
  return Object.fromEntries([...values].map(option));
}

function facetValue(facet: SchemaNode, base: SimpleType, lowering: Lowering): string | number {
  const [written, collapsed] = [facet.raw("value") as string, facet.get("value") as string];
  if (facet.kind === "pattern") return written;
  if (/length$|Digits$/i.test(facet.kind))
    return /^(\+?\d+|-0+)$/.test(collapsed) ? Math.abs(Number(collapsed)) : collapsed;

  // A number is given as one only where that changes no digit.
  const isNumeric = ["integer", "float", "double"].some((builtin) => restrictsBuiltin(base, builtin));
  const number = Number(collapsed);
  const isExact = String(number) === collapsed && !collapsed.includes("e");
  if (isNumeric && isExact && Math.abs(number) <= Number.MAX_SAFE_INTEGER) {
    return restrictsBuiltin(base, "integer") && !Number.isInteger(number) ? collapsed : number;
  }
  if (facet.kind !== "enumeration") return collapsed;

  const text = withClarkNames(written, base, facet, lowering);
  if (restrictsBuiltin(base, "NOTATION") && !lowering.schema.notations.has(text))
    facet.refuse(`There is no notation ${text}`);
  // The literal types of an enumeration must be the values as they are read.
  const { whiteSpace = "preserve" } = typeOf(builtSimpleType(base, lowering)).constraints;
  return normalizers[whiteSpace](text);
}

/** Part 2 §4.3: a restriction cannot give another value to a facet that its base has fixed. */
function checkNotFixed(facet: SchemaNode, base: SimpleType, lowering: Lowering): void {
  for (let type: SimpleType | undefined = base; type; type = type.base) {
    const fixed = type.facets.find((other) => other.kind === facet.kind && other.flag("fixed"));
    if (!fixed || facetValue(fixed, base, lowering) === facetValue(facet, base, lowering)) continue;
    const [a, b] = [fixed, facet].map((node) => ({ node, text: node.raw("value") as string }));
    if (!facet.kind.endsWith("clusive") || !isSameValue(a, b, type.base as SimpleType, lowering)) {
      facet.tolerate(`The base type fixes ${facet.kind} at ${fixed.get("value")}`);
    }
  }
}

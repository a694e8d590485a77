import { isEmptiable } from "../../builders/content/model.js";
import { XSI_NAMESPACE } from "../../text/names.js";
import { haveSameAlternatives } from "../components/alternatives.js";
import { anyType } from "../components/builtins.js";
import { isDerived } from "../components/derivation.js";
import type { ComplexType, LeafTerm, Method, Schema, Type, ValueConstraint } from "../components/model.js";
import { clarkOf, describeType } from "../components/model.js";
import { wholeParticle } from "../components/open-content.js";
import { groupOf } from "../components/particles.js";
import { allowsName, isSubset } from "../components/wildcards.js";
import { findExcess } from "./particle-inclusion.js";

type IsSameValue = (a: ValueConstraint, b: ValueConstraint, type: Type) => boolean;

const byExtension: ReadonlySet<Method> = new Set(["extension"]);
const strictness = { skip: 0, lax: 1, strict: 2 };

/** Derivation Valid (Restriction, Complex), Part 1 §3.4.6: a restriction allows nothing that its base does not. */
export function checkRestrictions(schema: Schema, isSame: IsSameValue): void {
  for (const type of schema.types) {
    const { base } = type;
    if (type.kind === "simple" || type.method === "extension" || base?.kind !== "complex" || base === anyType) continue;
    const fault = compareAttributes(type, base, isSame) ?? compareContent(type, base, isSame);
    if (fault) type.node?.tolerate(`This is not a restriction of ${describeType(base)}: ${fault}`);
  }
}

function compareAttributes(type: ComplexType, base: ComplexType, isSame: IsSameValue): string | undefined {
  const inherited = new Map(base.attributes.map((use) => [clarkOf(use.attribute.name), use]));
  for (const { attribute, required, inheritable, value } of type.attributes) {
    const name = clarkOf(attribute.name);
    const original = inherited.get(name);
    inherited.delete(name);
    if (!original) {
      if (attribute.name.uri === XSI_NAMESPACE) continue;
      if (!base.anyAttribute || !allowsName(base.anyAttribute, attribute.name))
        return `it adds the attribute "${name}"`;
    } else if (original.required && !required) return `it makes the attribute "${name}" optional`;
    else if (attribute.fault) continue;
    else if (original.inheritable !== inheritable) return `it changes whether the attribute "${name}" is inheritable`;
    else if (!isDerived(attribute.type, original.attribute.type))
      return `it widens the type of the attribute "${name}"`;
    else if (unfixes(value, original.value, attribute.type, isSame))
      return `the attribute "${name}" loses its fixed value`;
  }
  for (const [name, { required }] of inherited) if (required) return `it prohibits the required attribute "${name}"`;
  if (!type.anyAttribute) return undefined;
  if (!base.anyAttribute || !isSubset(type.anyAttribute, base.anyAttribute)) return "its <anyAttribute> allows more";
  return compareTerms(type.anyAttribute, base.anyAttribute, isSame);
}

function compareContent(
  { content }: ComplexType,
  { content: original }: ComplexType,
  isSame: IsSameValue,
): string | undefined {
  if (content.kind === "simple") return undefined;
  if (original.kind === "simple") return "the base has simple content";
  if (content.kind === "empty") {
    return original.kind === "empty" || isEmptiable(original.particle) ? undefined : "the base cannot be empty";
  }
  if (content.mixed && (original.kind === "empty" || !original.mixed)) return "it is mixed, and the base is not";
  return findExcess(
    wholeParticle(content),
    original.kind === "empty" ? groupOf("sequence", []) : wholeParticle(original),
    (narrow, wide) => compareTerms(narrow, wide, isSame),
  );
}

function compareTerms(narrow: LeafTerm, wide: LeafTerm, isSame: IsSameValue): string | undefined {
  if (narrow === wide || (narrow.kind === "element" && narrow.fault)) return undefined;
  if (wide.kind === "wildcard") {
    const isLooser = narrow.kind === "wildcard" && strictness[narrow.process] < strictness[wide.process];
    return isLooser && wide !== anyType.anyAttribute ? "its wildcard has a weaker processContents" : undefined;
  }
  const label = `<${wide.name.local}>`;
  if (narrow.kind === "wildcard") return `a wildcard stands for ${label}`;
  if (narrow.nillable && !wide.nillable) return `it makes ${label} nillable`;
  if (unfixes(narrow.value, wide.value, wide.type, isSame)) return `${label} loses its fixed value`;
  if (!haveSameAlternatives(narrow, wide)) return `${label} has other alternatives`;
  if (!isDerived(narrow.type, wide.type, byExtension)) return `the type of ${label} does not restrict the base's`;
  if (narrow.node.version !== "1.1") return undefined;
  const unblocked = (["extension", "restriction", "substitution"] as const).find(
    (method) => wide.block.has(method) && !narrow.block.has(method),
  );
  if (unblocked) return `${label} no longer blocks ${unblocked}`;
  const lost = wide.constraints.find((constraint) => !narrow.constraints.includes(constraint));
  if (lost) return `${label} loses the ${lost.kind} "${lost.name.local}", which it can keep with "ref"`;
  return undefined;
}

function unfixes(
  value: ValueConstraint | undefined,
  original: ValueConstraint | undefined,
  type: Type,
  isSame: IsSameValue,
): boolean {
  return original?.kind === "fixed" && !(value?.kind === "fixed" && isSame(value, original, type));
}

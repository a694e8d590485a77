import type { DerivedElement } from "../../builders/any-element.js";
import type { NamedTypes } from "../../builders/binding.js";
import { namedType } from "../../plan/named-type.js";
import type { AnyTypeNode, ElementNode, TypeNode, WildcardNode } from "../../plan/node.js";
import { nillable } from "../../plan/wildcard.js";
import { Invalid } from "../../restrictions/datatype.js";

/** The node for a `DerivedElement`'s value: the known element of its name, or else its type. */
export function nodeOfDerived(
  { kind, wildcard }: WildcardNode | AnyTypeNode,
  { qname, type }: DerivedElement,
  types: NamedTypes | undefined,
): ElementNode | TypeNode | Invalid {
  if (wildcard.process === "skip") return new Invalid("Expected an AnyElement, as the wildcard skips its content");
  const known = kind === "wildcard" ? wildcard.elements.get().get(qname)?.get() : undefined;
  if (known !== undefined) return known;
  const named = type == null ? undefined : namedType(type, wildcard.types ?? types, wildcard.builtins);
  if (named !== undefined) return kind === "wildcard" ? nillable(named) : named;
  return new Invalid(
    `Expected a known element or type, found ${type == null ? `the element ${qname}` : `the type ${type}`}`,
  );
}

/** A `DerivedElement` with another value. Within an `AnyElement` it may have a tail. */
export function derivedWith<T>(
  { qname, type, attributes, tail }: DerivedElement & { tail?: string },
  value: T,
): DerivedElement & { value: T } {
  return { qname, type: type ?? null, value, attributes: { ...attributes }, ...(tail && { tail }) };
}

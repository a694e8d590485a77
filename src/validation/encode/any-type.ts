import { type AnyElement, auditElement, type DerivedElement, isDerivedElement } from "../../builders/any-element.js";
import type { NamedTypes } from "../../builders/binding.js";
import { namedType } from "../../plan/named-type.js";
import type { AnyTypeNode, ElementNode, TypeNode, WildcardNode } from "../../plan/node.js";
import { inconsistencyOf, nillable, refusalOf } from "../../plan/wildcard.js";
import { Invalid } from "../../restrictions/datatype.js";
import type { Validation } from "../validation.js";
import { Typed } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { encodePresent } from "./items.js";
import { enter } from "./object.js";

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

/** Whether a value is an element that a wildcard allows. If not, that is reported. */
export function checkElement(run: Validation, { wildcard }: WildcardNode | AnyTypeNode, value: unknown): boolean {
  const start = run.issues.length;
  auditElement(value, (path, message) => run.reportAt(path, message));
  if (run.issues.length > start) return false;
  const element = value as DerivedElement;
  const { qname, type } = element;
  const fault =
    refusalOf(wildcard, "an element", qname) ??
    (isDerivedElement(element) ? inconsistencyOf(wildcard, qname, type ?? undefined) : undefined);
  if (fault !== undefined) run.reportAt(["qname"], fault);
  return fault === undefined;
}

export function encodeWildcard(encoder: Encoder, node: WildcardNode | AnyTypeNode, value: unknown): unknown {
  if (value === undefined) return encoder.mistyped("an element", value);
  if (!checkElement(encoder, node, value)) return undefined;
  const element = value as AnyElement | DerivedElement;
  return isDerivedElement(element) ? encodeTyped(encoder, node, element) : encodeBelow(encoder, node, element);
}

/** An `AnyElement` with its typed descendants encoded. It is copied only if it has any. */
function encodeBelow(encoder: Encoder, node: WildcardNode | AnyTypeNode, element: Partial<AnyElement>): unknown {
  let children: unknown[] | undefined;
  for (const [index, child] of element.children?.entries() ?? []) {
    const mark = encoder.issues.length;
    const encoded = isDerivedElement(child)
      ? encodeTyped(encoder, { ...node, kind: "wildcard" }, child)
      : encodeBelow(encoder, node, child);
    encoder.prefix(mark, index);
    encoder.prefix(mark, "children");
    if (encoded === child) continue;
    children ??= [...(element.children as unknown[])];
    children[index] = encoded;
  }
  return children === undefined ? element : { ...element, children };
}

function encodeTyped(encoder: Encoder, node: WildcardNode | AnyTypeNode, element: DerivedElement): Typed | undefined {
  const start = encoder.issues.length;
  const typed = nodeOfDerived(node, element, encoder.types);
  if (typed instanceof Invalid) return encoder.reportAt([], typed.message);
  if (!enter(encoder, element)) return undefined;
  const encoded = encodePresent(encoder, typed, element.value);
  encoder.ancestors.pop();
  encoder.prefix(start, "value");
  return new Typed(element, typed, encoded);
}

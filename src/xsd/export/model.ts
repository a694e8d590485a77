import { leavesOf } from "../../builders/content/model.js";
import type { Constraint } from "../../plan/constraint.js";
import type { Name } from "../../text/names.js";

/** A part of the XSD that can have an annotation. */
export interface Annotated {
  /** Where in a document it is first met, such as `/order/line/@sku`. */
  readonly path: string;
  doc?: string;
  /** What the schema says here and the XSD does not. */
  readonly losses: string[];
}

export interface Builtin {
  readonly kind: "builtin";
  readonly local: string;
}

interface Nameable {
  /** The name that it must have, since an `xsi:type` may give it. */
  name?: Name;
  /** A name that suits it, and that it gets even if it is used once. */
  hint?: string;
}

export type Facet = readonly [name: string, value: string];

export type SimpleType =
  | Builtin
  | (Nameable & { readonly kind: "restriction"; readonly base: SimpleType; readonly facets: readonly Facet[] })
  | (Nameable & { readonly kind: "list"; readonly item: SimpleType })
  | (Nameable & { readonly kind: "union"; readonly members: readonly SimpleType[] });

/** Its content is complete: what it inherits from `base` is taken out when it is written. */
export interface ComplexType extends Nameable, Annotated {
  readonly kind: "complex";
  base?: ComplexType;
  abstract?: boolean;
  mixed: boolean;
  text?: SimpleType;
  particle?: Particle;
  attributes: Attribute[];
  anyAttribute?: Wildcard;
}

export type Type = SimpleType | ComplexType;

interface Valued extends Annotated {
  readonly name: Name;
  default?: string;
  fixed?: string;
}

export interface Attribute extends Valued {
  type: SimpleType;
  required: boolean;
}

export interface Element extends Valued {
  readonly kind: "element";
  type: Type;
  nillable: boolean;
  /** Whether an `xsi:type` may name a type that derives from its own. */
  substitutable: boolean;
  constraints: readonly Constraint[];
}

/** With neither `only` nor `other`, it allows every namespace. */
export interface Wildcard extends Annotated {
  readonly kind: "wildcard";
  only?: readonly string[];
  /** The target namespace of a `##other`. */
  other?: string;
  process: string;
  /** Set on a catchall's, which is mostly for the namespace of its named siblings, and so may not be kept out of it. */
  isCatchall?: boolean;
}

export interface Group extends Annotated {
  kind: "sequence" | "choice" | "all";
  particles: Particle[];
}

/** Unlike other particles, it is changed in place, until XSD allows the model. */
export interface Particle {
  min: number;
  max: number;
  term: Element | Wildcard | Group;
}

export const builtin = (local: string): Builtin => ({ kind: "builtin", local });

export const ANY_TYPE: Builtin = builtin("anyType");

export function complexType(path: string, parts: Partial<ComplexType>): ComplexType {
  return { kind: "complex", path, losses: [], mixed: false, attributes: [], ...parts };
}

export function group(kind: Group["kind"], particles: Particle[], path: string, min = 1, max = 1): Particle {
  return { min, max, term: { kind, particles, path, losses: [] } };
}

/** Any number of elements that are not looked into, in any namespace or in `only` these. */
export function anyChildren(path: string, only?: readonly string[]): Particle {
  return { min: 0, max: Infinity, term: { kind: "wildcard", path, losses: [], process: "skip", only } };
}

export function elementsIn(particle: Particle | undefined): Element[] {
  return particle ? leavesOf(particle).flatMap(({ term }) => (term.kind === "element" ? [term] : [])) : [];
}

export function allows({ only, other }: Wildcard, uri: string): boolean {
  return only?.includes(uri) ?? (other === undefined || (uri !== other && uri !== ""));
}

const INCIDENTAL = new Set(["path", "doc", "losses", "hint"]);

/** Whether two parts of the model say the same. A pair that is being compared counts as equal, which ends recursion. */
export function isSame(first: unknown, second: unknown): boolean {
  const met = new Map<unknown, Set<unknown>>();
  const pairs = [[first, second]];
  for (const [a, b] of pairs) {
    if (a === b || met.get(a)?.has(b)) continue;
    if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
    met.set(a, (met.get(a) ?? new Set()).add(b));
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
      if (!INCIDENTAL.has(key)) pairs.push([Reflect.get(a, key), Reflect.get(b, key)]);
    }
  }
  return true;
}

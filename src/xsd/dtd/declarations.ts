import { leavesOf, type Occurrence } from "../../builders/content/model.js";
import type { AttributeDefinition, Entity } from "../../text/dtd/dtd.js";
import type { Place } from "../documents/faults.js";

/** A name, or a group, in a content model: XML 1.0 §3.2.1. Names here are as written, with any prefix. */
export type ContentParticle = Occurrence<{ readonly name: string }>;

export type ContentSpec =
  | { readonly kind: "EMPTY" | "ANY" }
  | { readonly kind: "mixed"; readonly names: readonly string[] }
  | { readonly kind: "children"; readonly particle: ContentParticle };

export interface ElementDeclaration extends Place {
  readonly name: string;
  readonly content: ContentSpec;
}

export interface AttributeDeclaration extends Place, AttributeDefinition {
  readonly name: string;
}

/** All that a DTD declares, once its parameter entities and conditional sections are resolved. */
export interface Declarations {
  /** Where the DTD begins. */
  readonly place: Place;
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  /** By the element's name, and then the attribute's. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, AttributeDeclaration>>;
  readonly entities: readonly Entity[];
}

/** The names that a content model has, each once. */
export function namesIn(content: ContentSpec): string[] {
  if (content.kind === "mixed") return [...new Set(content.names)];
  return content.kind === "children" ? [...new Set(leavesOf(content.particle).map(({ term }) => term.name))] : [];
}

export function splitName(name: string): { prefix: string; local: string } {
  const [local, prefix = ""] = name.split(":").reverse();
  return { prefix, local };
}

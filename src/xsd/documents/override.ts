import { XSD_NAMESPACE } from "../../text/names.js";
import type { SourceElement } from "./source-element.js";
import { isIncluded } from "./versioning.js";

/** The children of `<override>` elements, each by the kind and name of what it replaces. */
export type Overrides = ReadonlyMap<string, SourceElement>;

export const NO_OVERRIDES: Overrides = new Map();

function keyOf({ local, attributes }: SourceElement): string {
  return `${local.endsWith("Type") ? "type" : local} ${attributes.get("name")?.trim()}`;
}

/** What holds in the document that an `<override>` names. Those from further out outrank its own: XSD 1.1 §F.2. */
export function withOverrides(own: readonly SourceElement[], outer: Overrides): Overrides {
  return new Map([...own.map((element) => [keyOf(element), element] as const), ...outer]);
}

export function areSameOverrides(a: Overrides, b: Overrides): boolean {
  return a.size === b.size && [...a].every(([key, element]) => b.get(key) === element);
}

/** A `<schema>` with its components replaced. So each replacement takes the defaults of the document that it lands in. */
export function overridden(parent: SourceElement, overrides: Overrides): SourceElement {
  if (overrides.size === 0) return parent;
  const children = parent.children.map((child) => {
    if (typeof child === "string" || child.uri !== XSD_NAMESPACE || !isIncluded(child)) return child;
    return child.local === "redefine" ? overridden(child, overrides) : (overrides.get(keyOf(child)) ?? child);
  });
  return { ...parent, children };
}

import { builtinSchema } from "../../restrictions/builtins.js";
import { tokens } from "../../restrictions/white-space.js";
import { XSD_NAMESPACE } from "../../text/names.js";
import { FACET_NAMES } from "./grammar.js";
import { expandQName, type SourceElement } from "./source-element.js";

const VERSIONING = "{http://www.w3.org/2007/XMLSchema-versioning}";

/** Conditional inclusion (XSD 1.1 §4.2.2), for a processor of version 1.0 that has the datatypes of 1.1. */
export function isIncluded(element: SourceElement): boolean {
  for (const [name, value] of element.attributes) {
    if (name.startsWith(VERSIONING) && !holds(name.slice(VERSIONING.length), value, element)) return false;
  }
  return true;
}

function holds(condition: string, value: string, element: SourceElement): boolean {
  const allAvailable = (has: (local: string) => boolean): boolean =>
    tokens(value)
      .map((qname) => expandQName(element, qname))
      .every(({ uri, local }) => uri === XSD_NAMESPACE && has(local));
  const isType = (local: string): boolean => local === "anyType" || builtinSchema(local) !== undefined;
  switch (condition) {
    case "minVersion":
      // Editors stamp whole schemas as 1.1. Those are read, so that they work or say why not, rather than left empty.
      return !(Number(value) > (element.local === "schema" ? 1.1 : 1));
    case "maxVersion":
      return !(Number(value) <= 1);
    case "typeAvailable":
    case "typeUnavailable":
      return allAvailable(isType) === (condition === "typeAvailable");
    case "facetAvailable":
    case "facetUnavailable":
      return allAvailable((local) => FACET_NAMES.includes(local)) === (condition === "facetAvailable");
    default:
      return true;
  }
}

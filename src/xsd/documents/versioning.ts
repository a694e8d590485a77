import { builtinSchema } from "../../restrictions/builtins.js";
import { tokens } from "../../restrictions/strings/white-space.js";
import { XSD_NAMESPACE } from "../../text/names.js";
import { FACET_NAMES } from "./grammar.js";
import { expandQName, type SourceElement } from "./source-element.js";

const VERSIONING = "{http://www.w3.org/2007/XMLSchema-versioning}";

/** The built-in types that XSD 1.0 lacks. */
export const LATER_TYPES: readonly string[] = tokens(
  "anyAtomicType dateTimeStamp yearMonthDuration dayTimeDuration error",
);

/** Conditional inclusion (XSD 1.1 §4.2.2). With no version chosen, it is for a 1.0 processor that has 1.1's datatypes. */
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
  const { version } = element.source;
  const isType = (local: string): boolean =>
    version !== undefined && LATER_TYPES.includes(local)
      ? version === "1.1"
      : local === "anyType" || builtinSchema(local) !== undefined;
  const isFacet = (local: string): boolean =>
    version !== undefined && (local === "assertion" || local === "explicitTimezone")
      ? version === "1.1"
      : FACET_NAMES.includes(local);
  switch (condition) {
    case "minVersion":
      // Editors stamp whole schemas as 1.1. Those are read, so that they work or say why not, rather than left empty.
      return !(Number(value) > Number(version ?? (element.local === "schema" ? 1.1 : 1)));
    case "maxVersion":
      return !(Number(value) <= Number(version ?? 1));
    case "typeAvailable":
    case "typeUnavailable":
      return allAvailable(isType) === (condition === "typeAvailable");
    case "facetAvailable":
    case "facetUnavailable":
      return allAvailable(isFacet) === (condition === "facetAvailable");
    default:
      return true;
  }
}

import { tokens } from "../restrictions/strings/white-space.js";
import { type Element, elementsIn, kindOf, refuse, SCHEMATRON_NAMESPACE, tagOf } from "./source.js";

/** The children of each element that gives a rule set its structure. What is in the others is checked as it is compiled. */
const CHILDREN: ReadonlyMap<string, string> = new Map([
  ["schema", "title ns p let phase pattern diagnostics properties xsl:variable xsl:param xsl:key xsl:function"],
  ["phase", "title p let active"],
  ["pattern", "title p let param rule xsl:variable"],
  ["rule", "title p let assert report extends xsl:variable"],
  ["diagnostics", "diagnostic"],
  ["properties", "property"],
]);

/** Attributes of later editions, which would change the findings if they were obeyed. */
const UNSUPPORTED = ["from", "when", "visit-each", "severity"];

/** An element that is meant as Schematron's would be passed over, were it taken for a foreign one. */
function isMisnamed({ uri }: Element): boolean {
  return uri === "" || uri === "http://www.ascc.net/xml/schematron";
}

function checkChildren(parent: Element): void {
  const allowed = tokens(CHILDREN.get(kindOf(parent)));
  for (const child of elementsIn(parent)) {
    const kind = kindOf(child);
    if (kind === "") {
      if (!isMisnamed(child) || !allowed.includes(child.local)) continue;
      refuse(child, `Expected ${tagOf(child)} to be in the namespace ${SCHEMATRON_NAMESPACE}`);
    }
    if (!allowed.includes(kind)) refuse(child, `${tagOf(child)} is not supported in ${tagOf(parent)}`);
    const later = child.attributes.find(({ uri, local }) => uri === "" && UNSUPPORTED.includes(local));
    if (later) refuse(child, `The attribute "${later.local}" is not supported: it is not in ISO Schematron of 2016`);
    if (CHILDREN.has(kind)) checkChildren(child);
  }
}

/** Refuses whatever later passes would not look at, so that no rule is skipped. */
export function checkGrammar(schema: Element): void {
  if (kindOf(schema) !== "schema") {
    const found = `${tagOf(schema)} in ${schema.uri || "none"}`;
    refuse(schema, `Expected <schema> in the namespace ${SCHEMATRON_NAMESPACE}, found ${found}`);
  }
  checkChildren(schema);
}

import { leavesOf, replaceLeaves } from "../../builders/content/model.js";
import { anyType } from "./builtins.js";
import { substitutesOf } from "./derivation.js";
import { type ComplexType, clarkOf, type Element, type Type, type Wildcard } from "./model.js";
import { allowsName } from "./wildcards.js";

/** Tells a type's wildcards of the elements beside them, for `##definedSibling` and Element Declarations Consistent. */
export function informWildcards(type: ComplexType): void {
  const { content, node } = type;
  if (content.kind !== "elements") return;
  const inform = (given: Wildcard): Wildcard => {
    const wildcard = given.siblings ? { ...given, siblings: elementsIn(type).map(({ name }) => name) } : given;
    if (node?.version !== "1.1" || wildcard.process === "skip") return wildcard;
    const namesakes = namesakesOf(wildcard, type);
    return namesakes.size === 0 ? wildcard : { ...wildcard, namesakes };
  };
  const particle = replaceLeaves(content.particle, (leaf) => {
    const term = leaf.term.kind === "wildcard" ? inform(leaf.term) : leaf.term;
    return term === leaf.term ? leaf : { ...leaf, term };
  });
  const open = content.open && { ...content.open, wildcard: inform(content.open.wildcard) };
  type.content = { ...content, particle, open };
}

function elementsIn({ content }: ComplexType): Element[] {
  const leaves = content.kind === "elements" ? leavesOf(content.particle) : [];
  return leaves.flatMap(({ term }) => (term.kind === "element" ? [term, ...substitutesOf(term)] : []));
}

/** The locally declared types of XSD 1.1 §3.4.4.1. */
function namesakesOf(wildcard: Wildcard, type: ComplexType): Map<string, Type> {
  const found = new Map<string, Type>();
  for (let step: Type | undefined = type; step?.kind === "complex"; step = step.base) {
    for (const { name, type: declared, node } of elementsIn(step)) {
      // What a wildcard takes is held to its global declaration anyway.
      if (node.isGlobal || declared === anyType || found.has(clarkOf(name))) continue;
      if (allowsName(wildcard, name)) found.set(clarkOf(name), declared);
    }
  }
  return found;
}

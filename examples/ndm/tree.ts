// Conversions go through a tree and not through values, since a phase count can have more digits than a double holds.
import { type AnyElement, xml } from "xmlzod";
import { Tree } from "../shared/tree.js";

export { childOf, element, stringifyTree } from "../shared/tree.js";

/** The schemas describe NDM/XML's unqualified form. The qualified one has a namespace, which was longer in NDM/XML 1.0. */
export const EITHER_FORM = {
  namespaceAliases: { "urn:ccsds:schema:ndmxml": "", "urn:ccsds:recommendation:navigation:schema:ndmxml": "" },
};

/** The elements of a document, unqualified. */
export function parseTree(source: string | Uint8Array): AnyElement {
  const root = xml.parse(Tree, source, EITHER_FORM);
  for (const [name, value] of Object.entries(root.attributes)) {
    // The registry's folder for the qualified schemas, which would refuse what is written from this tree.
    if (/[Ss]chemaLocation$/.test(name) && value.includes("ndmxml_qualified")) delete root.attributes[name];
  }
  return root;
}

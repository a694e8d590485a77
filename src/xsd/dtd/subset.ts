import type { Declarations } from "./declarations.js";
import { isNamespaceDeclaration } from "./namespaces.js";

function quoted(text: string): string {
  return `"${text.replace(/[&%"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

/**
 * What reading a document needs of a DTD, as an external subset of one file: its general entities, and the namespace
 * declarations that it supplies. Other defaults are the schema's to fill in.
 */
export function subsetOf({ entities, attributes }: Declarations): string {
  const general = entities.filter(({ reference, unparsed }) => reference.startsWith("&") && !unparsed);
  const lines = general.map(({ reference, text = "", url }) => {
    const definition = url === undefined ? quoted(text) : `SYSTEM "${url.replaceAll('"', "%22")}"`;
    return `<!ENTITY ${reference.slice(1, -1)} ${definition}>`;
  });
  for (const [element, list] of attributes) {
    for (const { name, value } of list.values()) {
      if (value === undefined || !isNamespaceDeclaration(name)) continue;
      lines.push(`<!ATTLIST ${element} ${name} CDATA ${quoted(value).replaceAll("<", "&#60;")}>`);
    }
  }
  return lines.join("\n");
}

import { XmlSchemaError } from "../../../zod/schema-error.js";
import type { Annotated } from "../model.js";

/** An element of XSD's namespace. Attributes that are undefined are left out. */
export interface Tag {
  readonly local: string;
  readonly attributes: Record<string, string | undefined>;
  readonly children: Tag[];
  readonly text?: string;
}

export function tag(local: string, attributes: Tag["attributes"] = {}, ...children: (Tag | undefined)[]): Tag {
  return { local, attributes, children: children.filter((child) => child !== undefined) };
}

export function annotation({ doc, losses }: Pick<Annotated, "doc" | "losses">): Tag | undefined {
  const texts = [...(doc ? [doc] : []), ...losses.map((loss) => `Not expressed in XSD: ${loss}.`)];
  if (texts.length === 0) return undefined;
  // Prose may have characters that XML cannot.
  const legible = texts.map((text) => text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD"));
  return tag("annotation", {}, ...legible.map((text) => ({ ...tag("documentation"), text })));
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => {
    const code = (character.codePointAt(0) as number).toString(16).toUpperCase();
    if (/(?![\t\n\r\x7F-\x9F])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(character)) {
      throw new XmlSchemaError(`XSD cannot hold the character U+${code.padStart(4, "0")} of ${JSON.stringify(text)}`);
    }
    return ENTITIES[character] ?? `&#x${code};`;
  });
}

export function render({ local, attributes, children, text }: Tag, indent = ""): string {
  const pairs = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [` ${name}="${escaped(value, /[&<>"]|(?! )[\p{C}\p{Z}]/gu)}"`],
  );
  const isLong = local === "schema" && pairs.join("").length > 100;
  const start = `${indent}<xs:${local}${pairs.join(isLong ? "\n          " : "")}`;
  if (text !== undefined) return `${start}>${escaped(text, /[&<>\r]/g)}</xs:${local}>\n`;
  if (children.length === 0) return `${start}/>\n`;
  return `${start}>\n${children.map((child) => render(child, `${indent}  `)).join("")}${indent}</xs:${local}>\n`;
}

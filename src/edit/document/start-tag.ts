import { type Name, qualified } from "../../text/names.js";
import { replaceText } from "../spelling/replace.js";
import { rawOf, runsOf } from "../spelling/runs.js";
import type { Element } from "./element.js";

const ATTRIBUTE = /([ \t\r\n\x85\u2028]+)([^\s\x85=]+)([\s\x85]*=[\s\x85]*)("[^"]*"|'[^']*')/g;

export interface Attribute extends Name {
  readonly prefix: string;
  readonly value: string;
}

/** The text of a start tag, short of its `>` or `/>`, with the changes made to it. */
export class StartTag {
  /** Those that a reader sees, which includes a DTD's defaults. */
  attributes: Attribute[];
  declarations: [string, string][];

  constructor(
    private readonly element: Element,
    public text: string,
  ) {
    const { attributeUris, attributeLocals, attributePrefixes, attributeValues, declarations } = element.head;
    this.declarations = declarations;
    this.attributes = attributeValues.map((value, at) => ({
      uri: attributeUris[at],
      local: attributeLocals[at],
      prefix: attributePrefixes[at],
      value,
    }));
  }

  get({ uri, local }: Name): Attribute | undefined {
    return this.attributes.find((one) => one.uri === uri && one.local === local);
  }

  /** Gives an attribute a value, or with undefined removes it. */
  set(name: Name, value: string | undefined): void {
    const old = this.get(name);
    if (old?.value === value || !this.element.mayChange()) return;
    const prefix = old?.prefix ?? this.element.prefixFor(name.uri, "attribute");
    this.attributes = this.attributes.filter((one) => one !== old);
    if (value !== undefined) this.attributes.push({ uri: name.uri, local: name.local, prefix, value });
    this.write(qualified(prefix, name.local), value);
  }

  declare(prefix: string, uri: string): void {
    if (!this.element.mayChange()) return;
    this.declarations = [...this.declarations, [prefix, uri]];
    this.write(prefix === "" ? "xmlns" : `xmlns:${prefix}`, uri);
  }

  rename(name: string): void {
    if (this.element.mayChange()) this.text = this.text.replace(/^<[^\s\x85]+/, () => `<${this.checked(name)}`);
  }

  private checked(name: string): string {
    return this.element.style.escaper.verbatim(name, " ", "a name");
  }

  private write(name: string, value: string | undefined): void {
    const { text, element } = this;
    const all = [...text.matchAll(ATTRIBUTE)];
    const own = all.find((match) => match[2] === name);
    // A new attribute follows the last, and is set like it: on a line of its own, or in single quotes.
    const [whole = "", space = " ", , equals = "=", quoted = '""'] = own ?? all.at(-1) ?? [];
    const start = own?.index ?? text.trimEnd().length;
    const quote = quoted[0] as string;
    let written = "";
    if (value !== undefined) {
      const spellOut = (part: string): string => {
        const escaped = element.style.escaper.attribute(part);
        return quote === "'" ? escaped.replaceAll("&quot;", '"').replaceAll("'", "&apos;") : escaped;
      };
      const runs = runsOf(own === undefined ? "" : quoted.slice(1, -1), element.source, true);
      written =
        space + this.checked(name) + equals + quote + rawOf(replaceText(runs, value, element.style, spellOut)) + quote;
    }
    let rest = text.slice(own === undefined ? start : start + whole.length);
    // The next attribute on a removed one's line takes its place there.
    if (value === undefined && own !== undefined) rest = rest.replace(/^[ \t]+(?=\S)/, () => space);
    this.text = text.slice(0, start) + written + rest;
  }
}

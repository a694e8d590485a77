import type { ReadOptions } from "../../read/options.js";
import { matchLoosely } from "../../read/tolerance/hints.js";
import { isSameName, type Name, qualified } from "../../text/names.js";
import { hasOneSpelling, replaceText } from "../spelling/replace.js";
import { rawOf, runsOf } from "../spelling/runs.js";
import type { Element } from "./element.js";

const ATTRIBUTE = /([ \t\r\n\x85\u2028]+)([^\s\x85=]+)([\s\x85]*=[\s\x85]*)("[^"]*"|'[^']*')/g;
/** Stands for a match of that in a tag that has none. */
const USUAL = ["", " ", "", "=", '""'];

/** The attribute of a tag that has a name, or else its last one. */
function namedOrLast(tag: string, name: string): RegExpExecArray | undefined {
  let last: RegExpExecArray | undefined;
  ATTRIBUTE.lastIndex = 0;
  for (let match = ATTRIBUTE.exec(tag); match !== null; match = ATTRIBUTE.exec(tag)) {
    if (match[2] === name) return match;
    last = match;
  }
  return last;
}

export interface Attribute extends Name {
  readonly prefix: string;
  readonly value: string;
}

/** An attribute that has been set, or with no value removed, and the change before that. */
interface Change extends Omit<Attribute, "value"> {
  readonly value: string | undefined;
  readonly earlier: Change | undefined;
}

/**
 * The text of a start tag, short of its `>` or `/>`, with the changes made to it. An edit may hold one for each item of a
 * long list, so it keeps nothing that the source can give again.
 */
export class StartTag {
  /** All that it has, once one has been added. */
  declarations: [string, string][] | undefined = undefined;
  private latest: Change | undefined = undefined;

  constructor(
    private readonly element: Element,
    public text: string,
  ) {}

  /** Those that a reader sees, which includes a DTD's defaults. */
  get attributes(): Attribute[] {
    const { attributeUris, attributeLocals } = this.element.head;
    const names = attributeLocals.map((local, at): Name => ({ uri: attributeUris[at], local }));
    for (let change = this.latest; change !== undefined; change = change.earlier) names.push(change);
    return [...new Set(names.flatMap((name) => this.get(name) ?? []))];
  }

  get(name: Name): Attribute | undefined {
    for (let change = this.latest; change !== undefined; change = change.earlier) {
      if (isSameName(change, name)) return change.value === undefined ? undefined : (change as Attribute);
    }
    const { uri, local } = name;
    const tag = this.element.original;
    const count = "attributeCount" in tag ? tag.attributeCount : tag.attributeLocals.length;
    for (let at = 0; at < count; at++) {
      if (tag.attributeLocals[at] === local && tag.attributeUris[at] === uri)
        return { uri, local, prefix: tag.attributePrefixes[at], value: tag.attributeValues[at] };
    }
    return undefined;
  }

  /** The attribute that reading takes for a name. */
  find(name: Name, options: ReadOptions): Attribute | undefined {
    const isLoose = options.ignoreCase || options.ignoreNamespaces;
    return this.get(name) ?? (isLoose ? matchLoosely(name, this.attributes, options) : undefined);
  }

  /** Gives an attribute a value, or with undefined removes it. */
  set(name: Name, value: string | undefined): void {
    const old = this.get(name);
    if (old?.value === value || !this.element.mayChange()) return;
    const prefix = old?.prefix ?? this.element.prefixFor(name.uri, "attribute");
    this.latest = { uri: name.uri, local: name.local, prefix, value, earlier: this.latest };
    this.write(qualified(prefix, name.local), value);
  }

  declare(prefix: string, uri: string): void {
    if (!this.element.mayChange()) return;
    this.declarations = [...this.element.declarations, [prefix, uri]];
    this.write(prefix === "" ? "xmlns" : `xmlns:${prefix}`, uri);
  }

  rename(name: string): void {
    if (this.element.mayChange()) this.text = this.text.replace(/^<[^\s\x85]+/, () => `<${this.checked(name)}`);
  }

  private checked(name: string): string {
    return this.element.style.escaper.verbatim(name, " ", "a name");
  }

  /** The source of a value, with the spelling of what it has in common with the old one. */
  private respelt(raw: string, value: string, quote: string): string {
    const { source, style } = this.element;
    if (hasOneSpelling(raw, style) && hasOneSpelling(value, style)) return value;
    const spellOut = (part: string): string => {
      const escaped = style.escaper.attribute(part);
      return quote === "'" ? escaped.replaceAll("&quot;", '"').replaceAll("'", "&apos;") : escaped;
    };
    return rawOf(replaceText(runsOf(raw, source, true), value, style, spellOut));
  }

  private write(name: string, value: string | undefined): void {
    const { text } = this;
    const model = namedOrLast(text, name);
    const { 0: whole, 1: space, 3: equals, 4: quoted } = model ?? USUAL;
    const quote = quoted[0];
    if (model?.[2] === name) {
      const end = model.index + whole.length;
      if (value === undefined) {
        // The next attribute on its line takes its place there.
        this.text = text.slice(0, model.index) + text.slice(end).replace(/^[ \t]+(?=\S)/, () => space);
      } else {
        const raw = this.respelt(quoted.slice(1, -1), value, quote);
        // Joined, it is one string. Added, it would be a tree of its parts, for each item of a long list.
        this.text = [text.slice(0, end - quoted.length + 1), raw, text.slice(end - 1)].join("");
      }
    } else if (value !== undefined) {
      // A new attribute follows the last, and is set like it: on a line of its own, or in single quotes.
      const written = space + this.checked(name) + equals + quote + this.respelt("", value, quote) + quote;
      this.text = text.trimEnd() + written + text.slice(text.trimEnd().length);
    }
  }
}

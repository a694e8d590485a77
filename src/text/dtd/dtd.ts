import type { Mirror } from "../reader/mirror.js";
import type { QName } from "../reader/qname.js";
import type { Scanner } from "../reader/scanner.js";
import { resolveUrl } from "../url.js";

export interface Entity {
  /** How it is referred to: `&name;` or `%name;`. */
  readonly reference: string;
  /** The replacement text. An external entity has none until it is loaded. */
  text?: string;
  readonly url?: string;
  readonly unparsed?: boolean;
  /** The external entity that holds the declaration. */
  readonly declaredIn?: string;
  /** The scanner that is inside this entity, and so must not enter it again. */
  openIn?: Scanner;
  mirror?: Mirror;
}

/** The attributes declared for one element type. */
export interface AttributeList {
  /** Whether each one's type is other than CDATA, by its name as written. */
  readonly tokenized: Map<string, boolean>;
  readonly defaults: [QName, string][];
}

/** What an ATTLIST says of one attribute. */
export interface AttributeDefinition {
  /** A keyword such as `CDATA`, or the values of an enumeration. */
  readonly type: string | readonly string[];
  readonly use: "required" | "implied" | "fixed" | "default";
  readonly value: string | undefined;
}

/** What a reader that does not validate needs of a DTD. */
export interface Dtd {
  readonly entities: Map<string, Entity>;
  readonly attributes: Map<string, AttributeList>;
  /** Set if it has an external subset that was not read. */
  partial?: boolean;
}

const attributeType = /CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?/y;
export const occurrence = /[?*+]/y;
export const separator = /[|,]/y;
const quotation = /["']/y;
const parameterStart = /%[^ \t\r\n]/y;
const entityValueRun = /[^%&"']*/y;
const sectionMark = /<!\[|\]\]>/g;

/** Normalises a value whose type is not CDATA: XML 1.0 §3.3.3. */
export function collapseSpaces(value: string): string {
  return value.replace(/ +/g, " ").replace(/^ | $/g, "");
}

/** Reads a document type declaration, with its internal and external subsets. `xsd/dtd` extends it. */
export class DtdReader {
  protected readonly dtd: Dtd = { entities: new Map(), attributes: new Map() };
  /** How many entities were open where the current declaration began. It must end in the same one. */
  private floor = 0;

  constructor(protected readonly input: Scanner) {}

  /** doctypedecl, §2.8. */
  doctypeDecl(): void {
    const { input } = this;
    const start = input.offset;
    input.dtd = this.dtd;
    input.expect("<!DOCTYPE");
    this.requireSpace();
    input.qName("the name of the root element");
    const url = input.space() && !input.sees("[") && !input.sees(">") ? this.externalId(false) : undefined;
    input.space();
    if (input.skip("[")) {
      this.subset();
      input.expect("]");
      input.space();
    }
    input.expect(">");
    this.dtd.partial = url !== undefined && input.options.load === undefined;
    if (url !== undefined && input.options.load !== undefined) this.extSubset(url, start);
  }

  /** extSubset, §2.8, of which `start` is the place that names it. */
  protected extSubset(url: string, start: number): void {
    const { input } = this;
    input.enter({ reference: "", url }, start);
    this.subset();
    if (input.offset < input.end) input.expected("a markup declaration");
    input.leave();
  }

  /** intSubset or extSubsetDecl, §2.8. */
  private subset(): void {
    const { input } = this;
    const base = input.frames.length;
    // For each open INCLUDE section, how many entities were open at its start.
    const sections: number[] = [];
    for (;;) {
      input.space();
      this.floor = input.frames.length;
      const inSection = sections.at(-1) === this.floor;
      if (input.commentOrPi()) continue;
      if (input.sees("%")) this.peReference();
      else if (input.skip("<!ELEMENT")) this.elementDecl();
      else if (input.skip("<!ATTLIST")) this.attlistDecl();
      else if (input.skip("<!ENTITY")) this.entityDecl();
      else if (input.skip("<!NOTATION")) this.notationDecl();
      else if (input.url !== undefined && input.skip("<![")) {
        if (this.conditionalSect()) sections.push(this.floor);
      } else if (inSection) {
        input.expect("]]>");
        sections.pop();
      } else if (this.floor > base && input.offset === input.end) input.leave();
      else if (this.floor === base && (input.offset === input.end || input.sees("]"))) return;
      else input.expected("a markup declaration");
    }
  }

  /** PEReference, §4.1. */
  private peReference(): void {
    const { input } = this;
    const start = input.offset;
    const reference = `%${input.entityRef()};`;
    input.enter(this.dtd.entities.get(reference) ?? input.fail(input.notDeclared(reference), start), start);
  }

  private innerPeReference(): void {
    if (this.input.url === undefined) {
      this.input.fail('In the internal subset, a declaration may not contain a parameter entity or a bare "%"');
    }
    this.peReference();
  }

  /** S within a declaration, where either end of a parameter entity counts as a space: §4.4.8. */
  protected space(): boolean {
    const { input } = this;
    for (let found = false; ; found = true) {
      if (input.space()) continue;
      parameterStart.lastIndex = input.offset;
      if (parameterStart.test(input.source)) this.innerPeReference();
      else if (input.offset === input.end && input.frames.length > this.floor) input.leave();
      else return found;
    }
  }

  protected requireSpace(): void {
    if (!this.space()) this.input.expected("white space");
  }

  protected close(): void {
    this.space();
    this.input.expect(">");
  }

  /** conditionalSect, §3.4. Passes over an IGNORE section, and gives true at the start of an INCLUDE section. */
  private conditionalSect(): boolean {
    const { input } = this;
    this.space();
    const include = input.skip("INCLUDE");
    if (!include && !input.skip("IGNORE")) input.expected('"INCLUDE" or "IGNORE"');
    this.space();
    input.expect("[");
    if (include) return true;
    const start = input.offset;
    sectionMark.lastIndex = start;
    for (let open = 1; open > 0; ) {
      const mark = sectionMark.exec(input.source) ?? input.expected('"]]>"', input.end);
      open += mark[0] === "<![" ? 1 : -1;
    }
    input.offset = sectionMark.lastIndex;
    input.chars(input.source.slice(start, input.offset), start);
    return false;
  }

  /** elementdecl, §3.2. */
  protected elementDecl(): void {
    const { input } = this;
    this.requireSpace();
    input.qName("an element name");
    this.requireSpace();
    if (!input.skip("EMPTY") && !input.skip("ANY")) {
      input.expect("(");
      this.space();
      if (input.skip("#PCDATA")) this.mixed();
      else this.children();
    }
    this.close();
  }

  /** The rest of Mixed, §3.2.2. Gives the names in it. */
  protected mixed(): string[] {
    const { input } = this;
    const names: string[] = [];
    for (this.space(); input.skip("|"); this.space()) {
      this.space();
      names.push(input.qName("an element name").raw);
    }
    input.expect(")");
    if (names.length > 0) input.expect("*");
    else input.skip("*");
    return names;
  }

  /** The rest of children, §3.2.1. */
  private children(): void {
    const { input } = this;
    // The separator of each open group, once it has one.
    const groups = [""];
    for (;;) {
      for (this.space(); input.skip("("); this.space()) groups.push("");
      input.qName("an element name");
      input.match(occurrence);
      for (this.space(); input.skip(")"); this.space()) {
        input.match(occurrence);
        groups.pop();
        if (groups.length === 0) return;
      }
      const known = groups.pop();
      if (known) input.expect(known);
      groups.push(known || input.match(separator) || input.expected('"|", "," or ")"'));
    }
  }

  /** AttlistDecl, §3.3. */
  protected attlistDecl(): void {
    const { input } = this;
    this.requireSpace();
    const element = input.qName("an element name").raw;
    const list: AttributeList = this.dtd.attributes.get(element) ?? { tokenized: new Map(), defaults: [] };
    this.dtd.attributes.set(element, list);
    while (this.space() && !input.sees(">")) {
      const name = input.qName("an attribute name");
      const { type, value } = this.attDef();
      // The first declaration is binding.
      if (list.tokenized.has(name.raw)) continue;
      list.tokenized.set(name.raw, type !== "CDATA");
      if (value !== undefined) list.defaults.push([name, value]);
    }
    input.expect(">");
  }

  /** The rest of AttDef, §3.3, after the name. */
  protected attDef(): AttributeDefinition {
    const { input } = this;
    this.requireSpace();
    const type = input.match(attributeType) || this.enumeratedType();
    this.requireSpace();
    if (input.skip("#REQUIRED")) return { type, use: "required", value: undefined };
    if (input.skip("#IMPLIED")) return { type, use: "implied", value: undefined };
    const use = input.skip("#FIXED") ? "fixed" : "default";
    if (use === "fixed") this.requireSpace();
    const value = input.attValue();
    return { type, use, value: type === "CDATA" ? value : collapseSpaces(value) };
  }

  /** EnumeratedType, §3.3.1. Gives its values, each once. */
  private enumeratedType(): string[] {
    const { input } = this;
    const notation = input.skip("NOTATION");
    if (notation) this.requireSpace();
    if (!input.skip("(")) input.expected("an attribute type");
    const values = new Set<string>();
    do {
      this.space();
      values.add(this.enumeratedValue(notation));
      this.space();
    } while (input.skip("|"));
    input.expect(")");
    return [...values];
  }

  protected enumeratedValue(notation: boolean): string {
    const { input } = this;
    return notation ? input.ncName("a notation name") : input.nmtoken() || input.expected("a name token");
  }

  /** EntityDecl, §4.2. */
  private entityDecl(): void {
    const { input } = this;
    const declaredIn = input.url;
    this.requireSpace();
    const parameter = input.skip("%");
    if (parameter) this.requireSpace();
    const reference = `${parameter ? "%" : "&"}${input.ncName("an entity name")};`;
    this.requireSpace();
    const quote = input.match(quotation);
    const text = quote ? this.entityValue(quote) : undefined;
    const url = quote ? undefined : this.externalId(false, declaredIn);
    const unparsed = !quote && !parameter && this.space() && input.skip("NDATA");
    if (unparsed) {
      this.requireSpace();
      input.ncName("a notation name");
    }
    this.close();
    if (!this.dtd.entities.has(reference)) {
      this.dtd.entities.set(reference, { reference, text, url, unparsed, declaredIn, openIn: undefined });
    }
  }

  /** The rest of EntityValue, §2.3. General entities in it are left for when it is used: §4.5. */
  private entityValue(quote: string): string {
    const { input } = this;
    const floor = input.frames.length;
    let text = "";
    for (;;) {
      const start = input.offset;
      text += input.chars(input.match(entityValueRun), start);
      const stop = input.source[input.offset];
      if (stop === "%") this.innerPeReference();
      else if (stop === "&") text += this.referenceInValue();
      else if (stop !== undefined) {
        input.offset++;
        if (stop === quote && input.frames.length === floor) return text;
        text += stop;
      } else if (input.frames.length > floor) input.leave();
      else input.expected("the end of the entity value");
    }
  }

  /** What a reference adds to an entity's text. That is read again, so an "&" that is kept as text is escaped. */
  private referenceInValue(): string {
    const { input } = this;
    const start = input.offset;
    const text = input.sees("&#") ? input.charRef() : `&${input.entityRef()};`;
    return input.offset === start + 1 ? "&amp;" : text;
  }

  /** NotationDecl, §4.7. */
  private notationDecl(): void {
    this.requireSpace();
    this.input.ncName("a notation name");
    this.requireSpace();
    this.externalId(true);
    this.close();
  }

  /** ExternalID, §4.2.2, or for a notation PublicID too. Gives the system identifier, resolved. */
  protected externalId(notation: boolean, base?: string): string | undefined {
    const { input } = this;
    if (input.skip("PUBLIC")) {
      this.requireSpace();
      const start = input.offset;
      if (/[^-'()+,./:=?;!*#@$%\w \r\n]/.test(this.literal())) {
        input.fail("The public identifier has a character that is not allowed in one", start);
      }
      const spaced = this.space();
      if (notation && input.sees(">")) return undefined;
      if (!spaced) input.expected("white space and a system identifier");
    } else if (input.skip("SYSTEM")) this.requireSpace();
    else input.expected('"SYSTEM" or "PUBLIC"');
    return resolveUrl(this.literal(), base ?? input.options.baseUrl);
  }

  protected literal(): string {
    const { input } = this;
    return input.until(input.match(quotation) || input.expected("an identifier in quotes"), "identifier");
  }
}

import { resolveLimits } from "../limits.js";
import { qualified, XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from "../names.js";
import type { Packed } from "../packed.js";
import { Escaper } from "./escape.js";
import { IN_ATTRIBUTE, IN_TEXT, NO_WORDS, Output, type Words, wordsOf } from "./output.js";

export interface WriterOptions {
  /** One level of indentation; undefined for no line breaks. */
  readonly indent?: string | undefined;
  readonly newline?: string;
  /** Whether elements may have prefixes, and empty ones be a single tag. Both are true by default. */
  readonly prefixes?: boolean;
  readonly selfClose?: boolean;
  readonly xml11?: boolean;
  /** The highest code point that the encoding holds. */
  readonly highest?: number;
  /** Prefixes to declare on the root, `""` being the default namespace. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
  /** Whether the text is for a place in a document where `namespaces` are declared already. */
  readonly inScope?: boolean;
}

/** The prefixes that an element declared, with what they were before. */
type Undo = [prefix: string, uri: string | undefined][];

/** An open element. */
interface Level {
  readonly parent: Level | undefined;
  readonly local: string;
  readonly packed: Packed | undefined;
  /** The default namespace around it. */
  readonly outerDefault: string;
  /** Whether `xml:space="preserve"` holds around it. */
  readonly outerPreserves: boolean;
  prefix: string;
  endTag: Words | undefined;
  undo: Undo | undefined;
}

const EQUALS = /* @__PURE__ */ wordsOf('="') as Words;
const QUOTE = /* @__PURE__ */ wordsOf('"') as Words;
const TAG_END = /* @__PURE__ */ wordsOf(">") as Words;

/** Numbers each state of any writer's prefixes and default namespace, so that a name can remember its own. */
let scopes = 0;

const NEEDS_PREFIX = "cannot be written here with prefixes: false, as the element itself takes the default namespace";

export function customaryPrefix(uri: string): string | undefined {
  return uri === XSI_NAMESPACE ? "xsi" : uri === XSD_NAMESPACE ? "xs" : undefined;
}

function isXmlSpace(uri: string, local: string): boolean {
  return uri === XML_NAMESPACE && local === "space";
}

function tagOpening(packed: Packed, prefix: string): Words | undefined {
  if (packed.prefix !== prefix) {
    const name = qualified(prefix, packed.local);
    const [opening, bare, closing] = [`<${name}`, `<${name}>`, `</${name}>`].map(wordsOf);
    Object.assign(packed, { scope: 0, prefix, opening, bare, closing });
  }
  return packed.opening;
}

export function attributeOpening(packed: Packed, prefix: string): Words | undefined {
  if (packed.prefix !== prefix)
    Object.assign(packed, { prefix, opening: wordsOf(` ${qualified(prefix, packed.local)}="`) });
  return packed.opening;
}

/**
 * Turns events into well-formed text. A start tag stays open until its content comes, so that its values can still ask
 * for prefixes; those are declared on the root for as long as it has room and has not been handed out.
 */
export class Writer {
  /** Whether text is written as CDATA. */
  cdata = false;
  /** Whether elements take the default namespace in place of a prefix. */
  unprefixed: boolean;
  readonly escaper: Escaper;
  /** Whether some of the output was given as text, and must not be respelt. */
  hasWholeElement = false;
  private readonly out = new Output();
  /** Where the root's declarations go, while those can still grow. */
  private headEnd: number | undefined = 0;
  private readonly indent: string | undefined;
  private readonly newline: string;
  private readonly selfClose: boolean;
  private readonly highest: number;

  private rootPrefixes = new Map<string, string>();
  private rootAttributes = 0;
  private bindings = new Map<string, string>();
  /** A prefix that each URI has had. It holds only if `bindings` agrees. */
  private prefixes = new Map<string, string>();
  private defaultUri = "";
  private rootDefault: string | undefined;
  private generated = 0;
  private scope = ++scopes;

  private depth = 0;
  private level: Level | undefined = undefined;
  private root: Pick<Level, "prefix" | "local"> | undefined = undefined;
  /** The depth from which white space would be content; 0 if there is none. */
  private inlineFrom = 0;
  private preserves = false;
  private afterChild = false;

  private open = false;
  private uri = "";
  /** The prefix that the open tag was asked to have. */
  private wanted: string | undefined = undefined;
  /** Where the open tag begins, and where its attributes do. */
  private tagStart = 0;
  private nameEnd = 0;
  /** Whether prefixes have changed since the open tag's name was written. */
  private stale = false;
  /** Whether a value in the open tag depends on the default namespace as it is. */
  private pinned = false;

  constructor(
    private readonly options: WriterOptions,
    /** Told of what cannot be written. The text is then not to be used. */
    private readonly refuse: (message: string) => void,
    /** Prefixes by URI, to use in place of invented ones. */
    private readonly preferred?: ReadonlyMap<string, string>,
  ) {
    this.newline = options.newline ?? "\n";
    this.unprefixed = options.prefixes === false;
    this.selfClose = options.selfClose !== false;
    this.indent = options.indent;
    this.highest = options.highest ?? 0x10ffff;
    this.escaper = new Escaper(options.xml11 === true, this.highest, refuse);
    this.rootDefault = options.namespaces?.[""];
    this.bindings.set("xml", XML_NAMESPACE);
    this.prefixes.set(XML_NAMESPACE, "xml");
    if (options.namespaces === undefined) return;
    for (const [prefix, uri] of Object.entries(options.namespaces)) {
      if (prefix === "" || prefix === "xml") continue;
      if (!options.inScope) this.rootPrefixes.set(prefix, uri);
      this.bindings.set(prefix, uri);
      if (!this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    }
  }

  /** `packed`, here and below, is the local name once more. */
  start(uri: string, local: string, packed?: Packed, wanted?: string): void {
    const { out } = this;
    if (this.open) this.closeTag();
    this.wanted = this.unprefixed ? undefined : wanted;
    if (this.depth === 0) this.startRoot(uri);
    else this.lineBreak(this.depth);
    const outerDefault = this.depth === 0 && !this.options.inScope ? "" : this.defaultUri;
    const level = {
      parent: this.level,
      local,
      packed,
      outerDefault,
      outerPreserves: this.preserves,
      prefix: "",
      endTag: undefined,
      undo: undefined,
    };
    this.level = level;
    if (this.depth++ === 0) this.root = level;
    if (uri === "" || this.unprefixed) this.setDefault(uri);
    if (this.unprefixed && uri === XML_NAMESPACE) this.refuse(`<xml:${local}> cannot be written without its prefix`);
    if (this.highest < 0xffff) this.checkName(local);
    this.open = true;
    this.pinned = this.unprefixed;
    this.uri = uri;
    this.tagStart = this.nameEnd = out.length;
    const prefix = packed && this.isSpelt(uri, packed, wanted) ? packed.prefix : this.prefixInScope(uri, this.wanted);
    this.stale = prefix === undefined;
    if (prefix !== undefined) this.writeName(level, prefix);
  }

  /** Writes a child that has only text, unless it needs a declaration or has none. Says whether it did. */
  leaf(uri: string, packed: Packed, text: string, wanted?: string): boolean {
    if (text === "" || this.cdata || !this.takesChild(uri, packed, wanted)) return false;
    this.lineBreak(this.depth);
    this.enclose(packed.bare as Words, text, packed.closing as Words);
    return true;
  }

  /** Writes the rest of an element that has only text. */
  private enclose(before: Words, text: string, endTag: Words): void {
    const { out } = this;
    this.afterChild = true;
    if (out.enclose(before, text, IN_TEXT, endTag)) return;
    out.appendWords(before);
    out.append(this.escaper.text(text));
    out.appendWords(endTag);
  }

  /** Closes the open tag, and says whether a child can be written with its markup as it is packed. */
  private takesChild(uri: string, packed: Packed, wanted: string | undefined): boolean {
    if (this.open) this.closeTag();
    return this.depth > 0 && this.isSpelt(uri, packed, wanted);
  }

  /** Packs an element's markup for this place, unless it needs a declaration here. Says whether it did. */
  private isSpelt(uri: string, packed: Packed, wanted: string | undefined): boolean {
    if (packed.scope === this.scope && !this.unprefixed) return true;
    const prefix = this.prefixInScope(uri, this.unprefixed ? undefined : wanted);
    if (prefix === undefined || (this.unprefixed && prefix !== "") || tagOpening(packed, prefix) === undefined)
      return false;
    if (!this.unprefixed) packed.scope = this.scope;
    return true;
  }

  /**
   * The short way to start a child, which declares nothing. It gives the end tag, or undefined if it will not do.
   * After the attributes come `descend` and in the end `ascend`; or `endWith`; or `abandon`.
   */
  begin(uri: string, packed: Packed, wanted: string | undefined): Words | undefined {
    if (!this.takesChild(uri, packed, wanted)) return undefined;
    const { out } = this;
    this.tagStart = out.length;
    this.lineBreak(this.depth);
    out.appendWords(packed.opening as Words);
    return packed.closing;
  }

  /** Ends that child with its text. */
  endWith(text: string, endTag: Words): void {
    if (text !== "" && !this.cdata) this.enclose(TAG_END, text, endTag);
    else {
      const inside = this.descend();
      this.text(text);
      this.ascend(endTag, inside);
    }
  }

  abandon(): void {
    this.out.length = this.tagStart;
  }

  /** Gives the place where the content begins. */
  descend(): number {
    this.out.put(62);
    this.depth++;
    this.afterChild = false;
    return this.out.length;
  }

  ascend(endTag: Words, inside: number): void {
    const { out } = this;
    if (out.length === inside && this.selfClose) {
      out.length--;
      out.put(47);
      out.put(62);
    } else {
      if (this.afterChild) this.lineBreak(this.depth - 1);
      out.appendWords(endTag);
    }
    this.afterEndTag();
  }

  /** Starts an indented line, unless the white space would be content. */
  private lineBreak(depth: number): void {
    if (this.indent !== undefined && this.inlineFrom === 0 && !this.preserves)
      this.out.lineBreak(this.newline, this.indent, depth);
  }

  private afterEndTag(): void {
    if (this.inlineFrom === this.depth) this.inlineFrom = 0;
    this.depth--;
    this.afterChild = true;
  }

  /** Binds a prefix on the element just started. Call it before anything else asks for a prefix there. */
  declare(prefix: string, uri: string, evenIfBound = false): void {
    this.stale = true;
    if (prefix === "") {
      if (this.uri === "" && uri !== "") this.refuse("An element in no namespace cannot have a default namespace");
      else if (this.unprefixed && uri !== this.uri) this.refuse(`The default namespace "${uri}" ${NEEDS_PREFIX}`);
      this.setDefault(uri);
      this.pinned = true;
    } else if (evenIfBound || this.bindings.get(prefix) !== uri) this.bind(prefix, uri, this.depth === 1);
  }

  attribute(uri: string, local: string, value: string, packed?: Packed, wanted?: string): void {
    if (this.highest < 0xffff) this.checkName(local);
    const { out } = this;
    if (this.depth === 1) this.rootAttributes++;
    // XML 1.0 §2.10.
    if (isXmlSpace(uri, local) && /^\s*(preserve|default)\s*$/.test(value)) this.preserves = value.includes("preserve");
    const prefix = uri === "" ? "" : this.prefixFor(uri, wanted);
    const opening = packed && attributeOpening(packed, prefix);
    if (opening === undefined) {
      out.put(32);
      out.append(qualified(prefix, local));
    }
    this.quote(opening ?? EQUALS, value);
  }

  /** An attribute for the tag that `begin` started, unless it bears on what is inside. Says whether it was written. */
  shortAttribute(uri: string, packed: Packed, value: string, wanted?: string): boolean {
    const prefix = uri === "" ? "" : isXmlSpace(uri, packed.local) ? undefined : this.declaredPrefix(uri, wanted);
    const opening = prefix === undefined ? undefined : attributeOpening(packed, prefix);
    if (opening !== undefined) this.quote(opening, value);
    return opening !== undefined;
  }

  /** Writes an attribute's value after the markup that opens it. */
  quote(opening: Words, value: string): void {
    const { out } = this;
    if (out.enclose(opening, value, IN_ATTRIBUTE, QUOTE)) return;
    out.appendWords(opening);
    out.append(this.escaper.attribute(value));
    out.put(34);
  }

  /** A prefix for a name in the open tag or its text. For no namespace, the default namespace is undeclared. */
  prefixFor(uri: string, wanted?: string): string {
    if (uri === "") {
      if (this.pinned && this.defaultUri !== "") {
        this.refuse(`A name in no namespace ${this.unprefixed ? NEEDS_PREFIX : "cannot be written here"}`);
      }
      this.stale ||= this.defaultUri !== "";
      this.setDefault("");
      return "";
    }
    if (wanted !== undefined && !this.bindings.has(wanted)) this.bind(wanted, uri, this.rootHasRoom());
    let prefix = this.declaredPrefix(uri, wanted) ?? this.declaredPrefix(uri);
    if (prefix !== undefined) return prefix;
    prefix = this.preferred?.get(uri) ?? customaryPrefix(uri) ?? this.prefixes.get(uri);
    while (prefix === undefined || this.bindings.has(prefix)) prefix = `ns${++this.generated}`;
    this.bind(prefix, uri, this.rootHasRoom());
    return prefix;
  }

  /** Whether one more declaration can go on the root, beside its default namespace, and leave it readable. */
  private rootHasRoom(): boolean {
    const { attributes } = resolveLimits(undefined);
    return this.headEnd !== undefined && this.rootPrefixes.size + this.rootAttributes + 1 < attributes;
  }

  /** Says that the open element has text among its children, so that nothing in it may be indented. */
  inline(): void {
    this.inlineFrom ||= this.depth;
  }

  text(text: string, cdata = this.cdata): void {
    if (text === "") return;
    if (this.open) this.closeTag();
    if (cdata) this.out.append(this.escaper.cdata(text));
    else if (!this.out.enclose(NO_WORDS, text, IN_TEXT, NO_WORDS)) this.out.append(this.escaper.text(text));
    this.afterChild = false;
  }

  /** Writes a comment or an instruction, which the escaper has passed. */
  verbatim(markup: string): void {
    if (this.open) this.closeTag();
    this.out.append(markup);
  }

  /** What bears on the meaning of an element that is written next. */
  surroundings(): { defaultUri: string; highest: number; xml11: boolean } {
    if (this.open) this.closeTag();
    const defaultUri = this.depth > 0 ? this.defaultUri : this.options.inScope ? (this.rootDefault ?? "") : "";
    return { defaultUri, highest: this.highest, xml11: this.options.xml11 === true };
  }

  /** Writes the text of a whole element as it is. */
  wholeElement(text: string, prefix: string, local: string): void {
    if (this.open) this.closeTag();
    if (this.depth > 0) this.lineBreak(this.depth);
    else [this.root, this.headEnd] = [{ prefix, local }, undefined];
    this.verbatim(text);
    this.afterChild = this.hasWholeElement = true;
  }

  end(): void {
    const { out } = this;
    const level = this.level as Level;
    if (this.open && this.selfClose) this.closeTag(true);
    else {
      if (this.open) {
        this.closeTag();
        this.afterChild = false;
      }
      if (this.afterChild) this.lineBreak(this.depth - 1);
      if (level.endTag !== undefined) out.appendWords(level.endTag);
      else {
        out.put(60);
        out.put(47);
        out.append(qualified(level.prefix, level.local));
        out.put(62);
      }
    }
    this.afterEndTag();
    this.level = level.parent;
    this.setDefault(level.outerDefault);
    this.preserves = level.outerPreserves;
    if (level.undo !== undefined) this.unbind(level.undo);
  }

  private unbind(undo: Undo): void {
    this.scope = ++scopes;
    for (const [prefix, uri] of undo.reverse()) {
      if (uri === undefined) this.bindings.delete(prefix);
      else {
        this.bindings.set(prefix, uri);
        this.prefixes.set(uri, prefix);
      }
    }
  }

  /** The text since the last call, after a prolog. From then on, new prefixes are declared where they are used. */
  take(prolog = ""): string {
    if (this.headEnd !== undefined && this.rootPrefixes.size > 0) {
      let declarations = "";
      for (const [prefix, uri] of this.rootPrefixes) declarations += this.declaration(prefix, uri);
      this.out.insert(this.headEnd, declarations);
    }
    if (prolog !== "") this.out.insert(0, prolog);
    const text = this.out.cut(0);
    this.headEnd = undefined;
    if (this.depth === 0) this.out.release();
    return text;
  }

  /** A writer for children that belong here but come later. This one goes on as if they had been written. */
  fork(refuse: (message: string) => void): Writer {
    if (this.open) this.closeTag();
    const fork = new Writer(this.options, refuse, this.preferred);
    fork.cdata = this.cdata;
    fork.headEnd = undefined;
    fork.bindings = new Map(this.bindings);
    fork.prefixes = new Map(this.prefixes);
    fork.defaultUri = this.defaultUri;
    fork.depth = this.depth;
    fork.inlineFrom = this.inlineFrom;
    fork.preserves = this.preserves;
    this.afterChild = true;
    return fork;
  }

  /** The root's name as it was written. */
  rootName(): string {
    return qualified(this.root?.prefix, `${this.root?.local}`);
  }

  /** The root's namespace is the default one, unless the user gave it a prefix or chose another. */
  private startRoot(uri: string): void {
    this.setDefault(this.rootDefault ?? (this.prefixes.has(uri) || this.wanted !== undefined ? "" : uri));
  }

  private setDefault(uri: string): void {
    if (uri !== this.defaultUri) this.scope = ++scopes;
    this.defaultUri = uri;
  }

  private bind(prefix: string, uri: string, onRoot: boolean): void {
    if (this.highest < 0xffff) this.checkName(prefix);
    const declaration = this.declaration(prefix, uri);
    this.scope = ++scopes;
    if (onRoot) this.rootPrefixes.set(prefix, uri);
    else {
      const level = this.level as Level;
      level.undo ??= [];
      level.undo.push([prefix, this.bindings.get(prefix)]);
      this.out.append(declaration);
    }
    this.bindings.set(prefix, uri);
    this.prefixes.set(uri, prefix);
  }

  private declaration(prefix: string, uri: string): string {
    return ` xmlns${prefix && ":"}${prefix}="${this.escaper.attribute(uri)}"`;
  }

  /** The prefix for an element, if it needs no new declaration. */
  private prefixInScope(uri: string, wanted: string | undefined): string | undefined {
    return wanted === undefined && uri === this.defaultUri ? "" : this.declaredPrefix(uri, wanted);
  }

  /** The wanted prefix, or else any, if it is bound to the URI here. */
  declaredPrefix(uri: string, wanted?: string): string | undefined {
    const prefix = wanted ?? this.prefixes.get(uri);
    return prefix !== undefined && this.bindings.get(prefix) === uri ? prefix : undefined;
  }

  private writeName(level: Level, prefix: string): void {
    const { out, defaultUri } = this;
    const { packed } = level;
    const opening = packed && tagOpening(packed, prefix);
    level.prefix = prefix;
    level.endTag = packed?.closing;
    if (opening === undefined) {
      out.put(60);
      out.append(qualified(prefix, level.local));
    } else out.appendWords(opening);
    if (defaultUri !== level.outerDefault) out.append(this.declaration("", defaultUri));
    this.nameEnd = out.length;
    if (this.depth === 1) this.headEnd = out.length;
  }

  private closeTag(empty = false): void {
    const { out } = this;
    if (this.stale) {
      const prefix = this.prefixInScope(this.uri, this.wanted) ?? this.prefixFor(this.uri, this.wanted);
      const attributes = out.length > this.nameEnd ? out.cut(this.nameEnd) : "";
      out.length = this.tagStart;
      this.writeName(this.level as Level, prefix);
      out.append(attributes);
    }
    if (empty) out.put(47);
    out.put(62);
    this.open = false;
  }

  private checkName(name: string): void {
    if ([...name].some((character) => (character.codePointAt(0) as number) > this.highest)) {
      this.refuse(`The name "${name}" cannot be written in this encoding: names have no character references`);
    }
  }
}

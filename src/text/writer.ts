import { Escaper } from "./escape.js";
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from "./names.js";

export interface WriterOptions {
  /** One level of indentation; undefined for no line breaks. */
  readonly indent?: string | undefined;
  readonly xml11?: boolean;
  /** The highest code point that the encoding holds. */
  readonly highest?: number;
  /** Prefixes to declare on the root, `""` being the default namespace. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
}

/** The prefixes that an element declared, with what they were before. */
type Undo = [prefix: string, uri: string | undefined][];

const CUSTOMARY: Record<string, string> = { [XSI_NAMESPACE]: "xsi", [XSD_NAMESPACE]: "xs" };

/**
 * Turns events into well-formed text. A start tag stays open until its content comes, so that its values can still ask
 * for prefixes; those are declared on the root for as long as it has not been handed out.
 */
export class Writer {
  private out = "";
  /** The root's start tag up to its declarations, while those can still grow. */
  private head: string | undefined = "";
  private readonly escaper: Escaper;
  private readonly indent: string | undefined;
  private readonly highest: number;
  private readonly breaks: string[] = [];

  private rootPrefixes: Map<string, string>;
  private bindings: Map<string, string>;
  /** A prefix that each URI has had. It holds only if `bindings` agrees. */
  private prefixes: Map<string, string>;
  private defaultUri = "";
  private rootDefault: string | undefined;
  private generated = 0;

  private depth = 0;
  private names: string[] = [];
  private defaults: string[] = [];
  private undos: (Undo | undefined)[] = [];
  /** The depth from which white space would be content; 0 if there is none. */
  private inlineFrom = 0;
  private afterChild = false;

  private open = false;
  private uri = "";
  private local = "";
  private attributes = "";
  /** Whether a value in the open tag depends on the default namespace as it is. */
  private pinned = false;

  constructor(
    private readonly options: WriterOptions,
    /** Told of what cannot be written. The text is then not to be used. */
    private readonly refuse: (message: string) => void,
  ) {
    const { "": rootDefault, xml: _, ...prefixed } = options.namespaces ?? {};
    this.indent = options.indent;
    this.highest = options.highest ?? 0x10ffff;
    this.escaper = new Escaper(options.xml11 === true, this.highest, refuse);
    this.rootDefault = rootDefault;
    this.rootPrefixes = new Map(Object.entries(prefixed));
    this.bindings = new Map(this.rootPrefixes).set("xml", XML_NAMESPACE);
    this.prefixes = new Map();
    for (const [prefix, uri] of this.bindings) if (!this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
  }

  start(uri: string, local: string): void {
    if (this.open) this.closeTag(">");
    if (this.depth === 0) this.startRoot(uri);
    else if (this.indent !== undefined && this.inlineFrom === 0) this.out += this.lineBreak();
    this.defaults[this.depth] = this.depth === 0 ? "" : this.defaultUri;
    this.undos[this.depth++] = undefined;
    if (uri === "") this.defaultUri = "";
    this.open = true;
    this.pinned = false;
    this.uri = uri;
    this.local = local;
    this.attributes = "";
    if (this.highest < 0xffff) this.checkName(local);
  }

  /** Binds a prefix on the element just started. Call it before anything else asks for a prefix there. */
  declare(prefix: string, uri: string): void {
    if (prefix === "") {
      if (this.uri === "" && uri !== "") this.refuse("An element in no namespace cannot have a default namespace");
      this.defaultUri = uri;
      this.pinned = true;
    } else if (this.bindings.get(prefix) !== uri) this.bind(prefix, uri, this.depth === 1);
  }

  attribute(uri: string, local: string, value: string): void {
    if (this.highest < 0xffff) this.checkName(local);
    const name = uri === "" ? local : `${this.prefixFor(uri)}:${local}`;
    this.attributes += ` ${name}="${this.escaper.attribute(value)}"`;
  }

  /** A prefix for a name in the open tag or its text. For no namespace, the default namespace is undeclared. */
  prefixFor(uri: string): string {
    if (uri === "") {
      if (this.pinned && this.defaultUri !== "") this.refuse("A name in no namespace cannot be written here");
      this.defaultUri = "";
      return "";
    }
    let prefix = this.prefixes.get(uri);
    if (prefix !== undefined && this.bindings.get(prefix) === uri) return prefix;
    prefix = Object.hasOwn(CUSTOMARY, uri) ? CUSTOMARY[uri] : undefined;
    while (prefix === undefined || this.bindings.has(prefix)) prefix = `ns${++this.generated}`;
    this.bind(prefix, uri, this.head !== undefined);
    return prefix;
  }

  /** Says that the open element has text among its children, so that nothing in it may be indented. */
  inline(): void {
    this.inlineFrom ||= this.depth;
  }

  text(text: string, cdata = false): void {
    if (text === "") return;
    if (this.open) this.closeTag(">");
    this.out += cdata ? this.escaper.cdata(text) : this.escaper.text(text);
    this.afterChild = false;
  }

  end(): void {
    if (this.open) this.closeTag("/>");
    else {
      const indented = this.afterChild && this.indent !== undefined && this.inlineFrom === 0;
      this.out += `${indented ? this.lineBreak(1) : ""}</${this.names[this.depth - 1]}>`;
    }
    if (this.inlineFrom === this.depth) this.inlineFrom = 0;
    this.defaultUri = this.defaults[--this.depth] as string;
    this.afterChild = true;
    const undo = this.undos[this.depth];
    if (undo === undefined) return;
    for (const [prefix, uri] of undo.reverse()) {
      if (uri === undefined) this.bindings.delete(prefix);
      else {
        this.bindings.set(prefix, uri);
        this.prefixes.set(uri, prefix);
      }
    }
  }

  /** The text since the last call. From then on, new prefixes are declared where they are used. */
  take(): string {
    let text = this.out;
    if (this.head !== undefined) {
      let declarations = "";
      for (const [prefix, uri] of this.rootPrefixes) declarations += this.declaration(prefix, uri);
      text = this.head + declarations + text;
    }
    this.head = undefined;
    this.out = "";
    return text;
  }

  /** A writer for children that belong here but come later. This one goes on as if they had been written. */
  fork(refuse: (message: string) => void): Writer {
    if (this.open) this.closeTag(">");
    const fork = new Writer(this.options, refuse);
    fork.head = undefined;
    fork.bindings = new Map(this.bindings);
    fork.prefixes = new Map(this.prefixes);
    fork.defaultUri = this.defaultUri;
    fork.depth = this.depth;
    fork.inlineFrom = this.inlineFrom;
    this.afterChild = true;
    return fork;
  }

  /** The root's namespace is the default one, unless the user gave it a prefix or chose another. */
  private startRoot(uri: string): void {
    this.defaultUri = this.rootDefault ?? (this.prefixes.has(uri) ? "" : uri);
  }

  private bind(prefix: string, uri: string, onRoot: boolean): void {
    if (this.highest < 0xffff) this.checkName(prefix);
    const declaration = this.declaration(prefix, uri);
    if (onRoot) this.rootPrefixes.set(prefix, uri);
    else {
      const undo = this.undos[this.depth - 1] ?? [];
      undo.push([prefix, this.bindings.get(prefix)]);
      this.undos[this.depth - 1] = undo;
      this.attributes += declaration;
    }
    this.bindings.set(prefix, uri);
    this.prefixes.set(uri, prefix);
  }

  private declaration(prefix: string, uri: string): string {
    return ` xmlns${prefix && ":"}${prefix}="${this.escaper.attribute(uri)}"`;
  }

  private closeTag(ending: ">" | "/>"): void {
    const { uri, local, defaultUri, depth } = this;
    const name = uri === defaultUri ? local : `${this.prefixFor(uri)}:${local}`;
    const tag = defaultUri === this.defaults[depth - 1] ? `<${name}` : `<${name}${this.declaration("", defaultUri)}`;
    this.names[depth - 1] = name;
    this.open = false;
    if (depth > 1) this.out += tag + this.attributes + ending;
    else {
      this.head = tag;
      this.out = this.attributes + ending;
    }
  }

  private lineBreak(outdent = 0): string {
    const depth = this.depth - outdent;
    this.breaks[depth] ??= `\n${this.indent?.repeat(depth)}`;
    return this.breaks[depth];
  }

  private checkName(name: string): void {
    if ([...name].some((character) => (character.codePointAt(0) as number) > this.highest)) {
      this.refuse(`The name "${name}" cannot be written in this encoding: names have no character references`);
    }
  }
}

import { detach, notBlank } from "../characters.js";
import type { Aside, Cursor, Position } from "../cursor.js";
import { type AttributeList, collapseSpaces } from "../dtd/dtd.js";
import { decodeDocument, repairOf, withoutBom } from "../encoding/decode.js";
import { TextError } from "../error.js";
import { pastLimit } from "../limits.js";
import { START } from "../locator.js";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../names.js";
import { notDeclared, PREFIX_REMEDY, prefixRemedy, UNDECLARED } from "../undeclared.js";
import { afterSpace, Mirror, mirrorOf, NO_MIRROR, release, skip } from "./mirror.js";
import { PrologReader } from "./prolog.js";
import { endsName, type Guess, intern, newGuess, type QName, toQName } from "./qname.js";
import { type RepairListener, unrepaired } from "./repair.js";
import { beginsMarkup, brief, endsInMarkup, restricted, Scanner, type TextOptions } from "./scanner.js";
import { spells } from "./spelling.js";

export type { TextOptions };

/** A namespace declaration that is in scope. */
interface Binding {
  readonly prefix: string;
  readonly uri: string;
  /** The depth of the element that has it. */
  readonly depth: number;
  readonly shadows: Binding | undefined;
  /** Whether it is missing from the document, and was taken from the schema. */
  readonly assumed: boolean;
}

// What the next move has to do first.
export const CONTENT = 0;
export const EMPTY_TAG = 1;
export const SCOPE_END = 2;
const PROLOG = 3;
const EPILOG = 4;

const ELEMENT_NAME = 'an element name after "<" (in text, write it as &lt;)';
const STRAY = `Expected ${ELEMENT_NAME}`;

/** Up to this many attributes, comparing each pair is cheaper than a set. */
const FEW_ATTRIBUTES = 24;

const charData = /[^<&]*/y;
const rootGuess = /* @__PURE__ */ newGuess();

/** A string that is sliced from a longer source than this could keep too much alive. */
const LARGE = 65_536;
/** A result that has a text for so many characters is not small beside its source, and copying would only cost time. */
const CHARACTERS_PER_TEXT = 512;

// The hot methods spell codes as numbers, since constants from another module are not always folded:
// 33 !, 34 ", 38 &, 39 ', 47 /, 60 <, 61 =, 62 >, 63 ?, 93 ], and above 128 the mirror's stand-in for what may be no Char.

/** The cursor over text. Whatever is common is read in place; the rest goes to the scanner's productions. */
export class Reader extends Scanner implements Cursor {
  text = "";
  uri = "";
  local = "";
  prefix = "";
  ordinal = -1;
  attributeCount = 0;
  readonly attributeUris: string[] = [];
  readonly attributeLocals: string[] = [];
  readonly attributePrefixes: string[] = [];
  readonly attributeValues: string[] = [];

  /** Where the last start tag begins in the source. */
  tagStart = 0;
  /** Whether more pieces of the document may be fed. At the end of one, `next` gives false, sets `starved`, and leaves the last text in `text`. */
  partial = false;
  starved = false;

  state = PROLOG;
  /** The mirror of the source, which is the document's or an entity's. */
  mirror = NO_MIRROR;
  /** The innermost namespace declaration, which stands for all that are in scope. */
  scope: Binding | undefined = undefined;
  private documentMirror = NO_MIRROR;
  /** The last asides, and the tag that followed them. So the short ways through a document need not clear them. */
  private noted: { asides: Aside[]; ordinal: number; depth: number } | undefined = undefined;
  private guess = rootGuess;
  readonly open: QName[] = [];
  private readonly attributeNames: QName[] = [];
  private readonly attributeStarts: number[] = [];
  private readonly bindings: Binding[] = [];
  private prefixes: Map<string, Binding | undefined> | undefined = undefined;
  private defaultUri = "";
  /** The depth of the innermost element that declares a namespace. */
  private scopeDepth = 0;
  maxDepth: number;
  private outer: Reader | undefined = undefined;
  private readonly recovers: boolean;
  private readonly around: PrologReader = new PrologReader(this);
  /** How many more texts compiled code must take before the result is large enough to keep the source. */
  textsToDetach = Infinity;

  constructor(
    options: TextOptions,
    public detaches: boolean,
  ) {
    super(options);
    this.maxDepth = options.limits.depth;
    this.recovers = options.recovery !== undefined;
  }

  /**
   * A reader for one element, to be fed its text, that stands where this one does. Small records cost less to read than
   * a reader does to make, so `used`, an earlier one, is taken again if it reached its end.
   */
  inner(used?: Reader, listener?: RepairListener): Reader {
    const reader = used?.done && used.frames.length === 0 ? used : new Reader(this.options, true);
    reader.outer = this;
    reader.listener = listener;
    reader.ahead = undefined;
    reader.endScope();
    reader.ordinal = -1;
    reader.noted = undefined;
    reader.expansion = 0;
    reader.guess = this.guess;
    reader.maxDepth = this.maxDepth - this.depth;
    reader.defaultUri = this.defaultUri;
    reader.scope = this.scope;
    reader.html = this.html;
    reader.dtd = this.dtd;
    reader.xml11 = this.xml11;
    reader.standalone = this.standalone;
    return reader;
  }

  lacksUnparsedEntity(name: string): boolean {
    return this.dtd !== undefined && !this.dtd.partial && !this.dtd.entities.get(`&${name};`)?.unparsed;
  }

  override feed(source: string, origin: Position): void {
    super.feed(source, origin);
    this.mirror = this.documentMirror = mirrorOf(this.source, this.documentMirror);
    if (this.xml11) this.markRestricted(this.mirror);
  }

  /** Keeps the fast paths from taking what XML 1.1 forbids and 1.0 does not. */
  private markRestricted({ bytes }: Mirror): void {
    for (const { index } of this.source.matchAll(restricted)) bytes[index] = 129;
  }

  detachIfLarge(): void {
    if (this.detaches || this.end <= LARGE) return;
    this.detaches = true;
    this.textsToDetach = this.end / CHARACTERS_PER_TEXT;
  }

  release(): void {
    release(this.documentMirror);
    this.mirror = this.documentMirror = NO_MIRROR;
  }

  /** Takes up the right mirror after entities were entered or left. */
  private followEntities(): void {
    const entity = this.frames.at(-1)?.entity;
    if (entity && entity.mirror === undefined) {
      entity.mirror = new Mirror(this.end).reflect(this.source);
      if (this.xml11) this.markRestricted(entity.mirror);
    }
    this.mirror = entity?.mirror ?? this.documentMirror;
  }

  next(keepBlank: boolean): boolean {
    if (this.state !== CONTENT) {
      if (this.state === EMPTY_TAG) {
        this.text = "";
        return this.close();
      }
      if (this.state !== SCOPE_END) return this.outsideRoot();
      this.endScope();
    }
    const { bytes } = this.mirror;
    const start = this.offset;
    let i = afterSpace(this.mirror, start);
    let code = bytes[i];
    let text = "";
    if (code !== 60 || (keepBlank && i > start)) {
      for (i = start; ; i++) {
        code = bytes[i];
        if (code > 60) {
          if (code === 93 || code > 128) break;
        } else if (code === 60 || code === 38 || (code < 32 && code !== 10 && code !== 9)) break;
      }
      if (code !== 60) return this.content(keepBlank, i);
      text = this.source.slice(start, i);
      if (this.detaches) text = detach(text);
    }
    code = bytes[i + 1];
    if (code === 33 || code === 63 || (this.recovers && !beginsMarkup(this.source, i))) {
      return this.content(keepBlank, start);
    }
    this.text = text;
    return code === 47 ? this.endTag(i) : this.startTag(i);
  }

  finish(): void {
    while (this.state !== EPILOG) this.next(false);
    if (this.offset < this.end || this.frames.length > 0) this.around.epilog();
    this.catchUp();
  }

  lookup(prefix: string): string | undefined {
    if (prefix === "") return this.defaultUri;
    const binding = this.prefixes?.get(prefix);
    if (binding !== undefined) return binding.uri === "" ? undefined : binding.uri;
    return prefix === "xml" ? XML_NAMESPACE : this.outer?.lookup(prefix);
  }

  declarations(): [prefix: string, uri: string][] {
    const { bindings } = this;
    let first = bindings.length;
    while (first > 0 && bindings[first - 1].depth === this.depth) first--;
    return bindings.slice(first).map(({ prefix, uri }) => [prefix, uri]);
  }

  position(attribute?: number): Position {
    const known = attribute !== undefined && attribute >= 0 && attribute < this.attributeCount;
    return this.locate(known ? this.attributeStarts[attribute] : this.tagStart, this.tagStart);
  }

  path(): string {
    let path = this.outer?.depth ? this.outer.path() : "";
    for (let i = 0; i < this.depth; i++) path += `/${this.open[i].local}`;
    return path || "/";
  }

  /** Whether the content is just what the source spells, with no entities or attributes from a DTD. */
  get literal(): boolean {
    const { dtd } = this;
    return dtd === undefined || dtd.entities.size + dtd.attributes.size === 0;
  }

  /** Whether the root element has ended. */
  get done(): boolean {
    return this.state === EPILOG;
  }

  /** Goes on as if the root element, which another reader has been given, had ended. */
  skipRoot(): void {
    this.around.skipRoot();
    this.state = EPILOG;
  }

  /** Reads up to the root's start tag and that, or what follows the root. */
  private outsideRoot(): boolean {
    if (this.state === EPILOG) this.around.epilog();
    if (this.state === EPILOG || !this.around.prolog(this.partial)) return this.starve();
    this.state = CONTENT;
    this.followEntities();
    return this.startTag(this.offset);
  }

  private starve(text = ""): boolean {
    this.text = text;
    this.starved = true;
    return false;
  }

  /** content, §3.1, up to the next tag, and that tag. The text before `plainEnd` needs no work. */
  private content(keepBlank: boolean, plainEnd: number): boolean {
    let text = this.source.slice(this.offset, plainEnd);
    let asides: Aside[] | undefined;
    this.offset = plainEnd;
    for (;;) {
      const start = this.offset;
      const run = this.match(charData);
      if (run !== "") {
        const close = run.indexOf("]]>");
        text += this.chars(close < 0 ? run : run.slice(0, close), start);
        if (close >= 0) this.fail('Text may not contain "]]>": write it as ]]&gt;', start + close);
      }
      if (this.offset === this.end) {
        const frame = this.frames.at(-1);
        if (frame === undefined && this.partial) return this.starve(text);
        if (frame?.depth !== this.depth) this.expected(`the end tag </${brief(this.open[this.depth - 1].raw)}>`);
        this.leave();
      } else if (this.sees("&")) text += this.reference(false);
      else if (this.isStray(this.offset)) {
        if (!this.recovers) this.refuseStray(this.offset);
        text += this.bare(STRAY, this.offset);
      } else {
        const aside = this.skip("<![CDATA[")
          ? ({ kind: "cdata", data: this.until("]]>", "CDATA section") } as const)
          : this.commentOrPi();
        if (aside === undefined) break;
        asides ??= [];
        asides.push({ kind: aside.kind, at: text.length, data: aside.data });
        if (aside.kind === "cdata") text += aside.data;
      }
    }
    if (this.sees("<!"))
      this.fail('Expected "<!--" or "<![CDATA[": an element may hold no other markup that begins "<!"');
    this.text = !keepBlank && !notBlank.test(text) ? "" : this.detaches ? detach(text) : text;
    this.followEntities();
    const more = this.sees("</") ? this.endTag(this.offset) : this.startTag(this.offset);
    this.noted = asides && { asides, ordinal: this.ordinal, depth: this.depth };
    return more;
  }

  asides(): readonly Aside[] | undefined {
    const { noted } = this;
    return noted?.ordinal === this.ordinal && noted.depth === this.depth ? noted.asides : undefined;
  }

  /** Whether `offset` has a "<" that begins no markup. */
  private isStray(offset: number): boolean {
    const { source } = this;
    if (this.depth === 0 || source[offset] !== "<" || beginsMarkup(source, offset)) return false;
    // A document that was cut off may end within markup. An entity does not, nor with `recover` does a piece.
    return this.frames.length > 0 || (this.recovers && this.partial) || !endsInMarkup(source, offset);
  }

  /** Fails on such a "<" where the name is missing. Without `recover`, the fast paths take any "<" for a tag. */
  private refuseStray(offset: number): void {
    if (!this.isStray(offset)) return;
    const next = this.source[offset + 1];
    this.fail(unrepaired(STRAY, "kept as text"), offset + (next === "!" ? 0 : next === "/" || next === "?" ? 2 : 1));
  }

  /** The QName at `start` in a tag, which is probably one that `guess` holds. */
  private name(start: number, guess: Guess, what: string): QName {
    const { bytes, words } = this.mirror;
    const { first } = guess;
    if (first !== undefined && spells(words, start, this.end, first) && endsName(bytes[start + first.length])) {
      return first;
    }
    return this.otherName(start, guess, what);
  }

  private otherName(start: number, guess: Guess, what: string): QName {
    const { bytes, words } = this.mirror;
    let name = guess.second;
    if (name === undefined || !spells(words, start, this.end, name) || !endsName(bytes[start + name.length])) {
      let end = start;
      while (!endsName(bytes[end])) end++;
      this.offset = start;
      name = toQName(this.source.slice(start, end));
      if (name === undefined) this.refuseStray(start - 1);
      name ??= this.qName(what);
    }
    guess.second = guess.first;
    guess.first = name;
    return name;
  }

  /** STag or EmptyElemTag, §3.1. */
  startTag(start: number, name = this.name(start + 1, this.guess, ELEMENT_NAME)): boolean {
    this.tagStart = start;
    this.open[this.depth++] = name;
    if (this.depth === 1 && name.length === 4 && !this.outer?.depth) this.html ||= /html/i.test(name.raw);
    if (this.depth > this.maxDepth) this.exceed("Elements are nested too deeply", "depth", start);
    const after = start + 1 + name.length;
    if (this.listener !== undefined) this.inTag = [];
    if (this.mirror.bytes[after] === 62 && this.dtd === undefined) {
      this.offset = after + 1;
      this.attributeCount = 0;
    } else this.attributes(name, after);
    const { prefix } = name;
    this.uri = prefix === "" ? this.defaultUri : this.namespace(name, start);
    this.prefix = prefix;
    this.local = name.local;
    this.guess = name.afterStart;
    this.ordinal++;
    if (this.inTag !== undefined) this.tellOfTag(start);
    return true;
  }

  /** The rest of a start tag, from the end of its name. */
  private attributes(element: QName, from: number): void {
    const { source, attributeNames, attributeValues, attributeStarts } = this;
    const { bytes, words } = this.mirror;
    let guess = element.firstAttribute;
    let count = 0;
    let declares = false;
    let i = from;
    for (;;) {
      const before = i;
      let code = bytes[i];
      while (code === 32 || code === 10 || code === 9 || code === 13) code = bytes[++i];
      if (code === 62) break;
      if (code === 47) {
        if (bytes[++i] !== 62) this.expected('">" after "/"', i);
        this.state = EMPTY_TAG;
        break;
      }
      if (i === before) this.expected(`white space, ">" or "/>" in the tag <${brief(element.raw)}>`, i);
      const name = this.name(i, guess, 'an attribute name, ">" or "/>"');
      if (count >= this.options.limits.attributes) this.exceed("The element has too many attributes", "attributes", i);
      guess = name.nextAttribute;
      if (name.declares !== undefined) declares = true;
      attributeNames[count] = name;
      attributeStarts[count] = i;
      i += name.length;

      let value: string | undefined;
      const quote = bytes[i] === 61 ? bytes[i + 1] : 0;
      if (quote === 34 || quote === 39) {
        for (let j = i + 2; ; j++) {
          j = skip(words, j, 0x20202020, 0x27272727);
          code = bytes[j];
          if (code === quote) {
            value = source.slice(i + 2, j);
            i = j + 1;
            break;
          }
          if (code > 60 ? code > 128 : code < 32 || code === 60 || code === 38) break;
        }
      }
      if (value === undefined) {
        value = this.eqAttValue(name, i);
        i = this.offset;
      }
      attributeValues[count++] = this.detaches ? detach(value) : value;
    }
    this.offset = i + 1;
    const list = this.dtd?.attributes.get(element.raw);
    if (list !== undefined) count = this.applyAttributeList(list, count);
    if (declares || list !== undefined) count = this.takeDeclarations(count);
    this.expandAttributes(count);
  }

  /** Eq and AttValue, §3.1. */
  private eqAttValue(name: QName, offset: number): string {
    this.offset = offset;
    this.space();
    if (!this.skip("=")) this.expected(`"=" and a value after the attribute "${brief(name.raw)}"`);
    this.space();
    return this.attValue();
  }

  /** Normalises attributes by their declared types, and adds the defaults: §3.3.2 and §3.3.3. Gives the new count. */
  private applyAttributeList({ tokenized, defaults }: AttributeList, specified: number): number {
    const { attributeNames, attributeValues, tagStart } = this;
    const present = new Set<string>();
    let count = 0;
    for (; count < specified; count++) {
      const { raw } = attributeNames[count];
      present.add(raw);
      if (tokenized.get(raw)) attributeValues[count] = collapseSpaces(attributeValues[count]);
    }
    for (const [name, value] of defaults) {
      if (present.has(name.raw)) continue;
      if (count >= this.options.limits.attributes)
        this.exceed("The element has too many attributes", "attributes", tagStart);
      this.expand(name.raw.length + value.length, tagStart);
      attributeNames[count] = name;
      this.attributeStarts[count] = tagStart;
      attributeValues[count++] = value;
    }
    return count;
  }

  /** Brings the namespace declarations among the attributes into scope. Gives the count of the others. */
  private takeDeclarations(total: number): number {
    const { attributeNames, attributeValues, attributeStarts } = this;
    let count = 0;
    for (let i = 0; i < total; i++) {
      const name = attributeNames[i];
      if (name.declares !== undefined) this.bind(name, name.declares, intern(attributeValues[i]), attributeStarts[i]);
      else {
        attributeNames[count] = name;
        attributeStarts[count] = attributeStarts[i];
        attributeValues[count++] = attributeValues[i];
      }
    }
    return count;
  }

  /** Namespaces in XML §3. */
  private bind(name: QName, prefix: string, uri: string, offset: number): void {
    const { depth } = this;
    if (this.prefixes?.get(prefix)?.depth === depth) this.repeated(name, offset);
    if (prefix === "xmlns" || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE)) {
      this.fail(`${brief(name.raw)} misuses the reserved prefixes "xml" and "xmlns" or their namespaces`, offset);
    }
    if (prefix === "") this.defaultUri = uri;
    else if (uri === "" && !this.xml11) this.fail(`${brief(name.raw)} may not be empty in XML 1.0`, offset);
    this.addBinding(prefix, uri, false);
    // XHTML is XML.
    if (depth === 1 && !this.outer?.depth) this.html &&= this.defaultUri === "";
  }

  private addBinding(prefix: string, uri: string, assumed: boolean): void {
    this.prefixes ??= new Map();
    const binding = { prefix, uri, depth: this.depth, shadows: this.prefixes.get(prefix), assumed };
    this.bindings.push(binding);
    this.scope = binding;
    this.prefixes.set(prefix, binding);
    this.scopeDepth = this.depth;
  }

  /** Drops the declarations of the element that has just ended. */
  endScope(): void {
    this.state = CONTENT;
    const { bindings, prefixes } = this;
    if (prefixes === undefined) return;
    while (this.scopeDepth > this.depth) {
      const { prefix, shadows } = bindings.pop() as Binding;
      prefixes.set(prefix, shadows);
      if (prefix === "") this.defaultUri = shadows?.uri ?? this.outer?.defaultUri ?? "";
      this.scopeDepth = bindings.length > 0 ? bindings[bindings.length - 1].depth : 0;
      this.scope = bindings.length > 0 ? bindings[bindings.length - 1] : this.outer?.scope;
    }
    // Deleting and adding one key over and over is slow in a large map, so unused prefixes go in batches.
    if (prefixes.size > 2 * bindings.length + 256) this.prefixes = new Map(bindings.map((it) => [it.prefix, it]));
  }

  private namespace({ prefix }: QName, offset: number): string {
    return this.declared(prefix) ?? this.undeclared(prefix, offset);
  }

  /** The namespace of a prefix, if using it needs no repair. */
  declared(prefix: string): string | undefined {
    return this.recovers && this.isAssumed(prefix) ? undefined : this.lookup(prefix);
  }

  private undeclared(prefix: string, offset: number): string {
    const fault = notDeclared(brief(prefix));
    if (prefix === "xmlns") this.fail(fault, offset);
    const uri = this.options.recovery?.namespaces?.get(prefix);
    this.repair(fault, this.recovers ? prefixRemedy(uri) : PREFIX_REMEDY, offset);
    // As with a declaration here, the values within the element may use the prefix too.
    if (uri !== undefined && !this.isAssumed(prefix)) this.addBinding(prefix, uri, true);
    return uri ?? UNDECLARED + prefix;
  }

  private isAssumed(prefix: string): boolean {
    return this.prefixes?.get(prefix)?.assumed ?? this.outer?.isAssumed(prefix) ?? false;
  }

  /** Gives the attributes their expanded names, which must differ: Namespaces in XML §6.3. */
  private expandAttributes(count: number): void {
    const { attributeNames, attributeStarts, attributeUris, attributeLocals, attributePrefixes } = this;
    const seen = count > FEW_ATTRIBUTES ? new Map<string, Set<string>>() : undefined;
    for (let i = 0; i < count; i++) {
      const name = attributeNames[i];
      const { local, prefix } = name;
      const uri = prefix === "" ? "" : this.namespace(name, attributeStarts[i]);
      if (seen === undefined) {
        for (let j = 0; j < i; j++) {
          if (attributeLocals[j] === local && attributeUris[j] === uri) this.repeated(name, attributeStarts[i]);
        }
      } else {
        const locals = seen.get(uri) ?? new Set();
        if (locals.has(local)) this.repeated(name, attributeStarts[i]);
        seen.set(uri, locals.add(local));
      }
      attributeUris[i] = uri;
      attributeLocals[i] = local;
      attributePrefixes[i] = prefix;
    }
    this.attributeCount = count;
  }

  private repeated(name: QName, offset: number): never {
    this.fail(`The attribute "${brief(name.raw)}" is given twice`, offset);
  }

  /** ETag, §3.1. */
  private endTag(start: number): boolean {
    const { bytes, words } = this.mirror;
    const name = this.open[this.depth - 1];
    const after = start + 2 + name.length;
    if (spells(words, start + 2, this.end, name) && bytes[after] === 62 && this.frames.length === 0) {
      this.offset = after + 1;
    } else this.unusualEndTag(start);
    return this.close();
  }

  private unusualEndTag(start: number): void {
    const open = this.open[this.depth - 1].raw;
    this.refuseStray(start);
    this.offset = start + 2;
    const { raw } = this.qName(`the end tag </${brief(open)}>`);
    if (raw !== open && this.offset < this.end) {
      this.fail(`Expected the end tag </${brief(open)}>, found </${brief(raw)}>`, start);
    }
    if (this.frames.at(-1)?.depth === this.depth)
      this.fail(`</${brief(raw)}> is not in the same entity as its start tag`, start);
    this.space();
    if (!this.skip(">")) this.expected(`the rest of the end tag </${brief(open)}>`);
  }

  close(): boolean {
    const depth = --this.depth;
    this.guess = this.open[depth].afterEnd;
    this.state = depth === 0 ? EPILOG : this.scopeDepth > depth ? SCOPE_END : CONTENT;
    if (depth === 0) this.release();
    return false;
  }
}

/** A cursor over a whole document. Throws a `TextError` if that is too large, or its bytes cannot be decoded. */
export function openText(input: string | Uint8Array, options: TextOptions, listener?: RepairListener): Cursor {
  if (input.length > options.limits.inputSize) {
    const message = pastLimit("The document is too large", "inputSize", options.limits);
    throw new TextError("limit", message, START, "/", "too large");
  }
  const reader = new Reader(options, false);
  reader.listener = listener;
  if (typeof input === "string") reader.feed(withoutBom(input), START);
  else {
    const decoded = decodeDocument(input, options.encoding, options.recovery !== undefined);
    reader.feed(decoded.text, START);
    reader.ahead = repairOf(decoded, START);
  }
  return reader;
}

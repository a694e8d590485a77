import { asXml10LineEnds, detach, isReferable, isSpace, normalizeLineEnds, unicodeName } from "../characters.js";
import type { Aside, Position } from "../cursor.js";
import type { Dtd, Entity } from "../dtd/dtd.js";
import { htmlEntity } from "../dtd/html-entities.js";
import { type Decoded, decodeDocument, withoutBom } from "../encoding/decode.js";
import { TextError } from "../error.js";
import { type Limits, pastLimit } from "../limits.js";
import { advance, Locator, START } from "../locator.js";
import { NAME_PART, NAME_START } from "../names.js";
import { type QName, toQName } from "./qname.js";
import { comparePositions, type Recovery, type Repair, type RepairListener, repaired, unrepaired } from "./repair.js";

export interface TextOptions {
  limits: Limits;
  /** The encoding of bytes that have no byte order mark, whatever they declare. */
  encoding?: string;
  /** Where the document is, for the system identifiers in it. */
  baseUrl?: string;
  /** Gives an external subset or entity. Without it none is read. */
  load?: (url: string) => string | Uint8Array;
  /** Set to repair what can be repaired, and not refuse it. */
  recovery?: Recovery;
}

/** An entity that is being read, and where reading goes on after it. */
interface Frame {
  readonly entity: Entity;
  readonly source: string;
  readonly reference: number;
  readonly offset: number;
  readonly url: string | undefined;
  /** How many elements were open at the reference. */
  readonly depth: number;
}

const nameStart = /* @__PURE__ */ new RegExp(`[:${NAME_START}]`, "uy");
// A search, since V8 overflows its stack repeating such a class millions of times.
const nameEnd = /* @__PURE__ */ new RegExp(`[^${NAME_PART}:]`, "ug");
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that Char leaves out
const illegal = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;
export const restricted = /[\x7f-\x84\x86-\x9f]/g;
const illegalIn11 = /* @__PURE__ */ new RegExp(`${illegal.source}|${restricted.source}`, "u");
const markupStart = /* @__PURE__ */ new RegExp(`<(?:[/?!]?[:${NAME_START}]|![-[])`, "uy");
const cutOffMarkup = /<[/?!]?$/y;
const characterReference = /&#(?:x[\da-fA-F]+|\d+);/y;
const attributeRun = /[^<&"']*/y;
const declarationStart = /<\?xml[ \t\r\n?]/y;
const declaration =
  /<\?xml(?:[ \t\r\n]+version[ \t\r\n]*=[ \t\r\n]*(["'])(1\.\d+)\1)?(?:[ \t\r\n]+encoding[ \t\r\n]*=[ \t\r\n]*(["'])[A-Za-z][\w.-]*\3)?(?:[ \t\r\n]+standalone[ \t\r\n]*=[ \t\r\n]*(["'])(yes|no)\4)?[ \t\r\n]*\?>/y;

export const predefined = /* @__PURE__ */ new Map([
  ["amp", "&"],
  ["lt", "<"],
  ["gt", ">"],
  ["quot", '"'],
  ["apos", "'"],
]);

export const LATE_DECLARATION =
  "The XML declaration must come first: remove the blank lines, spaces or other text before it";

/** A name from the input, cut to a length that suits a message. */
export function brief(text: string): string {
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}

/** Whether the "<" at `offset` can begin a tag, a comment, a section, a declaration or an instruction. */
export function beginsMarkup(text: string, offset: number): boolean {
  markupStart.lastIndex = offset;
  return markupStart.test(text);
}

/** Whether the text ends too soon after the "<" at `offset` to tell. */
export function endsInMarkup(text: string, offset: number): boolean {
  cutOffMarkup.lastIndex = offset;
  return cutOffMarkup.test(text);
}

/**
 * A place in a document or in the entities that it refers to, with the productions that both the DTD and the content
 * use. Line ends are normalised as text is taken from the document, and beforehand in entities.
 */
export abstract class Scanner {
  source = "";
  offset = 0;
  end = 0;
  /** How many elements are open. */
  depth = 0;
  /** The entities being read, outermost first. */
  readonly frames: Frame[] = [];
  /** The innermost external entity being read. */
  url: string | undefined = undefined;
  dtd: Dtd | undefined = undefined;
  xml11 = false;
  standalone = false;
  /** Whether the input has shown itself to be HTML, which then explains any fault in it. */
  html = false;
  /** How much text entities and defaults have added. */
  expansion = 0;
  /** Is told of each repair, in document order. */
  listener: RepairListener | undefined = undefined;
  /** Is told of each comment and instruction outside the root element and the DTD, and of a DOCTYPE before it is read. */
  onMisc: ((misc: Omit<Aside, "at"> | "doctype") => void) | undefined = undefined;
  /** The repair that decoding made, which waits until the reading has come that far. */
  ahead: Repair | undefined = undefined;
  /** The repairs within a start tag, as offset and message. They wait since its prefixes are judged at its end. */
  protected inTag: [number, string][] | undefined = undefined;
  private origin = START;
  private locator: Locator | undefined = undefined;

  constructor(readonly options: TextOptions) {}

  /** The local names of the open elements, as `/order/line`. */
  abstract path(): string;

  /** Starts on the text of a document, or on the next piece of one, which begins at `origin`. */
  feed(source: string, origin: Position): void {
    this.source = this.xml11 ? asXml10LineEnds(source) : source;
    this.offset = 0;
    this.end = this.source.length;
    this.origin = origin;
    this.locator = undefined;
  }

  /** The position of an offset in the source. Whatever is in an entity is where the document refers to that. */
  locate(offset: number, anchor = offset): Position {
    const outer = this.frames.length > 0 ? this.frames[0] : undefined;
    this.locator ??= new Locator(outer?.source ?? this.source, this.origin);
    return outer ? this.locator.locate(outer.reference) : this.locator.locate(offset, anchor);
  }

  fail(message: string, offset = this.offset): never {
    const entity = this.frames.at(-1)?.entity;
    let text = this.html ? `The input looks like an HTML page, not XML. ${message}` : message;
    if (entity?.url !== undefined)
      text += ` (in ${entity.url}, line ${advance(START, this.source.slice(0, offset)).line})`;
    else if (entity) text += ` (in the entity ${brief(entity.reference)})`;
    this.tellOfTag(0);
    const position = this.locate(offset);
    this.catchUp(position);
    throw new TextError("syntax", detach(text), position, this.path());
  }

  /** Fails, unless faults are to be repaired. Then the caller does what `remedy` says, such as "kept as text". */
  repair(fault: string, remedy: string, offset = this.offset): void {
    if (this.options.recovery === undefined) this.fail(unrepaired(fault, remedy), offset);
    if (this.listener !== undefined) this.note(repaired(fault, remedy), offset);
  }

  private note(message: string, offset: number): void {
    const entity = this.frames.at(-1)?.entity;
    const text = entity ? `${message} (in ${entity.url ?? `the entity ${brief(entity.reference)}`})` : message;
    if (this.inTag) this.inTag.push([this.frames[0]?.reference ?? offset, text]);
    else this.tell(text, this.locate(offset));
  }

  private tell(message: string, position: Position): void {
    this.catchUp(position);
    this.listener?.({ message: detach(message), position, path: this.path() });
  }

  /** Tells of the repairs within the start tag that begins at `start`. */
  protected tellOfTag(start: number): void {
    const repairs = this.inTag?.sort(([a], [b]) => a - b) ?? [];
    this.inTag = undefined;
    for (const [offset, message] of repairs) this.tell(message, this.locate(offset, start));
  }

  /** Tells of the repair that decoding made, unless it lies beyond `position`. */
  catchUp(position?: Position): void {
    const { ahead } = this;
    if (ahead === undefined || comparePositions(ahead.position, position) > 0) return;
    this.ahead = undefined;
    this.listener?.(ahead);
  }

  expected(what: string, offset = this.offset): never {
    this.fail(this.expectation(what, offset), offset);
  }

  expectation(what: string, offset = this.offset): string {
    const code = this.source.codePointAt(offset);
    const found =
      code === undefined
        ? `the end of the ${this.frames.length > 0 ? "entity" : "input"}`
        : isSpace(code)
          ? "white space"
          : code > 32 && code < 127
            ? JSON.stringify(this.source[offset])
            : unicodeName(code);
    return `Expected ${what}, found ${found}`;
  }

  exceed(what: string, limit: keyof Limits, offset: number): never {
    throw new TextError("limit", pastLimit(what, limit, this.options.limits), this.locate(offset), this.path());
  }

  /** Counts text that the DTD adds to the document. */
  expand(size: number, offset: number): void {
    this.expansion += size;
    if (this.expansion > this.options.limits.entityExpansion) {
      this.exceed("Entities and attribute defaults add too much text", "entityExpansion", offset);
    }
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.offset);
  }

  skip(text: string): boolean {
    if (!this.sees(text)) return false;
    this.offset += text.length;
    return true;
  }

  expect(text: string): void {
    if (!this.skip(text)) this.expected(`"${text}"`);
  }

  /** Consumes what a sticky pattern matches here, or nothing. */
  match(pattern: RegExp): string {
    const start = this.offset;
    pattern.lastIndex = start;
    if (!pattern.test(this.source)) return "";
    this.offset = pattern.lastIndex;
    return this.source.slice(start, this.offset);
  }

  /** S, §2.3, if there is any. */
  space(): boolean {
    const start = this.offset;
    while (this.offset < this.end && isSpace(this.source.charCodeAt(this.offset))) this.offset++;
    return this.offset > start;
  }

  /** Checks that the text at `start` has only Char, §2.2, and normalises its line ends. */
  chars(text: string, start: number): string {
    const inDocument = this.frames.length === 0;
    // RestrictedChar, XML 1.1 §2.2, may be anywhere as a reference, and so in an internal entity, but nowhere as itself.
    const restricts = this.xml11 && (inDocument || this.frames.at(-1)?.entity.url !== undefined);
    const forbidden = restricts ? illegalIn11 : illegal;
    let kept = "";
    let from = 0;
    for (let at = text.search(forbidden); at >= 0; at = text.slice(from).search(forbidden)) {
      kept += text.slice(from, from + at);
      this.drop(text[from + at], start + from + at);
      from += at + 1;
    }
    kept = from === 0 ? text : kept + text.slice(from);
    return inDocument ? normalizeLineEnds(kept, false) : kept;
  }

  private drop(character: string, offset: number): void {
    const name = unicodeName(character.charCodeAt(0));
    const fault = illegal.test(character)
      ? `The character ${name} is not allowed in XML`
      : `XML 1.1 allows ${name} only as a reference`;
    this.repair(fault, "dropped", offset);
  }

  /** Consumes characters up to and including `close`, and gives those before it. */
  until(close: string, what: string): string {
    const start = this.offset;
    const end = this.source.indexOf(close, start);
    const text = this.chars(this.source.slice(start, end < 0 ? this.end : end), start);
    if (end < 0) this.expected(`the end of the ${what}`, this.end);
    this.offset = end + close.length;
    return text;
  }

  /** Nmtoken, §2.3, or nothing. */
  nmtoken(): string {
    const start = this.offset;
    nameEnd.lastIndex = start;
    this.offset = nameEnd.exec(this.source)?.index ?? this.end;
    return this.source.slice(start, this.offset);
  }

  /** Name, §2.3, or nothing. */
  private anyName(): string {
    nameStart.lastIndex = this.offset;
    return nameStart.test(this.source) ? this.nmtoken() : "";
  }

  /** A Name that may have no colon: Namespaces in XML §7. */
  ncName(what: string): string {
    const text = this.anyName() || this.expected(what);
    if (text.includes(":")) this.fail(`The name "${brief(text)}" may not have a colon`, this.offset - text.length);
    return text;
  }

  /** QName, Namespaces in XML §4. */
  qName(what: string): QName {
    const text = this.anyName() || this.expected(what);
    return toQName(text) ?? this.fail(`"${brief(text)}" is not a valid qualified name`, this.offset - text.length);
  }

  seesDeclaration(): boolean {
    declarationStart.lastIndex = this.offset;
    return declarationStart.test(this.source);
  }

  /** XMLDecl, §2.8, or in an external entity TextDecl, §4.3.1, if there is one. */
  xmlDecl(): void {
    const inEntity = this.frames.length > 0;
    declaration.lastIndex = this.offset;
    const parts = declaration.exec(this.source);
    if (parts === null && !this.seesDeclaration()) return;
    if (parts === null || (inEntity ? !parts[3] || parts[5] : !parts[2])) {
      const end = inEntity ? "" : ' standalone="yes"';
      const optional = inEntity ? "version is" : "encoding and standalone are";
      this.fail(
        `The XML declaration is malformed: expected <?xml version="1.0" encoding="UTF-8"${end}?>, where ${optional} optional`,
      );
    }
    const end = this.offset + parts[0].length;
    if (parts[2] === "1.1" && !this.xml11) {
      if (inEntity) this.fail("An XML 1.0 document may not use an XML 1.1 entity");
      this.xml11 = true;
      this.feed(this.source, this.origin);
    }
    this.offset = end;
    if (parts[5] === "yes") this.standalone = true;
  }

  /** Comment, §2.5, or PI, §2.6, if there is one. */
  commentOrPi(): Omit<Aside, "at"> | undefined {
    const start = this.offset;
    if (this.skip("<!--")) {
      const data = this.until("--", "comment");
      if (this.offset === this.end) this.expected("the end of the comment");
      if (!this.skip(">")) this.fail('A comment may not contain "--"', this.offset - 2);
      return { kind: "comment", data };
    }
    if (!this.skip("<?")) return undefined;
    const target = this.ncName("the target of a processing instruction");
    if (target === "xml") this.fail(LATE_DECLARATION, start);
    if (target.toLowerCase() === "xml") this.fail(`"<?${target}" is reserved: the XML declaration is "<?xml"`, start);
    if (!this.sees("?>") && !this.space()) this.expected('white space or "?>"');
    const data = this.until("?>", "processing instruction");
    return { kind: "instruction", data: data === "" ? target : `${target} ${data}` };
  }

  /** CharRef, §4.1. */
  charRef(): string {
    const start = this.offset;
    const text = this.match(characterReference);
    if (text === "") return this.bare("A character reference is written as &#160; or &#xA0;", start);
    const code = Number(`0${text.slice(2, -1)}`);
    if (isReferable(code, this.xml11)) return String.fromCodePoint(code);
    this.repair(`${brief(text)} is a character that XML does not allow`, "dropped", start);
    return "";
  }

  /** Goes on after the "&" or "<" at `start` as if it were escaped, and gives it. */
  bare(fault: string, start: number): string {
    this.repair(fault, "kept as text", start);
    this.offset = start + 1;
    return this.source[start];
  }

  /** EntityRef or PEReference, §4.1. Gives the name, or `""` after an "&" that is kept as text. */
  entityRef(): string {
    const start = this.offset++;
    const text = this.anyName();
    const closed = text !== "" && this.skip(";");
    if (closed && !text.includes(":")) return text;
    const colon = closed && `The name "${brief(text)}" may not have a colon`;
    if (this.source[start] === "%") this.fail(colon || 'A bare "%" is not allowed: write it as &#37;', start);
    this.bare(colon || 'A bare "&" is not allowed: write it as &amp;', start);
    return "";
  }

  /** Reference, §4.1. Gives its character, or `""` after entering its entity. */
  reference(inAttribute: boolean): string {
    if (this.sees("&#")) return this.charRef();
    if (this.skip("&amp;")) return "&";
    const start = this.offset;
    const text = this.entityRef();
    const character = text === "" ? "&" : predefined.get(text);
    if (character !== undefined) return character;
    const entity = this.dtd?.entities.get(`&${text};`);
    if (entity === undefined) return this.undeclaredEntity(text, start);
    const shown = brief(entity.reference);
    if (entity.unparsed) this.fail(`${shown} is an unparsed entity, which cannot be referred to`, start);
    if (inAttribute && entity.url !== undefined)
      this.fail(`The external entity ${shown} may not be in an attribute`, start);
    if (this.standalone && entity.declaredIn !== undefined && this.url === undefined) {
      this.fail(`A standalone document may not use ${shown}, which is declared outside it`, start);
    }
    this.enter(entity, start);
    return "";
  }

  private undeclaredEntity(name: string, start: number): string {
    const character = htmlEntity(name);
    if (character === undefined) {
      return this.bare(
        this.notDeclared(`&${name};`, ": XML has only &amp; &lt; &gt; &quot; and &apos; built in"),
        start,
      );
    }
    const cause = `: it is HTML's, and in XML is written as &#${character.charCodeAt(0)};`;
    this.repair(this.notDeclared(`&${name};`, cause), "read as in HTML", start);
    return character;
  }

  /** The message for a reference, such as `&name;`, that stands for nothing. */
  notDeclared(reference: string, cause = ""): string {
    const { load, recovery } = this.options;
    // Without a DOCTYPE, that would be said in vain of every repair.
    const silent = load || (recovery && !this.dtd);
    const cure = silent ? "" : " (if an external DTD declares it, set the loadDtd and resolve options)";
    return `The entity ${brief(reference)} is not declared${cause}${cure}`;
  }

  /** Goes on reading in an entity, whose reference began at `start`. */
  enter(entity: Entity, start: number): void {
    if (entity.openIn === this) this.fail(`The entity ${brief(entity.reference)} refers to itself`, start);
    entity.text ??= this.load(entity, start);
    // Even an empty entity takes work.
    this.expand(entity.text.length || 1, start);
    const { source, offset, url, depth } = this;
    this.frames.push({ entity, source, reference: start, offset, url, depth });
    entity.openIn = this;
    this.source = entity.text;
    this.offset = 0;
    this.end = entity.text.length;
    if (entity.url === undefined) return;
    this.url = entity.url;
    this.xmlDecl();
  }

  /** Returns from the innermost entity. */
  leave(): void {
    const frame = this.frames.pop() as Frame;
    frame.entity.openIn = undefined;
    this.source = frame.source;
    this.offset = frame.offset;
    this.end = frame.source.length;
    this.url = frame.url;
  }

  private load({ reference, url = "" }: Entity, start: number): string {
    const { load } = this.options;
    if (load === undefined) {
      this.fail(
        `The entity ${brief(reference)} is external, and is read only with the loadDtd and resolve options`,
        start,
      );
    }
    let content: string | Uint8Array;
    try {
      content = load(url);
    } catch (error) {
      if (!(error instanceof TextError) || error.position !== undefined) throw error;
      throw new TextError(error.rule, error.message, this.locate(start), this.path());
    }
    if (typeof content === "string") return normalizeLineEnds(withoutBom(content), this.xml11);
    let decoded: Decoded;
    try {
      decoded = decodeDocument(content, undefined, this.options.recovery !== undefined);
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      return this.fail(`${error.message} (in ${url}, line ${error.position?.line})`, start);
    }
    if (decoded.repair) this.note(`${decoded.repair.message} (in ${url})`, start);
    return normalizeLineEnds(decoded.text, this.xml11);
  }

  /** AttValue, §2.3, normalised as §3.3.3 says for CDATA. */
  attValue(): string {
    const quote = this.source[this.offset];
    if (quote !== '"' && quote !== "'") this.expected("an attribute value in quotes");
    const floor = this.frames.length;
    const first = ++this.offset;
    let value = "";
    let tagEnded: boolean | undefined;
    for (;;) {
      const start = this.offset;
      const run = this.match(attributeRun);
      if (run !== "") value += this.chars(run, start).replace(/[\t\n\r]/g, " ");
      const stop = this.source[this.offset];
      if (stop === "&") value += this.reference(true);
      else if (stop === "<") {
        const fault = 'An attribute value may not contain "<": write it as &lt;, or close the quotes';
        // Markup that follows a ">" is more likely the next tag, after a quote that was left open.
        if (this.frames.length === floor) {
          tagEnded ??= this.source.slice(first, this.offset).includes(">");
          if (tagEnded && (beginsMarkup(this.source, this.offset) || endsInMarkup(this.source, this.offset)))
            this.fail(fault);
        }
        value += this.bare(fault, this.offset);
      } else if (stop !== undefined) {
        this.offset++;
        if (stop === quote && this.frames.length === floor) return value;
        value += stop;
      } else if (this.frames.length > floor) this.leave();
      else this.expected("the end of the attribute value");
    }
  }
}

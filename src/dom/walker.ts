import { cached } from "../text/cached.js";
import { notBlank } from "../text/characters.js";
import type { Aside, Cursor, Position } from "../text/cursor.js";
import { htmlEntity } from "../text/dtd/html-entities.js";
import { TextError } from "../text/error.js";
import { type Limits, pastLimit } from "../text/limits.js";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../text/names.js";
import { type Recovery, type RepairListener, repaired, unrepaired } from "../text/reader/repair.js";
import { PREFIX_REMEDY, prefixRemedy, UNDECLARED } from "../text/undeclared.js";

/** A DOM `Document` or `Element`, from xmldom or from a browser. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
}

/** What we look at in a node of any kind. */
export interface Walked extends DomNode {
  readonly localName: string | null;
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  readonly nodeValue: string | null;
  readonly value: string;
  readonly firstChild: Walked | null;
  readonly nextSibling: Walked | null;
  readonly parentNode: Walked | null;
  readonly ownerElement?: Walked | null;
  readonly documentElement?: Walked | null;
  readonly attributes: ArrayLike<Walked>;
  /** xmldom records these. */
  readonly lineNumber?: number;
  readonly columnNumber?: number;
}

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
const CDATA = 4;
const ENTITY_REFERENCE = 5;
const DOCUMENT = 9;
const ASIDES: Record<number, Aside["kind"] | undefined> = { [CDATA]: "cdata", 7: "instruction", 8: "comment" };

function asideOf({ nodeType, nodeName, nodeValue }: Walked, at: number): Aside | undefined {
  const kind = ASIDES[nodeType];
  const target = kind !== "instruction" ? "" : nodeValue ? `${nodeName} ` : nodeName;
  return kind && { kind, at, data: target + (nodeValue ?? "") };
}

/** The prefix that an attribute declares, if it is a namespace declaration. */
function declaredPrefix({ namespaceURI, nodeName }: Walked): string | undefined {
  if (namespaceURI && namespaceURI !== XMLNS_NAMESPACE) return undefined;
  return nodeName === "xmlns" || nodeName.startsWith("xmlns:") ? nodeName.slice(6) : undefined;
}

/** An element that a program built may use prefixes that no attribute declares. */
function bindingsOf(element: Walked): Map<string, string> {
  const bindings = new Map<string, string>();
  if (element.namespaceURI) bindings.set(element.prefix ?? "", element.namespaceURI);
  for (const attribute of Array.from(element.attributes)) {
    const prefix = declaredPrefix(attribute);
    if (prefix !== undefined) bindings.set(prefix, attribute.value);
    else if (attribute.prefix && attribute.namespaceURI) bindings.set(attribute.prefix, attribute.namespaceURI);
  }
  return bindings;
}

/** The events of a DOM. */
export class DomWalker implements Cursor {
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
  onMisc: Cursor["onMisc"] = undefined;
  private readonly attributeNodes: Walked[] = [];
  private readonly root: Walked;
  private current: Walked;
  private onStartTag = false;
  private depth = 0;
  private noted: Aside[] | undefined = undefined;
  private bindings: Map<Walked, Map<string, string>> | undefined = undefined;
  /** For each element, the prefixes in its bindings that it lacks, and that were taken from the schema. */
  private assumed: Map<Walked, Set<string>> | undefined = undefined;

  constructor(
    node: DomNode,
    private readonly limits: Limits,
    private readonly recovery?: Recovery,
    private readonly listener?: RepairListener,
  ) {
    const root = node.nodeType === ELEMENT ? (node as Walked) : (node as Walked).documentElement;
    if (!root)
      throw new TextError("syntax", `Expected a document with a root element, found an empty ${node.nodeName}`);
    this.root = this.current = root;
  }

  next(keepBlank: boolean): boolean {
    if (this.ordinal < 0) {
      this.refuseParserError();
      this.tellOfMisc(this.root.parentNode?.firstChild ?? null);
      return this.enter(this.root);
    }
    const { current } = this;
    let text = "";
    this.noted = undefined;
    let node = this.onStartTag ? current.firstChild : current.nextSibling;
    for (; node !== null && node.nodeType !== ELEMENT; node = node.nextSibling) {
      if (node.nodeType !== TEXT) this.note(node, text.length);
      if (node.nodeType === TEXT || node.nodeType === CDATA) text += node.nodeValue;
      else if (node.nodeType === ENTITY_REFERENCE) text += this.unexpanded(node);
    }
    this.text = keepBlank || notBlank.test(text) ? text : "";
    if (node !== null) return this.enter(node);
    if (!this.onStartTag) this.current = current.parentNode as Walked;
    this.onStartTag = false;
    this.depth--;
    return false;
  }

  private note(node: Walked, at: number): void {
    const aside = asideOf(node, at);
    if (aside === undefined) return;
    this.noted ??= [];
    this.noted.push(aside);
  }

  asides(): readonly Aside[] | undefined {
    return this.noted;
  }

  finish(): void {
    this.tellOfMisc(this.root.nextSibling);
  }

  /** Goes through the children of a document, up to the root. xmldom has the XML declaration among them. */
  private tellOfMisc(first: Walked | null): void {
    if (this.onMisc === undefined || this.root.parentNode?.nodeType !== DOCUMENT) return;
    for (let node = first; node !== null && node !== this.root; node = node.nextSibling) {
      const aside = node.nodeName === "xml" ? undefined : asideOf(node, 0);
      if (aside !== undefined) this.onMisc(aside);
    }
  }

  lookup(prefix: string): string | undefined {
    const declarer = this.declarerOf(prefix);
    if (declarer === undefined) return prefix === "" ? "" : prefix === "xml" ? XML_NAMESPACE : undefined;
    const uri = this.bindingsAt(declarer).get(prefix);
    return uri === "" && prefix !== "" ? undefined : uri;
  }

  private bindingsAt(element: Walked): Map<string, string> {
    this.bindings ??= new Map();
    return cached(this.bindings, element, () => bindingsOf(element));
  }

  private declarerOf(prefix: string): Walked | undefined {
    for (let node: Walked | null = this.current; node?.nodeType === ELEMENT; node = node.parentNode) {
      if (this.bindingsAt(node).has(prefix)) return node;
    }
    return undefined;
  }

  declarations(): [string, string][] {
    return [...(this.bindings?.get(this.current) ?? bindingsOf(this.current))].filter(([prefix]) => prefix !== "xml");
  }

  position(attribute?: number): Position | undefined {
    const own = attribute === undefined ? undefined : this.attributeNodes[attribute];
    const { lineNumber: line, columnNumber: column } = own?.lineNumber ? own : this.current;
    return line && column ? { line, column } : undefined;
  }

  private enter(element: Walked): true {
    const { limits } = this;
    this.current = element;
    this.onStartTag = true;
    this.ordinal++;
    if (++this.depth > limits.depth) this.fail("limit", pastLimit("Elements are nested too deeply", "depth", limits));
    this.uri = element.namespaceURI ?? "";
    this.local = element.localName ?? element.nodeName;
    this.prefix = element.prefix ?? "";
    if (this.uri === "" && this.local.includes(":")) [this.uri, this.prefix, this.local] = this.split(this.local);

    const { attributes } = element;
    if (attributes.length > limits.attributes) {
      this.fail("limit", pastLimit("An element has too many attributes", "attributes", limits));
    }
    let count = 0;
    for (let index = 0; index < attributes.length; index++) {
      const attribute = attributes[index] as Walked;
      let uri = attribute.namespaceURI ?? "";
      let prefix = attribute.prefix ?? "";
      let local = attribute.localName ?? attribute.nodeName;
      if (declaredPrefix(attribute) !== undefined) continue;
      if (uri === "" && local.includes(":")) [uri, prefix, local] = this.split(local);
      this.attributeUris[count] = uri;
      this.attributePrefixes[count] = prefix;
      this.attributeLocals[count] = local;
      this.attributeValues[count] = attribute.value;
      this.attributeNodes[count++] = attribute;
    }
    this.attributeCount = count;
    return true;
  }

  /** `createElement` and `setAttribute` leave a prefix in the name. */
  private split(name: string): [uri: string, prefix: string, local: string] {
    const [prefix = "", local = ""] = name.split(":");
    const declared = this.lookup(prefix);
    if (declared !== undefined && !this.assumed?.get(this.declarerOf(prefix) as Walked)?.has(prefix)) {
      return [declared, prefix, local];
    }
    const uri = this.recovery?.namespaces?.get(prefix);
    this.repair(
      `The prefix of ${name} is not declared`,
      this.recovery ? prefixRemedy(uri) : PREFIX_REMEDY,
      this.current,
    );
    if (uri !== undefined && declared === undefined) {
      this.bindingsAt(this.current).set(prefix, uri);
      this.assumed ??= new Map();
      cached(this.assumed, this.current, () => new Set()).add(prefix);
    }
    return [uri ?? UNDECLARED + prefix, prefix, local];
  }

  private unexpanded({ nodeName, parentNode }: Walked): string {
    const character = htmlEntity(nodeName);
    const remedy = character === undefined ? "kept as text" : "read as in HTML";
    this.repair(`The entity &${nodeName}; is not expanded`, remedy, parentNode as Walked);
    return character ?? `&${nodeName};`;
  }

  private repair(fault: string, remedy: string, element: Walked): void {
    if (this.recovery === undefined) this.fail("syntax", unrepaired(fault, remedy));
    this.listener?.({ message: repaired(fault, remedy), position: this.position(), path: this.pathOf(element) });
  }

  /** A browser's DOMParser reports malformed text by putting an element into the document. */
  private refuseParserError(): void {
    let node: Walked | null = this.root;
    for (let depth = 0; node !== null && depth < 3; depth++, node = node.firstChild) {
      if (node.localName === "parsererror" && /xhtml$|parsererror\.xml$/.test(node.namespaceURI ?? "")) {
        const { textContent } = node as { textContent?: string };
        throw new TextError("syntax", `The DOM was made from malformed XML: ${textContent}`);
      }
    }
  }

  private fail(rule: "syntax" | "limit", message: string): never {
    throw new TextError(rule, message, this.position(), this.pathOf(this.current));
  }

  private pathOf(element: Walked): string {
    let path = "";
    for (let node = element; ; node = node.parentNode as Walked) {
      path = `/${node.localName ?? node.nodeName}${path}`;
      if (node === this.root) return path;
    }
  }
}

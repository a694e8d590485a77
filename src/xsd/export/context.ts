import type { Body, ElementNode, TypeNode } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import { type Name, XML_NAMESPACE, XSD_NAMESPACE } from "../../text/names.js";
import type { Annotated, Attribute, ComplexType, Element, SimpleType, Type } from "./model.js";

/** Something that a schema says and its XSD does not. */
export interface XsdLoss {
  /** The first place in a document where it applies, such as `/order/line/@sku`. */
  path: string;
  message: string;
}

/** An element whose `xsi:type` picks one of several types. */
export interface Family {
  readonly element: Element;
  readonly variants: readonly { readonly name: Name | undefined; readonly type: Type; readonly doc?: string }[];
  /** The index of the variant that needs no `xsi:type`, or -1. */
  readonly fallback: number;
}

/** What the steps from a plan to XSD share. */
export class Export {
  readonly elements = new Map<ElementNode, Element>();
  readonly complexTypes = new Map<Body | TypeNode, ComplexType>();
  readonly families: Family[] = [];
  /** What must be declared at the top level: the roots, and what wildcards and `xsi:type` can refer to. */
  readonly globals = { elements: new Set<Element>(), attributes: new Set<Attribute>(), types: new Set<Type>() };
  /** Every namespace that has been met, among which is the one that a `##other` is relative to. */
  readonly namespaces = new Set([""]);
  /** The namespaces that values and paths have prefixes for. */
  readonly mentioned = new Set<string>();
  /** Work that is put off, so that recursive and deep schemas need no deep stack. */
  readonly pending: (() => void)[] = [];

  private readonly prefixes = new Map([
    [XML_NAMESPACE, "xml"],
    [XSD_NAMESPACE, "xs"],
  ]);
  private readonly simpleTypes = new Map<string, SimpleType>();
  private readonly visited = new Set<unknown>();

  private invented = 0;

  /** `own` has the prefixes that the schema gives its namespaces. */
  constructor(
    private readonly onLoss: ((loss: XsdLoss) => void) | undefined,
    own: ReadonlyMap<string, string> = new Map(),
  ) {
    for (const [uri, prefix] of own) if (!this.prefixes.has(uri) && this.isFree(prefix)) this.prefixes.set(uri, prefix);
  }

  lose(place: Annotated, message: string): void {
    if (place.losses.includes(message)) return;
    place.losses.push(message);
    this.onLoss?.({ path: place.path, message });
  }

  /** The one type that stands for all those that have this name and this definition. */
  shared(type: SimpleType): SimpleType {
    return cached(this.simpleTypes, JSON.stringify(type), () => type);
  }

  /** Puts off some work, unless that was done for this subject before. */
  once(subject: unknown, work: () => void): void {
    if (!this.visited.has(subject)) this.pending.push(work);
    this.visited.add(subject);
  }

  /** A namespace has one prefix in all files. None has a default namespace, so a bare name is in no namespace. */
  prefixOf(uri: string): string {
    if (uri === "") return "";
    return cached(this.prefixes, uri, () => this.inventPrefix());
  }

  private inventPrefix(): string {
    const count = this.invented++;
    const prefix = count === 0 ? "tns" : `ns${count}`;
    return this.isFree(prefix) ? prefix : this.inventPrefix();
  }

  private isFree(prefix: string): boolean {
    return ![...this.prefixes.values()].includes(prefix);
  }

  /** The prefix for a name in a value or a path. */
  readonly prefixFor = (uri: string): string => {
    this.mentioned.add(uri);
    return this.prefixOf(uri);
  };

  /** A name as a value or a path has it. */
  qualified({ uri, local }: Name): string {
    return uri === "" ? local : `${this.prefixFor(uri)}:${local}`;
  }
}

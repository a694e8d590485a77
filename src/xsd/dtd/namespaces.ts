import { cached } from "../../text/cached.js";
import { type Name, XML_NAMESPACE, XSI_NAMESPACE } from "../../text/names.js";
import { PASSED_OVER, type Place, tolerate } from "../documents/faults.js";
import { type Declarations, type ElementDeclaration, namesIn, splitName } from "./declarations.js";

/** Prefixes that DTDs use without saying what they stand for. */
const CUSTOMARY = { xml: XML_NAMESPACE, xsi: XSI_NAMESPACE, xlink: "http://www.w3.org/1999/xlink" };

export function isNamespaceDeclaration(attribute: string): boolean {
  return /^xmlns(:|$)/.test(attribute);
}

/** An element, where some default namespace is in scope. A DTD may allow the same one under several. */
export interface Scoped {
  readonly declaration: ElementDeclaration;
  readonly defaultUri: string;
}

/** The namespaces of a DTD's names. A DTD has only prefixes, so they come from the values that it gives to `xmlns`. */
export class DtdNamespaces {
  /** The first URI that each prefix is given. */
  readonly prefixes = new Map<string, string>();
  /** Each element under each default namespace that its parents can give it, in the DTD's order. */
  readonly elements: Scoped[];
  private readonly defaultUris = new Map<ElementDeclaration, Set<string>>();

  constructor(private readonly dtd: Declarations) {
    for (const list of dtd.attributes.values()) {
      for (const { name, value } of list.values()) {
        if (value && name.startsWith("xmlns:")) cached(this.prefixes, splitName(name).local, () => value);
      }
    }
    for (const [prefix, uri] of Object.entries(CUSTOMARY)) cached(this.prefixes, prefix, () => uri);
    this.spreadDefaults();
    this.elements = [...dtd.elements.values()].flatMap((declaration) =>
      [...(this.defaultUris.get(declaration) ?? [])].map((defaultUri) => ({ declaration, defaultUri })),
    );
  }

  /** The name of an element whose parent has this default namespace. */
  elementName(element: string, inherited: string, place: Place): Name | undefined {
    return this.expand(element, element, this.own(element, "xmlns") ?? inherited, place);
  }

  attributeName(attribute: string, element: string, place: Place): Name | undefined {
    return this.expand(attribute, element, "", place);
  }

  private expand(name: string, element: string, defaultUri: string, place: Place): Name | undefined {
    const { prefix, local } = splitName(name);
    const uri = prefix === "" ? defaultUri : this.own(element, `xmlns:${prefix}`) || this.prefixes.get(prefix);
    if (uri !== undefined) return { uri, local };
    const reason = `The prefix of "${name}" has no namespace: no ATTLIST gives xmlns:${prefix} a fixed or default value`;
    tolerate(place, reason, PASSED_OVER);
    return undefined;
  }

  private own(element: string, attribute: string): string | undefined {
    return this.dtd.attributes.get(element)?.get(attribute)?.value;
  }

  /** Hands each default namespace down the content models, from the elements that declare it. */
  private spreadDefaults(): void {
    const all = [...this.dtd.elements.values()];
    const declaring = all.filter(({ name }) => this.own(name, "xmlns") !== undefined);
    const rest = (): ElementDeclaration[] => all.filter((each) => !this.defaultUris.has(each));
    this.spread(declaring, "");
    // What holds such an element, and is held by none, is outside its namespace.
    const outer = new Set(declaring);
    const parents = this.parentsAmong(rest());
    for (const { name } of outer) for (const parent of parents.get(name) ?? []) outer.add(parent);
    const open = all.find((each) => each.content.kind === "ANY" && this.defaultUris.has(each));
    const [withinAny = ""] = (open && this.defaultUris.get(open)) ?? [];
    this.spread([...outer], "");
    // No content model names the others, so they can only be in an `ANY`, or be the root.
    this.spread(rest(), outer.size > declaring.length ? "" : withinAny);
  }

  private parentsAmong(candidates: readonly ElementDeclaration[]): Map<string, ElementDeclaration[]> {
    const parents = new Map<string, ElementDeclaration[]>();
    for (const each of candidates) for (const name of namesIn(each.content)) cached(parents, name, () => []).push(each);
    return parents;
  }

  private spread(from: readonly ElementDeclaration[], uri: string): void {
    const queue = from.map((declaration): [ElementDeclaration, string] => [declaration, uri]);
    for (const [declaration, inherited] of queue) {
      const defaultUri = this.own(declaration.name, "xmlns") ?? inherited;
      const known = cached(this.defaultUris, declaration, () => new Set());
      if (known.has(defaultUri)) continue;
      known.add(defaultUri);
      for (const name of namesIn(declaration.content)) {
        const child = this.dtd.elements.get(name);
        if (child) queue.push([child, defaultUri]);
      }
    }
  }
}

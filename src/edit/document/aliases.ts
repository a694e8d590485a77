import { type Aliases, aliasOf } from "../../text/aliases.js";
import { cached } from "../../text/cached.js";
import type { Packed } from "../../text/packed.js";
import type { TreeElement } from "../../text/tree.js";
import { Writer, type WriterOptions } from "../../text/writer/writer.js";
import type { Element, Style } from "./element.js";

// With `namespaceAliases`, the names in a source's trees are those that reading sees, and only their declarations are the
// document's own. So a name is turned back where it is written.

/** The namespace that an attribute, or a name in a text, is read as being in. The alias of `""` is for elements only. */
export function aliasOfValue(aliases: Aliases | undefined, uri: string): string {
  return uri && aliasOf(aliases, uri);
}

/** Gives the elements of a tree the names that they are read with. */
export function applyAliases(root: TreeElement, aliases: Aliases): void {
  const elements = [root];
  for (const element of elements) {
    const { lookup } = element;
    element.uri = aliasOf(aliases, element.uri);
    element.attributeUris = element.attributeUris.map((uri) => aliasOfValue(aliases, uri));
    element.lookup = (prefix) => {
      const uri = lookup(prefix);
      return uri && aliasOfValue(aliases, uri);
    };
    for (const child of element.children) elements.push(child);
  }
}

const declared = /* @__PURE__ */ new WeakMap<Element, string[]>();

/** The namespaces that a document declares anywhere; and if it is in an aliased one, all the others that have aliases. */
function namespacesOf(root: Element, aliases: Aliases): string[] {
  return cached(declared, root, () => {
    const uris = (root.source.trees ?? []).flatMap(({ declarations }) => declarations.map(([, uri]) => uri));
    const isAliased = [root.ownUri, ...uris].some((uri) => aliasOf(aliases, uri) !== uri);
    return [...new Set([...uris, ...(isAliased ? Object.keys(aliases) : [])])];
  });
}

/** The namespace that the document has, at an element, for one that reading sees. The nearest is taken. */
export function documentUri(element: Element, uri: string, isOfElement: boolean): string {
  const { aliases } = element.style;
  if (aliases === undefined) return uri;
  const fits = (own: string): boolean => (isOfElement ? aliasOf(aliases, own) : aliasOfValue(aliases, own)) === uri;
  // A name in a text has no namespace only by having no prefix.
  if (uri === "" && !isOfElement) return [element.lookup("") as string].find(fits) ?? "";
  let root = element;
  for (let outer: Element | undefined = element; outer !== undefined; outer = outer.parent) {
    if (fits(outer.ownUri)) return outer.ownUri;
    root = outer;
  }
  return [...element.scope().values()].find(fits) ?? namespacesOf(root, aliases).find(fits) ?? uri;
}

/** Writes content for an element in the namespaces that its document has. */
export class AliasWriter extends Writer {
  constructor(
    private readonly parent: Element,
    options: WriterOptions,
    refuse: (message: string) => void,
    { prefixes }: Style,
  ) {
    super(options, refuse, prefixes);
  }

  override start(uri: string, local: string, packed?: Packed, wanted?: string): void {
    const own = documentUri(this.parent, uri, true);
    super.start(own, local, packed, own === "" ? undefined : wanted);
  }

  /** The short way is declined, so that `start` sees every element. */
  override leaf(): boolean {
    return false;
  }

  override declare(prefix: string, uri: string, evenIfBound?: boolean): void {
    super.declare(prefix, documentUri(this.parent, uri, prefix === ""), evenIfBound);
  }

  override prefixFor(uri: string, wanted?: string): string {
    return super.prefixFor(documentUri(this.parent, uri, false), wanted);
  }
}

import type { Markup } from "../../builders/binding.js";
import type { Body, Declaration, TermNode, TypeNode } from "../../plan/node.js";
import { aliasOf } from "../../text/aliases.js";
import { withoutBounds } from "../../text/limits.js";
import { mayBind } from "../../text/names.js";
import { Emitter } from "../../write/emitter.js";
import type { Site } from "../children/items.js";
import type { Patcher } from "../patcher.js";
import { AliasWriter, applyAliases, documentUri } from "./aliases.js";
import { Element } from "./element.js";
import { withEmptyTagsLike } from "./empty-tags.js";
import { indentIn, indentUnit, passComments, provisional, separatorFor } from "./layout.js";
import { held, Source } from "./source.js";

/** Writes elements in the namespaces that the document has in place of the schema's. */
class AliasingEmitter extends Emitter {
  parent: Element | undefined = undefined;

  override term(node: TermNode, encoded: unknown, body: Body): void {
    // The short cut for leaves would pass `element` by.
    if (node.kind === "element") this.element(node.declaration, node.content, encoded);
    else super.term(node, encoded, body);
  }

  override element(declaration: Declaration, content: TypeNode, encoded: unknown): void {
    const uri = this.parent?.uriFor(declaration.uri) ?? declaration.uri;
    super.element(uri === declaration.uri ? declaration : { ...declaration, uri, prefix: undefined }, content, encoded);
  }

  override finishStartTag(own?: (name: string) => boolean): void {
    const { typeName, parent } = this;
    const isOwn = typeName !== undefined && typeName.uri === this.open.at(-1)?.uri;
    // Where an alias gives a namespace to an element that has none, it gives it to the name of its type too.
    if (isOwn && parent && documentUri(parent, typeName.uri, true) === "")
      this.typeName = { uri: "", local: typeName.local };
    super.finishStartTag(own);
  }
}

/** Has the emitter write something for a place within `parent`. Undefined means that it has reported an issue. */
function emit(
  patcher: Patcher,
  { parent, style }: Pick<Site, "parent" | "style">,
  indent: string | undefined,
  write: (emitter: Emitter) => void,
): string | undefined {
  const { encoder } = patcher;
  const options = {
    indent: indent === undefined ? undefined : indentUnit(parent),
    newline: `\n${indent}`,
    xml11: style.xml11,
    highest: style.highest,
    namespaces: parent && Object.fromEntries([...parent.scope()].filter(([prefix, uri]) => mayBind(prefix, uri))),
    inScope: parent !== undefined,
  };
  // A new root has the namespaces of the old.
  const guide = parent ?? patcher.root;
  const emitter =
    patcher.options.ignoreNamespaces || style.aliases
      ? Object.assign(new AliasingEmitter(encoder.limits, options, style.prefixes), { parent: guide })
      : new Emitter(encoder.limits, options, style.prefixes);
  if (guide && style.aliases) emitter.writer = new AliasWriter(guide, options, emitter.refuseText, style);
  emitter.identity.muted = true;
  emitter.types = encoder.types;
  emitter.writer.cdata = patcher.context.cdata;
  for (let outer = parent; outer !== undefined; outer = outer.parent) emitter.open.unshift(outer);
  write(emitter);
  const spelt = (text: string): string =>
    (parent ? withEmptyTagsLike(parent, text) : text).replaceAll("\n", style.newline);
  const { writer } = emitter;
  const text = writer.hasWholeElement ? writer.take() : spelt(writer.take());
  encoder.issues.push(...emitter.issues);
  return emitter.issues.length === 0 ? text : undefined;
}

/** A new child for `parent`, or a new root. In mixed content it is `inline`, and so not indented. */
export function newElement(
  patcher: Patcher,
  site: Pick<Site, "parent" | "style" | "inline">,
  write: (emitter: Emitter) => void,
): Element | undefined {
  const { parent, style, inline } = site;
  const separator = inline || parent === undefined ? "" : separatorFor(parent);
  const text = emit(patcher, site, indentIn(separator), write);
  if (text === undefined) return undefined;
  const limits = withoutBounds(patcher.encoder.limits);
  const source = new Source(held(text, parent?.scope() ?? new Map(), style.xml11), { limits }, true);
  if (style.aliases !== undefined) applyAliases(source.treeOf(0), style.aliases);
  const element = new Element(source, 1, parent, style);
  provisional.set(element, separator);
  return element;
}

/** The text of `xml.innerXml()`, as the content of an element. */
export function newMarkup(patcher: Patcher, element: Element, markup: Markup, value: string): string | undefined {
  const text = emit(patcher, { parent: element, style: element.style }, undefined, ({ writer }) => {
    writer.start(aliasOf(element.style.aliases, element.lookup("") as string), "a");
    markup.write(writer, value, element.uri);
    writer.end();
  });
  return text?.slice(text.indexOf(">") + 1, text.lastIndexOf("<"));
}

/** Another copy of an element of the source, for a new parent, with the declarations that it needs there. */
export function movedElement(original: Element, parent: Element): Element {
  const { source, ordinal, style, parent: from } = original;
  const element = new Element(source, ordinal, parent, style);
  const text = element.render();
  const words = new Set(text.match(/[^\s<>="'/:,()[\]]+/g));
  const own = new Set(element.declarations.map(([prefix]) => prefix));
  for (const [prefix, uri] of from?.scope() ?? []) {
    const isUsed = prefix === "" ? /<[^!?/:\s>]+[\s/>]|:type\s*=\s*["'][^:"']*["']/.test(text) : words.has(prefix);
    if (isUsed && !own.has(prefix) && parent.lookup(prefix) !== uri) element.tag.declare(prefix, uri);
  }
  provisional.set(element, separatorFor(parent));
  passComments(original, element);
  return element;
}

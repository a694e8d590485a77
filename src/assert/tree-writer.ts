import type { NamedTypes } from "../builders/binding.js";
import type { Declaration, TypeNode } from "../plan/node.js";
import type { Limits } from "../text/limits.js";
import { XML_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import { Writer } from "../text/writer.js";
import { Emitter } from "../write/emitter.js";
import { elementWith } from "./attributes.js";

/** Takes a writer's events, and makes a tree of them in place of text. */
class TreeWriter extends Writer {
  readonly document: TreeElement = elementWith({ uri: "", local: "" }, [], (prefix) =>
    prefix === "" ? "" : undefined,
  );
  private current = this.document;
  private readonly invented = new Map<string, string>();

  constructor(namespaces: Declaration["namespaces"]) {
    super({}, () => {});
    for (const [prefix, uri] of [["xml", XML_NAMESPACE], ...(namespaces ?? [])]) this.bindEverywhere(prefix, uri);
  }

  private bindEverywhere(prefix: string, uri: string): void {
    this.document.declarations.push([prefix, uri]);
    if (!this.invented.has(uri)) this.invented.set(uri, prefix);
  }

  override start(uri: string, local: string, _?: unknown, prefix?: string): void {
    const parent = this.current;
    const lookup = (wanted: string): string | undefined => {
      for (let at: TreeElement | undefined = element; at !== undefined; at = at.parent) {
        const declaration = at.declarations.find(([declared]) => declared === wanted);
        if (declaration !== undefined) return declaration[1];
      }
      return this.document.lookup(wanted);
    };
    const element = elementWith({ uri, local, prefix }, [], lookup, parent);
    element.before = parent.closing;
    parent.closing = "";
    parent.children.push(element);
    this.current = element;
  }

  override leaf(): boolean {
    return false;
  }

  override declare(prefix: string, uri: string): void {
    this.current.declarations.push([prefix, uri]);
  }

  override attribute(uri: string, local: string, value: string): void {
    const { current } = this;
    current.attributeUris.push(uri);
    current.attributeLocals.push(local);
    current.attributePrefixes.push(this.prefixFor(uri));
    current.attributeValues.push(value);
  }

  override prefixFor(uri: string): string {
    if (uri !== "" && !this.invented.has(uri)) this.bindEverywhere(`ns${this.invented.size}`, uri);
    return this.invented.get(uri) ?? "";
  }

  override text(text: string): void {
    this.current.closing += text;
  }

  override end(): void {
    this.current = this.current.parent as TreeElement;
  }
}

/** The element that an encoded value is written as. What cannot be written is reported when it is written in earnest. */
export function treeOf(
  declaration: Declaration,
  type: TypeNode,
  encoded: unknown,
  types: NamedTypes | undefined,
  limits: Limits,
): TreeElement {
  const emitter = new Emitter({ ...limits, issues: Infinity }, {});
  const writer = new TreeWriter(declaration.namespaces);
  emitter.writer = writer;
  emitter.identity.muted = true;
  emitter.types = types;
  emitter.element(declaration, type, encoded);
  return writer.document.children[0];
}

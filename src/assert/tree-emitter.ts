import type { Declaration, TypeNode } from "../plan/node.js";
import { XML_NAMESPACE } from "../text/names.js";
import { addAttribute, emptyElement, type TreeElement } from "../text/tree.js";
import { Writer } from "../text/writer/writer.js";
import type { Validation } from "../validation/validation.js";
import { Emitter } from "../write/emitter.js";

/** Takes a writer's events, and makes a tree of them in place of text. */
class TreeWriter extends Writer {
  readonly document: TreeElement = emptyElement({ uri: "", local: "" }, [], (prefix) =>
    prefix === "" ? "" : undefined,
  );
  readonly elements: TreeElement[] = [];
  private current = this.document;
  private readonly prefixByUri = new Map<string, string>();

  constructor(namespaces: Declaration["namespaces"]) {
    super({}, () => {});
    for (const [prefix, uri] of [["xml", XML_NAMESPACE], ...(namespaces ?? [])]) this.bindEverywhere(prefix, uri);
  }

  private bindEverywhere(prefix: string, uri: string): void {
    this.document.declarations.push([prefix, uri]);
    if (!this.prefixByUri.has(uri)) this.prefixByUri.set(uri, prefix);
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
    const element = emptyElement({ uri, local, prefix }, [], lookup, parent);
    element.before = parent.closing;
    parent.closing = "";
    parent.children.push(element);
    this.elements.push(element);
    this.current = element;
  }

  override leaf(): boolean {
    return false;
  }

  override declare(prefix: string, uri: string): void {
    this.current.declarations.push([prefix, uri]);
  }

  override attribute(uri: string, local: string, value: string): void {
    addAttribute(this.current, { uri, local }, this.prefixFor(uri), value);
  }

  override prefixFor(uri: string): string {
    if (uri !== "" && !this.prefixByUri.has(uri)) this.bindEverywhere(`ns${this.prefixByUri.size}`, uri);
    return this.prefixByUri.get(uri) ?? "";
  }

  override text(text: string): void {
    this.current.closing += text;
  }

  override end(): void {
    this.current = this.current.parent as TreeElement;
  }
}

/** Writes an encoded element as a tree. What cannot be written is for the real emitter to report. */
export class TreeEmitter extends Emitter {
  private readonly tree: TreeWriter;

  constructor(
    { limits, types }: Validation,
    { namespaces }: Declaration,
    /** Is told of each type whose content has been written with no issue, and of the element's place in `elements`. */
    private readonly visit?: (type: TypeNode, declaration: Declaration, index: number) => void,
  ) {
    super(limits, {});
    this.writer = this.tree = new TreeWriter(namespaces);
    this.identity.muted = true;
    this.keepsText = false;
    this.types = types;
  }

  /** In document order. */
  get elements(): readonly TreeElement[] {
    return this.tree.elements;
  }

  /** Only failed tests count, so that other issues never leave the tree half made. */
  override overflows(start: number): boolean {
    this.keepFailedTests(start);
    return super.overflows(start);
  }

  private keepFailedTests(start: number): void {
    const own = this.issues.splice(start);
    if (this.visit !== undefined) this.issues.push(...own.filter((issue) => "params" in issue));
  }

  override content(node: TypeNode, encoded: unknown, declaration: Declaration, outer?: boolean): void {
    const start = this.issues.length;
    const index = this.elements.length - 1;
    super.content(node, encoded, declaration, outer);
    if (this.issues.length > start) this.keepFailedTests(start);
    if (this.issues.length === start) this.visit?.(node, declaration, index);
  }
}

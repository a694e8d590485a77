import { type Aliases, aliasOf } from "../aliases.js";
import { type Name, XINCLUDE_NAMESPACE } from "../names.js";
import type { TextOptions } from "../reader/reader.js";
import type { RepairListener } from "../reader/repair.js";
import { DocumentReader, tagName } from "./document.js";
import type { Token } from "./framer.js";
import type { Framed } from "./stream.js";

/** One step of the path to the records. An undefined `uri` matches any namespace, and the `local` "*" any name. */
export interface Step {
  readonly uri: string | undefined;
  readonly local: string;
  readonly ignoreCase?: boolean;
  readonly aliases?: Aliases;
}

function matchesLocal({ local, ignoreCase }: Step, found: string): boolean {
  return local === "*" || local === found || (ignoreCase === true && local.toLowerCase() === found.toLowerCase());
}

export function matchesStep(step: Step, { uri, local }: Name): boolean {
  return matchesLocal(step, local) && (step.uri === undefined || step.uri === aliasOf(step.aliases, uri));
}

/** Finds the elements at a path in one document. */
export class RecordReader extends DocumentReader<Framed> {
  /** The name of the root element, once its start tag is read. */
  rootName: Name | undefined;

  /** How many of the elements that are open outside the records are on the path. */
  private matched = 0;
  private count = 0;
  /** How the last record's tag began, while the same namespaces are in scope. */
  private lastOpening = "";

  constructor(
    private readonly steps: readonly Step[],
    options: TextOptions,
    /** Whether the user expects `xi:include` to be replaced, which it is only within a record. */
    private readonly includes = false,
    listener?: RepairListener,
  ) {
    super(options, listener);
  }

  protected startTag(token: Token): Framed | undefined {
    if (this.beginsRecord()) return this.framer.nest(token) ? this.record() : undefined;
    this.passOver(token);
    return undefined;
  }

  protected partOf(element: Framed): Framed {
    this.count++;
    return element;
  }

  protected pathOfRecord(local: string): string {
    return this.outside.depth === 0 ? `/${local}` : `${this.path()}/${local}[${this.count + 1}]`;
  }

  protected idleDepth(): number {
    return this.outside.depth - this.matched;
  }

  protected override feed(text: string, close?: string): void {
    this.lastOpening = "";
    super.feed(text, close);
  }

  /** Whether the start tag that the framer has just passed over is a record's. */
  private beginsRecord(): boolean {
    const { outside, steps, framer } = this;
    if (outside.depth !== steps.length - 1 || this.matched !== outside.depth || outside.done) return false;
    this.checkSize("markup");
    const tag = framer.peek();
    if (this.lastOpening !== "" && tag.lastIndexOf(this.lastOpening, 0) === 0 && !tag.includes("xmlns")) return true;
    this.lastOpening = "";
    const step = steps[outside.depth];
    const { uri } = step;
    const name = outside.depth > 0 ? tagName.exec(tag) : null;
    if (name !== null) {
      if (!matchesLocal(step, name[2])) return false;
      const plain = outside.dtd === undefined && !tag.includes("xmlns");
      if (uri === undefined || plain) {
        const prefix = name[1] ?? "";
        const found = outside.lookup(prefix) ?? this.options.recovery?.namespaces?.get(prefix);
        if (uri !== undefined && (found === undefined || aliasOf(step.aliases, found) !== uri)) return false;
        this.lastOpening = name[0];
        return true;
      }
    }
    // Only the whole tag can tell.
    const probe = this.probe();
    if (!this.matches(probe, outside.depth)) return false;
    if (outside.depth === 0) {
      this.rootName = { uri: probe.uri, local: probe.local };
      outside.skipRoot();
    }
    return true;
  }

  private matches(element: Name, depth: number): boolean {
    return depth < this.steps.length && matchesStep(this.steps[depth], element);
  }

  /** The only records that the outside reader meets are those in entities. */
  protected readOutside(): Framed | undefined {
    const { outside } = this;
    while (!outside.starved) {
      if (!this.nextOutside()) this.matched = Math.min(this.matched, outside.depth);
      else {
        this.rootName ??= { uri: outside.uri, local: outside.local };
        if (this.matched !== outside.depth - 1) continue;
        if (this.includes && outside.uri === XINCLUDE_NAMESPACE && outside.depth <= this.steps.length) {
          outside.fail(
            "A stream follows xi:include only within a record, and this one may bring records in",
            outside.tagStart,
          );
        }
        if (!this.matches(outside, this.matched)) continue;
        if (outside.depth === this.steps.length) return this.recordInEntity();
        this.matched++;
      }
    }
    outside.catchUp();
    return undefined;
  }
}

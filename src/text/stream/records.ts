import { type Aliases, aliasOf } from "../aliases.js";
import { normalizeLineEnds, notBlank } from "../characters.js";
import { advance } from "../locator.js";
import { type Name, XINCLUDE_NAMESPACE } from "../names.js";
import { Reader, type TextOptions } from "../reader/reader.js";
import type { RepairListener } from "../reader/repair.js";
import { PI, type Token } from "./framer.js";
import { type Framed, SPILL, StreamReader } from "./stream.js";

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

// The ends of unfinished tokens that cannot be judged without what follows.
const openEndOfText = /(?:&[^ \t\r\n;&]*|\]\]?|[\r\ud800-\udbff])$/;
const openEndOfMarkup = /(?:--?|[\r\ud800-\udbff])$/;

const tagName = /^<(?:([^\s/<>:\x85]+):)?([^\s/<>:\x85]+)[ \t\r\n/>]/;

/** Finds the elements at a path in one document, of any size. */
export class RecordReader extends StreamReader {
  /** The name of the root element, once its start tag is read. */
  rootName: Name | undefined;

  /** Reads all that is outside the records, one token at a time. */
  private readonly outside: Reader;
  /** How many of the elements open there are on the path. */
  private matched = 0;
  /** How the last record's tag began, while the same namespaces are in scope. */
  private lastOpening = "";
  private lastReader: Reader | undefined;

  constructor(
    private readonly steps: readonly Step[],
    options: TextOptions,
    /** Whether the user expects `xi:include` to be replaced, which it is only within a record. */
    private readonly includes = false,
    listener?: RepairListener,
  ) {
    super(options, "record", listener);
    this.outside = new Reader(options, false);
    this.outside.listener = listener;
    this.outside.partial = this.outside.starved = true;
  }

  protected path(): string {
    return this.outside.path();
  }

  protected frame(): Framed | undefined {
    const { framer, outside } = this;
    for (;;) {
      while (framer.depth > 0) {
        framer.rush();
        const token = framer.token();
        if (token !== undefined) {
          if (framer.nest(token)) return this.record(framer.broken && !this.options.recovery ? framer.ahead : "");
          continue;
        }
        this.checkSize();
        return this.atEnd() ? this.truncated(this.framed(framer.takeAll())) : undefined;
      }
      const inEntity = this.readOutside();
      if (inEntity !== undefined) return inEntity;
      if (!outside.partial) {
        this.atEnd();
        return undefined;
      }
      // With a DTD, entity expansion has to be counted from tag to tag.
      if (outside.depth > this.matched && framer.inText && framer.size === 0 && outside.dtd === undefined) {
        framer.skim(outside.depth - this.matched, this.options.limits.recordSize);
        if (framer.size > 0) {
          this.feed(framer.take());
          continue;
        }
      }
      const token = framer.token();
      if (token === undefined) {
        if (!this.wait()) return undefined;
      } else if ((token === "start" || token === "empty") && this.beginsRecord()) {
        if (framer.nest(token)) return this.record();
      } else if (framer.size > 0) this.passOver(token);
    }
  }

  /** `next` is the character that shows why its end tag is broken. */
  private record(next = ""): Framed {
    this.checkSize();
    return this.framed(this.framer.take(), next);
  }

  private framed(text: string, next = ""): Framed {
    const { origin } = this;
    let used = this.lastReader;
    this.moveOver(text);
    const ahead = this.chunks.takeRepair(this.origin);
    return {
      open: (listener) => {
        const reader = this.outside.inner(used, listener);
        reader.ahead = ahead;
        used = undefined;
        this.lastReader = reader;
        reader.feed(text + next, origin);
        return reader;
      },
    };
  }

  private moveOver(text: string): void {
    this.origin = advance(this.origin, this.outside.xml11 ? normalizeLineEnds(text, true) : text);
  }

  /** Hands text to the outside reader, with a `close` that is no part of the stream. */
  private feed(text: string, close = ""): void {
    this.outside.feed(text + close, this.origin);
    this.outside.starved = false;
    this.lastOpening = "";
    this.moveOver(text);
    this.outside.ahead ??= this.chunks.takeRepair(this.origin);
  }

  private passOver(token: Token): void {
    const { framer, outside } = this;
    this.spillAt = SPILL;
    if (token === "text") {
      const text = framer.take();
      if (outside.depth > 0 && !notBlank.test(text)) this.moveOver(text);
      else this.feed(text);
      return;
    }
    if (token !== "misc") this.checkSize("markup");
    outside.expansion = 0;
    this.feed(framer.take(), framer.broken ? framer.ahead : "");
  }

  /** Deals with an unfinished token outside the records. Gives true if the outside reader has more to read. */
  private wait(): boolean {
    const { framer, chunks } = this;
    if (chunks.ended && chunks.fault === undefined) {
      if (!framer.inText && !framer.delimiters) this.checkSize("markup");
      this.outside.partial = false;
      this.feed(framer.takeAll());
      return true;
    }
    if (!framer.inText && !framer.delimiters) this.checkSize("markup");
    else if (framer.size >= (chunks.fault === undefined ? this.spillAt : 0) && this.spill()) return true;
    return this.atEnd();
  }

  /** Lets go of the start of a long text, comment, section or instruction, by reading that as a whole one. */
  private spill(): boolean {
    const { framer } = this;
    const text = framer.take();
    const [open, close] = framer.delimiters ?? ["", ""];
    const isPi = framer.delimiters === PI;
    const reopen = isPi ? "<?x " : open;
    const body = isPi ? (/^<\?(?!xml\s)[^ \t\r\n]+[ \t\r\n]/.exec(text)?.[0].length ?? text.length) : open.length;
    const openEnd = text.search(open === "" ? openEndOfText : openEndOfMarkup);
    const cut = openEnd < 0 ? text.length : openEnd;
    const spills = cut > body;
    if (spills) {
      this.feed(text.slice(0, cut), close);
      this.origin = { line: this.origin.line, column: this.origin.column - reopen.length };
    }
    framer.hold(spills ? reopen + text.slice(cut) : text);
    if (!spills && framer.size >= SPILL) this.checkSize("markup");
    this.spillAt = Math.max(SPILL, 2 * framer.size);
    return spills;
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
    const probe = outside.inner();
    probe.feed(framer.broken ? tag + framer.ahead : tag, this.origin);
    probe.next(false);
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

  /** Reads what the outside reader was fed, up to any record in an entity that it refers to. */
  private readOutside(): Framed | undefined {
    const { outside } = this;
    while (!outside.starved) {
      if (!outside.next(false)) this.matched = Math.min(this.matched, outside.depth);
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

  private recordInEntity(): Framed {
    const { outside } = this;
    const { tagStart, depth } = outside;
    const origin = outside.position();
    while (outside.depth >= depth) outside.next(false);
    outside.endScope();
    const text = outside.source.slice(tagStart, outside.offset);
    const { reference } = outside.frames[outside.frames.length - 1].entity;
    return {
      // The outside reader has told of its repairs.
      open() {
        const reader = outside.inner();
        reader.feed("", origin);
        reader.enter({ reference, text }, 0);
        return reader;
      },
    };
  }
}

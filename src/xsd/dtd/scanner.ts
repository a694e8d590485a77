import { cached } from "../../text/cached.js";
import { type Limits, resolveLimits } from "../../text/limits.js";
import { Locator, START } from "../../text/locator.js";
import { brief, Scanner } from "../../text/reader/scanner.js";
import { type Place, refuse, type Source } from "../documents/faults.js";

/** Modular DTDs expand far more than documents do, since every content model is made of entities. */
const MAX_EXPANSION = 64_000_000;

/** A scanner over the files of a DTD, with no document around them. Its faults are those of a schema. */
export class DtdScanner extends Scanner {
  /** The files that have been entered, by the URL that named them. */
  readonly files = new Map<string, Source>();
  private readonly locators = new Map<string, Locator>();

  constructor(find: (url: string) => Source) {
    super({
      limits: resolveLimits({ entityExpansion: MAX_EXPANSION }),
      load: (url) => cached(this.files, url, () => find(url)).content,
    });
  }

  path(): string {
    return "/";
  }

  /** Where an offset is in the innermost file. Whatever is in an internal entity is where that file refers to it. */
  place(offset = this.offset): Place {
    const { frames, url } = this;
    if (url === undefined) return { source: [...this.files.values()].at(-1) as Source, position: undefined };
    const inner = frames[frames.findLastIndex(({ entity }) => entity.url !== undefined) + 1];
    const locator = cached(this.locators, url, () => new Locator(inner?.source ?? this.source, START));
    return { source: this.files.get(url) as Source, position: locator.locate(inner?.reference ?? offset) };
  }

  override fail(message: string, offset = this.offset): never {
    const entity = this.frames.at(-1)?.entity;
    const within = entity && entity.url === undefined ? ` (in the entity ${brief(entity.reference)})` : "";
    // A file's URL may have a key in its query, which its label leaves out.
    const shown = message.replace(/(?<=\(in )\S+(?=, line)/, (url) => this.files.get(url)?.label ?? url);
    return refuse(this.place(offset), shown + within);
  }

  /** `recover` is an option for documents, so it is not to be named here. */
  override repair(fault: string, _remedy: string, offset = this.offset): void {
    this.fail(fault, offset);
  }

  override exceed(_what: string, _limit: keyof Limits, offset: number): never {
    return this.fail(`The DTD and its entities have more than ${MAX_EXPANSION} characters`, offset);
  }
}

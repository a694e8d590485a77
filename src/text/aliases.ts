import type { Aside, Cursor, Position } from "./cursor.js";
import { TextError } from "./error.js";
import { toClark } from "./names.js";

/** For a namespace in a document, the one that its names are read as being in. */
export type Aliases = Readonly<Record<string, string>>;

/** The namespace that an element in `uri` is read as being in. An alias is not itself looked up again. */
export function aliasOf(aliases: Aliases | undefined, uri: string): string {
  return aliases !== undefined && Object.hasOwn(aliases, uri) ? (aliases[uri] as string) : uri;
}

/** The events of a cursor that stands before its root, as if the document declared the aliases. */
export function withAliases(cursor: Cursor, aliases: Aliases | undefined): Cursor {
  return aliases === undefined ? cursor : new AliasCursor(cursor, aliases);
}

class AliasCursor implements Cursor {
  text = "";
  uri = "";
  local = "";
  prefix = "";
  ordinal = -1;
  attributeCount = 0;
  readonly attributeUris: string[] = [];
  readonly attributePrefixes: string[] = [];
  attributeLocals: readonly string[] = [];
  attributeValues: readonly string[] = [];
  /** The local names of the open elements. */
  private readonly open: string[] = [];

  constructor(
    private readonly source: Cursor,
    private readonly aliases: Aliases,
  ) {}

  set onMisc(listener: Cursor["onMisc"]) {
    this.source.onMisc = listener;
  }

  next(keepBlank: boolean): boolean {
    const { source } = this;
    const isStart = source.next(keepBlank);
    this.text = source.text;
    if (!isStart) {
      this.open.pop();
      return false;
    }
    this.open.push(source.local);
    this.uri = aliasOf(this.aliases, source.uri);
    this.prefix = this.uri === "" ? "" : source.prefix;
    this.local = source.local;
    this.ordinal = source.ordinal;
    this.attributeCount = source.attributeCount;
    this.attributeLocals = source.attributeLocals;
    this.attributeValues = source.attributeValues;
    let renamed = false;
    for (let index = 0; index < source.attributeCount; index++) {
      const uri = this.named(source.attributeUris[index] as string);
      renamed ||= uri !== source.attributeUris[index];
      this.attributeUris[index] = uri;
      this.attributePrefixes[index] = uri === "" ? "" : (source.attributePrefixes[index] as string);
    }
    if (renamed) this.refuseRepeats();
    return true;
  }

  /** The alias of `""` is for elements only: attributes and values that have no namespace keep none. */
  private named(uri: string): string {
    return uri && aliasOf(this.aliases, uri);
  }

  /** Of two attributes that have come to share a name, one would be lost. */
  private refuseRepeats(): void {
    const seen = new Set<string>();
    for (let index = 0; index < this.attributeCount; index++) {
      const name = toClark(this.attributeUris[index] as string, this.attributeLocals[index] as string);
      if (seen.has(name)) {
        const message = `The attribute "${name}" is given twice, in namespaces that are read as one`;
        throw new TextError("syntax", message, this.position(index), `/${this.open.join("/")}`);
      }
      seen.add(name);
    }
  }

  lookup(prefix: string): string | undefined {
    const uri = this.source.lookup(prefix);
    return uri && this.named(uri);
  }

  declarations(): [prefix: string, uri: string][] {
    return this.source.declarations().flatMap(([prefix, uri]): [string, string][] => {
      const alias = this.named(uri);
      // A prefix cannot be declared to stand for no namespace.
      return prefix !== "" && uri !== "" && alias === "" ? [] : [[prefix, alias]];
    });
  }

  finish(): void {
    this.source.finish();
  }

  detachIfLarge(): void {
    this.source.detachIfLarge?.();
  }

  release(): void {
    this.source.release?.();
  }

  lacksUnparsedEntity(name: string): boolean {
    return this.source.lacksUnparsedEntity?.(name) ?? false;
  }

  asides(): readonly Aside[] | undefined {
    return this.source.asides();
  }

  position(attribute?: number): Position | undefined {
    return this.source.position(attribute);
  }
}

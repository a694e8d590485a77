import { realpathSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { XsdVersion } from "../../builders/binding.js";
import { cached } from "../../text/cached.js";
import { XmlSchemaError } from "../../zod/schema-error.js";
import { Catalog, type CatalogOption } from "./catalog.js";
import { type Source, warnerOf } from "./faults.js";
import { builtinNamespaces } from "./libraries.js";
import { readLocalFile } from "./local-files.js";
import { parseSource, type SourceElement, whyUnreadable } from "./source-element.js";

/** Where documents come from, beyond the files that they name. */
export interface SourceOptions {
  /** Gives the content of a URL, or `undefined`. It is asked about whatever is neither in `catalog` nor a file. */
  resolve?: (url: string) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>;
  /** Local paths by URL, URL prefix or namespace; or the path of a JSON file of those, or of an OASIS XML catalog. */
  catalog?: CatalogOption;
  /**
   * Loads a schema that has faults. Harmless ones are let pass, and a broken or missing part fails only what needs it,
   * when that is used. A function is told of each fault.
   */
  lax?: boolean | ((warning: string) => void);
  /**
   * The version of XSD whose rules judge the schema and its documents. Unset, the constructs of 1.1 are accepted, while
   * `vc:` conditions, IDs, unions and wildcards are read as a 1.0 processor reads them.
   */
  xsdVersion?: XsdVersion;
}

/** What a URL gave. Its `url` is the one after any redirects. */
export type Fetched = Pick<Source, "url" | "label" | "content">;

/** For `xmlzod generate` alone: the library fetches nothing. */
export interface Fetcher {
  /** Is given the URLs that the user named, and all that a document from elsewhere names and the catalog lacks. */
  fetch(url: string): Promise<Fetched | Unreadable>;
  /** Whether a URL is to be fetched even where a local file names it. */
  allows(url: string): boolean;
}

export type FetchOption = { fetcher?: Fetcher };

/** Who names a document. Only the user and local files may name a file. */
type Referrer = "user" | "local" | "remote";

const referrerOf = ({ url }: Source): Referrer => (url.startsWith("file:") ? "local" : "remote");

/** Why a location could not be read. */
export class Unreadable {
  constructor(readonly cause: string) {}
}

export type Found = Source | Unreadable;

/** Reads and parses each document once. Only files are read unasked. */
export class Sources {
  private readonly catalog: Catalog;
  private readonly rules: Pick<Source, "warn" | "version">;
  private readonly documents = new Map<string, SourceElement>();

  constructor(
    private readonly options: SourceOptions & FetchOption,
    /** Whether to keep `<xs:documentation>`, which only generated code has a use for. */
    private readonly documented: boolean,
  ) {
    this.catalog = new Catalog(options.catalog);
    const version = options.xsdVersion;
    if (version !== undefined && version !== "1.0" && version !== "1.1") {
      throw new TypeError(`Expected xsdVersion to be "1.0" or "1.1", found ${JSON.stringify(version)}`);
    }
    this.rules = { warn: warnerOf(options.lax), version };
  }

  /** The root element of a document that the user named by its path or URL. */
  async entry(path: string | URL): Promise<SourceElement> {
    const root = await this.read(String(path), urlOf(path), "user");
    if (root instanceof Unreadable) throw new XmlSchemaError(root.cause);
    return root;
  }

  /** The same for several, which are read in turn. */
  async entries(paths: readonly (string | URL)[]): Promise<SourceElement[]> {
    const roots: SourceElement[] = [];
    for (const path of paths) roots.push(await this.entry(path));
    return roots;
  }

  /** The root element of a document that another one names. An import gives its namespace too. */
  async referenced(location: string, from: Source, namespace?: string): Promise<SourceElement | Unreadable> {
    const url = URL.canParse(location, from.url) ? new URL(location, from.url).href : location;
    const referrer = referrerOf(from);
    // Nothing is fetched for a namespace that the catalog has, or that is built in.
    if (namespace !== undefined && this.fetcherOf(url, referrer) && !this.catalog.find(url)) {
      const copy = await this.forNamespace(namespace);
      if (copy && !(copy instanceof Unreadable)) return copy;
      if (builtinNamespaces.includes(namespace)) return new Unreadable(`The schema of "${namespace}" is built in`);
    }
    return this.read(location, url, referrer);
  }

  /** The root element of the document that the catalog has for a namespace. */
  async forNamespace(namespace: string): Promise<SourceElement | Unreadable | undefined> {
    const url = this.catalog.find(namespace);
    return url === undefined || url.endsWith("/") ? undefined : this.read(url, url, "local");
  }

  /** Whether an element is the root of a document, rather than a part of one. */
  isRoot(element: SourceElement): boolean {
    return this.documents.get(element.source.url) === element;
  }

  /** The text of a DTD or one of its modules. Only `resolve` can make that a promise. */
  entity(path: string | URL, from?: Source, publicId?: string): Found | Promise<Found> {
    if (from === undefined) return this.find(String(path), urlOf(path), "user");
    const url = String(path);
    const mapped =
      publicId !== undefined && this.catalog.find(url) === undefined ? this.catalog.find(publicId) : undefined;
    return this.find(url, mapped ?? url, mapped === undefined ? referrerOf(from) : "local");
  }

  private async read(written: string, absolute: string, referrer: Referrer): Promise<SourceElement | Unreadable> {
    const source = await this.find(written, absolute, referrer);
    if (source instanceof Unreadable) return source;
    return cached(this.documents, source.url, () => parseSource(source, this.documented));
  }

  private fetcherOf(url: string, referrer: Referrer): Fetcher | undefined {
    const { fetcher } = this.options;
    const isAskedFor = referrer === "remote" || (referrer === "user" && /^https?:/.test(url));
    return isAskedFor || fetcher?.allows(url) ? fetcher : undefined;
  }

  private find(written: string, absolute: string, referrer: Referrer): Found | Promise<Found> {
    const mayReadFiles = referrer !== "remote";
    const mapped = this.catalog.find(absolute) ?? (mayReadFiles ? this.catalog.find(written) : undefined);
    const url = mapped ?? absolute;
    const shown = url.replace(/(?<=^[^/]*\/\/)[^/]*@/, "");
    let cause = `Cannot read ${shown}: nothing is fetched unasked. Map it to a file with "catalog", or give it with "resolve"`;
    const fetcher = this.fetcherOf(url, referrer);
    if (url.startsWith("file:") && (mayReadFiles || mapped !== undefined)) {
      const source = this.readFile(url);
      if (!(source instanceof Unreadable)) return source;
      cause = source.cause;
    } else if (fetcher) {
      return fetcher.fetch(url).then((found) => (found instanceof Unreadable ? found : { ...found, ...this.rules }));
    } else if (this.options.fetcher && /^https?:/.test(url)) cause += ", or name its origin with --allow-origin";
    if (mapped === undefined) cause = [cause, ...this.catalog.faults].join(". ");
    const known = this.documents.get(url);
    if (known) return known.source;
    return Promise.resolve(this.options.resolve?.(url)).then((content) =>
      content === undefined ? new Unreadable(cause) : { url, label: labelOf(url), content, ...this.rules },
    );
  }

  private readFile(given: string): Found {
    try {
      const path = realpathSync(fileURLToPath(given));
      const url = pathToFileURL(path).href;
      const known = this.documents.get(url);
      return known?.source ?? { url, label: labelOf(url), content: readLocalFile(path), ...this.rules };
    } catch (error) {
      return new Unreadable(`Cannot read ${labelOf(given)}: ${whyUnreadable(error)}`);
    }
  }
}

export function urlOf(path: string | URL): string {
  // One letter before a colon is a Windows drive.
  const isUrl = typeof path !== "string" || (/^[a-z][a-z\d+.-]+:/i.test(path) && URL.canParse(path));
  return (isUrl ? new URL(path) : pathToFileURL(path)).href;
}

export function labelOf(url: string): string {
  if (!url.startsWith("file:///")) return url;
  let path: string;
  try {
    path = fileURLToPath(url);
  } catch {
    return url;
  }
  const short = relative(process.cwd(), path);
  return short === "" || short.startsWith("..") || isAbsolute(short) ? path : short;
}

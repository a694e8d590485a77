import { readFileSync, realpathSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { XmlSchemaError } from "../../zod/schema-error.js";
import { type Catalog, type CatalogOption, openCatalog } from "./catalog.js";
import { type Source, type Warn, warnerOf } from "./faults.js";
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
}

/** Why a location could not be read. */
export class Unreadable {
  constructor(readonly cause: string) {}
}

/** Reads and parses each document once. Only files are read unasked. */
export class Sources {
  private readonly catalog: Catalog;
  private readonly warn: Warn | undefined;
  private readonly documents = new Map<string, SourceElement>();

  constructor(
    private readonly options: SourceOptions,
    /** Whether to keep `<xs:documentation>`, which only generated code has a use for. */
    private readonly documented: boolean,
  ) {
    this.catalog = openCatalog(options.catalog);
    this.warn = warnerOf(options.lax);
  }

  /** The root element of a document that the user named by its path or URL. */
  async entry(path: string | URL): Promise<SourceElement> {
    // One letter before a colon is a Windows drive.
    const isUrl = typeof path !== "string" || (/^[a-z][a-z\d+.-]+:/i.test(path) && URL.canParse(path));
    const root = await this.read(String(path), (isUrl ? new URL(path) : pathToFileURL(path)).href, true);
    if (root instanceof Unreadable) throw new XmlSchemaError(root.cause);
    return root;
  }

  /** The same for several, which are read in turn. */
  async entries(paths: readonly (string | URL)[]): Promise<SourceElement[]> {
    const roots: SourceElement[] = [];
    for (const path of paths) roots.push(await this.entry(path));
    return roots;
  }

  /** The root element of a document that another one names. */
  async referenced(location: string, from: Source): Promise<SourceElement | Unreadable> {
    const url = URL.canParse(location, from.url) ? new URL(location, from.url).href : location;
    // A document from elsewhere has no say over which local files are read.
    return this.read(location, url, from.url.startsWith("file:"));
  }

  /** The root element of the document that the catalog has for a namespace. */
  async forNamespace(namespace: string): Promise<SourceElement | Unreadable | undefined> {
    const url = this.catalog(namespace);
    return url === undefined || url.endsWith("/") ? undefined : this.read(url, url, true);
  }

  /** Whether an element is the root of a document, rather than a part of one. */
  isRoot(element: SourceElement): boolean {
    return this.documents.get(element.source.url) === element;
  }

  private async read(written: string, absolute: string, mayReadFiles: boolean): Promise<SourceElement | Unreadable> {
    const mapped = this.catalog(absolute) ?? (mayReadFiles ? this.catalog(written) : undefined);
    const url = mapped ?? absolute;
    let cause = `Cannot read ${url}: nothing is fetched unasked. Map it to a file with "catalog", or give it with "resolve"`;
    if (url.startsWith("file:") && (mayReadFiles || mapped !== undefined)) {
      const root = this.readFile(url);
      if (!(root instanceof Unreadable)) return root;
      cause = root.cause;
    }
    const known = this.documents.get(url);
    if (known) return known;
    const content = await this.options.resolve?.(url);
    return content === undefined ? new Unreadable(cause) : this.parse({ url, label: labelOf(url), content });
  }

  private readFile(given: string): SourceElement | Unreadable {
    let source: Source;
    try {
      const path = realpathSync(fileURLToPath(given));
      const url = pathToFileURL(path).href;
      const known = this.documents.get(url);
      if (known) return known;
      source = { url, label: labelOf(url), content: readFileSync(path) };
    } catch (error) {
      return new Unreadable(`Cannot read ${labelOf(given)}: ${whyUnreadable(error)}`);
    }
    return this.parse(source);
  }

  private parse(source: Source): SourceElement {
    const root = parseSource({ ...source, warn: this.warn }, this.documented);
    this.documents.set(source.url, root);
    return root;
  }
}

function labelOf(url: string): string {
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

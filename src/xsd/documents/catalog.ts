import { posix } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { pathToFileURL } from "node:url";
import { cached } from "../../text/cached.js";
import { type Entry, KINDS, type Kind, readCatalogFile, recordEntries } from "./catalog-file.js";
import { Fault } from "./faults.js";

/** Local paths by URL, URL prefix or namespace; or the path of a JSON file of those, or of an OASIS XML catalog. */
export type CatalogOption = string | Readonly<Record<string, string>>;

/** One look-up, on its way through the files of a catalog. */
interface Search {
  readonly identifier: string;
  /** The kinds of entry that may still answer. Schemas name files and namespaces by all three. */
  kinds: readonly Kind[];
  /** The files that have been consulted, each with the kinds that were wanted of it, so that a loop ends. */
  readonly visited: Set<string>;
}

/** Maps identifiers to URLs, in the order of XML Catalogs 1.1 §7.1.2 and §7.2.2. */
export class Catalog {
  /** What is wrong with the files that look-ups had to pass over. */
  readonly faults: string[] = [];
  private readonly entries: readonly Entry[];
  /** The files that entries lead to, by URL. Each is read when a look-up first reaches it. */
  private readonly files = new Map<string, readonly Entry[]>();

  constructor(option: CatalogOption = {}) {
    this.entries =
      typeof option === "string"
        ? readCatalogFile(pathToFileURL(option).href, option)
        : recordEntries(option, process.cwd());
  }

  /** The URL to read in place of a URL, a public ID or a namespace, if there is one. */
  find(identifier: string): string | undefined {
    return this.findAmong(this.entries, { identifier, kinds: KINDS, visited: new Set() });
  }

  private findAmong(entries: readonly Entry[], search: Search): string | undefined {
    const { identifier, visited } = search;
    const matching = entries
      .filter((entry) => (entry.kind === undefined || search.kinds.includes(entry.kind)) && matches(entry, identifier))
      .sort((a, b) => b.text.length - a.text.length);
    const withRole = (role: Entry["role"]): Entry[] => matching.filter((entry) => entry.role === role);

    const [best] = [...withRole("whole"), ...withRole("prefix"), ...withRole("suffix")];
    if (best) return best.role === "prefix" ? rewritten(identifier, best) : best.target;

    for (const kind of KINDS) {
      const delegates = withRole("delegate").filter((entry) => entry.kind === kind);
      if (delegates.length === 0) continue;
      const found = this.findBehind(delegates, { identifier, kinds: [kind], visited });
      if (found !== undefined) return found;
      // What was delegated is not looked for in any other catalog.
      search.kinds = search.kinds.filter((other) => other !== kind);
    }
    return this.findBehind(withRole("next"), search);
  }

  /** Consults in turn the files that some entries name. */
  private findBehind(entries: readonly Entry[], search: Search): string | undefined {
    for (const { target } of entries) {
      const visit = `${search.kinds} ${target}`;
      if (search.kinds.length === 0 || search.visited.has(visit)) continue;
      search.visited.add(visit);
      const found = this.findAmong(this.entriesOf(target), search);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private entriesOf(url: string): readonly Entry[] {
    return cached(this.files, url, () => {
      try {
        return readCatalogFile(url, url);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        // §8: a file that is missing or broken is passed over. A system's catalog may outlive a package that it names.
        this.faults.push(error.message);
        return [];
      }
    });
  }
}

/** The identifier is a document's text, so a `..` in it must not lead out of the entry's folder. */
function rewritten(identifier: string, { text, target }: Entry): string | undefined {
  const url = target + identifier.slice(text.length);
  if (!url.startsWith("file:")) return url;
  // Node 20's `URL` leaves some `..` in place, such as those after a folder whose name starts with a dot.
  const pathOf = ({ pathname }: URL): string => posix.normalize(percentDecode(pathname));
  return pathOf(new URL(url)).startsWith(pathOf(new URL(".", target))) ? url : undefined;
}

function matches({ role, text }: Entry, identifier: string): boolean {
  if (role === "whole") return identifier === text;
  return role === "suffix" ? identifier.endsWith(text) : identifier.startsWith(text);
}

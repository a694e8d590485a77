import { httpUrl } from "./exchange.js";
import { NoFinderError } from "./resource-errors.js";

/** What can stand for a key in a URL. `toJSON` spells a `Date`, an `XmlDate` and their kin. */
export type FinderValue = string | number | bigint | boolean | { toJSON(): string };

export type Keys = Readonly<Record<string, FinderValue>>;

const PLACEHOLDER = /\{([\p{L}\p{N}_$][\p{L}\p{N}_$.-]*)\}/gu;
const ABSOLUTE = /^https?:\/\//i;

function signatureOf(keys: Iterable<string>): string {
  return `{ ${[...new Set(keys)].sort().join(", ")} }`.replace("{  }", "{}");
}

function spell(key: string, value: FinderValue): string {
  const plain = typeof value === "object" && typeof value?.toJSON === "function" ? value.toJSON() : value;
  if (!["string", "bigint", "boolean"].includes(typeof plain) && !Number.isFinite(plain)) {
    const found = typeof plain === "object" && plain !== null ? "an object" : String(plain);
    throw new TypeError(
      `Expected the key "${key}" to be a string, a finite number, a boolean or a date, found ${found}`,
    );
  }
  if (/\p{Cs}/u.test(String(plain)))
    throw new TypeError(`The key "${key}" has half a surrogate pair, which no URL can`);
  // All but the unreserved characters: RFC 6570 §3.2.2.
  return encodeURIComponent(String(plain)).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function expand(template: string, keys: Keys): string {
  const fill = (part: string): string => part.replace(PLACEHOLDER, (_, key: string) => spell(key, keys[key]));
  const [path] = template.split("?", 1);
  const segments = path.split("/").map((segment) => {
    const filled = fill(segment);
    // Encoding cannot save these: URL parsers take "%2E%2E" for ".." too.
    if (filled !== segment && /^(?:\.|%2e){0,2}$/i.test(filled)) {
      throw new TypeError(`${segment} cannot be "${filled}" in "${template}": that would change the path`);
    }
    return filled;
  });
  return segments.join("/") + fill(template.slice(path.length));
}

/** URL templates, each known by the set of its keys. */
export class Finders {
  private readonly templates = new Map<string, string>();

  constructor(templates: readonly string[]) {
    for (const template of templates) {
      if (/[{}#]/.test(template.replace(PLACEHOLDER, "")) || (URL.canParse(template) && !ABSOLUTE.test(template))) {
        const expected = 'a path or an http URL with keys, such as "/people/{id}"';
        throw new TypeError(`Expected a finder to be ${expected}, found "${template}"`);
      }
      const signature = signatureOf(Array.from(template.matchAll(PLACEHOLDER), ([, key]) => key));
      const rival = this.templates.get(signature);
      if (rival !== undefined) throw new TypeError(`The finders "${rival}" and "${template}" have the same keys`);
      this.templates.set(signature, template);
    }
  }

  /** The URL of the finder that has exactly these keys. */
  find(keys: Keys, base: URL): URL {
    const signature = signatureOf(Object.keys(keys));
    const template = this.templates.get(signature);
    if (template !== undefined) {
      return ABSOLUTE.test(template) ? httpUrl(expand(template, keys)) : below(base, expand(template, keys));
    }
    const known = [...this.templates.keys()].join(", ") || "none";
    throw new NoFinderError(`No finder has the keys ${signature}; the finders have ${known}`);
  }
}

/** A path and query put after a base URL, whose own path and query are kept. A fragment is never sent. */
export function below(base: URL, link: string): URL {
  const [reference] = link.split("#", 1);
  const [path] = reference.split("?", 1);
  const url = new URL(base);
  if (path !== "") url.pathname = `${base.pathname.replace(/\/$/, "")}/${path.replace(/^\//, "")}`;
  url.search = [base.search.slice(1), reference.slice(path.length + 1)].filter(Boolean).join("&");
  return url;
}

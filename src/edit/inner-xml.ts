import type { Markup } from "../builders/binding.js";
import { markupIn, type Node } from "../plan/node.js";
import { TextError } from "../text/error.js";
import { resolveLimits, withoutBounds } from "../text/limits.js";
import { openText } from "../text/reader/reader.js";
import { record } from "../text/tree.js";
import { Encoder } from "../validation/encode/encoder.js";
import { readsBackAsXml } from "../write/union.js";
import { aliasOfValue } from "./document/aliases.js";
import type { Element } from "./document/element.js";
import { held } from "./document/source.js";

// A string of `xml.innerXml()` declares every prefix that it uses. In an edit, it may use those of the document instead.

/** A string of markup as reading would give it, where `scope` is in force. Undefined if it is not well-formed there. */
function readInScope(markup: Markup, text: string, scope: ReadonlyMap<string, string>): string | undefined {
  try {
    const cursor = openText(held(text, scope, false), { limits: withoutBounds() });
    cursor.next(false);
    const holder = record(cursor);
    cursor.finish();
    return markup.read(holder);
  } catch (error) {
    if (error instanceof TextError) return undefined;
    throw error;
  }
}

/** The default namespace for a string whose element is not known. No `xmlns` in the string repeats it, so all are kept. */
const ELSEWHERE = "urn:xmlzod:edit";

/** An encoder that knows the prefixes of a place in the document, and declares them in a string of markup that uses them. */
export class ScopedEncoder extends Encoder {
  /** The element that is being patched. */
  host: Element | undefined = undefined;

  constructor() {
    super(resolveLimits(undefined), { readsBack: readsBackAsXml });
  }

  prefixFor(uri: string): string {
    return (this.host as Element).prefixFor(uri, "value");
  }

  lookup(prefix: string): string | undefined {
    const uri = this.host?.lookup(prefix);
    return uri && aliasOfValue(this.host?.style.aliases, uri);
  }

  private scopeAsRead(): Map<string, string> {
    const scope = [...(this.host?.scope().keys() ?? [])].map((prefix) => [prefix, this.lookup(prefix) ?? ""] as const);
    return new Map(scope.filter(([, uri]) => uri !== "")).set("", ELSEWHERE);
  }

  override check(node: Node, value: unknown, from: number, to: number, start?: number): unknown {
    const markup = from === 0 && typeof value === "string" && !this.passes(node, value) ? markupIn(node) : undefined;
    const declared = markup && readInScope(markup, value as string, this.scopeAsRead());
    return super.check(node, declared ?? value, from, to, start);
  }
}

/** Whether a string of markup is the one that was read, but for its spelling and the declarations that reading added. */
export function isSameMarkup(markup: Markup, wanted: string, found: string): boolean {
  const scope = new Map([["", ELSEWHERE]]);
  for (const [, prefix, uri] of found.matchAll(/ xmlns:([^\s=]+)="([^"]*)"/g)) {
    if (!scope.has(prefix)) scope.set(prefix, uri.replaceAll("&amp;", "&"));
  }
  // Reading also drops a declaration of the default namespace that only repeats that of the enclosing element.
  const defaults = Array.from(wanted.matchAll(/\sxmlns\s*=\s*["']([^"']*)/g), ([, uri]) => uri);
  return [...new Set([ELSEWHERE, ...defaults])].some(
    (uri) => readInScope(markup, wanted, scope.set("", uri)) === found,
  );
}

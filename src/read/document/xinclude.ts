import type { Aside, Position } from "../../text/cursor.js";
import { decodeText } from "../../text/encoding/decode.js";
import { TextError } from "../../text/error.js";
import { pastLimit } from "../../text/limits.js";
import { XINCLUDE_NAMESPACE, XML_NAMESPACE } from "../../text/names.js";
import { openText, type TextOptions } from "../../text/reader/reader.js";
import { comparePositions, type Opener, type Repair, type RepairListener } from "../../text/reader/repair.js";
import { attributeValue, readTree, TreeCursor, type TreeElement } from "../../text/tree.js";
import { resolveUrl } from "../../text/url.js";

type Content = string | TreeElement | { readonly asides: readonly Aside[] };

type Load = NonNullable<TextOptions["load"]>;

/** Where in the process an element is. */
interface Site {
  readonly base: string | undefined;
  /** The URLs of the documents that are being included, outermost first. */
  readonly trail: readonly (string | undefined)[];
  /** The `xi:include` of the main document that brought it in, whose position it takes. */
  readonly origin: TreeElement | undefined;
  readonly depth: number;
}

/** An element's content, in which each text comes after the markup that is within it. */
function contentOf({ children, closing, closingAsides }: TreeElement): Content[] {
  const text = (data: string, asides: readonly Aside[] | undefined): Content[] =>
    asides ? [{ asides }, data] : [data];
  return [
    ...children.flatMap((child) => [...text(child.before, child.beforeAsides), child]),
    ...text(closing, closingAsides),
  ];
}

/** Where in the main document an element is, or was brought in. */
function placeOf(element: TreeElement, { origin = element }: Site): Omit<Repair, "message"> {
  let path = "";
  for (let step: TreeElement | undefined = origin; step; step = step.parent) path = `/${step.local}${path}`;
  return { position: origin.positions?.[0], path };
}

function within(url: string, { message, position }: { message: string; position?: Position }): string {
  return `In "${url}"${position ? `, line ${position.line}, column ${position.column}` : ""}: ${message}`;
}

/** Gives cursors over a document whose `xi:include` elements are replaced, as XInclude 1.0 says, less XPointer. */
export function includeAll(open: Opener, options: TextOptions, load: Load, start = options.baseUrl): Opener {
  const { limits } = options;
  let tree: TreeElement | undefined;
  let added = 0;
  let ordinal = 0;
  /** The main document is read before those that it includes, so repairs wait until they can be put in order. */
  let repairs: Repair[] | undefined;

  const fail = (element: TreeElement, site: Site, message: string, rule: "syntax" | "limit" = "syntax"): never => {
    const { position, path } = placeOf(element, site);
    throw new TextError(rule, message, position, path);
  };

  const expand = (content: Content, outer: Site): Content[] => {
    if (typeof content === "string" || "asides" in content) return [content];
    const base = attributeValue(content, "base", XML_NAMESPACE);
    const site = {
      ...outer,
      base: base === undefined ? outer.base : resolveUrl(base, outer.base),
      depth: outer.depth + 1,
    };
    if (site.depth > limits.depth)
      fail(content, site, pastLimit("Elements are nested too deeply", "depth", limits), "limit");
    if (content.uri === XINCLUDE_NAMESPACE) {
      return content.local === "include"
        ? include(content, site)
        : fail(content, site, `Unexpected xi:${content.local}`);
    }

    content.ordinal = ordinal++;
    if (site.origin !== undefined) content.positions = site.origin.positions?.slice(0, 1);
    const parts = contentOf(content).flatMap((part) => expand(part, site));
    content.children = [];
    content.closing = "";
    let asides: Aside[] = [];
    for (const part of parts) {
      if (typeof part === "string") content.closing += part;
      else if ("asides" in part)
        for (const one of part.asides) asides.push({ ...one, at: one.at + content.closing.length });
      else {
        content.children.push(Object.assign(part, { parent: content, before: content.closing, beforeAsides: asides }));
        content.closing = "";
        asides = [];
      }
    }
    content.closingAsides = asides;
    return [content];
  };

  const include = (element: TreeElement, site: Site): Content[] => {
    const href = attributeValue(element, "href");
    const parse = attributeValue(element, "parse") ?? "xml";
    const fallbacks = element.children.filter(({ uri }) => uri === XINCLUDE_NAMESPACE);
    if (attributeValue(element, "xpointer") !== undefined)
      fail(element, site, "The xpointer of xi:include is not supported");
    if (!href || href.includes("#")) return fail(element, site, "Expected xi:include to have an href with no fragment");
    if (parse !== "xml" && parse !== "text")
      fail(element, site, `Expected parse to be "xml" or "text", found "${parse}"`);
    if (fallbacks.length > 1 || fallbacks.some(({ local }) => local !== "fallback")) {
      fail(element, site, "Expected xi:include to have at most one xi:fallback");
    }
    const url = resolveUrl(href, site.base);
    if (parse === "xml" && site.trail.includes(url)) fail(element, site, `"${url}" includes itself, in a loop`);

    let loaded: string | Uint8Array;
    try {
      loaded = load(url);
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      const [fallback] = fallbacks;
      if (fallback === undefined) return fail(element, site, error.message);
      return contentOf(fallback).flatMap((part) => expand(part, { ...site, depth: site.depth - 1 }));
    }
    added += loaded.length;
    if (added > limits.entityExpansion) {
      fail(element, site, pastLimit("Inclusions add too much text", "entityExpansion", limits), "limit");
    }

    const listener: RepairListener = (repair) =>
      repairs?.push({ message: within(url, repair), ...placeOf(element, site) });
    let root: TreeElement;
    try {
      if (parse === "text") {
        const encoding = attributeValue(element, "encoding");
        return [typeof loaded === "string" ? loaded : decodeText(loaded, encoding, options.recovery && listener)];
      }
      root = readTree(openText(loaded, { ...options, encoding: undefined, baseUrl: url }, repairs && listener));
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      return fail(element, site, within(url, error), error.rule);
    }
    return expand(root, {
      base: url,
      trail: [...site.trail, url],
      origin: site.origin ?? element,
      depth: site.depth - 1,
    });
  };

  const build = (): TreeElement => {
    added = 0;
    const root = readTree(open(repairs && ((repair) => repairs?.push(repair))));
    ordinal = root.ordinal;
    const site = { base: start, trail: [options.baseUrl], origin: undefined, depth: 0 };
    const [first, second] = expand(root, site).filter((part) =>
      typeof part === "string" ? part.trim() !== "" : !("asides" in part),
    );
    if (typeof first !== "object" || second !== undefined)
      return fail(root, site, "Expected one root element after inclusion");
    return Object.assign(first as TreeElement, { parent: undefined });
  };

  const tell = (listener: RepairListener | undefined): void => {
    for (const repair of repairs?.sort((a, b) => comparePositions(a.position, b.position)) ?? []) listener?.(repair);
  };

  return (listener) => {
    repairs = listener && [];
    try {
      tree ??= build();
    } catch (error) {
      // After any other error, such as that of a resolver that has to wait, all is read again.
      if (error instanceof TextError) tell(listener);
      throw error;
    }
    tell(listener);
    return new TreeCursor(tree);
  };
}

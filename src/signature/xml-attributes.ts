import { type Attribute, attributesOf } from "../text/cursor.js";
import { XML_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import type { CanonicalMethod } from "./canonical.js";
import { lineageOf } from "./document.js";
import { malformed } from "./error.js";

/** Each join goes through all that has been joined so far, so its length is bounded. */
const MAX_BASE = 2048;

/** The parts of a URI reference, each with its delimiter, and without the fragment: RFC 3986 §3. */
const URI_PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?/;

/** The attributes of a subset's top element, with the `xml:` ones that it takes from its ancestors: §2.4 of both versions. */
export function withInherited(top: TreeElement, method: CanonicalMethod): Attribute[] {
  const own = attributesOf(top);
  if (method === "exclusive") return own;
  const isXml = ({ uri }: Attribute): boolean => uri === XML_NAMESPACE;
  const above = lineageOf(top)
    .slice(0, -1)
    .flatMap((ancestor) => attributesOf(ancestor).filter(isXml))
    .filter(({ local }) => method === "inclusive" || ["lang", "space", "base"].includes(local));
  const all = [...above, ...own.filter(isXml)];
  const nearest = new Map(all.map((attribute) => [attribute.local, attribute]));

  const inheritedBase = above.find(({ local }) => local === "base");
  if (method === "inclusive-1.1" && inheritedBase !== undefined) {
    const bases = all.filter(({ local }) => local === "base").map(({ value }) => value);
    const value = bases.reduceRight((reference, base) => joinReferences(base, reference));
    if (value === "") nearest.delete("base");
    else nearest.set("base", { ...inheritedBase, value });
  }
  return [...own.filter((attribute) => !isXml(attribute)), ...nearest.values()];
}

/** The join-URI-References of Canonical XML 1.1: RFC 3986 §5.2.2, but the base may be relative too. */
function joinReferences(base: string, reference: string): string {
  if (base.length + reference.length > MAX_BASE) malformed(`xml:base is too long: the limit is ${MAX_BASE} characters`);
  const [, baseScheme = "", baseAuthority = "", basePath, baseQuery = ""] = URI_PARTS.exec(base) as RegExpExecArray;
  const [, scheme = "", authority = "", path, query = ""] = URI_PARTS.exec(reference) as RegExpExecArray;
  if (scheme || authority) return (scheme || baseScheme) + authority + withoutDotSegments(path) + query;
  const origin = baseScheme + baseAuthority;
  if (path === "") return origin + basePath + (query || baseQuery);
  if (path.startsWith("/")) return origin + withoutDotSegments(path) + query;
  const full = /(^|\/)\.\.$/.test(basePath) || (baseAuthority && basePath === "") ? `${basePath}/` : basePath;
  return origin + withoutDotSegments(full.slice(0, full.lastIndexOf("/") + 1) + path) + query;
}

/** Unlike RFC 3986 §5.2.4, it keeps the "../" with which a relative path begins, and drops empty segments. */
function withoutDotSegments(path: string): string {
  const root = path.startsWith("/") ? "/" : "";
  const kept: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === ".." && (root !== "" || (kept.at(-1) ?? "..") !== "..")) kept.pop();
    else if (segment !== "." && segment !== "") kept.push(segment);
  }
  const isFolder = kept.length > 0 && /(^|\/)\.{0,2}$/.test(path);
  return root + kept.join("/") + (isFolder ? "/" : "");
}

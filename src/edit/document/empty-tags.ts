import { cached } from "../../text/cached.js";
import { replaceTags } from "../spelling/runs.js";
import type { Element } from "./element.js";
import type { Source } from "./source.js";

// A document writes an empty element as `<a/>`, `<a />` or `<a></a>`, and a new one follows suit.

/** What ends an empty-element tag; or `PAIR`, for a start tag and an end tag. */
type Ending = "/>" | " />" | typeof PAIR;
const PAIR = "></>";

/** How an element of the source ends, if it is empty. A "/>" on a line of its own says nothing about a blank before it. */
function endingOf({ text, opens, ends }: Source, ordinal: number): Ending | undefined {
  const open = opens[ordinal];
  if (open !== ends[ordinal]) return text.startsWith("</", open) ? PAIR : undefined;
  let end = open - "/>".length;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  return /[\r\n]/.test(text[end - 1]) ? undefined : end < open - "/>".length ? " />" : "/>";
}

const usual = /* @__PURE__ */ new WeakMap<Source, Ending>();

/** The ending of a document's first empty-element tag. */
function usualEnding(source: Source): Ending {
  return cached(usual, source, () => {
    for (let ordinal = 0; ordinal < source.nexts[0]; ordinal++) {
      const ending = source.starts[ordinal] < 0 ? undefined : endingOf(source, ordinal);
      if (ending !== undefined && ending !== PAIR) return ending;
    }
    return "/>";
  });
}

const amongChildren = /* @__PURE__ */ new WeakMap<Element, Map<string, Ending>>();

/** The ending of an element's last empty child of each local name, and under `""` that of its last empty-element tag. */
function endingsIn(parent: Element): Map<string, Ending> {
  return cached(amongChildren, parent, () => {
    const endings = new Map<string, Ending>();
    for (const { source, ordinal, local } of parent.content.children) {
      const ending = endingOf(source, ordinal);
      if (ending !== undefined) endings.set(local, ending);
      if (ending !== undefined && ending !== PAIR) endings.set("", ending);
    }
    return endings;
  });
}

/** Spells the empty-element tags in new content for `parent` as the nearest ones are: a namesake's first. */
export function withEmptyTagsLike(parent: Element, content: string): string {
  if (!content.includes("/>")) return content;
  let root = parent;
  let nearest: Ending | undefined;
  for (let outer: Element | undefined = parent; outer !== undefined; outer = outer.parent) {
    nearest ??= endingsIn(outer).get("");
    root = outer;
  }
  return replaceTags(content, (tag) => {
    if (!tag.endsWith("/>")) return tag;
    const [name] = tag.slice(1).split(/[ \t\r\n/]/, 1);
    const ending = endingsIn(parent).get(name.slice(name.indexOf(":") + 1)) ?? nearest ?? usualEnding(root.source);
    return tag.slice(0, -"/>".length) + (ending === PAIR ? `></${name}>` : ending);
  });
}

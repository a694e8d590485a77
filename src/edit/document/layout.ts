import { cached } from "../../text/cached.js";
import { notBlank } from "../../text/characters.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { attributeValue } from "../../text/tree.js";
import { type Comments, commentsAbove, commentsAfter, NO_COMMENTS } from "./comments.js";
import type { Content, Element } from "./element.js";

// White space in element content: how children are set apart, and how they come and go.

/** The line end and the indentation at the end of a gap; else the blanks there. */
function separatorIn(gap: string): string {
  const line = Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r"));
  if (line < 0) return notBlank.test(gap) ? "" : gap;
  const start = gap[line] === "\n" && gap[line - 1] === "\r" ? line - 1 : line;
  return gap.slice(start, line + 1) + (/^[ \t]*/.exec(gap.slice(line + 1))?.[0] ?? "");
}

/** The indentation that a separator has, if it begins a line. */
export function indentIn(separator: string): string | undefined {
  return /^[\r\n]+(.*)/.exec(separator)?.[1];
}

/** What lies before each element that has not been given its place yet. */
export const provisional = /* @__PURE__ */ new WeakMap<Element, string>();

function indentOf(element: Element): string | undefined {
  const { parent, index } = element;
  if (parent === undefined) return "";
  return indentIn(index < 0 ? (provisional.get(element) ?? "") : separatorIn(parent.content.gaps[index] ?? ""));
}

/** One level of indentation, as the nearest element that shows it has it. */
export function indentUnit(element: Element | undefined): string {
  if (element === undefined) return "  ";
  const { gaps, children } = element.content;
  // Where there are no children, a comment may show it.
  const inner = indentIn(separatorIn(children.length > 0 ? gaps[0] : (/^\s*(?=\S)/.exec(gaps[0])?.[0] ?? "")));
  const outer = indentOf(element);
  return inner !== undefined && outer !== undefined && inner.startsWith(outer)
    ? inner.slice(outer.length)
    : indentUnit(element.parent);
}

function preservesSpace(element: Element | undefined): boolean {
  if (element === undefined) return false;
  const space = attributeValue(element.head, "space", XML_NAMESPACE);
  return space === undefined ? preservesSpace(element.parent) : space === "preserve";
}

/** What to put before a new child that goes into a gap: what its neighbours have. */
export function separatorFor(parent: Element, gap = Infinity): string {
  const { gaps, children } = parent.content;
  if (children.length > 0) {
    const before = Math.max(Math.min(gap, children.length) - 1, 0);
    // Blanks between two children may not be there before the first.
    return (
      separatorIn(gaps[before] as string) || (before === 0 && children.length > 1 ? separatorIn(gaps[1] as string) : "")
    );
  }
  const outer = indentOf(parent);
  const hasLines = /[\r\n]/.test(gaps[0] as string);
  if (!hasLines && (outer === undefined || parent.parent === undefined || preservesSpace(parent))) return "";
  return parent.style.newline + (outer ?? "") + indentUnit(parent);
}

const LINE_END = /^(?:\r\n?|\n)/;

/** The rest of a line, if it has nothing but comments: they are about what they follow. */
const REST_OF_LINE = /^(?:[ \t]*<!--(?:(?!-->).)*-->)*[ \t]*(?=[\r\n])/s;

/** The start of the gap before a first child, up to the lines that are that child's own. It is about all the children. */
function headingIn(gap: string): string | undefined {
  const [, rest] = commentsAbove(gap);
  const separator = separatorIn(rest);
  return indentIn(separator) !== undefined && rest.endsWith(separator) ? rest.slice(0, -separator.length) : undefined;
}

const carried = /* @__PURE__ */ new WeakMap<Element, Comments>();

/** The comments that an element takes along from its first place. */
function commentsOf(element: Element): Comments {
  const { parent, index, style } = element;
  if (!style.movesComments) return NO_COMMENTS;
  return cached(carried, element, () => {
    if (parent === undefined || index < 0) return NO_COMMENTS;
    const { gaps } = parent.content;
    return { above: commentsAbove(gaps[index])[0], after: commentsAfter(gaps[index + 1]) };
  });
}

/** Gives an element the comments of the one that it stands for. */
export function passComments(from: Element, to: Element): void {
  if (from.style.movesComments) carried.set(to, commentsOf(from));
}

/** Where a new child goes. */
export interface Place {
  readonly parent: Element;
  readonly gap: number;
  /** Whether it follows all that is in the gap, since an entity's reference may be there. */
  readonly isLate?: boolean;
}

export function placeAfter({ parent, ordinal, index, following }: Element): Place {
  if (ordinal >= 0) return { parent: parent as Element, gap: index + 1 };
  return { parent: parent as Element, gap: following?.index ?? placeAtEnd(parent as Element).gap, isLate: true };
}

export function placeBefore({ parent, ordinal, index, previous }: Element): Place {
  return { parent: parent as Element, gap: ordinal >= 0 ? index : (previous?.index ?? -1) + 1 };
}

export function placeAtEnd(parent: Element): Place {
  return { parent, gap: parent.content.children.length, isLate: parent.endsInForeign };
}

/** Changes to the children of one element, which are collected and then made in one pass. */
export class Rearrangement {
  /** What takes the place of a child, by its index. Undefined is nothing. */
  readonly occupants = new Map<number, Element | undefined>();
  /** What goes into a gap, by its index. */
  readonly additions = new Map<number, Element[]>();

  private readonly late = new Set<Element>();

  constructor(readonly parent: Element) {}

  get isEmpty(): boolean {
    return this.occupants.size + this.additions.size === 0;
  }

  add({ gap, isLate }: Omit<Place, "parent">, element: Element): void {
    if (isLate) this.late.add(element);
    cached(this.additions, gap, () => []).push(element);
  }

  /** The children to be, each with the index of the child whose place it has, or -1. */
  sequence(): [element: Element, slot: number][] {
    const { children } = this.parent.content;
    const all: [Element, number][] = [];
    for (let index = 0; index <= children.length; index++) {
      for (const added of this.additions.get(index) ?? []) all.push([added, -1]);
      const occupant = this.occupantOf(index);
      if (occupant !== undefined) all.push([occupant, index]);
    }
    return all;
  }

  private occupantOf(index: number): Element | undefined {
    return this.occupants.has(index) ? this.occupants.get(index) : this.parent.content.children[index];
  }

  /** The gaps, without the comments that leave with the children. */
  private gapsLeft(): string[] {
    const { gaps, children } = this.parent.content;
    const left = gaps.slice();
    for (const index of this.occupants.keys()) {
      // They are noted now, as the child may be given its new place once these gaps are gone.
      commentsOf(children[index]);
      left[index] = commentsAbove(left[index])[1];
      left[index + 1] = left[index + 1].slice(commentsAfter(left[index + 1]).length);
    }
    return left;
  }

  /** In mixed content, which is `inline`, white space is text, and so neither comes nor goes. */
  apply(inline = false): void {
    const { parent } = this;
    if (this.isEmpty) return;
    const old = parent.content;
    const wasEmpty = old.children.length === 0 && !parent.endsInForeign;
    const next: Content = { gaps: [], children: [] };
    /** The gap in the making. A removal looks only at its last piece, so that many of them take linear time. */
    let pieces: string[] = [];
    const movesComments = parent.style.movesComments && !inline;
    const place = (element: Element, isArriving = true): void => {
      const { above, after } = movesComments && isArriving ? commentsOf(element) : NO_COMMENTS;
      const gap = pieces.join("");
      next.gaps.push(gap + above.map((line) => line + separatorIn(gap)).join(""));
      next.children.push(element);
      pieces = after === "" ? [] : [after];
    };

    for (const [index, whole] of (movesComments ? this.gapsLeft() : old.gaps).entries()) {
      const isVacated = !inline && index > 0 && this.occupantOf(index - 1) === undefined;
      let gap = isVacated ? dropLine(pieces, whole, index === old.children.length) : whole;
      const added = this.additions.get(index) ?? [];
      if (inline) for (const element of added) place(element);
      else if (added.length > 0) {
        const separator = separatorFor(parent, index);
        for (const element of added) {
          const isLast = this.late.has(element) || wasEmpty;
          const heading = movesComments && index === 0 ? headingIn(gap) : undefined;
          const passed = isLast ? gap.trimEnd() : (heading ?? REST_OF_LINE.exec(gap)?.[0] ?? "");
          gap = gap.slice(passed.length);
          pieces.push(
            passed,
            separator.replace(LINE_END, (lineEnd) => LINE_END.exec(gap)?.[0] ?? lineEnd),
          );
          place(element);
        }
        const closesLine =
          old.children.length === 0 && indentIn(separator) !== undefined && !notBlank.test(gap) && !/[\r\n]/.test(gap);
        if (closesLine) gap = parent.style.newline + (indentOf(parent) ?? "");
      }
      if (gap !== "") pieces.push(gap);
      const occupant = this.occupantOf(index);
      if (occupant !== undefined) place(occupant, this.occupants.has(index));
    }
    next.gaps.push(pieces.join(""));
    for (const child of old.children) child.isRemoved = true;
    for (const child of next.children) child.isRemoved = false;
    parent.content = next;
  }
}

/** Takes the white space that a removed child leaves from the pieces before it, or from the gap after it, which it gives. */
function dropLine(pieces: string[], after: string, isLast: boolean): string {
  const before = pieces.pop() ?? "";
  let end = before.length;
  while (before[end - 1] === " " || before[end - 1] === "\t") end--;
  const startsLine = before[end - 1] === "\n" || before[end - 1] === "\r";
  const rest = after.replace(/^[ \t]+/, "");
  // Something else on its line moves up to where it began. The parent's end tag joins the line before.
  if (startsLine && !/^[\r\n]/.test(rest) && !(isLast && rest === "")) {
    pieces.push(before);
    return rest;
  }
  const lineEnd = startsLine ? (/\r?\n$|\r$/.exec(before.slice(Math.max(end - 2, 0), end))?.[0] ?? "") : "";
  if (end > lineEnd.length) pieces.push(before.slice(0, end - lineEnd.length));
  // Where line ends are mixed, the line before keeps its own.
  return startsLine ? rest.replace(LINE_END, lineEnd) : after;
}

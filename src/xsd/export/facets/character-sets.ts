import { cached } from "../../../text/cached.js";

/** Code points, as inclusive ranges. */
export type Ranges = readonly (readonly [from: number, to: number])[];

/** What an XML 1.0 document can have: §2.2. */
const XML_CHARACTERS: Ranges = [
  [9, 10],
  [13, 13],
  [0x20, 0xd7ff],
  [0xe000, 0xfffd],
  [0x10000, 0x10ffff],
];

function merge(ranges: Ranges): Ranges {
  const merged: [number, number][] = [];
  for (const [from, to] of ranges.toSorted(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last !== undefined && from <= last[1] + 1) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

function complement(ranges: Ranges): Ranges {
  const edges = [-1, ...merge(ranges).flat(), 0x110000];
  return edges.flatMap((edge, index) =>
    index % 2 === 0 && edge + 1 < edges[index + 1] ? [[edge + 1, edges[index + 1] - 1] as const] : [],
  );
}

function inXml(ranges: Ranges): Ranges {
  return complement([...complement(ranges), ...complement(XML_CHARACTERS)]);
}

const known = new Map<string, Ranges>();

/**
 * What one character of a regular expression matches: a class, an escape, a dot or a letter. The engine itself is asked,
 * so that case folding and every odd corner of the syntax come out as it has them.
 */
export function matchedBy(atom: string, flags: string): Ranges {
  return cached(known, `${flags}/${atom}`, () => {
    const test = new RegExp(`^(?:${atom})$`, flags);
    const last = /[uv]/.test(flags) ? 0x10ffff : 0xffff;
    const found: [number, number][] = [];
    for (let code = 0; code <= last; code++) {
      if (!test.test(String.fromCodePoint(code))) continue;
      const open = found.at(-1);
      if (open?.[1] === code - 1) open[1] = code;
      else found.push([code, code]);
    }
    return found;
  });
}

const CONTROLS: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** A text as a pattern that matches only it. */
export function literalPattern(text: string): string {
  return text.replace(/[\t\n\r]|[\\|.?*+(){}[\]]/g, (character) => CONTROLS[character] ?? `\\${character}`);
}

function inClass(code: number): string {
  const character = String.fromCodePoint(code);
  return CONTROLS[character] ?? character.replace(/[\\[\]^-]/, "\\$&");
}

function rangeText(from: number, to: number): string {
  if (from > to) return "";
  // libxml2 misreads a range that has an escape at either end.
  if (to - from < 2 || inClass(from).startsWith("\\")) return inClass(from) + rangeText(from + 1, to);
  if (inClass(to).startsWith("\\")) return rangeText(from, to - 1) + inClass(to);
  return `${inClass(from)}-${inClass(to)}`;
}

/** A set of characters in XSD's dialect. */
export function setPattern(ranges: Ranges): string {
  const [inside, outside] = [inXml(ranges), inXml(complement(ranges))];
  if (inside.length === 0) return "[^\\s\\S]";
  if (outside.length === 0) return "[\\s\\S]";
  if (inside.length === 1 && inside[0][0] === inside[0][1]) return literalPattern(String.fromCodePoint(inside[0][0]));
  const negated = inside.at(-1)?.[1] === 0x10ffff;
  return `[${negated ? "^" : ""}${(negated ? outside : inside).map(([from, to]) => rangeText(from, to)).join("")}]`;
}

const WIDTH = 120;
const INDENT = "  ";

/** Source text that has not yet been broken into lines. */
export type Layout = string | readonly Layout[] | List;

/** Items that go on one line if they fit, and else on one line each. */
export interface List {
  readonly style: keyof typeof styles;
  readonly items: readonly Item[];
  /** Whether to break it even if it fits. */
  readonly broken: boolean;
}

export interface Item {
  readonly layout: Layout;
  readonly doc?: string;
}

/** What opens a list, separates its items and closes it on one line; then the same for one item a line. */
const styles = {
  object: { flat: ["{ ", ", ", " }"], broken: ["{", "", ",", "}"] },
  members: { flat: ["{ ", "; ", " }"], broken: ["{", "", ";", "}"] },
  array: { flat: ["[", ", ", "]"], broken: ["[", "", ",", "]"] },
  arguments: { flat: ["(", ", ", ")"], broken: ["(", "", ",", ")"] },
  union: { flat: ["", " | ", ""], broken: ["", "| ", "", ""] },
  factor: { flat: ["(", " | ", ")"], broken: ["(", "| ", "", ")"] },
} as const;

export function list(style: List["style"], items: readonly Item[], broken = false): Layout {
  if (items.length === 0) return styles[style].broken[0] + styles[style].broken[3];
  return { style, items, broken: broken || items.some(({ doc }) => doc !== undefined) };
}

/** A list of items that have no documentation. */
export function plainList(style: List["style"], layouts: readonly Layout[], broken = false): Layout {
  const items = layouts.map((layout) => ({ layout }));
  return list(style, items, broken);
}

export function hasList(layout: Layout): boolean {
  return typeof layout !== "string" && ("style" in layout || layout.some(hasList));
}

/** The layout on one line, unless something in it must break or it is far too long for one. */
function flat(layout: Layout): string | undefined {
  if (typeof layout === "string") return layout;
  if ("style" in layout && (layout.broken || layout.items.length > WIDTH)) return undefined;
  const parts = "style" in layout ? layout.items.map((item) => flat(item.layout)) : layout.map(flat);
  if (parts.includes(undefined)) return undefined;
  const [open, separator, close] = "style" in layout ? styles[layout.style].flat : ["", "", ""];
  return open + parts.join(separator) + close;
}

function sequenceOf(layout: Layout): (string | List)[] {
  return typeof layout === "string" || "style" in layout ? [layout] : layout.flatMap(sequenceOf);
}

/** Lays out text that starts a line at this indentation. */
export function render(layout: Layout, indent = ""): string {
  const parts = sequenceOf(layout);
  let text = indent;
  for (const [index, part] of parts.entries()) {
    if (typeof part === "string") {
      text += part;
      continue;
    }
    const next = parts.findIndex((later, at) => at > index && typeof later !== "string");
    const following = parts.slice(index + 1, next < 0 ? undefined : next).join("").length + (next < 0 ? 0 : 1);
    const line = flat(part);
    const column = text.length - text.lastIndexOf("\n") - 1;
    if (line !== undefined && column + line.length + following <= WIDTH) text += line;
    else text = (part.style === "union" ? text.trimEnd() : text) + renderBroken(part, indent);
  }
  return text;
}

function renderBroken({ style, items }: List, indent: string): string {
  const [open, before, after, close] = styles[style].broken;
  const inner = indent + INDENT;
  const lines = items.map(
    ({ layout, doc }) =>
      comment(doc, inner) + inner + before + render([layout, after], inner + " ".repeat(before.length)).trimStart(),
  );
  return `${open}\n${lines.join("\n")}${close === "" ? "" : `\n${indent}${close}`}`;
}

/** A doc comment and the line break after it. No text can end it early or speak to the tools that read comments. */
export function comment(doc: string | undefined, indent = ""): string {
  if (doc === undefined) return "";
  const safe = doc
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => (character === "\n" ? character : " "))
    .replace(/\*(?=\/)/g, "*\\")
    .replace(/(?<![\p{L}\p{N}])@/gu, "\\@")
    .replace(/(?<=[#@] ?source(?:Mapping)?URL)=/g, " =");
  if (!safe.includes("\n") && indent.length + safe.length + 7 <= WIDTH) return `${indent}/** ${safe} */\n`;
  const lines = safe.split("\n").flatMap((line) => wrap(line, WIDTH - indent.length - 3));
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join("\n")}\n${indent} */\n`;
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

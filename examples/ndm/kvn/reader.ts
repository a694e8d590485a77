import type { AnyElement, XmlIssue } from "xmlzod";
import { element } from "../tree.js";
import type { Field } from "./layout.js";
import { fail, KvnError, type Line } from "./lines.js";
import { USER_DEFINED } from "./notation.js";

/** Whether a line can be the first of a field. */
function begins(field: Field, line: Line): boolean {
  const marker = field.marker ?? field.groupMarker;
  if (marker) return line.kind === "marker" && line.keyword === `${marker}_START`;
  if (field.form === "row") return line.kind === "row";
  if (field.fields.length > 0) return field.fields.some((child) => begins(child, line));
  if (line.kind !== "keyword" || field.name === "COMMENT") return false;
  return field.name === USER_DEFINED ? line.keyword.startsWith(`${USER_DEFINED}_`) : line.keyword === field.name;
}

function knows(field: Field, line: Line): boolean {
  return begins(field, line) || field.fields.some((child) => knows(child, line));
}

/** Turns the lines of a message into its XML elements. It checks the notation, and leaves the rest to the schema. */
export class KvnReader {
  readonly root: AnyElement;
  private index = 0;
  private readonly lineNumbers = new Map<AnyElement, number>();
  /** The innermost block that can hold comments, and whether its data has begun. */
  private section?: { block: AnyElement; hasData: boolean };

  constructor(
    private readonly layout: Field,
    private readonly lines: readonly Line[],
  ) {
    const { keyword, text, comments } = this.line;
    this.root = this.create(layout.name, "", { id: keyword, version: text });
    this.index++;
    this.line.comments.unshift(...comments);
    this.children(layout, this.root);
    if (this.line.kind !== "end") this.unexpected();
    this.takeComments();
    this.arrange(layout, this.root);
  }

  /** The error for the issues that the schema found in `root`, each at its line of KVN. */
  errorOf(issues: readonly XmlIssue[]): KvnError {
    const located = issues.map(({ xml: { path }, message }) => {
      let at = this.root;
      for (const [, name, position = 1] of [...path.matchAll(/\/(\w+)(?:\[(\d+)\])?/g)].slice(1)) {
        const child = at.children.filter(({ qname }) => qname === name)[Number(position) - 1];
        if (!child) break;
        at = child;
      }
      return { line: this.lineNumbers.get(at) ?? 1, message: `${at.qname}: ${message}` };
    });
    return new KvnError(located.sort((a, b) => a.line - b.line));
  }

  private get line(): Line {
    return this.lines[this.index];
  }

  private create(name: string, text = "", attributes: Record<string, string> = {}): AnyElement {
    const created = element(name, text, attributes);
    this.lineNumbers.set(created, this.line.number);
    return created;
  }

  private takeComments(): void {
    for (const comment of this.line.comments.splice(0)) {
      if (!this.section || this.section.hasData) fail(comment, "Expected comments only at the start of a block");
      this.section.block.children.push(element("COMMENT", comment.text));
    }
  }

  private advance({ isData = false } = {}): void {
    this.takeComments();
    if (isData && this.section) this.section.hasData = true;
    this.index++;
  }

  private stop(marker: string): void {
    if (this.line.kind !== "marker" || this.line.keyword !== `${marker}_STOP`) this.unexpected(`${marker}_STOP`);
    this.advance();
  }

  private unexpected(expected?: string): never {
    const { line, layout } = this;
    if (line.kind === "keyword" && !knows(layout, line)) {
      fail(line, `${line.keyword} is not a keyword of the ${layout.name.toUpperCase()}`);
    }
    const found = line.keyword || (line.kind === "row" ? "a row of data" : "the end of the text");
    if (expected && line.kind !== "keyword") fail(line, `Expected ${expected}, found ${found}`);
    fail(line, `Found ${found} out of place or repeated${expected ? `, before ${expected}` : ""}`);
  }

  /** Blocks come in the schema's order. Keywords may come in any, as they do in the standard's own examples. */
  private children({ fields }: Field, parent: AnyElement): void {
    const done = new Set<Field>();
    for (;;) {
      const field = fields.find((each) => !done.has(each) && begins(each, this.line));
      if (!field) return;
      if (field.fields.length > 0) for (const earlier of fields.slice(0, fields.indexOf(field))) done.add(earlier);
      if (!field.repeated) done.add(field);

      if (field.groupMarker) this.group(field, field.groupMarker, parent);
      else if (field.form === "row") parent.children.push(this.row(field));
      else if (field.form === "observation") parent.children.push(this.observation(field));
      else if (field.fields.length > 0) parent.children.push(this.block(field));
      else parent.children.push(...this.keyword(field));
    }
  }

  private group(field: Field, marker: string, parent: AnyElement): void {
    const { comments } = this.line;
    this.index++;
    this.line.comments.unshift(...comments);
    while (field.fields.some((child) => begins(child, this.line))) parent.children.push(this.block(field));
    this.stop(marker);
  }

  private block(field: Field): AnyElement {
    const block = this.create(field.name);
    if (field.fields.some(({ name }) => name === "COMMENT")) this.section = { block, hasData: false };
    if (field.marker) this.advance();
    if (field.form === "triangle") this.triangle(field, block);
    else this.children(field, block);
    if (field.marker) this.stop(field.marker);

    for (const [name, text] of Object.entries(field.defaults ?? {})) {
      if (!block.children.some(({ qname }) => qname === name)) block.children.push(this.create(name, text));
    }
    return block;
  }

  private keyword(field: Field): AnyElement[] {
    const { keyword, text } = this.line;
    const attributes: Record<string, string> = {};
    if (field.name === USER_DEFINED) attributes.parameter = keyword.slice(USER_DEFINED.length + 1);
    // Brackets are units only after a quantity: in `TRAJ_UNITS = [km, km]` they are the value.
    const [, value = text, shown] = (field.units && /^([^[]*)\[([^\]]*)\]$/.exec(text)) ?? [];
    const units = shown?.trim() ?? field.units?.implied;
    if (units !== undefined) attributes.units = units;

    const created = this.create(field.name, value.trim(), attributes);
    this.advance();
    // An optional keyword may be left blank, which in XML only a plain string can be.
    return created.text === "" && field.optional && field.base !== "string" ? [] : [created];
  }

  /** The values on this line, one for each field. `counts` says how many there may be. */
  private cells(fields: readonly Field[], counts: readonly number[]): AnyElement[] {
    const cells = this.line.text.split(/\s+/);
    if (!counts.includes(cells.length)) {
      fail(this.line, `Expected ${[...new Set(counts)].join(" or ")} values on the line, found ${cells.length}`);
    }
    const created = cells.map((text, index) => this.create(fields[index].name, text));
    this.advance({ isData: true });
    return created;
  }

  private row({ name, fields }: Field): AnyElement {
    const row = this.create(name, fields.length > 0 ? "" : this.line.text);
    if (fields.length === 0) this.advance({ isData: true });
    else row.children = this.cells(fields, [fields.filter(({ optional }) => !optional).length, fields.length]);
    return row;
  }

  private observation({ name, fields: [epoch, ...measurements] }: Field): AnyElement {
    const measurement = measurements.find((each) => begins(each, this.line)) ?? this.unexpected();
    const observation = this.create(name);
    observation.children = this.cells([epoch, measurement], [2]);
    return observation;
  }

  private triangle(field: Field, matrix: AnyElement): void {
    this.children({ ...field, fields: field.fields.filter(({ units }) => !units) }, matrix);
    const entries = field.fields.filter(({ units }) => units);
    for (let width = 1; entries.length > 0; width++) {
      if (this.line.kind !== "row") this.unexpected(`row ${width} of the matrix`);
      matrix.children.push(...this.cells(entries.splice(0, width), [width]));
    }
  }

  /** Puts the elements in the schema's order. */
  private arrange({ fields, interleaved }: Field, parent: AnyElement): void {
    const rank = ({ qname }: AnyElement): number => fields.findIndex(({ name }) => name === qname);
    if (!interleaved) parent.children.sort((a, b) => rank(a) - rank(b));
    for (const child of parent.children) this.arrange(fields[rank(child)], child);
  }
}

import type { AnyElement, XmlIssue } from "xmlzod";
import { childOf, element } from "../tree.js";
import { attitudeRow } from "./attitude.js";
import { type Field, isKind, layoutOf, versionsOf } from "./layout.js";
import { fail, KvnError, type Line, splitLines } from "./lines.js";
import { USER_DEFINED } from "./notation.js";

/** Whether a line can be the first of a field. */
function begins(field: Field, line: Line): boolean {
  const marker = field.marker ?? field.groupMarker;
  if (marker) return line.kind === "marker" && line.keyword === `${marker}_START`;
  if (field.form === "row" || field.form === "attitude") return line.kind === "row";
  if (field.fields.length > 0) return field.fields.some((child) => begins(child, line));
  if (line.kind !== "keyword" || field.name === "COMMENT") return false;
  if (field.namedBy) return field.namedBy.keywords.includes(line.keyword);
  return field.name === USER_DEFINED ? line.keyword.startsWith(`${USER_DEFINED}_`) : line.keyword === field.name;
}

function knows(field: Field, line: Line): boolean {
  return begins(field, line) || field.fields.some((child) => knows(child, line));
}

/** The layout that a message's first line names. */
function layoutNamedBy(line: Line): Field {
  const kind = /^CCSDS_([A-Z]+)_VERS$/.exec(line.keyword)?.[1].toLowerCase();
  if (!kind) fail(line, 'Expected XML, or KVN that begins with a version such as "CCSDS_OPM_VERS = 3.0"');
  if (!isKind(kind)) fail(line, `${kind.toUpperCase()} is not a type of navigation data message`);
  const versions = versionsOf(kind).map((version) => `"${version}"`);
  return layoutOf(kind, line.text) ?? fail(line, `Expected version ${versions.join(" or ")}, found "${line.text}"`);
}

/** Turns the text of a message into its XML elements. It checks the notation, and leaves the rest to the schema. */
export class KvnReader {
  readonly root: AnyElement;
  private readonly lines: readonly Line[];
  private readonly layout: Field;
  private index = 0;
  private readonly lineNumbers = new Map<AnyElement, number>();
  /** The innermost block that can hold comments, and whether its data has begun. */
  private section?: { block: AnyElement; hasData: boolean };
  /** The latest metadata, which says what an AEM's rows hold. */
  private metadata?: AnyElement;

  constructor(source: string) {
    this.lines = splitLines(source);
    const layout = layoutNamedBy(this.line);
    this.layout = layout;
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
    const { line, layout, root } = this;
    if (/^CCSDS_\w+_VERS$/.test(line.keyword)) fail(line, "Expected one message in a KVN file, found another");
    if (line.kind === "keyword" && !knows(layout, line)) {
      fail(
        line,
        `${line.keyword} is not a keyword of the ${layout.name.toUpperCase()} in version ${root.attributes.version}`,
      );
    }
    const found = line.keyword || (line.kind === "row" ? "a row of data" : "the end of the text");
    if (expected && line.kind !== "keyword") fail(line, `Expected ${expected}, found ${found}`);
    fail(line, `Found ${found} out of place or repeated${expected ? `, before ${expected}` : ""}`);
  }

  /** Blocks come in the schema's order. Keywords may come in any, as they do in the standard's own examples. */
  private children({ fields, anyOrder }: Field, parent: AnyElement): void {
    const done = new Set<Field>();
    for (;;) {
      const field = fields.find((each) => !done.has(each) && begins(each, this.line));
      if (!field) return;
      if (field.form === "inline") {
        this.inline(field, parent);
        continue;
      }
      if (field.fields.length > 0 && !anyOrder) {
        for (const earlier of fields.slice(0, fields.indexOf(field))) done.add(earlier);
      }
      if (!field.repeated) done.add(field);

      if (field.groupMarker) this.group(field, field.groupMarker, parent);
      else if (field.form === "row") parent.children.push(this.row(field));
      else if (field.form === "attitude") parent.children.push(this.attitude(field));
      else if (field.form === "observation") parent.children.push(this.observation(field));
      else if (field.fields.length > 0) parent.children.push(this.block(field));
      else parent.children.push(...this.keyword(field));
    }
  }

  /** Adds this line's keyword to an element that KVN does not show, which its first keyword opens. */
  private inline({ name, fields }: Field, parent: AnyElement): void {
    const holder = this.within(parent, name);
    const field = fields.find((each) => begins(each, this.line) && !childOf(holder, each.name)) ?? this.unexpected();
    holder.children.push(...this.keyword(field));
    if (holder.children.length === 0) parent.children.pop();
  }

  private within(parent: AnyElement, name: string): AnyElement {
    const child = childOf(parent, name) ?? this.create(name);
    if (!parent.children.includes(child)) parent.children.push(child);
    return child;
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
    if (field.name === "metadata") this.metadata = block;
    if (field.marker) this.advance();
    if (field.form === "triangle") this.triangle(field, block);
    else this.children(field, block);
    if (field.marker) this.stop(field.marker);

    // An OCM or an ACM may be all metadata, and its empty data has no line in KVN.
    if (field.name === "segment") this.within(block, "data");
    for (const [name, text] of Object.entries(field.defaults ?? {})) {
      if (!childOf(block, name)) block.children.push(this.create(name, text));
    }
    return block;
  }

  private keyword(field: Field): AnyElement[] {
    const { keyword, text } = this.line;
    const attributes: Record<string, string> = {};
    if (field.name === USER_DEFINED) attributes.parameter = keyword.slice(USER_DEFINED.length + 1);
    if (field.namedBy) attributes[field.namedBy.attribute] = keyword;
    // Brackets are units only after a quantity: in `TRAJ_UNITS = [km, km]` they are the value.
    const [, value = text, shown] = (field.units && /^([^[]*)\[([^\]]*)\]$/.exec(text)) ?? [];
    const units = shown?.trim() ?? (field.units?.required ? field.units.allowed[0] : undefined);
    if (units !== undefined) attributes.units = units;

    const created = this.create(field.name, value.trim(), attributes);
    this.advance();
    // An optional keyword may be left blank, which in XML only a plain string can be.
    return created.text === "" && field.optional && !field.blank ? [] : [created];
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

  private row({ name, fields: all }: Field): AnyElement {
    const fields = all.filter((field) => field.name !== "COMMENT");
    const row = this.create(name, fields.length > 0 ? "" : this.line.text);
    // A row of a version 1 OEM has comments of its own. Those above the first row are the section's.
    if (fields.length < all.length && this.section?.hasData) this.section = { block: row, hasData: false };
    if (fields.length === 0) this.advance({ isData: true });
    else {
      const cells = this.cells(fields, [fields.filter(({ optional }) => !optional).length, fields.length]);
      row.children.push(...cells);
    }
    return row;
  }

  private attitude(field: Field): AnyElement {
    const { state, columns } = attitudeRow(field, this.metadata, (keyword, expected) => {
      const found = childOf(this.metadata, keyword);
      const number = (found && this.lineNumbers.get(found)) ?? this.line.number;
      fail({ number }, `${keyword}: Expected ${expected}, found ${found ? `"${found.text}"` : "none in the metadata"}`);
    });
    const row = this.create(field.name);
    const holder = this.within(row, state);
    const parents = columns.map(({ group }) => (group ? this.within(holder, group) : holder));
    const cells = this.cells(
      columns.map(({ field }) => field),
      [columns.length],
    );
    for (const [index, cell] of cells.entries()) {
      cell.attributes = columns[index].attributes;
      parents[index].children.push(cell);
    }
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

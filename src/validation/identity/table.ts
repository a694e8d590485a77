import { listOf } from "../../plan/young.js";
import type { Datatype } from "../../restrictions/datatype.js";
import { show } from "../../restrictions/messages.js";
import { type Atom, keyOfAtoms } from "../validation.js";

/** The value of a field. Most are strings, which stand for themselves. */
export type Cell = string | readonly Atom[];

/** The values of the fields of one element. */
export type Row = readonly Cell[];

export function cellOf(datatype: Datatype, value: unknown): Cell {
  return datatype.primitive === "string" && typeof value === "string" ? value : [{ datatype, value }];
}

/** What equal cells share. No text in XML has a NUL. */
function keyOf(cell: Cell | undefined): string | undefined {
  return typeof cell === "object" ? `\0${keyOfAtoms(cell)}` : cell;
}

function areEqual(a: Row, b: Row): boolean {
  for (let index = 0; index < a.length; index++) {
    if (keyOf(a[index]) !== keyOf(b[index])) return false;
  }
  return a.length === b.length;
}

export function showRow(row: Row): string {
  const spell = (cell: Cell): string =>
    typeof cell === "string" ? cell : cell.map(({ datatype, value }) => datatype.toJson(value)).join(" ");
  return row.map((cell) => show(spell(cell))).join(", ");
}

/** Rows by one of their cells. Those that share it are told apart by the next. */
type Index = Map<string | undefined, Row | Index>;

/** Up to this many rows, comparing each is cheaper than hashing. */
const FEW_ROWS = 4;

/** A set of rows. */
export class Table {
  readonly rows = listOf<Row>();
  /** The rows that two descendants have had, which therefore identify nothing. */
  clashes: Set<Row> | undefined = undefined;
  index: Index | undefined = undefined;

  find(row: Row): Row | undefined {
    let found: Row | Index | undefined = this.index;
    if (found === undefined) {
      for (const known of this.rows) if (areEqual(known, row)) return known;
      return undefined;
    }
    for (let cell = 0; found instanceof Map; cell++) found = found.get(keyOf(row[cell]));
    return found !== undefined && areEqual(found, row) ? found : undefined;
  }

  /** Adds a row, or else gives the equal one that is there. */
  add(row: Row): Row | undefined {
    if (this.index === undefined && this.rows.length === FEW_ROWS) {
      this.index = new Map();
      for (const known of this.rows) insert(this.index, known);
    }
    const known = this.index === undefined ? this.find(row) : insert(this.index, row);
    if (known === undefined) this.rows.push(row);
    return known;
  }

  /** Whether a keyref may refer to a row. */
  offers(row: Row): boolean {
    const known = this.find(row);
    return known !== undefined && !this.clashes?.has(known);
  }

  /** Takes in the table of a later sibling. */
  merge({ rows, clashes }: Table): void {
    for (const row of rows) {
      const known = clashes?.has(row) ? undefined : this.add(row);
      if (known === undefined) continue;
      this.clashes ??= new Set();
      this.clashes.add(known);
    }
  }

  /** Takes in what descendants offer. Its own rows win over theirs. */
  inherit({ rows, clashes }: Table): void {
    for (const row of rows) if (!clashes?.has(row)) this.add(row);
  }
}

function insert(root: Index, row: Row): Row | undefined {
  for (let index = root, cell = 0; ; cell++) {
    const key = keyOf(row[cell]);
    let found = index.get(key);
    if (found === undefined) return void index.set(key, row);
    if (!(found instanceof Map)) {
      if (areEqual(found, row)) return found;
      found = new Map([[keyOf(found[cell + 1]), found]]);
      index.set(key, found);
    }
    index = found;
  }
}

/** Takes out the rows that were added after the first `length`. */
export function truncateTable(table: Table, length: number): void {
  for (const row of table.rows.splice(length)) {
    let index: Row | Index | undefined = table.index;
    for (let cell = 0; index instanceof Map; cell++) {
      const key = keyOf(row[cell]);
      if (index.get(key) === row) index.delete(key);
      index = index.get(key);
    }
  }
}

import type { Constraint } from "../../plan/constraint.js";
import { listOf } from "../../plan/young.js";
import type { Datatype } from "../../restrictions/datatype.js";
import { show } from "../../restrictions/messages.js";
import type { Cursor } from "../../text/cursor.js";
import type { Name } from "../../text/names.js";
import type { RawIssue } from "../issue.js";
import type { Atom, Validation } from "../validation.js";
import { type Hit, type Named, passes, type Route, routeTo, type Selection } from "./routes.js";
import { type Cell, cellOf, type Row, showRow, Table } from "./table.js";

/** The references that have no target: an IDREF by its value, and a keyref by its serial number. */
export type Dangling = ReadonlySet<string | number>;

export const noSuchId = (id: string): string => `Expected the ID of an element, found ${show(id)}, which none has`;

export const noSuchKey = ({ refer }: Constraint, row: Row): string =>
  `Expected a value that "${refer}" has, found ${showRow(row)}`;

/** The row of an element that is open. In place of a cell it may have how many nodes matched, or null for no value. */
export type OpenRow = (Cell | number | null | undefined)[];

/** What a constraint has picked, while the element that it is declared on is open. */
export class Scope {
  /** For a keyref, the rows are all its references, and `serials` has their numbers. */
  readonly table = new Table();
  readonly serials = listOf<number>();

  constructor(readonly constraint: Constraint) {}
}

/** What is noted about an open element. Most need none. */
export class Frame {
  nillable = false;
  /** Undefined for complex content, and null for nil. */
  value: Cell | null | undefined = undefined;
  /** The IDs that identify it, where a version's rules are about those. */
  ids: Set<string> | undefined = undefined;
  /** A constraint gets its scope when it first picks something. */
  scopes: Map<Constraint, Scope> | undefined = undefined;
  /** The values of constraints on descendants, by name, which a keyref here or further out may refer to. */
  tables: Map<string, Table> | undefined = undefined;
}

/**
 * Enforces ID, IDREF and the identity constraints of XSD §3.11 as a document goes by, for the binder and the writer.
 *
 * A reference is known to dangle only once its scope has ended, far from where it stood. Such references are noted,
 * and a second walk that is given them reports each in its place.
 */
export class Identity {
  /** Whether any constraint is in force. If not, elements need not be entered and left. */
  watching = false;
  /** While a union's members are tried, nothing is recorded, and `missed` tells whether anything would have been. */
  muted = false;
  missed = 0;
  protected serial = 0;
  protected ids: Set<string> | undefined = undefined;
  /** The IDREFs that came before their IDs, and the keyrefs that found no key. */
  protected readonly unmatched: (string | number)[] = [];
  /** That of the innermost element. */
  protected route: Route | undefined = undefined;
  /** By depth. */
  protected readonly frames: (Frame | undefined)[] = [];
  protected readonly ordinals: number[] = [];
  protected readonly rows: (OpenRow | undefined)[] = [];

  constructor(
    private validation: Validation,
    private readonly knownDangling?: Dangling,
    /** Whether only a part of the document is seen, so that an IDREF may well have its ID elsewhere. */
    private readonly partial = false,
    /** The document that is being read, for the entities that it declares. */
    private readonly source?: Cursor,
  ) {}

  /** Serves another walk for a while, one that goes through a part of the same document. */
  lend(borrower: Validation, walk: () => void): void {
    const { validation } = this;
    this.validation = borrower;
    borrower.collecting = validation.collecting;
    walk();
    this.validation = validation;
  }

  /** Enters an element. Returns whether it must be left. */
  enter(name: Named, ordinal: number, nillable = false): boolean {
    if (this.muted) {
      this.missed++;
      return false;
    }
    const route = routeTo(this.route, name);
    this.route = route;
    this.frames[route.depth] = undefined;
    this.ordinals[route.depth] = ordinal;
    if (nillable && route.value.length > 0) this.frameOf(route).nillable = true;
    this.watching = true;
    this.validation.collecting = route.collects;
    return true;
  }

  /** Leaves the innermost element. One that was not read after all leaves no trace. */
  leave(wasRead = true): void {
    const route = this.route as Route;
    const { parent } = route;
    if (wasRead) {
      if (route.value.length > 0) this.recordValue(route);
      if (route.picks.length > 0) this.closePicks(route);
      const frame = this.frames[route.depth];
      if (frame !== undefined && (frame.scopes ?? frame.tables) !== undefined) this.resolve(route, frame);
    }
    this.route = parent;
    this.watching = parent !== undefined;
    this.validation.collecting = parent?.collects === true;
  }

  /** Whether a child that has only text need not even be entered. */
  ignores(name: Named): boolean {
    return routeTo(this.route, name).idle;
  }

  /** Whether a field is this attribute of the innermost element; or without a name, its value. */
  wants(name?: Name): boolean {
    const { route } = this;
    if (route === undefined || name === undefined) return route !== undefined && route.value.length > 0;
    for (const { path } of route.attributes) if (passes(path.attribute as Name, name)) return true;
    return false;
  }

  /** Whether taking an ID or an IDREF is sure to raise no issue, if its element has no other ID. */
  admits({ builtin }: Datatype, id: string): boolean {
    return !this.muted && (builtin === "ID" ? !this.ids?.has(id) : !this.knownDangling?.has(id));
  }

  /** Takes the atoms of an attribute that was just bound or written. */
  attribute(name: Name, ordinal: number): void {
    this.takeAtoms(name, ordinal);
  }

  /** Takes the atoms of an element's text. */
  text(ordinal: number): void {
    this.takeAtoms(undefined, ordinal);
  }

  /** Takes an atomic value: that of an attribute, or without a name, that of the innermost element. */
  take(name: Name | undefined, datatype: Datatype, value: unknown, ordinal: number): void {
    this.identify(name, datatype, value as string, ordinal);
    if (this.route?.collects) this.record(name, cellOf(datatype, value));
  }

  /** Takes a child that has only an atomic value. */
  takeChild(name: Named, nillable: boolean, datatype: Datatype, value: unknown, ordinal: number): void {
    const entered = this.watching && this.enter(name, ordinal, nillable);
    this.take(undefined, datatype, value, ordinal);
    if (entered) this.leave();
  }

  /** Notes that the innermost element is nil. To the letter of XSD, only one that has a simple type is then a field. */
  nil(isSimple = true): void {
    const { route } = this;
    if (route !== undefined && !this.muted)
      this.frameOf(route).value = isSimple || !route.xsdVersion ? null : undefined;
  }

  /** The references that have no target, now that the document has ended, if no walk has reported them yet. */
  unresolved(): Dangling | undefined {
    if (this.knownDangling !== undefined || this.unmatched.length === 0) return undefined;
    const dangling = this.unmatched.filter((reference) => !this.ids?.has(reference as string));
    return dangling.length > 0 ? new Set(dangling) : undefined;
  }

  private frameOf({ depth }: Route): Frame {
    this.frames[depth] ??= new Frame();
    return this.frames[depth];
  }

  private takeAtoms(name: Name | undefined, ordinal: number): void {
    const { atoms } = this.validation;
    if (this.muted) {
      atoms.length = 0;
      this.missed++;
    } else if (atoms.length === 1) {
      const { datatype, value } = atoms.pop() as Atom;
      this.take(name, datatype, value, ordinal);
    } else {
      const list = atoms.splice(0);
      for (const { datatype, value } of list) this.identify(name, datatype, value as string, ordinal);
      if (this.route?.collects) this.record(name, list);
    }
  }

  /** Checks a value, if it is an ID or a reference. */
  protected identify(attribute: Name | undefined, { builtin }: Datatype, id: string, ordinal: number): void {
    let problem: string | undefined;
    if (builtin === "ID") problem = this.addId(id, attribute !== undefined, ordinal === 0);
    else if (builtin === "IDREF" && !this.partial) {
      if (!this.ids?.has(id)) this.unmatched.push(id);
      if (this.knownDangling?.has(id)) problem = noSuchId(id);
    } else if (builtin === "ENTITY" && this.route?.xsdVersion && this.source?.lacksUnparsedEntity?.(id)) {
      problem = `Expected an unparsed entity that the DOCTYPE declares, found ${show(id)}`;
    }
    if (problem === undefined) return;
    const steps = attribute && [{ local: attribute.local, attribute: true as const }];
    this.validation.report("identity", problem, ordinal, steps).cause = { dangling: builtin === "IDREF" };
  }

  /** Notes an ID, and says what is wrong with it, if anything. */
  protected addId(id: string, inAttribute: boolean, onRoot: boolean): string | undefined {
    // An ID in an element's text identifies the parent: XSD 1.1 §3.17.5.2.
    if (onRoot && !inAttribute && this.route?.owners[0].xsdVersion === "1.1") return undefined;
    const owner = inAttribute ? this.route : this.route?.parent;
    const version = owner?.xsdVersion;
    if (version === "1.1" && this.frameOf(owner as Route).ids?.has(id)) return undefined;
    this.ids ??= new Set();
    const { size } = this.ids;
    if (this.ids.add(id).size === size) return `Expected an ID that is unique in the document, found ${show(id)} again`;
    if (version === undefined || (version === "1.0" && !inAttribute)) return undefined;
    const frame = this.frameOf(owner as Route);
    frame.ids ??= new Set();
    const isSecond = frame.ids.add(id).size > 1 && version === "1.0";
    return isSecond
      ? `Expected one ID attribute, as XSD 1.0 allows no more, found a second with ${show(id)}`
      : undefined;
  }

  /** Gives a value to the fields that are this attribute of the innermost element, or else keeps it as that element's. */
  private record(name: Name | undefined, cell: Cell): void {
    const route = this.route as Route;
    if (name === undefined) {
      this.frameOf(route).value = cell;
      return;
    }
    let last: Hit | undefined;
    for (const hit of route.attributes) {
      // Two alternatives of one field pick a node once.
      if (!passes(hit.path.attribute as Name, name) || (last?.pick === hit.pick && last.path.field === hit.path.field))
        continue;
      last = hit;
      this.fill(hit, cell);
    }
  }

  private recordValue(route: Route): void {
    const { value, nillable } = this.frameOf(route);
    for (const hit of route.value) {
      const { constraint, fills } = hit.pick;
      if (fills) this.fill(hit, value ?? null);
      if (value !== undefined && !(nillable && constraint.kind === "key")) continue;
      const found = value === undefined ? "has no simple value" : "may be nil";
      const field = constraint.fields[hit.path.field];
      this.complain(hit.pick, `Expected a value at "${field}", but <${route.local}> ${found}`);
    }
  }

  private fill({ pick, path: { field } }: Hit, cell: Cell | null): void {
    this.rows[pick.row] ??= pick.constraint.fields.map(() => undefined);
    const row = this.rows[pick.row] as OpenRow;
    const before = row[field];
    row[field] = before === undefined ? cell : typeof before === "number" ? before + 1 : 2;
  }

  private complain({ constraint, depth }: Selection, message: string): RawIssue {
    return this.validation.report(
      "identity",
      `${message} (${constraint.kind} "${constraint.name}")`,
      this.ordinals[depth],
    );
  }

  private closePicks({ picks }: Route): void {
    const { rows } = this;
    for (let index = picks.length - 1; index >= 0; index--) {
      const pick = picks[index];
      const row = rows[pick.row];
      if (pick.fills) rows[pick.row] = undefined;
      if (row !== undefined || pick.constraint.kind === "key") this.close(pick, row ?? []);
    }
  }

  protected close(pick: Selection, open: OpenRow): void {
    const { constraint } = pick;
    let isComplete = true;
    for (let index = 0; index < constraint.fields.length; index++) {
      const cell = open[index];
      if (typeof cell === "number" || (cell === undefined && constraint.kind === "key")) {
        this.complain(pick, `Expected one value at "${constraint.fields[index]}", found ${cell ?? "none"}`);
        return;
      }
      isComplete &&= cell != null;
    }
    if (!isComplete) return;

    const row = open as Row;
    const { table, serials } = this.scopeOf(pick);
    if (constraint.kind === "keyref") {
      const serial = this.serial++;
      table.rows.push(row);
      serials.push(serial);
      if (!this.knownDangling?.has(serial)) return;
      this.complain(pick, noSuchKey(constraint, row)).cause = { dangling: true };
    } else if (table.add(row)) this.complain(pick, `Expected a unique value, found ${showRow(row)} again`);
  }

  protected scopeOf({ constraint, owner }: Selection): Scope {
    const frame = this.frameOf(owner);
    frame.scopes ??= new Map();
    let scope = frame.scopes.get(constraint);
    if (scope === undefined) {
      scope = new Scope(constraint);
      frame.scopes.set(constraint, scope);
    }
    return scope;
  }

  /** Resolves the keyrefs that end with an element, and hands its tables to its parent (§3.11.5). */
  private resolve(route: Route, frame: Frame): void {
    let { tables } = frame;
    for (const { constraint, table } of frame.scopes?.values() ?? []) {
      if (constraint.kind === "keyref" || !route.refersTo(constraint.name)) continue;
      const below = tables?.get(constraint.name);
      if (below !== undefined) table.inherit(below);
      tables ??= new Map();
      tables.set(constraint.name, table);
    }
    for (const { constraint, table, serials } of frame.scopes?.values() ?? []) {
      const keys = tables?.get(constraint.refer as string);
      for (let index = 0; index < serials.length; index++) {
        if (!keys?.offers(table.rows[index])) this.unmatched.push(serials[index]);
      }
    }
    for (const [name, table] of tables ?? []) {
      if (!route.parent?.refersTo(name)) continue;
      const outer = this.frameOf(route.parent);
      outer.tables ??= new Map();
      const merged = outer.tables.get(name) ?? (table.clashes ? new Table() : table);
      if (merged !== table) merged.merge(table);
      outer.tables.set(name, merged);
    }
  }
}

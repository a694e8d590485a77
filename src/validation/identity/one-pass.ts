import type { Datatype } from "../../restrictions/datatype.js";
import { cached } from "../../text/cached.js";
import type { Cursor } from "../../text/cursor.js";
import type { Name } from "../../text/names.js";
import type { XmlIssue } from "../issue.js";
import type { Validation } from "../validation.js";
import { type Frame, Identity, noSuchId, noSuchKey, type OpenRow } from "./identity.js";
import type { Selection } from "./routes.js";
import { type Row, type Table, truncateTable } from "./table.js";

/** A reference whose target has not come yet. */
export interface Reference {
  readonly message: string;
  readonly ordinal: number;
  /** For an IDREF: its value, and the attribute that has it, if one does. */
  readonly id?: string;
  readonly attribute?: Name | undefined;
  /** What it would be reported as. This is for the reader to set, while it still knows the place. */
  issue?: XmlIssue;
}

type Undo = () => void;

/**
 * The same rules for a document that is read in steps, and cannot be read twice. So a reference is described when it is
 * met, in case its target never comes; and a step can be taken back.
 */
export class OnePassIdentity extends Identity {
  /** The IDREFs of earlier steps that have no ID so far. */
  private readonly waiting = new Map<string, Reference[]>();
  /** What the step at hand has brought. */
  private newIds: string[] = [];
  references: Reference[] = [];

  constructor(
    validation: Validation,
    source: Cursor,
    private readonly onReference: (reference: Reference) => void,
  ) {
    super(validation, undefined, false, source);
  }

  protected override identify(attribute: Name | undefined, datatype: Datatype, id: string, ordinal: number): void {
    if (datatype.builtin === "ID" && !this.ids?.has(id)) this.newIds.push(id);
    if (datatype.builtin !== "IDREF") super.identify(attribute, datatype, id, ordinal);
    else if (!this.ids?.has(id)) this.note({ message: noSuchId(id), ordinal, id, attribute });
  }

  protected override close(pick: Selection, row: OpenRow): void {
    const { serial } = this;
    super.close(pick, row);
    if (this.serial === serial) return;
    const { constraint, owner, depth } = pick;
    const { table, serials } = this.scopeOf(pick);
    const keys = owner.constraints?.find(({ name }) => name === constraint.refer);
    serials.pop();
    if (keys !== undefined && this.frames[owner.depth]?.scopes?.get(keys)?.table.offers(row as Row)) table.rows.pop();
    else {
      // It stands in for its serial number, which is only ever handed on to `unmatched`.
      const message = `${noSuchKey(constraint, row as Row)} (keyref "${constraint.name}")`;
      (serials as unknown[]).push(this.note({ message, ordinal: this.ordinals[depth] }));
    }
  }

  private note(reference: Reference): Reference {
    this.references.push(reference);
    this.onReference(reference);
    return reference;
  }

  /** Begins a step, and gives the function that takes it back. */
  checkpoint(): Undo {
    const { route, watching } = this;
    const undoOpen = route && this.checkpointOfOpen(route.depth);
    return () => {
      for (const id of this.newIds.splice(0)) this.ids?.delete(id);
      undoOpen?.();
      this.unmatched.length = this.references.length = 0;
      Object.assign(this, { route, watching });
    };
  }

  private checkpointOfOpen(depth: number): Undo {
    const rows = this.rows.map((row) => row?.slice());
    const frames = this.frames.slice(0, depth + 1);
    const undos = frames.map((frame) => frame && checkpointOf(frame));
    return () => {
      for (const undo of undos) undo?.();
      this.frames.splice(0, Infinity, ...frames);
      this.rows.splice(0, Infinity, ...rows);
    };
  }

  /** Ends a step for good, and gives the keyrefs that it has shown to have no key. */
  commit(): Reference[] {
    for (const id of this.newIds) this.waiting.delete(id);
    for (const reference of this.references) {
      const { id } = reference;
      if (id !== undefined && !this.ids?.has(id)) cached(this.waiting, id, () => []).push(reference);
    }
    this.newIds = [];
    this.references = [];
    return this.unmatched.splice(0) as unknown[] as Reference[];
  }

  /** The IDREFs that have no ID, once the document has ended. */
  dangling(): Reference[] {
    return [...this.waiting.values()].flat().sort((a, b) => a.ordinal - b.ordinal);
  }
}

/** What a step may change of an open element. Its sets and tables only grow, so their sizes are enough. */
function checkpointOf(frame: Frame): Undo {
  const { ids, scopes, tables } = frame;
  const before = { ...frame, scopes: scopes && new Map(scopes), tables: tables && new Map(tables) };
  const undos = [checkpointOfSet(ids)];
  for (const table of tables?.values() ?? []) undos.push(checkpointOfTable(table));
  for (const { table } of scopes?.values() ?? []) undos.push(checkpointOfTable(table));
  return () => {
    for (const undo of undos) undo();
    for (const { table, serials } of scopes?.values() ?? []) serials.splice(table.rows.length);
    Object.assign(frame, before);
  };
}

function checkpointOfTable(table: Table): Undo {
  const {
    clashes,
    rows: { length },
  } = table;
  const undoClashes = checkpointOfSet(clashes);
  return () => {
    truncateTable(table, length);
    undoClashes();
    table.clashes = clashes;
  };
}

function checkpointOfSet<T>(set: Set<T> | undefined): Undo {
  const size = set?.size ?? 0;
  return () => {
    if (set !== undefined && set.size > size) for (const item of [...set].slice(size)) set.delete(item);
  };
}

import type { ValueConstraint } from "../builders/constant.js";
import type { Constraint } from "../plan/constraint.js";
import type { Declaration } from "../plan/node.js";
import { cached } from "../text/cached.js";
import type { Name } from "../text/names.js";
import { type Hit, passes, type Route, routeTo, type Selection } from "../validation/identity/routes.js";
import { type Atom, keyOfAtoms } from "../validation/validation.js";

/** The fields of one element that a constraint picks: each as its text, and as a string that equal values share. */
type Row = ({ text: ValueConstraint; key: string } | undefined)[];

/** What the identity constraints make of an element. */
export interface KeyScope {
  readonly route: Route;
  /** The rows that it and its ancestors are filling. */
  readonly rows: ReadonlyMap<Selection, Row>;
  /** For each of those that declares constraints, the complete rows within it, by the constraint's name. */
  readonly tables: ReadonlyMap<Route, Map<string, Map<string, Row>>>;
}

export function enterScope(outer: KeyScope | undefined, declaration: Declaration): KeyScope | undefined {
  if (outer === undefined && declaration.constraints === undefined) return undefined;
  const route = routeTo(outer?.route, declaration);
  const rows = new Map(outer?.rows);
  for (const pick of route.picks) rows.set(pick, []);
  const tables = new Map(outer?.tables);
  if (declaration.constraints !== undefined) tables.set(route, new Map());
  return { route, rows, tables };
}

/** The fields that are this attribute of an element; without a name, those that are its text. */
export function hitsOf(scope: KeyScope | undefined, attribute: Name | undefined): readonly Hit[] {
  if (scope === undefined || attribute === undefined) return scope?.route.value ?? [];
  // The route's own list has only one of the constraints that have the same fields.
  return [...scope.rows.keys()].flatMap((pick) =>
    scope.route.attributes
      .filter((hit) => hit.pick.row === pick.row && passes(hit.path.attribute as Name, attribute))
      .map(({ path }) => ({ pick, path })),
  );
}

/** Whether a child leads to a field of a key, and so must be there. */
export function leadsToKey(scope: KeyScope | undefined, child: Name): boolean {
  return [...(scope?.rows.keys() ?? [])].some(({ constraint, depth }) => {
    const steps = constraint.paths.flatMap((path) => path.steps[(scope as KeyScope).route.depth - depth] ?? []);
    return constraint.kind === "key" && steps.some((step) => step.local !== undefined && passes(step, child));
  });
}

/** A key that picks this element, and still lacks a field. */
export function incompleteKey(scope: KeyScope | undefined): Constraint | undefined {
  return scope?.route.picks.find((pick) => pick.constraint.kind === "key" && !isComplete(scope, pick))?.constraint;
}

function isComplete({ rows }: KeyScope, pick: Selection): boolean {
  return pick.constraint.fields.every((_, index) => rows.get(pick)?.[index] !== undefined);
}

/** The rows that a keyref could refer to, given the fields that it has so far. */
export function targetsOf({ rows, tables }: KeyScope, pick: Selection): Row[] {
  const own = rows.get(pick) as Row;
  const all = [
    ...(tables
      .get(pick.owner)
      ?.get(pick.constraint.refer as string)
      ?.values() ?? []),
  ];
  return all.filter((row) => own.every((cell, index) => cell === undefined || cell.key === row[index]?.key));
}

/** The IDs and keys of the document so far. */
export class Keys {
  readonly ids = new Set<string>();
  /** How many there are to refer to. */
  size = 0;

  constructor(private readonly undo: (() => unknown)[]) {}

  /** Notes a text, and says what is wrong with it, if anything. */
  take(scope: KeyScope | undefined, hits: readonly Hit[], text: ValueConstraint, atoms: Atom[]): string | undefined {
    for (const { datatype, value } of atoms) {
      const id = value as string;
      if (datatype.builtin === "IDREF" && !this.ids.has(id)) return "Expected the ID of an element";
      if (datatype.builtin !== "ID") continue;
      if (this.ids.has(id)) return "Expected an ID that is unique in the document";
      this.ids.add(id);
      this.added(() => this.ids.delete(id));
    }
    for (const hit of hits) {
      const fault = this.fill(scope as KeyScope, hit, { text, key: keyOfAtoms(atoms) });
      if (fault !== undefined) return `${fault} (${hit.pick.constraint.kind} "${hit.pick.constraint.name}")`;
    }
    return undefined;
  }

  private fill(scope: KeyScope, { pick, path }: Hit, cell: Row[number]): string | undefined {
    const { kind, name, refer, fields } = pick.constraint;
    const row = scope.rows.get(pick) as Row;
    if (row[path.field] !== undefined) return `Expected one value at "${fields[path.field]}"`;
    row[path.field] = cell;
    this.undo.push(() => row.fill(undefined, path.field, path.field + 1));
    if (kind === "keyref") return targetsOf(scope, pick).length > 0 ? undefined : `Expected a value of "${refer}"`;
    if (!isComplete(scope, pick)) return undefined;

    const key = JSON.stringify(row.map((each) => each?.key));
    if (scope.tables.get(pick.owner)?.get(name)?.has(key)) return "Expected a unique value";
    for (const [owner, tables] of scope.tables) {
      const table = cached(tables, name, () => new Map());
      if (owner.depth > pick.owner.depth) continue;
      // A keyref further out cannot refer to a value that two scopes have: XSD §3.11.5.
      if (table.has(key) && owner.refersTo(name)) return "Expected a unique value";
      if (table.has(key)) continue;
      table.set(key, row);
      this.added(() => table.delete(key));
    }
    return undefined;
  }

  private added(remove: () => unknown): void {
    this.size++;
    this.undo.push(remove, () => this.size--);
  }
}

import type { Constraint, ConstraintPath, NameTest } from "../plan/constraint.js";
import type { Step } from "../plan/path.js";
import { show } from "../restrictions/messages.js";
import type { Name } from "../text/names.js";
import { type Atom, keyOfAtoms, type Validation } from "./validation.js";

/** The element on which a constraint is declared, while it is open. */
interface Scope {
  readonly constraint: Constraint;
  readonly depth: number;
  /** The values of a key or unique constraint; for a keyref, the references with their serial numbers. */
  readonly values: Map<string, number[]>;
}

/** An element that a selector picked, while it is open. */
interface Target {
  readonly scope: Scope;
  readonly depth: number;
  readonly ordinal: number;
  /** For each field, how many nodes it has matched, and the value of the last. */
  readonly matches: number[];
  readonly keys: (string | undefined)[];
  readonly shown: string[];
}

interface Frame extends Name {
  readonly ordinal: number;
  readonly nillable: boolean;
  /** Undefined for complex content, and null for nil. */
  value: readonly Atom[] | null | undefined;
  /** The values of constraints on descendants, which a keyref further out may refer to. False marks a clash. */
  tables: Map<string, Map<string, boolean>> | undefined;
}

function passes(test: NameTest, name: Name): boolean {
  return (test.local ?? name.local) === name.local && (test.uri ?? name.uri) === name.uri;
}

function showAtoms(atoms: readonly Atom[]): string {
  return show(atoms.map(({ datatype, value }) => datatype.toJson(value)).join(" "));
}

/**
 * Enforces ID, IDREF and the identity constraints of XSD §3.11 as a document goes by, for the binder and the writer.
 *
 * A reference is known to dangle only once its scope has ended, far from where it stood. Such references are noted by
 * their serial numbers, and a second walk that is given these reports each in its place.
 */
export class Identity {
  /** Whether any constraint is in force. If not, elements need not be entered and left. */
  watching = false;
  /** While a union's members are tried, nothing is recorded, and `missed` tells whether anything would have been. */
  muted = false;
  missed = 0;
  private serial = 0;
  private ids: Set<string> | undefined = undefined;
  private readonly references: [id: string, serial: number][] = [];
  private readonly dangling: number[] = [];
  private readonly frames: Frame[] = [];
  private readonly scopes: Scope[] = [];
  private readonly targets: Target[] = [];

  constructor(
    private validation: Validation,
    private readonly knownDangling?: ReadonlySet<number>,
    /** Whether only a part of the document is seen, so that an IDREF may well have its ID elsewhere. */
    private readonly partial = false,
  ) {}

  /** Serves another walk for a while, one that goes through a part of the same document. */
  lend(borrower: Validation, walk: () => void): void {
    const { validation } = this;
    this.validation = borrower;
    borrower.collecting = this.watching;
    walk();
    this.validation = validation;
  }

  /** Enters an element. Returns whether it must be left. */
  enter(name: Name, ordinal: number, constraints?: readonly Constraint[], nillable = false): boolean {
    if (this.muted) {
      this.missed++;
      return false;
    }
    const { uri, local } = name;
    const depth = this.frames.push({ uri, local, ordinal, nillable, value: undefined, tables: undefined });
    for (const constraint of constraints ?? []) this.scopes.push({ constraint, depth, values: new Map() });
    this.watching = this.validation.collecting = true;
    for (const scope of this.scopes) {
      const { selector, fields } = scope.constraint;
      if (!selector.some((path) => this.reaches(path, scope.depth))) continue;
      this.targets.push({ scope, depth, ordinal, matches: fields.map(() => 0), keys: [], shown: [] });
    }
    return true;
  }

  /** Takes the atoms of an attribute that was just bound or written. */
  attribute(name: Name, ordinal: number): void {
    const atoms = this.take(ordinal, [{ local: name.local, attribute: true }]);
    if (atoms === undefined) return;
    this.eachField(name, (target, index) => this.record(target, index, atoms));
  }

  /** Takes the atoms of an element's text. */
  text(ordinal: number): void {
    const atoms = this.take(ordinal, []);
    const frame = this.frames.at(-1);
    if (atoms !== undefined && frame !== undefined) frame.value = atoms;
  }

  nil(): void {
    const frame = this.frames.at(-1);
    if (frame !== undefined && !this.muted) frame.value = null;
  }

  leave(): void {
    const { frames, targets, scopes } = this;
    const depth = frames.length;
    const frame = frames[depth - 1] as Frame;
    this.eachField(undefined, (target, index) => {
      const { kind, fields } = target.scope.constraint;
      if (frame.value === undefined || (frame.nillable && kind === "key")) {
        const found = frame.value === undefined ? "has no simple value" : "may be nil";
        this.complain(target, `Expected a value at "${fields[index]?.source}", but <${frame.local}> ${found}`);
      }
      this.record(target, index, frame.value ?? undefined);
    });
    while (targets.at(-1)?.depth === depth) this.close(targets.pop() as Target);

    const ended: Scope[] = [];
    while (scopes.at(-1)?.depth === depth) ended.push(scopes.pop() as Scope);
    if (ended.length > 0 || frame.tables !== undefined) this.resolve(frame, ended, frames[depth - 2]);
    frames.pop();
    this.watching = this.validation.collecting = frames.length > 0;
  }

  /** The references that have no target, now that the document has ended, if no walk has reported them yet. */
  unresolved(): ReadonlySet<number> | undefined {
    if (this.knownDangling !== undefined || this.serial === 0) return undefined;
    const ids = this.references.filter(([id]) => !this.ids?.has(id)).map(([, serial]) => serial);
    const serials = new Set([...this.dangling, ...ids]);
    return serials.size > 0 ? serials : undefined;
  }

  /** Checks the IDs and references among the atoms at hand, and gives the atoms if a constraint may want them. */
  private take(ordinal: number, steps: Step[]): Atom[] | undefined {
    const atoms = this.validation.atoms.splice(0);
    if (this.muted) {
      this.missed++;
      return undefined;
    }
    for (const { datatype, value } of atoms) {
      const id = value as string;
      let problem: string | undefined;
      if (datatype.builtin === "ID") {
        this.ids ??= new Set();
        if (this.ids.has(id)) problem = `Expected an ID that is unique in the document, found ${show(id)} again`;
        this.ids.add(id);
      } else if (datatype.builtin === "IDREF" && !this.partial) {
        const serial = this.serial++;
        if (!this.ids?.has(id)) this.references.push([id, serial]);
        if (this.knownDangling?.has(serial))
          problem = `Expected the ID of an element, found ${show(id)}, which none has`;
      }
      if (problem !== undefined) this.validation.report("identity", problem, ordinal, steps);
    }
    return this.watching ? atoms : undefined;
  }

  /** Whether a path leads from the open element at this depth to the innermost one. */
  private reaches({ descendant, steps }: ConstraintPath, from: number): boolean {
    const first = this.frames.length - steps.length;
    if (descendant ? first < from : first !== from) return false;
    return steps.every((step, index) => passes(step, this.frames[first + index] as Frame));
  }

  /** Visits the fields that are the innermost element, or this attribute of it. */
  private eachField(attribute: Name | undefined, visit: (target: Target, index: number) => void): void {
    for (const target of this.targets) {
      target.scope.constraint.fields.forEach(({ paths }, index) => {
        const found = paths.some(
          (path) =>
            (path.attribute && attribute ? passes(path.attribute, attribute) : path.attribute === attribute) &&
            this.reaches(path, target.depth),
        );
        if (found) visit(target, index);
      });
    }
  }

  private record(target: Target, index: number, atoms: readonly Atom[] | undefined): void {
    target.matches[index] = (target.matches[index] as number) + 1;
    target.keys[index] = atoms && keyOfAtoms(atoms);
    target.shown[index] = atoms ? showAtoms(atoms) : "";
  }

  private complain({ scope: { constraint }, ordinal }: Target, message: string): void {
    this.validation.report("identity", `${message} (${constraint.kind} "${constraint.name}")`, ordinal);
  }

  private close(target: Target): void {
    const { constraint, values } = target.scope;
    for (const [index, { source }] of constraint.fields.entries()) {
      const matches = target.matches[index] as number;
      if (matches > 1 || (matches === 0 && constraint.kind === "key")) {
        this.complain(target, `Expected one value at "${source}", found ${matches || "none"}`);
      }
      if (matches !== 1 || target.keys[index] === undefined) return;
    }

    const key = target.keys.join();
    const shown = target.shown.join(", ");
    const serials = values.get(key) ?? [];
    if (constraint.kind === "keyref") {
      const serial = this.serial++;
      serials.push(serial);
      if (this.knownDangling?.has(serial)) {
        this.complain(target, `Expected a value that "${constraint.refer}" has, found ${shown}`);
      }
    } else if (values.has(key)) this.complain(target, `Expected a unique value, found ${shown} again`);
    values.set(key, serials);
  }

  /** Resolves the keyrefs that end with an element, and hands its tables to its parent (§3.11.5). */
  private resolve(frame: Frame, ended: Scope[], parent: Frame | undefined): void {
    const tables = frame.tables ?? new Map<string, Map<string, boolean>>();
    for (const { constraint, values } of ended) {
      if (constraint.kind === "keyref") continue;
      const table = tables.get(constraint.name) ?? new Map<string, boolean>();
      for (const key of values.keys()) table.set(key, true);
      tables.set(constraint.name, table);
    }
    for (const { constraint, values } of ended) {
      if (constraint.refer === undefined) continue;
      for (const [key, serials] of values) {
        if (!tables.get(constraint.refer)?.get(key)) for (const serial of serials) this.dangling.push(serial);
      }
    }
    for (const [name, table] of tables) {
      if (parent === undefined || !this.scopes.some(({ constraint }) => constraint.refer === name)) continue;
      parent.tables ??= new Map();
      const merged = parent.tables.get(name) ?? new Map<string, boolean>();
      for (const [key, usable] of table) if (usable) merged.set(key, !merged.has(key));
      parent.tables.set(name, merged);
    }
  }
}

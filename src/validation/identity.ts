import type { XsdVersion } from "../builders/binding.js";
import {
  type Constraint,
  type ConstraintIndex,
  type ConstraintPath,
  type FieldPath,
  indexOf,
  type NameTest,
} from "../plan/constraint.js";
import type { Declaration } from "../plan/node.js";
import { show } from "../restrictions/messages.js";
import { cached } from "../text/cached.js";
import type { Cursor } from "../text/cursor.js";
import type { Name } from "../text/names.js";
import { type Atom, keyOfAtoms, type Validation } from "./validation.js";

/** A constraint, while the element that it is declared on is open. */
interface Scope {
  readonly constraint: Constraint;
  /** The values of a key or unique constraint; for a keyref, the references with their serial numbers. */
  readonly values: Map<string, number[]>;
}

/** An open element that has constraints. A constraint gets its scope when it first selects something. */
interface Owner {
  readonly constraints: ConstraintIndex;
  readonly depth: number;
  scopes: Map<Constraint, Scope> | undefined;
}

/** An element that a selector picked, while it is open. Unless it needs a key, it is made when a field first matches. */
interface Target {
  readonly scope: Scope;
  readonly ordinal: number;
  /** For each field, how many nodes it has matched, and the value of the last. */
  readonly matches: number[];
  readonly values: (readonly Atom[] | undefined)[];
}

/** That a constraint picks the element at some depth. `owner` and `target` are places among the open ones. */
interface Selection {
  readonly constraint: Constraint;
  readonly owner: number;
  readonly target: number;
  readonly depth: number;
}

/** A path of one of a target's fields. */
interface Hit {
  readonly pick: Selection;
  readonly path: FieldPath;
}

/**
 * What the constraints make of an element, which follows from the names that lead to it from the outermost element that
 * has any. So it is worked out once for all elements in that place, in any document.
 */
interface Route {
  readonly uri: string;
  readonly constraints: readonly Constraint[] | undefined;
  readonly picks: Selection[];
  /** The fields that lead to it or to its attributes. Only if there are any are its values collected. */
  readonly fields: Hit[];
  /** The attributes that `ignores` was last asked about, and its answer. */
  asked: readonly Name[] | undefined;
  ignored: boolean;
  /** By local name. */
  readonly next: Map<string, Route>;
}

/** Documents choose the places, so past this many below one element they are forgotten. */
const MOST_ROUTES = 20_000;

const NO_ATTRIBUTES: readonly Name[] = [];

const atlases = /* @__PURE__ */ new WeakMap<readonly Constraint[], Atlas>();

/** The routes that begin at one element. */
interface Atlas {
  readonly next: Map<string, Route>;
  size: number;
}

interface Frame extends Name {
  readonly nillable: boolean;
  readonly xsdVersion: XsdVersion | undefined;
  /** The IDs that identify it, where a version's rules are about those. */
  ids: Set<string> | undefined;
  readonly ordinal: number;
  readonly route: Route;
  /** Undefined for complex content, and null for nil. */
  value: readonly Atom[] | null | undefined;
  /** The values of constraints on descendants, which a keyref further out may refer to. False marks a clash. */
  tables: Map<string, Map<string, boolean>> | undefined;
}

function atlasOf(constraints: readonly Constraint[]): Atlas {
  if ((atlases.get(constraints)?.size ?? 0) > MOST_ROUTES) atlases.delete(constraints);
  return cached(atlases, constraints, () => ({ next: new Map(), size: 0 }));
}

function spares({ picks, fields }: Route, attributes: readonly Name[]): boolean {
  // An element that needs a key and has none is entered for the sake of that issue.
  if (attributes === NO_ATTRIBUTES && picks.some(({ constraint }) => constraint.kind === "key")) return false;
  return fields.every(({ path: { attribute } }) => attribute && !attributes.some((name) => passes(attribute, name)));
}

function hasReferences({ constraints }: Owner): boolean {
  return constraints.referred.size > 0;
}

function passes(test: NameTest, name: Name): boolean {
  return (test.local ?? name.local) === name.local && (test.uri ?? name.uri) === name.uri;
}

function showValues({ values }: Target): string {
  return values
    .map((atoms = []) => show(atoms.map(({ datatype, value }) => datatype.toJson(value)).join(" ")))
    .join(", ");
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
  private readonly owners: Owner[] = [];
  private readonly targets: (Target | undefined)[] = [];
  private atlas: Atlas | undefined = undefined;

  constructor(
    private validation: Validation,
    private readonly knownDangling?: ReadonlySet<number>,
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
  enter(
    name: Name & { xsdVersion?: XsdVersion | undefined },
    ordinal: number,
    constraints?: readonly Constraint[],
    nillable = false,
  ): boolean {
    if (this.muted) {
      this.missed++;
      return false;
    }
    const { frames, owners, targets } = this;
    const parent = frames.length === 0 ? undefined : frames[frames.length - 1];
    const { uri, local, xsdVersion = parent?.xsdVersion } = name;
    if (parent === undefined) this.atlas = atlasOf(constraints as readonly Constraint[]);
    const atlas = this.atlas as Atlas;
    const { next } = parent?.route ?? atlas;
    const known = next.get(local);
    const isNew = known === undefined || known.uri !== uri || known.constraints !== constraints;
    const route: Route = isNew
      ? { uri, constraints, picks: [], fields: [], asked: undefined, ignored: false, next: new Map() }
      : known;
    const depth = frames.push({
      uri,
      local,
      nillable,
      xsdVersion,
      ids: undefined,
      ordinal,
      route,
      value: undefined,
      tables: undefined,
    });
    if (constraints !== undefined) owners.push({ constraints: indexOf(constraints), depth, scopes: undefined });
    this.watching = true;

    if (isNew) {
      this.survey(route, local);
      if (++atlas.size <= MOST_ROUTES && local.length + uri.length < 500) next.set(local, route);
    }
    for (let index = 0; index < route.picks.length; index++) {
      const pick = route.picks[index];
      targets.push(pick.constraint.kind === "key" ? this.targetOf(pick) : undefined);
    }
    this.validation.collecting = route.fields.length > 0;
    return true;
  }

  /** Fills in the route of the innermost element. */
  private survey({ picks, fields }: Route, local: string): void {
    for (const [owner, { constraints, depth }] of this.owners.entries()) {
      for (const { constraint, path } of constraints.byLocal.get(local) ?? constraints.unnamed) {
        const last = picks.at(-1);
        // Two alternatives of one selector pick an element once.
        if ((last?.owner === owner && last.constraint === constraint) || !this.reaches(path, depth)) continue;
        picks.push({ constraint, owner, target: this.targets.length + picks.length, depth: this.frames.length });
      }
    }
    for (const { route } of this.frames) {
      for (const pick of route.picks) {
        for (const path of pick.constraint.paths) if (this.reaches(path, pick.depth)) fields.push({ pick, path });
      }
    }
  }

  private targetOf({ constraint, owner, depth }: Selection): Target {
    this.owners[owner].scopes ??= new Map();
    const scope = cached(this.owners[owner].scopes, constraint, () => ({ constraint, values: new Map() }));
    return { scope, ordinal: this.frames[depth - 1].ordinal, matches: [0], values: [undefined] };
  }

  /**
   * Whether it is known that no field is a child's value, or one of these attributes of it. Without `attributes`, the
   * child has only text, and the answer is whether it need not even be entered.
   */
  ignores({ uri, local, constraints }: Declaration, attributes = NO_ATTRIBUTES): boolean {
    const route = this.frames[this.frames.length - 1].route.next.get(local);
    if (route === undefined || route.uri !== uri || route.constraints !== constraints) return false;
    if (route.asked !== attributes) {
      route.asked = attributes;
      route.ignored = spares(route, attributes);
    }
    return route.ignored;
  }

  /** Whether a field is this attribute of the innermost element. */
  wants(name: Name): boolean {
    const fields = this.frames.at(-1)?.route.fields ?? [];
    return fields.some(({ path }) => path.attribute !== undefined && passes(path.attribute, name));
  }

  /** Takes the atoms of an attribute that was just bound or written. */
  attribute(name: Name, ordinal: number): void {
    const atoms = this.take(ordinal, name.local);
    if (atoms !== undefined) this.record(name, atoms);
  }

  /** Takes the atoms of an element's text. */
  text(ordinal: number): void {
    const atoms = this.take(ordinal, undefined);
    const frame = this.frames.at(-1);
    if (atoms !== undefined && frame !== undefined) frame.value = atoms;
  }

  /** Notes that the innermost element is nil. To the letter of XSD, only one that has a simple type is then a field. */
  nil(isSimple = true): void {
    const frame = this.frames.at(-1);
    if (frame !== undefined && !this.muted) frame.value = isSimple || !frame.xsdVersion ? null : undefined;
  }

  /** Leaves the innermost element. One that was not read after all leaves no trace. */
  leave(wasRead = true): void {
    const { frames, targets, owners } = this;
    const depth = frames.length;
    const frame = frames[depth - 1] as Frame;
    if (targets.length > 0) {
      if (wasRead) this.record(undefined, frame.value ?? undefined);
      for (let left = frame.route.picks.length; left > 0; left--) {
        const target = targets.pop();
        if (target !== undefined && wasRead) this.close(target);
      }
      this.validation.collecting = depth > 1 && (frames[depth - 2] as Frame).route.fields.length > 0;
    }
    const owner = (owners[owners.length - 1] as Owner).depth === depth ? owners.pop() : undefined;
    const referred = owner?.scopes !== undefined && (owner.constraints.referred.size > 0 || owners.some(hasReferences));
    if (referred || frame.tables !== undefined)
      this.resolve(frame, [...(owner?.scopes?.values() ?? [])], frames[depth - 2]);
    frames.pop();
    this.watching = frames.length > 0;
  }

  /** The references that have no target, now that the document has ended, if no walk has reported them yet. */
  unresolved(): ReadonlySet<number> | undefined {
    if (this.knownDangling !== undefined || this.serial === 0) return undefined;
    const ids = this.references.filter(([id]) => !this.ids?.has(id)).map(([, serial]) => serial);
    const serials = new Set([...this.dangling, ...ids]);
    return serials.size > 0 ? serials : undefined;
  }

  /** Checks the IDs and references among the atoms at hand, and gives the atoms if a constraint may want them. */
  private take(ordinal: number, attribute: string | undefined): Atom[] | undefined {
    const { validation } = this;
    const atoms = validation.atoms.length === 1 ? [validation.atoms.pop() as Atom] : validation.atoms.splice(0);
    if (this.muted) {
      this.missed++;
      return undefined;
    }
    for (const { datatype, value } of atoms) {
      const id = value as string;
      let problem: string | undefined;
      if (datatype.builtin === "ID") problem = this.addId(id, attribute !== undefined, ordinal === 0);
      else if (datatype.builtin === "ENTITY") {
        if (this.frames.at(-1)?.xsdVersion && this.source?.lacksUnparsedEntity?.(id))
          problem = `Expected an unparsed entity that the DOCTYPE declares, found ${show(id)}`;
      } else if (datatype.builtin === "IDREF" && !this.partial) {
        const serial = this.serial++;
        if (!this.ids?.has(id)) this.references.push([id, serial]);
        if (this.knownDangling?.has(serial))
          problem = `Expected the ID of an element, found ${show(id)}, which none has`;
      }
      if (problem === undefined) continue;
      validation.report(
        "identity",
        problem,
        ordinal,
        attribute === undefined ? [] : [{ local: attribute, attribute: true }],
      );
    }
    return this.targets.length > 0 ? atoms : undefined;
  }

  /** Notes an ID, and says what is wrong with it, if anything. */
  private addId(id: string, inAttribute: boolean, onRoot: boolean): string | undefined {
    // An ID in an element's text identifies the parent: XSD 1.1 §3.17.5.2.
    if (onRoot && !inAttribute && this.frames[0]?.xsdVersion === "1.1") return undefined;
    const owner = this.frames.at(inAttribute ? -1 : -2);
    if (owner?.xsdVersion === "1.1" && owner.ids?.has(id)) return undefined;
    this.ids ??= new Set();
    if (this.ids.has(id)) return `Expected an ID that is unique in the document, found ${show(id)} again`;
    this.ids.add(id);
    if (owner?.xsdVersion === undefined || (owner.xsdVersion === "1.0" && !inAttribute)) return undefined;
    owner.ids ??= new Set();
    owner.ids.add(id);
    const isSecond = owner.xsdVersion === "1.0" && owner.ids.size > 1;
    return isSecond
      ? `Expected one ID attribute, as XSD 1.0 allows no more, found a second with ${show(id)}`
      : undefined;
  }

  /** Whether a path leads from the open element at this depth to the innermost one. */
  private reaches({ descendant, steps }: ConstraintPath, from: number): boolean {
    const first = this.frames.length - steps.length;
    if (descendant ? first < from : first !== from) return false;
    for (let index = steps.length - 1; index >= 0; index--) {
      if (!passes(steps[index] as NameTest, this.frames[first + index] as Frame)) return false;
    }
    return true;
  }

  /** Gives a value to the fields that are this attribute of the innermost element, or else that element. */
  private record(attribute: Name | undefined, atoms: readonly Atom[] | undefined): void {
    const { route, value, nillable, local } = this.frames[this.frames.length - 1] as Frame;
    let last: Hit | undefined;
    for (const hit of route.fields) {
      const { pick, path } = hit;
      const { field } = path;
      if (!(path.attribute && attribute ? passes(path.attribute, attribute) : path.attribute === attribute)) continue;
      // Two alternatives of one field pick a node once.
      if (last?.pick === pick && last.path.field === field) continue;
      last = hit;
      this.targets[pick.target] ??= this.targetOf(pick);
      const target = this.targets[pick.target] as Target;
      target.matches[field] = (target.matches[field] ?? 0) + 1;
      target.values[field] = atoms;
      const { constraint } = target.scope;
      if (attribute !== undefined || (value !== undefined && !(nillable && constraint.kind === "key"))) continue;
      const found = value === undefined ? "has no simple value" : "may be nil";
      this.complain(target, `Expected a value at "${constraint.fields[field]}", but <${local}> ${found}`);
    }
  }

  private complain({ scope: { constraint }, ordinal }: Target, message: string): void {
    this.validation.report("identity", `${message} (${constraint.kind} "${constraint.name}")`, ordinal);
  }

  private close(target: Target): void {
    const { constraint, values } = target.scope;
    let key = "";
    for (let index = 0; index < constraint.fields.length; index++) {
      const matches = target.matches[index] ?? 0;
      if (matches > 1 || (matches === 0 && constraint.kind === "key")) {
        this.complain(target, `Expected one value at "${constraint.fields[index]}", found ${matches || "none"}`);
      }
      const atoms = target.values[index];
      if (matches !== 1 || atoms === undefined) return;
      // No text in XML has a NUL, so it can stand between the fields.
      key = index === 0 ? keyOfAtoms(atoms) : `${key}\0${keyOfAtoms(atoms)}`;
    }

    const known = values.get(key);
    const serials = known ?? [];
    if (known === undefined) values.set(key, serials);
    if (constraint.kind === "keyref") {
      const serial = this.serial++;
      serials.push(serial);
      if (!this.knownDangling?.has(serial)) return;
      this.complain(target, `Expected a value that "${constraint.refer}" has, found ${showValues(target)}`);
    } else if (known !== undefined) this.complain(target, `Expected a unique value, found ${showValues(target)} again`);
  }

  private isReferredTo(name: string): boolean {
    return this.owners.some(({ constraints }) => constraints.referred.has(name));
  }

  /** Resolves the keyrefs that end with an element, and hands its tables to its parent (§3.11.5). */
  private resolve(frame: Frame, ended: Scope[], parent: Frame | undefined): void {
    const tables = frame.tables ?? new Map<string, Map<string, boolean>>();
    for (const { constraint, values } of ended) {
      if (!ended.some((other) => other.constraint.refer === constraint.name) && !this.isReferredTo(constraint.name))
        continue;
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
      if (parent === undefined || !this.isReferredTo(name)) continue;
      parent.tables ??= new Map();
      const merged = parent.tables.get(name) ?? new Map<string, boolean>();
      for (const [key, usable] of table) if (usable) merged.set(key, !merged.has(key));
      parent.tables.set(name, merged);
    }
  }
}

import type { XsdVersion } from "../../builders/binding.js";
import { type Constraint, type ConstraintPath, type FieldPath, indexOf, type NameTest } from "../../plan/constraint.js";
import { cached } from "../../text/cached.js";
import type { Name } from "../../text/names.js";

/** What identity constraints need to know of an element. */
export interface Named extends Name {
  readonly constraints?: readonly Constraint[] | undefined;
  readonly xsdVersion?: XsdVersion | undefined;
}

/** That a constraint picks the element at some depth. */
export interface Selection {
  readonly constraint: Constraint;
  readonly depth: number;
  /** The element that the constraint is declared on. */
  readonly owner: Route;
  /** Which of the open rows takes its fields. Constraints that have the same fields use the row of the first. */
  readonly row: number;
  readonly fills: boolean;
}

/** A path of one of a picked element's fields. */
export interface Hit {
  readonly pick: Selection;
  readonly path: FieldPath;
}

/** Documents choose the places, so past this many below one element they are forgotten. */
const MOST_ROUTES = 20_000;

/** The routes that begin at one element. */
interface Atlas {
  readonly next: Map<string, Route>;
  size: number;
}

const atlases = /* @__PURE__ */ new WeakMap<readonly Constraint[], Atlas>();

export function passes(test: NameTest, name: Name): boolean {
  return (test.local ?? name.local) === name.local && (test.uri ?? name.uri) === name.uri;
}

/**
 * What the constraints make of an element, which follows from the names that lead to it from the outermost element that
 * has any. So it is worked out once for all elements in that place, in any document.
 */
export class Route implements Name {
  readonly uri: string;
  readonly local: string;
  readonly constraints: readonly Constraint[] | undefined;
  readonly xsdVersion: XsdVersion | undefined;
  readonly depth: number;
  /** The elements that have constraints, up to this one. */
  readonly owners: readonly Route[];
  readonly picks: Selection[] = [];
  /** How many rows are open, with those of its picks. */
  rows: number;
  /** The fields that are its value, and those that are its attributes. */
  readonly value: Hit[] = [];
  readonly attributes: Hit[] = [];
  readonly collects: boolean;
  /** Whether it is of no interest so long as it has neither attributes nor children. */
  readonly idle: boolean;
  /** By local name. */
  readonly next = new Map<string, Route>();

  constructor(
    readonly atlas: Atlas,
    readonly parent: Route | undefined,
    { uri, local, constraints, xsdVersion }: Named,
  ) {
    this.uri = uri;
    this.local = local;
    this.constraints = constraints;
    this.xsdVersion = xsdVersion ?? parent?.xsdVersion;
    this.depth = (parent?.depth ?? -1) + 1;
    this.owners = constraints === undefined ? (parent as Route).owners : [...(parent?.owners ?? []), this];
    this.rows = parent?.rows ?? 0;
    for (const owner of this.owners) this.select(owner);
    this.findFields();
    this.collects = this.value.length + this.attributes.length > 0;
    this.idle = this.value.length === 0 && !this.picks.some(({ constraint }) => constraint.kind === "key");
  }

  /** Whether a keyref that is in force here refers to a constraint. */
  refersTo(name: string): boolean {
    return this.owners.some(({ constraints }) => indexOf(constraints as Constraint[]).referred.has(name));
  }

  private select(owner: Route): void {
    const { picks, depth } = this;
    const { byLocal, unnamed } = indexOf(owner.constraints as readonly Constraint[]);
    for (const { constraint, path } of byLocal.get(this.local) ?? unnamed) {
      const last = picks.at(-1);
      // Two alternatives of one selector pick an element once.
      if ((last?.owner === owner && last.constraint === constraint) || !this.isAt(path, owner.depth)) continue;
      const fields = JSON.stringify(constraint.paths);
      const twin = picks.find((pick) => JSON.stringify(pick.constraint.paths) === fields);
      const row = twin?.row ?? this.rows++;
      picks.push({ constraint, depth, owner, row, fills: twin === undefined });
    }
  }

  private findFields(): void {
    const picks: Selection[] = [];
    for (let route: Route | undefined = this; route?.rows; route = route.parent) picks.unshift(...route.picks);
    for (const pick of picks) {
      for (const path of pick.constraint.paths) {
        if (!this.isAt(path, pick.depth)) continue;
        const last = this.value.at(-1);
        // Two alternatives of one field pick a node once.
        const isNew = last?.pick !== pick || last.path.field !== path.field;
        if (path.attribute === undefined ? isNew : pick.fills) {
          (path.attribute === undefined ? this.value : this.attributes).push({ pick, path });
        }
      }
    }
  }

  /** Whether a path leads here from the element at this depth. */
  private isAt({ descendant, steps }: ConstraintPath, from: number): boolean {
    const start = this.depth - steps.length;
    if (descendant ? start < from : start !== from) return false;
    let route: Route = this;
    for (let index = steps.length - 1; index >= 0; index--, route = route.parent as Route) {
      if (!passes(steps[index], route)) return false;
    }
    return true;
  }
}

/** The route of an element. One without a parent has constraints. */
export function routeTo(parent: Route | undefined, name: Named): Route {
  const { uri, local, constraints } = name;
  const atlas = parent === undefined ? atlasOf(constraints as readonly Constraint[]) : parent.atlas;
  const { next } = parent ?? atlas;
  const known = next.get(local);
  if (known !== undefined && known.uri === uri && known.constraints === constraints) return known;
  const route = new Route(atlas, parent, name);
  if (++atlas.size <= MOST_ROUTES && local.length + uri.length < 500) next.set(local, route);
  return route;
}

function atlasOf(constraints: readonly Constraint[]): Atlas {
  if ((atlases.get(constraints)?.size ?? 0) > MOST_ROUTES) atlases.delete(constraints);
  return cached(atlases, constraints, () => ({ next: new Map(), size: 0 }));
}

import type { Bounds } from "../builders/content/model.js";
import type { Body, ElementNode } from "../plan/node.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { type KeyScope, Keys } from "./identity.js";
import type { Random } from "./random.js";

const MOST_ITEMS = 10_000;

/** Where in the document a value is being made. */
export interface Place {
  readonly search: Search;
  readonly path: string;
  readonly element?: ElementNode | undefined;
  readonly keys?: KeyScope | undefined;
  /** The types of the enclosing elements. */
  readonly bodies: readonly Body[];
  /** How many more levels of complex types there may be. */
  readonly room: number;
  /** How many more optional parts and free choices may nest. With none left, only what must be is made. */
  readonly reach: number;
  /** That an optional part is made. */
  readonly chance: number;
  /** Set once a refinement or assertion has failed, so that less usual values are worth a try: texts that it names. */
  readonly hints?: readonly string[] | undefined;
}

/** Thrown when a part cannot be made, for the nearest choice or optional part to do without it. */
export class Unmet {
  constructor(
    readonly path: string,
    readonly reason: string,
    /** What it lacks that another try might have: an ID or key to refer to, or room to nest. */
    readonly lacks?: "target" | "room",
  ) {}

  toError(): XmlSchemaError {
    return new XmlSchemaError(`Cannot make a sample of ${this.path || "/"}: ${this.reason}`);
  }
}

/** Thrown when a sample has too many parts that it could do without. */
export class TooLarge {}

/** The state of a backtracking search for one document. */
export class Search {
  /** What takes back each thing that has been noted, should the part that it is in be dropped. */
  readonly undo: (() => unknown)[] = [];
  readonly keys = new Keys(this.undo);
  /** The most room that each type was found not to fit in. */
  readonly tooDeep = new Map<Body, number>();
  /** Whether there is a one-way transform, which keeps the value from being written. */
  isOneWay = false;
  /** How many values have been tried. */
  tries = 0;

  constructor(
    readonly random: Random,
    /** Counts one try at a value, and throws if there have been too many: with `rule`, the one that is failing. */
    readonly step: (path: string, rule?: Unmet) => void,
    /** How many more optional parts and free choices the document may have. */
    private spare: number,
  ) {}

  /** Makes a part; or else gives the reason, and leaves no trace. */
  attempt<T>(make: () => T): T | Unmet {
    const mark = this.undo.length;
    try {
      return make();
    } catch (error) {
      if (!(error instanceof Unmet)) throw error;
      this.rollBack(mark);
      return error;
    }
  }

  rollBack(mark: number): void {
    for (const undo of this.undo.splice(mark).reverse()) undo();
  }

  /** Makes each part. One that needs something to refer to waits until the others have made that. */
  each<Part, T>(parts: readonly Part[], make: (part: Part) => T): T[] {
    const made: T[] = [];
    const waiting = [...parts.keys()].map((index) => ({ index, targets: -1, unmet: undefined as Unmet | undefined }));
    for (const { index, targets, unmet } of waiting) {
      if (targets === this.keys.size) throw unmet;
      const result = this.attempt(() => make(parts[index]));
      if (!(result instanceof Unmet)) made[index] = result;
      else if (result.lacks === "target") waiting.push({ index, targets: this.keys.size, unmet: result });
      else throw result;
    }
    return made;
  }

  /** Makes the first option that can be made. Out of reach, that is the shallowest, which ends any recursion. */
  oneOf<Option, T>(place: Place, options: readonly Option[], make: (option: Option, place: Place) => T): T {
    if (options.length === 1) return make(options[0], place);
    const inner = place.reach > 0 ? this.spend(place) : place;
    let failures = [new Unmet(place.path, "there is no type or element that may stand here")];
    let left = options;
    for (let room = place.reach > 0 ? place.room : 0; room <= place.room && left.length > 0; room++) {
      failures = [];
      for (const option of left) {
        const result = this.attempt(() => make(option, { ...inner, room }));
        if (!(result instanceof Unmet)) return result;
        failures.push(result);
      }
      left = left.filter((_, index) => failures[index].lacks === "room");
    }
    throw failures.find(({ lacks }) => lacks === "room") ?? failures.find(({ lacks }) => lacks) ?? failures[0];
  }

  /** Makes the occurrences that there must be, and perhaps more. */
  several<T>(place: Place, { min, max }: Bounds, make: (place: Place, index: number) => T, isLeaf = false): T[] {
    if (min > MOST_ITEMS) throw new Unmet(place.path, `it needs ${min} items, and a sample has at most ${MOST_ITEMS}`);
    const items = this.each([...new Array(min).keys()], (index) => make(place, index));
    // Leaves go one step further than the rest, or the innermost elements would be empty.
    if (place.reach + Number(isLeaf) <= 0) return items;
    const another = place.chance * (place.hints ? 0.8 : 0.4);
    while (items.length < max && this.random.next() < (items.length === 0 ? place.chance : another)) {
      const item = this.attempt(() => make(this.spend(place), items.length));
      if (item instanceof Unmet) break;
      items.push(item);
    }
    return items;
  }

  /** The place within a part that the document could do without. */
  spend(place: Place): Place {
    if (--this.spare < 0) throw new TooLarge();
    this.undo.push(() => this.spare++);
    return { ...place, reach: place.reach - 1 };
  }
}

import { isDictionary } from "../validation/record.js";
import type { Origin } from "./patcher.js";
/** Knows the items of the user's copy by their identity, wherever they have been moved to. */
export class Origins {
  private asked = 0;
  private index: Map<unknown[], number> | undefined = undefined;
  private all: Set<unknown> | undefined = undefined;
  private places: Map<unknown, Origin> | undefined = undefined;

  constructor(
    /** Old arrays, each followed by the copies of its items. */
    private readonly lists: readonly unknown[][],
    /** Walks the whole source to find where each was read from. Only a move to another array needs that. */
    private readonly survey: () => Map<unknown, Origin>,
  ) {}

  /** The copies of an old array's items. Most edits ask about a few arrays, for which an index would not pay. */
  copiesOf(array: unknown[]): unknown[] | undefined {
    const { lists } = this;
    if (++this.asked === 8) this.index = new Map(lists.map((list, at) => [list, at]));
    const at = this.index === undefined ? lists.indexOf(array) : (this.index.get(array) ?? -1);
    return at < 0 ? undefined : lists[at + 1];
  }

  private has(item: unknown): boolean {
    this.all ??= new Set(this.lists.flatMap((list, at) => (at % 2 === 1 ? list : [])));
    return typeof item === "object" && item !== null && this.all.has(item);
  }

  of(item: unknown): Origin | undefined {
    if (typeof item !== "object" || !this.has(item)) return undefined;
    this.places ??= this.survey();
    return this.places.get(item);
  }

  /** Whether a value has such an item below it. Each object on the way there is added to `carriers`. */
  areWithin(value: unknown, carriers: Set<unknown>): boolean {
    if (this.lists.length === 0 || !(Array.isArray(value) || isDictionary(value))) return false;
    const found = Object.values(value).filter(
      (part) => (Array.isArray(value) && this.has(part)) || this.areWithin(part, carriers),
    );
    if (found.length > 0) carriers.add(value);
    return found.length > 0;
  }
}

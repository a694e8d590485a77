import { isDictionary } from "../validation/record.js";
import type { Origin } from "./patcher.js";
/** Knows the items of the user's copy by their identity, wherever they have been moved to. */
export class Origins {
  private all: Set<unknown> | undefined = undefined;
  private places: Map<unknown, Origin> | undefined = undefined;

  constructor(
    /** The copies of each old array's items. */
    readonly copies: ReadonlyMap<unknown[], unknown[]>,
    /** Walks the whole source to find where each was read from. Only a move to another array needs that. */
    private readonly survey: () => Map<unknown, Origin>,
  ) {}

  private has(item: unknown): boolean {
    this.all ??= new Set([...this.copies.values()].flat());
    return typeof item === "object" && item !== null && this.all.has(item);
  }

  of(item: unknown): Origin | undefined {
    if (typeof item !== "object" || !this.has(item)) return undefined;
    this.places ??= this.survey();
    return this.places.get(item);
  }

  /** Whether a value has such an item below it. Each object on the way there is added to `carriers`. */
  areWithin(value: unknown, carriers: Set<unknown>): boolean {
    if (this.copies.size === 0 || !(Array.isArray(value) || isDictionary(value))) return false;
    const found = Object.values(value).filter(
      (part) => (Array.isArray(value) && this.has(part)) || this.areWithin(part, carriers),
    );
    if (found.length > 0) carriers.add(value);
    return found.length > 0;
  }
}

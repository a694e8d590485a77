import { isDictionary } from "../../builders/any-element.js";
import type { Element } from "../document/element.js";
import { type CopiedArray, type Copy, compare } from "../values.js";
import type { Entry } from "./entries.js";

/** Where in the source an item of an array was read from. */
export interface Origin {
  readonly element: Element;
  readonly entry: Entry;
}

const isContainer = (value: unknown): value is object => Array.isArray(value) || isDictionary(value);

/** Knows the items of the user's changed copy by their identity, wherever they have been moved to. */
export class Origins {
  /** The objects on the way to a moved item. They are walked even where they equal the old ones. */
  readonly carriers = new Set<unknown>();
  private readonly arrays: readonly CopiedArray[];
  private index: Map<unknown[], unknown[]> | undefined = undefined;
  private known: Set<unknown> | undefined = undefined;
  private present: Set<unknown> | undefined = undefined;

  /** A whole new value has no copy, and so no item of it is known. */
  constructor(private readonly copy: Copy | undefined) {
    this.arrays = copy?.arrays ?? [];
    // Items that look alike can differ in their comments, and in what the schema passes over.
    const reordered = new Set(this.arrays.map((array) => this.reorderingOf(array)).filter(Boolean));
    if (reordered.size > 0) this.markCarriers(copy?.value, (array) => reordered.has(array));
  }

  /** What an array is now, if it has the same values as before but other items. */
  private reorderingOf({ original, items, holder, key }: CopiedArray): unknown[] | undefined {
    const now: unknown = Reflect.get(holder, key);
    if (!Array.isArray(now) || now.length !== items.length) return undefined;
    if (now.every((item, at) => item === items[at]) || compare(original, now) === false) return undefined;
    return now.some((item, at) => item !== items[at] && this.isKnown(item)) ? now : undefined;
  }

  /** The copies of an old array's items. */
  copiesOf(array: unknown[]): unknown[] | undefined {
    this.index ??= new Map(this.arrays.map(({ original, items }) => [original, items]));
    return this.index.get(array);
  }

  /** Whether an item was read from the source. */
  isKnown(item: unknown): boolean {
    if (typeof item !== "object" || item === null) return false;
    this.known ??= new Set(this.arrays.flatMap(({ items }) => items));
    return this.known.has(item);
  }

  /** Whether an item is still in some array of the value. */
  isPresent(item: unknown): boolean {
    if (typeof item !== "object" || item === null) return false;
    this.present ??= itemsIn(this.copy?.value, new Set());
    return this.present.has(item);
  }

  /** Whether a new value has items below it that were read from the source. */
  areWithin(value: unknown): boolean {
    return this.arrays.length > 0 && this.markCarriers(value, (array) => array.some((item) => this.isKnown(item)));
  }

  private markCarriers(value: unknown, test: (array: unknown[]) => boolean): boolean {
    if (!isContainer(value)) return false;
    let isCarrier = Array.isArray(value) && test(value);
    for (const part of Object.values(value)) if (this.markCarriers(part, test)) isCarrier = true;
    if (isCarrier) this.carriers.add(value);
    return isCarrier;
  }
}

function itemsIn(value: unknown, items: Set<unknown>): Set<unknown> {
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === "object" && !items.has(item)) itemsIn(item, items.add(item));
  } else if (isDictionary(value)) for (const key in value) itemsIn(value[key], items);
  return items;
}

/** Named values in document order, where a name may occur more than once. */
export class MultiMap implements Iterable<[name: string, value: string]> {
  readonly entries: [name: string, value: string][];

  constructor(entries: Iterable<readonly [name: string, value: string]> = []) {
    this.entries = Array.from(entries, ([name, value]) => [name, value]);
  }

  /** Each name with one of its values, in document order. */
  [Symbol.iterator](): IterableIterator<[name: string, value: string]> {
    return this.entries.values();
  }

  /** The first value of a name. */
  get(name: string): string | undefined {
    return this.getAll(name)[0];
  }

  /** Every value of a name. */
  getAll(name: string): string[] {
    return this.entries.filter(([key]) => key === name).map(([, value]) => value);
  }

  /** Adds a value, and keeps those that the name already has. */
  append(name: string, value: string): void {
    this.entries.push([name, value]);
  }
}

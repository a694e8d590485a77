type Entry<T> = { message: T } | { error: unknown };

type Ending = { error: unknown } | "clean";

/** How many bytes are read ahead of a consumer who is behind. */
const READ_AHEAD = 65_536;

/** What has arrived and is not yet asked for, in order: messages, the errors of invalid ones, and the end. */
export class Inbox<T> {
  private entries: Entry<T>[] = [];
  private taken = 0;
  private readAhead = 0;
  private ending: Ending | undefined;
  private readonly takers: (() => void)[] = [];
  private onRoom: (() => void) | undefined;

  put(entry: Entry<T>): void {
    if (this.ending !== undefined) return;
    this.entries.push(entry);
    this.takers.shift()?.();
  }

  /** Nothing more will be put. An error is thrown once the entries before it have been taken. */
  end(ending: Ending): void {
    this.ending ??= ending;
    for (const wake of this.takers.splice(0)) wake();
    this.onRoom?.();
  }

  /** Ends at once, in place of any other ending, and drops the entries. */
  cancel(ending: Ending): void {
    this.ending = ending;
    this.clear();
    this.end(ending);
  }

  private clear(): void {
    this.entries = [];
    this.taken = this.readAhead = 0;
    this.onRoom?.();
  }

  async take(): Promise<IteratorResult<T, undefined>> {
    while (this.entries.length === 0) {
      if (this.ending === "clean") return { done: true, value: undefined };
      if (this.ending !== undefined) throw this.ending.error;
      await new Promise<void>((wake) => this.takers.push(wake));
    }
    const entry = this.entries[this.taken++];
    if (this.taken === this.entries.length) this.clear();
    if ("error" in entry) throw entry.error;
    return { done: false, value: entry.message };
  }

  /** Counts bytes that were read, and waits if the consumer is too far behind for more. */
  async room(bytes: number): Promise<void> {
    if (this.entries.length === 0 || this.ending !== undefined) return;
    this.readAhead += bytes;
    if (this.readAhead < READ_AHEAD) return;
    await new Promise<void>((resume) => {
      this.onRoom = resume;
    });
  }
}

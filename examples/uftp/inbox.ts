import { Refusal } from "./delivery.js";

/** How many message IDs are remembered, to tell a second delivery from a new message. */
const REMEMBERED = 100_000;

/** A queue for each sender: its messages are handled in order, and it holds up nobody else's. */
export class Inbox {
  readonly #queues = new Map<string, (() => Promise<void>)[]>();
  readonly #running = new Set<Promise<void>>();
  readonly #seen = new Set<string>();

  constructor(readonly capacity: number) {}

  /** Queues a job that never rejects, unless its message has come before. */
  add(sender: string, messageId: string, job: () => Promise<void>): void {
    const id = `${sender} ${messageId.toLowerCase()}`;
    if (this.#seen.has(id)) return;
    const queue = this.#queues.get(sender) ?? [];
    if (queue.length >= this.capacity) throw new Refusal(429, `The queue for ${sender} is full`);

    this.#seen.add(id);
    if (this.#seen.size > REMEMBERED) this.#seen.delete(this.#seen.values().next().value as string);
    if (queue.push(job) > 1) return;
    this.#queues.set(sender, queue);
    const run = this.#drain(sender, queue).finally(() => this.#running.delete(run));
    this.#running.add(run);
  }

  /** Resolves when every queue is empty. */
  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  async #drain(sender: string, queue: (() => Promise<void>)[]): Promise<void> {
    // The acknowledgement goes out first.
    await new Promise(setImmediate);
    for (; queue.length > 0; queue.shift()) await queue[0]();
    this.#queues.delete(sender);
  }
}

import { covers } from "./automaton.js";
import type { Token } from "./particle.js";
import type { State } from "./state.js";

/** Why no order of the fields' values fits a content model. */
export interface ModelViolation {
  readonly rule: "required" | "unexpected" | "limit";
  /** The field that is missing or has no place, where it is just one. */
  readonly key: string | undefined;
  readonly message: string;
}

export type Arrangement = Token[] | ModelViolation;

interface Queue {
  readonly tokens: readonly Token[];
  taken: number;
}

/**
 * Finds an order in which the occurrences of flat fields fit a content model, keeping the order within each field.
 * The first try nearly always fits; the search backtracks, and remembers its dead ends, for models such as `(a+, b)*`.
 */
export function arrange(
  start: State,
  occurrences: ReadonlyMap<string, readonly Token[]>,
  /** A further rule on what may come next, given how many occurrences of each field have come. */
  mayFollow?: (key: string, taken: (key: string) => number) => boolean,
): Arrangement {
  const queues = new Map<string, Queue>();
  let total = 0;
  for (const [key, tokens] of occurrences) {
    queues.set(key, { tokens, taken: 0 });
    total += tokens.length;
  }

  const order: Token[] = [];
  const trail: { state: State; option: number }[] = [];
  const deadEnds = new Map<State, Set<string>>();
  const progress = (): string => Array.from(queues.values(), ({ taken }) => taken).join();
  const takenOf = (key: string): number => (queues.get(key) as Queue).taken;
  let furthest: ModelViolation | undefined;
  let furthestLength = -1;
  let state = start;
  let option = 0;

  for (let steps = 200_000 + 50 * total; steps > 0; steps--) {
    if (order.length === total && state.accepting) return order;
    const { expected } = state;
    let next: Token | undefined;
    if (option === 0 && deadEnds.get(state)?.has(progress())) option = expected.length;
    while (next === undefined && option < expected.length) {
      const wanted = expected[option++] as Token;
      const queue = queues.get(wanted.key);
      const token = queue?.tokens[queue.taken];
      if (token !== undefined && covers(wanted, token) && (mayFollow?.(token.key, takenOf) ?? true)) next = token;
    }
    if (next !== undefined) {
      trail.push({ state, option });
      order.push(next);
      (queues.get(next.key) as Queue).taken++;
      state = state.after(next) as State;
      option = 0;
      continue;
    }

    if (order.length > furthestLength) {
      furthestLength = order.length;
      furthest = explain(state, queues, order.at(-1));
    }
    deadEnds.set(state, (deadEnds.get(state) ?? new Set<string>()).add(progress()));
    const back = trail.pop();
    if (back === undefined) return furthest as ModelViolation;
    (queues.get((order.pop() as Token).key) as Queue).taken--;
    ({ state, option } = back);
  }
  const { key, message } = furthest as ModelViolation;
  return { rule: "limit", key, message: `Gave up looking for an order that fits the content model. ${message}` };
}

function nameOf({ key, branch }: Token): string {
  return branch === undefined ? `"${key}"` : `"${key}.${branch}"`;
}

function explain(state: State, queues: Map<string, Queue>, last: Token | undefined): ModelViolation {
  const left = [...queues.values()].flatMap(({ tokens, taken }) => tokens[taken] ?? []);
  const extra = left.find((token) => state.skipTo(token) === undefined) ?? (state.accepting ? left[0] : undefined);
  if (extra !== undefined) {
    const place = last === undefined ? "" : ` beside ${nameOf(last)}`;
    return {
      rule: "unexpected",
      key: extra.key,
      message: `The content model has no place for ${nameOf(extra)}${place}`,
    };
  }
  const { expected } = state;
  const names = expected.map(nameOf).join(" or ") || "content that nothing can match";
  const key = expected.length === 1 ? expected[0]?.key : undefined;
  return { rule: "required", key, message: `Expected ${names}, found none` };
}

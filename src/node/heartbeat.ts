import { boundOf, TIMEOUT } from "../http/deadline.js";

/**
 * How a link shows that it is alive, and notices that its peer is not. `Beat` is inferred by itself, since TypeScript
 * would otherwise widen the literals that `message` returns.
 */
export interface Heartbeat<Incoming, Outgoing, Beat = Outgoing> {
  /** Sent whenever nothing else has been for `interval`. A function makes a new one each time. */
  message?: NoInfer<Outgoing> | (() => Beat);
  /** Milliseconds. The default is 10,000. */
  interval?: number;
  /** Gives the answer to a message that is the peer's heartbeat, which is then not handed on; else undefined. */
  reply?: NoInfer<(message: Incoming) => Outgoing | undefined>;
  /** Milliseconds of silence after which the peer is taken for dead. The default is three intervals. */
  timeout?: number;
}

/** The two periods of a heartbeat, each `Infinity` where it does not apply. */
export function periodsOf<I, O>(heartbeat: Heartbeat<I, O> | undefined): { interval: number; silence: number } {
  if (heartbeat === undefined) return { interval: Infinity, silence: Infinity };
  const interval = boundOf("heartbeat.interval", heartbeat.interval, TIMEOUT / 3);
  const silence = boundOf("heartbeat.timeout", heartbeat.timeout, 3 * interval);
  return { interval: heartbeat.message === undefined ? Infinity : interval, silence };
}

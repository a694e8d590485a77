import type { Duplex } from "node:stream";
import type * as z from "zod";
import { $ZodError } from "zod/v4/core";
import { boundOf, startTimer, TIMEOUT } from "../http/deadline.js";
import { TransportError } from "../http/transport-error.js";
import type { Draft, ReadOptions, WriteOptions, XmlError } from "../index.js";
import * as xml from "../xml.js";
import { Connection, LINGER } from "./connection.js";
import { type Heartbeat, periodsOf } from "./heartbeat.js";
import { Inbox } from "./inbox.js";

type Schema = z.core.$ZodType;

/** The messages of a link, and read options for those that arrive. `limits.recordSize` bounds each. */
export interface LinkOptions<In extends Schema, Out extends Schema, Beat = Draft<Out>> extends ReadOptions {
  incoming: In;
  outgoing: Out;
  heartbeat?: Heartbeat<z.output<In>, Draft<Out>, Beat>;
  /** Is given the error of each invalid message. Without it, the error is thrown in the message's place. */
  onError?: (error: XmlError) => void;
  /** Write options for the messages that are sent. */
  write?: WriteOptions;
  /** Milliseconds for connecting, and for the peer to take a message. The default is 30,000. */
  timeout?: number;
  /** Breaks the link at once, with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Typed messages both ways. Iteration ends when either side closes, and leaving a loop early closes the link. After the
 * `ZodError` of an invalid message the link is still open, and reading again gives the next.
 */
export interface Link<Incoming, Outgoing> extends AsyncIterable<Incoming> {
  /** Validates a message and sends it. Resolves once the system has taken it, so awaiting it gives back-pressure. */
  send(message: Outgoing): Promise<void>;
  /** The next message, or undefined if the link has closed. */
  receive(): Promise<Incoming | undefined>;
  /** Sends what is waiting and closes. Messages that were not yet received are dropped. */
  close(): Promise<void>;
}

/** Past this many unsent messages, a peer's heartbeats wait for their answers to leave. */
const BACKLOG = 1024;

class SocketLink<In extends Schema, Out extends Schema> implements Link<z.output<In>, Draft<Out>> {
  private readonly connection: Connection;
  private readonly inbox = new Inbox<z.output<In>>();
  private readonly pulse: ReturnType<typeof setTimeout> | undefined;
  private linger: ReturnType<typeof setTimeout> | undefined;
  private peerEnded = false;

  constructor(
    socket: Duplex,
    private readonly options: LinkOptions<In, Out>,
  ) {
    const { incoming, heartbeat, signal } = options;
    const { interval, silence } = periodsOf(heartbeat);
    const timeout = boundOf("timeout", options.timeout, TIMEOUT);
    signal?.throwIfAborted();
    const onError = options.onError ?? ((error: XmlError): void => this.inbox.put({ error }));
    const messages = xml.messages(incoming, this.chunks(), { ...options, signal: undefined, onError });

    this.connection = new Connection(socket, { timeout, silence });
    this.pulse = startTimer(interval, () => this.beat());
    const onAbort = (): void => {
      this.inbox.cancel({ error: signal?.reason });
      this.connection.fail(signal?.reason);
    };
    signal?.addEventListener("abort", onAbort);
    this.connection.closed.then(() => {
      clearTimeout(this.pulse);
      clearTimeout(this.linger);
      signal?.removeEventListener("abort", onAbort);
    });
    this.pump(messages);
  }

  async send(message: Draft<Out>): Promise<void> {
    const bytes = xml.toBytes(this.options.outgoing, message, this.options.write);
    if (this.connection.writable) {
      this.pulse?.refresh();
      this.linger?.refresh();
    }
    return this.connection.write(bytes);
  }

  async receive(): Promise<z.output<In> | undefined> {
    return (await this.next()).value;
  }

  close(): Promise<void> {
    this.inbox.cancel("clean");
    return this.connection.close();
  }

  // Not a generator, which would be finished by the first invalid message.
  [Symbol.asyncIterator](): AsyncIterator<z.output<In>, undefined> {
    return {
      next: () => this.next(),
      return: () => this.close().then(() => ({ done: true, value: undefined })),
    };
  }

  private async next(): Promise<IteratorResult<z.output<In>, undefined>> {
    if (this.connection.writable) this.linger?.refresh();
    const result = await this.inbox.take();
    if (result.done) await this.finish();
    return result;
  }

  private async *chunks(): AsyncGenerator<Uint8Array | string> {
    for await (const chunk of this.connection.chunks()) {
      yield chunk;
      await this.inbox.room(chunk.length);
    }
    this.peerEnded = true;
  }

  /** Reads whether or not anyone is asking, so that heartbeats are answered and the peer's end is seen. */
  private async pump(messages: AsyncIterable<z.output<In>>): Promise<void> {
    const { connection, inbox } = this;
    try {
      for await (const message of messages) {
        const answer = this.options.heartbeat?.reply?.(message);
        if (answer === undefined) inbox.put({ message });
        else if (connection.backlog < BACKLOG) this.signOfLife(answer);
        else await this.signOfLife(answer);
      }
    } catch (cause) {
      const cutOff = this.peerEnded && cause instanceof $ZodError;
      const message = `The connection to ${connection.peer} ended in the middle of a message`;
      const error = cutOff ? new TransportError("truncated", message, { cause }) : cause;
      // A link that is closing has asked for no more, and must still send what it has.
      if (connection.writable) this.fail(error);
      else inbox.end({ error });
      return;
    }
    inbox.end("clean");
    // Our side stays open while the consumer is still at work on the peer's last messages.
    if (connection.writable) this.linger = setTimeout(() => this.finish(), LINGER);
  }

  /** A failure here goes to the `send` whose message it cost. */
  private finish(): Promise<void> {
    return this.connection.close().catch(() => {});
  }

  private beat(): void {
    const message = this.options.heartbeat?.message;
    try {
      if (this.connection.backlog > 0) this.pulse?.refresh();
      else this.signOfLife(typeof message === "function" ? (message as () => Draft<Out>)() : (message as Draft<Out>));
    } catch (error) {
      this.fail(error);
    }
  }

  private async signOfLife(message: Draft<Out>): Promise<void> {
    if (!this.connection.writable || this.peerEnded) return;
    await this.send(message).catch((error: unknown) => {
      // The reading side meets a broken connection for itself, after the messages that came before.
      if (!(error instanceof TransportError)) this.fail(error);
    });
  }

  private fail(error: unknown): void {
    this.inbox.end({ error });
    this.connection.fail(error);
  }
}

/** A link over a socket that a server has accepted, or over any other duplex stream. The link owns it from now on. */
export function accept<In extends Schema, Out extends Schema, const Beat extends Draft<Out> = Draft<Out>>(
  socket: Duplex,
  options: LinkOptions<In, Out, Beat>,
): Link<z.output<In>, Draft<Out>> {
  try {
    return new SocketLink<In, Out>(socket, options);
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

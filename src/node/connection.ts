import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { startTimer } from "../http/deadline.js";
import { connectionError, TransportError } from "../http/transport-error.js";

/** How to trust a private CA. */
export const TRUST = "set tls: { ca }";

/** How long one side waits for the other to finish, once that has gone quiet. */
export const LINGER = 2000;

type Timer = ReturnType<typeof setTimeout> | undefined;

export function addressOf(host: string, port: number | undefined): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** The bytes of a socket both ways, with every wait bounded. */
export class Connection {
  readonly peer: string;
  /** Why the connection broke, if it did. */
  failure: { error: unknown } | undefined;
  /** Settles once the socket is gone. */
  readonly closed: Promise<void>;

  private closing: Promise<void> | undefined;
  /** The ways to reject the writes that the system has not yet taken. */
  private readonly writes = new Set<(error: unknown) => void>();
  private stall: Timer;
  private linger: Timer;

  constructor(
    private readonly socket: Duplex,
    private readonly periods: { timeout: number; silence: number },
  ) {
    const net = socket as Partial<Socket>;
    this.peer = net.remoteAddress === undefined ? "the peer" : addressOf(net.remoteAddress, net.remotePort);
    net.setNoDelay?.(true);
    net.setKeepAlive?.(true, 60_000);
    // The peer's last messages may still need answers.
    socket.allowHalfOpen = true;
    socket.on("error", (error) => this.fail(connectionError(error, this.peer, TRUST)));
    this.closed = new Promise<void>((resolve) => (socket.closed ? resolve() : socket.once("close", resolve))).then(
      () => {
        clearTimeout(this.stall);
        clearTimeout(this.linger);
        for (const reject of this.writes) reject(this.whyClosed());
      },
    );
  }

  get writable(): boolean {
    return this.socket.writable && this.closing === undefined;
  }

  /** How many writes are waiting. */
  get backlog(): number {
    return this.writes.size;
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.socket.destroy();
  }

  /** What arrives, to the peer's end. The time between a chunk and the request for the next is not the peer's silence. */
  async *chunks(): AsyncGenerator<Uint8Array | string> {
    const { silence } = this.periods;
    const message = `Nothing has come from ${this.peer} for ${silence} ms (raise it with heartbeat.timeout)`;
    let timer: Timer;
    let verdict: NodeJS.Immediate | undefined;
    const watch = (): void => {
      timer = startTimer(silence, () => {
        // If this process was the busy one, what the peer sent meanwhile is read before an immediate runs.
        verdict = setImmediate(() => this.closing ?? this.fail(new TransportError("timeout", message)));
      });
    };
    const rest = (): void => {
      clearTimeout(timer);
      clearImmediate(verdict);
    };
    try {
      watch();
      for await (const chunk of this.socket.iterator({ destroyOnReturn: false })) {
        rest();
        if (this.closing === undefined) yield chunk;
        else this.linger?.refresh();
        watch();
      }
    } catch {
      throw this.whyClosed();
    } finally {
      rest();
    }
  }

  /** Resolves once the system has taken the bytes. */
  write(bytes: Uint8Array): Promise<void> {
    if (!this.writable) return Promise.reject(this.whyClosed());
    return new Promise((resolve, reject) => {
      const { timeout } = this.periods;
      this.writes.add(reject);
      this.stall ??= startTimer(timeout, () => {
        const message = `Sending to ${this.peer} stalled for ${timeout} ms (raise it with the timeout option)`;
        this.fail(new TransportError("timeout", message));
      });
      this.socket.write(bytes, (error) => {
        // A write that the socket's end cut short may be called back as if it had gone well.
        if (error || this.socket.destroyed) return;
        this.writes.delete(reject);
        if (this.writes.size > 0) this.stall?.refresh();
        else {
          clearTimeout(this.stall);
          this.stall = undefined;
        }
        resolve();
      });
    });
  }

  /** Sends what is waiting, then the end, and gives the peer time for its own. Rejects if anything stays unsent. */
  close(): Promise<void> {
    this.closing ??= this.shut();
    return this.closing;
  }

  private async shut(): Promise<void> {
    const { socket, periods } = this;
    if (socket.destroyed) return this.closed;
    let limit: Timer;
    // Closing with bytes unread would reset the connection, and the peer could lose the last messages.
    socket.end(() => {
      if (socket.destroyed) return;
      this.linger = setTimeout(() => socket.destroy(), LINGER);
      limit = startTimer(periods.timeout, () => socket.destroy());
    });
    await this.closed;
    clearTimeout(limit);
    if (this.writes.size > 0) throw this.whyClosed();
  }

  private whyClosed(): unknown {
    return this.failure
      ? this.failure.error
      : new TransportError("network", `The connection to ${this.peer} is closed`);
  }
}

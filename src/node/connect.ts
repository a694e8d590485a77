import { once } from "node:events";
import { connect as connectTcp, isIP, type Socket } from "node:net";
import { type ConnectionOptions, connect as connectTls } from "node:tls";
import type * as z from "zod";
import { withDeadline } from "../http/deadline.js";
import { connectionError, TransportError } from "../http/transport-error.js";
import type { Draft } from "../index.js";
import { addressOf, TRUST } from "./connection.js";
import { accept, type Link, type LinkOptions } from "./link.js";

/** Where to connect, and the link to have there. */
export interface ConnectOptions<In extends z.core.$ZodType, Out extends z.core.$ZodType, Beat = Draft<Out>>
  extends LinkOptions<In, Out, Beat> {
  /** The default is `"localhost"`. */
  host?: string;
  port: number;
  /** Use TLS, and verify the server. An object is passed to `tls.connect`: `{ ca }` trusts a private CA. */
  tls?: boolean | ConnectionOptions;
}

function open(host: string, port: number, tls: boolean | ConnectionOptions | undefined): Socket {
  if (!tls) return connectTcp({ host, port });
  // Node sends no server name by itself, and an address must not be one: RFC 6066 §3.
  return connectTls({ servername: isIP(host) ? undefined : host, ...(tls === true ? {} : tls), host, port });
}

/** Opens a link over TCP or TLS, or throws a `TransportError`. It is never opened again by itself. */
export async function connect<
  In extends z.core.$ZodType,
  Out extends z.core.$ZodType,
  const Beat extends Draft<Out> = Draft<Out>,
>(options: ConnectOptions<In, Out, Beat>): Promise<Link<z.output<In>, Draft<Out>>> {
  const { host = "localhost", port, tls } = options;
  const peer = addressOf(host, port);
  const late = (allowance: string): Error =>
    new TransportError("timeout", `Connecting to ${peer} timed out after ${allowance}`);

  return withDeadline(options, late, async ({ signal }) => {
    const socket = open(host, port, tls);
    try {
      await once(socket, tls ? "secureConnect" : "connect", { signal });
    } catch (error) {
      socket.destroy();
      throw connectionError(error, peer, TRUST);
    }
    return accept(socket, options);
  });
}

import { connect } from "xmlzod/node";
import type * as z from "zod";
import { ClientMessage, type Quote, ServerMessage } from "./protocol.js";

/** Where a feed is, and who is asking. */
export interface Account {
  host: string;
  port: number;
  user: string;
  password: string;
}

/** Logs in, and gives the quotes of one symbol as they come. */
export async function* quotes(
  { host, port, ...login }: Account,
  symbol: string,
): AsyncGenerator<z.infer<typeof Quote>> {
  const link = await connect({
    host,
    port,
    incoming: ServerMessage,
    outgoing: ClientMessage,
    heartbeat: { reply: ({ kind, value }) => (kind === "ping" ? { kind: "pong", value } : undefined) },
  });
  try {
    await link.send({ kind: "login", value: login });
    for await (const { kind, value } of link) {
      if (kind === "welcome") await link.send({ kind: "request", value: { symbol } });
      else if (kind === "quote") yield value;
      else if (kind === "refused") throw new Error(value);
      else if (kind === "done") return;
    }
    throw new Error("The feed closed before its last quote");
  } finally {
    await link.close();
  }
}

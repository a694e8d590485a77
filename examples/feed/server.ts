import { createServer, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { accept } from "xmlzod/node";
import { explain, withoutAdvice } from "../shared/explain.js";
import { ClientMessage, ServerMessage } from "./protocol.js";

/** What a feed serves, and to whom. */
export interface FeedOptions {
  passwords: ReadonlyMap<string, string>;
  prices: ReadonlyMap<string, readonly string[]>;
  /** Milliseconds between quotes. */
  pace: number;
  /** Milliseconds of quiet before a ping. */
  pingAfter: number;
  log: (line: string) => void;
}

async function converse(socket: Socket, { passwords, prices, pace, pingAfter, log }: FeedOptions): Promise<void> {
  let pings = 0;
  const link = accept(socket, {
    incoming: ClientMessage,
    outgoing: ServerMessage,
    heartbeat: { interval: pingAfter, timeout: 5000, message: () => ({ kind: "ping", value: { id: ++pings } }) },
    onError: (error) => log(`invalid message: ${withoutAdvice(error.issues[0].message)}`),
  });

  let user: string | undefined;
  for await (const { kind, value } of link) {
    if (kind === "pong") log(`ping ${value.id} was answered`);
    else if (kind === "login" && passwords.get(value.user) === value.password) {
      user = value.user;
      log(`${user} logged in`);
      await link.send({ kind: "welcome", value: {} });
    } else if (kind === "login" || user === undefined) {
      await link.send({ kind: "refused", value: kind === "login" ? "Wrong user or password" : "Log in first" });
      // Leaving the loop closes the link.
      return;
    } else if (!prices.has(value.symbol)) {
      await link.send({ kind: "refused", value: `There is no symbol ${value.symbol}` });
    } else {
      for (const price of prices.get(value.symbol) ?? []) {
        await sleep(pace);
        await link.send({ kind: "quote", value: { symbol: value.symbol, price } });
      }
      await link.send({ kind: "done", value: {} });
    }
  }
}

/** A server of quotes, not yet listening. */
export function createFeed(options: FeedOptions): Server {
  return createServer((socket) => {
    converse(socket, options).catch((error) => options.log(`lost a client: ${explain(error)}`));
  });
}

import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { parseArgs } from "node:util";
import { runProgram } from "../shared/program.js";
import { quotes } from "./client.js";
import { createFeed } from "./server.js";

const USAGE = `Usage: npm run example:feed

Starts a server of quotes on loopback, and prints what its client gets.`;

await runProgram(USAGE, async () => {
  parseArgs({});
  const server = createFeed({
    passwords: new Map([["ada", "engine"]]),
    prices: new Map([["ACME", ["101.50", "101.75", "100.90"]]]),
    pace: 300,
    pingAfter: 200,
    log: (line) => console.log(`server: ${line}`),
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { address: host, port } = server.address() as AddressInfo;

  try {
    for await (const { symbol, price } of quotes({ host, port, user: "ada", password: "engine" }, "ACME")) {
      console.log(`client: ${symbol} is at ${price}`);
    }
  } finally {
    server.close();
  }
});

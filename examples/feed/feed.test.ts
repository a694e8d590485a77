import { once } from "node:events";
import { type AddressInfo, connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { type Account, quotes } from "./client.js";
import { createFeed } from "./server.js";

async function start(): Promise<{ account: Account; log: string[] }> {
  const log: string[] = [];
  const server = createFeed({
    passwords: new Map([["ada", "engine"]]),
    prices: new Map([["ACME", ["1.50", "2.00"]]]),
    pace: 50,
    pingAfter: 10,
    log: (line) => log.push(line),
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // This ends only once every connection has.
  onTestFinished(async () => void (await once(server.close(), "close")));
  const { port } = server.address() as AddressInfo;
  return { account: { host: "127.0.0.1", port, user: "ada", password: "engine" }, log };
}

async function pricesOf(account: Account, symbol: string): Promise<string[]> {
  const prices: string[] = [];
  for await (const { price } of quotes(account, symbol)) prices.push(price);
  return prices;
}

test("the client logs in, gets its quotes and answers pings", async () => {
  const { account, log } = await start();
  expect(await pricesOf(account, "ACME")).toEqual(["1.50", "2.00"]);
  expect(log).toEqual(expect.arrayContaining(["ada logged in", "ping 1 was answered"]));
});

test("a wrong password and an unknown symbol are refused", async () => {
  const { account } = await start();
  await expect(pricesOf({ ...account, password: "guess" }, "ACME")).rejects.toThrow("Wrong user or password");
  await expect(pricesOf(account, "NONE")).rejects.toThrow("There is no symbol NONE");
});

test("the server outlives an invalid message, and serves nobody who has not logged in", async () => {
  const { account, log } = await start();
  const socket = connect(account.port, account.host).end('<request symbol="acme"/><request symbol="ACME"/>');
  expect((await socket.toArray()).join("")).toContain("<refused>Log in first</refused>");
  expect(log).toEqual([expect.stringMatching(/^invalid message/)]);
});

test("the log names no option of the library", async () => {
  const { account, log } = await start();
  await connect(account.port, account.host).end('<pong id="1"><extra/></pong><request symbol="ACME"/>').toArray();
  expect(log).toEqual([expect.stringContaining("<extra>")]);
  expect(log[0]).not.toContain("unknownElements");
});

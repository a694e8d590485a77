import { getEventListeners, once } from "node:events";
import { createServer } from "node:net";
import { Duplex } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { xml } from "xmlzod";
import { accept, connect, TransportError } from "xmlzod/node";
import * as z from "zod";
import { certificate, closedPort, failureOf, listen, runAlone } from "../http/servers.js";

const Text = xml.element("m", z.string().min(1));
const both = { incoming: Text, outgoing: Text, write: { declaration: false } };

async function all(link) {
  const messages = [];
  for await (const message of link) messages.push(message);
  return messages;
}

/** A link, and the raw socket at its other end. */
async function pair(options = {}) {
  const server = createServer();
  const { host, port } = await listen(server);
  const [link, [peer]] = await Promise.all([connect({ host, port, ...both, ...options }), once(server, "connection")]);
  return { link, peer };
}

/** A link over a stream that the test feeds by hand. */
function fed(options = {}) {
  const sent = [];
  const write = (chunk, _, done) => {
    sent.push(String(chunk));
    done();
  };
  const stream = new Duplex({ read() {}, write });
  return { stream, sent, link: accept(stream, { ...both, ...options }) };
}

const echo = async (socket) => {
  const link = accept(socket, both);
  for await (const message of link) await link.send(message.toUpperCase());
};

describe("messages", () => {
  test("go both ways, and a close ends both sides", async () => {
    const { host, port, sockets } = await listen(createServer(echo));
    const link = await connect({ host, port, ...both });
    await link.send("é <&>");
    expect(await link.receive()).toBe("É <&>");
    await Promise.all([link.close(), link.close()]);
    expect(await link.receive()).toBeUndefined();
    await expect(link.send("late")).rejects.toThrow(/is closed/);
    await expect.poll(() => sockets.size, { timeout: 30_000 }).toBe(0);
  });

  test("arrive whole however they are split", async () => {
    const bytes = Buffer.from('<m>é😀</m>\n<?xml version="1.0"?><m><![CDATA[</m>]]></m><!-- <m> --><m>c</m>');
    const property = fc.asyncProperty(fc.uniqueArray(fc.nat(bytes.length), { maxLength: 30 }), async (cuts) => {
      const { stream, link } = fed();
      const ends = [...cuts.sort((a, b) => a - b), bytes.length];
      for (const [i, end] of ends.entries()) await turn(stream.push(bytes.subarray(ends[i - 1] ?? 0, end)));
      stream.push(null);
      expect(await all(link)).toEqual(["é😀", "</m>", "c"]);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test.each(["<m/>", "<other/>", "<m><b></m>", "<m>\xe9</m>"])(
    "%s goes to onError, and the next is kept",
    async (bad) => {
      const onError = vi.fn();
      const { link, peer } = await pair({ onError });
      peer.end(`<m>a</m>${bad}<m>b</m>`, "latin1");
      expect(await all(link)).toEqual(["a", "b"]);
      expect(onError.mock.calls).toEqual([[expect.any(z.ZodError)]]);
    },
  );

  test("with no onError, an invalid one is thrown in its place and the link stays open", async () => {
    const { link, peer } = await pair();
    peer.end("<m>a</m><m/><m>b</m>");
    expect(await link.receive()).toBe("a");
    await expect(all(link)).rejects.toThrow(z.ZodError);
    expect(await all(link)).toEqual(["b"]);
  });

  test("an invalid one is not sent", async () => {
    const { link, sent } = fed();
    await expect(link.send("")).rejects.toThrow(z.ZodError);
    await link.send("a");
    expect(sent).toEqual(["<m>a</m>"]);
  });

  test("one past the size limit breaks the link", async () => {
    const { link, stream } = fed({ limits: { recordSize: 100 } });
    stream.push(`<m>${"a".repeat(200)}`);
    await expect(link.receive()).rejects.toThrow(/limits.recordSize/);
    expect(stream.destroyed).toBe(true);
  });
});

describe("back-pressure", () => {
  test("a consumer that is behind stops the reading, and then gets everything", async () => {
    let produced = 0;
    const stream = new Duplex({
      read: () => stream.push(produced++ < 2000 ? `<m>${"a".repeat(1000)}</m>` : null),
      write: (_chunk, _encoding, done) => done(),
    });
    const link = accept(stream, both);
    for (let i = 0; i < 50; i++) await turn();
    expect(produced).toBeLessThan(300);
    expect(await all(link)).toHaveLength(2000);
  });

  test("a peer that reads nothing holds up send, until the time-out", async () => {
    const { link } = await pair({ timeout: 1000 });
    const flood = async () => {
      for (let i = 0; i < 200; i++) await link.send("a".repeat(1_000_000));
    };
    expect(await failureOf(flood())).toMatchObject({ code: "timeout", message: expect.stringContaining("Sending") });
  });
});

describe("heartbeats", () => {
  afterEach(() => vi.useRealTimers());
  const pass = async (milliseconds) => {
    await turn();
    await vi.advanceTimersByTimeAsync(milliseconds);
    await turn();
  };
  const useFakeTimers = () => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });

  test("are sent when nothing else has been, and three intervals of silence break the link", async () => {
    useFakeTimers();
    const { link, sent, stream } = fed({ heartbeat: { interval: 100, message: () => "beat" } });
    const failure = failureOf(all(link));
    await pass(60);
    await link.send("a");
    stream.push("<m>b</m>");
    await pass(299);
    expect(sent).toEqual(["<m>a</m>", "<m>beat</m>", "<m>beat</m>"]);
    expect(stream.destroyed).toBe(false);
    await pass(1);
    expect(await failure).toMatchObject({ code: "timeout", message: expect.stringContaining("300 ms") });
    await turn();
    expect(vi.getTimerCount()).toBe(0);
  });

  test("a slow consumer is not a silent peer", async () => {
    useFakeTimers();
    const { link, stream } = fed({ heartbeat: { timeout: 100 } });
    stream.push(`<m>${"a".repeat(100_000)}</m>`);
    await pass(1000);
    stream.push(null);
    expect(await all(link)).toHaveLength(1);
  });

  test("are answered while nobody reads, and are not handed on", async () => {
    const { link, peer } = await pair({ heartbeat: { reply: (text) => (text === "ping" ? "pong" : undefined) } });
    peer.write("<m>a</m><m>ping</m>");
    expect(String(await once(peer, "data"))).toBe("<m>pong</m>");
    peer.end();
    expect(await all(link)).toEqual(["a"]);
  });

  test("an invalid one breaks the link with its error", async () => {
    const { link } = fed({ heartbeat: { interval: 1, timeout: Infinity, message: "" } });
    await expect(link.receive()).rejects.toThrow(z.ZodError);
  });
});

describe("endings", () => {
  test("close sends all that is waiting first", async () => {
    const { link, peer } = await pair();
    for (let i = 0; i < 100; i++) link.send("a".repeat(100_000));
    const [chunks] = await Promise.all([peer.toArray(), link.close()]);
    expect(Buffer.concat(chunks).length).toBe(100 * 100_007);
  });

  test("close rejects if something stays unsent", async () => {
    const link = accept(new Duplex({ read() {}, write() {} }), { ...both, timeout: 10 });
    const [sending, closing] = await Promise.all([failureOf(link.send("a")), failureOf(link.close())]);
    expect([sending.code, closing.code]).toEqual(["timeout", "timeout"]);
  });

  test("close does not wait for ever on a peer that stays open", async () => {
    const { link, stream } = fed({ timeout: 10 });
    await link.close();
    expect(stream.destroyed).toBe(true);
  });

  test("leaving a loop closes the link", async () => {
    const { link, peer } = await pair();
    peer.resume().write("<m>a</m><m>b</m>");
    for await (const _ of link) break;
    expect(peer.readableEnded).toBe(true);
  });

  test("a peer that has finished sending still gets its answers", async () => {
    const { link, peer } = await pair();
    peer.end("<m>a</m><m>b</m>");
    const answers = peer.toArray();
    for await (const message of link) await link.send(await turn(message));
    expect((await answers).join("")).toBe("<m>a</m><m>b</m>");
  });

  test("an end within a message is an error, after the whole ones", async () => {
    const { link, peer } = await pair();
    peer.end("<m>a</m><m>b");
    expect(await link.receive()).toBe("a");
    expect(await failureOf(link.receive())).toMatchObject({ code: "truncated" });
  });

  test("a reset is an error for the reader and the sender", async () => {
    const { link, peer } = await pair();
    peer.resetAndDestroy();
    await expect(link.receive()).rejects.toThrow(TransportError);
    await expect(link.send("a")).rejects.toThrow(/ECONNRESET/);
  });

  test("an abort breaks the link with its reason, and lets go of the signal", async () => {
    const stop = new AbortController();
    const { link, peer } = await pair({ signal: stop.signal });
    const reading = link.receive();
    stop.abort("enough");
    await expect(reading).rejects.toBe("enough");
    await expect(link.send("a")).rejects.toBe("enough");
    await once(peer.resume(), "close");
    await expect.poll(() => getEventListeners(stop.signal, "abort")).toEqual([]);
  });

  test("no failure leaves a socket or a timer", async () => {
    const silent = await listen(createServer((socket) => socket.resume()));
    const cutting = await listen(createServer((socket) => socket.end("<m>a")));
    const script = `
      import * as z from "zod"; import { xml } from "xmlzod"; import { connect } from "xmlzod/node";
      const Text = xml.element("m", z.string());
      const codes = [];
      for (const options of [
        { port: ${await closedPort()} },
        { port: ${silent.port}, tls: true, timeout: 50 },
        { port: ${silent.port}, heartbeat: { interval: 10, message: "beat" } },
        { port: ${cutting.port}, heartbeat: { message: "beat" } },
      ]) {
        const linking = connect({ host: "127.0.0.1", incoming: Text, outgoing: Text, ...options });
        await linking.then((link) => link.receive()).catch((error) => codes.push(error.code));
      }
      await new Promise((resolve) => setTimeout(resolve, 20));
      await new Promise(setImmediate);
      console.log(codes.join(), process.getActiveResourcesInfo().filter((kind) => /TCP|Timeout/.test(kind)));`;
    expect(await runAlone(script)).toBe("refused,timeout,timeout,truncated []");
  });
});

describe("TLS", () => {
  test("is verified, and ca trusts a private CA", async () => {
    const { key, cert } = certificate();
    const { host, port } = await listen(createTlsServer({ key, cert }, echo));
    const error = await failureOf(connect({ host, port, ...both, tls: true }));
    expect(error).toMatchObject({ code: "tls", message: expect.stringContaining("tls: { ca }") });
    const link = await connect({ host, port, ...both, tls: { ca: cert } });
    await link.send("a");
    expect(await link.receive()).toBe("A");
    await link.close();
  });

  test("the certificate must be for the host, whose name is sent", async () => {
    const { key, cert } = certificate("DNS:localhost");
    const server = createTlsServer({ key, cert }, (socket) => socket.end(`<m>${socket.servername}</m>`));
    const { host, port } = await listen(server.on("secureConnection", (socket) => socket.on("error", () => {})));
    expect(await failureOf(connect({ host, port, ...both, tls: { ca: cert } }))).toMatchObject({ code: "tls" });
    expect(await all(await connect({ port, ...both, tls: { ca: cert } }))).toEqual(["localhost"]);
  });
});

test("recover repairs messages, and passes over what lies between them", async () => {
  const repairs = [];
  const { link, peer } = await pair({ recover: (repair) => repairs.push(repair) });
  peer.end("<m>a & b</m>\0<m>1 < 2</m>\0");
  expect(await all(link)).toEqual(["a & b", "1 < 2"]);
  expect(repairs.map(({ xml }) => xml.column)).toEqual([6, 13, 19, 26]);
});

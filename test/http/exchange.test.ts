import { getEventListeners } from "node:events";
import { createServer } from "node:https";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { describe, expect, test, vi } from "vitest";
import { TransportError } from "xmlzod/http";
import { exchange } from "../../src/http/exchange.js";
import { certificate, closedPort, failureOf, listen, runAlone, serve } from "./servers.js";

const GET = { method: "GET" };
const POST = { method: "POST", body: Buffer.from("sent") };
const textOf = ({ bytes }) => Buffer.from(bytes).toString();

describe("failures", () => {
  test("a refused connection names the place and not the query", async () => {
    const url = `http://127.0.0.1:${await closedPort()}/a`;
    const error = await failureOf(exchange(`${url}?key=secret`, GET, {}));
    expect(error).toBeInstanceOf(TransportError);
    expect(error).toMatchObject({ code: "refused", message: `The connection to ${url} was refused` });
  });

  const flood = (response) => response.write(Buffer.alloc(65_536), (error) => error || flood(response));
  const cut = (headers) => (response) => response.writeHead(200, headers).write("<a>", () => response.destroy());
  const gzipped = (bytes) => (response) =>
    response.writeHead(200, { "content-encoding": "gzip", connection: "close" }).end(bytes);

  test.each([
    ["silence", "timeout", () => {}, { timeout: 500 }],
    ["a body that stalls", "timeout", (response) => response.write("<a>"), { timeout: 500 }],
    ["a body short of its length", "truncated", cut({ "content-length": 100 }), {}],
    ["a body short of its last chunk", "truncated", cut({}), {}],
    ["a hang-up", "network", (response) => response.destroy(), {}],
    ["an endless body", "too-large", flood, {}],
    ["a body that inflates", "too-large", gzipped(gzipSync(Buffer.alloc(100_000))), { maxBytes: 1000 }],
    ["a body that does not inflate", "network", gzipped("not gzip"), {}],
  ])("%s gives %s, is not retried, and closes the socket that it used", async (_, code, answer, options) => {
    const used = [];
    const { url } = await serve((request, response) => {
      used.push(request.socket);
      answer(response);
    });
    const { signal } = new AbortController();
    expect(await failureOf(exchange(url, GET, { ...options, signal }))).toMatchObject({ code });
    await expect.poll(() => used.every((socket) => socket.destroyed), { timeout: 30_000 }).toBe(true);
    expect(used.length).toBeLessThanOrEqual(1);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("an abort gives the signal's reason", async () => {
    const stop = new AbortController();
    const { url } = await serve(() => stop.abort("enough"));
    await expect(exchange(url, GET, { signal: stop.signal })).rejects.toBe("enough");
  });

  test("the default time-out is 30 seconds, even for a fetch that ignores its signal, and no timer stays", async () => {
    vi.useFakeTimers();
    try {
      await exchange("http://127.0.0.1", GET, { fetch: async () => new Response("") });
      expect(vi.getTimerCount()).toBe(0);
      const failure = failureOf(exchange("http://127.0.0.1", GET, { fetch: () => new Promise(() => {}) }));
      await vi.advanceTimersByTimeAsync(30_000);
      expect((await failure).code).toBe("timeout");
    } finally {
      vi.useRealTimers();
    }
  });

  test.each(["file:///a", "a/b", "http://user:secret@127.0.0.1/"])("%s is refused", async (url) => {
    const fetch = vi.fn();
    const error = await failureOf(exchange(url, GET, { fetch }));
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).not.toContain("secret");
    expect(fetch).not.toHaveBeenCalled();
  });
});

describe("headers and redirects", () => {
  const echo = async (request, response) => {
    const [, status, location] = /^\/(3\d\d)\?(.*)/.exec(request.url) ?? [];
    if (status) return response.writeHead(Number(status), { location }).end();
    response.end(`${request.method} ${request.headers["x-key"]} ${Buffer.concat(await request.toArray())}`);
  };
  const options = { headers: new Headers({ "X-Key": "user" }) };

  test("the user's headers override the request's", async () => {
    const { url } = await serve(echo);
    expect(textOf(await exchange(url, { ...POST, headers: { "x-key": "own" } }, options))).toBe("POST user sent");
  });

  test("the user's headers follow a redirect only within the origin", async () => {
    const [home, away] = [await serve(echo), await serve(echo)];
    expect(textOf(await exchange(`${home.url}/302?/a`, GET, options))).toBe("GET user ");
    expect(textOf(await exchange(`${home.url}/302?${away.url}`, GET, options))).toBe("GET undefined ");
  });

  test("a POST follows 307 with its body, and never becomes a GET", async () => {
    const { url } = await serve(echo);
    expect(textOf(await exchange(`${url}/307?/a`, POST, options))).toBe("POST user sent");
    expect((await exchange(`${url}/302?/a`, POST, options)).status).toBe(302);
  });

  test("a loop, and a redirect out of TLS, are errors", async () => {
    const to = (location) => ({ fetch: async () => new Response(null, { status: 302, headers: { location } }) });
    await expect(exchange("https://127.0.0.1", GET, to("/"))).rejects.toThrow(/20 redirects/);
    await expect(exchange("https://127.0.0.1", GET, to("http://127.0.0.1"))).rejects.toThrow(/no TLS/);
  });
});

test("TLS is verified, and NODE_EXTRA_CA_CERTS trusts a private CA", async () => {
  const { key, cert, certFile } = certificate();
  const { port } = await listen(createServer({ key, cert }, (_, response) => response.end("<a>trusted</a>")));
  const baseUrl = `https://127.0.0.1:${port}`;
  const error = await failureOf(exchange(baseUrl, GET, {}));
  expect(error).toMatchObject({ code: "tls", message: expect.stringContaining("NODE_EXTRA_CA_CERTS") });

  const script = `
    import * as z from "zod"; import { xml } from "xmlzod"; import { resource } from "xmlzod/http";
    console.log(await resource(xml.element("a", z.string()), { baseUrl: "${baseUrl}", finders: ["/"] }).get({}));`;
  expect(await runAlone(script, { NODE_EXTRA_CA_CERTS: certFile })).toBe("trusted");
});

test("the entry point bundles for a browser, with nothing of Node's", async () => {
  const bundling = { entryPoints: ["src/http/index.ts"], bundle: true, platform: "browser", write: false };
  const { outputFiles } = await build({ ...bundling, external: ["zod", "@xmldom/xmldom"], format: "esm" });
  expect(outputFiles[0].text).not.toMatch(/"node:|\bBuffer\.|\bprocess\./);
});

test("a Location in UTF-8 leads where fetch goes", async () => {
  const urls = [];
  const { url } = await serve((request, response) => {
    if (request.url !== "/") return response.end(String(urls.push(request.url)));
    response.writeHead(302, { location: Buffer.from("/café?q=€").toString("latin1") }).end();
  });
  await exchange(url, GET, {});
  expect(urls).toEqual(["/caf%C3%A9?q=%E2%82%AC"]);
});

test("the status 407, which fetch hides, is given as the reason", async () => {
  const { url } = await serve((_, response) => response.writeHead(407).end());
  expect((await failureOf(exchange(url, GET, {}))).message).toContain("407 (Proxy Authentication Required)");
});

test("the time limits of Node's fetch are named, before the reply and within it", async () => {
  const late = (code) => new TypeError("fetch failed", { cause: Object.assign(new Error("Timeout"), { code }) });
  const stalled = new ReadableStream({ pull: (stream) => stream.error(late("UND_ERR_BODY_TIMEOUT")) });
  for (const fetch of [() => Promise.reject(late("UND_ERR_HEADERS_TIMEOUT")), async () => new Response(stalled)]) {
    expect(await failureOf(exchange("http://127.0.0.1/", GET, { fetch, timeout: 600_000 }))).toMatchObject({
      code: "timeout",
      message: expect.stringMatching(/300 s.*fetch option/),
    });
  }
});

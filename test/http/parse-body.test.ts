import { get } from "node:http";
import { connect } from "node:net";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { xml } from "xmlzod";
import { BodyError, parseBody, safeParseBody, xmlResponse } from "xmlzod/http";
import * as z from "zod";
import { failureOf, serve } from "./servers.js";

const Note = xml.element("note", z.string().min(1));
const post = (body, headers = {}) =>
  new Request("http://127.0.0.1/", {
    method: "POST",
    body,
    duplex: "half",
    headers: { "content-type": "application/xml", ...headers },
  });
const statusOf = async (message, options) => (await safeParseBody(Note, message, options)).error?.status;
const declaring = (name, encoding) => Buffer.from(`<?xml version="1.0" encoding="${name}"?><note>é</note>`, encoding);

describe("the encoding, in the order of RFC 7303 §3.2", () => {
  test.each([
    ["a UTF-8 mark outranks the header", Buffer.from("\ufeff<note>é</note>"), "text/xml; charset=iso-8859-1"],
    ["a UTF-16 mark outranks the header", Buffer.from("\ufeff<note>é</note>", "utf16le"), "text/xml;charset=utf-8"],
    ["the header outranks the declaration", declaring("UTF-8", "latin1"), "application/xml; charset=ISO-8859-1"],
    ["the declaration counts with no charset, in text/xml too", declaring("ISO-8859-1", "latin1"), "text/xml"],
    ["UTF-8 is the last resort", Buffer.from("<note>é</note>"), "text/xml"],
    ["a charset may be quoted", declaring("UTF-8", "latin1"), 'Application/XML;CHARSET="iso-8859-1"'],
    ["a charset in another's quotes is none", declaring("UTF-8"), 'application/soap+xml; action="a;charset=utf-16"'],
  ])("%s", async (_, bytes, type) => {
    expect(await parseBody(Note, post(bytes, { "content-type": type }))).toBe("é");
  });

  test("an unknown charset is a 415, and bytes against the charset are a 400", async () => {
    expect(await statusOf(post("<note>a</note>", { "content-type": "text/xml; charset=klingon" }))).toBe(415);
    expect(await statusOf(post(declaring("UTF-8", "latin1")))).toBe(400);
  });
});

describe("media types", () => {
  test.each([
    ["application/atom+xml", undefined],
    ["image/svg+xml", undefined],
    ["application/json", 415],
    ["text/plain", 415],
    ["application/xml-dtd", 415],
  ])("%s gives %s", async (type, status) => {
    expect(await statusOf(post("<note>a</note>", { "content-type": type }))).toBe(status);
  });

  test("mediaTypes takes the place of the defaults", async () => {
    const plain = () => post("<note>a</note>", { "content-type": "text/plain" });
    expect(await parseBody(Note, plain(), { mediaTypes: ["text/plain"] })).toBe("a");
    expect(await parseBody(Note, plain(), { mediaTypes: "any" })).toBe("a");
    expect(await statusOf(post("<note>a</note>"), { mediaTypes: ["text/plain"] })).toBe(415);
  });

  test("a response may have no type or a vague one", async () => {
    expect(await parseBody(Note, new Response("<note>a</note>"))).toBe("a");
    expect(await parseBody(Note, new Response(Buffer.from("<note>a</note>")))).toBe("a");
    expect(await statusOf(Response.json({}))).toBe(415);
  });
});

describe("errors", () => {
  test("a bad document is a ZodError with a status and places", async () => {
    const error = await failureOf(parseBody(Note, post("\n<note/>")));
    expect(error).toBeInstanceOf(BodyError);
    expect(error).toBeInstanceOf(z.ZodError);
    expect(error.status).toBe(400);
    expect(error.issues[0].xml).toEqual({ rule: "value", path: "/note", line: 2, column: 1 });
    expect(error.message).toContain("at /note (line 2, column 1)");
    expect(z.flattenError(error).formErrors).toHaveLength(1);
  });

  test("no body is a 400", async () => {
    expect(await statusOf(post(undefined))).toBe(400);
  });

  test("a body that was used, or no message at all, is the caller's fault", async () => {
    const request = post("<note>a</note>");
    await request.text();
    await expect(safeParseBody(Note, request)).rejects.toThrow(/already been read/);
    await expect(safeParseBody(Note, "<note>a</note>")).rejects.toThrow(/Expected a Request/);
  });

  test("asynchronous checks run", async () => {
    const Known = Note.refine(async (text) => text === "known");
    expect((await safeParseBody(Known, post("<note>other</note>"))).error.status).toBe(400);
  });
});

describe("bounds", () => {
  test("the limit is exact", async () => {
    expect(await statusOf(post("<note>a</note>"), { maxBytes: 14 })).toBeUndefined();
    expect(await statusOf(post("<note>a</note>"), { maxBytes: 13 })).toBe(413);
    expect(await statusOf(post("<note>a</note>"), { limits: { inputSize: 13 } })).toBe(413);
  });

  test("an endless body is read no further than 10 MiB", async () => {
    let mebibytes = 0;
    const cancel = vi.fn();
    const pull = (controller) => {
      mebibytes++;
      controller.enqueue(new Uint8Array(2 ** 20));
    };
    expect(await statusOf(post(new ReadableStream({ pull, cancel }, { highWaterMark: 0 })))).toBe(413);
    expect(mebibytes).toBe(11);
    expect(cancel).toHaveBeenCalled();
  });

  test("a Content-Length over the limit is refused unread", async () => {
    expect(await statusOf(post(new ReadableStream(), { "content-length": "99999999" }))).toBe(413);
  });

  test("a body that stalls is a 408, and an abort is thrown", async () => {
    expect(await statusOf(post(new ReadableStream()), { timeout: 10 })).toBe(408);
    const stop = new AbortController();
    const result = safeParseBody(Note, post(new ReadableStream()), { signal: stop.signal });
    stop.abort("enough");
    await expect(result).rejects.toBe("enough");
  });
});

describe("Content-Encoding", () => {
  const text = "<note>a</note>";

  test.each([
    ["gzip", gzipSync(text), undefined],
    ["Deflate", deflateSync(text), undefined],
    ["deflate, gzip", gzipSync(deflateSync(text)), undefined],
    ["identity", text, undefined],
    ["br", brotliCompressSync(text), 415],
    ["gzip", text, 400],
    ["gzip", gzipSync(text).subarray(0, -4), 400],
    ["gzip", gzipSync(Buffer.alloc(11 * 2 ** 20)), 413],
  ])("%s, case %#", async (coding, body, status) => {
    expect(await statusOf(post(body, { "content-encoding": coding }))).toBe(status);
  });

  test("a response is decompressed once, whether it came by fetch or by node:http", async () => {
    const { url } = await serve((_, response) => {
      response.writeHead(200, { "content-type": "text/xml", "content-encoding": "gzip" }).end(gzipSync(text));
    });
    expect(await parseBody(Note, await fetch(url))).toBe("a");
    expect(await parseBody(Note, await new Promise((resolve) => get(url, resolve)))).toBe("a");
  });
});

describe("Node's messages", () => {
  const head = "POST / HTTP/1.1\r\nHost: a\r\nContent-Type: text/xml\r\nContent-Length: 100\r\n\r\n";

  test("a request that is cut off is a 400, even if what came is a whole document", async () => {
    const results = [];
    const { host, port } = await serve(async (request) => results.push(await safeParseBody(Note, request)));
    connect(port, host).end(`${head}<note>a</note>`).resume();
    await expect.poll(() => results[0]?.error, { timeout: 30_000 }).toMatchObject({ status: 400 });
    expect(results[0].error.message).toMatch(/cut off/);
  });

  test("a request that stalls can still be answered", async () => {
    const { host, port } = await serve(async (request, response) => {
      response.writeHead(await statusOf(request, { timeout: 10 })).end();
    });
    const socket = connect(port, host);
    socket.write(head);
    expect(String((await socket[Symbol.asyncIterator]().next()).value)).toMatch(/^HTTP\/1.1 408/);
    socket.destroy();
  });

  test("a response that is refused gives up its socket", async () => {
    const { url, sockets } = await serve((_, response) =>
      response.writeHead(200, { "content-type": "a/b" }).write("x"),
    );
    expect(await statusOf(await new Promise((resolve) => get(url, resolve)))).toBe(415);
    await expect.poll(() => sockets.size, { timeout: 30_000 }).toBe(0);
  });
});

describe("xmlResponse", () => {
  test("has the status, the headers and the document", async () => {
    const response = xmlResponse(Note, "é", { status: 201, headers: { location: "/1" }, declaration: false });
    expect(response.status).toBe(201);
    expect(Object.fromEntries(response.headers)).toEqual({
      "content-type": "application/xml; charset=utf-8",
      "content-length": "15",
      location: "/1",
    });
    expect(await response.text()).toBe("<note>é</note>");
  });

  test.each([
    [{ encoding: "latin1" }, "application/xml; charset=iso-8859-1", "latin1"],
    [{ encoding: "UTF16" }, "application/xml; charset=utf-16", "utf16le"],
    [{ headers: { "Content-Type": "application/atom+xml" } }, "application/atom+xml; charset=utf-8", "utf8"],
    [{ headers: { "Content-Type": "text/xml; charset=ISO-8859-1" } }, "text/xml; charset=ISO-8859-1", "latin1"],
  ])("its charset tells the truth with %j", async (options, type, encoding) => {
    const response = xmlResponse(Note, "é", options);
    expect(response.headers.get("content-type")).toBe(type);
    expect(Buffer.from(await response.arrayBuffer()).toString(encoding)).toContain("<note>é</note>");
  });

  test("refuses an invalid value, and a charset against the encoding", () => {
    expect(() => xmlResponse(Note, "")).toThrow(z.ZodError);
    const headers = { "content-type": "text/xml; charset=utf-8" };
    expect(() => xmlResponse(Note, "a", { headers, encoding: "latin1" })).toThrow(/charset "utf-8"/);
  });
});

test("recover reads a body whose charset is wrong", async () => {
  const request = () =>
    post(Buffer.from("<note>\xe9&nbsp;</note>", "latin1"), { "content-type": "text/xml; charset=utf-8" });
  const columns = [];
  expect(await parseBody(Note, request(), { recover: (repair) => columns.push(repair.xml.column) })).toBe("é\xa0");
  expect(columns).toEqual([7, 8]);
  expect((await failureOf(parseBody(Note, request()))).message).toContain("set recover");
});

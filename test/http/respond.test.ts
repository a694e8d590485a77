import { once } from "node:events";
import { gzipSync } from "node:zlib";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { parseBody, respond, safeParseBody } from "../../src/http/index.js";
import { xml, xs } from "../../src/index.js";
import { schematron } from "../../src/schematron/index.js";

const Order = xml.element(
  "order",
  z.object({ id: xml.attribute(xs.long()), price: xs.decimal(), note: z.string().default("") }),
);
const order = { id: 7n, price: "2.50", note: "é" };
const JSON_TYPE = { "content-type": "application/json" };
const asking = (accept) => new Request("http://localhost/", { headers: accept === undefined ? {} : { accept } });
const post = (body, headers = {}) =>
  new Request("http://localhost/", { method: "POST", body, headers: { ...JSON_TYPE, ...headers }, duplex: "half" });
const rules = schematron(`<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <pattern><rule context="order"><assert test="price > 5">Too cheap</assert></rule></pattern></schema>`);

describe("respond", () => {
  test("labels JSON as the UTF-8 that it is", async () => {
    const headers = { "content-type": "application/json; charset=iso-8859-1; v=2" };
    const response = respond(Order, order, asking("application/json"), { headers });
    expect(response.headers.get("content-type")).toBe("application/json; charset=utf-8; v=2");
    expect(await parseBody(Order, response, { json: true })).toEqual(order);
  });

  test.each([
    [undefined, "application/xml"],
    ["", "application/xml"],
    ["*/*", "application/xml"],
    ["application/*", "application/xml"],
    ["application/json, application/xml", "application/xml"],
    ["application/json", "application/json"],
    ["APPLICATION/JSON; Charset=UTF-8", "application/json"],
    ["text/xml", "text/xml"],
    ["text/*", "text/xml"],
    ["application/xml;q=0.5, application/json;Q=0.6", "application/json"],
    ["application/xml;q=0.5, */*", "application/json"],
    ["*/*, application/xml;q=0", "application/json"],
    ["application/*;q=0, application/json;q=0.001", "application/json"],
    ["application/json;q=0.1, application/*;q=0.2", "application/xml"],
    ["application/json, text/plain, */*", "application/json"],
    ["text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "application/xml"],
    ["text/html, image/gif, *; q=.2, */*; q=.2", "application/xml"],
    ['text/html;title="a, application/json", application/xml;q=0.1', "application/xml"],
    ["application/hal+json", "application/json"],
    ["application/hal+json, */*;q=0.1", "application/json"],
    ["image/svg+xml", "application/xml"],
    ["application/xhtml+xml, application/json;q=0.5", "application/json"],
    ["application/atom+xml;q=0.2, application/hal+json;q=0.3", "application/json"],
    ["application/atom+xml;q=0, */*", "application/xml"],
    ["application/xml;charset=utf-16, application/json;q=0.5", "application/json"],
    ["text/html", 406],
    ["*/*;q=0", 406],
    ["application/hal+json, application/json;q=0", 406],
    ["application/xml;q=0, application/json;q=0.0, */*", 406],
  ])("answers Accept: %s with %s", (accept, expected) => {
    const { status, headers } = respond(Order, order, asking(accept));
    expect(status === 200 ? headers.get("content-type").split(";")[0] : status).toBe(expected);
    expect(headers.get("vary")).toBe("Accept");
  });

  test("gives both forms the caller's status, headers and write options", async () => {
    const options = { status: 201, headers: { location: "/7" }, omitDefaults: true, declaration: false };
    const bodies = [];
    for (const accept of ["application/xml", "application/json"]) {
      const response = respond(Order, { ...order, note: "" }, asking(accept), options);
      expect([response.status, response.headers.get("location")]).toEqual([201, "/7"]);
      bodies.push(await response.text());
    }
    expect(bodies).toEqual(['<order id="7"><price>2.50</price></order>', '{"id":"7","price":"2.50"}']);
    expect(respond(Order, order, asking("text/html"), options).headers.has("location")).toBe(false);
  });

  test("sends JSON as UTF-8, whatever the encoding of XML", async () => {
    const response = respond(Order, order, asking("application/json"), { encoding: "iso-8859-1" });
    expect(response.headers.get("content-length")).toBe("37");
    expect(await parseBody(Order, response, { json: true })).toEqual(order);
  });

  test.each([
    ["Origin", "Origin, Accept"],
    ["Accept-Encoding", "Accept-Encoding, Accept"],
    ["origin, accept", "origin, accept"],
    ["*", "*"],
  ])("adds to Vary: %s", (vary, expected) => {
    for (const accept of ["*/*", "application/json", "text/html"])
      expect(respond(Order, order, asking(accept), { headers: { vary } }).headers.get("vary")).toBe(expected);
  });

  test.each([
    ["application/atom+xml", "*/*", "application/atom+xml; charset=utf-8"],
    ["application/atom+xml", "application/json", "application/json"],
    ["application/hal+json", "application/hal+json", "application/hal+json"],
    ["application/hal+json", "*/*", "application/xml; charset=utf-8"],
  ])("offers the caller's %s to %s", (own, accept, expected) => {
    const response = respond(Order, order, asking(accept), { headers: { "content-type": own } });
    expect(response.headers.get("content-type")).toBe(expected);
  });

  test.each(["application/xml", "application/json"])("validates a value for %s, by rules too", (accept) => {
    expect(() => respond(Order, { ...order, price: "x" }, asking(accept))).toThrow(z.ZodError);
    expect(() => respond(Order, order, asking(accept), { rules })).toThrow("Too cheap");
  });
});

describe("parseBody with json", () => {
  const text = '{"id":"7","price":2.50,"note":"é"}';
  const statusOf = async (request, options?, schema = Order) =>
    (await safeParseBody(schema, request, { json: true, ...options })).error?.status;

  test.each([
    ["JSON", post(text)],
    ["a +json type", post(text, { "content-type": "Application/Vnd.Shop+JSON" })],
    ["a byte order mark", post(`\uFEFF${text}`)],
    ["a charset", post(Buffer.from(text, "latin1"), { "content-type": "application/json; charset=iso-8859-1" })],
    ["gzip", post(gzipSync(text), { "content-encoding": "gzip" })],
    [
      "a response that fetch has decompressed",
      new Response(text, { headers: { ...JSON_TYPE, "content-encoding": "gzip" } }),
    ],
    ["XML", post(xml.stringify(Order, order), { "content-type": "text/xml" })],
  ])("reads %s", async (_, message) => {
    expect(await parseBody(Order, message, { json: true })).toEqual(order);
  });

  test("has XML's statuses and bounds", async () => {
    expect(await statusOf(post("{"))).toBe(400);
    expect(await statusOf(post(""))).toBe(400);
    expect(await statusOf(post('{"id":"x","price":"1"}'))).toBe(400);
    expect(await statusOf(post('{"id":"1","price":"1","a":1}'), { unknownKeys: "error" })).toBe(400);
    expect(await statusOf(post(text, { "content-encoding": "gzip" }))).toBe(400);
    expect(await statusOf(post("[".repeat(9) + "]".repeat(9)), { limits: { depth: 4 } }, z.json())).toBe(400);
    expect(await statusOf(post(new ReadableStream()), { timeout: 5 })).toBe(408);
    expect(await statusOf(post(text), { maxBytes: 10 })).toBe(413);
    expect(await statusOf(post(text), { limits: { inputSize: 10 } })).toBe(413);
    expect(await statusOf(post(gzipSync(" ".repeat(9999)), { "content-encoding": "gzip" }), { maxBytes: 999 })).toBe(
      413,
    );
    expect(await statusOf(post(text, { "content-encoding": "br" }))).toBe(415);
    expect(await statusOf(post(text, { "content-type": "application/json; charset=nope" }))).toBe(415);
    expect(await statusOf(post(text, { "content-type": "text/csv" }))).toBe(415);
  });

  test("names the option to one who lacks it, and refuses rules that JSON would get past", async () => {
    await expect(parseBody(Order, post(text))).rejects.toThrow("take JSON with the json option");
    await expect(parseBody(Order, post(text), { json: true, rules })).rejects.toThrow(TypeError);
  });

  describe("after a framework's own parser", () => {
    const body = '{"id":"7","price":"2.50","note":"é"}';
    const init = { method: "POST", headers: { ...JSON_TYPE, accept: "application/json" }, body };
    const echo = async (request) => respond(Order, await parseBody(Order, request, { json: true }), request);

    test("Fastify", async () => {
      const app = Fastify().post("/", echo);
      expect((await app.inject({ url: "/", ...init })).body).toBe(body);
      expect((await app.inject({ url: "/", ...init, body: "null" })).statusCode).toBe(400);
    });

    test("Hono", async () => {
      const app = new Hono().post("/", async (c) => (await c.req.json()) && echo(c.req));
      expect(await (await app.request("/", init)).text()).toBe(body);
    });

    test("Express", async () => {
      const app = express().post("/", express.json(), async (request, response) =>
        response.send(await (await echo(request)).text()),
      );
      const server = app.listen(0, "127.0.0.1");
      await once(server, "listening");
      try {
        expect(await (await fetch(`http://127.0.0.1:${server.address().port}`, init)).text()).toBe(body);
      } finally {
        server.closeAllConnections();
        server.close();
      }
    });
  });
});

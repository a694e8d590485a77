import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { createAdaptorServer } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { parseBody, safeParseBody, xmlResponse } from "xmlzod/http";
import * as z from "zod";
import { listen } from "./servers.js";

const Note = xml.element("note", z.string().min(1));
const bounds = { maxBytes: 1000 };

function expressServer(...parsers) {
  const app = express();
  app.post("/", ...parsers, async (request, response) => {
    const note = await parseBody(Note, request, bounds);
    response.status(201).type("application/xml").send(xml.stringify(Note, note));
  });
  return createServer(app);
}

async function fastifyServer(...parser) {
  const app = Fastify();
  app.addContentTypeParser(/^[^;]*[/+]xml\s*(;|$)/, ...parser);
  app.post("/", async (request) => xmlResponse(Note, await parseBody(Note, request, bounds), { status: 201 }));
  await app.ready();
  return app.server;
}

function honoServer(pick, readFirst) {
  const app = new Hono().post("/", async (context) => {
    if (readFirst) await context.req[readFirst]();
    const { data, error } = await safeParseBody(Note, pick(context), bounds);
    return error ? context.text(error.message, error.status) : xmlResponse(Note, data, { status: 201 });
  });
  return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
}

const servers = {
  "node:http": () =>
    createServer(async (request, response) => {
      const { data, error } = await safeParseBody(Note, request, bounds);
      if (error) response.writeHead(error.status).end(error.message);
      else response.writeHead(201, { "content-type": "application/xml" }).end(xml.toBytes(Note, data));
    }),
  Express: () => expressServer(),
  "Express with its JSON parser": () => expressServer(express.json()),
  "Express with its raw parser": () => expressServer(express.raw({ type: "*/*" })),
  "Express with its text parser": () => expressServer(express.text({ type: "*/*" })),
  Fastify: () => fastifyServer((_request, _payload, done) => done(null)),
  "Fastify with a buffer": () => fastifyServer({ parseAs: "buffer" }, (_request, body, done) => done(null, body)),
  Hono: () => honoServer((context) => context.req),
  "Hono after arrayBuffer()": () => honoServer((context) => context.req, "arrayBuffer"),
  "Hono after blob()": () => honoServer((context) => context.req, "blob"),
  "Hono's raw request": () => honoServer((context) => context.req.raw),
};

describe.each(Object.keys(servers))("%s", (name) => {
  async function post(body, headers) {
    const { url } = await listen(await servers[name]());
    return fetch(url, { method: "POST", body, duplex: "half", headers: { "content-type": "text/xml", ...headers } });
  }

  test("reads a body in its charset and answers in XML", async () => {
    const headers = { "content-type": "application/note+xml; charset=iso-8859-1" };
    const response = await post(Buffer.from("<note>é</note>", "latin1"), headers);
    expect(response.status).toBe(201);
    expect(await parseBody(Note, response)).toBe("é");
  });

  test("reads a compressed body", async () => {
    expect(await parseBody(Note, await post(gzipSync("<note>a</note>"), { "content-encoding": "gzip" }))).toBe("a");
  });

  test("answers 400 to an invalid body and to an empty one", async () => {
    expect((await post("<note/>")).status).toBe(400);
    expect((await post("")).status).toBe(400);
  });

  test("answers 413, with a Content-Length and without", async () => {
    const large = `<note>${"a".repeat(3_000_000)}</note>`;
    expect((await post(large.slice(0, 50_000))).status).toBe(413);
    expect((await post(new Blob([large]).stream())).status).toBe(413);
  });

  test("answers 415 to JSON", async () => {
    expect((await post("{}", { "content-type": "application/json" })).status).toBe(415);
  });
});

test("Hono after text() has a body in UTF-8, and refuses one that it has spoilt", async () => {
  const { url } = await listen(honoServer((context) => context.req, "text"));
  const post = (body, charset) =>
    fetch(url, { method: "POST", body, headers: { "content-type": `text/xml; charset=${charset}` } });
  expect(await parseBody(Note, await post("<note>é\uFFFD</note>", "utf-8"))).toBe("é\uFFFD");
  expect(await parseBody(Note, await post("<note>a</note>", "iso-8859-1"))).toBe("a");
  expect((await post(Buffer.from("<note>é</note>", "latin1"), "iso-8859-1")).status).toBe(415);
});

import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { describe, expect, expectTypeOf, onTestFinished, test } from "vitest";
import { XmlDate, xml } from "xmlzod";
import {
  BodyError,
  type BodyOptions,
  type BodyStatus,
  type Filterable,
  type FinderValue,
  HttpError,
  type HttpMessage,
  MultipleFoundError,
  NoFinderError,
  NotFoundError,
  parseBody,
  type Query,
  type QueryOptions,
  type Records,
  type Resource,
  type ResourceOptions,
  resource,
  type SafeParseBodyResult,
  safeParseBody,
  TransportError,
  type TransportOptions,
  type XmlResponseOptions,
  xmlResponse,
} from "xmlzod/http";
import * as z from "zod";
import { collect, mockFetch, promised, stalledFetch, thrown } from "./support.js";

const Person = xml.element("person", z.object({ name: xml.attribute(z.string()) }));
type Person = { name: string };

const text = '<person name="Zoë"/>';
const zoe = { name: "Zoë" };
const reason = new Error("stop");

describe("bodies", () => {
  function post(body: RequestInit["body"], headers: Record<string, string> = {}) {
    const init = { method: "POST", body, duplex: "half", headers: { "content-type": "application/xml", ...headers } };
    return new Request("https://people.example/", init as RequestInit);
  }

  test.each<[string, HttpMessage, BodyOptions?]>([
    ["a request", post(text)],
    ["a response", new Response(text)],
    ["a framework's request", { raw: post(text) }],
    ["a charset", post(Buffer.from(text, "latin1"), { "content-type": "text/xml; charset=iso-8859-1" })],
    ["gzip", post(gzipSync(text), { "content-encoding": "gzip" })],
    ["listed mediaTypes", post(text, { "content-type": "text/x-person" }), { mediaTypes: ["text/x-person"] }],
    ["any mediaTypes", post(text, { "content-type": "image/png" }), { mediaTypes: "any" }],
    ["read options", post('<PERSON name="Zoë"/>'), { ignoreCase: true }],
  ])("parseBody takes %s", async (_name, message, options) => {
    const person = await parseBody(Person, message, options);
    expectTypeOf(person).toEqualTypeOf<Person>();
    expect(person).toEqual(zoe);
  });

  test("parseBody takes Node's request", async () => {
    const server = createServer(async (request: IncomingMessage, response) => {
      response.end(JSON.stringify(await safeParseBody(Person, request)));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close().closeAllConnections());
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const reply = await fetch(url, { method: "POST", body: text, headers: { "content-type": "text/xml" } });
    expect(await reply.json()).toEqual({ success: true, data: zoe });
  });

  test.each<[BodyStatus, HttpMessage, BodyOptions?]>([
    [400, post("<person>")],
    [408, post(new ReadableStream()), { timeout: 10 }],
    [413, post(text), { maxBytes: 5 }],
    [415, post(text, { "content-type": "image/png" })],
  ])("a BodyError with status %i", async (status, message, options) => {
    const error = await thrown(BodyError, () => parseBody(Person, message, options));
    expect(error).toBeInstanceOf(z.ZodError);
    expect(error.status).toBe(status);
  });

  test("safeParseBody", async () => {
    const { error }: SafeParseBodyResult<Person> = await safeParseBody(Person, post("<person/>"));
    expect(promised(error)).toEqual([
      { code: "invalid_type", path: ["name"], xml: { rule: "required", path: "/person/@name", line: 1, column: 1 } },
    ]);
    expect(new BodyError(400, error?.issues ?? [], { cause: reason })).toMatchObject({ status: 400, cause: reason });
    await expect(safeParseBody(Person, post(text), { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  });

  test("xmlResponse", async () => {
    const options: XmlResponseOptions = { status: 201, statusText: "Made", headers: { etag: "1" }, declaration: false };
    const response: Response = xmlResponse(Person, zoe, options);
    expect([response.status, response.statusText, response.headers.get("etag")]).toEqual([201, "Made", "1"]);
    expect(response.headers.get("content-type")).toMatch(/^application\/xml; ?charset=utf-8$/i);
    expect(await response.text()).toBe(text);
  });
});

describe("resource", () => {
  const baseUrl = "https://people.example/v1";
  const finders = ["/people", "/people/{id}", "/people?city={city}&born={born}"] as const;
  type Finder = (typeof finders)[number];
  const two = '<people><person name="Ada"/><person name="Bo"/></people>';
  const both = [{ name: "Ada" }, { name: "Bo" }];

  function serving(body: string, init?: ResponseInit, more?: Partial<ResourceOptions<Finder>>) {
    const { fetch, requests } = mockFetch(() => new Response(body, init));
    const people: Resource<Person, Finder> = resource(Person, { baseUrl, finders, fetch, ...more });
    return { people, requests };
  }

  test("get", async () => {
    const transport: TransportOptions = { headers: { "x-key": "k" }, timeout: 9000, maxBytes: 999 };
    const options: QueryOptions = { timeout: 9000, signal: new AbortController().signal };
    const { people, requests } = serving(text, {}, transport);
    const person = await people.get({ id: 7 }, options);
    expectTypeOf(person).toEqualTypeOf<Person>();
    expect(person).toEqual(zoe);
    expect(requests).toMatchObject([{ method: "GET", url: `${baseUrl}/people/7` }]);
    expect(requests[0].headers.get("x-key")).toBe("k");
  });

  test("all, filter, from and count", async () => {
    const { people, requests } = serving(two);
    const born: FinderValue = new XmlDate(1970, 1, 2);
    const half: Filterable<Person, Finder, "city"> = people.filter({ city: "New York" });
    const whole: Query<Person, Finder, "city" | "born"> = half.filter({ born });
    const linked: Records<Person> = people.from("/friends");
    expect(requests).toEqual([]);

    expect(await people.all()).toEqual(both);
    expect(await collect(whole)).toEqual(both);
    expect(await linked.count()).toBe(2);
    expect(await people.count()).toBe(2);
    expect(requests.map(({ url }) => url.slice(baseUrl.length))).toEqual([
      "/people",
      "/people?city=New%20York&born=1970-01-02",
      "/friends",
      "/people",
    ]);
  });

  test("path, and the read options", async () => {
    const options = { baseUrl: new URL(baseUrl), path: "/feed/people/person", ignoreCase: true };
    const { people } = serving('<feed><title/><people><person NAME="Bo"/></people></feed>', {}, options);
    expect(await people.all().get()).toEqual({ name: "Bo" });
  });

  test("its errors", async () => {
    // @ts-expect-error No finder has only this key.
    await thrown(NoFinderError, () => serving(two).people.get({ city: "Delft" }));
    await thrown(NotFoundError, () => serving("", { status: 404 }).people.get({ id: 1 }));
    await thrown(MultipleFoundError, () => serving(two).people.get({ id: 1 }));
    await thrown(z.ZodError, () => serving("<person/>").people.get({ id: 1 }));

    const busy = serving("busy", { status: 503, headers: { "retry-after": "5" } }).people;
    const { name, status, headers, body } = await thrown(HttpError, () => busy.count());
    expect([name, status, headers.get("retry-after")]).toEqual(["HttpError", 503, "5"]);
    expect(new TextDecoder().decode(body)).toBe("busy");
    expect(new HttpError("mine", { status, headers, body }).status).toBe(503);
  });

  test("its transport's errors", async () => {
    const count = (options: TransportOptions) => serving(two, {}, options).people.count();
    expect((await thrown(TransportError, () => count({ maxBytes: 5 }))).code).toBe("too-large");
    expect((await thrown(TransportError, () => count({ fetch: stalledFetch, timeout: 10 }))).code).toBe("timeout");
    await expect(count({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);

    type Code = "refused" | "timeout" | "truncated" | "too-large" | "tls" | "network";
    expectTypeOf<Code>().toExtend<TransportError["code"]>();
    const error = new TransportError("refused", "mine", { cause: reason });
    expect(error).toMatchObject({ name: "TransportError", code: "refused", cause: reason });
  });
});

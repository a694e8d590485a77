import { describe, expect, test } from "vitest";
import { XmlDate, xml } from "xmlzod";
import { HttpError, MultipleFoundError, NoFinderError, NotFoundError, resource } from "xmlzod/http";
import * as z from "zod";
import { failureOf, serve } from "./servers.js";

const Person = xml.element("person", z.object({ id: xml.attribute(z.int()) }));
const finders = ["/people", "/people/{id}", "/people?city={city}", "/cities/{city}/people?born={born}"];
const two = '<people><person id="1"/><person id="2"/></people>';

/** A resource whose server always gives the same answer, and the requests that reach it. */
async function answering(body, { status = 200, type = "application/xml", ...options } = {}) {
  const [urls, headers] = [[], []];
  const { url } = await serve((request, response) => {
    urls.push(request.url);
    headers.push(request.headers);
    response.writeHead(status, { "content-type": type }).end(body);
  });
  return { people: resource(Person, { baseUrl: `${url}/v1/`, finders, ...options }), urls, headers, url };
}

describe("finders", () => {
  test("the keys pick the template, in any order and over a chain", async () => {
    const { people, urls } = await answering('<person id="7"/>');
    expect(await people.get({ id: 7 })).toEqual({ id: 7 });
    await people.all();
    await people.filter({ city: "Oslo" });
    await people.filter({ born: XmlDate.parse("2000-01-02") }).filter({ city: "Oslo" });
    await people.all().filter({ city: "Oslo" }).get({ born: 1n });
    expect(urls).toEqual([
      "/v1/people/7",
      "/v1/people",
      "/v1/people?city=Oslo",
      "/v1/cities/Oslo/people?born=2000-01-02",
      "/v1/cities/Oslo/people?born=1",
    ]);
  });

  test("a query sends nothing until it is used, and is not changed by chaining", async () => {
    const { people, urls } = await answering(two);
    const oslo = people.filter({ city: "Oslo" });
    oslo.filter({ born: 1 });
    await Promise.resolve(people);
    expect(await people.count()).toBe(2);
    expect(urls).toEqual(["/v1/people"]);
    const ids = [];
    for await (const { id } of oslo) ids.push(id);
    expect(ids).toEqual([1, 2]);
    expect(urls).toEqual(["/v1/people", "/v1/people?city=Oslo"]);
  });

  test.each([
    ["../admin", "..%2Fadmin"],
    ["a?b#c&d=e", "a%3Fb%23c%26d%3De"],
    ["%2e%2e", "%252e%252e"],
    ["a\\b +é", "a%5Cb%20%2B%C3%A9"],
    ["Hello World!", "Hello%20World%21"],
    ["{id}$&", "%7Bid%7D%24%26"],
  ])("%s is percent-encoded as RFC 6570 says", async (value, encoded) => {
    const { people, urls } = await answering(two);
    await people.filter({ id: value });
    await people.filter({ city: value });
    expect(urls).toEqual([`/v1/people/${encoded}`, `/v1/people?city=${encoded}`]);
  });

  test.each(["", ".", "..", undefined, null, Number.NaN, {}, "\ud800"])("%j is refused in a path", async (id) => {
    const { people, urls } = await answering(two);
    await expect(people.get({ id })).rejects.toThrow(TypeError);
    expect(urls).toEqual([]);
  });

  test("the base's query is kept, and a value in a query may be empty", async () => {
    const { url, urls } = await answering(two);
    await resource(Person, { baseUrl: `${url}/v1?key=k`, finders }).filter({ city: "" });
    expect(urls).toEqual(["/v1/people?key=k&city="]);
  });

  test.each([[["/a/{id}", "/b/{id}"]], [["/a{?b}"]], [["/a/{id"]], [["ftp://127.0.0.1/a"]]])(
    "%j are refused at once",
    (finders) => {
      expect(() => resource(Person, { baseUrl: "http://127.0.0.1", finders })).toThrow(/finder/);
    },
  );

  test("from leaves a link's fragment out of the request", async () => {
    const { people, urls, url } = await answering(two);
    for (const link of ["/a#top", "/a?page=2#top", "/a#top?page=2", `${url}/a#top`]) await people.from(link);
    expect(urls).toEqual(["/v1/a", "/v1/a?page=2", "/v1/a", "/a"]);
  });

  test("from takes a path or a URL, and keeps the headers from other origins", async () => {
    const home = await answering(two, { headers: { "X-Key": "secret" } });
    const away = await answering(two);
    expect(await home.people.from("/archive?page=2").count()).toBe(2);
    await home.people.from(`${home.url}/other`);
    await home.people.from(new URL(away.url));
    expect(home.urls).toEqual(["/v1/archive?page=2", "/other"]);
    expect([...home.headers, ...away.headers].map((all) => all["x-key"])).toEqual(["secret", "secret", undefined]);
  });
});

describe("replies", () => {
  test.each([
    ['<person id="1"/>', [{ id: 1 }]],
    ['<people><person id="1"/></people>', [{ id: 1 }]],
    ["<people>\n</people>", []],
  ])("%j has the records %j", async (body, records) => {
    expect(await (await answering(body)).people.all()).toEqual(records);
  });

  test("204 has no records", async () => {
    expect(await (await answering("", { status: 204 })).people.all()).toEqual([]);
  });

  test("the header's charset is used", async () => {
    const body = Buffer.from('<é><person id="1"/></é>', "latin1");
    expect(await (await answering(body, { type: "text/xml; charset=latin1" })).people.count()).toBe(1);
  });

  test("other elements among the records are an error that names the options which cure it", async () => {
    const body = '<page><total>1</total><person id="1"/></page>';
    const error = await failureOf((await answering(body)).people.all());
    expect(error.issues[0].message).toMatch(/record <person>, found <total>.*path or unknownElements/);
    expect(await (await answering(body, { path: "/page/person" })).people.count()).toBe(1);
    expect(await (await answering(body, { unknownElements: "ignore" })).people.count()).toBe(1);
  });

  test.each([
    ['<people><person id="1"/><person id="x"/></people>', "/people/*[2]/@id"],
    ['<person id="x"/>', "/person/@id"],
    ["<error>Try later</error>", "/error"],
    ["<html><p>Sign in</html>", "/html"],
    ['<person xmlns="urn:other" id="1"/>', "/person"],
    ['<people><person id="1"/>', "/people"],
  ])("%s is a ZodError at %s", async (body, path) => {
    const error = await failureOf((await answering(body)).people.all());
    expect(error).toBeInstanceOf(z.ZodError);
    expect(error.issues[0].xml.path).toBe(path);
  });
});

describe("errors", () => {
  test("no finder", async () => {
    const error = await failureOf((await answering(two)).people.get({ id: 1, city: "Oslo" }));
    expect(error).toBeInstanceOf(NoFinderError);
    expect(error.message).toContain("{ city, id }; the finders have {}, { id }, { city }, { born, city }");
  });

  test("nothing found, and several found", async () => {
    await expect((await answering("", { status: 404 })).people.get({ id: 1 })).rejects.toThrow(NotFoundError);
    await expect((await answering("<people/>")).people.get({ city: "a" })).rejects.toThrow(NotFoundError);
    await expect((await answering(two)).people.get({ city: "a" })).rejects.toThrow(MultipleFoundError);
  });

  test("an HTTP error has the status and the reply, and is not retried", async () => {
    const { people, urls } = await answering("Down\nfor repairs", { status: 503 });
    const error = await failureOf(people.get({ id: 1 }));
    expect(error).toBeInstanceOf(HttpError);
    expect(error.status).toBe(503);
    expect(error.message).toMatch(/503 Service Unavailable: Down for repairs$/);
    expect(urls).toHaveLength(1);
  });

  test("404 for a collection is an HTTP error, not an empty one", async () => {
    await expect((await answering("", { status: 404 })).people.count()).rejects.toThrow(HttpError);
  });

  test("the resource's signal and a query's own both abort it", async () => {
    const live = new AbortController().signal;
    const first = await answering(two, { signal: live });
    await expect(first.people.get({ id: 1 }, { signal: AbortSignal.abort("own") })).rejects.toBe("own");
    const second = await answering(two, { signal: AbortSignal.abort("shared") });
    await expect(second.people.count({ signal: live })).rejects.toBe("shared");
  });
});

test.each([
  ["one record", '<person id="1" note="&"/>', 1],
  ["a collection", '<people>&nbsp;<person id="1" note="&"/></people>', 2],
  ["an empty collection", "<people/>junk", 1],
])("recover tells once of each repair in %s", async (_, body, count) => {
  const repairs = [];
  const { people } = await answering(body, { recover: (repair) => repairs.push(repair) });
  expect(await people.all()).toEqual(body.includes("id") ? [{ id: 1 }] : []);
  expect(repairs).toHaveLength(count);
});

test("a finder may be an absolute URL, and the headers go only to the origin of baseUrl", async () => {
  const sent = [];
  const people = resource(Person, {
    baseUrl: "https://a.example/v1?key=k",
    finders: ["https://a.example/v2/{id}", "https://{region}.b.example/people?city={city}"],
    headers: { "x-key": "secret" },
    fetch: async (url, { headers }) => {
      sent.push([url, headers["x-key"]]);
      return new Response("<people/>");
    },
  });
  await people.filter({ id: "a/b" });
  await people.filter({ region: "eu", city: "é" });
  await expect(people.filter({ region: "c.example/", city: "" })).rejects.toThrow(TypeError);
  expect(sent).toEqual([
    ["https://a.example/v2/a%2Fb", "secret"],
    ["https://eu.b.example/people?city=%C3%A9", undefined],
  ]);
});

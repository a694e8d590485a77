import { createServer } from "node:http";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { enter, list, read, write, xmlzod, xsd } from "../project.js";

/** A loopback server. `routes` has a text or a handler for each path with its query, or is a function that gives one. */
async function serve(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, authorization: request.headers.authorization });
    const route = typeof routes === "function" ? routes(request.url) : routes[request.url];
    if (typeof route === "function") route(response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, urls: () => requests.map(({ url }) => url) };
}

const redirect = (location) => (response) => response.writeHead(302, { location }).end();
const PART = xsd('<xs:complexType name="Part"/>', 'targetNamespace="urn:p"');
const importing = (location) =>
  xsd(
    `<xs:import namespace="urn:p" schemaLocation="${location}"/><xs:element name="m" type="p:Part"/>`,
    'xmlns:p="urn:p" targetNamespace="urn:m"',
  );
const including = (location, more = "") => xsd(`<xs:include schemaLocation="${location}" ${more}/>`);
const failure = (message) => ({ code: 2, stderr: expect.stringMatching(message) });
const everything = ({ stdout, stderr }) => [stdout, stderr, ...list("out").map((file) => read(`out/${file}`))].join();

const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:m="urn:m" xmlns:t="urn:t" targetNamespace="urn:t"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/">
  <types>${xsd('<xs:import namespace="urn:m" schemaLocation="?xsd=1"/>')}</types>
  <message name="M"><part name="p" element="m:m"/></message>
  <portType name="P"><operation name="Echo"><input message="t:M"/><output message="t:M"/></operation></portType>
  <binding name="B" type="t:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Echo"><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>
  </binding>
  <service name="S"><port name="Q" binding="t:B"><soap:address location="http://localhost/"/></port></service>
</definitions>`;

test("a WSDL is fetched with its imports, each once", async () => {
  enter();
  const { origin, urls } = await serve({
    "/echo?wsdl": WSDL,
    "/echo?xsd=1": importing("?xsd=2#a"),
    "/echo?xsd=2": PART,
  });
  expect(await xmlzod(`generate ${origin}/echo?wsdl -o out`)).toMatchObject({ code: 0, stderr: "" });
  expect(urls()).toEqual(["/echo?wsdl", "/echo?xsd=1", "/echo?xsd=2"]);
  expect(read("out/index.ts")).toMatch(/export const service.*Echo:/s);
  expect((await xmlzod("validate -s out", { stdin: '<m xmlns="urn:m"/>' })).code).toBe(0);
});

test("locations are relative to where a redirect leads, in an XSD and in a DTD", async () => {
  enter();
  const { origin } = await serve({
    "/latest": redirect("/v2/main.xsd"),
    "/v2/main.xsd": importing("part.xsd"),
    "/v2/part.xsd": PART,
    "/latest.dtd": redirect("/v2/main.dtd"),
    "/v2/main.dtd": '<!ENTITY % part SYSTEM "part.ent"> %part;',
    "/v2/part.ent": "<!ELEMENT part EMPTY>",
  });
  expect(await xmlzod(`generate ${origin}/latest -o out`)).toMatchObject({ code: 0, stderr: "" });
  expect(await xmlzod(`generate ${origin}/latest.dtd -o dtd`)).toMatchObject({ code: 0, stderr: "" });
  expect(read("dtd/index.ts")).toContain("export const Part");
});

test.each(["/import", "/redirected-import", "/redirect"])("another origin needs --allow-origin: %s", async (path) => {
  enter();
  const other = await serve({ "/part.xsd": PART });
  const { origin } = await serve({
    "/import": importing(`${other.origin}/part.xsd`),
    "/redirected-import": importing("/redirect"),
    "/redirect": redirect(`${other.origin}/part.xsd`),
  });
  const line = `generate ${origin.replace("//", "//me:pw@")}${path} -o out`;
  expect(await xmlzod(line)).toMatchObject(failure(`use --allow-origin ${other.origin}`));
  expect(other.requests).toEqual([]);
  expect(list()).not.toContain("out");
  expect((await xmlzod(`${line} --allow-origin ${other.origin}`)).code).toBe(0);
  expect(other.requests).toEqual([{ url: "/part.xsd", authorization: undefined }]);
});

test("--allow-origin takes only an origin", async () => {
  enter();
  const { origin, requests } = await serve({});
  for (const value of ["*", "localhost", `${origin}/path`, "file:///"]) {
    expect(await xmlzod(`generate ${origin}/a -o out --allow-origin ${value}`)).toMatchObject(failure(/only a scheme/));
  }
  expect(requests).toEqual([]);
});

test("a local file causes a fetch only from an allowed origin, even beside a URL", async () => {
  const { origin, urls } = await serve({ "/part.xsd": PART, "/empty.xsd": xsd("") });
  enter({ "main.xsd": importing(`${origin}/part.xsd`) });
  expect(await xmlzod("generate main.xsd -o out")).toMatchObject(failure(/nothing is fetched.*--allow-origin/));
  expect(await xmlzod("generate main.xsd -o out --allow-origin http://127.0.0.1:1")).toMatchObject(
    failure(/nothing is fetched/),
  );
  expect(await xmlzod(`generate main.xsd ${origin}/empty.xsd -o out`)).toMatchObject(failure(/nothing is fetched/));
  expect(urls()).toEqual(["/empty.xsd"]);
  expect(await xmlzod(`generate main.xsd -o out --allow-origin ${origin}`)).toMatchObject({ code: 0, stderr: "" });
  expect(urls()).toEqual(["/empty.xsd", "/part.xsd"]);
});

test("what a local WSDL imports from an allowed origin is remote, and names no local file", async () => {
  const routes = { "/m.xsd": importing("part.xsd"), "/part.xsd": PART };
  const { origin } = await serve(routes);
  enter({ "echo.wsdl": WSDL.replace("?xsd=1", `${origin}/m.xsd`), "part.xsd": PART });
  const line = `generate echo.wsdl -o out --allow-origin ${origin}`;
  expect(await xmlzod(line)).toMatchObject({ code: 0, stderr: "" });
  routes["/m.xsd"] = importing(pathToFileURL(resolve("part.xsd")).href);
  expect(await xmlzod(line)).toMatchObject(failure(/never a local file/));
});

test.each([
  ["bad bytes", Buffer.from("<!-- \xFF -->", "latin1")],
  ["an unknown encoding", '<?xml version="1.0" encoding="none"?>'],
  ["bad syntax", "<!ELEMENT a"],
  ["a reference to itself", '<!ENTITY % self SYSTEM ""> %self;'],
  ["a missing module", '<!ENTITY % part SYSTEM "part.ent?key=s3cret"> %part;'],
])("the error for a DTD with %s has no key or password", async (_, dtd) => {
  enter();
  const { origin } = await serve({ "/a.dtd?key=s3cret": dtd });
  const result = await xmlzod(`generate ${origin.replace("//", "//me:s3cret@")}/a.dtd?key=s3cret -o out`);
  expect(result).toMatchObject(failure(/a\.dtd/));
  expect(result.stderr).not.toContain("s3cret");
});

describe("a remote schema cannot name a local file", () => {
  const files = {
    "private.xsd": xsd('<xs:element name="Private"/>'),
    "private.ent": "<!ELEMENT Private EMPTY>",
    "part.xsd": xsd('<xs:element name="Private"/>', 'targetNamespace="urn:copies:../part.xsd"'),
    "copies/other.xsd": xsd(""),
    "catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <rewriteURI uriStartString="urn:copies:" rewritePrefix="copies/"/></catalog>`,
  };
  const url = (name) => pathToFileURL(resolve(name)).href;

  test.each([
    ["a file URL", "/a.xsd", () => including(url("private.xsd")), /never a local file/],
    ["an absolute path", "/a.xsd", () => including(resolve("private.xsd")), /status 404/],
    ["xml:base", "/a.xsd", () => including("private.xsd", `xml:base="${url("a.xsd")}"`), /status 404/],
    ["a redirect", "/a.xsd", () => redirect(url("private.xsd")), /redirects to a URL that cannot be used/],
    ["a DTD's module", "/a.dtd", () => `<!ENTITY % p SYSTEM "${url("private.ent")}"> %p;`, /never a local file/],
    ["an entity", "/a.xsd", () => `<!DOCTYPE s [<!ENTITY e SYSTEM "${url("private.xsd")}">]>${xsd("&e;")}`, /entity/],
    ["a way out of a catalog's folder", "/a.xsd", () => including("urn:copies:../private.xsd"), /never a local file/],
  ])("by %s", async (_, path, route, message) => {
    enter(files);
    const { origin } = await serve({ [path]: route() });
    const line = `generate ${origin}${path} -o out --catalog catalog.xml`;
    expect(await xmlzod(line)).toMatchObject(failure(message));
    write({ "out/mine.ts": "" });
    expect(everything(await xmlzod(`${line} --lax`))).not.toContain("Private");
  });

  test("by a namespace that leads out of a catalog's folder", async () => {
    enter(files);
    const { origin } = await serve({ "/a.xsd": xsd('<xs:import namespace="urn:copies:../part.xsd"/>') });
    expect(everything(await xmlzod(`generate ${origin}/a.xsd -o out --catalog catalog.xml`))).not.toContain("Private");
  });
});

test("credentials go to their origin, and are neither printed nor written", async () => {
  enter({ "out/mine.ts": "" });
  const { origin, requests } = await serve((url) =>
    url.startsWith("/main")
      ? importing("part.xsd")
      : url.startsWith("/broken")
        ? xsd('<xs:element name="a" type="No"/>')
        : url === "/part.xsd"
          ? PART
          : undefined,
  );
  const run = (path, more = "") =>
    xmlzod(`generate ${origin.replace("//", "//alice:s3cret%40@")}${path};id=s3cret?key=s3cret -o out ${more}`, {
      isTTY: true,
    });
  const results = [await run("/main"), await run("/missing"), await run("/broken"), await run("/broken", "--lax")];
  results.push(await xmlzod("generate http://alice:s3cret/@127.0.0.1/a -o out"));
  write({ "local.xsd": importing(`${origin.replace("//", "//alice:s3cret@")}/part.xsd`) });
  results.push(await xmlzod("generate local.xsd -o out"));
  expect(results.map(({ code }) => code)).toEqual([0, 2, 2, 0, 2, 2]);
  for (const result of results) expect(everything(result)).not.toMatch(/alice|s3cret/);
  const logins = new Set(requests.map(({ authorization }) => authorization));
  expect(logins).toEqual(new Set([`Basic ${btoa("alice:s3cret@")}`]));
});

test.each(["by URL", "by namespace"])("a catalog's copy, %s, and a built-in schema are not fetched", async (how) => {
  const lang = '<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="xml.xsd"/>';
  const { origin, urls } = await serve({ "/main.xsd": importing("part.xsd").replace("<xs:import", `${lang}$&`) });
  const key = how === "by URL" ? `${origin}/part.xsd` : "urn:p";
  enter({ "copy.xsd": PART, "catalog.json": JSON.stringify({ [key]: "copy.xsd" }) });
  expect(await xmlzod(`generate ${origin}/main.xsd -o out --catalog catalog.json`)).toMatchObject({ code: 0 });
  expect(urls()).toEqual(["/main.xsd"]);
});

test("the size of a reply, and the number of documents, are limited", async () => {
  enter();
  const { origin, requests } = await serve((url) =>
    url === "/large" ? " ".repeat(10 * 1024 * 1024 + 1) : including(`/${Number(url.slice(1)) + 1}`),
  );
  expect(await xmlzod(`generate ${origin}/0 -o out --lax`)).toMatchObject(failure(/more than 1000 documents/));
  expect(requests).toHaveLength(1000);
  expect(await xmlzod(`generate ${origin}/large -o out`)).toMatchObject(failure(/limit is 10485760 bytes\. Download/));
});

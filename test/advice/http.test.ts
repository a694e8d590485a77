import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { parseBody, resource } from "xmlzod/http";
import { createClient } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { balance, bankPath, envelope, mocked } from "../soap/services.js";
import { expectCure, messageOf } from "./follow.js";

const Person = xml.element("person", z.object({ id: xml.attribute(z.int()) }));
const ONE = '<person id="1"/>';
const reply = (body, type = "text/xml") => new Response(body, { headers: { "content-type": type } });
const people = (body) => (options) =>
  resource(Person, {
    baseUrl: "http://127.0.0.1/",
    finders: ["/people"],
    fetch: async () => reply(body),
    ...options,
  }).all();

test.each([
  [
    "the mediaTypes option",
    (options) => parseBody(Person, reply(ONE, "text/html"), options),
    { mediaTypes: ["text/html"] },
  ],
  ["the maxBytes option", (options) => parseBody(Person, reply(ONE), { maxBytes: 4, ...options }), { maxBytes: 99 }],
  [
    "the timeout option",
    (options) => {
      const start = (sink) => setTimeout(50).then(() => [sink.enqueue(Buffer.from(ONE)), sink.close()]);
      return parseBody(Person, reply(new ReadableStream({ start })), { timeout: 1, ...options });
    },
    { timeout: 60_000 },
  ],
])("%s lets a body through", (advice, attempt, options) => expectCure(advice, attempt, options, { id: 1 }));

const mixed = `<people>${ONE}<total>2</total><person id="2"/></people>`;

test.each([[{ path: "/people/person" }], [{ unknownElements: "ignore" }]])("%j keeps all the records", (options) =>
  expectCure('set path or unknownElements: "ignore"', people(mixed), options, [{ id: 1 }, { id: 2 }]),
);

test("a function is told once of what a collection has beside and within its records", async () => {
  const skipped = [];
  const unknownElements = ({ message }) => skipped.push(message);
  expect(await people(mixed.replace('"2"/>', '"2"><x/></person>'))({ unknownElements })).toHaveLength(2);
  expect(skipped).toEqual([expect.stringContaining("<total>"), expect.stringContaining("<x>")]);
});

test("a record in another namespace is not advised away", async () => {
  const attempt = people(`<people>${ONE}<person xmlns="urn:o" id="2"/></people>`);
  expect(await messageOf(attempt)).not.toContain("unknownElements");
  await expectCure("set namespaceAliases", attempt, { namespaceAliases: { "urn:o": "" } }, [{ id: 1 }, { id: 2 }]);
});

const bank = await loadWsdl(bankPath);
const asking = (body) => (options) => mocked(bank, body, options).client.GetBalance({ account: "1" });
const unplaced = Object.entries(bank.ports).map(([name, port]) => [name, { ...port, endpoint: undefined }]);
const nowhere = { ...bank, ports: Object.fromEntries(unplaced) };
const MOVED = "http://127.0.0.1/moved";
const redirecting = async (url) =>
  String(url) === MOVED ? reply(envelope(balance)) : new Response(null, { status: 302, headers: { location: MOVED } });

test.each([
  [
    'list it in "understands"',
    asking(envelope(balance, '<b:Odd e:mustUnderstand="1"/>')),
    { understands: ["{urn:bank}Odd"] },
  ],
  [
    'set namespaceAliases: { "urn:o": "urn:bank" }',
    asking(envelope(balance).replace("urn:bank", "urn:o")),
    { namespaceAliases: { "urn:o": "urn:bank" } },
  ],
  [
    "set the endpoint option",
    (options) =>
      createClient(bank, { endpoint: "http://127.0.0.1/", fetch: redirecting, ...options }).GetBalance({
        account: "1",
      }),
    { endpoint: MOVED },
  ],
  [
    "has no address: set the endpoint option",
    (options) =>
      createClient(nowhere, { fetch: async () => reply(envelope(balance)), ...options }).GetBalance({ account: "1" }),
    { endpoint: MOVED },
  ],
])("%s gives the whole of a SOAP result", (advice, attempt, options) =>
  expectCure(advice, attempt, options, { owner: "Zoë", amount: "1.50" }),
);

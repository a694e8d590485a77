import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { xml, xs } from "xmlzod";
import { createHandler, SoapFault } from "xmlzod/soap";
import * as z from "zod";
import { bankPath, envelope, failure, SOAP11, SOAP12, select } from "../services.js";
import { accounts, address, bank, getBalance, served, staff } from "./serving.js";

const serviceOf = (operations, soap = "1.1") => ({ format: 1, defaultPort: "P", ports: { P: { soap, operations } } });
const message = (name, type = z.string()) => ({ element: xml.element(name, type) });

describe.each([
  {
    port: "Accounts11",
    soap: SOAP11,
    type: "text/xml",
    sender: "Client",
    receiver: "Server",
    status: 500,
    role: "actor",
  },
  {
    port: "Accounts12",
    soap: SOAP12,
    type: "application/soap+xml",
    sender: "Sender",
    receiver: "Receiver",
    status: 400,
    role: "role",
  },
])("$port", ({ port, soap, type, sender, receiver, status, role }) => {
  const serve = (implementation = accounts, options = {}) => served(bank, implementation, { port, ...options });
  const request = (body = getBalance, header = "") => envelope(body, header, soap);
  const senderFault = { status, code: `{${soap}}${sender}` };
  const receiverFault = { status: 500, code: `{${soap}}${receiver}` };

  test("answers with its version's envelope and media type", async () => {
    const reply = await serve().post(request());
    expect(reply).toMatchObject({ status: 200, type: `${type}; charset=utf-8` });
    expect(reply.at("/e:Envelope/e:Body/b:GetBalanceResponse/b:Amount", { e: soap })).toBe("1.50");
  });

  test("passes headers both ways, and the request", async () => {
    const { client } = serve({
      GetBalance(_, { soapHeaders, request, setHeaders }) {
        setHeaders({ quota: { left: 7 } });
        setHeaders({ trace: { hop: [1] } });
        return { owner: `${soapHeaders.session.token} ${request.headers.get("x-id")}`, amount: "1" };
      },
    });
    const options = { soapHeaders: { session: { token: "<é>" } }, headers: { "x-id": "9" } };
    expect(await client.GetBalance.withResponse({ account: "1" }, options)).toMatchObject({
      value: { owner: "<é> 9" },
      soapHeaders: { quota: { left: 7 }, trace: { hop: [1] } },
    });
  });

  test("runs a one-way operation, and then answers 202 with no body", async () => {
    const notes = [];
    const Note = async (input) => notes.push(await new Promise((resolve) => setTimeout(resolve, 1, input)));
    const reply = await serve({ Note }).post(request("<b:Note><b:Line>a</b:Line></b:Note>"));
    expect([reply.status, reply.text, notes]).toEqual([202, "", [{ line: ["a"] }]]);
  });

  test("sends a declared fault, with the headers that were set", async () => {
    const { client, post, onError } = serve({
      GetBalance(_, { fault, setHeaders }) {
        setHeaders({ quota: { left: 0 } });
        throw fault("AccountClosed", { year: 2020 }, "<Closed>\0");
      },
    });
    const reply = await post(request());
    expect(reply).toMatchObject({ ...receiverFault, reason: "<Closed>\uFFFD" });
    expect(reply.at("(//s:Fault/detail | //s12:Fault/s12:Detail)/b:Closed/b:Year")).toBe("2020");
    expect(reply.at("/*/*[1]/b:Quota/b:Left")).toBe("0");
    expect((await failure(client.GetBalance({ account: "1" }))).detail).toEqual({
      kind: "AccountClosed",
      value: { year: 2020 },
    });
    expect(onError).not.toHaveBeenCalled();
  });

  test.each([
    [
      "an invalid value",
      request(getBalance.replace("1", "123456789")),
      /at \/Envelope\/Body\/GetBalance\/Account \(line 1, column \d+\)/,
    ],
    ["an invalid header", request(getBalance, "<b:Session/>"), /Header\/Session\/Token/],
    ["a second element", request(getBalance + getBalance), /GetBalance\[2\]/],
    ["an unknown operation", request("<b:Other/>"), /in \/Envelope\/Body, found \{urn:bank\}Other/],
    ["a wrong namespace", request("<GetBalance/>"), /Expected \{urn:bank\}GetBalance in/],
    ["an empty body", request(""), /found none/],
    ["no body", `<Envelope xmlns="${soap}"><Header/></Envelope>`, /Body in the envelope, found none/],
    ["an envelope that is cut off", request().slice(0, -5), /line 1/],
    ["no bytes", "", /empty/],
    ["JSON", "{}", /JSON/],
    ["a DOCTYPE", `<!--${" ".repeat(5000)}--><!DOCTYPE a [<!ENTITY e "1">]>${request()}`, /DOCTYPE/],
    ["too much depth", request(getBalance, "<a>".repeat(600) + "</a>".repeat(600)), /limits.depth/],
  ])("blames the sender for %s", async (_, text, reason) => {
    const GetBalance = vi.fn();
    const { post, onError } = serve({ GetBalance });
    expect(await post(text)).toMatchObject({ ...senderFault, reason: expect.stringMatching(reason) });
    expect([...GetBalance.mock.calls, ...onError.mock.calls]).toEqual([]);
  });

  test.each(["1", "true"])("refuses an unknown header with mustUnderstand=%s, before the body", async (flag) => {
    const reply = await serve().post(request("<b:Other/>", `<x:A xmlns:x="urn:x" e:mustUnderstand="${flag}"/>`));
    expect(reply).toMatchObject({ status: 500, code: `{${soap}}MustUnderstand` });
    if (soap === SOAP12) expect(reply.nameAt("/*/s12:Header/s12:NotUnderstood/@qname")).toBe("{urn:x}A");
  });

  test.each([
    ['<b:A e:mustUnderstand="0"/>', 200],
    ['<b:A mustUnderstand="1"/>', 200],
    [`<b:A e:mustUnderstand="1" e:${role}="urn:gateway"/>`, 200],
    [
      `<b:A e:mustUnderstand="1" e:${role}="${soap === SOAP11 ? "http://schemas.xmlsoap.org/soap/actor" : `${soap}/role`}/next"/>`,
      500,
    ],
    ['<b:Known e:mustUnderstand="1"/>', 200],
    ['<b:Session e:mustUnderstand="1"><b:Token>t</b:Token></b:Session>', 200],
    [`<b:Session e:${role}="urn:gateway"><b:Other/></b:Session>`, 200],
  ])("answers the header %s with %d", async (header, expected) => {
    const { post } = serve(accounts, { understands: ["{urn:bank}Known"] });
    expect((await post(request(getBalance, header))).status).toBe(expected);
  });

  test("refuses a mustUnderstand that is no boolean", async () => {
    const reply = await serve().post(request(getBalance, '<b:New e:mustUnderstand="yes"/>'));
    expect(reply).toMatchObject({ ...senderFault, reason: expect.stringContaining('{urn:bank}New, found "yes"') });
  });

  test("does not understand another operation's header", async () => {
    const header = '<b:Session e:mustUnderstand="1"><b:Token>t</b:Token></b:Session>';
    expect((await serve({ Note() {} }).post(request("<b:Note/>", header))).code).toBe(`{${soap}}MustUnderstand`);
  });

  test("answers another version in SOAP 1.1, and says which it speaks", async () => {
    const reply = await serve().post(envelope(getBalance, "", soap === SOAP11 ? SOAP12 : SOAP11));
    expect(reply).toMatchObject({ status: 500, type: "text/xml; charset=utf-8", code: `{${SOAP11}}VersionMismatch` });
    expect(reply.nameAt("/*/s:Header/s12:Upgrade/s12:SupportedEnvelope/@qname")).toBe(`{${soap}}Envelope`);
    expect((await serve().post(envelope(getBalance, "", "urn:other"))).code).toBe(`{${soap}}VersionMismatch`);
  });

  test("says that an operation has no implementation", async () => {
    expect(await serve({}).post(request())).toMatchObject({
      ...receiverFault,
      reason: expect.stringContaining("not implemented"),
    });
  });

  test.each([
    ["an exception", () => Promise.reject(new Error("private")), Error],
    ["another service's fault", () => Promise.reject(new SoapFault("private", { code: "private" })), SoapFault],
    ["the operation's own ZodError", () => z.int().parse("private"), z.ZodError],
    ["an invalid result", () => ({ owner: "a", amount: "private" }), z.ZodError],
    ["no result", () => undefined, z.ZodError],
    ["an invalid detail", (_, { fault }) => Promise.reject(fault("AccountClosed", { year: "private" })), z.ZodError],
    ["an undeclared fault", (_, { fault }) => Promise.reject(fault("private", {})), TypeError],
    ["an undeclared header", (_, { setHeaders }) => setHeaders({ private: 1 }), TypeError],
  ])("tells only onError of %s", async (_, GetBalance, kind) => {
    const { post, onError } = serve({ GetBalance });
    const reply = await post(request());
    expect(reply).toMatchObject({ ...receiverFault, reason: "The server could not process the request" });
    expect(reply.text).not.toContain("private");
    expect(onError.mock.calls).toEqual([[expect.any(kind), expect.any(Request)]]);
  });

  test("has the bounds of parseBody, with their statuses", async () => {
    const { post } = serve(accounts, { maxBytes: 500 });
    const padded = request() + " ".repeat(500);
    expect(await post(padded)).toMatchObject({ ...senderFault, status: 413 });
    expect((await post(gzipSync(padded), { "content-encoding": "gzip" })).status).toBe(413);
    expect((await serve(accounts, { timeout: 20 }).post(new ReadableStream())).status).toBe(408);
    expect((await post(request(), { "content-type": "text/plain" })).status).toBe(415);
    expect((await post("{}", { "content-type": "application/json" })).reason).toContain("the mediaTypes option");
    expect((await post(request(), { "content-type": "text/xml; charset=x-none" })).status).toBe(415);
  });
});

describe("HTTP", () => {
  const { handler, post } = served(bank, accounts);
  const init = { method: "POST", body: envelope(getBalance), headers: { "content-type": "text/xml" } };

  test.each([
    ["latin1", "text/xml; charset=ISO-8859-1", ""],
    ["utf16le", "text/xml", "\uFEFF"],
    ["utf8", "application/xml", "\uFEFF"],
  ])("reads %s as %s", async (encoding, type, mark) => {
    const bytes = Buffer.from(mark + envelope(getBalance.replace("1", "é")), encoding);
    expect((await post(bytes, { "content-type": type })).at("//b:Owner")).toBe("é");
  });

  test.each(["GET", "HEAD", "PUT", "OPTIONS"])("refuses %s", async (method) => {
    const { status, headers } = await handler(`${address}?wsdl`, { method });
    expect([status, headers.get("allow")]).toEqual([405, "POST"]);
  });

  test("takes what fetch takes, and ignores what frameworks add", async () => {
    const calls = [
      handler(new URL(address), init),
      handler(new Request(address), init),
      handler(new Request(address, init)),
      handler(new Request(address, init), { params: {}, method: 5 }),
      handler(new Request(address, init), () => {}),
    ];
    expect((await Promise.all(calls)).map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
  });

  test("still answers if onError throws, and logs where there is none", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const [first, second] = [new Error("first"), new Error("second")];
    for (const onError of [() => Promise.reject(second), undefined]) {
      const { post } = served(bank, { GetBalance: () => Promise.reject(first) }, { onError });
      expect((await post(init.body)).code).toBe(`{${SOAP11}}Server`);
    }
    expect(log.mock.calls.map(([error]) => error.errors ?? error)).toEqual([[first, second], first]);
    log.mockRestore();
  });

  test("refuses wrong settings at once", () => {
    expect(() => createHandler(bank, accounts, { port: "Other" })).toThrow('no SOAP port "Other"');
    expect(() => createHandler(bank)).toThrow("Expected the implementation");
    expect(() => createHandler(bank, accounts, { maxBytes: 0 })).toThrow("maxBytes");
    expect(() => createHandler(bank, accounts, { wsdl: "bank.wsdl" })).toThrow("XML");
  });

  test("finds the operation by loose names if asked to", async () => {
    const loose = served(bank, accounts, { ignoreCase: true, ignoreNamespaces: true });
    expect((await loose.post(envelope("<getbalance><account>1</account></getbalance>"))).status).toBe(200);
  });

  test("passes over unknown elements if asked to", async () => {
    const text = envelope(getBalance.replace("<b:A", "<b:New/><b:A"));
    expect((await post(text)).status).toBe(500);
    expect((await served(bank, accounts, { unknownElements: "ignore" }).post(text)).status).toBe(200);
  });
});

describe("?wsdl", () => {
  const wsdl = readFileSync(bankPath, "utf8");
  const fetched = async (url, options) => (await served(bank, {}, { wsdl, ...options }).handler(url)).text();

  test.each(["wsdl", "WSDL", "wsdl="])("?%s changes the port's address, and nothing else", async (query) => {
    expect(await fetched(`https://a.example:8/b?${query}`, { port: "Exchange" })).toBe(
      wsdl.replace("http://127.0.0.1/exchange", "https://a.example:8/b"),
    );
  });

  test("keeps the address as text", async () => {
    const url = "http://a.example/b'&$&?x=1&y=2";
    const body = Buffer.from(await fetched(`${url}&wsdl`, { wsdl: wsdl.replaceAll('"', "'") }));
    expect(select({ body }, "string(//@location)")).toBe(url);
  });

  test("moves all ports if none is at the service's address, and declares the encoding that is sent", async () => {
    const saved = `<?xml version="1.0" encoding="ISO-8859-1"?><!-- é -->${wsdl.replaceAll("127.0.0.1", "b.example")}`;
    const body = Buffer.from(await fetched(`${address}?wsdl`, { wsdl: saved }));
    expect(select({ body }, `concat(count(//@location[. = "${address}"]), /comment())`)).toBe("3 é ");
  });
});

describe("finding the operation", () => {
  const operation = (action, input = message("In")) => ({ action, input, output: message("Out") });
  const named = (operations) => Object.fromEntries(Object.keys(operations).map((name) => [name, () => name]));

  test.each([
    ["1.1", {}],
    ["1.2", {}],
    ["1.2", { mtom: true }],
    ["1.1", { addressing: true, headers: { soapaction: '""' } }],
  ])("goes by the action where the element is shared, in SOAP %s with %o", async (soap, options) => {
    const operations = { A: operation("urn:a"), B: operation("urn:é"), C: operation("urn:c") };
    const { client } = served(serviceOf(operations, soap), named(operations), {}, options);
    expect([await client.A(""), await client.B(""), await client.C("")]).toEqual(["A", "B", "C"]);
  });

  test("goes by the element whatever the action says, and guesses nothing", async () => {
    const operations = { A: operation("a"), B: operation("b"), C: operation("c", message("Own")) };
    const { post } = served(serviceOf(operations), named(operations));
    expect((await post(envelope("<Own/>"), { soapaction: "a" })).at("//Out")).toBe("C");
    expect((await post(envelope("<In/>"), { soapaction: "b" })).at("//Out")).toBe("B");
    expect((await post(envelope("<In/>"), { soapaction: "c" })).reason).toMatch(/is meant: A, B$/);
  });

  test("tells overloads apart by their parts, and serves an empty body and an open one", async () => {
    const rpc = (parts) => operation(undefined, { wrapper: "{urn:x}f", parts });
    const operations = {
      f: rpc({ a: z.int() }),
      f_: rpc({ b: z.int() }),
      Empty: operation("empty", { parts: {} }),
      Any: operation("any", { content: z.object({ all: xml.any().array() }) }),
    };
    const { client } = served(serviceOf(operations), named(operations));
    const results = [
      client.f({ a: 1 }),
      client.f_({ b: 1 }),
      client.Empty(),
      client.Any({ all: [{ qname: "x" }] }),
      client.Any(),
    ];
    expect(await Promise.all(results)).toEqual(["f", "f_", "Empty", "Any", "Any"]);
  });

  test("takes a class's methods, but not those of every object", async () => {
    const names = ["constructor", "toString", "valueOf", "Get"];
    const service = serviceOf(Object.fromEntries(names.map((name) => [name, operation(name, message(name))])));
    class Base {
      #answer = "own";
      Get() {
        return this.#answer;
      }
      valueOf() {
        return "defined";
      }
    }
    const answers = (implementation) => {
      const { client } = served(service, implementation);
      return Promise.all(names.map((name) => client[name]("").catch(({ message }) => message.slice(-15))));
    };
    const none = "not implemented";
    expect(await answers(new (class extends Base {})())).toEqual([none, none, "defined", "own"]);
    expect(await answers({ constructor: () => "c" })).toEqual(["c", none, none, none]);
  });
});

describe("MTOM", () => {
  const file = message("File", xs.base64Binary());
  const bytes = Uint8Array.from({ length: 256 }, (_, at) => at);
  const echo = (soap, options) =>
    served(serviceOf({ Echo: { input: file, output: file } }, soap), { Echo: (x) => x }, options);

  test.each([
    ["1.1", true, undefined, 1],
    ["1.2", true, undefined, 1],
    ["1.1", false, undefined, 0],
    ["1.2", false, true, 1],
    ["1.1", true, false, 0],
  ])("in SOAP %s, a request with mtom %s and the option %s get %d parts", async (soap, sent, mtom, parts) => {
    const { value, attachments } = await echo(soap, { mtom }).client.Echo.withResponse(bytes, { mtom: sent });
    expect([value, attachments.length]).toEqual([bytes, parts]);
  });

  test("blames the sender for a broken package", async () => {
    const reply = await echo("1.1").post("--b\r\n\r\n<a/>", { "content-type": "multipart/related; boundary=b" });
    expect(reply).toMatchObject({ code: `{${SOAP11}}Client`, reason: expect.stringContaining("closing boundary") });
  });
});

describe("references in a literal request, as PHP writes them", () => {
  const Trip = message("trip", z.object({ from: z.object({ city: z.string() }), to: z.object({ city: z.string() }) }));
  const { post } = served(serviceOf({ Echo: { input: Trip, output: Trip } }), { Echo: (trip) => trip });
  const text = envelope('<trip><from id="ref1"><city>Köln</city></from><to href="#ref1"/></trip>');

  test.each([
    ["in UTF-8", text],
    ["with spaces", text.replace("href=", "href = ")],
    ["in UTF-16LE", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["in UTF-16BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ])("are expanded %s", async (_, body) => {
    expect((await post(body)).at("//to/city")).toBe("Köln");
  });
});

describe("rpc/encoded", () => {
  test.each([
    ["Staff11", SOAP11, "http://schemas.xmlsoap.org/soap/encoding/"],
    ["Staff12", SOAP12, "http://www.w3.org/2003/05/soap-encoding"],
  ])("%s encodes only the detail of a fault", async (port, soap, encoding) => {
    const find = (_, { fault }) => Promise.reject(fault("Denied", { who: "Ada" }));
    const { client, post } = served(staff, { find }, { port });
    expect((await failure(client.find({ names: [], boss: null }))).detail).toEqual({
      kind: "Denied",
      value: { who: "Ada" },
    });
    const reply = await post(envelope('<t:find xmlns:t="urn:staff"/>', "", soap));
    expect(reply.at("count(//@*[local-name() = 'encodingStyle' or local-name() = 'type'])")).toBe("3");
    expect(reply.at("//who/../@e:encodingStyle", { e: soap })).toBe(encoding);
    expect(reply.nameAt("//who/../@*[local-name() = 'type']")).toBe("{urn:staff}Denied");
  });

  test("finds the operation after the values that it refers to", async () => {
    const find = vi.fn(() => ({ return: [] }));
    const root = 'xmlns:c="http://schemas.xmlsoap.org/soap/encoding/" c:root="0"';
    const boss = `<multiRef id="b" ${root}><name>Ada</name><age>40</age></multiRef>`;
    await served(staff, { find }).post(envelope(`${boss}<t:find xmlns:t="urn:staff"><boss href="#b"/></t:find>`));
    expect(find.mock.lastCall[0].boss).toMatchObject({ name: "Ada", age: 40 });
  });

  test("does not take a misnamed part for the first", async () => {
    const { post } = served(staff, { find: () => ({ return: [] }) });
    expect((await post(envelope('<t:find xmlns:t="urn:staff"><other/></t:find>'))).reason).toContain("other");
  });
});

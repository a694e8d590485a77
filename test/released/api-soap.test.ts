import { expect, expectTypeOf, test } from "vitest";
import { type AnyElement, XmlSchemaError, xml } from "xmlzod";
import { TransportError as HttpTransportError } from "xmlzod/http";
import {
  type CallOptions,
  type Client,
  type ClientOptions,
  createClient,
  type HeaderBlock,
  type HeaderBlockOptions,
  headerBlock,
  type Method,
  type Service,
  SoapFault,
  SoapProtocolError,
  type SoapResponse,
  TransportError,
  type UntypedMethod,
} from "xmlzod/soap";
import * as z from "zod";
import { mockFetch, stalledFetch, thrown } from "./support.js";

const SOAP11 = "http://schemas.xmlsoap.org/soap/envelope/";
const SOAP12 = "http://www.w3.org/2003/05/soap-envelope";
const namespace = "urn:bank";

const Balance = xml.sequence({ owner: z.string(), cents: z.int(), limit: z.int().optional() });
type Balance = z.infer<typeof Balance>;
type SoapHeaders = { session?: string };

const operations = {
  GetBalance: {
    action: "urn:bank/GetBalance",
    input: {
      element: xml.element("Account", z.string(), { namespace }),
      headers: { session: xml.element("Session", z.string(), { namespace }) },
    },
    output: { element: xml.element("Balance", Balance, { namespace }) },
    faults: { Closed: xml.element("Closed", z.int(), { namespace }) },
  },
  Count: {
    input: { parts: {} },
    output: { content: z.object({ total: xml.element(z.int(), { namespace }) }) },
  },
  Legacy: { unsupported: "It is not served" },
} as const;

const service = {
  format: 1,
  defaultPort: "Old",
  ports: {
    Old: { soap: "1.1", endpoint: "https://bank.example/old", operations },
    New: { soap: "1.2", operations },
  },
} as const satisfies Service;

const envelope = (body: string, header = "", version = SOAP11) =>
  `<s:Envelope xmlns:s="${version}"><s:Header>${header}</s:Header><s:Body>${body}</s:Body></s:Envelope>`;
const balance = '<Balance xmlns="urn:bank"><owner>Zoë</owner><cents>5</cents></Balance>';
const value = { owner: "Zoë", cents: 5 };

function answering(body: RequestInit["body"], init?: ResponseInit, options?: ClientOptions<"Old", SoapHeaders>) {
  const { fetch, requests } = mockFetch(() => new Response(body, { headers: { "content-type": "text/xml" }, ...init }));
  const client: Client<typeof service> = createClient(service, { fetch, ...options });
  return { client, requests };
}

const headersOf = async (request: Request): Promise<AnyElement[]> =>
  xml.parse(xml.any({ processContents: "skip" }), await request.arrayBuffer()).children[0].children;

test("a method's types", async () => {
  const { client } = answering(envelope(balance));
  expectTypeOf(client.GetBalance).parameter(0).toEqualTypeOf<string>();
  expectTypeOf(client.GetBalance).returns.toEqualTypeOf<Promise<Balance>>();
  const method: Method<[account: string], Balance, object, SoapFault> = client.GetBalance;
  expect(await method("1")).toEqual(value);
});

test("withResponse, and headers of every kind", async () => {
  const blockOptions: HeaderBlockOptions = { mustUnderstand: true, role: "urn:role" };
  const trace: HeaderBlock = headerBlock(xml.element("Trace", z.int(), { namespace: "urn:t" }), 7, blockOptions);
  const call: CallOptions<SoapHeaders> = {
    soapHeaders: { session: "mine" },
    otherHeaders: [trace],
    headers: { "x-call": "2" },
    signal: new AbortController().signal,
    timeout: 9000,
    maxBytes: 9999,
  };
  const { client, requests } = answering(
    envelope(balance, '<Seen xmlns="urn:t" s:mustUnderstand="1">yes</Seen>'),
    { headers: { "content-type": "text/xml", etag: "1" } },
    { soapHeaders: { session: "shared" }, headers: { "x-client": "1" }, understands: ["{urn:t}Seen"] },
  );

  const response: SoapResponse<Balance, object> = await client.GetBalance.withResponse("1", call);
  expect(response).toMatchObject({
    value,
    soapHeaders: {},
    otherHeaders: [{ qname: "{urn:t}Seen", text: "yes" }],
    status: 200,
  });
  expect(response.headers.get("etag")).toBe("1");
  expect(["x-client", "x-call"].map((name) => requests[0].headers.get(name))).toEqual(["1", "2"]);
  expect(await headersOf(requests[0])).toMatchObject([
    { qname: "{urn:bank}Session", text: "mine" },
    {
      qname: "{urn:t}Trace",
      text: "7",
      attributes: { [`{${SOAP11}}mustUnderstand`]: "1", [`{${SOAP11}}actor`]: "urn:role" },
    },
  ]);
});

test("the options for writing requests", async () => {
  const options = { endpoint: new URL("https://bank.example/other"), encoding: "ISO-8859-1", indent: 2 };
  const { client, requests } = answering(envelope(balance), {}, { ...options, namespaces: { b: namespace } });
  await client.GetBalance("é");
  expect(requests[0].url).toBe("https://bank.example/other");
  expect(requests[0].headers.get("content-type")).toMatch(/^text\/xml; ?charset=iso-8859-1$/i);
  expect(Buffer.from(await requests[0].arrayBuffer()).toString("latin1")).toContain("\n    <b:Account>é</b:Account>");
});

test("the options for reading replies", async () => {
  const sloppy = '<BALANCE by="me"><cents>5</cents><owner>Zoë</owner><limit/><more/></BALANCE>';
  const { client } = answering(Buffer.from(envelope(sloppy), "latin1"), undefined, {
    replyEncoding: "ISO-8859-1",
    unknownElements: "ignore",
    unknownAttributes: "ignore",
    order: "any",
    ignoreCase: true,
    ignoreNamespaces: true,
    emptyAsAbsent: true,
    limits: { depth: 9 },
  });
  expect(await client.GetBalance("1")).toEqual(value);
});

test("a message with no parts, and one that is the whole body", async () => {
  const { client } = answering(envelope('<total xmlns="urn:bank">3</total>'));
  expect(await client.Count()).toEqual({ total: 3 });
});

test("a service with no types, and an operation that it marks unsupported", async () => {
  const { fetch } = mockFetch(() => new Response(envelope(balance)));
  const client = createClient(service as Service, { fetch });
  expectTypeOf(client.GetBalance).toEqualTypeOf<UntypedMethod>();
  expect(await client.GetBalance("1")).toEqual(value);
  await thrown(XmlSchemaError, () => client.Legacy());
});

test("SoapFault", async () => {
  const fault = `<s:Fault><s:Code><s:Value>s:Sender</s:Value>
    <s:Subcode><s:Value xmlns:b="urn:bank">b:Gone</s:Value></s:Subcode></s:Code>
    <s:Reason><s:Text xml:lang="en">Closed</s:Text></s:Reason><s:Node>urn:node</s:Node><s:Role>urn:role</s:Role>
    <s:Detail><Closed xmlns="urn:bank">2020</Closed></s:Detail></s:Fault>`;
  const { fetch } = mockFetch(() => new Response(envelope(fault, '<Seen xmlns="urn:t"/>', SOAP12), { status: 400 }));
  const client = createClient(service, { fetch, port: "New", endpoint: "https://bank.example/new" });

  const error = await thrown(SoapFault, () => client.GetBalance("1"));
  expect(client.GetBalance.isFault(error)).toBe(true);
  expect(client.GetBalance.isFault(new Error())).toBe(false);
  expect(error).toMatchObject({
    name: "SoapFault",
    message: "Closed",
    code: `{${SOAP12}}Sender`,
    subcodes: ["{urn:bank}Gone"],
    actor: "urn:node",
    role: "urn:role",
    detail: { kind: "Closed", value: 2020 },
    rawDetail: { qname: `{${SOAP12}}Detail`, children: [{ qname: "{urn:bank}Closed", text: "2020" }] },
    otherHeaders: [{ qname: "{urn:t}Seen" }],
    status: 400,
    headers: expect.any(Headers),
  });

  const mine = new SoapFault("Mine", { code: "Server", detail: { kind: "Closed", value: 1 } }, { cause: error });
  expect([mine.message, mine.code, mine.detail?.value]).toEqual(["Mine", "Server", 1]);
});

test("SoapProtocolError", async () => {
  const { client } = answering("<html>Down</html>", { status: 502 });
  const { name, status, headers, excerpt } = await thrown(SoapProtocolError, () => client.GetBalance("1"));
  expect([name, status, headers.get("content-type")]).toEqual(["SoapProtocolError", 502, "text/xml"]);
  expect(excerpt).toContain("Down");
  expect(new SoapProtocolError("Mine", { status, headers, excerpt }).status).toBe(502);
});

test("an invalid request is not sent, and an invalid reply is a ZodError", async () => {
  const { client, requests } = answering(envelope(balance.replace("5", "five")));
  // @ts-expect-error The account is a string.
  await thrown(z.ZodError, () => client.GetBalance(1));
  expect(requests).toEqual([]);
  expect((await thrown(z.ZodError, () => client.GetBalance("1"))).issues).toMatchObject([
    { code: "invalid_format", path: ["cents"], xml: { rule: "value", path: "/Envelope/Body/Balance/cents", line: 1 } },
  ]);
});

test("TransportError", async () => {
  const call = (options: ClientOptions<"Old", SoapHeaders>) =>
    answering(envelope(balance), {}, options).client.GetBalance("1");
  const reason = new Error("stop");
  expect(TransportError).toBe(HttpTransportError);
  expect((await thrown(TransportError, () => call({ maxBytes: 5 }))).code).toBe("too-large");
  expect((await thrown(TransportError, () => call({ fetch: stalledFetch, timeout: 10 }))).code).toBe("timeout");
  await expect(call({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
});

import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import { createClient, headerBlock, TransportError } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { balance, bankPath, envelope, failure, mocked, SOAP11, SOAP12, select, serve } from "../services.js";

const bank = await loadWsdl(bankPath);
const reply = envelope(balance);
const reply12 = envelope(balance, "", SOAP12);
const account = { account: "1" };

test("SOAP 1.1 posts text/xml to the port's address, with a quoted SOAPAction even if it is empty", async () => {
  const { client, sent } = mocked(bank, reply);
  await client.GetBalance(account);
  await client.Note();
  expect(sent[0]).toMatchObject({ url: "http://127.0.0.1/accounts11", method: "POST" });
  expect(sent[0].headers).toEqual({ "content-type": "text/xml; charset=utf-8", soapaction: '"urn:bank/GetBalance"' });
  expect(sent[1].headers.soapaction).toBe('""');
  expect(select(sent[0], "string(/s:Envelope[count(*) = 1]/s:Body/b:GetBalance/b:Account)")).toBe("1");
});

test("SOAP 1.2 has its action in the media type, unless it is empty", async () => {
  const { client, sent } = mocked(bank, reply12, { port: "Accounts12" });
  await client.GetBalance(account);
  await client.Note();
  expect(sent.map(({ headers }) => headers)).toEqual([
    { "content-type": 'application/soap+xml; charset=utf-8; action="urn:bank/GetBalance"' },
    { "content-type": "application/soap+xml; charset=utf-8" },
  ]);
  expect(select(sent[0], "count(/s12:Envelope/s12:Body/b:GetBalance)")).toBe(1);
});

test("an action cannot leave its quotes or its header", async () => {
  const operations = { Go: { action: 'a"\\\r\né', input: { parts: {} } } };
  const service = { format: 1, defaultPort: "p", ports: { p: { soap: "1.1", operations } } };
  const { client, sent } = mocked(service, "", { endpoint: "http://127.0.0.1/" });
  await client.Go();
  expect(sent[0].headers.soapaction).toBe(String.raw`"a\"\\%0D%0A%C3%A9"`);
});

test("rpc parts have no namespace, and their types' children keep theirs", async () => {
  const body = "<b:ConvertResponse><converted>2.20</converted><rate>1.1</rate></b:ConvertResponse>";
  const { client, sent } = mocked(bank, envelope(body), { port: "Exchange" });
  const result = await client.Convert({ pair: { from: "EUR", to: "USD" }, amount: "2" });
  expect(result).toEqual({ converted: "2.20", rate: 1.1 });
  expect(select(sent[0], "string(//b:Convert/Amount[. = 2]/following-sibling::pair/b:To)")).toBe("USD");
});

test("an invalid request is not sent, and its issues have paths in the caller's values", async () => {
  const { client, sent } = mocked(bank, reply);
  const error = await failure(client.GetBalance({ account: "123456789" }, { soapHeaders: { session: { token: 1 } } }));
  expect(error).toBeInstanceOf(z.ZodError);
  expect(error.issues.map(({ path }) => path)).toEqual([["soapHeaders", "session", "token"], ["account"]]);
  expect(sent).toEqual([]);
});

test("the client's SOAP headers go only where they are declared, and a call's replace them", async () => {
  const { client, sent } = mocked(bank, reply, { soapHeaders: { session: { token: "shared" } } });
  await client.GetBalance(account);
  await client.GetBalance(account, { soapHeaders: { session: { token: "own" } } });
  await client.GetBalance(account, { soapHeaders: { session: undefined } });
  await client.Note();
  expect(sent.map((each) => select(each, "string(/*/*[1]/self::s:Header/b:Session/b:Token)"))).toEqual([
    "shared",
    "own",
    "",
    "",
  ]);
  expect(sent.map((each) => select(each, "count(//s:Header)"))).toEqual([1, 1, 0, 0]);
});

test("a SOAP header that is not declared is refused by name", async () => {
  expect(() => mocked(bank, reply, { soapHeaders: { sesion: {} } })).toThrow(/no SOAP header "sesion"; it has session/);
  const { client } = mocked(bank, reply);
  await expect(client.Note({}, { soapHeaders: { session: {} } })).rejects.toThrow(/"Note" has no SOAP header/);
});

test.each([
  ["Accounts11", reply, "concat(//b:Session/@s:mustUnderstand, //b:Session/@s:actor)", "1urn:gate"],
  ["Accounts12", reply12, "concat(//b:Session/@s12:mustUnderstand, //b:Session/@s12:role)", "trueurn:gate"],
])("a header block has the attributes of the version of %s", async (port, answer, expression, expected) => {
  const { session } = bank.ports[port].operations.GetBalance.input.headers;
  const Kind = xml.element("Kind", xs.QName(), { namespace: "urn:x" });
  const { client, sent } = mocked(bank, answer, { port, otherHeaders: [headerBlock(Kind, "{urn:y}k")] });
  const otherHeaders = [headerBlock(session, { token: "t" }, { mustUnderstand: true, role: "urn:gate" })];
  await client.GetBalance(account, { otherHeaders });
  expect(select(sent[0], expression)).toBe(expected);
  const bound = "string(//x:Kind/namespace::*[name() = substring-before(.., ':')])";
  expect(select(sent[0], bound, { x: "urn:x" })).toBe("urn:y");
});

test("HTTP headers of the call outrank the client's, which outrank the built-in ones", async () => {
  const { client, sent } = mocked(bank, reply, { headers: { SOAPAction: "bare", "X-A": "1", "X-B": "1" } });
  await client.GetBalance(account, { headers: { "x-b": "2" } });
  expect(sent[0].headers).toMatchObject({ soapaction: "bare", "x-a": "1", "x-b": "2" });
});

test.each(["ISO-8859-1", "UTF-16"])("a request is written in %s, and says so", async (encoding) => {
  const { client, sent } = mocked(bank, reply, { encoding });
  await client.GetBalance({ account: "é€" });
  expect(sent[0].headers["content-type"]).toBe(`text/xml; charset=${encoding.toLowerCase()}`);
  expect(sent[0].body).toContain(0xe9);
  expect(select(sent[0], "string(//b:Account)")).toBe("é€");
});

test.each([
  ["utf8", "utf-8"],
  ["utf16le", "utf-16le"],
  ["latin1", "iso-8859-1"],
  ["ascii", "us-ascii"],
])("the encoding %s is sent under its registered name, %s", async (encoding, charset) => {
  const { client, sent } = mocked(bank, reply, { encoding });
  await client.GetBalance(account);
  expect(sent[0].headers["content-type"]).toBe(`text/xml; charset=${charset}`);
});

test("prefixes can be chosen", async () => {
  const { client, sent } = mocked(bank, reply, { namespaces: { soapenv: SOAP11, bank: "urn:bank" } });
  await client.GetBalance(account);
  expect(select(sent[0], "concat(name(/*), ' ', name(//b:Account))")).toBe("soapenv:Envelope bank:Account");
});

test("a wrong service, port or endpoint is refused at once", () => {
  expect(() => createClient(Promise.resolve(bank))).toThrow(/found a promise: await it/);
  expect(() => createClient({ ...bank, format: 2 })).toThrow(/newer release/);
  expect(() => createClient(bank, { port: "constructor" })).toThrow(/the ports are Accounts11, Accounts12, Exchange/);
  expect(() => createClient(bank, { endpoint: "REPLACE_ME" })).toThrow(/Expected an http or https URL/);
});

test("a call has a time-out, a size limit and a signal, and is never repeated", async () => {
  let requests = 0;
  const own = new AbortController();
  const { origin } = await serve((request, response) => {
    if (request.url === "/abort") own.abort(new Error("enough"));
    if (request.url !== "/large") return;
    requests++;
    response.end(reply);
  });
  const call = (path, shared, options) =>
    failure(createClient(bank, { endpoint: origin + path, ...shared }).GetBalance(account, options));

  const late = await call("/silent", {}, { timeout: 20 });
  expect(late).toBeInstanceOf(TransportError);
  expect(late.code).toBe("timeout");
  expect((await call("/large", { maxBytes: 10 })).code).toBe("too-large");
  expect(requests).toBe(1);
  expect((await call("/abort", { signal: new AbortController().signal }, { signal: own.signal })).message).toBe(
    "enough",
  );
  expect((await call("/silent", { signal: own.signal }, { signal: new AbortController().signal })).message).toBe(
    "enough",
  );
});

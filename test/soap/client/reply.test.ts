import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { SoapFault, SoapProtocolError } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { balance, bankPath, envelope, failure, mocked, SOAP11, SOAP12, select } from "../services.js";

const bank = await loadWsdl(bankPath);
const value = { owner: "Zoë", amount: "1.50" };
const ask = (reply, options) => mocked(bank, reply, options).client.GetBalance.withResponse({ account: "1" });
const fault = (more = "", code = "e:Server") =>
  `<e:Fault><faultcode>${code}</faultcode><faultstring>No</faultstring>${more}</e:Fault>`;

describe("a result", () => {
  test("that is invalid has issues with the reply's own lines and paths", async () => {
    const error = await failure(ask(envelope(balance.replace("<b:Amount>1.50", "\n\n  <b:Amount>x"))));
    expect(error).toBeInstanceOf(z.ZodError);
    expect(error.issues).toMatchObject([
      {
        path: ["amount"],
        xml: { rule: "value", path: "/Envelope/Body/GetBalanceResponse/Amount", line: 3, column: 3 },
      },
    ]);
  });

  test("that is missing, or has a sibling, is invalid", async () => {
    expect((await failure(ask(envelope("")))).issues).toMatchObject([{ xml: { rule: "required" } }]);
    expect((await failure(ask(envelope(`${balance}<x/>`)))).issues).toMatchObject([{ xml: { rule: "unexpected" } }]);
  });

  test.each([
    [{ unknownElements: "ignore" }, balance.replace("<b:Owner>", "<b:New/><b:Owner>")],
    [{ unknownAttributes: "ignore" }, balance.replace("Response>", 'Response role="x">')],
    [{ namespaceAliases: { "": "urn:bank" } }, balance.replaceAll("b:", "")],
    [{ ignoreCase: true }, balance.replaceAll("Owner", "OWNER")],
    [{ order: "any" }, balance.replace(/(<b:Owner.*Owner>)(.*Amount>)/, "$2$1")],
  ])("that breaks its schema is read only with %o", async (options, body) => {
    expect((await failure(ask(envelope(body)))).message).toContain(Object.keys(options)[0]);
    expect((await ask(envelope(body), options)).value).toEqual(value);
  });

  test("tells a function once of each skip, and not of SOAP's own attributes", async () => {
    const skipped = [];
    const note = ({ path, xml }) => skipped.push([path, xml.path]);
    const body = balance
      .replace("<b:Owner>", '<b:New/><b:Owner x="1">')
      .replace("Response>", 'Response e:encodingStyle="">');
    expect((await ask(envelope(body), { unknownElements: note, unknownAttributes: note })).value).toEqual(value);
    expect(skipped).toEqual([
      [[], "/Envelope/Body/GetBalanceResponse/New"],
      [["owner"], "/Envelope/Body/GetBalanceResponse/Owner/@x"],
    ]);
  });

  test("is decoded by the header's charset, or by replyEncoding", async () => {
    const body = Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>${envelope(balance)}`, "latin1");
    expect((await ask({ body, type: "text/xml; charset=ISO-8859-1" })).value).toEqual(value);
    expect((await ask({ body, type: "text/xml; charset=utf-8" }, { replyEncoding: "latin1" })).value).toEqual(value);
  });

  test("in rpc style may have its parts in the wrapper's namespace, but in no other", async () => {
    const convert = (prefix, rate) => {
      const parts = `<${prefix}converted>2</${prefix}converted><${prefix}rate>${rate}</${prefix}rate>`;
      const { client } = mocked(bank, envelope(`<b:ConvertResponse>${parts}</b:ConvertResponse>`), {
        port: "Exchange",
      });
      return client.Convert({ amount: "1", pair: { from: "a", to: "b" } });
    };
    expect(await convert("b:", "2")).toEqual({ converted: "2", rate: 2 });
    for (const prefix of ["", "b:"]) {
      expect((await failure(convert(prefix, "x"))).issues).toMatchObject([{ path: ["rate"], xml: { rule: "value" } }]);
    }
    await expect(convert("e:", "2")).rejects.toThrow("ignoreNamespaces");
  });

  test("is held to the limits", async () => {
    expect((await failure(ask(envelope(balance), { limits: { depth: 2 } }))).issues[0].xml.rule).toBe("limit");
  });
});

describe("headers", () => {
  test("are typed if declared, in any order, whatever SOAP attributes they have", async () => {
    const header = `<b:Trace e:mustUnderstand="1"/><x:Id xmlns:x="urn:x">7</x:Id>
      <b:Quota e:mustUnderstand="1" e:actor="http://schemas.xmlsoap.org/soap/actor/next"><b:Left>3</b:Left></b:Quota>`;
    const reply = await ask(envelope(balance, header));
    expect(reply.value).toEqual(value);
    expect(reply.soapHeaders).toMatchObject({ quota: { left: 3 }, trace: { hop: [], level: 1 } });
    expect(reply.otherHeaders).toMatchObject([{ qname: "{urn:x}Id", text: "7" }]);
  });

  test("are validated", async () => {
    const error = await failure(
      ask(envelope(balance, '<b:Quota e:mustUnderstand="1" x=""><b:Left>a</b:Left></b:Quota>')),
    );
    expect(error.issues.map(({ path, xml }) => [path, xml.path])).toEqual([
      [["soapHeaders", "quota"], "/Envelope/Header/Quota/@x"],
      [["soapHeaders", "quota", "left"], "/Envelope/Header/Quota/Left"],
    ]);
  });

  test.each([
    [SOAP11, 'e:mustUnderstand="1"', true],
    [SOAP11, 'e:mustUnderstand="0"', false],
    [SOAP11, 'mustUnderstand="1"', false],
    [SOAP11, 'e:mustUnderstand="1" e:actor="urn:other"', false],
    [SOAP11, 'e:mustUnderstand="1" e:actor="http://schemas.xmlsoap.org/soap/actor/next"', true],
    [SOAP12, 'e:mustUnderstand="true"', true],
    [SOAP12, `e:mustUnderstand="1" e:role="${SOAP12}/role/ultimateReceiver"`, true],
    [SOAP12, `e:mustUnderstand="true" e:role="${SOAP12}/role/none"`, false],
  ])("that are unknown, in %s with %s, must be understood: %s", async (namespace, attributes, mandatory) => {
    const port = namespace === SOAP11 ? "Accounts11" : "Accounts12";
    const reply = envelope(balance, `<b:Odd ${attributes}/>`, namespace);
    if (mandatory) await expect(ask(reply, { port })).rejects.toThrow(/\{urn:bank\}Odd has mustUnderstand/);
    expect((await ask(reply, { port, understands: mandatory ? ["{urn:bank}Odd"] : [] })).value).toEqual(value);
  });
});

describe("a fault", () => {
  test.each([200, 400, 500])("is thrown with the status %i", async (status) => {
    const body = envelope(fault("<faultactor>urn:node</faultactor>", "e:Client.Auth"), "<b:Why/>");
    const error = await failure(ask({ body, status }));
    expect(error).toBeInstanceOf(SoapFault);
    expect(error).toMatchObject({ status, code: `{${SOAP11}}Client.Auth`, message: "No", actor: "urn:node" });
    expect(error).toMatchObject({ detail: undefined, otherHeaders: [{ qname: "{urn:bank}Why" }] });
  });

  test("of SOAP 1.2 has its subcodes, node, role and English reason", async () => {
    const body = `<Fault xmlns="${SOAP12}">
      <Code><Value>Sender</Value><Subcode><Value>b:A</Value><Subcode><Value>b:B</Value></Subcode></Subcode></Code>
      <Reason><Text xml:lang="nl">Nee</Text><Text xml:lang="en-GB">No</Text></Reason>
      <Node>urn:node</Node><Role>urn:role</Role><Detail><b:Other/><b:Unknown>9</b:Unknown></Detail></Fault>`;
    expect(await failure(ask({ body: envelope(body, "", SOAP12), status: 400 }, { port: "Accounts12" }))).toMatchObject(
      {
        code: `{${SOAP12}}Sender`,
        subcodes: ["{urn:bank}A", "{urn:bank}B"],
        message: "No",
        actor: "urn:node",
        role: "urn:role",
        detail: { kind: "NoSuchAccount", value: "9" },
      },
    );
  });

  test("of SOAP 1.1 reaches a 1.2 client, as a version mismatch does", async () => {
    const error = await failure(
      ask({ body: envelope(fault("", "e:VersionMismatch")), status: 500 }, { port: "Accounts12" }),
    );
    expect(error.code).toBe(`{${SOAP11}}VersionMismatch`);
  });

  test("keeps a detail that is undeclared or invalid", async () => {
    const undeclared = await failure(ask(envelope(fault("<detail><trace>at x</trace></detail>"))));
    expect(undeclared).toMatchObject({
      detail: undefined,
      rawDetail: { children: [{ qname: "trace", text: "at x" }] },
    });
    expect(undeclared.cause).toBeUndefined();
    const invalid = await failure(ask(envelope(fault("<detail><b:Closed><b:Year>x</b:Year></b:Closed></detail>"))));
    expect(invalid).toMatchObject({ name: "SoapFault", detail: undefined, cause: { issues: [{ path: ["year"] }] } });
  });

  test("has its detail read with the aliases, and tells of the skips in it", async () => {
    const skipped = [];
    const detail = '<detail><Closed xmlns="urn:old"><Year>2020</Year><Why/></Closed></detail>';
    const options = { namespaceAliases: { "urn:old": "urn:bank" }, unknownElements: (issue) => skipped.push(issue) };
    expect((await failure(ask(envelope(fault(detail)), options))).detail.value).toEqual({ year: 2020 });
    expect(skipped).toMatchObject([{ path: [], xml: { path: "/Envelope/Body/Fault/detail/Closed/Why" } }]);
  });

  test("that breaks SOAP's schema is still a fault", async () => {
    const body = `<e:Fault><e:faultstring>No</e:faultstring><e:faultcode>nowhere:Bad</e:faultcode><extra/>
      <e:detail><b:Unknown>9</b:Unknown></e:detail></e:Fault>`;
    expect(await failure(ask(envelope(body)))).toMatchObject({
      code: "nowhere:Bad",
      message: "No",
      detail: { value: "9" },
    });
    expect(await failure(ask(envelope("<e:Fault/>")))).toBeInstanceOf(SoapFault);
  });

  test("belongs to the operation that threw it", async () => {
    const { client } = mocked(bank, { body: envelope(fault()), status: 500 });
    const error = await failure(client.Note());
    expect([client.Note.isFault(error), client.GetBalance.isFault(error), client.Note.isFault(null)]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe("what is neither", () => {
  const page = "<!DOCTYPE html>\n<html><body><h1>Bad gateway</h1><hr></body></html>";

  test.each([
    [{ body: page, status: 502, type: "text/html" }, /SOAP envelope.*HTTP 502, text\/html.*<!DOCTYPE html> <html>/],
    [{ body: '{"error":1}', status: 200 }, /SOAP envelope.*HTTP 200.*starts: \{"error":1\}/],
    [{ body: null, status: 401 }, /HTTP 401.*is empty/],
    [{ body: null, status: 202 }, /HTTP 202.*is empty/],
    [{ body: envelope(balance).slice(0, -20), status: 200 }, /SOAP envelope \(.*line 1, column \d+\)/],
    [{ body: envelope(balance), status: 500 }, /successful status or a SOAP fault/],
    [{ body: envelope(balance, "", SOAP12), status: 200 }, /Expected SOAP 1.1, found SOAP 1.2/],
    [{ body: `<!-- a --><!DOCTYPE e:Envelope>${envelope(balance)}`, status: 200 }, /may not have a DOCTYPE/],
    [{ body: "--part", status: 200, type: 'multipart/related; type="application/xop+xml"' }, /MTOM/],
  ])("gives the status and how the reply starts: %#", async (reply, message) => {
    const error = await failure(ask(reply));
    expect(error).toBeInstanceOf(SoapProtocolError);
    expect(error.message).toMatch(message);
    expect(error).toMatchObject({ status: reply.status, excerpt: (reply.body ?? "").slice(0, 200) });
  });

  test("is shown short, and without control characters", async () => {
    const { message } = await failure(ask(`\u001b[31m${"x".repeat(9999)}`));
    expect(message).not.toContain("\u001b");
    expect(message.length).toBeLessThan(300);
  });

  test("is ignored after a one-way message, unless its status is a failure", async () => {
    const send = (reply) => mocked(bank, reply).client.Note();
    expect(await send({ body: null, status: 202 })).toBeUndefined();
    expect(await send(envelope(balance))).toBeUndefined();
    expect(await failure(send({ body: page, status: 503 }))).toMatchObject({ name: "SoapProtocolError", status: 503 });
  });
});

test.each([301, 302, 303])("a redirect by %i is not followed, and its error says where it leads", async (status) => {
  const headers = { location: "https://ada:secret@127.0.0.1/moved?key=secret" };
  let requests = 0;
  const fetch = async () => {
    requests++;
    return new Response(null, { status, headers });
  };
  const error = await failure(ask("", { fetch }));
  expect(error).toBeInstanceOf(SoapProtocolError);
  expect(error.message).toMatch(/redirects to "https:\/\/127.0.0.1\/moved": .* endpoint option/);
  expect([error.status, requests]).toEqual([status, 1]);
});

describe("recover", () => {
  const dirty = (body) => `Notice\n<?xml version="1.0"?>${envelope(body)}`;

  test("tells once of each repair in a result, and the strict error names it", async () => {
    const reply = dirty(balance.replace("ë", "&euml;"));
    const lines = [];
    expect((await ask(reply, { recover: (repair) => lines.push(repair.xml.line) })).value).toEqual(value);
    expect(lines).toEqual([1, 2]);
    expect((await failure(ask(reply))).message).toContain("set recover");
  });

  test("does the same in a fault", async () => {
    const lines = [];
    const reply = dirty(fault("<detail><why>a & b</why></detail>"));
    const error = await failure(ask(reply, { recover: (repair) => lines.push(repair.xml.line) }));
    expect(error).toMatchObject({ code: `{${SOAP11}}Server`, rawDetail: { children: [{ text: "a & b" }] } });
    expect(lines).toEqual([1, 2]);
  });

  test("lets no DOCTYPE in behind other text", async () => {
    const error = await failure(ask(`x < <!DOCTYPE e>${envelope(balance)}`, { recover: true }));
    expect(error.message).toContain("may not have a DOCTYPE");
  });
});

test("an invalid reply has the message that xml.parse would give", async () => {
  const error = await failure(ask(envelope(balance.replace("1.50", "x"))));
  expect(error.message).toMatch(/^✖ Expected .*\n {2}→ at \/Envelope\/Body\/GetBalanceResponse\/Amount \(line 1, /);
});

test("a blank line before the declaration is given as the cause, with its cure", async () => {
  const reply = `\r\n<?xml version="1.0"?>${envelope(balance)}`;
  expect((await failure(ask(reply))).message).toMatch(/declaration.*recover/);
  expect((await ask(reply, { recover: true })).value).toEqual(value);
});

test("a qualified element may follow the body in SOAP 1.1 only", async () => {
  const after = (element, version) => envelope(balance, "", version).replace("</e:Body>", `</e:Body>${element}`);
  expect((await ask(after("<b:Trace/>"))).value).toEqual(value);
  expect(await failure(ask(after("<Trace/>")))).toBeInstanceOf(z.ZodError);
  expect(await failure(ask(after("<b:Trace/>", SOAP12), { port: "Accounts12" }))).toBeInstanceOf(z.ZodError);
});

describe("a service written by hand", () => {
  const clientOf = (soap, operation, reply) =>
    mocked(
      {
        format: 1,
        defaultPort: "P",
        ports: { P: { soap, endpoint: "http://127.0.0.1/", operations: { Go: operation } } },
      },
      reply,
    );
  const bare = (name) => xml.element(name, z.int());

  test.each([
    [{ element: bare("In") }, 1],
    [{ parts: { In: z.int() } }, { In: 1 }],
    [{ content: z.object({ In: z.int() }) }, { In: 1 }],
  ])("has no namespace where it gives none: %#", async (body, given) => {
    const message = { ...body, headers: { h: bare("H") } };
    const { client, sent } = clientOf("1.1", { input: message, output: message }, envelope("<In>1</In>", "<H>2</H>"));
    const reply = await client.Go.withResponse(given, { soapHeaders: { h: 2 } });
    expect(reply).toMatchObject({ value: given, soapHeaders: { h: 2 } });
    expect(select(sent[0], "concat(//s:Body/In, //s:Header/H)")).toBe("12");
  });

  test("has none in the detail of a fault either", async () => {
    const reply = envelope("<e:Fault><e:Detail><Why>3</Why></e:Detail></e:Fault>", "", SOAP12);
    const { client } = clientOf("1.2", { input: { parts: {} }, faults: { Why: bare("Why") } }, reply);
    expect((await failure(client.Go())).detail).toEqual({ kind: "Why", value: 3 });
  });

  test("gives recover the prefixes of its faults", async () => {
    const reply = envelope("<e:Fault><e:Detail><x:Why>3</x:Why></e:Detail></e:Fault>", "", SOAP12);
    const Why = xml.element("x:Why", z.int(), { namespaces: { x: "urn:x" } });
    const operations = { Go: { input: { parts: {} }, faults: { Why } } };
    const ports = { P: { soap: "1.2", endpoint: "http://127.0.0.1/", operations } };
    const { client } = mocked({ format: 1, defaultPort: "P", ports }, reply, { recover: true });
    expect((await failure(client.Go())).detail).toEqual({ kind: "Why", value: 3 });
  });

  test("takes the rpc:result of SOAP 1.2", async () => {
    const message = { wrapper: "{urn:bank}Go", parts: { sum: z.int() } };
    const body = '<b:Go><r:result xmlns:r="http://www.w3.org/2003/05/soap-rpc">sum</r:result><sum>4</sum></b:Go>';
    const { client } = clientOf("1.2", { input: message, output: message }, envelope(body, "", SOAP12));
    expect(await client.Go({ sum: 1 })).toEqual({ sum: 4 });
  });
});

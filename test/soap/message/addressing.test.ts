import { expect, test } from "vitest";
import { loadWsdl } from "xmlzod/xsd";
import { resolving, simple } from "../../xsd/wsdl-texts.js";
import { envelope, failure, mocked, select } from "../services.js";

const WSA = "http://www.w3.org/2005/08/addressing";
const load = (wsdl) => loadWsdl("mem:/main.wsdl", resolving(wsdl));
const text = (request, path) => select(request, `string(//s:Header/${path})`, { a: WSA });
const result = "<b:A>1</b:A>";
const wsdl = simple(["Go"]);

test("a request says where it goes, where the reply does, and which message it is", async () => {
  const { client, sent } = mocked(await load(wsdl), envelope(result), { addressing: true });
  await client.Go(1);
  await client.Go(1);
  await client.Go(1, { addressing: false });
  expect(["a:To", "a:ReplyTo/a:Address"].map((path) => text(sent[0], path))).toEqual([
    "http://127.0.0.1/",
    `${WSA}/anonymous`,
  ]);
  const ids = sent.map((request) => text(request, "a:MessageID"));
  expect(ids[0]).toMatch(/^urn:uuid:[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect([ids[1] === ids[0], ids[2]]).toEqual([false, ""]);
});

const stated = '<input xmlns:m="http://www.w3.org/2007/05/addressing/metadata" m:Action="urn:stated"';
const unnamed = wsdl.replace('soapAction="Go"', "");

test.each([
  ["Go", '"Go"', wsdl],
  ["urn:stated", '"urn:stated"', wsdl.replace("<input", stated)],
  ["urn:bank:T:GoRequest", '""', unnamed],
  [
    "http://bank.example/T/In",
    '""',
    unnamed.replace("<input", '<input name="In"').replaceAll("urn:bank", "http://bank.example/"),
  ],
])("the action is %s, and SOAPAction %s", async (action, soapAction, description) => {
  const { client, sent } = mocked(await load(description), "");
  await failure(client.Go(1, { addressing: true }));
  expect([text(sent[0], "a:Action"), sent[0].headers.soapaction]).toEqual([action, soapAction]);
});

test("a reply's headers are understood, and must relate to the request", async () => {
  const header = (id) =>
    `<Action xmlns="${WSA}" e:mustUnderstand="1">x</Action><RelatesTo xmlns="${WSA}">${id}</RelatesTo>`;
  const service = await load(wsdl);
  const fetch = async (_, request) => new Response(envelope(result, header(text(request, "a:MessageID"))));
  expect(await mocked(service, "", { fetch, addressing: true }).client.Go(1)).toBe(1);
  const { client } = mocked(service, envelope(result, header("urn:other")), { addressing: true });
  expect((await failure(client.Go(1))).message).toContain('found one to "urn:other"');
});

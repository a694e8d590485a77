import { buffer } from "node:stream/consumers";
import { createClientAsync } from "soap";
import { parseMTOMResp } from "soap/lib/utils.js";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import { createClient, SoapFault, SoapProtocolError } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { binding, definitions, operation, port, resolving } from "../../xsd/wsdl-texts.js";
import { balance, bankPath, envelope, failure, mocked, select, serve } from "../services.js";

const XOP = "http://www.w3.org/2004/08/xop/include";
const bytes = Uint8Array.from([0, 13, 10, 45, 45, 98, 120, 13, 10, 255, 13]);
const scan = z.object({
  type: xml.attribute("contentType", z.string(), { namespace: "http://www.w3.org/2005/05/xmlmime" }),
  value: xml.text(xs.base64Binary()),
});
const File = xml.element(
  "File",
  z.object({
    data: xs.base64Binary().array(),
    scan: scan.optional(),
    name: z.string().optional(),
    hash: xs.hexBinary().optional(),
  }),
  { namespace: "urn:bank" },
);
const operations = { Put: { action: "urn:put", input: { element: File }, output: { element: File } } };
const ports = { Old: { soap: "1.1", operations }, New: { soap: "1.2", operations } };
const files = { format: 1, defaultPort: "Old", ports };
const endpoint = "http://127.0.0.1/";

const include = (href) => `<x:Include xmlns:x="${XOP}" href="${href}"/>`;
const file = (...data) => envelope(`<b:File>${data.map((each) => `<b:data>${each}</b:data>`).join("")}</b:File>`);
const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const mime = (parts, more = "", end = "--b--\r\n") => ({
  type: `Multipart/Related; type="application/xop+xml"; boundary="b"${more}`,
  body: join(...parts.flatMap(([headers, content]) => [`--b\r\n${headers}\r\n`, content, "\r\n"]), end),
});
const attached = ["Content-ID: <a@b>\r\nContent-Type: image/png\r\n", bytes];
const put = (reply, options) => mocked(files, reply, { endpoint, ...options }).client.Put.withResponse({ data: [] });

describe("a reply in MTOM", () => {
  test("gives bytes as values, and as attachments", async () => {
    const { value, attachments } = await put(mime([["", file(`\n${include("cid:a%40b")}\n`, "AQ==")], attached]));
    expect(value).toEqual({ data: [bytes, Uint8Array.of(1)] });
    expect(attachments).toEqual([{ id: "a@b", type: "image/png", bytes }]);
  });

  test("may have no attachment, a preamble, bare line feeds and a charset of its own", async () => {
    const head = "This is MIME.\n--b \ncontent-type: application/xop+xml;\n\tcharset=iso-8859-1\n\n";
    const body = Buffer.from(`${head}${envelope("<b:File><b:name>é</b:name></b:File>")}\n--b--`, "latin1");
    expect(await put({ body, type: "multipart/related;boundary=b" })).toMatchObject({
      value: { name: "é" },
      attachments: [],
    });
  });

  test("has its envelope where start says, and parts in any transfer encoding", async () => {
    const parts = [
      ["Content-ID: <1>\r\nContent-Transfer-Encoding: BASE64\r\n", "AQ\r\nI="],
      ["Content-ID: <2>\r\nContent-Transfer-Encoding: quoted-printable\r\n", "a=\r\n=FF"],
      ["Content-ID: <3>\r\n", ""],
      ["Content-ID: <root>\r\n", file(...[1, 2, 3].map((id) => include(`cid:${id}`)))],
    ];
    const { value } = await put(mime(parts, '; start="<root>"'));
    expect(value.data.map((each) => [...each])).toEqual([[1, 2], [97, 255], []]);
  });

  test("may be a fault", async () => {
    const fault = envelope("<e:Fault><faultcode>e:Server</faultcode><faultstring>No</faultstring></e:Fault>");
    expect(await failure(put({ ...mime([["", fault]]), status: 500 }))).toBeInstanceOf(SoapFault);
  });

  test("has issues at the lines of its envelope", async () => {
    const reply = mime([["", file(include("cid:a@b"), "!").replace("<b:data>!", "\n<b:data>!")], attached]);
    expect((await failure(put(reply))).issues).toMatchObject([{ path: ["data", 1], xml: { line: 2, column: 1 } }]);
  });

  test.each([
    ["before its closing boundary", mime([["", file()]], "", "")],
    ["has no boundary", { body: "x", type: "multipart/related" }],
    ["that its start names", mime([["", file()]], "; start=<x>")],
    ["unknown Content-Transfer-Encoding", mime([["Content-Transfer-Encoding: uu\r\n", file()]])],
    ['found "cid:gone"', mime([["", file(include("cid:gone"))], attached])],
    ['found "http://127.0.0.1/a"', mime([["", file(include("http://127.0.0.1/a"))]])],
    ["the only content", mime([["", file(`AQ==${include("cid:a@b")}`)], attached])],
  ])("is refused with: %s", async (message, reply) => {
    const error = await failure(put(reply));
    expect(error).toBeInstanceOf(SoapProtocolError);
    expect(error.message).toContain(message);
  });

  test("is bounded as a whole, and in what repeated parts add", async () => {
    const large = ["Content-ID: <a>\r\n", new Uint8Array(3000)];
    const reply = (uses) => mime([["", file(...Array(uses).fill(include("cid:a")))], large]);
    expect(await failure(put(reply(1), { maxBytes: 3000 }))).toMatchObject({ code: "too-large" });
    const limits = { entityExpansion: 4000 };
    expect((await put(reply(2), { limits })).value.data).toHaveLength(2);
    expect((await failure(put(reply(3), { limits }))).message).toContain("limits.entityExpansion");
  });

  test("as the soap package writes it is read", async () => {
    // Only its client writes MTOM, so that is what is recorded and played back.
    const recorded = {};
    const { origin } = await serve(async (request, response) => {
      Object.assign(recorded, { body: await buffer(request), type: request.headers["content-type"] });
      response.end(envelope(balance));
    });
    const soap = await createClientAsync(bankPath, { endpoint: origin });
    const _xml = `<File xmlns="urn:bank"><data>${include("cid:one")}</data></File>`;
    const attachments = [{ mimetype: "image/png", contentId: "one", name: "a.png", body: Buffer.from(bytes) }];
    await new Promise((resolve) => soap.Bank.Accounts11.GetBalance({ _xml }, resolve, { attachments, proxy: false }));
    expect((await put(recorded)).value).toEqual({ data: [bytes] });
  });
});

test("a part that a WSDL binds to MIME comes in attachments", async () => {
  const output = `<m:multipartRelated xmlns:m="http://schemas.xmlsoap.org/wsdl/mime/"><m:part><soap:body namespace="urn:bank"/></m:part>
    <m:part><m:content part="photo" type="image/png"/></m:part></m:multipartRelated>`;
  const wsdl =
    definitions(`<message name="M"><part name="n" type="xs:int"/><part name="photo" type="xs:base64Binary"/></message>
    <portType name="T">${operation("Go")}</portType>
    ${binding("B", `<operation name="Go"><input><soap:body parts="n"/></input><output>${output}</output></operation>`, "rpc")}
    <service name="S">${port("P", "B")}</service>`);
  const reply = mime([["Content-Type: text/xml\r\n", envelope("<b:GoResponse><n>1</n></b:GoResponse>")], attached]);
  const { client } = mocked(await loadWsdl("mem:/main.wsdl", resolving(wsdl)), reply);
  expect(await client.Go.withResponse({ n: 1 })).toMatchObject({
    value: { n: 1 },
    attachments: [{ id: "a@b", bytes }],
  });
});

describe("a request with mtom", () => {
  const value = {
    data: [bytes, new Uint8Array()],
    scan: { type: "image/png", value: Uint8Array.of(7) },
    hash: Uint8Array.of(1),
  };

  /** Sends a value to a server that answers with the request, and gives that as the soap package's parser sees it. */
  async function send(value, options) {
    const seen = {};
    const { origin } = await serve(async (request, response) => {
      Object.assign(seen, { body: await buffer(request), headers: request.headers });
      response.writeHead(200, { "content-type": request.headers["content-type"] }).end(seen.body);
    });
    const result = await createClient(files, { endpoint: origin, indent: 2, ...options }).Put(value, { mtom: true });
    const [, boundary] = /boundary="(.*?)"/.exec(seen.headers["content-type"]);
    const { parts } = await new Promise((resolve, reject) =>
      parseMTOMResp(seen.body, boundary, (error, all) => (error ? reject(error) : resolve(all))),
    );
    return { result, headers: seen.headers, parts };
  }

  test("has each base64 value as a part", async () => {
    const {
      result,
      headers,
      parts: [root, data, scan, more],
    } = await send(value);
    expect(result).toEqual(value);
    expect(headers.soapaction).toBe('"urn:put"');
    expect(headers["content-type"]).toMatch(
      /^multipart\/related; type="application\/xop\+xml";.*start-info="text\/xml"$/,
    );
    expect(headers["content-type"]).toContain(`start="${root.headers["content-id"]}"`);
    expect(root.headers["content-type"]).toBe('application/xop+xml; charset=utf-8; type="text/xml"');
    expect([[...data.body], scan.headers["content-type"], more]).toEqual([[...bytes], "image/png", undefined]);
    const href = select(root, "string(//b:data[count(node()) = 1]/x:Include/@href)", { x: XOP });
    expect(`<${href.replace("cid:", "")}>`).toBe(data.headers["content-id"]);
    expect(select(root, "string(//b:hash)")).toBe("01");
  });

  test("in SOAP 1.2 has the action in its media types", async () => {
    const { result, headers } = await send(value, { port: "New", prefixes: false });
    expect(result).toEqual(value);
    expect(headers["content-type"]).toContain('start-info="application/soap+xml; action=\\"urn:put\\""');
  });

  test("lets no value add a MIME header", async () => {
    const { parts } = await send({ data: [], scan: { type: "a/b\r\nX-Evil: 1", value: bytes } });
    expect(parts[1].headers["content-type"]).toBe("application/octet-stream");
    expect(parts[1].headers).not.toHaveProperty("x-evil");
  });
});

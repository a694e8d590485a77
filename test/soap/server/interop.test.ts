import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect as connectTo } from "node:net";
import { promisify } from "node:util";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import { createClientAsync, WSSecurity } from "soap";
import { describe, expect, test, vi } from "vitest";
import { createClient, createHandler } from "xmlzod/soap";
import { describeWith } from "../../support/programs.js";
import { bankPath, failure, serve } from "../services.js";
import { bank, staff, staffPath } from "./serving.js";

const Note = vi.fn();
const implementation = {
  GetBalance({ account }, { soapHeaders, username, fault, setHeaders }) {
    if (account === "closed") throw fault("AccountClosed", { year: 2020 }, "Closed");
    setHeaders({ quota: { left: 7 } });
    return { owner: `${account} ${username ?? soapHeaders.session?.token}`, amount: "10.50" };
  },
  Note,
  Convert: ({ amount, pair }) => ({ converted: amount, rate: pair.from === "EUR" ? 1.1 : 0 }),
  find({ names, boss }, { fault }) {
    if (boss === null) throw fault("Missing", { who: "boss" });
    return { return: [boss, ...names.map((name) => ({ name, age: 1 }))] };
  },
};

/** Serves a port on loopback, and gives the URL of a WSDL that has no other. */
async function serving(port, options) {
  const [service, path] = port.startsWith("Staff") ? [staff, staffPath] : [bank, bankPath];
  const wsdl = readFileSync(path, "utf8").replace(new RegExp(`<port name="(?!${port}).*`, "g"), "");
  const handler = createHandler(service, implementation, { port, wsdl, ...options });
  const { origin } = await serve(getRequestListener(handler, { overrideGlobalObjects: false }));
  return `${origin}/soap?wsdl`;
}

describe("behind an adapter for Node", () => {
  test("it is a route of Express", async () => {
    const listener = getRequestListener(createHandler(bank, implementation), { overrideGlobalObjects: false });
    const { origin } = await serve(express().all("/soap", listener));
    const client = createClient(bank, { endpoint: `${origin}/soap` });
    expect((await client.GetBalance({ account: "1" })).amount).toBe("10.50");
  });

  test("a body parser before it is the server's fault, and onError is told", async () => {
    const onError = vi.fn();
    const handler = createHandler(bank, implementation, { onError });
    const listener = getRequestListener(handler, { overrideGlobalObjects: false });
    const { origin } = await serve(express().all("/soap", express.text({ type: "*/*" }), listener));
    const fault = await failure(createClient(bank, { endpoint: `${origin}/soap` }).GetBalance({ account: "1" }));
    expect(fault.code).toMatch(/}Server$/);
    expect(onError.mock.lastCall[0].message).toContain("already been read");
  });

  test.each([
    ["Content-Length: 100", "<a>", 408],
    ["Content-Length: 101", "<a>", 413],
    ["Transfer-Encoding: chunked", `65\r\n${"a".repeat(101)}\r\n`, 413],
    ["Content-Length: 3\r\nContent-Encoding: gzip", "<a>", 400],
  ])("a body with %j is bounded", async (header, start, status) => {
    const { port } = new URL(await serving("Accounts12", { maxBytes: 100, timeout: status === 408 ? 50 : undefined }));
    const socket = connectTo(Number(port), "127.0.0.1");
    socket.write(`POST / HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: text/xml\r\n${header}\r\n\r\n${start}`);
    const [reply] = await once(socket, "data");
    socket.destroy();
    expect(String(reply)).toContain(`HTTP/1.1 ${status} `);
  });
});

describe("the soap package as the client", () => {
  const connect = async (port, options) =>
    createClientAsync(await serving(port, options), { forceSoap12Headers: port.endsWith("12"), disableCache: true });

  test.each(["Accounts11", "Accounts12"])("%s: bodies, headers, faults and a one-way message", async (port) => {
    const client = await connect(port);
    client.addSoapHeader('<Session xmlns="urn:bank"><Token>t</Token></Session>');
    const [result, , headers] = await client.GetBalanceAsync({ Account: "<é&😀>" });
    expect([result.Owner, Number(result.Amount), Number(headers.Quota.Left)]).toEqual(["<é&😀> t", 10.5, 7]);
    const { Fault } = (await failure(client.GetBalanceAsync({ Account: "closed" }))).root.Envelope.Body;
    expect(Number((Fault.detail ?? Fault.Detail).Closed.Year)).toBe(2020);
    expect((await failure(client.GetBalanceAsync({ Account: "123456789" }))).message).toContain("GetBalance/Account");
    await client.NoteAsync({ Line: [port, "b"] });
    expect(Note.mock.lastCall[0]).toEqual({ line: [port, "b"] });
  });

  test.each(["PasswordText", "PasswordDigest"])("logs in with %s", async (passwordType) => {
    const client = await connect("Accounts11", { authenticate: () => "sécret" });
    client.setSecurity(new WSSecurity("ada", "sécret", { passwordType }));
    expect((await client.GetBalanceAsync({ Account: "1" }))[0].Owner).toBe("1 ada");
    client.setSecurity(new WSSecurity("ada", "wrong", { passwordType }));
    expect((await failure(client.GetBalanceAsync({ Account: "1" }))).message).toContain("FailedAuthentication");
  });

  test("rpc/literal, in which it leaves out the namespace of a part's fields", async () => {
    const client = await connect("Exchange", { ignoreNamespaces: true });
    const [result] = await client.ConvertAsync({ Amount: "2", pair: { From: "EUR", To: "USD" } });
    expect([result.converted, result.rate].map(Number)).toEqual([2, 1.1]);
  });

  test("MTOM", async () => {
    const client = await connect("Accounts11");
    const [result] = await client.GetBalanceAsync({ Account: "1" }, { forceMTOM: true, attachments: [] });
    expect(result.Owner).toBe("1 undefined");
  });
});

describeWith(["php"], "PHP's SoapClient", () => {
  /** Runs statements that have a `$client` and fill `$out`. `attempt` gives a call's fault. */
  async function php(port, statements) {
    const program = `
      function attempt($call) { try { return $call(); } catch (SoapFault $f) { return [$f->faultcode, $f->getMessage(), $f->detail ?? null]; } }
      $client = new SoapClient($argv[1], ["soap_version" => ${port.endsWith("12") ? "SOAP_1_2" : "SOAP_1_1"}, "cache_wsdl" => WSDL_CACHE_NONE]);
      ${statements}
      echo json_encode($out);`;
    return JSON.parse((await promisify(execFile)("php", ["-r", program, await serving(port)])).stdout);
  }

  test.each([
    ["Accounts11", "Client", "Server"],
    ["Accounts12", "Sender", "Receiver"],
  ])("%s: bodies, headers, faults and a one-way message", async (port, sender, receiver) => {
    const out = await php(
      port,
      `
      $session = new SoapHeader("urn:bank", "Session", ["Token" => "t"], true);
      $out[] = $client->__soapCall("GetBalance", [["Account" => "<é&😀>"]], null, $session, $headers);
      $out[] = $headers;
      $out[] = attempt(fn() => $client->GetBalance(["Account" => "closed"]));
      $out[] = attempt(fn() => $client->GetBalance(["Account" => "123456789"]));
      $out[] = attempt(fn() => $client->__soapCall("GetBalance", [["Account" => "1"]], null, new SoapHeader("urn:x", "A", 1, true)));
      $out[] = $client->Note(["Line" => ["php", "${port}"]]);`,
    );
    expect(out).toEqual([
      { Owner: "<é&😀> t", Amount: "10.50" },
      { Quota: { Left: 7 } },
      [`soap:${receiver}`, "Closed", { Closed: { Year: expect.toSatisfy((year) => Number(year) === 2020) } }],
      [`soap:${sender}`, expect.stringContaining("GetBalance/Account"), null],
      ["soap:MustUnderstand", expect.stringContaining("{urn:x}A"), null],
      null,
    ]);
    expect(Note.mock.lastCall[0]).toEqual({ line: ["php", port] });
  });

  test("rpc/literal", async () => {
    const out = await php("Exchange", '$out = $client->Convert("2", ["From" => "EUR", "To" => "USD"]);');
    expect(out).toEqual({ converted: "2", rate: 1.1 });
  });

  test.each(["Staff11", "Staff12"])("%s: rpc/encoded, with arrays, a reference and a fault", async (port) => {
    const out = await php(
      port,
      `
      $bob = (object) ["name" => "Bob", "age" => 3];
      $out[] = $client->find(["Cy"], ["name" => null, "age" => 40, "reports" => [$bob, $bob]]);
      $out[] = attempt(fn() => $client->find([], null))[2]->fault->enc_value;`,
    );
    const bob = { name: "Bob", age: 3 };
    expect(out).toEqual([
      [
        { name: null, age: 40, reports: [bob, bob] },
        { name: "Cy", age: 1 },
      ],
      { who: "boss" },
    ]);
  });
});

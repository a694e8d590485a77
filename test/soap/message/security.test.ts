import { inspect } from "node:util";
import { passwordDigest } from "soap";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { createClient, headerBlock, SoapFault } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { balance, bankPath, envelope, failure, mocked, select, serve, serveSoap } from "../services.js";

const bank = await loadWsdl(bankPath);
const OASIS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss";
const prefixes = { w: `${OASIS}-wssecurity-secext-1.0.xsd`, u: `${OASIS}-wssecurity-utility-1.0.xsd` };
const text = (request, path) => select(request, `string(${path})`, prefixes);
const password = "hunter2<é&'\"  more";
const security = { username: "ada", password };
const account = { account: "1" };

test("the soap package accepts the digest of the right password only", async () => {
  const GetBalance = () => ({ Owner: "Ada", Amount: "1" });
  const { soap, endpoint } = await serveSoap(bankPath, "/accounts11", { Bank: { Accounts11: { GetBalance } } });
  const nonces = new Set();
  soap.authenticate = ({ UsernameToken: { Username, Password, Nonce, Created } }) => {
    nonces.add(Nonce.$value);
    return Username === "ada" && Password.$value === passwordDigest(Nonce.$value, Created, password);
  };
  const client = createClient(bank, { endpoint, security: { ...security, digest: true } });
  expect(await client.GetBalance(account)).toEqual({ owner: "Ada", amount: "1" });
  const wrong = client.GetBalance(account, { security: { username: "ada", password: "guess", digest: true } });
  expect(await failure(wrong)).toBeInstanceOf(SoapFault);
  expect(nonces.size).toBe(2);
});

test("a token has the password as text, and a timestamp if asked", async () => {
  const own = `<w:Security xmlns:w="${prefixes.w}" e:mustUnderstand="1"/>`;
  const { client, sent } = mocked(bank, envelope(balance, own), { security });
  await client.GetBalance(account);
  await client.GetBalance(account, { security: { ...security, timestamp: true, digest: true } });
  expect(text(sent[0], "//s:Header/w:Security[@s:mustUnderstand = 1]/w:UsernameToken/w:Password")).toBe(password);
  expect(text(sent[0], "//w:Password/@Type")).toBe(`${OASIS}-username-token-profile-1.0#PasswordText`);
  expect(text(sent[0], "count(//u:Timestamp)")).toBe("0");
  const [created, expires] = ["Created", "Expires"].map((name) => Date.parse(text(sent[1], `//u:Timestamp/u:${name}`)));
  expect(expires - created).toBe(300_000);
  expect(Buffer.from(sent[1].body).toString()).not.toContain("hunter2");
});

test("a token joins a Security header of the caller's", async () => {
  const block = headerBlock(xml.element("Security", z.object({ Key: z.string() }), { namespace: prefixes.w }), {
    Key: "k",
  });
  const { client, sent } = mocked(bank, envelope(balance), { security, otherHeaders: [block] });
  await client.GetBalance(account);
  expect(text(sent[0], "concat(count(//w:Security), //w:Username, //w:Key)")).toBe("1adak");
});

describe("the password is in no error", () => {
  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const fault = (why) =>
    `<e:Fault><faultcode>e:Client</faultcode><faultstring>${why}</faultstring><detail><a b="1">${why}</a></detail></e:Fault>`;

  test.each([
    ["a page that quotes it", `<html>Bad: ${escaped(password)}`],
    ["a page that is cut within it", `${"x".repeat(192)}${password}`],
    ["a fault that quotes the request", envelope(fault(escaped(`<Password>${escaped(password)}</Password>`)))],
    ["an invalid reply", envelope(balance.replace("1.50", escaped(password)))],
    ["an invalid reply that is cut within it", envelope(balance.replace("1.50", escaped(password.repeat(9))))],
  ])("for %s", async (_, reply) => {
    const error = await failure(mocked(bank, reply, { security }).client.GetBalance(account));
    const all = inspect(error, { depth: null }) + error.stack + JSON.stringify(error.issues);
    expect(all).toContain("***");
    expect(all).not.toContain("hunter");
  });

  test("and a value that only starts as it does is left alone", async () => {
    const error = await failure(mocked(bank, envelope(fault("hunter")), { security }).client.GetBalance(account));
    expect(error.message).toBe("hunter");
  });

  test("for one that cannot be sent", async () => {
    const { client } = mocked(bank, "", { security: { username: "ada", password: "hunter2\0" } });
    expect((await failure(client.GetBalance(account))).message).toBe(
      "security.password has a character that XML cannot hold",
    );
  });
});

test("a redirect does not take the token to another origin", async () => {
  let arrived = 0;
  const other = await serve((_, response) => response.end(String(++arrived)));
  const { origin } = await serve((_, response) => response.writeHead(307, { location: other.origin }).end());
  const error = await failure(createClient(bank, { endpoint: origin, security }).GetBalance(account));
  expect([error.name, arrived]).toEqual(["TransportError", 0]);
});

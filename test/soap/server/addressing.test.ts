import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadWsdl } from "xmlzod/xsd";
import { resolving } from "../../xsd/wsdl-texts.js";
import { bankPath, envelope, SOAP11, SOAP12 } from "../services.js";
import { accounts, bank, getBalance, served } from "./serving.js";

const a = "http://www.w3.org/2005/08/addressing";
const block = (name, content) => `<${name} xmlns="${a}" e:mustUnderstand="1">${content}</${name}>`;
const headers = block("Action", "urn:bank/GetBalance") + block("MessageID", "urn:id:&lt;1");
const addressed = ({ at }) => ["Action", "RelatesTo"].map((name) => at(`/*/*[1]/a:${name}`, { a }));
const closing = { GetBalance: (_, { fault }) => Promise.reject(fault("AccountClosed", { year: 2020 })) };

test("replies and faults have the default actions of WS-Addressing Metadata §4.4.4, and the request's ID", async () => {
  const answer = async (implementation) =>
    addressed(await served(bank, implementation).post(envelope(getBalance, headers)));
  expect(await answer(accounts)).toEqual(["urn:bank:Accounts:GetBalanceResponse", "urn:id:<1"]);
  expect(await answer(closing)).toEqual(["urn:bank:Accounts:GetBalance:Fault:AccountClosed", "urn:id:<1"]);
  expect(await answer({ GetBalance: () => null })).toEqual([`${a}/soap/fault`, "urn:id:<1"]);
});

test.each(["urn:reply", "urn:bank/GetBalanceResponse"])(
  "they have the actions that the WSDL states: %s",
  async (action) => {
    const stating = (text) => ` xmlns:m="http://www.w3.org/2007/05/addressing/metadata" m:Action="${text}"`;
    const wsdl = readFileSync(bankPath, "utf8")
      .replace('<output message="tns:GetBalanceOut"', `$&${stating(action)}`)
      .replace('<fault name="AccountClosed"', `$&${stating("urn:closed")}`);
    const service = await loadWsdl("mem:/main.wsdl", resolving(wsdl));
    expect(addressed(await served(service, accounts).post(envelope(getBalance, headers)))[0]).toBe(action);
    expect(addressed(await served(service, closing).post(envelope(getBalance, headers)))[0]).toBe("urn:closed");
  },
);

test("the client accepts the reply, and a request with no addressing gets none", async () => {
  const { client } = served(bank, accounts);
  const counts = [true, false].map(async (addressing) => {
    const { otherHeaders } = await client.GetBalance.withResponse({ account: "1" }, { addressing });
    return otherHeaders.length;
  });
  expect(await Promise.all(counts)).toEqual([2, 0]);
});

test("reference parameters come back as headers", async () => {
  const replyTo = `<Address>${a}/anonymous</Address><ReferenceParameters> <b:Key>7</b:Key> </ReferenceParameters>`;
  const reply = await served(bank, accounts).post(envelope(getBalance, headers + block("ReplyTo", replyTo)));
  expect(reply.at("/*/s:Header/b:Key[@a:IsReferenceParameter = 'true']", { a })).toBe("7");
});

test.each([
  ["Accounts11", SOAP11, "//faultcode"],
  ["Accounts12", SOAP12, "//s12:Code/s12:Subcode/s12:Subcode/s12:Value"],
])("%s refuses to reply to another address", async (port, soap, path) => {
  const text = envelope(getBalance, headers + block("ReplyTo", "<Address>urn:elsewhere</Address>"), soap);
  const reply = await served(bank, accounts, { port }).post(text);
  expect([reply.nameAt(path), addressed(reply)[0]]).toEqual([`{${a}}OnlyAnonymousAddressSupported`, `${a}/fault`]);
});

test("takes the address none, and then sends no result: WS-Addressing Metadata §3.1.2", async () => {
  const none = (name) => envelope(getBalance, headers + block(name, `<Address>${a}/none</Address>`));
  const { post } = served(bank, accounts);
  expect(await post(none("ReplyTo"))).toMatchObject({ status: 202, text: "" });
  expect((await post(none("FaultTo"))).at("//b:Amount")).toBe("1.50");
});

test("does not understand a header that only has the namespace of WS-Addressing", async () => {
  const { code } = await served(bank, accounts).post(envelope(getBalance, block("Other", "")));
  expect(code).toBe(`{${SOAP11}}MustUnderstand`);
});

test("an ID that XML 1.0 cannot hold still gets a fault", async () => {
  const text = `<?xml version="1.1"?>${envelope(getBalance, block("MessageID", "&#1;"))}`;
  expect((await served(bank, accounts).post(text)).code).toBe(`{${SOAP11}}Server`);
});

import { createHash } from "node:crypto";
import { expect, test, vi } from "vitest";
import { Nonces } from "../../../src/soap/server/authenticate.js";
import { envelope, failure, SOAP11, SOAP12 } from "../services.js";
import { bank, getBalance, served } from "./serving.js";

const OASIS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss";
const WSSE = `${OASIS}-wssecurity-secext-1.0.xsd`;
const passwords = { ada: "sécret" };
const authenticate = async (username) => passwords[username.toLowerCase()];
const GetBalance = (_, { username }) => ({ owner: username, amount: "1" });
const serve = (options) => served(bank, { GetBalance }, { authenticate, ...options });

const minutes = (count) => new Date(Date.now() + count * 60_000).toISOString();
const security = (content, attributes = "") =>
  `<Security xmlns="${WSSE}" xmlns:u="${OASIS}-wssecurity-utility-1.0.xsd" e:mustUnderstand="1"${attributes}>${content}</Security>`;
const token = (username, rest) => `<UsernameToken><Username>${username}</Username>${rest}</UsernameToken>`;
const plain = token("ada", "<Password>sécret</Password>");

function digest({ username = "ada", nonce = "0123456789", created = minutes(0) } = {}) {
  const hash = createHash("sha1").update(`${nonce}${created}sécret`).digest("base64");
  const password = `<Password Type="${OASIS}-username-token-profile-1.0#PasswordDigest">${hash}</Password>`;
  return token(username, `${password}<Nonce>${btoa(nonce)}</Nonce><u:Created>${created}</u:Created>`);
}

test.each([false, true])(
  "with digest %s, only the right password logs in, and an unknown user looks no different",
  async (digest) => {
    const { client, onError } = serve({ port: "Accounts12" });
    const call = (username, password) =>
      client.GetBalance({ account: "1" }, { security: { username, password, digest, timestamp: true } });
    expect((await call("ada", "sécret")).owner).toBe("ada");
    for (const login of [
      ["ada", "sécre"],
      ["ada", ""],
      ["bob", "sécret"],
      ["bob", ""],
      ["bob", "undefined"],
      ["constructor", String(Object)],
    ]) {
      expect(await failure(call(...login))).toMatchObject({
        status: 400,
        code: `{${SOAP12}}Sender`,
        subcodes: [`{${WSSE}}FailedAuthentication`],
        message: "The user name or the password is wrong",
      });
    }
    expect(onError).not.toHaveBeenCalled();
  },
);

test.each([
  ["no header", "", "InvalidSecurity"],
  ["no password", security(token("ada", "")), "InvalidSecurity"],
  ["two tokens", security(plain + plain), "InvalidSecurity"],
  ["a header for another actor", security(plain, ' e:actor="urn:gateway"'), "InvalidSecurity"],
  ["another kind of password", security(plain.replace("<Password", '$& Type="x"')), "UnsupportedSecurityToken"],
  ["a digest with no nonce", security(digest({ nonce: "" })), "InvalidSecurityToken"],
  ["a stale digest", security(digest({ created: minutes(-6) })), "MessageExpired"],
  ["a digest from the future", security(digest({ created: minutes(10) })), "MessageExpired"],
  ["a time with no zone", security(digest({ created: minutes(0).slice(0, -1) })), "InvalidSecurity"],
  [
    "an expired timestamp",
    security(`<u:Timestamp><u:Expires>${minutes(-1)}</u:Expires></u:Timestamp>${plain}`),
    "MessageExpired",
  ],
])("refuses %s, and tells nothing of the body", async (_, header, code) => {
  const { post } = serve();
  const [valid, ...others] = await Promise.all(
    [getBalance, "<b:GetBalance/>", "<b:Other/>"].map((body) => post(envelope(body, header))),
  );
  expect(valid).toMatchObject({ status: 500, code: `{${WSSE}}${code}` });
  expect(others.map(({ text }) => text)).toEqual([valid.text, valid.text]);
});

test("accepts a nonce once, even at the same moment or under another spelling of the name", async () => {
  const { post } = serve();
  const created = minutes(-4);
  const statuses = async (...tokens) =>
    (await Promise.all(tokens.map((each) => post(envelope(getBalance, security(each)))))).map(({ status }) => status);
  // A failed attempt does not use the nonce up.
  expect(await statuses(digest({ username: "bob", created }))).toEqual([500]);
  expect((await statuses(digest({ created }), digest({ created }))).sort()).toEqual([200, 500]);
  const later = [digest({ username: "ADA", created }), digest(), digest({ nonce: "other", created })];
  expect(await statuses(...later)).toEqual([500, 500, 200]);
});

test("a full store refuses what it has forgotten, and takes newer digests", () => {
  const nonces = new Nonces(2);
  const now = Date.now();
  const admitted = ["a0", "b1", "c2", "a0", "b1", "d3"].map((each) => nonces.admit(each, now + Number(each[1])));
  expect(admitted).toEqual([true, true, true, false, false, true]);
});

test("an exception in authenticate goes to onError", async () => {
  const { post, onError } = serve({ authenticate: vi.fn().mockRejectedValue(new Error("private")) });
  const reply = await post(envelope(getBalance, security(plain)));
  expect([reply.code, reply.text.includes("private"), onError.mock.calls.length]).toEqual([
    `{${SOAP11}}Server`,
    false,
    1,
  ]);
});

test("without authenticate, a Security header is not understood", async () => {
  const reply = await serve({ authenticate: undefined }).post(envelope(getBalance, security(plain)));
  expect(reply.code).toBe(`{${SOAP11}}MustUnderstand`);
});

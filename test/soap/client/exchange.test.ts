import { expect, test, vi } from "vitest";
import { TransportError } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { balance, bankPath, envelope, failure, mocked } from "../services.js";

const bank = await loadWsdl(bankPath);
const textOf = (bytes, encoding = "utf-8") => new TextDecoder(encoding).decode(bytes);

/** Makes a call, whatever comes of it, and gives what was sent and what `onExchange` was given. */
async function exchanged(reply, options) {
  const onExchange = vi.fn();
  const { client, sent } = mocked(bank, reply, { onExchange, ...options });
  await client.GetBalance({ account: "secret" }).catch(() => {});
  expect(onExchange).toHaveBeenCalledOnce();
  return { sent: sent[0]?.body, ...onExchange.mock.calls[0][0] };
}

test.each([
  ["a result", envelope(balance)],
  ["an invalid reply", envelope("<b:GetBalanceResponse/>")],
  ["a fault", envelope("<e:Fault><faultcode>e:Server</faultcode></e:Fault>")],
  ["what is not SOAP", "Größe"],
])("onExchange has the bytes of a request and of %s", async (_, body) => {
  const { sent, request, response } = await exchanged(body);
  expect([request, textOf(response)]).toEqual([sent, body]);
});

test("it has the request alone if no reply came", async () => {
  const { request, response } = await exchanged("", { fetch: () => Promise.reject(new Error("down")) });
  expect([textOf(request).includes("GetBalance"), response]).toEqual([true, undefined]);
});

test.each([
  [{}, "utf-8"],
  [{ mtom: true }, "utf-8"],
  [{ indent: 2, prefixes: false }, "utf-8"],
  [{ encoding: "iso-8859-1" }, "latin1"],
  [{ encoding: "utf-16le" }, "utf-16le"],
  [{ encoding: "utf-16be" }, "utf-16be"],
])("with %o, it masks the password and nothing else", async (options, encoding) => {
  for (const security of [
    { password: "secret" },
    { password: "<€é&\n>" },
    { password: "e" },
    { password: "x", digest: true },
  ]) {
    const { sent, request } = await exchanged("", { ...options, security: { username: "ada", ...security } });
    const expected = textOf(sent, encoding).replace(/(#Password\w+">)[^<]+/, "$1***");
    expect(expected).toContain(">***<");
    expect(textOf(request, encoding)).toBe(expected);
  }
});

test.each(["utf8", "latin1", "utf16le"])("it masks the secrets that a reply in %s quotes", async (encoding) => {
  const body = Buffer.from(
    "a é&b1, an é&amp;b1, a dG9rZW4=, <w:Password>digest</w:Password><Password/>x<a/>",
    encoding,
  );
  const options = { security: { username: "ada", password: "é&b1" }, headers: { Authorization: "Basic dG9rZW4=" } };
  const { request, response } = await exchanged({ body }, options);
  expect(Buffer.from(response).toString(encoding)).toBe(
    "a ***, an ***, a ***, <w:Password>***</w:Password><Password/>x<a/>",
  );
  expect(textOf(request)).not.toContain("dG9rZW4");
});

test("a call waits for its own onExchange, which cannot change the reply", async () => {
  const { client } = mocked(bank, envelope(balance), { onExchange: () => Promise.reject(new RangeError("full")) });
  await expect(client.GetBalance({ account: "1" })).rejects.toThrow("full");
  expect((await client.GetBalance({ account: "1" }, { onExchange: ({ response }) => response.fill(0) })).owner).toBe(
    "Zoë",
  );
});

test("phase tells a request that was not sent from an invalid reply", async () => {
  const onExchange = vi.fn();
  const { client, sent } = mocked(bank, envelope("<b:GetBalanceResponse/>"), { onExchange });
  const unsent = await failure(client.GetBalance({ account: 1 }));
  expect([unsent instanceof z.ZodError, unsent.phase, sent, onExchange.mock.calls]).toEqual([true, "request", [], []]);
  const answered = await failure(client.GetBalance({ account: "1" }));
  expect([answered instanceof z.ZodError, answered.phase]).toEqual([true, "reply"]);
  await expect(client.GetBalance({ account: "1" }, { maxBytes: 1 })).rejects.toBeInstanceOf(TransportError);
});

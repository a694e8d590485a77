import { EventEmitter, once } from "node:events";
import sodium from "libsodium-wrappers";
import { expect, expectTypeOf, onTestFinished, test } from "vitest";
import { XmlDate } from "xmlzod";
import { createClient } from "./client.js";
import { trade } from "./demo.js";
import { serve } from "./loopback.js";
import { createService, type Handlers, type ServiceOptions } from "./service.js";
import { generateKeys } from "./signing.js";

await sodium.ready;

const keys = generateKeys();
const register = { role: "CRO", domain: "register.example" } as const;

const message = ({
  kind = "TestMessage",
  version = "3.1.0",
  from = "fleet.example",
  to = "register.example",
  id = crypto.randomUUID() as string,
  more = "",
} = {}) =>
  `<${kind} Version="${version}" SenderDomain="${from}" RecipientDomain="${to}" TimeStamp="2030-01-31T09:00:00Z"
    MessageID="${id}" ConversationID="${id}" ${more}/>`;

function signed(text: string, { from = "fleet.example", secretKey = keys.secretKey } = {}) {
  const body = Buffer.from(sodium.crypto_sign(text, Buffer.from(secretKey, "base64"))).toString("base64");
  return `<SignedMessage SenderDomain="${from}" SenderRole="AGR" Body="${body}"/>`;
}

async function start(options: Partial<ServiceOptions<"CRO">> = {}) {
  const handled: string[] = [];
  const errors: string[] = [];
  const service = createService({
    ...register,
    directory: { publicKeys: ({ domain }) => (domain === "stranger.example" ? [] : [keys.publicKey]) },
    handlers: { TestMessage: ({ messageId }) => handled.push(messageId) },
    onError: (error) => errors.push((error as Error).message),
    ...options,
  });
  const { url, close } = await serve(service.listener);
  onTestFinished(close);
  async function post(body: RequestInit["body"], init: object = {}) {
    const response = await fetch(url, { method: "POST", headers: { "content-type": "text/xml" }, body, ...init });
    return `${response.status} ${await response.text()}`.trim();
  }
  return { ...service, url, post, handled, errors };
}

test.each([
  ["a bad signature", signed(message(), generateKeys()), /^401 The signature/],
  ["an unknown sender", signed(message(), { from: "stranger.example" }), /^419 No key is known for AGR stranger/],
  ["a body that is not XML", "hello", /^400 .*line 1/s],
  ["a message that is not signed", message(), /^400 .*SignedMessage/s],
  ["a signed message that is not XML", signed("hello"), /^400 .*line 1/s],
  ["an invalid message", signed(message({ id: "7" })), /^400 .*\/TestMessage\/@MessageID/s],
  ["a message in another's name", signed(message({ from: "other.example" })), /^400 .*from other.example/],
  ["a message for another", signed(message({ to: "other.example" })), /^400 .*not other.example/],
  ["another major version", signed(message({ version: "2.0.0" })), /^400 .*found 2.0.0/],
  [
    "another role's message",
    signed(
      message({
        kind: "DSOPortfolioQuery",
        more: 'TimeZone="Europe/Paris" Period="2030-02-01" EntityAddress="ean.123456789012"',
      }),
    ),
    /^400 AGR cannot send/,
  ],
])("%s is refused, and reaches no handler", async (_, body, answer) => {
  const service = await start();
  expect(await service.post(body)).toMatch(answer);
  await service.idle();
  expect([service.handled, service.errors]).toEqual([[], []]);
});

test.each([
  ["an unknown attribute", signed(message({ more: 'Colour="red"' })), 'Unexpected attribute "Colour"'],
  ["a stray ampersand", signed(message({ to: "a & b" })), "&"],
  ["an envelope in a namespace", signed(message()).replace(" ", ' xmlns="urn:o" '), '"urn:o"'],
  ["an envelope with a child", signed(message()).replace("/>", "><a/></SignedMessage>"), "<a>"],
  ["too large a body", " ".repeat(10 * 2 ** 20 + 1), "too large"],
])("the sender of %s is told the cause, and of no option of the library", async (_, body, cause) => {
  const answer = await (await start()).post(body);
  expect(answer).toContain(cause);
  expect(answer).not.toMatch(/\bset |option|schema of your own/);
});

test.each([
  ["", {}],
  ['Result="Accepted"', { result: "Accepted" }],
  ['Result="Rejected" RejectionReason="Busy"', { result: "Rejected", rejectionReason: "Busy" }],
])("a TestMessageResponse with %j reaches its handler", async (more, expected) => {
  const got = [];
  const TestMessageResponse = ({ result, rejectionReason }) => got.push({ result, rejectionReason });
  const { post, idle } = await start({ handlers: { TestMessageResponse } });
  expect(await post(signed(message({ kind: "TestMessageResponse", version: "3.0.0", more })))).toBe("200");
  expect(await post(signed(message({ kind: "TestMessageResponse", more: 'Result="Maybe"' })))).toMatch(/^400/);
  expect(await post(signed(message({ more: 'Result="Accepted"' })))).toMatch(/^400/);
  await idle();
  expect(got).toEqual([expected]);
});

test("a request must be a POST of text/xml in UTF-8, with a length", async () => {
  const { post } = await start();
  const body = signed(message());
  expect(await post(null, { method: "GET" })).toMatch(/^405/);
  expect(await post(new Blob([body]).stream(), { duplex: "half" })).toMatch(/^411/);
  expect(await post(body, { headers: { "content-type": "application/json" } })).toMatch(/^400/);
  expect(await post(body, { headers: { "content-type": "text/xml; charset=latin1" } })).toMatch(/^400/);
  expect(await post(body, { headers: { "content-type": 'Text/XML;charset="UTF-8"' } })).toBe("200");
});

test("either of a sender's two keys will do", async () => {
  const { post } = await start({ directory: { publicKeys: () => [generateKeys().publicKey, keys.publicKey] } });
  expect(await post(signed(message()))).toBe("200");
});

test("a failed look-up is reported here, and the sender is told to try again", async () => {
  const { post, errors } = await start({ directory: { publicKeys: () => Promise.reject(new Error("SERVFAIL")) } });
  expect(await post(signed(message()))).toMatch(/^419/);
  expect(errors).toEqual(["SERVFAIL"]);
});

test("a message that is delivered twice is handled once", async () => {
  const { post, idle, handled } = await start();
  const id = crypto.randomUUID();
  for (let count = 0; count < 2; count++) expect(await post(signed(message({ id })))).toBe("200");
  await idle();
  expect(handled).toEqual([id]);
});

test("messages are acknowledged while a handler is busy, and wait in order, up to the capacity", async () => {
  const gate = new EventEmitter();
  const opened = once(gate, "open");
  const done: string[] = [];
  const { post, idle } = await start({
    capacity: 2,
    handlers: {
      async TestMessage({ messageId }) {
        if (messageId === first) await opened;
        done.push(messageId);
        gate.emit("done");
      },
    },
  });
  const [first, second, third, other] = Array.from({ length: 4 }, () => crypto.randomUUID());
  expect(await post(signed(message({ id: first })))).toBe("200");
  expect(await post(signed(message({ id: second })))).toBe("200");
  expect(await post(signed(message({ id: third })))).toMatch(/^429/);
  const from = "other.example";
  await Promise.all([once(gate, "done"), post(signed(message({ id: other, from }), { from }))]);

  gate.emit("open");
  await idle();
  expect(await post(signed(message({ id: third })))).toBe("200");
  await idle();
  expect(done).toEqual([other, first, second, third]);
});

test("a handler that throws, or is missing, is reported and the queue goes on", async () => {
  const { post, idle, errors } = await start({ handlers: { TestMessage: () => Promise.reject(new Error("Broken")) } });
  await post(signed(message()));
  await post(signed(message({ kind: "TestMessageResponse" })));
  await idle();
  expect(errors).toEqual(["Broken", "No handler for the TestMessageResponse from AGR fleet.example"]);
});

test("a CRO answers an aggregator's portfolio update", async () => {
  const fleet = { role: "AGR", domain: "fleet.example" } as const;
  const answers: object[] = [];
  const directory = { publicKeys: () => [keys.publicKey] };
  const inbound = createService({
    ...fleet,
    directory,
    handlers: { AGRPortfolioUpdateResponse: (answer) => answers.push(answer) },
  });
  const { url, close } = await serve(inbound.listener);
  onTestFinished(close);

  const cro = createClient({ ...register, ...keys, directory: { endpoint: () => url } });
  const service = await start({
    handlers: {
      AGRPortfolioUpdate: (update, sender) =>
        cro.send(
          sender,
          "AGRPortfolioUpdateResponse",
          { result: "Accepted", updateMessageId: update.messageId },
          { inReplyTo: update },
        ),
    },
  });
  const agr = createClient({ ...fleet, ...keys, directory: { endpoint: () => service.url } });
  const { messageId, conversationId } = await agr.send(register, "AGRPortfolioUpdate", {
    timeZone: "Europe/Paris",
    connections: [{ entityAddress: "ean.123456789012", startPeriod: XmlDate.parse("2030-02-01") }],
  });
  await service.idle();
  await inbound.idle();
  expect(answers).toMatchObject([{ result: "Accepted", updateMessageId: messageId, conversationId }]);
});

test("a role has handlers only for what it can receive", () => {
  expectTypeOf<Handlers<"AGR">>().toHaveProperty("FlexRequest");
  expectTypeOf<Handlers<"DSO">>().not.toHaveProperty("FlexRequest");
  expectTypeOf<Parameters<Required<Handlers<"AGR">>["FlexRequest"]>[1]["role"]>().toEqualTypeOf<"DSO">();
});

test("the demo runs from request to order", async () => {
  const lines: string[] = [];
  await trade((line) => lines.push(line.split(":")[0]));
  const received = (role: string) => lines.filter((line) => line.startsWith(role)).map((line) => line.split(" ")[2]);
  expect(received("AGR")).toEqual(["FlexRequest", "FlexOfferResponse", "FlexOrder"]);
  expect(received("DSO")).toEqual(["FlexRequestResponse", "FlexOffer", "FlexOrderResponse"]);
});

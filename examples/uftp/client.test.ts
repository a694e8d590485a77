import type { IncomingHttpHeaders } from "node:http";
import { text } from "node:stream/consumers";
import sodium from "libsodium-wrappers";
import { describe, expect, onTestFinished, test } from "vitest";
import { xml } from "xmlzod";
import { type ClientOptions, createClient } from "./client.js";
import { serve } from "./loopback.js";
import { clientCredentials } from "./oauth.js";
import { Payload, SignedMessage } from "./schema/index.js";
import { generateKeys } from "./signing.js";

await sodium.ready;

const fleet = { role: "AGR", domain: "fleet.example", ...generateKeys() } as const;
const grid = { role: "DSO", domain: "grid.example" } as const;

/** A server that gives these answers, and the last one from then on. Status 0 drops the connection. */
async function scripted(...answers: (number | { status: number; location?: string; body?: object })[]) {
  const requests: { method?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const { url, close } = await serve(async (request, response) => {
    const answer = answers[Math.min(requests.length, answers.length - 1)];
    const { status, location, body } = typeof answer === "number" ? { status: answer } : answer;
    requests.push({ method: request.method, headers: request.headers, body: await text(request) });
    if (status === 0) request.socket.destroy();
    else response.writeHead(status, location ? { location } : {}).end(JSON.stringify(body));
  });
  onTestFinished(close);
  return { url, requests };
}

function clientOf(url: string, options: Partial<ClientOptions<"AGR">> = {}) {
  const pauses: number[] = [];
  const retry = { wait: async (pause: number) => void pauses.push(pause), ...options.retry };
  return { pauses, ...createClient({ ...fleet, directory: { endpoint: () => url }, ...options, retry }) };
}

test("a message is posted as text/xml, in a SignedMessage that libsodium opens", async () => {
  const { url, requests } = await scripted(200);
  const sent = await clientOf(url).send(grid, "TestMessage", {});

  const [{ method, headers, body }] = requests;
  expect([method, headers["content-type"]]).toEqual(["POST", "text/xml; charset=utf-8"]);
  expect(headers["content-length"]).toBe(String(body.length));
  const signed = xml.parse(SignedMessage, body);
  expect(signed).toMatchObject({ senderRole: "AGR", senderDomain: "fleet.example" });
  const opened = sodium.crypto_sign_open(signed.body, Buffer.from(fleet.publicKey, "base64"));
  expect(xml.parse(Payload, opened)).toEqual({ kind: "TestMessage", value: sent });
  expect(sent).toMatchObject({ version: "3.1.0", recipientDomain: "grid.example" });
});

test("a reply keeps the conversation and the version", async () => {
  const { url } = await scripted(200);
  const first = await clientOf(url, { version: "3.0.0" }).send(grid, "TestMessage", {});
  const reply = await clientOf(url).send(grid, "TestMessageResponse", {}, { inReplyTo: first });
  expect(reply).toMatchObject({ version: "3.0.0", conversationId: first.conversationId });
  expect(reply.messageId).not.toBe(first.messageId);
});

test("a TestMessageResponse has a Result only if it is given one", async () => {
  const { url, requests } = await scripted(200, 200);
  const inReplyTo = { version: "3.0.0", conversationId: crypto.randomUUID(), result: "Accepted" };
  await clientOf(url).send(grid, "TestMessageResponse", {}, { inReplyTo });
  await clientOf(url).send(grid, "TestMessageResponse", { result: "Accepted" });
  const [unasked, asked] = requests.map(({ body }) => Buffer.from(xml.parse(SignedMessage, body).body).toString());
  expect(unasked).not.toContain("Result=");
  expect(asked).toContain(' Result="Accepted"');
});

test("another role's message, or an invalid one, is never sent", async () => {
  const { url, requests } = await scripted(200);
  const { send } = clientOf(url);
  const content = { result: "Accepted", flexOfferMessageId: crypto.randomUUID() } as const;
  // @ts-expect-error: only a DSO answers an offer
  await expect(send(grid, "FlexOfferResponse", content)).rejects.toThrow("AGR cannot send FlexOfferResponse to DSO");
  // @ts-expect-error: a CRO has no part in trading
  await expect(send({ ...grid, role: "CRO" }, "FlexOfferRevocation", content)).rejects.toThrow("to CRO");
  // @ts-expect-error: the offer's ID is missing
  await expect(send(grid, "FlexOfferRevocation", {})).rejects.toThrow("FlexOfferMessageID");
  expect(requests).toEqual([]);
});

describe("retries", () => {
  test("send the same bytes after each passing failure, with pauses that double up to a limit", async () => {
    const { url, requests } = await scripted(503, 0, 404, 419, 429, 204, 200);
    const client = clientOf(url, { retry: { firstPause: 10, longestPause: 100 } });
    await client.send(grid, "TestMessage", {});
    expect(client.pauses).toEqual([10, 20, 40, 80, 100, 100]);
    expect(new Set(requests.map(({ body }) => body)).size).toBe(1);
  });

  test.each([400, 401, 411])("stop at status %i", async (status) => {
    const { url, requests } = await scripted(status, 200);
    await expect(clientOf(url).send(grid, "TestMessage", {})).rejects.toMatchObject({ status });
    expect(requests).toHaveLength(1);
  });

  test("go on for the hour that the specification asks for, and then give the last error", async () => {
    const client = clientOf((await scripted(500)).url);
    await expect(client.send(grid, "TestMessage", {})).rejects.toMatchObject({ status: 500 });
    expect(client.pauses.reduce((sum, pause) => sum + pause)).toBeGreaterThanOrEqual(3_600_000);
  });

  test("cover a look-up that fails", async () => {
    const { url, requests } = await scripted(200);
    let lookUps = 0;
    const endpoint = async () => (lookUps++ === 0 ? Promise.reject(new Error("SERVFAIL")) : url);
    await clientOf(url, { directory: { endpoint } }).send(grid, "TestMessage", {});
    expect([lookUps, requests.length]).toEqual([2, 1]);
  });
});

test("a redirect is followed with the message, but not with the token to another origin", async () => {
  const second = await scripted(200);
  const first = await scripted({ status: 302, location: second.url });
  await clientOf(first.url, { accessToken: async () => "t" }).send(grid, "TestMessage", {});
  expect(second.requests).toMatchObject([{ method: "POST", body: first.requests[0].body }]);
  expect([first, second].map(({ requests }) => requests[0].headers.authorization)).toEqual(["Bearer t", undefined]);
});

describe("OAuth", () => {
  const credentials = { clientId: "fleet", clientSecret: "a:b&c", scope: "uftp" };
  const grant = (access_token: string, expires_in: number) => ({ status: 200, body: { access_token, expires_in } });

  test("a token is fetched with the client's credentials, and kept until it nearly expires", async () => {
    const issuer = await scripted(grant("brief", 5), grant("lasting", 3600), 500);
    const { url, requests } = await scripted(200);
    const client = clientOf(url, { accessToken: clientCredentials({ ...credentials, tokenUrl: issuer.url }) });
    for (let count = 0; count < 3; count++) await client.send(grid, "TestMessage", {});

    expect(requests.map(({ headers }) => headers.authorization)).toEqual([
      "Bearer brief",
      "Bearer lasting",
      "Bearer lasting",
    ]);
    expect(issuer.requests[0]).toMatchObject({
      headers: { authorization: `Basic ${btoa("fleet:a%3Ab%26c")}` },
      body: "grant_type=client_credentials&scope=uftp",
    });
  });

  test("the credentials can go in the form body, and are then not in a header too", async () => {
    const issuer = await scripted(grant("token", 3600));
    expect(await clientCredentials({ ...credentials, tokenUrl: issuer.url, credentialsIn: "body" })()).toBe("token");

    const [{ headers, body }] = issuer.requests;
    expect(headers.authorization).toBeUndefined();
    expect(headers["content-type"]).toContain("application/x-www-form-urlencoded");
    expect(body).toBe("grant_type=client_credentials&scope=uftp&client_id=fleet&client_secret=a%3Ab%26c");
  });

  test("wrong credentials fail at once, and nothing is sent", async () => {
    const issuer = await scripted({ status: 401, body: { error: "invalid_client" } });
    const { url, requests } = await scripted(200);
    const client = clientOf(url, { accessToken: clientCredentials({ ...credentials, tokenUrl: issuer.url }) });
    await expect(client.send(grid, "TestMessage", {})).rejects.toThrow("invalid_client");
    expect([issuer.requests.length, requests.length]).toEqual([1, 0]);
  });
});

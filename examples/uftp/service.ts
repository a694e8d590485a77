import type { IncomingMessage, RequestListener } from "node:http";
import { xml } from "xmlzod";
import { safeParseBody } from "xmlzod/http";
import { explain, withoutAdvice } from "../shared/explain.js";
import { Refusal } from "./delivery.js";
import type { Directory } from "./directory.js";
import { Inbox } from "./inbox.js";
import { type MessageOf, maySend, type Participant, type Sendable, type SenderOf } from "./roles.js";
import { Payload, type Role, SignedMessage } from "./schema/index.js";
import { open } from "./signing.js";

/** What a role does with each message that it can receive. */
export type Handlers<R extends Role> = {
  [K in Sendable<Role, R>]?: (message: MessageOf<K>, sender: Participant<SenderOf<K, R>>) => unknown;
};

type Handler = (message: Payload["value"], sender: Participant) => unknown;

/** Who the service is, whom it knows, and what it does. */
export interface ServiceOptions<R extends Role> extends Participant<R> {
  directory: Pick<Directory, "publicKeys">;
  handlers: Handlers<R>;
  /** Told when a handler or a look-up throws, or a message has no handler. By default it logs. */
  onError?: (error: unknown) => void;
  /** How many messages one sender may have waiting: 1,000 by default. */
  capacity?: number;
}

/** A participant's endpoint and its queues. */
export interface Service {
  /** For `createServer` of node:https, or of node:http behind a proxy. */
  listener: RequestListener;
  /** Resolves when every acknowledged message has been handled. */
  idle(): Promise<void>;
}

/** The receiving half of a participant. It acknowledges a message at once, and handles it afterwards. */
export function createService<R extends Role>(options: ServiceOptions<R>): Service {
  const { role, domain, directory, handlers, onError = console.error, capacity = 1000 } = options;
  const inbox = new Inbox(capacity);

  async function verify(body: Uint8Array, sender: Participant): Promise<Uint8Array> {
    let opened: (Uint8Array | undefined)[] = [];
    try {
      opened = (await directory.publicKeys(sender)).map((key) => open(body, key));
    } catch (error) {
      onError(error);
    }
    if (opened.length === 0) throw new Refusal(419, `No key is known for ${nameOf(sender)}`);
    const message = opened.find((bytes) => bytes !== undefined);
    if (message === undefined) throw new Refusal(401, `The signature is not that of ${nameOf(sender)}`);
    return message;
  }

  async function handle({ kind, value }: Payload, sender: Participant): Promise<void> {
    try {
      const handler = (handlers as Record<string, Handler | undefined>)[kind];
      if (handler === undefined) throw new Error(`No handler for the ${kind} from ${nameOf(sender)}`);
      await handler(value, sender);
    } catch (error) {
      onError(error);
    }
  }

  async function receive(request: IncomingMessage): Promise<void> {
    const { senderRole, senderDomain, body } = await readSigned(request);
    const sender = { role: senderRole, domain: senderDomain };
    const payload = readPayload(await verify(body, sender), sender, { role, domain });
    inbox.add(nameOf(sender), payload.value.messageId, () => handle(payload, sender));
  }

  return {
    idle: () => inbox.idle(),
    async listener(request, response) {
      try {
        await receive(request);
        response.end();
      } catch (error) {
        if (!(error instanceof Refusal)) onError(error);
        const { status, message } = error instanceof Refusal ? error : { status: 500, message: "Internal error" };
        response.writeHead(status, { "content-type": "text/plain; charset=utf-8", allow: "POST" }).end(message);
      }
    },
  };
}

function nameOf({ role, domain }: Participant): string {
  return `${role} ${domain}`;
}

async function readSigned(request: IncomingMessage): Promise<SignedMessage> {
  const { "content-length": length, "content-type": type = "" } = request.headers;
  if (request.method !== "POST") throw new Refusal(405, `Expected POST, found ${request.method}`);
  if (length === undefined) throw new Refusal(411, "Expected a Content-Length");
  if (!/^text\/xml\s*(;\s*charset="?utf-8"?\s*)?$/i.test(type)) {
    throw new Refusal(400, `Expected text/xml in UTF-8, found ${JSON.stringify(type)}`);
  }
  const { data, error } = await safeParseBody(SignedMessage, request);
  if (error) throw new Refusal(error.status, withoutAdvice(error.message));
  return data;
}

function readPayload(bytes: Uint8Array, sender: Participant, recipient: Participant): Payload {
  const { data, error } = xml.safeParse(Payload, bytes);
  if (error) throw new Refusal(400, explain(error));

  const { version, senderDomain, recipientDomain } = data.value;
  if (!version.startsWith("3.")) throw new Refusal(400, `Expected version 3, found ${version}`);
  if (senderDomain !== sender.domain) throw new Refusal(400, `${sender.domain} signed a message from ${senderDomain}`);
  if (recipientDomain !== recipient.domain)
    throw new Refusal(400, `This is ${recipient.domain}, not ${recipientDomain}`);
  if (!maySend(sender.role, recipient.role, data.kind)) {
    throw new Refusal(400, `${sender.role} cannot send ${data.kind} to ${recipient.role}`);
  }
  return data;
}

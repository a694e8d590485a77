import { randomUUID } from "node:crypto";
import { type Draft, XmlDateTime, xml } from "xmlzod";
import { post, type Retry, withBackOff } from "./delivery.js";
import type { Directory } from "./directory.js";
import { type Kind, type MessageOf, maySend, type Participant, type Sendable } from "./roles.js";
import { Payload, type payloads, type Role, SignedMessage } from "./schema/index.js";
import { sign } from "./signing.js";

/** The attributes that every message has, and that the client fills in. */
export type Metadata = MessageOf<"TestMessage">;

/** The rest of a message. */
export type Content<K extends Kind> = Omit<Draft<(typeof payloads)[K]>, keyof Metadata>;

/** Who is sending, and how it reaches the others. */
export interface ClientOptions<R extends Role> extends Participant<R> {
  secretKey: string;
  directory: Pick<Directory, "endpoint">;
  /** The version of new conversations: 3.1.0 by default. */
  version?: "3.0.0" | "3.1.0";
  /** The bearer token for a recipient that wants one. See `clientCredentials`. */
  accessToken?: (recipient: Participant) => Promise<string> | undefined;
  retry?: Retry;
}

/** Sends the messages of one role, and no others. */
export interface Client<From extends Role> {
  /**
   * Validates, signs and delivers a message, and resolves once that is acknowledged. With `inReplyTo`, the message
   * joins that one's conversation, in its version.
   */
  send<To extends Role, K extends Sendable<From, To>>(
    recipient: Participant<To>,
    kind: K,
    content: Content<K>,
    options?: { inReplyTo?: Metadata },
  ): Promise<Metadata>;
}

/** The sending half of a participant. */
export function createClient<R extends Role>(options: ClientOptions<R>): Client<R> {
  const { role, domain, secretKey, directory, version = "3.1.0", accessToken, retry } = options;
  return {
    async send(recipient: Participant, kind: Kind, content: object, { inReplyTo }: { inReplyTo?: Metadata } = {}) {
      if (!maySend(role, recipient.role, kind)) throw new TypeError(`${role} cannot send ${kind} to ${recipient.role}`);
      const metadata: Metadata = {
        version: inReplyTo?.version ?? version,
        senderDomain: domain,
        recipientDomain: recipient.domain,
        timeStamp: XmlDateTime.fromDate(new Date()),
        messageId: randomUUID(),
        conversationId: inReplyTo?.conversationId ?? randomUUID(),
      };
      // `Client` ties the content to the kind, and writing validates it.
      const payload = { kind, value: { ...content, ...metadata } } as Draft<typeof Payload>;
      const body = sign(xml.toBytes(Payload, payload), secretKey);
      const document = xml.stringify(SignedMessage, { senderDomain: domain, senderRole: role, body });

      await withBackOff(
        async () => post(await directory.endpoint(recipient), document, await accessToken?.(recipient)),
        retry,
      );
      return metadata;
    },
  };
}

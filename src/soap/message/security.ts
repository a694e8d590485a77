import type { AnyElement } from "../../index.js";
import { toBase64 } from "../../restrictions/binary.js";
import { joinBytes } from "../../text/encoding/decode.js";
import type { Expectation } from "../client/reply.js";
import { elementWith, type HeaderBlock } from "./header-block.js";

/** A UsernameToken of WS-Security. */
export interface SecurityOptions {
  username: string;
  password: string;
  /** Send a digest of the password, a nonce and the time, in place of the password itself. */
  digest?: boolean;
  /** Add a `Timestamp`, which expires after five minutes. */
  timestamp?: boolean;
}

const OASIS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss";
export const WSSE = `{${OASIS}-wssecurity-secext-1.0.xsd}`;
export const WSU = `{${OASIS}-wssecurity-utility-1.0.xsd}`;
export const PROFILE = `${OASIS}-username-token-profile-1.0`;
export const LIFETIME = 300_000;

/** What XML 1.0 cannot hold. The writer would refuse it too, but by showing it. */
export const UNWRITABLE = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

function check({ username, password, digest }: SecurityOptions): void {
  for (const [name, text] of Object.entries({ username, password })) {
    if (typeof text !== "string") throw new TypeError(`security.${name} must be a string, found ${typeof text}`);
    if (UNWRITABLE.test(text) && !(digest && name === "password")) {
      throw new TypeError(`security.${name} has a character that XML cannot hold`);
    }
  }
}

/** UsernameToken Profile 1.1 §3.1. */
export async function passwordDigest(nonce: Uint8Array, created: string, password: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-1", joinBytes([nonce, new TextEncoder().encode(created + password)]));
  return toBase64(new Uint8Array(digest));
}

async function digestOf(password: string, created: string): Promise<AnyElement[]> {
  if (crypto.subtle === undefined)
    throw new TypeError("security.digest needs Web Crypto, which only a secure page has");
  const nonce = crypto.getRandomValues(new Uint8Array(16));
  return [
    elementWith(`${WSSE}Password`, await passwordDigest(nonce, created, password), {
      Type: `${PROFILE}#PasswordDigest`,
    }),
    elementWith(`${WSSE}Nonce`, toBase64(nonce), { EncodingType: `${OASIS}-soap-message-security-1.0#Base64Binary` }),
    elementWith(`${WSU}Created`, created),
  ];
}

/** Adds a token to the headers of a call. A receiver may have only one `Security` header, so it joins any that they have. */
export async function withSecurity(
  given: readonly HeaderBlock[],
  options: SecurityOptions,
): Promise<{ blocks: HeaderBlock[]; expectation: Expectation }> {
  check(options);
  const { username, password, digest, timestamp } = options;
  const now = Date.now();
  const [created, expires] = [now, now + LIFETIME].map((time) => new Date(time).toISOString());
  const proof = digest
    ? await digestOf(password, created)
    : [elementWith(`${WSSE}Password`, password, { Type: `${PROFILE}#PasswordText` })];
  const times = [elementWith(`${WSU}Created`, created), elementWith(`${WSU}Expires`, expires)];
  const children = [
    ...(timestamp ? [elementWith(`${WSU}Timestamp`, times)] : []),
    elementWith(`${WSSE}UsernameToken`, [elementWith(`${WSSE}Username`, username), ...proof]),
  ];

  const isSecurity = ({ qname }: AnyElement): boolean => qname === `${WSSE}Security`;
  const index = given.findIndex((block) => isSecurity(block) && block.role === undefined);
  const blocks =
    index < 0
      ? [...given, { ...elementWith(`${WSSE}Security`, children), mustUnderstand: true }]
      : given.with(index, { ...given[index], children: [...children, ...(given[index].children ?? [])] });
  return { blocks, expectation: { understands: isSecurity } };
}

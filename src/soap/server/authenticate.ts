import type { AnyElement } from "../../index.js";
import { fromBase64, toBase64 } from "../../restrictions/binary.js";
import { show } from "../../restrictions/messages.js";
import { LIFETIME, PROFILE, passwordDigest, WSSE, WSU } from "../message/security.js";
import { randomHex } from "../mime/bytes.js";
import { Refusal } from "./refusal.js";
import type { HandlerOptions } from "./types.js";

/** With these two, the nonces that are kept take some 20 MB at most. */
const MAX_NONCES = 100_000;
const MAX_NONCE_BYTES = 128;

/** Strict, since a digest does not show where its nonce ends and its time begins. */
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

/** WS-Security 1.1 §12. */
function refusal(subcode: string, reason: string): Refusal {
  return new Refusal("Sender", reason, { subcodes: [WSSE + subcode] });
}

/** Undefined if there are several, since whoever checked the request before us may have gone by another. */
function only(elements: readonly AnyElement[] | undefined, qname: string): AnyElement | undefined {
  const found = elements?.filter((element) => element.qname === qname);
  return found?.length === 1 ? found[0] : undefined;
}

function timeOf(text: string): number {
  const time = INSTANT.test(text) ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw refusal(
    "InvalidSecurity",
    `Expected a date and a time with a zone in the Security header, found ${show(text)}`,
  );
}

/** Compares hashes, and all of their bytes, so that the time shows neither a secret's length nor how much of it was right. */
async function isSameSecret(...secrets: [string, string]): Promise<boolean> {
  const hash = async (text: string) =>
    new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)));
  const [one, other] = await Promise.all(secrets.map(hash));
  return one.reduce((difference, byte, at) => difference | (byte ^ other[at]), 0) === 0;
}

/** The nonces of the digests that were accepted, for as long as those are fresh. */
export class Nonces {
  private readonly createdAt = new Map<string, number>();
  /** The latest time among the nonces that have been forgotten. A digest no later than that could be a replay. */
  private forgotten = -Infinity;

  constructor(private readonly capacity = MAX_NONCES) {}

  /** Notes a nonce, and says whether it is sure to be new. */
  admit(nonce: string, created: number): boolean {
    if (created <= this.forgotten || this.createdAt.has(nonce)) return false;
    for (const [oldest, time] of this.createdAt) {
      if (this.createdAt.size < this.capacity && time >= Date.now() - LIFETIME) break;
      this.forgotten = Math.max(this.forgotten, time);
      this.createdAt.delete(oldest);
    }
    this.createdAt.set(nonce, created);
    return true;
  }
}

/** What a digest is made of, beside the password: UsernameToken Profile 1.1 §3.1. */
function saltOf({ children }: AnyElement): { nonce: Uint8Array; created: string } {
  const nonce = fromBase64(only(children, `${WSSE}Nonce`)?.text ?? "");
  const created = only(children, `${WSU}Created`)?.text.trim();
  if (!nonce?.length || nonce.length > MAX_NONCE_BYTES || created === undefined) {
    const expected = `a Nonce of at most ${MAX_NONCE_BYTES} bytes in base64, and a Created`;
    throw refusal("InvalidSecurityToken", `Expected a PasswordDigest to have ${expected}`);
  }
  if (Math.abs(Date.now() - timeOf(created)) > LIFETIME) {
    throw refusal("MessageExpired", "The UsernameToken's Created is more than five minutes from the server's time");
  }
  return { nonce, created };
}

/** Gives the user that the header blocks prove, or throws a `Refusal`. */
export async function logIn(
  blocks: readonly AnyElement[],
  authenticate: NonNullable<HandlerOptions["authenticate"]>,
  nonces: Nonces,
): Promise<string> {
  const security = only(blocks, `${WSSE}Security`)?.children;
  const token = only(security, `${WSSE}UsernameToken`);
  const [user, proof] = ["Username", "Password"].map((local) => only(token?.children, WSSE + local));
  if (!token || !user || !proof) {
    throw refusal(
      "InvalidSecurity",
      "Expected one Security header, with a UsernameToken that has a Username and a Password",
    );
  }
  const expires = only(only(security, `${WSU}Timestamp`)?.children, `${WSU}Expires`);
  if (expires && timeOf(expires.text.trim()) < Date.now()) throw refusal("MessageExpired", "The Timestamp has expired");
  const type = proof.attributes.Type?.trim() ?? `${PROFILE}#PasswordText`;
  const salt = type === `${PROFILE}#PasswordDigest` ? saltOf(token) : undefined;
  if (!salt && type !== `${PROFILE}#PasswordText`) {
    throw refusal("UnsupportedSecurityToken", `Expected a PasswordText or a PasswordDigest, found ${show(type)}`);
  }

  // An unknown user costs the same work as a wrong password, and gets the same answer.
  const [known, standIn] = [await authenticate(user.text), randomHex(16)];
  const password = typeof known === "string" ? known : standIn;
  const isRight = salt
    ? await isSameSecret(proof.text.trim(), await passwordDigest(salt.nonce, salt.created, password))
    : await isSameSecret(proof.text, password);
  if (!isRight || password !== known) throw refusal("FailedAuthentication", "The user name or the password is wrong");
  // Only now, so that nobody can fill the store without a password.
  if (salt && !nonces.admit(toBase64(salt.nonce), timeOf(salt.created))) {
    throw refusal("FailedAuthentication", "The UsernameToken's Nonce has been used before");
  }
  return user.text;
}

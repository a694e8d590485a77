import { isError } from "../text/realm.js";

/** Why bytes did not get through. */
export type TransportErrorCode = "refused" | "timeout" | "truncated" | "too-large" | "tls" | "network";

/** A connection that could not be made, or that did not deliver all it should. */
export class TransportError extends Error {
  override readonly name = "TransportError";

  constructor(
    readonly code: TransportErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

const TLS_CODE = /CERT|^ERR_(?:TLS|SSL)_|^UNABLE_TO_|^INVALID_(?:CA|PURPOSE)$|^HOSTNAME_MISMATCH$|^EPROTO$/;
const UNTRUSTED_CODE = /SELF_SIGNED|^UNABLE_TO_(?:GET_ISSUER|VERIFY_LEAF)/;
const TIMEOUT_CODE = /^ETIMEDOUT$|^UND_ERR_\w+_TIMEOUT$/;

/** The system's own account of a failure, which `fetch` wraps, and which a host with several addresses multiplies. */
export function rootCause(error: unknown): { code: string; message: string } {
  let inner = error;
  for (let depth = 0; depth < 8 && isError(inner); depth++) {
    const next: unknown = inner.name === "AggregateError" ? (inner as AggregateError).errors?.[0] : inner.cause;
    if (!isError(next)) break;
    inner = next;
  }
  const { code, reason, message } = Object(inner) as Record<string, unknown>;
  // OpenSSL's `message` is a line of its log, and its `reason` is for people.
  return { code: String(code ?? ""), message: String(reason ?? message ?? inner) };
}

/** Names the failure of a connection to `peer`. `trust` says how to trust a private CA. */
export function connectionError(cause: unknown, peer: string, trust: string): TransportError {
  const { code, message } = rootCause(cause);
  if (code === "ECONNREFUSED") return new TransportError("refused", `The connection to ${peer} was refused`, { cause });
  if (TLS_CODE.test(code)) {
    const hint = UNTRUSTED_CODE.test(code) ? ` (to trust a private CA, ${trust})` : "";
    return new TransportError("tls", `TLS with ${peer} failed: ${message}${hint}`, { cause });
  }
  const kind = TIMEOUT_CODE.test(code) ? "timeout" : "network";
  return new TransportError(kind, `The connection to ${peer} failed: ${message}`, { cause });
}

/** The same for a failure of `fetch`, which has two that it does not explain. */
export function fetchError(cause: unknown, place: string): TransportError {
  const { code, message } = rootCause(cause);
  if (code === "UND_ERR_HEADERS_TIMEOUT" || code === "UND_ERR_BODY_TIMEOUT") {
    const why = "Node's fetch gives up after 300 s of silence, whatever the timeout option says";
    const cure = "set the fetch option to one whose dispatcher has a longer headersTimeout and bodyTimeout";
    return new TransportError("timeout", `The request to ${place} timed out: ${why}. To wait, ${cure}`, { cause });
  }
  if (code === "" && message === "") {
    const why = "fetch gave no reason, which is how it reports the status 407 (Proxy Authentication Required)";
    return new TransportError("network", `The request to ${place} failed: ${why}`, { cause });
  }
  return connectionError(cause, place, "name its file in NODE_EXTRA_CA_CERTS, or set the fetch option");
}

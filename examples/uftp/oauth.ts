import * as z from "zod";
import { Refusal } from "./delivery.js";

/** What an authorization server gave this participant. */
export interface ClientCredentials {
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  scope?: string;
  /** Where the ID and the secret go: in a Basic `header`, which is the default, or in the form `body` (RFC 6749, 2.3.1). */
  credentialsIn?: "header" | "body";
}

const Grant = z.object({ access_token: z.string(), expires_in: z.coerce.number().default(0) });

/** A token is given up this early, so that it does not expire on its way. */
const MARGIN_SECONDS = 30;

/** Gives access tokens by OAuth's client credentials grant (RFC 6749, 4.4), and keeps each until it nearly expires. */
export function clientCredentials({
  tokenUrl,
  clientId,
  clientSecret,
  scope,
  credentialsIn = "header",
}: ClientCredentials): () => Promise<string> {
  const basic = btoa(`${encodeURIComponent(clientId)}:${encodeURIComponent(clientSecret)}`);
  const inBody = credentialsIn === "body";
  const form = {
    grant_type: "client_credentials",
    ...(scope && { scope }),
    ...(inBody && { client_id: clientId, client_secret: clientSecret }),
  };
  let kept = { token: "", until: 0 };

  return async () => {
    if (Date.now() < kept.until) return kept.token;
    const response = await fetch(tokenUrl, {
      method: "POST",
      headers: inBody ? {} : { authorization: `Basic ${basic}` },
      body: new URLSearchParams(form),
      redirect: "error",
      signal: AbortSignal.timeout(30_000),
    });
    if (!response.ok) throw new Refusal(response.status, `${tokenUrl} gave no token: ${await response.text()}`);
    const grant = Grant.parse(await response.json());
    kept = { token: grant.access_token, until: Date.now() + (grant.expires_in - MARGIN_SECONDS) * 1000 };
    return kept.token;
  };
}

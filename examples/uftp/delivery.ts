import { setTimeout } from "node:timers/promises";

/** Pauses are in milliseconds, and each is twice the one before. The defaults keep trying for over an hour. */
export interface Retry {
  attempts?: number;
  firstPause?: number;
  longestPause?: number;
  wait?: (milliseconds: number) => Promise<void>;
}

/** An HTTP status other than 200, with the reason for it. */
export class Refusal extends Error {
  override name = "Refusal";

  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }

  /** A 4xx is the sender's fault, but for: a proxy's 404, a timeout, a key not yet in DNS, and a full queue. */
  get isFinal(): boolean {
    return this.status >= 400 && this.status < 500 && ![404, 408, 419, 429].includes(this.status);
  }
}

/** Repeats an attempt until it works or is refused for good. After the last one, throws its error. */
export async function withBackOff(attempt: () => Promise<void>, retry: Retry = {}): Promise<void> {
  const { attempts = 22, firstPause = 1000, longestPause = 300_000, wait = setTimeout } = retry;
  for (let count = 1; ; count++) {
    try {
      return await attempt();
    } catch (error) {
      if (count >= attempts || (error instanceof Refusal && error.isFinal)) throw error;
    }
    await wait(Math.min(firstPause * 2 ** (count - 1), longestPause));
  }
}

const MOST_REDIRECTS = 5;

/** Posts a document, and throws unless it is acknowledged. */
export async function post(endpoint: string, body: string, token: string | undefined): Promise<void> {
  const first = new URL(endpoint);
  let url = first;
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "text/xml; charset=utf-8",
        ...(token !== undefined && url.origin === first.origin && { authorization: `Bearer ${token}` }),
      },
      body,
      // fetch would follow a 302 with a GET, whose 200 would pass for an acknowledgement.
      redirect: "manual",
      signal: AbortSignal.timeout(30_000),
    });
    const { status, statusText, headers } = response;
    const reason = await response.text();
    if (status === 200) return;

    const location = status >= 300 && status < 400 ? headers.get("location") : null;
    if (location === null || redirects === MOST_REDIRECTS) throw new Refusal(status, reason || statusText);
    url = new URL(location, url);
    if (url.protocol !== "https:" && url.protocol !== first.protocol) {
      throw new Refusal(status, `Will not follow a redirect to ${url}, which is not encrypted`);
    }
  }
}

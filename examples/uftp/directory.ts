import type { Resolver } from "node:dns/promises";
import type { Participant } from "./roles.js";

/** Where keys and endpoints come from. A look-up that throws counts as a passing failure, to be tried again. */
export interface Directory {
  /** None for a stranger, and two while a participant changes keys. */
  publicKeys(participant: Participant): string[] | Promise<string[]>;
  /** The URL to post messages to. */
  endpoint(participant: Participant): string | Promise<string>;
}

/** Reads what participants publish in DNS. Node does not check DNSSEC, so give it a resolver whose server does. */
export function dnsDirectory(resolver: Pick<Resolver, "resolveTxt" | "resolveCname">): Directory {
  const nameOf = ({ role, domain }: Participant): string => `_${role.toLowerCase()}._usef.${domain}`;
  return {
    async publicKeys(participant) {
      const records = await resolver.resolveTxt(nameOf(participant));
      // A long record arrives in pieces, which may be cut anywhere.
      return records.flatMap((pieces) => pieces.join("").split(" ")).filter((word) => word.startsWith("cs1."));
    },
    async endpoint(participant) {
      const name = `_http.${nameOf(participant)}`;
      const [host = ""] = await resolver.resolveCname(name);
      if (!/^[\w.-]+$/.test(host)) throw new Error(`Expected a host name at ${name}, found ${JSON.stringify(host)}`);
      return `https://${host.replace(/\.$/, "")}/shapeshifter/api/v3/message`;
    },
  };
}

import { sign as signDocument } from "../../signature/sign.js";
import type { Command, Flags } from "../command.js";
import { UsageError } from "../failure.js";
import { METHODS, outputFlags, readPem, rewriteDocument, sourceFlags } from "../signatures.js";

const flags = {
  key: { short: "k", value: "pem", help: "The private key, in PKCS #8" },
  certificate: { value: "pem", help: "Its certificate, to put in the signature" },
  id: { value: "id", help: "Sign the element with this ID, in place of the document" },
  place: { value: ["last", "first", "next"], help: "Where the signature goes: in what it signs, or next to it" },
  after: { value: "name", help: "Put it after this child of what it signs" },
  hash: { value: ["SHA-256", "SHA-384", "SHA-512", "SHA-1"], help: "The default is SHA-256" },
  canonicalization: { value: METHODS, help: "The default is exclusive" },
  prefix: { value: "name", help: "The prefix of the signature's elements (default: ds)" },
  "no-prefix": { help: "Give them none" },
  ...outputFlags,
  ...sourceFlags,
} as const satisfies Flags;

export const sign: Command<typeof flags> = {
  summary: "Add an XML signature to a document",
  usage: "<file|-> --key <pem> [options]",
  details: "Writes the document with a signature added, and nothing else changed.",
  flags,
  examples: [
    "xmlzod sign invoice.xml --key private.pem --certificate seller.pem --out signed.xml",
    "xmlzod sign response.xml --key private.pem --id a1 --after Issuer",
  ],

  async run(values, operands, host) {
    const { id, after, hash, canonicalization } = values;
    if (values.key === undefined) throw new UsageError("--key is required");
    if (values.place && after) throw new UsageError("Expected --place or --after, found both");
    if (values.prefix && values["no-prefix"]) throw new UsageError("Expected --prefix or --no-prefix, found both");
    const key = await readPem(values.key, host);
    const certificate = values.certificate && (await readPem(values.certificate, host));
    const place = after === undefined ? values.place : { after };
    const prefix = values["no-prefix"] ? "" : values.prefix;
    const used = values.certificate === undefined ? [values.key] : [values.key, values.certificate];
    return rewriteDocument({ values, operands, used }, host, (source, options) =>
      signDocument(source, { ...options, key, certificate, id, place, hash, canonicalization, prefix }),
    );
  },
};

import { canonicalize as canonicalBytes } from "../../signature/canonicalize.js";
import type { Command, Flags } from "../command.js";
import { UsageError } from "../failure.js";
import { METHODS, outputFlags, rewriteDocument, sourceFlags } from "../signatures.js";

const flags = {
  method: { value: METHODS, help: "The default is inclusive, which is Canonical XML 1.0" },
  comments: { help: "Keep the comments" },
  prefixes: { value: "a,b", help: "With --method exclusive, the InclusiveNamespaces, such as xs,#default" },
  id: { value: "id", help: "Write only the element with this ID" },
  ...outputFlags,
  ...sourceFlags,
} as const satisfies Flags;

export const canonicalize: Command<typeof flags> = {
  summary: "Write the canonical form of a document",
  usage: "<file|-> [options]",
  details: "Writes Canonical XML, in UTF-8 and with no line end after it.",
  flags,
  examples: ["xmlzod canonicalize order.xml", "xmlzod canonicalize response.xml --method exclusive --id a1"],

  async run(values, operands, host) {
    const { method, comments, id } = values;
    const prefixes = values.prefixes?.match(/[^\s,]+/g) ?? undefined;
    if (prefixes && method !== "exclusive") throw new UsageError("--prefixes needs --method exclusive");
    return rewriteDocument({ values, operands, isPart: id !== undefined }, host, (source, options) =>
      canonicalBytes(source, { ...options, method, comments, prefixes, id }),
    );
  },
};

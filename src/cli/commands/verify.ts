import { count } from "../../restrictions/messages.js";
import { quoted, SignatureError } from "../../signature/error.js";
import { publicKeysOf } from "../../signature/keys.js";
import { verifySignatures } from "../../signature/verify-signatures.js";
import type { Command, Flags } from "../command.js";
import { INVALID, OK, UsageError } from "../failure.js";
import { documentPaths, labelOf, readInput } from "../files/inputs.js";
import { readingOf } from "../reading.js";
import { readPem, refusalOf, sourceFlags } from "../signatures.js";
import { painter, printable } from "../terminal.js";

const flags = {
  key: { short: "k", value: "pem", multiple: true, help: "A certificate or a public key to trust. Repeatable" },
  "allow-sha1": { help: "Accept SHA-1, in signatures and in digests" },
  "show-bytes": { help: "Print what each reference signs, or what a wrong digest was taken of" },
  ...sourceFlags,
} as const satisfies Flags;

export const verify: Command<typeof flags> = {
  summary: "Check the XML signatures of documents",
  usage: "<file|dir|->... --key <pem> [options]",
  details: `Checks signatures, and lists what they sign: the rest of a document is not vouched for.
No chain, date or revocation is checked. Exits with 1 if any document has no trusted signature, or has been changed.`,
  flags,
  examples: ["xmlzod verify invoice.xml --key seller.pem", "xmlzod verify response.xml --key idp.pem --show-bytes"],

  async run(values, operands, host) {
    if (values.key === undefined) throw new UsageError("--key is required: a key in the document is never trusted");
    const paths = documentPaths(operands, ".xml", host);
    const reading = readingOf(values, host);
    const keyFiles = new Map<string, string>();
    for (const path of values.key) {
      const pem = await readPem(path, host);
      // A bad key is told of by its file's name, and whatever the documents are.
      await publicKeysOf(pem, path);
      keyFiles.set(pem, path);
    }
    const trust = { keys: [...keyFiles.keys()], allowSha1: values["allow-sha1"] };
    const say = (text: string): unknown => host.stdout.write(`${printable(text)}\n`);
    const show = (bytes?: Uint8Array): unknown => values["show-bytes"] && bytes && say(new TextDecoder().decode(bytes));

    let code = OK;
    for (const path of paths) {
      const options = reading(path);
      const source = await readInput(path, options.limits.inputSize, host);
      try {
        const signatures = await verifySignatures(source, { ...options, ...trust });
        host.stdout.write(`${painter(host.stdout, host)("green", "✔")} ${printable(labelOf(path))}\n`);
        for (const { key, references } of signatures) {
          for (const { uri, bytes } of references) {
            const what = uri === "" ? "the document" : quoted(uri);
            say(`  ${keyFiles.get(key as string)} signs ${what} (${count(bytes.length, "byte")})`);
            show(bytes);
          }
        }
      } catch (error) {
        if (!(error instanceof SignatureError)) throw error;
        host.stdout.write(refusalOf(path, error, painter(host.stdout, host)));
        show(error.bytes);
        code = INVALID;
      }
    }
    return code;
  },
};

import { count } from "../../restrictions/messages.js";
import { infer as inferModule } from "../../xsd/infer/infer.js";
import type { Command, Flags } from "../command.js";
import { Failure, INVALID, OK, UsageError } from "../failure.js";
import { STDIN } from "../files/inputs.js";
import { existingText, writeFiles } from "../files/output.js";
import { readingOf, textFlags } from "../reading.js";
import { readSamples } from "../samples.js";
import { printable } from "../terminal.js";

const flags = {
  out: { short: "o", value: "file", help: "The .ts or .js module to write, in place of standard output" },
  force: { help: "Replace that file if it exists" },
  shapes: { help: "Find wrappers, records and entries, in place of an object for each element" },
  loose: { help: "Fit other documents too: optional fields, wide types, and unknown children kept" },
  ...textFlags,
} as const satisfies Flags;

export const infer: Command<typeof flags> = {
  summary: "Write a starting schema from sample documents",
  usage: "<xml|dir|->... [--out <file>] [options]",
  details: `Writes a TypeScript module whose \`document\` accepts all the samples, for you to edit.
The more samples, the better it can tell what is optional and what repeats.
A folder stands for all XML files in and below it, whatever their extension.`,
  flags,
  examples: ["xmlzod infer samples/*.xml --out src/artist.ts", "cat feed.xml | xmlzod infer -"],

  async run(values, operands, host) {
    const { out = STDIN, force, shapes, loose } = values;
    if (out !== STDIN && !/\.m?[jt]s$/i.test(out)) {
      throw new UsageError(`Expected --out to be a .ts or .js file, found "${out}"`);
    }
    const documents = await readSamples(operands, readingOf(values, host), host);
    if (documents === undefined) return INVALID;
    const samples = documents.map(({ sample }) => sample);

    const text = inferModule(samples, { javascript: /\.m?js$/i.test(out), shapes, loose });
    if (out === STDIN) {
      host.stdout.write(text);
      return OK;
    }
    // The module is meant to be edited, so what is there may be somebody's work.
    if (!force && (existingText(out) || text) !== text) throw new Failure(`${out} exists. To replace it, use --force`);
    await writeFiles(new Map([[out, text]]));
    host.stdout.write(`Wrote ${printable(out)} from ${count(samples.length, "sample")}\n`);
    return OK;
  },
};

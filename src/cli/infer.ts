import { sourceOf } from "../read/source.js";
import { count } from "../restrictions/messages.js";
import { TextError } from "../text/error.js";
import { issueOfError } from "../validation/issue.js";
import { infer as inferModule } from "../xsd/infer/infer.js";
import { readSample, type Sample } from "../xsd/infer/sample.js";
import type { Command, Flags } from "./command.js";
import { Failure, INVALID, OK, UsageError } from "./failure.js";
import { documentPaths, readInput, STDIN } from "./inputs.js";
import { existingText, writeFiles } from "./output.js";
import { readingOf, textFlags } from "./reading.js";
import { codeFrames } from "./report.js";
import { painter, printable } from "./terminal.js";

const flags = {
  out: { short: "o", value: "file", help: "The .ts or .js module to write, in place of standard output" },
  force: { help: "Replace that file if it exists" },
  ...textFlags,
} as const satisfies Flags;

export const infer: Command<typeof flags> = {
  summary: "Write a starting schema from sample documents",
  usage: "<xml|dir|->... [--out <file>] [options]",
  details: `Writes a TypeScript module whose \`document\` accepts all the samples, for you to edit.
The more samples, the better it can tell what is optional and what repeats.`,
  flags,
  examples: ["xmlzod infer samples/*.xml --out src/artist.ts", "cat feed.xml | xmlzod infer -"],

  async run(values, operands, host) {
    const { out = STDIN, force } = values;
    if (out !== STDIN && !/\.m?[jt]s$/i.test(out)) {
      throw new UsageError(`Expected --out to be a .ts or .js file, found "${out}"`);
    }
    const paths = documentPaths(operands, ".xml", host);
    const reading = readingOf(values, host);
    const samples: Sample[] = [];
    for (const path of paths) {
      const options = reading(path);
      const source = await readInput(path, options.limits.inputSize, host);
      try {
        samples.push(readSample(sourceOf(source, options, options.limits, false)()));
      } catch (error) {
        if (!(error instanceof TextError)) throw error;
        const rejection = { path, issues: [issueOfError(error)], source, encoding: options.encoding };
        host.stderr.write(codeFrames(rejection, painter(host.stderr, host)));
      }
    }
    if (samples.length < paths.length) return INVALID;

    const text = inferModule(samples, { javascript: /\.m?js$/i.test(out) });
    if (out === STDIN) {
      host.stdout.write(text);
      return OK;
    }
    // The module is meant to be edited, so what is there may be somebody's work.
    if (!force && (existingText(out) || text) !== text) throw new Failure(`${out} exists. To replace it, use --force`);
    writeFiles(new Map([[out, text]]));
    host.stdout.write(`Wrote ${printable(out)} from ${count(samples.length, "sample")}\n`);
    return OK;
  },
};

import { safeParseAsync } from "../../read/document/parse.js";
import { count } from "../../restrictions/messages.js";
import type { XmlIssue } from "../../validation/issue.js";
import type { Command, Flags } from "../command.js";
import { doctypeReading } from "../doctype.js";
import { FAILED, Failure, INVALID, OK, withFlags } from "../failure.js";
import { documentPaths, labelOf, readInput } from "../files/inputs.js";
import { bindingFlags, readingOf, textFlags } from "../reading.js";
import { codeFrames } from "../report.js";
import { loadSchema, schemaFlags } from "../schema.js";
import { painter, printable, withProgress } from "../terminal.js";

const flags = {
  ...schemaFlags,
  format: { value: ["text", "json"], help: "Code frames (default), or a JSON array of verdicts" },
  quiet: { short: "q", help: "Report only the files that fail" },
  ...bindingFlags,
  ...textFlags,
} as const satisfies Flags;

/** One entry of `--format json`. */
interface Verdict {
  file: string;
  valid: boolean;
  issues: (XmlIssue["xml"] & { message: string })[];
  /** Why the file could not be read. */
  error?: string;
}

export const validate: Command<typeof flags> = {
  summary: "Check XML documents against a schema",
  usage: "--schema <xsd|dtd|module> [options] <file|dir|->...",
  details: `Checks documents against a schema. A folder stands for the .xml files in and below it.
Exits with 0 if all are valid, 1 if any is not, and 2 for bad usage, a bad schema or an unreadable file.`,
  flags,
  examples: [
    "xmlzod validate --schema order.xsd orders/*.xml",
    "xmlzod validate --schema src/order.ts --export Order order.xml",
    "cat order.xml | xmlzod validate --schema order.xsd --format json -",
  ],

  async run(values, operands, host) {
    const paths = documentPaths(operands, ".xml", host);
    const reading = readingOf(values, host);
    const schema = await loadSchema(values, host);
    const withDoctype = await doctypeReading(values);
    const paint = painter(host.stdout, host);
    const say = (text: string): unknown => values.format === "json" || host.stdout.write(text);

    const verdicts: Verdict[] = [];
    for (const [index, path] of paths.entries()) {
      const file = labelOf(path);
      try {
        const options = reading(path);
        const source = await readInput(path, options.limits.inputSize, host);
        const progress = `[${index + 1}/${paths.length}] ${file}`;
        const { error } = await withProgress(host, progress, () =>
          safeParseAsync(schema, source, withDoctype(options, source)),
        );
        const issues: XmlIssue[] = error?.issues ?? [];
        const entries = issues.map(({ message, xml }) => ({ message: withFlags(message), ...xml }));
        verdicts.push({ file, valid: !error, issues: entries });
        if (error) say(codeFrames({ path, issues, source, encoding: options.encoding }, paint));
        else if (!values.quiet) say(`${paint("green", "✔")} ${printable(file)}\n`);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        verdicts.push({ file, valid: false, issues: [], error: error.message });
        host.stderr.write(`${painter(host.stderr, host)("red", "error:")} ${printable(error.message)}\n`);
      }
    }

    const failed = verdicts.filter(({ valid }) => !valid);
    const unread = failed.filter(({ error }) => error !== undefined).length;
    const counts = `${paths.length - failed.length} valid, ${failed.length - unread} invalid`;
    if (values.format === "json") host.stdout.write(`${JSON.stringify(values.quiet ? failed : verdicts, null, 2)}\n`);
    else if (paths.length > 1 && !values.quiet) {
      say(`${count(paths.length, "file")}: ${counts}${unread > 0 ? `, ${unread} not read` : ""}\n`);
    }
    return unread > 0 ? FAILED : failed.length > 0 ? INVALID : OK;
  },
};

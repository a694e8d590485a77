import { pathToFileURL } from "node:url";
import { safeParseAsync } from "../../read/document/parse.js";
import { count } from "../../restrictions/messages.js";
import type { Outcome } from "../../schematron/check.js";
import { svrlOf } from "../../schematron/svrl.js";
import { any } from "../../structures/wildcard.js";
import type { XmlIssue } from "../../validation/issue.js";
import type { Finding } from "../../validation/rules.js";
import type { Command, Flags } from "../command.js";
import { doctypeReading } from "../doctype.js";
import { eachFlags, readEach } from "../each.js";
import { FAILED, Failure, INVALID, OK, UsageError, withFlags } from "../failure.js";
import { documentPaths, labelOf, readInput, STDIN } from "../files/inputs.js";
import { bindingFlags, type Reading, readingOf, textFlags } from "../reading.js";
import { codeFrames, findingLine } from "../report.js";
import { loadRules, ruleFlags, withId } from "../rules.js";
import { loadSchema, schemaFlags } from "../schema.js";
import { painter, printable, withProgress } from "../terminal.js";

const flags = {
  ...schemaFlags,
  ...ruleFlags,
  ...eachFlags,
  format: { value: ["text", "json"], help: "Code frames (default), or a JSON array of verdicts" },
  quiet: { short: "q", help: "Report only the files that fail" },
  ...bindingFlags,
  ...textFlags,
} as const satisfies Flags;

/** One entry of `--format json`. */
interface Verdict {
  file: string;
  valid: boolean;
  issues: (XmlIssue["xml"] & { message: string; id?: string; flag?: string; role?: string })[];
  /** With `--rules`, the findings that are no errors. */
  findings?: Finding[];
  /** Why the file could not be read. */
  error?: string;
}

/** The id, flag and role of the rule that an issue is from. */
function ruleOf(issue: XmlIssue): Pick<Finding, "id" | "flag" | "role"> | undefined {
  return issue.code === "custom" && issue.xml.rule === "schematron" ? (issue.params as Finding) : undefined;
}

function entryOf(issue: XmlIssue): Verdict["issues"][number] {
  return { message: withFlags(issue.message), ...issue.xml, ...ruleOf(issue) };
}

export const validate: Command<typeof flags> = {
  summary: "Check XML documents against a schema, or Schematron rules",
  usage: "--schema <xsd|dtd|module> [--rules <sch>] [options] <file|dir|->...",
  details: `Checks documents against a schema, rules or both. A folder stands for the .xml files in and below it.
Exits with 0 if all are valid, 1 if any is not, and 2 for bad usage, a bad schema or an unreadable file.
A rule's warnings are shown, and fail nothing.`,
  flags,
  examples: [
    "xmlzod validate --schema order.xsd orders/*.xml",
    "xmlzod validate --schema src/order.ts --export Order order.xml",
    "xmlzod validate --schema invoice.xsd --rules EN16931-UBL-validation.sch invoices/",
    "xmlzod validate --schema camt.053.xsd --each bkToCstmrStmt.stmt.ntry statement.xml",
    "cat order.xml | xmlzod validate --schema order.xsd --format json -",
  ],

  async run(values, operands, host) {
    const paths = documentPaths(operands, ".xml", host);
    const reading = readingOf(values, host);
    if (values.svrl && values.format === "json") throw new UsageError("--svrl cannot be used with --format json");
    const { each: keys } = values;
    if (keys !== undefined && values.rules) throw new UsageError("--rules need the whole document, so not --each");
    const outcomes: Outcome[] = [];
    const rules = loadRules(values, outcomes);
    const hasSchema = rules === undefined || Object.keys(schemaFlags).some((flag) => flag in values);
    const schema = hasSchema ? await loadSchema(values, host) : any({ processContents: "skip" });
    const withDoctype = await doctypeReading(values);
    const out = values.svrl ? host.stderr : host.stdout;
    const paint = painter(out, host);
    const say = (text: string): unknown => values.format === "json" || out.write(text);

    const verdicts: Verdict[] = [];
    for (const [index, path] of paths.entries()) {
      const file = labelOf(path);
      try {
        const findings: Finding[] = [];
        const baseUrl = rules && path !== STDIN ? pathToFileURL(path).href : undefined;
        const options = { baseUrl, ...reading(path), rules, onFinding: (finding: Finding) => findings.push(finding) };
        const source = keys === undefined ? await readInput(path, options.limits.inputSize, host) : undefined;
        const optionsFor = (head: Uint8Array): Reading => withDoctype(options, head);
        const issues = await withProgress(
          host,
          `[${index + 1}/${paths.length}] ${file}`,
          async (): Promise<XmlIssue[]> => {
            if (source === undefined) return readEach(path, { schema, keys: keys as string, optionsFor, host });
            return (await safeParseAsync(schema, source, optionsFor(source))).error?.issues ?? [];
          },
        );
        const valid = issues.length === 0;
        verdicts.push({ file, valid, issues: issues.map(entryOf), findings: rules && findings });
        for (const finding of valid && values.quiet ? [] : findings) {
          say(findingLine(path, { ...finding, message: withId(finding.message || finding.test, finding.id) }, paint));
        }
        const named = issues.map((issue) => ({ ...issue, message: withId(issue.message, ruleOf(issue)?.id) }));
        if (!valid) say(codeFrames({ path, issues: named, source, encoding: options.encoding }, paint));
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
    if (outcomes.length > 0) host.stdout.write(svrlOf(outcomes));
    return unread > 0 ? FAILED : failed.length > 0 ? INVALID : OK;
  },
};

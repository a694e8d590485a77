import { basename, extname, join, relative } from "node:path";
import * as z from "zod";
import { json, xml } from "../index.js";
import { decodeXml } from "../text/decode.js";
import { TextError } from "../text/error.js";
import { causeOf, issueOfError, type XmlIssue } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import type { Command, Flags, Values } from "./command.js";
import { INVALID, OK, UsageError } from "./failure.js";
import { documentPaths, isFolder, labelOf, readInput, STDIN } from "./inputs.js";
import { writeFiles } from "./output.js";
import { bindingFlags, type Reading, readingOf, textFlags } from "./reading.js";
import { codeFrames } from "./report.js";
import { loadSchema, moduleAt, schemaFlags } from "./schema.js";
import { painter, withProgress } from "./terminal.js";

type Format = "json" | "xml";

const flags = {
  ...schemaFlags,
  to: { short: "t", value: ["json", "xml"], help: "What to write (default: the extension of --out)" },
  out: { short: "o", value: "file|dir", help: "Where to write, in place of standard output" },
  indent: { value: "n|tab", help: "Spaces for each level (default 2; 0 for one line)" },
  ...bindingFlags,
  ...textFlags,
} as const satisfies Flags;

export const convert: Command<typeof flags> = {
  summary: "Convert documents between XML and JSON",
  usage: "--schema <xsd|module> --to json|xml [options] <file|dir|->...",
  details: `Validates XML or JSON and writes it as JSON or XML. Several documents need --out <dir>.
If any is invalid, nothing is written and the exit code is 1.`,
  flags,
  examples: [
    "xmlzod convert --schema order.xsd --to json order.xml",
    "xmlzod convert --schema order.xsd --root order --out order.xml order.json",
    "xmlzod convert --schema src/order.ts --to json --out json/ orders/",
  ],

  async run(values, operands, host) {
    const out = values.out === STDIN ? undefined : values.out;
    const to = values.to ?? (/\.(json|xml)$/i.exec(out ?? "")?.[1].toLowerCase() as Format | undefined);
    if (to === undefined) throw new UsageError("--to is required: json or xml");
    const indent = indentOf(values.indent ?? "2");
    const paths = documentPaths(operands, to === "json" ? ".xml" : ".json", host);
    const destinations = out === undefined ? undefined : destinationsOf(paths, operands, out, to);
    if (out === undefined && paths.length > 1) throw new UsageError("Several documents need --out <dir>");
    const reading = readingOf(values, host);
    const schema = await loadSchema(values, host);

    const texts: string[] = [];
    for (const [index, path] of paths.entries()) {
      const options = reading(path);
      const source = await readInput(path, options.limits.inputSize, host);
      try {
        const text = await withProgress(host, `[${index + 1}/${paths.length}] ${labelOf(path)}`, async () => {
          const value = await read(schema, source, formatOf(source) ?? (to === "json" ? "xml" : "json"), options);
          return to === "json" ? json.stringify(schema, value, { indent }) : xml.stringify(schema, value, { indent });
        });
        texts.push(text.endsWith("\n") ? text : `${text}\n`);
      } catch (error) {
        if (!(error instanceof z.core.$ZodError || error instanceof TextError)) throw error;
        const issues = error instanceof TextError ? [issueOfError(error)] : (error.issues as XmlIssue[]);
        const hinted = issues.map((issue) => withRootHint(issue, values));
        const rejection = { path, issues: hinted, source, encoding: options.encoding };
        host.stderr.write(codeFrames(rejection, painter(host.stderr, host)));
      }
    }
    if (texts.length < paths.length) return INVALID;
    if (destinations === undefined) host.stdout.write(texts[0]);
    else writeFiles(new Map(destinations.map((path, index) => [path, texts[index]])));
    return OK;
  },
};

/** JSON that is one element's value has no `kind` to say which element that is. */
function withRootHint(issue: XmlIssue, values: Values<typeof flags>): XmlIssue {
  const lacksKind = issue.path.join() === "kind" && issue.xml?.path === "/" && causeOf(issue).untagged;
  if (!lacksKind) return issue;
  const flag = values.schema?.some(moduleAt) ? "--export" : "--root";
  return { ...issue, message: `${issue.message}. If this is the value of one element, name that with ${flag}` };
}

function indentOf(given: string): string | undefined {
  if (!/^(\d|10|tab)$/.test(given)) throw new UsageError(`Expected --indent to be 0 to 10, or tab, found "${given}"`);
  return given === "tab" ? "\t" : " ".repeat(Number(given)) || undefined;
}

/** What a document is, by its first character in any of the encodings. */
function formatOf(source: Uint8Array): Format | undefined {
  const first = source.find((byte) => byte > 0x20 && byte < 0x80) ?? 0;
  return first === 0x3c ? "xml" : '{["'.includes(String.fromCharCode(first)) ? "json" : undefined;
}

async function read(schema: Schema, source: Uint8Array, format: Format, options: Reading): Promise<unknown> {
  if (format === "xml") return xml.parseAsync(schema, source, options);
  const { encoding, limits } = options;
  const isWhole = source.length <= limits.inputSize;
  return json.parse(schema, encoding !== undefined && isWhole ? decodeXml(source, encoding) : source, { limits });
}

/** The file for each document. In a folder, one keeps its name, and its place below the folder that it came from. */
function destinationsOf(paths: readonly string[], operands: readonly string[], out: string, to: Format): string[] {
  const folders = operands.filter(isFolder);
  if (paths.length === 1 && folders.length === 0 && !isFolder(out) && !/[\\/]$/.test(out)) return [out];
  if (/\.(json|xml)$/i.test(out) && !isFolder(out)) {
    throw new UsageError(`Expected --out to be a folder for these documents, found "${out}"`);
  }
  if (paths.includes(STDIN)) throw new UsageError("Standard input has no name, so --out must be a file");
  const sources = new Map<string, string>();
  for (const path of paths) {
    const below = folders.map((folder) => relative(folder, path)).find((way) => !/^\.\.[\\/]/.test(way));
    const name = below ?? basename(path);
    const destination = join(out, `${name.slice(0, name.length - extname(name).length)}.${to}`);
    const rival = sources.get(destination);
    if (rival !== undefined) throw new UsageError(`Both ${rival} and ${path} would be written to ${destination}`);
    sources.set(destination, path);
  }
  return [...sources.keys()];
}

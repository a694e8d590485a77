import { basename, extname, join, relative } from "node:path";
import { $ZodError } from "zod/v4/core";
import { json, xml } from "../../index.js";
import { count } from "../../restrictions/messages.js";
import { decodeXml } from "../../text/encoding/decode.js";
import { TextError } from "../../text/error.js";
import { causeOf } from "../../validation/cause.js";
import { issueOfError, type XmlIssue } from "../../validation/issue.js";
import { recordingFiles } from "../../xsd/documents/local-files.js";
import { inferSchema } from "../../xsd/infer/infer.js";
import type { Schema } from "../../zod/definition.js";
import type { Command, Flags, Values } from "../command.js";
import { doctypeReading } from "../doctype.js";
import { eachFlags, readEach } from "../each.js";
import { INVALID, OK, UsageError } from "../failure.js";
import { documentPaths, isFolder, labelOf, readInput, STDIN } from "../files/inputs.js";
import { type Write, writeFileInParts, writeFiles } from "../files/output.js";
import { checkDestinations, notingIncluded } from "../files/overwrite.js";
import { bindingFlags, type Reading, readingOf, textFlags } from "../reading.js";
import { codeFrames } from "../report.js";
import { readSamples } from "../samples.js";
import { loadSchema, moduleAt, schemaFlags } from "../schema.js";
import { type Host, painter, withProgress } from "../terminal.js";
import { writerOf, writingFlags } from "../writing.js";

type Format = "json" | "xml";

const flags = {
  ...schemaFlags,
  to: { short: "t", value: ["json", "xml"], help: "What to write (default: the extension of --out)" },
  out: { short: "o", value: "file|dir", help: "Where to write, in place of standard output" },
  force: { help: "Write even over the schema, or over an input with another format" },
  ...eachFlags,
  ...writingFlags,
  ...bindingFlags,
  ...textFlags,
} as const satisfies Flags;

export const convert: Command<typeof flags> = {
  summary: "Convert documents between XML and JSON",
  usage: "[--schema <xsd|dtd|module>] --to json|xml [options] <file|dir|->...",
  details: `Validates XML or JSON and writes it as JSON or XML. Several documents need --out <dir>.
With no --schema, XML becomes JSON by the schema that xmlzod infer would give.
If any is invalid, nothing is written and the exit code is 1.
--each writes the records of all the documents as JSON Lines. Standard output gets those before the first issue.`,
  flags,
  examples: [
    "xmlzod convert --schema order.xsd --to json order.xml",
    "xmlzod convert --schema order.xsd --root order --out order.xml order.json",
    "xmlzod convert --schema src/order.ts --to json --out json/ orders/",
    "xmlzod convert --schema camt.053.xsd --each bkToCstmrStmt.stmt.ntry --out entries.jsonl statement.xml",
    "xmlzod convert --recover feed.rss",
  ],

  async run(values, operands, host) {
    const out = values.out === STDIN ? undefined : values.out;
    if (values.each !== undefined) return convertEach(values.each, values, operands, host);
    const extension = /\.(json|xml)$/i.exec(out ?? "")?.[1].toLowerCase() as Format | undefined;
    const to = values.to ?? extension ?? (values.schema ? undefined : "json");
    if (to === undefined) throw new UsageError("--to is required: json or xml");
    if (to === "xml" && !values.schema) throw new UsageError("--schema is required to write XML");
    const write = writerOf(values, to);
    const reading = readingOf(values, host);
    const inferred = values.schema ? undefined : await inferFrom(operands, values, host);
    if (!values.schema && inferred === undefined) return INVALID;
    const paths = [...(inferred?.sources.keys() ?? documentPaths(operands, to === "json" ? ".xml" : ".json", host))];
    const destinations = out === undefined ? undefined : destinationsOf(paths, operands, out, to);
    if (out === undefined && paths.length > 1) throw new UsageError("Several documents need --out <dir>");
    const [schema, schemaFiles] = await recordingFiles(async () => inferred?.schema ?? loadSchema(values, host));
    const withDoctype = await doctypeReading(values);

    const results: { text: string | Uint8Array; from: Format }[] = [];
    const included: string[] = [];
    for (const [index, path] of paths.entries()) {
      const options = notingIncluded(reading(path), included);
      const source = inferred?.sources.get(path) ?? (await readInput(path, options.limits.inputSize, host));
      const from = formatOf(source) ?? (to === "json" ? "xml" : "json");
      try {
        const text = await withProgress(host, `[${index + 1}/${paths.length}] ${labelOf(path)}`, async () => {
          const value = await read(schema, source, from, withDoctype(options, source));
          return write(schema, value);
        });
        results.push({ text, from });
      } catch (error) {
        if (!(error instanceof $ZodError || error instanceof TextError)) throw error;
        const issues = error instanceof TextError ? [issueOfError(error)] : (error.issues as XmlIssue[]);
        const hinted = issues.map((issue) => withRootHint(issue, values));
        const rejection = { path, issues: hinted, source, encoding: options.encoding };
        host.stderr.write(codeFrames(rejection, painter(host.stderr, host)));
      }
    }
    if (results.length < paths.length) return INVALID;
    if (destinations === undefined) {
      host.stdout.write(results[0].text);
      return OK;
    }
    const conversions = results.map(({ text, from }, index) => ({
      input: paths[index],
      destination: destinations[index],
      keepsFormat: from === to,
      text,
    }));
    const isModule = values.schema?.some(moduleAt) ?? false;
    if (!values.force) checkDestinations(conversions, { schema: schemaFiles, isModule, included }, host);
    await writeFiles(new Map(conversions.map(({ destination, text }) => [destination, text])));
    return OK;
  },
};

/** Writes the records of XML documents as JSON Lines, as they are read. */
async function convertEach(
  keys: string,
  values: Values<typeof flags>,
  operands: readonly string[],
  host: Host,
): Promise<number> {
  const out = values.out === STDIN ? undefined : values.out;
  const misplaced =
    values.to === "xml" ? "to xml" : Object.keys(writingFlags).find((flag) => flag in values && flag !== "newline");
  if (misplaced) throw new UsageError(`--each writes JSON Lines, so it cannot be used with --${misplaced}`);
  if (out !== undefined && (isFolder(out) || /[\\/]$/.test(out)))
    throw new UsageError("--each writes one file, so --out cannot be a folder");
  const paths = documentPaths(operands, ".xml", host);
  const reading = readingOf(values, host);
  const [schema, schemaFiles] = await recordingFiles(() => loadSchema(values, host));
  const withDoctype = await doctypeReading(values);
  const used = { schema: schemaFiles, isModule: values.schema?.some(moduleAt) ?? false, included: [] };
  const conversions =
    out === undefined || values.force ? [] : paths.map((input) => ({ input, destination: out, keepsFormat: false }));
  const newline = values.newline === "crlf" ? "\r\n" : "\n";

  const convertAll = async (write: Write, signal?: AbortSignal): Promise<boolean> => {
    for (const path of paths) {
      const optionsFor = (head: Uint8Array): Reading => withDoctype(notingIncluded(reading(path), used.included), head);
      const issues = await readEach(path, { schema, keys, optionsFor, host }, { write, newline, signal });
      if (issues.length === 0) continue;
      host.stderr.write(codeFrames({ path, issues }, painter(host.stderr, host)));
      return false;
    }
    // Only now is it known what the documents include.
    checkDestinations(conversions, used, host);
    return true;
  };
  const print: Write = async (text) => {
    if (host.stdout.write(text) === false) await new Promise<void>((drained) => host.stdout.write("", drained));
  };

  checkDestinations(conversions, used, host);
  return (await (out === undefined ? convertAll(print) : writeFileInParts(out, convertAll))) ? OK : INVALID;
}

/** The schema that `infer` would give for the documents, and their bytes by path. Undefined if one is not XML. */
async function inferFrom(
  operands: readonly string[],
  values: Values<typeof flags>,
  host: Host,
): Promise<{ schema: Schema; sources: Map<string, Uint8Array> } | undefined> {
  const misplaced = Object.keys(schemaFlags).find((flag) => flag in values);
  if (misplaced) throw new UsageError(`--${misplaced} needs --schema`);
  const reading = readingOf(values, host);
  // The repairs are printed when the documents are converted.
  const quietly = (path: string): Reading => ({ ...reading(path), recover: values.recover });
  const documents = await readSamples(operands, quietly, host, (source) => {
    if (formatOf(source) === "json") throw new UsageError("--schema is required to read JSON");
  });
  if (documents === undefined) return undefined;
  const from = count(documents.length, "document");
  host.stderr.write(
    `No --schema: using the one that xmlzod infer gives for ${from}. Others may give other types and arrays.\n`,
  );
  return {
    schema: inferSchema(documents.map(({ sample }) => sample)),
    sources: new Map(documents.map(({ path, source }) => [path, source])),
  };
}

/** JSON that is one element's value has no `kind` to say which element that is. */
function withRootHint(issue: XmlIssue, values: Values<typeof flags>): XmlIssue {
  const lacksKind = issue.path.join() === "kind" && issue.xml?.path === "/" && causeOf(issue).untagged;
  if (!lacksKind) return issue;
  const flag = values.schema?.some(moduleAt) ? "--export" : "--root";
  return { ...issue, message: `${issue.message}. If this is the value of one element, name that with ${flag}` };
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

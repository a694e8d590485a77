import { json, xml } from "../index.js";
import { joinBytes } from "../text/encoding/decode.js";
import { layoutOf, type WriteOptions } from "../write/options.js";
import type { Schema } from "../zod/definition.js";
import type { Flags, Values } from "./command.js";
import { UsageError } from "./failure.js";

const xmlFlags = {
  "omit-defaults": { help: "Leave out values that are their defaults" },
  "no-declaration": { help: "Leave out the XML declaration" },
  "xml-version": { value: ["1.0", "1.1"], help: "The version of XML to write (default 1.0)" },
  standalone: { value: ["yes", "no"], help: "That part of the declaration" },
  "out-encoding": { value: "name", help: "UTF-8 (default), UTF-16, ISO-8859-1 or US-ASCII" },
  doctype: { help: "Write a DOCTYPE for the root" },
  "doctype-system": { value: "id", help: "The same, with this system ID" },
  "doctype-public": { value: "id", help: "Its public ID" },
  instruction: { value: "target data", multiple: true, help: "A processing instruction before the root" },
  namespace: { value: "prefix=uri", multiple: true, help: "A prefix to declare on the root; =uri for the default" },
  "no-prefixes": { help: "Put no prefix on any element" },
  "no-self-close": { help: "Write an empty element as <a></a>" },
  "schema-location": { value: "uri url", multiple: true, help: "The root's xsi:schemaLocation" },
  "no-namespace-schema-location": { value: "url", help: "The same, for a schema with no namespace" },
} as const satisfies Flags;

/** How a document is written. */
export const writingFlags = {
  indent: { value: "n|tab", help: "Spaces for each level (default 2; 0 for one line)" },
  newline: { value: ["lf", "crlf"], help: "The line end (default lf)" },
  ...xmlFlags,
} as const satisfies Flags;

/** Checks the flags, and gives a function from a value to the content of its file, which ends in a line end. */
export function writerOf(
  values: Values<typeof writingFlags>,
  format: "json" | "xml",
): (schema: Schema, value: unknown) => string | Uint8Array {
  const indent = indentOf(values.indent ?? "2");
  const newline = values.newline === "crlf" ? "\r\n" : "\n";
  if (format === "json") {
    const misplaced = Object.keys(xmlFlags).find((flag) => flag in values);
    if (misplaced) throw new UsageError(`--${misplaced} applies only to --to xml`);
    // A line end within a string is escaped, so these are all the indentation's.
    return (schema, value) => `${json.stringify(schema, value, { indent }).trimEnd()}\n`.replaceAll("\n", newline);
  }

  const options: WriteOptions = { ...xmlOptionsOf(values), indent, newline };
  const { name, bom, encode } = checked(options).encoding;
  return (schema, value) => {
    const text = xml.stringify(schema, value, options).trimEnd() + newline;
    return name === "UTF-8" ? text : joinBytes([bom, encode(text)]);
  };
}

function xmlOptionsOf(values: Values<typeof xmlFlags>): WriteOptions {
  const { "doctype-public": publicId, "doctype-system": systemId, standalone } = values;
  if (publicId !== undefined && systemId === undefined) throw new UsageError("--doctype-public needs --doctype-system");
  return {
    omitDefaults: values["omit-defaults"],
    declaration: !values["no-declaration"],
    version: values["xml-version"],
    standalone: standalone && standalone === "yes",
    encoding: values["out-encoding"],
    doctype: values.doctype || systemId !== undefined ? { publicId, systemId } : undefined,
    instructions: values.instruction?.map(instructionOf),
    namespaces: values.namespace && Object.fromEntries(values.namespace.map(bindingOf)),
    prefixes: !values["no-prefixes"],
    selfClose: !values["no-self-close"],
    schemaLocation: values["schema-location"]?.join(" "),
    noNamespaceSchemaLocation: values["no-namespace-schema-location"],
  };
}

/** Options that cannot go together are a mistake in the command, and must not pass for one in each document. */
function checked(options: WriteOptions): ReturnType<typeof layoutOf> {
  try {
    return layoutOf(options);
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/^namespaces/, "--namespace"));
  }
}

function indentOf(given: string): string | undefined {
  if (!/^(\d|10|tab)$/.test(given)) throw new UsageError(`Expected --indent to be 0 to 10, or tab, found "${given}"`);
  return given === "tab" ? "\t" : " ".repeat(Number(given)) || undefined;
}

function instructionOf(given: string): { target: string; data: string } {
  const [, target, data] = /^\s*(\S*)\s*(.*)$/s.exec(given) as RegExpExecArray;
  return { target, data };
}

function bindingOf(given: string): [prefix: string, uri: string] {
  const [, prefix, uri] = /^([^=:]*)=(.*)$/s.exec(given) ?? [];
  if (uri === undefined) throw new UsageError(`Expected --namespace to be like dc=urn:dc, found "${given}"`);
  return [prefix, uri];
}

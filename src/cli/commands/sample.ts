import { branchesOf } from "../../builders/choice.js";
import { firstFew } from "../../restrictions/messages.js";
import { sample as sampleOf } from "../../sample/sample.js";
import type { Command, Flags } from "../command.js";
import { OK, UsageError } from "../failure.js";
import { loadSchema, moduleAt, schemaFlags } from "../schema.js";
import { printable } from "../terminal.js";
import { writerOf, writingFlags } from "../writing.js";

const flags = {
  seed: { value: "integer", help: "The same seed gives the same document (default 0)" },
  optional: { value: ["none", "some", "all"], help: "Which optional parts to include (default some)" },
  ...schemaFlags,
  root: { value: "element", help: "The global element of the XSD to make (default: its first)" },
  ...writingFlags,
} as const satisfies Flags;

export const sample: Command<typeof flags> = {
  summary: "Write a valid sample document of a schema",
  usage: "<xsd|dtd|module>... [--root <element>] [options]",
  details: `Writes a document that the schema accepts to standard output.
Exits with 2, and names the rule that it could not meet, if it finds none.`,
  flags,
  examples: ["xmlzod sample order.xsd --root order > order.xml", "xmlzod sample src/order.ts --seed 7 --optional all"],

  async run(values, operands, host) {
    const { seed = "0", optional, root } = values;
    if (!/^-?\d{1,15}$/.test(seed)) throw new UsageError(`Expected --seed to be an integer, found "${seed}"`);
    const paths = [...operands, ...(values.schema ?? [])];
    if (paths.length === 0) throw new UsageError("Expected a schema: an XSD, a DTD or a module");
    const write = writerOf(values, "xml");
    let schema = await loadSchema({ ...values, schema: paths }, host);
    const roots = root === undefined && moduleAt(paths[0]) === undefined ? branchesOf(schema, "kind") : [];
    if (roots.length > 1) {
      const names = firstFew(
        roots.map(([name]) => name.replace(/^\{.*\}/, "")),
        6,
      );
      host.stderr.write(`note: this is a sample of the first of ${printable(names)}. Pick another with --root\n`);
    }
    schema = roots[0]?.[1] ?? schema;
    host.stdout.write(write(schema, sampleOf(schema, { seed: Number(seed), optional })));
    return OK;
  },
};

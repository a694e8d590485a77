import { readFileSync } from "node:fs";
import { isError } from "../text/realm.js";
import { type Command, helpOf, parseArguments, suggestion, table } from "./command.js";
import { canonicalize } from "./commands/canonicalize.js";
import { convert } from "./commands/convert.js";
import { generate } from "./commands/generate.js";
import { infer } from "./commands/infer.js";
import { sample } from "./commands/sample.js";
import { sign } from "./commands/sign.js";
import { validate } from "./commands/validate.js";
import { verify } from "./commands/verify.js";
import { FAILED, OK, UsageError, withFlags } from "./failure.js";
import { type Host, painter, printable } from "./terminal.js";

const commands = new Map(
  Object.entries({ validate, convert, generate, infer, sample, verify, sign, canonicalize }) as [string, Command][],
);

const HELP = `Usage: xmlzod <command> [options]

Commands:
${table([...commands].map(([name, { summary }]) => [name, summary]))}

Options:
${table([
  ["-h, --help", "Show this help, or after a command its own"],
  ["-v, --version", "Show the version"],
])}

Examples:
${[...commands.values()].map(({ examples }) => `  ${examples[0]}`).join("\n")}

Exit codes: 0 success, 1 an invalid document, 2 bad usage or a bad schema.
`;

/** Runs a command line, and gives its exit code. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  const [name, ...rest] = args[0] === "help" ? [...args.slice(1, 2), "--help"] : args;
  const command = commands.get(name);
  try {
    if (command === undefined) return runWithoutCommand(name, host);
    const parsed = parseArguments(rest, command);
    if (parsed !== undefined) return await command.run(parsed.values, parsed.operands, host);
    host.stdout.write(helpOf(name, command));
    return OK;
  } catch (error) {
    // A user's own schema can throw anything, so no error is taken for a fault of ours.
    const message = isError(error) ? (host.env.XMLZOD_DEBUG && error.stack) || error.message : String(error);
    const hint = error instanceof UsageError ? `\nSee xmlzod ${command ? `${name} ` : ""}--help` : "";
    host.stderr.write(`${painter(host.stderr, host)("red", "error:")} ${printable(withFlags(message))}${hint}\n`);
    return FAILED;
  }
}

function runWithoutCommand(word: string | undefined, { stdout, stderr }: Host): number {
  if (word === undefined) {
    stderr.write(HELP);
    return FAILED;
  }
  if (word === "--help" || word === "-h") stdout.write(HELP);
  else if (word === "--version" || word === "-v") {
    stdout.write(`${JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version}\n`);
  } else if (word.startsWith("-")) throw new UsageError(`Expected a command first, found ${word}`);
  else throw new UsageError(`There is no command "${word}"${suggestion(word, [...commands.keys()])}`);
  return OK;
}

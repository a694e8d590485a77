import { readFile } from "node:fs/promises";
import { explain, type Flags } from "./explain.js";

/**
 * Runs a command-line program. `--help` or `-h`, also after a subcommand, prints `usage` in its place. What `main`
 * throws is taken for a mistake in the command, and gives the exit status 2.
 */
export async function runProgram(usage: string, main: () => void | Promise<void>): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      // A reader such as `head` has had enough. The run goes on, so that the exit status is still the verdict.
      if (code === "EPIPE") return;
      if (stream === process.stdout) console.error(`Cannot write the output: ${message}`);
      process.exit(2);
    });
  }
  const args = process.argv.slice(2);
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (flags.includes("--help") || flags.includes("-h")) return console.log(usage);

  // npm runs scripts in the project's folder, but paths are meant from the user's.
  process.chdir(process.env.INIT_CWD ?? ".");
  try {
    await main();
  } catch (error) {
    console.error(`${explain(error)}\n${usage}`);
    process.exitCode = 2;
  }
}

/** Tells why an input failed, and has the program end with the status 1. */
export function reportFailure(name: string, error: unknown, source?: string | Uint8Array, flags?: Flags): void {
  console.error(`${name}:\n${explain(error, source, flags)}`);
  process.exitCode = 1;
}

/** Gives `work` the bytes of each file. One that fails is reported, and does not stop the others. */
export async function forEachFile(
  files: readonly string[],
  work: (source: Uint8Array, file: string) => void | Promise<void>,
  flags?: Flags,
): Promise<void> {
  for (const file of files) {
    let source: Uint8Array | undefined;
    try {
      source = await readFile(file);
      await work(source, file);
    } catch (error) {
      reportFailure(file, error, source, flags);
    }
  }
}

#!/usr/bin/env node
import { importModule } from "./modules.js";
import { run } from "./run.js";

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has had enough. The run goes on, so that the exit code is still the verdict.
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) process.stderr.write(`error: Cannot write the output: ${error.message}\n`);
    process.exit(2);
  });
}

const { stdout, stderr, env } = process;
process.exitCode = await run(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout,
  stderr,
  env,
  importModule,
});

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
const code = await run(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout,
  stderr,
  env,
  importModule,
});

// A schema's module may have left a timer or a connection open, so the process is ended once its output has drained.
await Promise.all([stdout, stderr].map((stream) => new Promise((done) => stream.write("", done))));
// A write that failed reports it a tick after its callback.
setImmediate(() => process.exit(code));

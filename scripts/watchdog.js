// No timer can end a loop that never yields, so the fuzzer is watched from another thread.
import { writeSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";

/** Processor time, so that a busy machine does not look like a hang. */
const PATIENCE_SECONDS = 20;

const [CASES, LENGTH] = [0, 1];

function report({ counters, text }) {
  writeSync(2, `This input hangs: ${JSON.stringify(Buffer.from(text).toString("utf8", 0, counters[LENGTH]))}\n`);
}

/** Gives a function to call with each input. If one takes too long, that input is printed and the process ends. */
export function startWatchdog() {
  const shared = { counters: new Int32Array(new SharedArrayBuffer(8)), text: new SharedArrayBuffer(10_000) };
  const text = Buffer.from(shared.text);
  new Worker(new URL(import.meta.url), { workerData: shared, execArgv: [] }).unref();
  // Node's exit code for an `await` that nothing is left to settle.
  process.on("exit", () => process.exitCode === 13 && report(shared));
  return (input) => {
    shared.counters[LENGTH] = text.write(input);
    shared.counters[CASES]++;
  };
}

if (!isMainThread) {
  let last = { cases: 0, usage: process.cpuUsage() };
  setInterval(() => {
    const cases = Atomics.load(workerData.counters, CASES);
    if (cases !== last.cases) last = { cases, usage: process.cpuUsage() };
    else if (process.cpuUsage(last.usage).user > PATIENCE_SECONDS * 1e6) {
      report(workerData);
      // `process.exit` would end only this thread.
      process.kill(process.pid, "SIGKILL");
    }
  }, 1000);
}

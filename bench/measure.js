import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const WARM_UP = Number(process.env.WARM_UP ?? 20);
const ROUND_MS = 40;

function processorTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** On a busy machine, `CLOCK=cpu` is steadier. It also counts what the collector does on other threads. */
export const now = process.env.CLOCK === "cpu" ? processorTime : () => performance.now();

async function round(job) {
  const start = now();
  let runs = 0;
  do {
    // Asking for the processor's time takes longer than some jobs do.
    const until = performance.now() + ROUND_MS / 10;
    do {
      const result = job();
      if (result instanceof Promise) await result;
      runs++;
    } while (performance.now() < until);
  } while (now() - start < ROUND_MS);
  return (now() - start) / runs;
}

/**
 * The milliseconds that each job takes. They take turns, so that none gets a quieter moment than another, and each is
 * given the median of its rounds, after some to warm up.
 */
export async function race(jobs, { rounds = ROUNDS, warmUp = WARM_UP } = {}) {
  const times = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  for (let turn = -warmUp; turn < rounds; turn++) {
    for (const [name, job] of Object.entries(jobs)) {
      const time = await round(job);
      if (turn >= 0) times[name].push(time);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

/** Prints rows as a Markdown table. */
export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column] ?? "").length)));
  const line = (row) => `| ${widths.map((width, column) => String(row[column] ?? "").padEnd(width)).join(" | ")} |`;
  console.log(
    `\n${title}\n\n${[rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)].map(line).join("\n")}`,
  );
}

/** Runs a benchmark file again in a new process, and gives what that prints, as JSON. */
export function inNewProcess(url, args, flags = []) {
  return JSON.parse(execFileSync(process.execPath, [...flags, fileURLToPath(url), ...args], { encoding: "utf8" }));
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The most memory that this process has had, in MB. */
export const peakMemory = () => (process.resourceUsage().maxRSS * 1024) / 1e6;

// Runs the programs of `examples` as their users do. Each is bundled once in a run, since tsx takes seconds to start one.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once as onceEmitted } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { once } from "./built.js";
import { projectRoot } from "./samples.js";

const REQUIRE = 'import { createRequire as __require } from "node:module"; const require = __require(import.meta.url);';

/** The path of a program's bundle. In it, `import.meta.url` is that of its `main.ts`, so its samples are found. */
function bundleOf(name) {
  const main = join(projectRoot, "examples", name, "main.ts");
  const folder = once(`example-${name}`, (draft) => {
    const flags = ["--bundle", "--platform=node", "--format=esm", "--keep-names", "--log-level=error"];
    const url = `--define:import.meta.url=${JSON.stringify(pathToFileURL(main).href)}`;
    const out = [`--banner:js=${REQUIRE}`, `--outfile=${join(draft, "main.mjs")}`];
    execFileSync(join(projectRoot, "node_modules/.bin/esbuild"), [main, ...flags, url, ...out]);
  });
  return join(folder, "main.mjs");
}

/** A folder with these files, which lasts as long as the test. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-example-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** As npm has it: a script runs in the project's folder, and is told the user's. */
const from = (folder) => ({ cwd: projectRoot, env: { ...process.env, INIT_CWD: folder }, encoding: "utf8" });

/** A function that runs a program with its arguments, for a user who is in `folder`. */
export function programOf(name, folder = projectRoot) {
  return (...args) => spawnSync(process.execPath, [bundleOf(name), ...args], from(folder));
}

/** The command lines in the `sh` blocks of a program's README. */
export function commandsOf(name) {
  const page = readFileSync(join(projectRoot, "examples", name, "README.md"), "utf8");
  const blocks = [...page.matchAll(/^```sh\n(.*?)^```$/gms)].map(([, block]) => block.replaceAll("\\\n", ""));
  return blocks.flatMap((block) => block.split("\n")).filter((line) => /^\s*[^\s#]/.test(line));
}

/** A shell's stand-in for `npm run`. Like npm, it keeps the flags before `--`, and without `-s` prints a banner. */
function npmFor(name) {
  const { scripts } = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"));
  const script = Object.keys(scripts).find((key) => scripts[key] === `tsx examples/${name}/main.ts`);
  return `npm() {
    [ "$1" = run ] && shift || return 127
    if [ "$1" = -s ]; then shift; else printf '\n> ${script}\n\n'; fi
    [ "$1" = '${script}' ] && shift || return 127
    [ $# = 0 ] || { [ "$1" = -- ] && shift; } || return 127
    INIT_CWD="$PWD" '${process.execPath}' '${bundleOf(name)}' "$@"
  }`;
}

/**
 * Runs a README's commands as written, in order, in a folder that has a copy of the program's own. Each must succeed,
 * unless its comment ends with "(exit 1)" or the like. Gives the folder, and each command's outcome.
 */
export function runReadme(name) {
  const folder = scratchFolder();
  cpSync(join(projectRoot, "examples", name), join(folder, "examples", name), { recursive: true });
  const outcomes = commandsOf(name).map((command) => {
    const script = `set -o pipefail\n${npmFor(name)}\n${command}`;
    const { status, stdout, stderr } = spawnSync("bash", ["-c", script], { cwd: folder, encoding: "utf8" });
    expect(status, `${command}\n${stderr}`).toBe(Number(/#.*\(exit (\d)\)$/.exec(command)?.[1] ?? 0));
    return { command, stdout, stderr };
  });
  expect(outcomes).not.toEqual([]);
  return { folder, outcomes };
}

/** The tests that every program must pass. `args` make it print something, and may begin with a subcommand. */
export function testCommandLine(name, args = []) {
  test.each(["--help", "-h"])("%s prints the usage, and nothing else", (flag) => {
    const { status, stdout, stderr } = programOf(name)(...(flag === "-h" ? args : []), flag);
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: expect.stringMatching(/^Usage: /), stderr: "" });
  });

  test("an unknown flag is a mistake in the command", () => {
    const stderr = expect.stringMatching(/--no-such-flag.*\nUsage: /s);
    expect(programOf(name)("--no-such-flag")).toMatchObject({ status: 2, stdout: "", stderr });
  });

  test("a closed pipe ends it quietly", async () => {
    const child = spawn(process.execPath, [bundleOf(name), ...args], from(projectRoot));
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), onceEmitted(child, "close")]);
    expect({ status, stderr: stderr.join("") }).toEqual({ status: 0, stderr: "" });
  });
}

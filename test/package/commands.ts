import { execFile } from "node:child_process";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

// `npm test` puts the checkout's tools on the path, and a git hook names the checkout's repository.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(GIT_|NODE_PATH$|NODE_ENV$|FORCE_COLOR$)/.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join("node_modules", ".bin")))
    .join(delimiter),
  // Set here, so that they also reach the npm that npm starts for a git dependency.
  npm_config_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

/** Runs a program as a user would in that folder, with npm kept off the network. */
export function attempt(cwd, program, ...args) {
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** The output of a program that must succeed. */
export async function run(cwd, program, ...args) {
  const { code, stdout, stderr } = await attempt(cwd, program, ...args);
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} ended with ${code}\n${stdout}${stderr}`);
  return stdout;
}

export const compilers = ["typescript", "typescript5"];

export const tsc = (compiler, cwd, ...args) =>
  attempt(cwd, process.execPath, join(checkout, "node_modules", compiler, "bin/tsc"), "--pretty", "false", ...args);

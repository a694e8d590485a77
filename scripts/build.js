import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, rmSync } from "node:fs";

// By path, since two versions of TypeScript are installed and either may own the `tsc` link.
const tsc = "node_modules/typescript/bin/tsc";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);

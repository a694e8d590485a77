import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { rolldown } from "rolldown";

// By path, since two versions of TypeScript are installed and either may own the `tsc` link.
const tsc = "node_modules/typescript/bin/tsc";

const ENTRIES = [
  ...["assert", "xsd", "http", "soap", "node"].map((name) => `${name}/index`),
  "cli/main",
  "cli/module-hooks",
  // What index.js imports. That file stays as it is, since a user's bundler can shake only a real `export * as`.
  ...["xml", "xs", "json/index", "restrictions/values", "zod/schema-error"],
  // In files apart from all else, xmldom and the XPath evaluator stay out of bundles that don't use them.
  ...["write/to-dom", "write/stringify", "xpath/xpath", "builders/placement"],
];

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

// Node takes about a millisecond for each module that it loads, so the hundreds of them are linked into a few.
const linked = await rolldown({
  input: Object.fromEntries(ENTRIES.map((name) => [name, `./dist/${name}.js`])),
  external: (id) => /^(node:|zod|@xmldom\/)/.test(id),
  platform: "neutral",
  preserveEntrySignatures: "strict",
  tsconfig: false,
});
const { output } = await linked.write({ dir: "dist", chunkFileNames: "chunks/[name].js" });
const kept = new Set(["index.js", ...output.map(({ fileName }) => join(fileName))]);
for (const name of readdirSync("dist", { recursive: true })) {
  if (name.endsWith(".js") && !kept.has(name)) rmSync(join("dist", name));
}
chmodSync("dist/cli/main.js", 0o755);

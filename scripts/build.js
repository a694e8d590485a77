import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rolldown } from "rolldown";
import { shareBetweenBuilds } from "./shared.js";

// By path, since two versions of TypeScript are installed and either may own the `tsc` link.
const tsc = "node_modules/typescript/bin/tsc";

/** The modules that users import, such as `index` and `http/index`. */
const PUBLIC = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports).flatMap(
  (target) => target.default?.slice("./dist/".length, -".js".length) ?? [],
);

const ENTRIES = [
  ...PUBLIC.filter((name) => name !== "index"),
  "cli/main",
  "cli/module-hooks",
  // What index.js imports. That file stays as it is, since a user's bundler can shake only a real `export * as`.
  ...["xs", "json/index", "restrictions/values", "zod/schema-error"],
  // In files apart from all else, xmldom and the XPath evaluator stay out of bundles that don't use them.
  ...["write/to-dom", "write/stringify", "xpath/xpath", "builders/placement"],
];

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

const sharing = shareBetweenBuilds("dist");

// Node takes about a millisecond for each module that it loads, so the hundreds of them are linked into a few.
async function link(entries, format, dir) {
  const linked = await rolldown({
    input: Object.fromEntries(entries.map((name) => [name, `./dist/${name}.js`])),
    external: (id) => /^(node:|zod|@xmldom\/)/.test(id),
    platform: "neutral",
    preserveEntrySignatures: "strict",
    plugins: [sharing],
    tsconfig: false,
  });
  const { output } = await linked.write({ dir, format, chunkFileNames: "chunks/[name].js", strict: format === "cjs" });
  return output.map(({ fileName }) => join(dir, fileName));
}

const compiled = readdirSync("dist", { recursive: true });
const kept = new Set([
  join("dist/index.js"),
  ...(await link(PUBLIC, "cjs", "dist/cjs")),
  ...(await link(ENTRIES, "esm", "dist")),
]);
writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);

// Both builds have the same declarations, so that their types mix too. An ES module can import CommonJS's, but not the reverse.
for (const name of compiled) {
  const path = join("dist", name);
  if (name.endsWith(".d.ts")) cpSync(path, join("dist/cjs", name));
  if (/\.(js|ts)$/.test(name) && !kept.has(path)) rmSync(path);
}
for (const name of PUBLIC) {
  writeFileSync(`dist/${name}.d.ts`, `export * from "${name.includes("/") ? ".." : "."}/cjs/${name}.js";\n`);
}
chmodSync("dist/cli/main.js", 0o755);

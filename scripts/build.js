import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { rolldown } from "rolldown";
import { shareBetweenBuilds } from "./shared.js";

// By path, since two versions of TypeScript are installed and either may own the `tsc` link.
const tsc = "node_modules/typescript/bin/tsc";

/** The modules that users import, such as `index` and `http/index`. */
const PUBLIC = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports).flatMap(
  (target) => target.default?.slice("./dist/".length, -".js".length) ?? [],
);

/** What index.js imports. That file stays as it is, since a user's bundler can shake only a real `export * as`. */
const ROOT_PARTS = ["xml", "xs", "json/index", "restrictions/values", "zod/schema-error"];

const ENTRIES = [...PUBLIC.filter((name) => name !== "index"), ...ROOT_PARTS, "cli/main", "cli/module-hooks"];

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

const sharing = shareBetweenBuilds("dist");

// An ES module cannot wait for its first use to import something, unless that use is asynchronous. A `require` within a
// function can, and bundlers still follow it, which they would not do with `createRequire`.
const lazyXmldom = {
  name: "lazy-xmldom",
  resolveId: (id) => (id === "./xmldom.js" ? { id: resolve("dist/xmldom.cjs"), external: "relative" } : undefined),
};

// Node takes about a millisecond for each module that it loads, so the hundreds of them are linked into a few.
async function link(entries, format, dir) {
  const linked = await rolldown({
    input: Object.fromEntries(entries.map((name) => [name, `./dist/${name}.js`])),
    external: (id) => /^(node:|zod|xpath$)/.test(id),
    platform: "neutral",
    preserveEntrySignatures: "strict",
    plugins: [sharing, lazyXmldom],
    tsconfig: false,
  });
  const { output } = await linked.write({
    dir,
    format,
    chunkFileNames: "chunks/[name].js",
    strict: format === "cjs",
    // Less to scan on import. Functions and classes keep their names, and statements their lines, for stack traces.
    comments: { annotation: true, jsdoc: false, legal: false },
    minify: {
      compress: false,
      mangle: { toplevel: false, keepNames: true },
      codegen: { removeWhitespace: false, asciiOnly: true },
    },
    // A group takes all that its modules import. So what the root entry needs is one file.
    codeSplitting: {
      groups: [{ name: "core", test: (id) => ROOT_PARTS.some((name) => id === resolve(`dist/${name}.js`)) }],
    },
  });
  writeFileSync(join(dir, "xmldom.cjs"), 'exports.loadXmldom = () => require("@xmldom/xmldom");\n');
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

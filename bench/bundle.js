// The size of the README's example in a browser bundle, minified and gzipped, with Zod left out.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { rolldown } from "rolldown";
import { printTable } from "./measure.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(`${project}README.md`, "utf8"));

const PROGRAMS = {
  "The README's example": example,
  "Only `xml.parse`, with plain Zod types": `import { xml } from "xmlzod";
    import * as z from "zod";
    console.log(xml.parse(xml.element("a", z.object({ b: xml.attribute(z.int()) })), '<a b="1"/>'));`,
};

async function withRolldown(code) {
  const input = `${project}program.js`;
  const plugin = {
    name: "program",
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? code : null),
  };
  const bundle = await rolldown({ input, platform: "browser", external: ["zod"], plugins: [plugin] });
  return (await bundle.generate({ minify: true })).output[0].code;
}

async function withEsbuild(contents) {
  const options = { bundle: true, minify: true, format: "esm", external: ["zod"], write: false };
  return (await build({ stdin: { contents, resolveDir: project }, ...options })).outputFiles[0].text;
}

const fromSubpath = (code) => `import * as xml from "xmlzod/xml";\n${code.replace(/ xml,?(?=[^;]*"xmlzod")/, "")}`;
const size = (code) => (gzipSync(code, { level: 9 }).length / 1000).toFixed(1);

const rows = [["", "Rolldown (Vite)", "esbuild, with `xmlzod/xml`", "esbuild"]];
for (const [name, code] of Object.entries(PROGRAMS)) {
  rows.push([
    name,
    ...[await withRolldown(code), await withEsbuild(fromSubpath(code)), await withEsbuild(code)].map(size),
  ]);
}
printTable("Gzipped KB beyond Zod", rows);

// The size of whole applications in a browser bundle, Zod included, minified and gzipped.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { rolldown } from "rolldown";
import { printTable } from "./measure.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(`${project}README.md`, "utf8"));

const zodAlone = (zod) => `import * as z from "${zod}"; console.log(z.object({ b: z.int() }).parse({ b: 1 }));`;
const parseOnly = (zod) => `import { xml } from "xmlzod"; import * as z from "${zod}";
  console.log(xml.parse(xml.element("a", z.object({ b: xml.attribute(z.int()) })), '<a b="1"/>'));`;
const peer = (zod) => `import { XMLParser } from "fast-xml-parser"; import * as z from "${zod}";
  const { a } = new XMLParser({ ignoreAttributes: false, parseAttributeValue: true }).parse('<a b="1"/>');
  console.log(z.object({ "@_b": z.int() }).parse(a));`;

const PROGRAMS = {
  "Zod alone": zodAlone("zod"),
  "fast-xml-parser and Zod": peer("zod"),
  "`xml.parse` and Zod": parseOnly("zod"),
  "fast-xml-parser and `zod/mini`": peer("zod/mini"),
  "`xml.parse` and `zod/mini`": parseOnly("zod/mini"),
  "The README's example": example,
};

async function withRolldown(code) {
  const input = `${project}program.js`;
  const plugin = {
    name: "program",
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? code : null),
  };
  const bundle = await rolldown({ input, platform: "browser", plugins: [plugin], tsconfig: false });
  return (await bundle.generate({ minify: true })).output[0].code;
}

async function withEsbuild(contents) {
  // The project's tsconfig.json would lead from "xmlzod" to the source, and not to what is published.
  const options = { bundle: true, minify: true, format: "esm", write: false, tsconfigRaw: {} };
  return (await build({ stdin: { contents, resolveDir: project }, ...options })).outputFiles[0].text;
}

const fromSubpaths = (code) =>
  code.replace(/import \{(.*)\} from "xmlzod";/, (_, names) =>
    names
      .match(/\w+/g)
      .map((name) => `import * as ${name} from "xmlzod/${name}";`)
      .join(""),
  );
const size = (code) => (gzipSync(code, { level: 9 }).length / 1000).toFixed(1);

const rows = [["", "Vite (Rolldown)", "esbuild, with subpaths", "esbuild"]];
for (const [name, code] of Object.entries(PROGRAMS)) {
  rows.push([
    name,
    ...[await withRolldown(code), await withEsbuild(fromSubpaths(code)), await withEsbuild(code)].map(size),
  ]);
}
printTable("Whole applications, in gzipped KB", rows);

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { checkout, compilers, run, tsc } from "./commands.js";
import { consumer } from "./packed.js";

const node = { lib: ["ES2022"], types: ["node"], typeRoots: [join(checkout, "node_modules/@types")] };
const browser = { lib: ["ES2022", "DOM"], types: [] };
const nodeNext = { module: "NodeNext", moduleResolution: "NodeNext" };
const bundler = { module: "ESNext", moduleResolution: "bundler" };
const strictest = { exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true, verbatimModuleSyntax: true };
const everything = ["schemas.ts", "subpath.ts", "web.ts", "server.ts", "note/index.ts"];

const projects = [
  ["every entry point, in Node without the DOM, under NodeNext", everything, { ...node, ...nodeNext }],
  [
    "every entry point, under bundler resolution and the strictest options",
    everything,
    { ...node, ...bundler, ...strictest },
  ],
  ["a browser without Node's types", ["schemas.ts", "web.ts", "browser.ts"], { ...browser, ...bundler }],
  ["CommonJS, and an ES module that imports it", ["mixed.cts", "mixed.ts"], { ...node, module: "Node16" }],
  ["xmlzod/xml alone", ["subpath.ts"], { ...browser, ...nodeNext }],
  ["xmlzod/xs and xmlzod/json alone", ["subpath-json.ts"], { ...browser, ...nodeNext }],
];

beforeAll(async () => {
  const generate = (from, out) =>
    run(consumer, join(consumer, "node_modules/.bin/xmlzod"), "generate", from, "--out", out);
  await Promise.all([generate("note.xsd", "note"), generate(join(checkout, "test/soap/fixtures/bank.wsdl"), "bank")]);
});

describe.concurrent.each(compilers)(
  "with %s, a user's project compiles and emits declarations",
  { timeout: 400_000 },
  (compiler) => {
    test.each(projects.map((project, index) => [...project, `${compiler}-${index}`]))(
      "%s",
      async (_, files, options, name) => {
        const compilerOptions = {
          target: "ES2022",
          strict: true,
          skipLibCheck: false,
          skipDefaultLibCheck: true,
          declaration: true,
          emitDeclarationOnly: true,
          rootDir: ".",
          outDir: name,
          ...options,
        };
        writeFileSync(join(consumer, `${name}.json`), JSON.stringify({ compilerOptions, files }));
        const { code, stdout, stderr } = await tsc(compiler, consumer, "-p", `${name}.json`);
        expect(stdout + stderr).toBe("");
        expect(code).toBe(0);
      },
    );
  },
);

test.concurrent.each(compilers)("with %s, the error for a draft names only what is wrong", async (compiler) => {
  const compilerOptions = { target: "ES2022", strict: true, skipLibCheck: true, noEmit: true, ...browser, ...nodeNext };
  const project = `${compiler}-draft.json`;
  writeFileSync(join(consumer, project), JSON.stringify({ compilerOptions, files: ["wrong-draft.ts"] }));
  const { stdout } = await tsc(compiler, consumer, "-p", project);
  const errors = stdout.split(/error TS\d+: /).slice(1);
  expect(errors).toEqual(Array(6).fill(expect.stringContaining("Property 'n' is missing in type '{}'")));
  expect(stdout).not.toMatch(/note: |k: /);
});

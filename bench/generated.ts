// Type-checks the code generated from every industry family and from very large schemas, with declarations, under both
// compilers. Operands choose schemas or compilers by name, and the --exact-… flags are passed on. Exits with 1 on any error.
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { generate } from "../src/xsd/generate.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const industry = join(process.env.XMLZOD_DATA ?? join(project, "../shared/data"), "industry");
const { values, positionals } = parseArgs({
  options: { "exact-types": { type: "boolean" }, "exact-drafts": { type: "boolean" } },
  allowPositionals: true,
});

const times = (length: number, make: (index: number) => string): string =>
  Array.from({ length }, (_, index) => make(index)).join("\n");
const holder = (name: string, particle: string): string =>
  `<element name="${name}"><complexType><sequence>${particle}</sequence></complexType></element>`;
const synthetic: Record<string, string> = {
  "60000-codes": `<element name="code"><simpleType><restriction base="token">
    ${times(60_000, (index) => `<enumeration value="C${index}"/>`)}</restriction></simpleType></element>`,
  "5000-elements":
    times(5000, (index) => holder(`e${index}`, `<element name="c${index}" type="string"/>`)) + holder("open", "<any/>"),
};

/** Those of some names that the operands choose, or all of them if they choose none. */
function chosen(names: string[]): string[] {
  const named = names.filter((name) => positionals.includes(name));
  return named.length > 0 ? named : names;
}

mkdirSync(join(project, ".scratch"), { recursive: true });
const folder = mkdtempSync(join(project, ".scratch", "bench-generated-"));
try {
  const installed = join(folder, "node_modules/xmlzod");
  cpSync(join(project, "dist"), join(installed, "dist"), { recursive: true });
  copyFileSync(join(project, "package.json"), join(installed, "package.json"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));

  const schemas = new Map<string, string[]>();
  const cases = join(industry, "cases.json");
  const families: { name: string; schemas: string[] }[] = existsSync(cases)
    ? JSON.parse(readFileSync(cases, "utf8"))
    : [];
  for (const family of families)
    schemas.set(
      family.name,
      family.schemas.map((path) => join(industry, path)),
    );
  for (const [name, body] of Object.entries(synthetic)) {
    const path = join(folder, `${name}.xsd`);
    writeFileSync(
      path,
      `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:large">${body}</schema>`,
    );
    schemas.set(name, [path]);
  }

  const compilerOptions = { strict: true, module: "NodeNext", declaration: true, skipLibCheck: true, types: [] };
  for (const name of chosen([...schemas.keys()])) {
    const modules = await generate(schemas.get(name) ?? [], {
      exactTypes: values["exact-types"],
      exactDrafts: values["exact-drafts"],
    }).catch((error) => {
      console.log(`${name.padEnd(16)}is refused: ${error.message}`);
      process.exitCode = 1;
    });
    if (!modules) continue;
    mkdirSync(join(folder, name));
    const files = { ...modules, "tsconfig.json": JSON.stringify({ compilerOptions, files: ["index.ts"] }) };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, name, file), text);
    for (const compiler of chosen(["typescript", "typescript5"])) {
      const start = performance.now();
      const tsc = [join(project, "node_modules", compiler, "bin/tsc"), "-p", join(folder, name)];
      const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { encoding: "utf8" });
      console.log(`${name.padEnd(16)}${compiler.padEnd(14)}${((performance.now() - start) / 1000).toFixed(1)} s`);
      if (status === 0) continue;
      console.log((stdout + stderr).slice(0, 2000));
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { builtPackage } from "../support/built.js";
import { enter, list, projectRoot, read } from "./project.js";

const manifest = JSON.parse(read(join(projectRoot, "package.json")));
const build = builtPackage();
const bin = join(build, manifest.bin.xmlzod);

const xmlzod = (line, options = {}) =>
  spawnSync(process.execPath, [bin, ...line.split(" ")], { encoding: "utf8", timeout: 60_000, ...options });

test("--version is the package's", () => {
  expect(xmlzod("--version")).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test("a TypeScript module loads with its imports, and its timer does not hold the process", () => {
  enter({
    "schema.ts": `import { xml } from "xmlzod"; import { A } from "./a"; import { B } from "./b.js";
      export default xml.choice({ a: A, b: B }); setInterval(() => {}, 1000);`,
    "a.ts": 'import * as z from "zod"; enum Size { S = "s" } export const A = z.enum(Size);',
    "b.ts": 'import * as z from "zod"; export const B: z.ZodType<number> = z.int();',
  });
  const stdout = expect.stringContaining("<stdin>:1:1\n✖ Expected an integer");
  expect(xmlzod("validate -s schema.ts", { input: "<b>x</b>" })).toMatchObject({ status: 1, stdout, stderr: "" });
});

test("long output arrives whole", () => {
  enter();
  const value = "é".repeat(400_000);
  const { stdout } = xmlzod("convert -s shop.xsd -t json", { input: `<Note>${value}</Note>` });
  expect(JSON.parse(stdout)).toEqual({ kind: "Note", value });
});

test("a closed pipe is no error, and the exit code is still the verdict", async () => {
  enter();
  const child = spawn(process.execPath, [bin, "validate", "-s", "shop.xsd", "good.xml", "bad.xml"]);
  child.stdout.destroy();
  const [[code], errors] = await Promise.all([once(child, "close"), child.stderr.toArray()]);
  expect([code, errors.join("")]).toEqual([1, ""]);
});

test.skipIf(!existsSync("/dev/full"))("a full disk is an error", () => {
  enter();
  const full = openSync("/dev/full", "w");
  const result = xmlzod("convert -s shop.xsd -t json good.xml", { stdio: ["ignore", full, "pipe"] });
  closeSync(full);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("Cannot write the output") });
});

test("convert does not overwrite the file that is its standard input with another format", () => {
  enter();
  const [input, before] = [openSync("good.xml", "r"), read("good.xml")];
  const { status } = xmlzod("convert -s shop.xsd -t json -o good.xml", { stdio: [input, "pipe", "pipe"] });
  closeSync(input);
  expect([status, read("good.xml")]).toEqual([2, before]);
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s during the writing leaves the folder as it was", (signal) => {
  // The process signals itself as it writes its first file, so that the moment is certain.
  const interrupt = `const fs = require("node:fs"), { writeFileSync } = fs;
    fs.writeFileSync = (...args) => { writeFileSync(...args); process.kill(process.pid, "${signal}"); };
    require("node:module").syncBuiltinESMExports();`;
  enter({ "interrupt.cjs": interrupt, "in/a/b.xml": "<Note/>", "in/c.xml": "<Note/>", "out/c.json": "old" });
  const env = { ...process.env, NODE_OPTIONS: "--require ./interrupt.cjs" };
  expect(xmlzod("convert -s shop.xsd -t json -o out in", { env })).toMatchObject({ signal });
  expect([list("out"), read("out/c.json")]).toEqual([["c.json"], "old"]);
});

test("convert --each writes records as they come, and an interrupt does not wait for more input", async () => {
  enter({ "r.dtd": "<!ELEMENT r (i*)><!ELEMENT i (#PCDATA)>", "out/old": "" });
  const start = (...args) => {
    const child = spawn(process.execPath, [bin, "convert", "-s", "r.dtd", "--each", "i", "-", ...args]);
    child.stdin.write("<r><i>a</i>");
    return child;
  };
  const [printing, saving] = [start(), start("-o", "out/r.jsonl")];
  try {
    expect(String(await once(printing.stdout, "data"))).toBe('"a"\n');
    await expect.poll(() => list("out").length, { timeout: 20_000 }).toBe(2);
    saving.kill("SIGINT");
    expect([await once(saving, "exit"), list("out")]).toEqual([[null, "SIGINT"], ["old"]]);
  } finally {
    for (const child of [printing, saving]) child.stdin.destroy();
  }
}, 60_000);

test("a program that exits during writeFile leaves no temporary file", () => {
  enter({
    "write.mjs": `import { xml, xs } from "${pathToFileURL(build)}/dist/index.js";
      import { writeFile } from "${pathToFileURL(build)}/dist/node/index.js";
      import { watch } from "node:fs";
      watch("out", () => process.exit(3));
      async function* stalled() { yield 1; await new Promise(() => {}); }
      await writeFile(xml.element("r", xml.sequence({ i: xs.int().array() })), { i: stalled() }, "out/r.xml");`,
    "out/r.xml": "old",
  });
  expect(spawnSync(process.execPath, ["write.mjs"]).status).toBe(3);
  expect([list("out"), read("out/r.xml")]).toEqual([["r.xml"], "old"]);
});

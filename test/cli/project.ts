import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { run } from "../../src/cli/run.js";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

export const xsd = (body, more = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${more}>${body}</xs:schema>`;

export const SHOP = {
  "shop.xsd": xsd(`
    <xs:element name="Order"><xs:complexType><xs:sequence>
      <xs:element name="Buyer" type="xs:string"/>
      <xs:element name="ItemCount" type="xs:integer"/>
    </xs:sequence></xs:complexType></xs:element>
    <xs:element name="Note" type="xs:string"/>`),
  "good.xml": "<Order><Buyer>Zoë</Buyer><ItemCount>2</ItemCount></Order>",
  "bad.xml": "<Order>\n  <Buyer/>\n  <ItemCount>two</ItemCount>\n</Order>",
};

export function write(files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

export const read = (path) => readFileSync(path, "utf8");

export const list = (folder = ".") => readdirSync(folder).sort();

/** A new folder in the project, so that its modules can import "zod". */
export function scratchFolder() {
  mkdirSync(join(projectRoot, ".scratch"), { recursive: true });
  return mkdtempSync(join(projectRoot, ".scratch", "cli-"));
}

/** Goes on in a new folder that has the shop's files and these. */
export function enter(files = {}) {
  const folder = scratchFolder();
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(projectRoot);
    rmSync(folder, { recursive: true });
  });
  write({ ...SHOP, ...files });
}

/** Runs a command line in this process. */
export async function xmlzod(line, { stdin = "", isTTY = false, env = {} } = {}) {
  const output = { stdout: "", stderr: "" };
  const sink = (name) => ({ isTTY, write: (text) => (output[name] += Buffer.from(text)) });
  const code = await run(line.split(" ").filter(Boolean), {
    stdin: Object.assign(Readable.from([stdin]), { isTTY }),
    stdout: sink("stdout"),
    stderr: sink("stderr"),
    env,
    importModule: (url) => import(url),
  });
  return { code, ...output };
}

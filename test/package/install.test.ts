import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { order, orderJson, orderXml } from "../support/shop.js";
import { attempt, run } from "./commands.js";
import { entryPoints, makeConsumer, manifest } from "./consumer.js";
import { entries, namespaces } from "./exports.js";
import { consumer, dependencies, folder, repository } from "./packed.js";

describe.each([
  ["a tarball", () => consumer],
  // To build it, npm installs the lock file's packages from the cache that `npm ci` has filled.
  ["a git URL", () => makeConsumer(join(folder, "from-git"), [...dependencies, `git+${pathToFileURL(repository)}`])],
])("installed from %s", (_, install) => {
  let project = "";
  beforeAll(async () => {
    project = await install();
  });
  const xmlzod = (...args) => attempt(project, join(project, "node_modules/.bin/xmlzod"), ...args);

  test("every entry point imports, and exports just what is supported", async () => {
    const listed = await run(project, process.execPath, "list-exports.js", ...entryPoints);
    expect(JSON.parse(listed)).toEqual({ entries, namespaces });
  });

  test("a program takes a document to JSON and back", async () => {
    const [json, xml] = (await run(project, process.execPath, "round-trip.js")).split("\n");
    expect(JSON.parse(json)).toEqual(orderJson);
    expect(xml).toBe(orderXml);
  });

  test("the command knows its version", async () => {
    expect(await xmlzod("--version")).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: "" });
  });

  test("the command validates against an XSD", async () => {
    writeFileSync(join(project, "good.xml"), '<note id="1"><due>2030-02-28</due><task/></note>');
    writeFileSync(join(project, "bad.xml"), '<note id="1"><due>2030-02-30</due><task/></note>');
    expect(await xmlzod("validate", "--schema", "note.xsd", "good.xml")).toMatchObject({ code: 0 });
    const { code, stdout, stderr } = await xmlzod("validate", "--schema", "note.xsd", "bad.xml");
    expect(code).toBe(1);
    expect(stdout + stderr).toContain("/note/due");
  });

  test("the command converts with the project's own schema module", async () => {
    writeFileSync(join(project, "order.xml"), order);
    writeFileSync(join(project, "schema.js"), 'export { Order as document } from "./shop.js";');
    const { code, stdout, stderr } = await xmlzod("convert", "--schema", "schema.js", "--to", "json", "order.xml");
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(JSON.parse(stdout)).toEqual(orderJson);
  });

  test("it holds the build, the docs and the licence, and no sources or tests", () => {
    const installed = join(project, "node_modules/xmlzod");
    expect(
      readdirSync(installed)
        .filter((name) => name !== "README.md")
        .sort(),
    ).toEqual(["LICENSE", "dist", "docs", "package.json"]);
    for (const path of Object.values(manifest.exports).flatMap((target) => target.types ?? [])) {
      expect(readFileSync(join(installed, path), "utf8"), path).toContain("export");
    }
  });
});

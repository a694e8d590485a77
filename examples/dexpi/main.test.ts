import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { transfer } from "./samples.js";
import { generate } from "./synthetic/generate.js";

const run = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "examples/dexpi/main.ts", ...args], { encoding: "utf8" });

function scratchFile(content = "") {
  const folder = mkdtempSync(join(tmpdir(), "dexpi-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "plant"), content);
  return join(folder, "plant");
}

it("runs a demo when it has no files", () => {
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("pipe: tank (T1) → valve (V1)") });
});

it("loads its JSON back", () => {
  const json = scratchFile(run("--generate", "7", "--to", "json").stdout);
  const { status, stdout } = run(json, "--to", "xml");
  expect(status).toBe(0);
  expect(stdout).toBe(`${generate({ seed: 7 }).toXml()}\n`);
});

it("fails a plant that breaks DEXPI's rules, but exports it with a warning", () => {
  const file = scratchFile(transfer.replace('ID="outlet"', '$& ComponentClass="Pump"'));
  expect(run(file)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/A Pump cannot be.*\n.*line 13.*--lax/s),
  });
  expect(run(file, "--to", "json")).toMatchObject({ status: 0, stderr: expect.stringContaining("A Pump cannot be") });
});

it("checks against --xsd too", () => {
  const xsd = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="PlantModel" type="int"/></schema>';
  expect(run("--xsd", scratchFile(xsd))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("PlantInformation"),
  });
});

it("refuses a flag that would do nothing", () => {
  expect(run("--a3")).toMatchObject({ status: 2, stderr: expect.stringContaining("need --to svg") });
});

it("says how to name a schema that is absent", () => {
  expect(run("--xsd", "absent.xsd")).toMatchObject({ status: 2, stderr: expect.stringContaining("with --xsd") });
});

describeWithData("the dexpi command", () => {
  it("writes where --out says", () => {
    const out = scratchFile();
    expect(run(dataPath("real/dexpi/C01V04-VER.EX01.xml"), "--to", "json", "--out", out).status).toBe(0);
    expect(readFileSync(out, "utf8")).toContain('"schemaVersion": "4.1.1"');
  });

  it("explains an invalid file, and exits with 1", () => {
    expect(run(dataPath("real/petriflow/order-approval.xml"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("PlantModel"),
    });
  });
});

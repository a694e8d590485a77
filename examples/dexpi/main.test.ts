import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";

const run = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "examples/dexpi/main.ts", ...args], { encoding: "utf8" });

it("says how to name a schema that is absent", () => {
  expect(run("--xsd", "absent.xsd")).toMatchObject({ status: 2, stderr: expect.stringContaining("with --xsd") });
});

describeWithData("the dexpi command", () => {
  it("runs a demo when it has no files", () => {
    expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("pipe: tank (T1) → valve (V1)") });
  });

  it("writes where --out says", () => {
    const folder = mkdtempSync(join(tmpdir(), "dexpi-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const out = join(folder, "out");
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

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";

const run = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "examples/petriflow/main.ts", ...args], { encoding: "utf8" });

it("says how to name a schema that is absent", () => {
  expect(run("--xsd", "absent.xsd")).toMatchObject({ status: 2, stderr: expect.stringContaining("with --xsd") });
});

describeWithData("the petriflow command", () => {
  it("runs a demo when it has no files", () => {
    expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("<label>Approve</label>") });
  });

  it("writes where --out says", () => {
    const folder = mkdtempSync(join(tmpdir(), "petriflow-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const out = join(folder, "out");
    expect(run(dataPath("real/petriflow/order-approval.xml"), "--repair", "--tokens", "1=7", "--out", out).status).toBe(
      0,
    );
    expect(readFileSync(out, "utf8")).toContain("<tokens>7</tokens>");
  });

  it("explains an invalid file, and exits with 1", () => {
    expect(run(dataPath("real/petriflow/order-approval.xml"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("line 46"),
    });
  });
});

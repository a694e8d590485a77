import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";

const run = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "examples/petriflow/main.ts", ...args], { encoding: "utf8" });

const EXPENSES = "examples/petriflow/expenses.xml";

function scratch(name) {
  const folder = mkdtempSync(join(tmpdir(), "petriflow-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

it("says how to name a schema that is absent", () => {
  expect(run("--xsd", "absent.xsd")).toMatchObject({ status: 2, stderr: expect.stringContaining("with --xsd") });
});

it("runs a demo when it has no files", () => {
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("<label>Approve</label>") });
});

it("changes a title and a marking, and nothing else", () => {
  const source = readFileSync(EXPENSES, "utf8");
  expect(run(EXPENSES, "--title", "R&D", "--tokens", "start=4").stdout).toBe(
    source.replace(">Expense claim<", ">R&amp;D<").replace("<tokens>1<", "<tokens>4<"),
  );
});

it("writes a net afresh with --format", () => {
  const { stdout } = run(EXPENSES, "--format");
  expect(stdout).toContain("\n  <place>\n    <id>start</id>\n");
  expect(stdout).toContain("xsi:noNamespaceSchemaLocation=");
});

it("checks the result against --xsd too", () => {
  const xsd = scratch("empty.xsd");
  writeFileSync(
    xsd,
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="document" type="string"/></schema>',
  );
  expect(run(EXPENSES, "--xsd", xsd)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("breaks"),
  });
});

describeWithData("the petriflow command", () => {
  it("writes where --out says", () => {
    const out = scratch("out");
    expect(run(dataPath("real/petriflow/order-approval.xml"), "--repair", "--tokens", "1=7", "--out", out).status).toBe(
      0,
    );
    expect(readFileSync(out, "utf8")).toContain("<tokens>7</tokens>");
  });

  it("accepts the official XSD", () => {
    expect(run(EXPENSES, "--xsd", dataPath("real/petriflow/xsd/petriflow.schema.xsd")).status).toBe(0);
  });

  it("explains an invalid file, and exits with 1", () => {
    expect(run(dataPath("real/petriflow/order-approval.xml"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("line 46"),
    });
  });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { programOf, runReadme, scratchFolder, testCommandLine } from "../../test/support/examples.js";
import { select, transfer } from "./samples.js";
import { generate } from "./synthetic/generate.js";

const run = programOf("dexpi");
const scratchFile = (content = "") => join(scratchFolder({ plant: content }), "plant");

testCommandLine("dexpi", ["--generate", "1", "--to", "xml"]);

it("runs the README's commands as written", () => {
  const { folder, outcomes } = runReadme("dexpi");
  expect(select(readFileSync(join(folder, "operator.svg"), "utf8"), "//s:text")).toContain("V-201");
  expect(outcomes.map(({ stderr }) => stderr).join()).toMatch(/has no graphics.*--lax.*Skipped.*<Coating>.*line 13/s);
});

it("does not export what it would have to cut, and advises only its own flag", () => {
  const file = scratchFile(transfer.replace('ID="outlet"', '$& Colour="red"'));
  const { status, stdout, stderr } = run(file, "--to", "xml");
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/Colour.*--lax/s);
  expect(stderr).not.toContain("unknownAttributes");
  expect(run(file, "--lax")).toMatchObject({ status: 0, stdout: expect.stringContaining("A plant that has faults") });
  expect(run(scratchFile("<PlantModel>")).stderr).not.toContain("--lax");
});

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

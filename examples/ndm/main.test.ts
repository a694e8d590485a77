import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";

const run = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "examples/ndm/main.ts", ...args], { encoding: "utf8" });

it("says how to name a schema that is absent", () => {
  expect(run("--xsd", "absent.xsd")).toMatchObject({ status: 2, stderr: expect.stringContaining("with --xsd") });
});

it("runs a demo when it has no files", () => {
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("Line 11: X") });
});

it("passes its flags on", () => {
  const folder = mkdtempSync(join(tmpdir(), "ndm-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [cdm] = /<cdm .*<\/cdm>/s.exec(readFileSync("examples/ndm/fixtures/combined.xml", "utf8"));
  const file = join(folder, "one.xml");
  writeFileSync(file, `<ndm>${cdm.replace('<X units="km">', '<X units="m">')}</ndm>`);

  expect(run(file)).toMatchObject({ status: 1, stderr: expect.stringContaining("--convert-units") });
  expect(run(file, "--convert-units", "--show-units", "--single", "--to", "xml").stdout).toMatch(
    /\?>\n<cdm .*<MISS_DISTANCE units="m">715<.*<X units="km">0.0015</s,
  );
});

describeWithData("the ndm command", () => {
  it("says which messages an XSD could not check", () => {
    const xsd = dataPath("real/ndm/xsd/ndmxml-4.0.0-master-4.0.xsd");
    const files = [dataPath("real/ndm/versions/OEMExample4.txt"), dataPath("real/ndm/kvn/ocm_g15.kvn")];
    expect(run("--xsd", xsd, "--unchecked-rows", ...files)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/a valid OEM in KVN\n.*a valid OCM in KVN\n$/),
      stderr: expect.stringMatching(/^Not checked by the XSD: .oem.@version.*\n$/),
    });
  });

  it("writes where --out says", () => {
    const folder = mkdtempSync(join(tmpdir(), "ndm-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const out = join(folder, "out");
    expect(run(dataPath("real/ndm/kvn/opm_g1.kvn"), "--to", "xml", "--out", out).status).toBe(0);
    expect(readFileSync(out, "utf8")).toContain("<OBJECT_NAME>OSPREY 5</OBJECT_NAME>");
  });

  it("explains an invalid file, and exits with 1", () => {
    expect(run(dataPath("real/ndm/rdm_c4.xml"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("line 32"),
    });
  });
});

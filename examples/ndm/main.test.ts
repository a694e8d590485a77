import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { programOf, runReadme, scratchFolder, testCommandLine } from "../../test/support/examples.js";

const run = programOf("ndm");

testCommandLine("ndm", ["examples/ndm/fixtures/combined.xml", "--to", "xml"]);

it("runs the README's commands as written", () => {
  const { outcomes } = runReadme("ndm");
  expect(outcomes[1].stdout).toMatch(/a valid OPM in KVN\n.*a valid TDM in XML\n$/);
  expect(outcomes[3].stdout).toMatch(/^Y_DOT += 4\.7320 \[km\/s\]$/m);
});

it("names no option of the library in an error", () => {
  const folder = scratchFolder({ "a.xml": "<ndm><extra/></ndm>" });
  const { status, stderr } = run(join(folder, "a.xml"));
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("<extra>") });
  expect(stderr).not.toContain("unknownElements");
});

it("says how to name a schema that is absent", () => {
  expect(run("--xsd", "absent.xsd")).toMatchObject({ status: 2, stderr: expect.stringContaining("with --xsd") });
});

it("runs a demo when it has no files", () => {
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("Line 11: X") });
});

it("passes its flags on", () => {
  const folder = scratchFolder();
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
    const folder = scratchFolder();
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

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const source = readFileSync(new URL("flood.xml", import.meta.url), "utf8");
const folder = mkdtempSync(join(tmpdir(), "cap-"));
afterAll(() => rmSync(folder, { recursive: true }));

function run(files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  // As npm does: it runs in the project's folder, and names the user's.
  const env = { ...process.env, INIT_CWD: folder };
  return spawnSync(process.execPath, ["--import", "tsx", "examples/cap/main.ts", ...Object.keys(files)], {
    encoding: "utf8",
    env,
  });
}

test("with no files, the demo runs and exits", () => {
  expect(run({})).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("<msgType>Cancel</msgType>"),
  });
});

test("XML is printed as JSON and JSON as XML, and an invalid file is reported without stopping the others", () => {
  const { status, stdout, stderr } = run({ "bad.xml": source.replace("Severe", "Grim"), "good.xml": source });
  expect(status).toBe(1);
  expect(stderr).toContain("/alert/info[1]/severity (line 15");
  expect(JSON.parse(stdout)).toMatchObject({
    identifier: "flood-0042",
    addresses: 'harbour-master "Mill Lane fire station"',
  });
  expect(run({ "good.json": stdout })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("<circle>52.15,5.18 1.5</circle>"),
  });
});

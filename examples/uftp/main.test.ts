import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const source = '<SignedMessage SenderDomain="grid.example" SenderRole="DSO" Body="aGk="/>';
const folder = mkdtempSync(join(tmpdir(), "uftp-"));
afterAll(() => rmSync(folder, { recursive: true }));

function run(files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  // As npm does: it runs in the project's folder, and names the user's.
  const env = { ...process.env, INIT_CWD: folder };
  return spawnSync(process.execPath, ["--import", "tsx", "examples/uftp/main.ts", ...Object.keys(files)], {
    encoding: "utf8",
    env,
  });
}

test("with no files, the demo runs and exits", () => {
  expect(run({})).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("DSO got FlexOrderResponse: Accepted"),
  });
});

test("XML is printed as JSON and JSON as XML, and an invalid file is reported without stopping the others", () => {
  const { status, stdout, stderr } = run({ "bad.xml": source.replace("DSO", "TSO"), "good.xml": source });
  expect(status).toBe(1);
  expect(stderr).toContain("/SignedMessage/@SenderRole (line 1");
  expect(JSON.parse(stdout)).toMatchObject({ kind: "SignedMessage", value: { senderRole: "DSO", body: "aGk=" } });
  expect(run({ "good.json": stdout })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('SenderRole="DSO" Body="aGk="'),
  });
});

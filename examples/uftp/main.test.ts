import { expect, test } from "vitest";
import { programOf, runReadme, scratchFolder, testCommandLine } from "../../test/support/examples.js";

const source = '<SignedMessage SenderDomain="grid.example" SenderRole="DSO" Body="aGk="/>';

function run(files: Record<string, string>) {
  return programOf("uftp", scratchFolder(files))(...Object.keys(files));
}

testCommandLine("uftp", []);

test("the README's commands run as written", () => {
  expect(runReadme("uftp").outcomes.at(-1).stdout).toContain('<OfferOption OptionReference="pause-charging"');
});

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

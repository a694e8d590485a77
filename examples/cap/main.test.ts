import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ec, stranger } from "../../test/signature/signing.js";
import { programOf, runReadme, scratchFolder, testCommandLine } from "../../test/support/examples.js";
import { describeWith } from "../../test/support/programs.js";
import { signAlert } from "./signing.js";

const source = readFileSync(new URL("flood.xml", import.meta.url), "utf8");

function run(files: Record<string, string>) {
  return programOf("cap", scratchFolder(files))(...Object.keys(files));
}

testCommandLine("cap", []);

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

describeWith(["openssl"], "the README", () => {
  test("has commands that run as written", () => {
    const { outcomes } = runReadme("cap");
    expect(outcomes[3].stdout).toContain('xmlns="urn:oasis:names:tc:emergency:cap:1.1"');
    expect(JSON.parse(outcomes.at(-1).stdout)).toMatchObject({ identifier: "flood-0042", signatures: [] });
  });
});

test("a subcommand has help too, and says what it lacks", () => {
  expect(programOf("cap")("sign", "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--key") });
  expect(programOf("cap")("verify", "a.xml")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs --key"),
  });
});

test("verify prints only what a trusted key has signed, and a plain reading says that it checked nothing", async () => {
  const signed = await signAlert(source, { key: ec.privateKey });
  const files = {
    good: signed,
    changed: signed.replace("Exercise", "Actual"),
    ours: ec.publicKey,
    other: stranger.publicKey,
  };
  const cap = programOf("cap", scratchFolder(files));
  expect(cap("verify", "--key", "other", "--key", "ours", "good")).toMatchObject({ status: 0, stderr: "" });
  expect(cap("verify", "--key", "other", "good")).toMatchObject({ status: 1, stdout: "" });
  expect(cap("verify", "--key", "ours", "changed")).toMatchObject({ status: 1, stdout: "" });
  expect(cap("changed")).toMatchObject({ status: 0, stderr: expect.stringContaining("not checked") });
});

test("an error names a flag that gets past it, and no option of the library", async () => {
  const resource = "<resource><resourceDesc>Map</resourceDesc><mimeType>a/b</mimeType><size/></resource>";
  const empty = source.replace(/(?<=<polygon>)[^<]*/, "").replace("<area>", `${resource}$&`);
  const old = await signAlert(source, { key: ec.privateKey, hash: "SHA-1" });
  const extra = source.replace("<info>", "<colour/>$&");
  const cap = programOf("cap", scratchFolder({ empty, old, extra, key: ec.publicKey }));
  for (const [flag, ...args] of [
    ["--empty-as-absent", "empty"],
    ["--allow-sha1", "verify", "--key", "key", "old"],
  ]) {
    expect(cap(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(`use ${flag}`) });
    expect(cap(...args, flag)).toMatchObject({ status: 0, stderr: "" });
  }
  expect(cap("extra").stderr).toMatch(/Unexpected element <colour>(?!.*unknownElements)/s);
});

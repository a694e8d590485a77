import { expect, test } from "vitest";
import { sign } from "xmlzod/signature";
import { certificateOf, ec, stranger } from "../signature/signing.js";
import { describeWith } from "../support/programs.js";
import { enter, read, write, xmlzod } from "./project.js";

const SOURCE = '<r xmlns:u="urn:u"><!--c--><a Id="a"><b/><c>1</c></a></r>';
const FILES = { "r.xml": SOURCE, "key.pem": ec.privateKey, "ours.pem": ec.publicKey, "other.pem": stranger.publicKey };

test("what sign writes, verify accepts, and says what is signed by which key", async () => {
  enter(FILES);
  const signing = await xmlzod("sign r.xml --key key.pem --id a --after b --no-prefix --hash SHA-512 -o r.xml");
  expect(signing).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(read("r.xml")).toMatch(/<b\/><Signature .*ecdsa-sha512.*<\/Signature><c>/);
  expect(await xmlzod("verify r.xml --key other.pem --key ours.pem --show-bytes")).toEqual({
    code: 0,
    stdout: '✔ r.xml\n  ours.pem signs "#a" (29 bytes)\n<a Id="a"><b></b><c>1</c></a>\n',
    stderr: "",
  });
});

test("verify exits with 1 if any document fails, and says why", async () => {
  const signed = await sign(SOURCE, { key: ec.privateKey });
  const old = await sign(SOURCE, { key: ec.privateKey, hash: "SHA-1" });
  enter({ ...FILES, "signed.xml": signed, "changed.xml": signed.replace(">1<", ">2<"), "old.xml": old });
  const { code, stdout } = await xmlzod("verify changed.xml r.xml old.xml signed.xml -k ours.pem --show-bytes");
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^✖ changed.xml: digest: .*\n<r>.*>2<.*\n✖ r.xml: missing: .*\n✖ old.xml: .*use --allow-sha1\n✔ signed/,
  );
  expect((await xmlzod("verify old.xml -k ours.pem --allow-sha1")).code).toBe(0);
  expect(await xmlzod("verify - -k other.pem", { stdin: signed })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("untrusted"),
  });
});

test.each([
  ["r.xml", '<r xmlns:u="urn:u"><a Id="a"><b></b><c>1</c></a></r>'],
  ["r.xml --method exclusive --comments", '<r><!--c--><a Id="a"><b></b><c>1</c></a></r>'],
  ["r.xml --method exclusive --prefixes u,#default --id a", '<a xmlns:u="urn:u" Id="a"><b></b><c>1</c></a>'],
])("canonicalize %s", async (line, expected) => {
  enter(FILES);
  expect((await xmlzod(`canonicalize ${line} -o out.xml`)).code).toBe(0);
  expect(read("out.xml")).toBe(expected);
  expect(await xmlzod(`canonicalize ${line}`)).toEqual({ code: 0, stdout: expected, stderr: "" });
});

test.each([
  ["verify r.xml", 2, "--key is required"],
  ["verify r.xml -k key.pem", 2, 'key.pem must have "-----BEGIN CERTIFICATE-----"'],
  ["verify r.xml -k none.pem", 2, "Cannot read none.pem"],
  ["sign r.xml", 2, "--key is required"],
  ["sign r.xml -k ours.pem", 2, "BEGIN PRIVATE KEY"],
  ["sign r.xml good.xml -k key.pem", 2, "Expected one document"],
  ["sign r.xml -k key.pem -o key.pem", 2, "would replace the input key.pem"],
  ["sign r.xml -k key.pem --place next --after b", 2, "found both"],
  ["sign r.xml -k key.pem --id x -o r.xml", 1, 'No element has the ID "x"'],
  ["canonicalize r.xml --id a -o r.xml", 2, "would replace the input r.xml"],
  ["canonicalize r.xml --prefixes u", 2, "needs --method exclusive"],
  ["canonicalize r.xml --limit depth=1", 1, "--limit depth=<n>"],
])("%s exits with %i, and changes nothing", async (line, code, message) => {
  enter(FILES);
  expect(await xmlzod(line)).toEqual({ code, stdout: "", stderr: expect.stringContaining(message) });
  expect(Object.keys(FILES).map(read)).toEqual(Object.values(FILES));
});

describeWith(["openssl"], "a certificate", () => {
  test("is signed with and verified by, also as Windows saves it", async () => {
    enter(FILES);
    write({ "cert.pem": Buffer.from(`\ufeff${certificateOf(ec).replaceAll("\n", "\r\n")}`, "utf16le") });
    await xmlzod("sign r.xml -k key.pem --certificate cert.pem -o signed.xml");
    expect(read("signed.xml")).toContain("<ds:X509Certificate>");
    expect((await xmlzod("verify signed.xml -k cert.pem")).code).toBe(0);
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { programOf, runReadme, scratchFolder, testCommandLine } from "../../test/support/examples.js";

const run = programOf("petriflow");

const EXPENSES = "examples/petriflow/expenses.xml";
const DRAFT = "examples/petriflow/draft.xml";

const scratch = (name) => join(scratchFolder(), name);

testCommandLine("petriflow", [EXPENSES]);

it("runs the README's commands as written", () => {
  const { folder } = runReadme("petriflow");
  expect(readFileSync(join(folder, "new.xml"), "utf8")).toMatch(/<\/initials>\s*<title>Book loan.*<tokens>2</s);
});

it("refuses a faulty net, naming --lax and no option of the library", () => {
  const { status, stdout, stderr } = run(DRAFT);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/<colour>.*--lax opens it/s);
  expect(stderr).not.toContain(", set ");
});

it("with --lax, warns of each fault at its place, and changes only what was asked", () => {
  const { status, stdout, stderr } = run(DRAFT, "--lax", "--title", "Loan");
  expect({ status, stdout }).toEqual({ status: 0, stdout: readFileSync(DRAFT, "utf8").replace("Book loan", "Loan") });
  expect(stderr.match(/^Warning: .*\n {2}→ at \/document.* \(line \d+/gm)).toHaveLength(10);
  expect(stderr).not.toContain(", set ");
});

it("with --lax, formats a faulty net and only warns of what --xsd refuses", () => {
  const xsd = scratch("empty.xsd");
  writeFileSync(xsd, '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="document" type="int"/></schema>');
  expect(run(DRAFT, "--lax", "--format", "--xsd", xsd)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("\n    <colour>green</colour>\n"),
    stderr: expect.stringContaining("The result breaks"),
  });
});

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

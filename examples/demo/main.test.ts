import { expect, test } from "vitest";
import { programOf, runReadme, testCommandLine } from "../../test/support/examples.js";

const run = programOf("demo");

testCommandLine("demo");

test("the README's commands run as written", () => {
  expect(runReadme("demo").outcomes.at(-1).stdout).toContain("Order 007");
});

test("the demo shows the order as JSON and as XML, and then its mistakes", () => {
  const { status, stdout, stderr } = run();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/"id": "007".*<price>2\.50<\/price>.*found "0x2".*found "9\.999"/s);
});

test("a file that is no order is refused", () => {
  const { status, stdout, stderr } = run("examples/cap/flood.xml");
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain("Expected the root element <order>");
  expect(stderr).not.toContain(", set ");
});

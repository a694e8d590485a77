import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectExact, exported } from "./judges.js";

const within = (bodies) => bodies.map((body) => `<r>${body}</r>`);
const record = (value) => z.record(z.string(), value);

test("a group is a sequence with its bounds", async () => {
  const points = xml
    .group(z.object({ x: xs.int(), y: xs.int().optional() }))
    .array()
    .max(2);
  await expectExact(
    xml.element("r", xml.sequence({ points, n: xs.int() })),
    within(["<n>1</n>", "<x>1</x><x>1</x><y>2</y><n>1</n>"]),
    within(["<y>2</y><n>1</n>", "<x>1</x><x>1</x><x>1</x><n>1</n>", "<x>z</x><n>1</n>"]),
  );
});

test.each([
  [{ key: "@k", value: "@v" }, xs.int(), (k, v) => `<e k="${k}" v="${v}"/>`],
  [{ key: "@k" }, xs.int(), (k, v) => `<e k="${k}">${v}</e>`],
  [{ key: "k", value: "v" }, xs.int(), (k, v) => `<e><v>${v}</v><k>${k}</k></e>`],
  [{ key: "@k" }, z.object({ v: xs.int() }), (k, v) => `<e k="${k}"><v>${v}</v></e>`],
  [{ key: "k" }, z.object({ v: xs.int() }), (k, v) => `<e><k>${k}</k><v>${v}</v></e>`],
])("the entries of a record are exact, and no key may occur twice: %j", async (where, value, e) => {
  await expectExact(
    xml.element("r", xml.entries("e", record(value), where)),
    within(["", e("a", 1) + e("b c", 2)]),
    within([e("a", "z"), e("a", 1) + e("a", 2), "<e/>"]),
  );
});

test("an object's keys are listed, and what XSD cannot tie to them is a loss", async () => {
  const all = xml.entries("e", z.object({ a: xs.int(), b: xs.boolean() }), { key: "@k", value: "@v" });
  const { losses, agree } = await exported(xml.element("r", z.object({ all })));
  agree(within(['<e k="b" v="true"/><e k="a" v="5"/>']), within(['<e k="c" v="1"/>', '<e k="a" v="z"/>']));
  expect(losses.map(({ message }) => message)).toEqual([
    expect.stringMatching(/required keys/),
    expect.stringMatching(/Which type/),
  ]);
});

test("entries may hold themselves", async () => {
  const Tree = xml.entries("e", record(z.lazy(() => Tree)), { key: "@k" });
  await expectExact(
    xml.element("r", Tree),
    within(['<e k="a"><e k="a"/></e>']),
    within(['<e k="a"><e k="b"/><e k="b"/></e>']),
  );
});

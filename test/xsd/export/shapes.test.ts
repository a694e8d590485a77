import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { root } from "../../support/outcomes.js";
import { expectExact, exported } from "./judges.js";

const within = (bodies) => bodies.map((body) => `<r>${body}</r>`);
const [x, y] = [xml.element("x", xs.int()), xml.element("y", xs.boolean())];

test("a tuple of one type, or of named items, is declared exactly", async () => {
  await expectExact(
    root({ v: z.tuple([xs.int(), xs.int(), xs.int().optional()]) }),
    within(["<v>1</v><v>2</v>", "<v>1</v><v>2</v><v>3</v>"]),
    within(["<v>1</v>", "<v>1</v><v>x</v>", "<v>1</v>".repeat(4)]),
  );
  await expectExact(
    root({ v: z.tuple([x], y) }),
    within(["<x>1</x>", "<x>1</x><y>true</y><y>0</y>"]),
    within(["", "<y>true</y>", "<x>1</x><x>1</x>"]),
  );
  const list = root({ v: xml.attribute(z.tuple([xs.int(), xs.int()])) });
  await expectExact(list, ['<r v="1 2"/>'], ["<r/>", '<r v="1"/>', '<r v="1 x"/>', '<r v="1 2 3"/>']);
});

test("an intersection of objects is declared exactly", async () => {
  const both = xml.element("r", z.object({ x }).and(z.object({ y })));
  await expectExact(both, within(["<y>1</y><x>1</x>"]), within(["<x>1</x>", "<x>a</x><y>1</y>"]));
});

const Mixed = z.tuple([xs.int(), xs.date()]);

test.each([
  ["one name for two types", root({ v: Mixed }), "<r><v>1</v><v>2024-05-17</v></r>", "<r><v>1</v></r>", /one name/],
  [
    "a tuple in a content model",
    xml.element("r", xml.sequence({ v: Mixed }, { content: { field: "v", min: 2, max: 2 } })),
    "<r><v>1</v><v>2024-05-17</v></r>",
    "<r><w/></r>",
    /positions/,
  ],
  ["a list of two types", root({ v: xml.attribute(Mixed) }), '<r v="1 2024-05-17"/>', '<r v="1 x"/>', /position/],
  [
    "a set of decimals",
    root({ v: z.set(xs.decimal()).max(1) }),
    "<r><v>1</v></r>",
    "<r><v>1</v><v>2</v></r>",
    /z\.set/,
  ],
  ["a catchall", xml.element("r", z.object({ x }).catchall(xs.int())), "<r><x>1</x><a>1</a></r>", "<r/>", /no field/],
  ["a loose object", xml.element("r", z.looseObject({ x: x.optional() })), "<r><a/></r>", "<r>a</r>", /no field/],
])("what XSD does not say of %s is reported", async (_, schema, valid, invalid, loss) => {
  const { agree, losses } = await exported(schema);
  agree([valid], [invalid]);
  expect(losses.map(({ message }) => message)).toContainEqual(expect.stringMatching(loss));
});

test("a set of strings or integers is an xs:unique", () =>
  expectExact(
    xml.element("r", xml.sequence({ v: z.set(xs.int()).max(2), s: z.set(z.string()) })),
    ["<r><v>1</v><v>2</v><s>a</s><s> a</s></r>"],
    ["<r><v>1</v><v>01</v></r>", "<r><s>a</s><s>a</s></r>", "<r><v>1</v><v>2</v><v>3</v></r>"],
  ));

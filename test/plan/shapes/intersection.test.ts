import { expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, refusal, root, write } from "../../support/outcomes.js";

const A = z.object({ id: xml.attribute(z.int()), a: z.string() });
const B = z.object({ b: z.int().array() });
const element = (schema) => xml.element("r", schema);
const document = '<r id="1"><b>2</b><a>x</a></r>';

test.each([
  ["inside a builder", element(A.and(B))],
  ["with a builder on one side", element(A).and(B)],
  ["of three", element(z.object({}).and(A).and(B.readonly()))],
  ["of strict objects", element(A.strict().and(B.strict()))],
  ["with a shared key", element(z.object({ id: z.number().optional() }).and(A.and(B)))],
])("an intersection %s is one element with the fields of both", (_, schema) => {
  expectBinding(schema, document, { id: 1, a: "x", b: [2] });
});

test("an issue has its path and its place", () => {
  expect(issuesOf(root({ v: A.and(B) }), '<r><v id="1"><a/>\n<b>x</b></v></r>')).toMatchObject([
    { path: ["v", "b", 0], xml: { path: "/r/v/b[1]", line: 2, column: 1 } },
  ]);
});

test("a shared key must fit both sides", () => {
  const nested = (shape) => z.object({ o: z.object(shape) });
  const Both = element(nested({ s: z.string().min(2), a: z.int() }).and(nested({ s: z.string().max(3), b: z.int() })));
  const documentWith = (s) => `<r><o><s>${s}</s><a>1</a><b>2</b></o></r>`;
  expectBinding(Both, documentWith("ab"), { o: { s: "ab", a: 1, b: 2 } });
  expect(issuesOf(Both, documentWith("a"))).toMatchObject([{ code: "too_small", path: ["o", "s"] }]);
  expect(issuesOf(Both, documentWith("abcd"))).toMatchObject([{ code: "too_big", path: ["o", "s"] }]);
  expect(refusal(() => write(Both, { o: { a: 1, b: 2 } }))).toMatchObject([{ path: ["o", "s"] }]);
});

test("a side's refinement sees only its own keys, once, and may wait", async () => {
  const seen = [];
  const Some = z.object({ c: z.int().optional() }).refine(async (value) => seen.push(value) && "c" in value);
  const { error } = await xml.safeParseAsync(element(A.and(Some)), '<r id="1"><a/></r>');
  expect([error.issues.length, seen]).toEqual([1, [{}]]);
});

test("a key is unknown only if both sides refuse it", () => {
  const value = { id: 1, a: "x", b: [], c: 1 };
  expect(write(element(A.strict().and(B)), value)).toBe('<r id="1"><a>x</a></r>');
  expect(refusal(() => write(element(A.strict().and(B.strict())), value))).toMatchObject([{ keys: ["c"] }]);
});

test("a catchall holds for the other side's keys", () => {
  const Both = element(
    z
      .object({})
      .catchall(z.int().min(5))
      .and(z.object({ n: z.int() })),
  );
  expectBinding(Both, "<r><n>5</n><m>6</m></r>", { n: 5, m: 6 });
  expect(issuesOf(Both, "<r><n>1</n></r>")).toMatchObject([{ code: "too_small", path: ["n"] }]);
});

test("an object joins each member of a union", () => {
  const tagged = (k, shape) => z.object({ k: xml.attribute(z.literal(k)), ...shape });
  const Shape = element(B.and(z.discriminatedUnion("k", [tagged("x", { x: z.int() }), tagged("y", { y: z.int() })])));
  expectBinding(Shape, '<r k="y"><y>1</y><b>2</b></r>', { b: [2], k: "y", y: 1 });
});

test("an intersection may be recursive", () => {
  const Tree = z.lazy(() => z.object({ id: xml.attribute(z.int()) }).and(z.object({ t: Tree.array() })));
  expectBinding(element(Tree), '<r id="1"><t id="2"/></r>', { id: 1, t: [{ id: 2, t: [] }] });
});

test("an edit changes the fields of both sides", () => {
  const edited = xml.edit(element(A.and(B)), document, (value) => void Object.assign(value, { id: 5, b: [3] }));
  expect(edited).toBe('<r id="5"><b>3</b><a>x</a></r>');
});

test.each([
  ["a transform", A.transform(String).and(B), '"v"'],
  ["a record", A.and(z.record(z.string(), z.string())), '"v"'],
  ["two defaults for a key", z.object({ n: z.int().default(1) }).and(z.object({ n: z.int().default(2) })), '"v.n"'],
])("with %s, it is a schema error", (_, v, field) => {
  expect(() => xml.parse(root({ v }), "<r/>")).toThrow(`${field} is a z.intersection`);
});

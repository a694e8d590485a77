import { DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write } from "../support/outcomes.js";

/** `doc("x1 y2")` is `<r><x>1</x><y>2</y></r>`. */
const tags = (words, between = "") =>
  words
    .split(" ")
    .map((word) => `<${word[0]}>${word.slice(1)}</${word[0]}>`)
    .join(between);
const doc = (words) => `<r>${tags(words)}</r>`;
const lines = (words) => `<r>\n  ${tags(words, "\n  ")}\n</r>`;
const int = z.int();
const group = (shape) => xml.group(z.object(shape));
const ordered = (shape, options?) => xml.element("r", xml.sequence(shape, options));
const Point = group({ x: int, y: int });
const Line = root({ points: Point.array(), n: int.optional() });
const points = [
  { x: 1, y: 2 },
  { x: 3, y: 4 },
];

describe("reading and writing", () => {
  test("an array is a run for each item, among the other children", () => {
    expectBinding(Line, doc("x1 y2 n0 x3 y4"), { points, n: 0 });
    expectBinding(Line, "<r/>", { points: [] });
    expect(write(Line, { points })).toBe(doc("x1 y2 x3 y4"));
    expect(xml.parse(Line, new DOMParser().parseFromString(doc("x1 y2 x3 y4"), "text/xml"))).toEqual({ points });
    expect(json.stringify(Line, { points })).toBe(JSON.stringify({ points }));
    expect(json.schema(Line)).toEqual(
      json.schema(root({ points: z.object({ x: int, y: int }).array(), n: int.optional() })),
    );
  });

  test("a lone group is required, optional or defaulted as a whole", () => {
    expectBinding(root({ at: Point }), doc("x1 y2"), { at: points[0] });
    expectBinding(root({ at: Point.optional() }), "<r/>", {});
    expectBinding(root({ at: Point.default(points[1]) }), "<r/>", { at: points[1] });
    expectBinding(ordered({ at: Point.partial(), n: int }), doc("n1"), { at: {}, n: 1 });
    expect(placesOf(root({ at: Point }), "<r/>")).toEqual(["required /r/x", "required /r/y"]);
    expect(issuesOf(root({ at: Point.optional() }), doc("x1"))).toMatchObject([{ path: ["at", "y"] }]);
    expect(placesOf(root({ at: Point }), doc("x1 y2 x3"))).toEqual(["unexpected /r/x[2]"]);
  });

  test("a run may have optional fields, arrays, choices and groups", () => {
    const inner = group({ p: int.optional(), q: int });
    const schema = root({
      all: group({
        a: int,
        b: int.array(),
        c: xml.choice({ d: int, e: int }).optional(),
        inner: inner.array(),
      }).array(),
      n: int,
    });
    expectBinding(schema, doc("a1 b2 b3 a4 e5 q6 p7 q8 n9 a0"), {
      all: [
        { a: 1, b: [2, 3], inner: [] },
        { a: 4, b: [], c: { kind: "e", value: 5 }, inner: [{ q: 6 }, { p: 7, q: 8 }] },
        { a: 0, b: [], inner: [] },
      ],
      n: 9,
    });
  });

  test("a run may have a tuple", () => {
    const schema = root({ all: group({ n: int, c: z.tuple([int, z.string()]) }).array() });
    expectBinding(schema, doc("n1 c2 c3 n4 c5 c6"), {
      all: [
        { n: 1, c: [2, "3"] },
        { n: 4, c: [5, "6"] },
      ],
    });
  });

  test("names may come again where their place tells them apart", () => {
    expectBinding(ordered({ from: Point, to: Point, y: int }), doc("x1 y2 x3 y4 y5"), {
      from: points[0],
      to: points[1],
      y: 5,
    });
    expectBinding(root({ all: Point.array(), y: int }), doc("x1 y2 y5 x3 y4"), { all: points, y: 5 });
  });

  test("a group may be a branch, the content of an element, and a field of a content model", () => {
    const steps = xml.choice({ move: Point, turn: group({ a: int, y: int }).array() }).array();
    expectBinding(root({ steps }), doc("x1 y2 a3 y4 a5 y6"), {
      steps: [
        { kind: "move", value: points[0] },
        {
          kind: "turn",
          value: [
            { a: 3, y: 4 },
            { a: 5, y: 6 },
          ],
        },
      ],
    });
    expectBinding(xml.element("r", Point.array()), doc("x1 y2 x3 y4"), points);
    const either = ordered(
      { at: group({ kind: int, y: int }).optional(), n: int.optional() },
      { content: { choice: ["at", "n"] } },
    );
    expectBinding(either, "<r><kind>1</kind><y>2</y></r>", either.parse({ at: { kind: 1, y: 2 } }));
    expect(xml.safeParse(either, "<r><kind>1</kind><y>2</y><n>3</n></r>").success).toBe(false);
  });

  test("the object keeps its free order where it is not a group", () => {
    const Plain = z.object({ x: int, y: int });
    expectBinding(root({ a: xml.group(Plain), b: Plain }), "<r><x>1</x><y>2</y><b><y>4</y><x>3</x></b></r>", {
      a: points[0],
      b: points[1],
    });
  });

  test("a child that the enclosing object's catchall takes ends a run", () => {
    const schema = xml.element("r", z.object({ at: group({ x: int, y: int.optional() }) }).catchall(int));
    expect(xml.parse(schema, doc("x1 u2"), { unknownElements: "ignore" })).toEqual({ at: { x: 1 }, u: 2 });
  });

  test("what is passed over does not end a run", () => {
    expect(xml.parse(Line, doc("x1 u0 y2 u0 x3 y4"), { unknownElements: "ignore" })).toEqual({ points });
    expect(xml.parse(Line, doc("X1 y2 x3 Y4"), { ignoreCase: true })).toEqual({ points });
    expect(xml.parse(Line, doc("x1 y2 x y x3 y4"), { emptyAsAbsent: true })).toEqual({ points });
  });

  test("hot types, streams and asynchronous checks give the same", async () => {
    const Rows = xml.element("rows", Line.array());
    const rows = Array.from({ length: 300 }, (_, n) => ({ points, n }));
    const text = write(Rows, rows);
    expect(text).toContain(doc("x1 y2 x3 y4 n299"));
    expect(xml.parse(Rows, text)).toEqual(rows);
    expect(json.parse(Rows, json.stringify(Rows, rows))).toEqual(rows);
    const streamed = [];
    for await (const row of xml.stream(Line, text, { path: "/rows/r" })) streamed.push(row);
    expect(streamed).toEqual(rows);
    const later = (async function* () {
      yield* points;
    })();
    expect(await new Response(xml.toStream(Line, { points: later }, { declaration: false })).text()).toBe(
      doc("x1 y2 x3 y4"),
    );
    const checked = root({ points: Point.refine(async ({ x }) => x < 3).array() });
    expect((await xml.safeParseAsync(checked, doc("x1 y2 x3 y4"))).error.issues).toMatchObject([
      { path: ["points", 1] },
    ]);
  });
});

describe("issues", () => {
  const summary = (schema, words) =>
    issuesOf(schema, lines(words)).map(({ path, xml }) => `${path.join(".")} ${xml.path} ${xml.line}:${xml.column}`);

  test("a bad value is at its element, and a missing one at the start of its run", () => {
    expect(summary(Line, "x1 yz x3 y4")).toEqual(["points.0.y /r/y[1] 3:3"]);
    expect(summary(Line, "x1 y2 x3 x5 y6")).toEqual(["points.1.y /r/x[2] 4:3"]);
    expect(summary(Line, "x1 y2 y4")).toEqual(["points.1.x /r/y[2] 4:3"]);
    expect(issuesOf(Line, doc("u1"))[0].message).toContain("Expected <x>, <n> or the end");
    expect(issuesOf(Line, doc("x1"))[0].message).toBe("Expected the element <y>, found none");
  });

  test("a run is in key order, whatever the options", () => {
    const messages = issuesOf(Line, doc("y2 x1"), { order: "any" }).map(({ message }) => message);
    expect(messages).toEqual(["Expected <x> before <y>, found it after"]);
  });

  test("text and unknown elements are told of once", () => {
    expect(issuesOf(Line, "<r>a<x>1</x>b<y>2</y>c</r>")).toHaveLength(3);
    expect(placesOf(Line, doc("x1 u0 y2 v0"))).toEqual(["unexpected /r/u[1]", "unexpected /r/v"]);
  });

  test("the path of a refinement leads into the right run", () => {
    const own = root({ points: Point.refine(({ y }) => y < 4, { path: ["y"] }).array() });
    const outer = Line.refine(() => false, { path: ["points", 1, "y"] });
    for (const schema of [own, outer]) expect(summary(schema, "x1 y2 x3 y4")).toEqual(["points.1.y /r/y[2] 5:3"]);
    expect(refusal(() => write(Line, { points: [points[0], { x: 1, y: "z" }] }))).toMatchObject([
      { path: ["points", 1, "y"], xml: { path: "/r/y[2]" } },
    ]);
  });

  const Endless = xml.group(
    z.object({
      a: int,
      get rest() {
        return Endless.optional();
      },
    }),
  );
  test.each([
    [root({ all: group({ x: int, y: int.optional() }).array(), y: int }), /cannot be told from what follows it: <y>/],
    [ordered({ all: Point.array(), x: int }), /cannot be told from what follows it: <x>/],
    [root({ all: group({ x: int.array(), y: int.optional() }).array() }), /may have no elements/],
    [root({ all: group({ x: int, rest: xml.any().array() }).array() }), /cannot be told/],
    [root({ one: xml.choice({ a: Point, b: group({ x: int, z: int }) }) }), /cannot be told/],
    [root({ at: group({ x: xml.attribute(int) }) }), /"at.x" is in an xml.group, which holds only elements/],
    [root({ text: xml.mixed({ at: Point }) }), /in mixed content/],
    [root({ at: Point.catchall(int) }), /takes unknown keys/],
    [root({ at: Point.and(group({ z: int })) }), /extend/],
    [root({ at: Point.nullable() }), /is nullable/],
    [root({ at: Endless }), /contains itself/],
  ])("a schema that cannot be read is refused: %#", (schema, message) => {
    expect(() => xml.parse(schema, "<r/>")).toThrow(message);
  });
});

describe("editing", () => {
  test("runs are changed, added, removed and moved with their spelling", () => {
    const edited = (change) => xml.edit(Line, lines("x01 y02 x03 y04 n0"), ({ points }) => void change(points));
    expect(edited((all) => Object.assign(all[1], { y: 5 }))).toBe(lines("x01 y02 x03 y5 n0"));
    expect(edited((all) => all.splice(1, 0, { x: 5, y: 6 }))).toBe(lines("x01 y02 x5 y6 x03 y04 n0"));
    expect(edited((all) => all.shift())).toBe(lines("x03 y04 n0"));
    expect(edited((all) => all.reverse())).toBe(lines("x03 y04 x01 y02 n0"));
  });

  test("a default is written only where it changes", () => {
    const schema = root({ all: group({ x: int, y: int.default(0) }).array() });
    const after = xml.edit(schema, lines("x1 y0 x2 x3"), ({ all }) => void Object.assign(all[2], { y: 7 }));
    expect(after).toBe(lines("x1 y0 x2 x3 y7"));
  });
});

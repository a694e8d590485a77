import { expectTypeOf } from "vitest";
import { type Draft, xml } from "xmlzod";
import * as z from "zod";

const Tagged = z.object({ tags: z.string().array(), n: z.int().default(1) });
const Row = xml.element(
  "row",
  z.object({
    pair: z.tuple([z.string(), Tagged]),
    rest: z.tuple([z.string()], z.int()).readonly(),
    filled: z.tuple([z.int(), z.int().default(1), z.string().optional()]),
    set: z.set(z.int()).readonly(),
  }),
);
const row = { pair: ["a", {}], rest: ["a", 1, 2], filled: [1] } as const;
xml.stringify(Row, row);
xml.stringify(Row, { ...row, filled: [1, 2, "a"], set: new Set([1]) });
xml.stringify(Row, xml.parse(Row, ""));
// @ts-expect-error: the positions are swapped
xml.stringify(Row, { ...row, pair: [{}, "a"] });
// @ts-expect-error: an item is missing
xml.stringify(Row, { ...row, pair: ["a"] });
// @ts-expect-error: the rest is numbers
xml.stringify(Row, { ...row, rest: ["a", "b"] });
// @ts-expect-error: a tuple that needs an item cannot be left out
xml.stringify(Row, { pair: row.pair, filled: row.filled });
// @ts-expect-error: an array is no set
xml.stringify(Row, { ...row, set: [1] });

xml.edit(Row, "", (value) => {
  expectTypeOf(value.pair).toEqualTypeOf<[string, { tags: string[]; n: number }]>();
  expectTypeOf(value.rest).toEqualTypeOf<[string, ...number[]]>();
  expectTypeOf(value.set).toEqualTypeOf<Set<number>>();
});

const Both = Tagged.and(z.object({ id: z.int() }));
expectTypeOf<Draft<typeof Both>>().toEqualTypeOf<{ id: number; tags?: readonly string[]; n?: number }>();

const Loose = xml.element("r", z.looseObject({ id: z.int(), ...Tagged.shape }));
xml.stringify(Loose, { id: 1, extra: true });
// @ts-expect-error: a declared key is missing
xml.stringify(Loose, { extra: true });

const Counts = xml.element("r", z.object({ shop: z.string(), ...Tagged.shape }).catchall(z.int()));
xml.stringify(Counts, { shop: "a", tea: 1 });
// @ts-expect-error: an extra is a number
xml.stringify(Counts, { shop: "a", tea: true });
// @ts-expect-error: a declared key keeps its own type
xml.stringify(Counts, { shop: 1 });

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

// In an edit, arrays take drafts. All else has the type that it is read with.
class Money {
  readonly #cents = 0;
  get cents(): number {
    return this.#cents;
  }
}
const price = z.codec(z.string(), z.instanceof(Money), { decode: () => new Money(), encode: String });
const Cart = xml.element(
  "cart",
  z.object({
    lines: Tagged.extend({ price, parts: xml.choice({ a: Tagged, b: z.int() }).array() }).array(),
    plain: z.object({ id: z.int() }).array(),
    rest: xml.any({ processContents: "skip" }).array(),
  }),
);
xml.edit(Cart, "", (cart) => {
  cart.lines.push({ price: new Money() });
  cart.lines[0].parts.splice(0, 1, { kind: "a", value: {} });
  cart.lines[0].parts = [{ kind: "b", value: 1 }];
  cart.rest.unshift({ qname: "a" });
  cart.rest[0].children.push({ qname: "b" });
  expectTypeOf(cart.lines[0].price).toEqualTypeOf<Money>();
  expectTypeOf(cart.lines[0].tags).toEqualTypeOf<string[]>();
  expectTypeOf(cart.plain).toEqualTypeOf<{ id: number }[]>();
  expectTypeOf(cart).toExtend<z.infer<typeof Cart>>();
  // @ts-expect-error: a required key is missing
  cart.lines.push({ n: 1 });
  // @ts-expect-error: an assignment takes a whole item
  cart.lines[0] = { price: new Money() };
});

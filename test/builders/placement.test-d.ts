import { expectTypeOf } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import * as mini from "zod/mini";

// The builders take any schema. An object in an attribute has a JSON form, and a narrower parameter type would also
// make the compiler resolve a recursive getter too soon.

const optionalAttribute = <T extends z.ZodType>(schema: T) => xml.attribute(schema).optional();
const anyText = <T extends z.core.SomeType>(schema: T) => xml.text(schema);
const Point = z.object({ x: z.int() });
const FromText = z.codec(z.string(), Point, { decode: (text) => ({ x: Number(text) }), encode: ({ x }) => `${x}` });

const Tree = z.object({
  generic: optionalAttribute(z.int()),
  list: xml.attribute("l", xs.token().array().optional()),
  small: xml.attribute(mini.optional(mini.string())),
  lazy: xml.attribute(z.lazy(() => z.boolean())),
  codec: anyText(FromText),
  onlyJson: xml.attribute(Point),
  get next() {
    return xml.attribute(Tree).optional();
  },
});

interface Expected {
  generic?: number | undefined;
  list?: string[] | undefined;
  small?: string | undefined;
  lazy: boolean;
  codec: { x: number };
  onlyJson: { x: number };
  next?: Expected | undefined;
}

expectTypeOf<z.output<typeof Tree>>().toEqualTypeOf<Expected>();

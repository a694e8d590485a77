import { expectTypeOf } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import type * as z from "zod";

interface Net {
  id: string;
  places: string[];
}

const set = await loadXsd("net.xsd");

expectTypeOf(xml.parse(set.element("net"), "")).toBeUnknown();
expectTypeOf(xml.parse(set.element<Net>("net"), "")).toEqualTypeOf<Net>();
xml.stringify(set.element<Net>("net"), { id: "a" });

// @ts-expect-error the writer holds a value to the type that was given
xml.stringify(set.element<Net>("net"), { id: 1 });
// @ts-expect-error a type is claimed only by naming it in the call
set.element("net") satisfies z.ZodType<Net>;

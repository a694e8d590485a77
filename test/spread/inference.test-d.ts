import { expectTypeOf } from "vitest";
import { type Draft, xml } from "xmlzod";
import * as z from "zod";

const Point = xml.group(z.object({ x: z.int(), y: z.int().default(0) }));
const Settings = xml.entries("p", z.object({ retries: z.int().default(1), host: z.string() }), {
  key: "@name",
  value: "@value",
});
const Counts = xml.entries("c", z.record(z.string(), z.int()), { key: "@name" });
const Root = xml.element("r", z.object({ points: Point.array(), settings: Settings, counts: Counts.optional() }));

expectTypeOf(xml.parse(Root, "")).toEqualTypeOf<{
  points: { x: number; y: number }[];
  settings: { retries: number; host: string };
  counts?: Record<string, number> | undefined;
}>();
expectTypeOf<Draft<typeof Settings>>().toEqualTypeOf<{ retries?: number; host: string }>();
expectTypeOf<Draft<typeof Point>>().toEqualTypeOf<{ x: number; y?: number }>();
xml.stringify(Root, { settings: { host: "a" } });

// @ts-expect-error: a group is made of an object
xml.group(z.string());
// @ts-expect-error: .optional() goes after the builder
xml.entries("c", z.record(z.string(), z.int()).optional(), { key: "@name" });

const Value = xml.choice({
  int: z.int(),
  get struct() {
    return xml.element(xml.entries("member", z.record(z.string(), Value), { key: "name", value: "value" }));
  },
  get dict() {
    return xml.element(xml.group(z.object({ key: z.string(), value: Value })).array());
  },
});
const value = xml.parse(Value, "");
if (value.kind === "struct") expectTypeOf(value.value.a.kind).toEqualTypeOf<"int" | "struct" | "dict">();
if (value.kind === "dict") expectTypeOf(value.value[0].value.kind).toEqualTypeOf<"int" | "struct" | "dict">();

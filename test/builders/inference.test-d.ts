import { expectTypeOf } from "vitest";
import {
  type AnyElement,
  type DerivedElement,
  type Draft,
  json,
  type XmlDateTime,
  type XmlIssue,
  xml,
  xs,
} from "xmlzod";
import * as z from "zod";

const Line = z.object({
  sku: xml.attribute(z.string()),
  quantity: xml.element("qty", z.int().default(1)),
  tags: z.string().array(),
  note: z.string().optional(),
});
const Order = xml.element(
  "order",
  z.object({
    placed: xs.dateTime(),
    lines: xml.element("line", Line).array(),
    payment: xml.choice({
      card: z.object({ last4: xml.attribute(z.string()), holders: z.string().array() }),
      iban: z.string(),
    }),
  }),
);
declare const placed: XmlDateTime;

// What is inferred.
expectTypeOf(xml.parse(Order, "")).toEqualTypeOf<{
  placed: XmlDateTime;
  lines: { sku: string; quantity: number; tags: string[]; note?: string | undefined }[];
  payment: { kind: "card"; value: { last4: string; holders: string[] } } | { kind: "iban"; value: string };
}>();
expectTypeOf(json.parse(Order, "")).toEqualTypeOf<z.infer<typeof Order>>();
expectTypeOf(xml.codec(Order).parse("")).toEqualTypeOf<z.infer<typeof Order>>();
expectTypeOf(xml.safeParse(Order, "").error?.issues[0]).toEqualTypeOf<XmlIssue | undefined>();
expectTypeOf(xml.safeParse(Order, "").error?.issues.map((issue) => issue.xml.line)).toEqualTypeOf<
  (number | undefined)[] | undefined
>();
expectTypeOf(xml.safeParse(Order, "").error).toExtend<z.ZodError | undefined>();
expectTypeOf(xml.parseLenient(Order, "").value).toBeUnknown();
expectTypeOf(xml.stream(Line, [], { path: "/a/b" })).toExtend<AsyncIterable<z.infer<typeof Line>>>();

const Mixed = xml.mixed({ b: z.int() });
expectTypeOf<z.infer<typeof Mixed>>().toEqualTypeOf<(string | { kind: "b"; value: number })[]>();
const Derived = xml.derived({ A: z.int(), B: z.string() }, { default: "A" });
expectTypeOf<z.infer<typeof Derived>>().toEqualTypeOf<{ type: "A"; value: number } | { type: "B"; value: string }>();
const Open = z.object({ rest: xml.any().array(), more: xml.anyAttributes(), n: xml.xpath("a/@n", z.int()) });
expectTypeOf<z.infer<typeof Open>>().toEqualTypeOf<{
  rest: (AnyElement | DerivedElement)[];
  more: Record<string, string>;
  n: number;
}>();
expectTypeOf(xml.parse(xml.any({ processContents: "skip" }), "")).toEqualTypeOf<AnyElement>();

// Recursion through getters.
const Tree = xml.sequence({
  name: xml.attribute(z.string()),
  get children() {
    return xml.element("node", Tree).array();
  },
});
expectTypeOf<z.infer<typeof Tree>["children"][number]["children"][number]["name"]>().toBeString();
const Folder = z.object({
  get entries() {
    return xml.choice({ file: z.string(), folder: Folder }).array();
  },
});
expectTypeOf<z.infer<typeof Folder>["entries"][number]["kind"]>().toEqualTypeOf<"file" | "folder">();

// A draft may leave out arrays and defaults, at any depth.
xml.stringify(Order, { placed, payment: { kind: "card", value: { last4: "1" } } });
json.stringify(Order, { placed, lines: [{ sku: "a" }], payment: { kind: "iban", value: "x" } });
xml.stringify(Tree, { name: "a", children: [{ name: "b", children: [{ name: "c" }] }] });
xml.stringify(Folder, { entries: [{ kind: "folder", value: {} }] });
xml.stringify(Open, { n: 1, rest: [{ qname: "a", children: [{ qname: "b" }] }] });
expectTypeOf<z.infer<typeof Order>>().toExtend<Draft<typeof Order>>();
declare const lines: AsyncIterable<{ sku: string }>;
xml.toStream(Order, { placed, lines, payment: { kind: "iban", value: "x" } });

// Code that is generic in its schema can write what it has read.
export function copy<S extends z.ZodType>(schema: S, text: string): string {
  return xml.stringify(schema, xml.parse(schema, text));
}

// What is refused.
// @ts-expect-error a required field is missing
xml.stringify(Order, { payment: { kind: "iban", value: "x" } });
// @ts-expect-error a string is no XmlDateTime
xml.stringify(Order, { placed: "2024", payment: { kind: "iban", value: "x" } });
// @ts-expect-error the value is that of another branch
xml.stringify(Order, { placed, payment: { kind: "card", value: "x" } });
// @ts-expect-error no such field
xml.stringify(Line, { sku: "a", skew: 1 });
// @ts-expect-error only toStream takes an async iterable
xml.stringify(Order, { placed, lines, payment: { kind: "iban", value: "x" } });
// @ts-expect-error no such type
xml.derived({ A: z.int() }, { default: "B" });
// @ts-expect-error no such field
xml.sequence({ a: z.int() }, { content: { choice: ["a", "b"] } });
// @ts-expect-error no such option
xml.attribute(z.int(), { wrapper: "w" });
// @ts-expect-error no such value
xml.parse(Order, "", { unknownElements: "keep" });

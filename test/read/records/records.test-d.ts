import { expectTypeOf } from "vitest";
import { type XmlRecord, xml } from "xmlzod";
import * as z from "zod";

type Yielded<G> = G extends AsyncGenerator<infer T, void> ? T : never;

const Entry = z.object({ n: z.int() });
const Statement = z.object({ id: z.string(), entry: Entry.array(), "a.b": z.int().array().optional() });
const Body = z.object({ stmt: Statement.nullable().array() });
const Other = z.object({ other: z.int() });
const Section = z.object({
  get section() {
    return Section.array();
  },
});
const Bank = xml.element(
  "bank",
  z.object({
    body: Body.optional(),
    list: xml.element("list", xml.element("i", z.string()).array()),
    frames: xml.choice({ a: Statement, b: Other }).array(),
    tree: Section,
  }),
);
type Parent<S extends z.ZodType> = Partial<z.output<S>>;

const entries = xml.records(Bank, [""], "body.stmt.entry");
expectTypeOf<Yielded<typeof entries>["value"]>().toEqualTypeOf<{ n: number }>();
expectTypeOf<Yielded<typeof entries>["parents"]>().toEqualTypeOf<
  [Parent<typeof Bank>, Parent<typeof Body>, Parent<typeof Statement>]
>();

const statements = xml.records(Bank, [""], "body.stmt", { onError: (error) => error.issues[0].xml.path });
expectTypeOf<Yielded<typeof statements>["value"]>().toEqualTypeOf<z.output<typeof Statement> | null>();

const wrapped = xml.records(Bank, [""], "list");
expectTypeOf<Yielded<typeof wrapped>>().toEqualTypeOf<XmlRecord<string, [Parent<typeof Bank>]>>();

const dotted = xml.records(Bank, [""], "body.stmt.a.b");
expectTypeOf<Yielded<typeof dotted>["value"]>().toEqualTypeOf<number>();

// Only the branches that have the path are left.
const chosen = xml.records(Bank, [""], "frames.value.entry");
expectTypeOf<Yielded<typeof chosen>["parents"][1]["kind"]>().toEqualTypeOf<"a" | undefined>();
expectTypeOf<Yielded<typeof chosen>["parents"][2]>().toEqualTypeOf<Parent<typeof Statement>>();

const recursive = xml.records(Bank, [""], "tree.section.section");
expectTypeOf<Yielded<typeof recursive>["value"]>().toEqualTypeOf<z.output<typeof Section>>();

const items = xml.records(xml.element("list", xml.element("i", z.int()).array()), [""], "");
expectTypeOf<Yielded<typeof items>>().toEqualTypeOf<XmlRecord<number, []>>();

declare const loaded: z.ZodType;
declare const computed: string;
expectTypeOf(xml.records(loaded, [""], "any.path")).toEqualTypeOf<AsyncGenerator<XmlRecord, void>>();
expectTypeOf(xml.records(Bank, [""], computed)).toEqualTypeOf<AsyncGenerator<XmlRecord, void>>();

// @ts-expect-error: there is no such key
xml.records(Bank, [""], "body.stmts.entry");
// @ts-expect-error: it does not repeat
xml.records(Bank, [""], "body");
// @ts-expect-error: nor does this
xml.records(Bank, [""], "body.stmt.id");
// @ts-expect-error: a choice has its branch under `value`
xml.records(Bank, [""], "frames.entry");
// @ts-expect-error: the root is no array
xml.records(Bank, [""], "");

import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { seeded } from "../../text/mutations.js";
import { compare, damaged, effort } from "./parity.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const later = (test) => async (value) => test(value);
const Entry = z.object({ n: xml.attribute(z.int()), note: z.string().optional() });
const entries = (...numbers) => numbers.map((n) => `\n  <entry n="${n}"><note>é${n}</note></entry>`).join("");

const Bank = xml.element(
  "bank",
  xml.sequence({
    version: xml.attribute(z.int().default(1)),
    head: z.object({ id: z.int() }),
    stmt: xml
      .sequence({
        currency: xml.attribute(z.string().length(3).default("EUR")),
        account: z.string(),
        balance: z
          .object({ sum: z.int() })
          .array()
          .min(1)
          .max(2)
          .refine(([first]) => first?.sum !== 0, { path: [0, "sum"] }),
        entry: Entry.array().min(1).max(3),
        total: z.int(),
      })
      .nullable()
      .array()
      .length(2),
    trailer: z.string(),
  }),
  { namespace: "urn:bank" },
);
const statement = (...numbers) =>
  `\n<stmt><account>a</account><balance><sum>1</sum></balance><balance><sum>0</sum></balance>${entries(...numbers)}<total>3</total></stmt>`;
const bank = `<bank xmlns="urn:bank"><head><id>1</id></head>${statement(1, 2, 3)}${statement(4)}<trailer>t</trailer></bank>`;

const keyed = (Text) =>
  xml.element(
    "net",
    z.object({
      first: xml.attribute(xs.IDREF().optional()),
      zone: xml
        .element(
          z.object({
            code: xml.attribute(Text),
            stop: z
              .object({
                id: xml.attribute(xs.ID()),
                code: xml.attribute(z.int()),
                next: xs.IDREF().optional(),
                name: Text,
                near: z.object({ text: xml.text(xs.IDREFS()) }).optional(),
                to: z.int().array(),
              })
              .array(),
          }),
          { constraints: [{ kind: "unique", name: "name", selector: "stop", fields: ["name"] }] },
        )
        .array(),
    }),
    {
      constraints: [
        { kind: "key", name: "code", selector: "zone/stop", fields: ["@code"] },
        { kind: "unique", name: "zone", selector: "zone", fields: ["@code"] },
        { kind: "keyref", name: "to", refer: "code", selector: ".//to", fields: ["."] },
      ],
    },
  );
const stop = (n, to) =>
  `\n<stop id="s${n}" code="${n}"><next>s${to}</next><name>n${n}</name><near>s1 s6</near><to>${to}</to><to>1</to></stop>`;
const net = `<net first="s3"><zone code="a">${stop(1, 4)}${stop(2, 3)}${stop(3, 1)}</zone><zone code="b">${stop(4, 6)}${stop(5, 2)}${stop(6, 6)}</zone></net>`;

const Frame = z.object({ name: z.string().optional(), entry: Entry.array().max(2) });
const Section = z.object({
  title: z.string(),
  get section() {
    return z.lazy(() => Section).array();
  },
});

const CASES = [
  ["a sequence with bounds", Bank, bank, ["stmt.entry", "stmt"]],
  [
    "refinements of parents",
    xml.element(
      "r",
      z
        .object({
          box: xml.choice({
            a: z
              .object({
                list: z
                  .object({ n: z.int().min(1), entry: Entry.array() })
                  .refine(({ n, entry }) => n === entry.length, { path: ["n"] })
                  .nullable()
                  .array(),
              })
              .refine(later(({ list }) => list.length === 2)),
          }),
          lists: z.int(),
        })
        .refine(({ box, lists }) => box.value.list.length === lists, { path: ["lists"] }),
    ),
    `<r><a><list><n>2</n>${entries(1, 2)}</list><list><n>1</n>${entries(3)}</list></a><lists>2</lists></r>`,
    ["box.value.list.entry", "box.value.list"],
  ],
  ["IDs and keys", keyed(z.string().min(1)), net, ["zone.stop", "zone", "zone.stop.to"]],
  ["asynchronous checks", keyed(z.string().refine(later((text) => /^\w/.test(text)))), net, ["zone.stop", "zone"]],
  [
    "wrappers and optional fields",
    xml.element(
      "r",
      z.object({
        box: z
          .object({ list: xml.element("list", xml.element("entry", Entry).array().min(2).max(3)), n: z.int() })
          .optional(),
      }),
    ),
    `<r><box><list>${entries(1, 2, 3)}</list><n>1</n></box></r>`,
    ["box.list"],
  ],
  [
    "choices",
    xml.element(
      "r",
      z.object({
        frames: xml.element("frames", xml.choice({ a: Frame, b: Frame, c: z.int() }).array().max(3)),
        end: xml.choice({ a: Frame, c: z.int() }),
      }),
    ),
    `<r><frames><a>${entries(1, 2)}</a><c>1</c><b><name>x</name>${entries(3)}</b></frames><a>${entries(4)}</a></r>`,
    ["frames.value.entry", "frames", "end.value.entry"],
  ],
  [
    "derived types",
    xml.element(
      "r",
      z.object({
        frame: xml
          .derived(
            { Base: Frame, More: Frame.extend({ more: z.int() }), Other: z.object({ n: z.int() }) },
            { default: "Base" },
          )
          .array(),
      }),
    ),
    `<r ${XSI}><frame>${entries(1)}</frame><frame xsi:type="Other"><n>1</n></frame><frame xsi:type="More">${entries(2, 3)}<more>1</more></frame></r>`,
    ["frame.value.entry"],
  ],
  [
    "a content model",
    xml.element(
      "r",
      xml.sequence(
        { a: z.int().optional(), b: z.int().optional(), entry: Entry.array(), sum: z.int().array() },
        {
          content: {
            sequence: [
              { choice: ["a", "b"] },
              { sequence: [{ field: "entry", min: 1, max: 2 }, "sum"], min: 1, max: 3 },
            ],
          },
        },
      ),
    ),
    `<r><a>1</a>${entries(1, 2)}<sum>3</sum>${entries(3)}<sum>3</sum></r>`,
    ["entry", "sum"],
  ],
  [
    "groups, entries and a catchall beside the records",
    xml.element(
      "r",
      z.object({
        points: xml.group(z.object({ x: z.int(), y: z.int().refine(later((y) => y > 0)) })).array(),
        settings: xml.entries("set", z.record(z.string(), z.int().refine(later((n) => n > 0))), { key: "@name" }),
        box: z
          .object({
            entry: Entry.array(),
            tags: z
              .int()
              .refine(later((n) => n > 0))
              .array()
              .catch([]),
          })
          .catchall(z.int().refine(later((n) => n > 0))),
      }),
    ),
    `<r><x>1</x><y>2</y><x>3</x><y>4</y><set name="a">1</set><box><p>1</p><tags>1</tags>${entries(1, 2)}<q>2</q><tags>2</tags></box><set name="b">2</set></r>`,
    ["box.entry"],
  ],
  [
    "a recursive type",
    xml.element("doc", Section),
    `<doc><title>a</title>${"<section><title>b</title><section><title>c</title><section><title>d</title></section></section></section>".repeat(2)}</doc>`,
    ["section.section", "section.section.section"],
  ],
];

const OPTIONS = [
  {},
  { order: "any" },
  { unknownElements: "tell", unknownAttributes: "tell" },
  { unknownElements: "ignore", emptyAsAbsent: true },
  { emptyAsAbsent: "invalid" },
  { ignoreCase: true },
  { recover: true },
  { xinclude: true },
  { namespaceAliases: { "urn:b": "" } },
];

describe("xml.records agrees with xml.parse, at any chunk size", () => {
  test.each(CASES)(
    "on %s",
    async (name, schema, text, paths) => {
      const random = seeded(name.length);
      const counts = { valid: 0, invalid: 0, malformed: 0 };
      for (const path of paths)
        for (const options of OPTIONS) expect(await compare(random, schema, text, path, options)).toBe("valid");
      for (let round = 0; round < 120 * effort; round++) {
        const options = random(2) ? {} : OPTIONS[random(OPTIONS.length)];
        counts[await compare(random, schema, damaged(random, text), paths[random(paths.length)], options)]++;
      }
      expect(counts.invalid).toBeGreaterThan(30);
    },
    20_000 * effort,
  );
});

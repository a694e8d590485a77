import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { Alert } from "../../../examples/cap/schema.js";
import { GraphMl } from "../../../examples/dexpi/graphml.js";
import { PlantModel } from "../../../examples/dexpi/proteus/document.js";
import { Svg } from "../../../examples/dexpi/svg.js";
import { ClientMessage, ServerMessage } from "../../../examples/feed/protocol.js";
import { Message as Ndm } from "../../../examples/ndm/schema/index.js";
import { StandardNet } from "../../../examples/petriflow/schema.js";
import { Message as Uftp } from "../../../examples/uftp/schema/index.js";
import { alternatives } from "../../../src/assert/index.js";
import { toOpenApi } from "../../../src/http/index.js";
import { json, xml, xs } from "../../../src/index.js";
import { sample } from "../../../src/sample/index.js";
import { openApiReader } from "./reader.js";

const VERSIONS = ["3.1", "3.2"] as const;
const xmlOf = (schema, version?) => toOpenApi(schema, { version }).content["application/xml"].schema;
const inRoot = (shape, options?) => xml.element("r", z.object(shape), options);

const Node = z.object({
  id: xml.attribute(xs.long()),
  get nodes() {
    return xml.element("node", Node).array();
  },
});
const Money = z.object({ currency: xml.attribute(z.enum(["EUR", "USD"])), amount: xml.text(xs.decimal()) });

/** Each with the nodes that OpenAPI cannot describe, beside 3.1's text. */
const SHAPES = {
  simple: [xml.element("id", z.int().min(1))],
  scalars: [
    inRoot({
      long: xs.long(),
      day: xs.date(),
      moment: z.date(),
      level: xs.double(),
      raw: xs.hexBinary({ length: 2 }),
      bytes: xs.base64Binary(),
      name: xs.QName(),
      words: xml.attribute(z.array(z.int())),
      either: z.union([z.int(), z.literal("many")]),
      on: xml.attribute(z.boolean()),
      spelt: xs.date({ format: "%d/%m/%Y" }),
      padded: xs.long({ pattern: "\\d{6}" }),
      bit: xs.boolean({ pattern: "0|1" }),
      nil: z.enum(["a"]).nullable(),
      usual: z.int().default(3),
    }),
  ],
  namespaces: [
    inRoot(
      {
        lang: xml.attribute("xml:lang", z.string()),
        href: xml.attribute("{urn:link}href", z.string()),
        own: z.string(),
        other: xml.element("{urn:other}own", z.int()),
        bare: xml.element("bare", z.string(), { namespace: "" }),
      },
      { namespace: "urn:main" },
    ),
  ],
  arrays: [
    inRoot({
      flat: z.int().array().min(1),
      wrapped: xml.element("tags", xml.element("tag", z.string()).array().max(3)).nullable(),
      pair: z.tuple([z.int(), z.boolean()]),
      set: z.set(z.int()),
      only: xml.element("box", xml.choice({ in: z.int(), out: z.int() })),
    }),
  ],
  text: [inRoot({ price: Money, tax: Money.nullable(), all: xml.element("part", Money).array() })],
  recursive: [xml.element("node", Node)],
  choices: [
    inRoot({
      pay: xml.choice({ card: z.string(), cash: Money }),
      steps: xml.choice({ up: z.int(), down: z.int().array() }).array(),
      points: xml.group(z.object({ x: z.int(), y: z.int() })).array(),
    }),
  ],
  twice: [
    xml.element(
      "r",
      xml.sequence(
        { a: z.int(), b: z.string(), again: xml.element("a", z.boolean()) },
        { content: { sequence: ["a", "b", "again"] } },
      ),
    ),
  ],
  mixed: [xml.element("p", xml.mixed({ b: z.string(), i: z.int() }))],
  unions: [
    inRoot({
      union: z.union([z.object({ a: z.int() }), z.object({ b: z.boolean() })]),
      shape: xml.derived({ Circle: z.object({ r: z.int() }), Square: z.object({ side: z.int() }), Count: z.int() }),
    }),
  ],
  entries: [
    inRoot({
      settings: xml.entries("set", z.object({ retries: z.int(), on: z.boolean() }), { key: "@name", value: "@value" }),
      labels: xml.entries("label", z.record(z.string(), z.string()), { key: "@lang" }),
      sizes: xml.entries("size", z.record(z.string(), z.int()), { key: "of", value: "is" }),
    }),
  ],
  roots: [xml.choice({ ping: z.object({ n: z.int() }), pong: z.string() })],
  open: [inRoot({ known: z.int(), map: z.record(z.string(), z.int()), rest: xml.any().array() }), /./],
};

const EXAMPLES = { Alert, GraphMl, PlantModel, Svg, ClientMessage, ServerMessage, Ndm, StandardNet, Uftp };

function documentOf(bodies, version) {
  const path = ({ content }) => ({
    post: { requestBody: { content }, responses: { 200: { description: "", content } } },
  });
  return {
    openapi: `${version}.0`,
    info: { title: "Test", version: "1" },
    paths: Object.fromEntries(bodies.map((body, index) => [`/${index}`, path(body)])),
    components: { schemas: Object.assign({}, ...bodies.map(({ schemas }) => schemas)) },
  };
}

describe.each(VERSIONS)("toOpenApi for %s", (version) => {
  test.each(Object.entries(SHAPES))("describes every node that is written: %s", (_, [schema, undescribed]) => {
    const read = openApiReader(toOpenApi(schema, { version }));
    for (let seed = 0; seed < 8; seed++) {
      const text = xml.stringify(schema, sample(schema, { seed }));
      const { errors, unread } = read(text);
      expect(errors, text).toEqual([]);
      const missed = unread.filter((name) => !undescribed?.test(name) && (version === "3.2" || name !== "#text"));
      expect(missed, text).toEqual([]);
    }
  });

  const kind = xml.attribute(z.string());
  const Sized = alternatives({ Count: z.object({ kind, n: z.int() }), Name: z.object({ kind, s: z.string() }) }, [
    { test: "@kind = 'n'", type: "Count" },
    { type: "Name" },
  ]);

  test.each([
    ["a type that an alternative selects", Sized, '<a kind="n"><n>1</n></a>'],
    ["an empty element with a default", z.int().default(1), "<a/>"],
    ["an optional text", z.object({ n: xml.text(z.int().optional()) }), "<a/>"],
    ["a Date with no time", z.date(), "<a>2024-05-17</a>"],
    ["a Date with no offset", z.date(), "<a>2024-05-17T09:30:00</a>"],
    ["the end of a day", xs.dateTime(), "<a>2024-05-17T24:00:00Z</a>"],
    ["the same as a time", xs.time(), "<a>24:00:00</a>"],
    ["infinity with a sign", xs.double(), "<a>+INF</a>"],
    ["a field's name in a wildcard", z.object({ n: z.int(), any: xml.any().array() }), "<a><n>1</n><n>x</n></a>"],
    [
      "an array's name in a later wildcard",
      xml.sequence({ n: z.int().array().max(1), m: z.int(), any: xml.any().array() }),
      "<a><n>1</n><m>2</m><n><b/></n></a>",
    ],
    [
      "one item that is two elements",
      xml.element("a", xml.choice({ n: z.int().array() }).array().max(1)),
      "<a><n>1</n><n>2</n></a>",
    ],
  ])("allows %s, as the schema does", (_, a, child) => {
    const [schema, text] = [inRoot({ a }), `<r>${child}</r>`];
    expect(xml.safeParse(schema, text).error).toBeUndefined();
    expect(openApiReader(toOpenApi(schema, { version }))(text).errors).toEqual([]);
  });

  test("refuses documents that the schema refuses", () => {
    const Order = inRoot(
      {
        id: xml.attribute(xs.int()),
        tags: xml.element(
          "tags",
          xml
            .element("tag", xs.decimal({ fractionDigits: 1 }))
            .array()
            .length(1),
        ),
      },
      { namespace: "urn:o" },
    );
    const read = openApiReader(toOpenApi(Order, { version }));
    const verdict = (text) => [read(text).errors.length === 0, xml.safeParse(Order, text).success];
    expect(verdict('<r xmlns="urn:o" id="1"><tags><tag>+01.5</tag></tags></r>')).toEqual([true, true]);
    for (const text of [
      '<r id="1"><tags><tag>1</tag></tags></r>',
      '<r xmlns="urn:o"><id>1</id><tags><tag>1</tag></tags></r>',
      '<r xmlns="urn:o" id="x"><tags><tag>1</tag></tags></r>',
      '<r xmlns="urn:o" id="1"><tag>1</tag></r>',
      '<r xmlns="urn:o" id="1"><tags><tag>1.55</tag></tags></r>',
      '<r xmlns="urn:o" id="1"><tags><tag>1</tag><tag>2</tag></tags></r>',
    ])
      expect(verdict(text), text).toEqual([false, false]);
  });

  test("gives a valid document for all these shapes and for the applications' schemas", async () => {
    const all = [...Object.values(SHAPES).map(([schema]) => schema), ...Object.values(EXAMPLES)];
    const bodies = all.map((schema) => toOpenApi(schema, { version }));
    const document = documentOf(bodies, version);
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });

    // That validator does not look into schemas.
    const ajv = new Ajv2020({ strict: false });
    for (const { content, schemas } of bodies) {
      for (const [name, schema] of Object.entries(schemas)) expect(document.components.schemas[name]).toEqual(schema);
      const parts = [...Object.values(schemas), ...Object.values(content).map(({ schema }) => schema)];
      expect(parts.filter((part) => !ajv.validateSchema(part))).toEqual([]);
    }
  });
});

describe("toOpenApi", () => {
  test.each(Object.entries(EXAMPLES))("describes both forms of the samples of %s", (_, schema) => {
    const { content, schemas } = toOpenApi(schema, { version: "3.2" });
    const read = openApiReader({ content, schemas });
    const ajv = new Ajv2020({ strict: false, validateFormats: false, inlineRefs: false, code: { optimize: false } });
    const validate = ajv.compile({ ...content["application/json"].schema, components: { schemas } });
    for (let seed = 0; seed < 3; seed++) {
      const value = sample(schema, { seed });
      expect(read(xml.stringify(schema, value)).errors).toEqual([]);
      expect(validate(json.encode(schema, value)) || validate.errors).toBe(true);
    }
  });

  const Pet = xml.element(
    "pet",
    z.object({
      id: xml.attribute(z.boolean()).describe("Its id"),
      urls: xml.element("photos", xml.element("url", z.string()).array()),
      price: z.object({ unit: xml.attribute(z.string()), amount: xml.text(z.string()) }).optional(),
    }),
    { namespace: "urn:pets" },
  );
  const named = (name, more) => ({ name, namespace: "urn:pets", ...more });

  test("uses attribute and wrapped in 3.1, and leaves out text", () => {
    const { xml: root, properties } = xmlOf(Pet);
    expect(root).toEqual(named("pet"));
    expect(properties.id).toEqual({ type: "boolean", description: "Its id", xml: { name: "id", attribute: true } });
    expect(properties.urls).toEqual({
      type: "array",
      xml: named("photos", { wrapped: true }),
      items: { type: "string", xml: named("url") },
    });
    expect(Object.keys(properties.price.properties)).toEqual(["unit"]);
  });

  test("uses nodeType in 3.2, and never with the keywords that it replaces", () => {
    const { properties } = xmlOf(Pet, "3.2");
    expect(properties.id.xml).toEqual({ name: "id", nodeType: "attribute" });
    expect(properties.urls.xml).toEqual(named("photos", { nodeType: "element" }));
    expect(properties.price.properties.amount).toEqual({ type: "string", xml: { nodeType: "text" } });
  });

  test("gives a prefix where a default namespace would be wrong, and no relative namespace", () => {
    const { xml: root, properties } = xmlOf(SHAPES.namespaces[0]);
    expect(root.prefix).toBeTypeOf("string");
    expect(properties.lang.xml.prefix).toBe("xml");
    expect(new Set([root.prefix, properties.href.xml.prefix, properties.other.xml.prefix]).size).toBe(3);
    expect(xmlOf(inRoot({}, { namespace: "ours" })).xml).toEqual({ name: "r" });
  });

  test("names components validly, and differently for different types of one name", () => {
    const twice = (type) => {
      const Part = xml.element("größe.x", z.object({ type }));
      return toOpenApi(inRoot({ a: z.object({ p: Part }), b: z.object({ p: Part }) }));
    };
    const names = [z.int(), z.string()].flatMap((type) => Object.keys(twice(type).schemas));
    expect(new Set(names).size).toBe(4);
    for (const name of names) expect(name).toMatch(/^[a-zA-Z0-9._-]+$/);
  });

  test("describes all the JSON that is taken, so a default need not be there", () => {
    const { content } = toOpenApi(
      inRoot({ a: z.int(), b: z.int().default(1), c: z.int().array(), d: z.int().array().min(1) }),
    );
    expect(content["application/json"].schema.required).toEqual(["a", "d"]);
  });

  test("refuses another version", () => {
    expect(() => toOpenApi(Pet, { version: "3.0" })).toThrow('Expected the version "3.1" or "3.2", found "3.0"');
  });
});

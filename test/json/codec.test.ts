import swagger from "@fastify/swagger";
import { createRoute, OpenAPIHono } from "@hono/zod-openapi";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import Fastify from "fastify";
import { jsonSchemaTransform, serializerCompiler, validatorCompiler } from "fastify-type-provider-zod";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { json, xml, xs } from "../../src/index.js";
import { sample } from "../../src/sample/index.js";

const Node = z.object({
  id: xml.attribute(xs.long()),
  get nodes() {
    return xml.element("node", Node).array();
  },
});
const Tree = xml.element("node", Node);
const Money = z.object({
  currency: xml.attribute(z.string().default("EUR")),
  amount: xml.text(xs.decimal({ minExclusive: "0" })),
});
const Order = xml.element(
  "order",
  z.object({
    id: xml.attribute(z.bigint()),
    day: xs.date(),
    moment: z.date(),
    bytes: xs.base64Binary(),
    rate: z.number().positive().nullable(),
    price: Money,
    tax: Money.optional(),
    pay: xml.choice({ card: z.string(), cash: xs.long() }),
    shape: xml.derived({ Circle: z.object({ r: z.int() }), Square: z.object({ side: xs.decimal() }) }),
    pair: z.tuple([xs.date(), z.int()]),
    codes: z.set(xs.long()),
    settings: xml.entries("set", z.object({ retries: xs.long() }), { key: "@name", value: "@value" }),
    tree: Tree,
  }),
);
const SCHEMAS = Object.entries({ Order, Tree });
const LAX = { strict: false, validateFormats: false };

/** JSON with one value of the wrong type, for each value that it has. */
function* spoilt(data) {
  if (typeof data !== "object" || data === null) return yield { wrong: [] };
  for (const [key, part] of Object.entries(data))
    for (const wrong of spoilt(part)) yield Object.assign(Array.isArray(data) ? [] : {}, data, { [key]: wrong });
}

describe("json.codec", () => {
  test.each(SCHEMAS)("goes both ways for %s", (_, schema) => {
    const codec = json.codec(schema);
    for (let seed = 0; seed < 5; seed++) {
      const value = sample(schema, { seed });
      const sent = JSON.stringify(z.encode(codec, value));
      expect(sent).toBe(json.stringify(schema, value));
      expect(z.decode(codec, JSON.parse(sent))).toEqual(value);
    }
  });

  test("gives issues their paths in both directions, within another schema too", () => {
    const outer = z.object({ data: json.codec(Tree) });
    const path = ["data", "nodes", 0, "id"];
    expect(outer.safeParse({ data: { id: "1", nodes: [{ id: "x" }] } }).error.issues).toMatchObject([{ path }]);
    expect(z.safeEncode(outer, { data: { id: 1n, nodes: [{ id: "x" }] } }).error.issues).toMatchObject([{ path }]);
    expect(outer.safeParse({}).success).toBe(false);
  });

  test("runs the user's codecs once, and takes read options", () => {
    const doubled = z.codec(z.int(), z.int(), { decode: (n) => n * 2, encode: (n) => n / 2 });
    const codec = json.codec(z.object({ n: doubled }), { unknownKeys: "error" });
    expect([z.decode(codec, { n: 2 }), z.encode(codec, { n: 2 })]).toEqual([{ n: 4 }, { n: 1 }]);
    expect(codec.safeParse({ n: 2, m: 1 }).success).toBe(false);
    expect(z.toJSONSchema(codec, { io: "input" }).additionalProperties).toBe(false);
  });

  test("requires a default in what it gives, and not in what it takes", () => {
    expect(z.toJSONSchema(json.codec(Money), { io: "input" }).required).toEqual(["amount"]);
    expect(z.toJSONSchema(json.codec(Money)).required).toEqual(["currency", "amount"]);
  });

  describe.each([
    ["draft-2020-12", Ajv2020],
    ["draft-07", Ajv],
  ])("in %s", (target, Checker) => {
    test.each(SCHEMAS)("describes %s to z.toJSONSchema, to any depth", (_, schema) => {
      const codec = json.codec(schema);
      const validate = new Checker(LAX).compile(z.toJSONSchema(z.object({ codec }), { io: "input", target }));
      const data = json.encode(schema, sample(schema, { optional: "all" }));
      expect(validate({ codec: data })).toBe(true);
      expect([...spoilt(data)].filter((wrong) => validate({ codec: wrong }))).toEqual([]);
    });
  });

  test("does not write out a type once for each way to it", () => {
    let schema = z.object({ n: z.int() });
    for (let level = 0; level < 40; level++) schema = z.object({ a: schema, b: schema });
    const codec = json.codec(schema);
    for (const described of [z.toJSONSchema(codec), z.toJSONSchema(z.registry().add(codec, { id: "a" }))])
      expect(JSON.stringify(described).length).toBeLessThan(200_000);
  });
});

async function fastify(schema, openapi = "3.1.0") {
  const app = Fastify().setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  await app.register(swagger, {
    openapi: { openapi, info: { title: "T", version: "1" } },
    transform: jsonSchemaTransform,
  });
  const codec = json.codec(schema);
  app.post("/echo", { schema: { body: codec, response: { 200: codec } } }, async ({ body }) => body);
  await app.ready();
  const send = async (body) => {
    const reply = await app.inject({ method: "POST", url: "/echo", body });
    return { status: reply.statusCode, data: reply.json() };
  };
  return { document: app.swagger(), send };
}

async function hono(schema) {
  const codec = json.codec(schema);
  const content = { "application/json": { schema: codec } };
  const route = {
    method: "post",
    path: "/echo",
    request: { body: { content } },
    responses: { 200: { description: "", content } },
  };
  const app = new OpenAPIHono().openapi(createRoute(route), (c) => c.json(z.encode(codec, c.req.valid("json"))));
  app.doc31("/doc", { openapi: "3.1.0", info: { title: "T", version: "1" } });
  const send = async (body) => {
    const headers = { "content-type": "application/json" };
    const reply = await app.request("/echo", { method: "POST", headers, body: JSON.stringify(body) });
    return { status: reply.status, data: await reply.json() };
  };
  return { document: await (await app.request("/doc")).json(), send };
}

describe.each(Object.entries({ fastify, hono }))("json.codec in %s", (_, serve) => {
  test.each(SCHEMAS)("takes and gives what its own document says of %s", async (_, schema) => {
    const { document, send } = await serve(schema);
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    const { requestBody, responses } = document.paths["/echo"].post;
    const [request, response] = [requestBody, responses[200]].map(({ content }) =>
      new Ajv2020(LAX).compile(content["application/json"].schema),
    );
    for (let seed = 0; seed < 5; seed++) {
      const data = json.encode(schema, sample(schema, { seed }));
      expect([request(data), response(data)]).toEqual([true, true]);
      expect(await send(data)).toEqual({ status: 200, data });
    }

    const data = json.encode(schema, sample(schema, { optional: "all" }));
    const without = Object.keys(data).map((key) => ({ ...data, [key]: undefined }));
    const deep = { id: "1", nodes: [{ id: "2", nodes: [{ id: "3", nodes: [{ id: "x" }] }] }] };
    for (const other of [...spoilt(data), ...without, { ...data, extra: 1 }, { ...data, ...deep }])
      expect((await send(other)).status, JSON.stringify(other)).toBe(request(other) ? 200 : 400);
  });
});

test("json.codec gives Fastify a valid document of OpenAPI 3.0", async () => {
  const { document } = await fastify(Order, "3.0.3");
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});

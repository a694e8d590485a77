import { join } from "node:path";
import { beforeAll, describe, expect, expectTypeOf, test } from "vitest";
import { type AnyElement, json, type XmlDateTime, xml } from "xmlzod";
import { type Attachment, createClient } from "xmlzod/soap";
import { loadXsd } from "xmlzod/xsd";
import type * as z from "zod";
import { generateAgain } from "../generator.js";
import { fixture, mockFetch, readFixture } from "../support.js";
import type * as Depot from "./fixtures/generated/depot/index.js";
import type * as Exact from "./fixtures/generated/exact/index.js";
import type * as Recipe from "./fixtures/generated/recipe/index.js";
import type * as Sparse from "./fixtures/generated/sparse/index.js";
import type * as Survey from "./fixtures/generated/survey/index.js";
import { document as inferred } from "./fixtures/inferred.js";

const fixtures = fixture("", "9df210d");
const stored = (file: string) => readFixture(`documents/${file}`, "9df210d");

/** What the release was given for each folder of `fixtures/generated`. */
const { released, today } = generateAgain(fixtures, {
  parcel: "generate schemas/parcel.xsd",
  exact: "generate schemas/parcel.xsd --exact-types",
  sparse: "generate schemas/parcel.xsd --no-defaults --xsd-version 1.0",
  survey: "generate schemas/survey.xsd --xsd-version 1.1",
  recipe: "generate schemas/recipe.dtd",
  vendor: "generate schemas/vendor.xsd --lax",
  depot: "generate schemas/depot.wsdl",
});

/** The same schemas at run time. */
const loaders: Record<string, Parameters<typeof loadXsd>> = {
  parcel: [join(fixtures, "schemas/parcel.xsd")],
  exact: [join(fixtures, "schemas/parcel.xsd")],
  sparse: [join(fixtures, "schemas/parcel.xsd"), { defaults: false, xsdVersion: "1.0" }],
  survey: [join(fixtures, "schemas/survey.xsd"), { xsdVersion: "1.1" }],
  recipe: [join(fixtures, "schemas/recipe.dtd")],
  vendor: [join(fixtures, "schemas/vendor.xsd"), { lax: true }],
};

function expectSameJson(schema: z.ZodType, xmlFile: string, jsonFile: string) {
  const value = xml.parse(schema, stored(xmlFile));
  expect(json.stringify(schema, value, { indent: 2 })).toBe(stored(jsonFile).trimEnd());
  expect(json.parse(schema, stored(jsonFile))).toStrictEqual(value);
  expect(xml.parse(schema, xml.stringify(schema, value))).toStrictEqual(value);
}

test("the types of the release's modules are inferred as they were", () => {
  expectTypeOf<Exact.Shipment["version"]>().toEqualTypeOf<"1.0">();
  expectTypeOf<Sparse.Parcel["attempts"]>().toEqualTypeOf<number | "">();
  expectTypeOf<Sparse.Parcel["lane"]>().toEqualTypeOf<number | undefined>();
  expectTypeOf<Survey.Survey["begun"]>().toEqualTypeOf<XmlDateTime>();
  expectTypeOf<Survey.Range["any"]>().toEqualTypeOf<AnyElement[]>();
  expectTypeOf<Survey.Survey["mark"][number]["type"]>().toEqualTypeOf<"Peg" | "alternative2" | "Mark">();
  expectTypeOf<Survey.Peg>().toEqualTypeOf<{ kind: string; by?: string | undefined; depth: bigint }>();
  expectTypeOf<Recipe.Recipe["course"]>().toEqualTypeOf<"starter" | "main">();
  expectTypeOf<Recipe.Use>().toEqualTypeOf<{ items: string[] }>();
  expectTypeOf<Depot.Numbers>().toEqualTypeOf<(number | null)[]>();
});

test("the module that the release inferred reads the JSON that it wrote with no schema", () => {
  expectSameJson(inferred, "feed.xml", "feed.json");
});

describe.each<[string, (name: string) => Promise<{ document: z.ZodType }>]>([
  ["the release's modules", (name) => import(join(released, name, "index.ts"))],
  ["today's modules", (name) => import(join(today, name, "index.ts"))],
  ["loaded schemas", (name) => loadXsd(...loaders[name])],
])("%s", (_, load) => {
  test.each([
    ["parcel", "parcel.xml", "parcel.json"],
    ["exact", "parcel.xml", "parcel.json"],
    ["sparse", "parcel.xml", "sparse.json"],
    ["survey", "survey.xml", "survey.json"],
    ["recipe", "recipe.xml", "recipe.json"],
    ["vendor", "vendor.xml", "vendor.json"],
  ])("read and write XML and the release's JSON: %s", async (name, xmlFile, jsonFile) => {
    expectSameJson((await load(name)).document, xmlFile, jsonFile);
  });

  test.each([
    ["a choice", "exact", "parcel.xml", "</Locker>", "</Locker><Street/>", "/Shipment/Parcel[1]/Street"],
    ["a key with a default left out", "sparse", "parcel.xml", 'lane="2"', 'lane="1"', "/Shipment/Parcel[2]"],
    ["XSD 1.0's doubles", "sparse", "parcel.xml", ">1.5<", ">+INF<", "/Shipment/Parcel[1]/Weight"],
    ["an assertion", "survey", "survey.xml", ">8<", ">12<", "/Survey/Range"],
    ["an override", "survey", "survey.xml", ">8<", ">7<", "/Survey/Range/From"],
    ["an inherited attribute", "survey", "survey.xml", 'unit="m"', 'unit="ft"', "/Survey/Mark[2]/@height"],
    ["xs:error", "survey", "survey.xml", '"stone"', '"lost"', "/Survey/Mark[3]"],
    ["the bounds in an all", "survey", "survey.xml", "</Crew>", "<Hand/></Crew>", "/Survey/Crew/Hand[3]"],
    ["notQName", "survey", "survey.xml", "<x:weather>rain</x:weather>", "<Loan/>", "/Survey/Loan"],
    ["a DTD's enumeration", "recipe", "recipe.xml", "<recipe ", '<recipe course="x" ', "/recipe/@course"],
    ["a DTD's IDREFS", "recipe", "recipe.xml", "bread butter", "jam", "/recipe/step[1]/use[1]/@items"],
    ["a broken declaration", "vendor", "vendor.xml", "<More>", "<Branch/><More>", "/Account/Branch"],
  ])("enforce %s", async (_rule, name, file, from, to, path) => {
    const { error } = xml.safeParse((await load(name)).document, stored(file).replace(from, to));
    expect(error?.issues.map((issue) => issue.xml.path)).toContain(path);
  });
});

describe.each([
  ["the release", released],
  ["today's generator", today],
])("the modules of %s", (_, root) => {
  let depot: typeof Depot;

  beforeAll(async () => {
    depot = await import(join(root, "depot/index.ts"));
  });

  const descendants = (element: AnyElement): AnyElement[] => [element, ...element.children.flatMap(descendants)];
  const elementsOf = (text: string) => descendants(xml.parse(xml.any({ processContents: "skip" }), text));

  test("call an rpc/encoded operation, with a UsernameToken", async () => {
    const reply = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>
      <d:CountResponse xmlns:d="urn:example:depot"><return href="#a"/></d:CountResponse>
      <multiRef id="a"><Count>3</Count><Name>Nails</Name></multiRef></s:Body></s:Envelope>`;
    const { fetch, requests } = mockFetch(() => new Response(reply, { headers: { "content-type": "text/xml" } }));
    const security = { username: "ada", password: "secret", digest: true, timestamp: true };
    const value = await createClient(depot.service, { fetch, security }).Count({ bins: [7, null] });

    expectTypeOf(value).toEqualTypeOf<{ result: { name: string; count: bigint } | null }>();
    expect(value).toStrictEqual({ result: { name: "Nails", count: 3n } });
    const sent = elementsOf(await requests[0].text());
    const named = (local: string) => sent.find(({ qname }) => qname.replace(/^{.*}/, "") === local);
    expect(named("Bins")?.children.map(({ text }) => text)).toEqual(["7", ""]);
    expect(named("Bins")?.attributes["{http://schemas.xmlsoap.org/soap/encoding/}arrayType"]).toMatch(/:int\[2]$/);
    expect(named("Username")?.text).toBe("ada");
    expect(named("Password")?.attributes.Type).toMatch(/#PasswordDigest$/);
    expect(named("Expires")).toBeDefined();
  });

  test("use MTOM as the policy says, and the action of WS-Addressing", async () => {
    const echo = async (request: Request) => new Response(await request.clone().arrayBuffer(), request);
    const { fetch, requests } = mockFetch(echo);
    const client = createClient(depot.service, { fetch, port: "ArchivePort", addressing: true });
    const bytes = new Uint8Array([1, 2, 3]);
    const { value, attachments } = await client.Store.withResponse(bytes);

    expectTypeOf(attachments[0]).toEqualTypeOf<Attachment>();
    expect([...value]).toEqual([1, 2, 3]);
    expect(attachments).toMatchObject([{ id: expect.any(String), type: "application/octet-stream", bytes }]);
    expect(await requests[0].text()).toContain(">urn:example:depot/Store</");

    await client.Store(bytes, { mtom: false });
    expect(requests[1].headers.get("content-type")).toMatch(/^application\/soap\+xml/);
  });
});

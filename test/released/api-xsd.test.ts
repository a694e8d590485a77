import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, expectTypeOf, test } from "vitest";
import { json, XmlSchemaError, xml, xs } from "xmlzod";
import { createClient } from "xmlzod/soap";
import {
  loadWsdl,
  loadXsd,
  type SchemaSet,
  type Service,
  type ToXsdOptions,
  toXsd,
  type XsdLoss,
  type XsdOptions,
} from "xmlzod/xsd";
import { library } from "./library.js";
import { fixture, mockFetch, readFixture, scratchFolder, thrown } from "./support.js";

const folder = scratchFolder();
const member = '<Member xmlns="urn:example:people" card="7"><Name>Bo</Name></Member>';

function write(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const xsd = (body: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;

test("loadXsd gives the values of generated code, and reads its JSON", async () => {
  const set: SchemaSet = await loadXsd(fixture("xsd/library.xsd"));
  const Library = set.element("{urn:example:library}Library");
  const value = xml.parse(Library, readFixture("xsd/library.xml"));

  expectTypeOf(value).toBeUnknown();
  expect(value).toStrictEqual(library);
  expect(json.parse(Library, readFixture("xsd/library.json"))).toStrictEqual(library);
  expectTypeOf(xml.parse(set.document, member)).toEqualTypeOf<{ kind: string; value: unknown }>();
  expect(xml.parse(set.document, member).kind).toBe("{urn:example:people}Member");
  expectTypeOf(set.element<number>("Visits").parse(1)).toEqualTypeOf<number>();
});

test.each<[XsdOptions, object]>([
  [
    { keys: "camel", integers: "bigint" },
    { card: 7n, name: "Bo" },
  ],
  [
    { keys: "preserve", integers: "number" },
    { card: 7, Name: "Bo" },
  ],
])("loadXsd with %j", async (options, value) => {
  const set = await loadXsd([pathToFileURL(fixture("xsd/people.xsd"))], options);
  expect(xml.parse(set.element("Member"), member)).toStrictEqual(value);
});

const location = "https://schemas.example/people.xsd";
const oasis = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="${location}" uri="${pathToFileURL(fixture("xsd/people.xsd"))}"/></catalog>`;

test.each<[string, XsdOptions]>([
  ["a catalog of URLs", { catalog: { [location]: fixture("xsd/people.xsd") } }],
  ["a catalog of prefixes", { catalog: { "https://schemas.example/": fixture("xsd/") } }],
  ["a catalog of namespaces", { catalog: { "urn:example:people": fixture("xsd/people.xsd") } }],
  ["a JSON catalog", { catalog: write("catalog.json", JSON.stringify({ [location]: fixture("xsd/people.xsd") })) }],
  ["an OASIS catalog", { catalog: write("catalog.xml", oasis) }],
  ["resolve", { resolve: async (url) => (url === location ? readFixture("xsd/people.xsd") : undefined) }],
])("an import is found by %s", async (_name, options) => {
  const main = write("main.xsd", xsd(`<xs:import namespace="urn:example:people" schemaLocation="${location}"/>`));
  expect(xml.parse((await loadXsd(main, options)).element("Member"), member)).toEqual({ card: 7n, name: "Bo" });
});

test("a broken schema is an XmlSchemaError", async () => {
  await thrown(XmlSchemaError, () => loadXsd(write("broken.xsd", xsd('<xs:element name="a" type="Missing"/>'))));
});

test("toXsd", async () => {
  const Order = xml.element(
    "order",
    xml.sequence({ id: xml.attribute(xs.int().refine((id) => id !== 13)), price: xs.decimal().array().min(1) }),
  );
  const losses: XsdLoss[] = [];
  const options: ToXsdOptions = { onLoss: (loss) => losses.push(loss) };
  const files: Record<string, string> = toXsd(Order, options);

  expect(Object.keys(files)).toEqual(["order.xsd"]);
  expect(losses).toMatchObject([{ path: "/order/@id", message: expect.any(String) }]);
  const Again = (await loadXsd(write("order.xsd", files["order.xsd"]))).element("order");
  expect(xml.parse(Again, '<order id="1"><price>2.50</price></order>')).toEqual({ id: 1, price: ["2.50"] });
});

test("loadWsdl", async () => {
  const service: Service = await loadWsdl(fixture("wsdl/desk.wsdl"), { keys: "preserve", integers: "number" });
  expect(service).toMatchObject({
    format: 1,
    defaultPort: "DeskPort",
    ports: {
      DeskPort: { soap: "1.1", operations: { Borrow: { action: "urn:example:desk/Borrow" }, then_: {} } },
      TillPort: { soap: "1.2", endpoint: "https://lending.example/till", operations: { Fine: {} } },
    },
  });

  const { fetch } = mockFetch(
    () =>
      new Response(`<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>
        <BorrowResponse xmlns="urn:example:desk"><Ticket>12</Ticket><Due>2024-05-17</Due></BorrowResponse>
        </Body></Envelope>`),
  );
  expect(await createClient(service, { fetch }).Borrow({ WorkID: ["b1"] })).toMatchObject({ Ticket: 12 });
});

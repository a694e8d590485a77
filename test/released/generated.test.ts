import { join } from "node:path";
import { beforeAll, describe, expect, expectTypeOf, test } from "vitest";
import { type AnyElement, type DerivedElement, json, XmlDate, type XmlDateTime, xml } from "xmlzod";
import { createClient, SoapFault } from "xmlzod/soap";
import * as z from "zod";
import type * as DeskModule from "./fixtures/generated/desk/index.js";
import type * as LibraryModule from "./fixtures/generated/library/index.js";
import type * as MemberModule from "./fixtures/generated/member/index.js";
import { generateAgain } from "./generator.js";
import { library } from "./library.js";
import { fixture, mockFetch, readFixture, thrown } from "./support.js";

/** What the release was given for each folder of `fixtures/generated`. */
const commands = {
  library: "generate xsd/library.xsd",
  member: "generate xsd/library.xsd --root Member --keys preserve --integers number",
  desk: "generate wsdl/desk.wsdl",
};

const { released, today } = generateAgain(fixture(""), commands);

test("the types of the release's modules are inferred as they were", () => {
  expectTypeOf<LibraryModule.LoanType>().toEqualTypeOf<{
    shelf: string;
    work: string;
    dueDate?: XmlDate | undefined;
    returned?: XmlDateTime | undefined;
    fine?: { currency: string; value: string | null } | undefined;
    renewals: number;
  }>();
  expectTypeOf<LibraryModule.Extensions>().toEqualTypeOf<{
    anyAttributes: Record<string, string>;
    any: (AnyElement | DerivedElement)[];
  }>();
  expectTypeOf<LibraryModule.State>().toEqualTypeOf<"good" | "worn">();
  expectTypeOf<LibraryModule.Capacity>().toEqualTypeOf<number | "unbounded">();
  expectTypeOf<LibraryModule.WorkGroup["kind"]>().toEqualTypeOf<"book" | "film">();
  expectTypeOf<LibraryModule.ppl.PartyOrDerived["type"]>().toEqualTypeOf<"Party" | "Person">();
  expectTypeOf<MemberModule.Member>().toEqualTypeOf<{ card: number; Name: string; Address?: string | undefined }>();
});

describe.each([
  ["the release", released],
  ["today's generator", today],
])("the modules of %s", (_, root) => {
  let lib: typeof LibraryModule;
  let member: typeof MemberModule;
  let desk: typeof DeskModule;

  beforeAll(async () => {
    lib = await import(join(root, "library/index.ts"));
    member = await import(join(root, "member/index.ts"));
    desk = await import(join(root, "desk/index.ts"));
  });

  const text = readFixture("xsd/library.xml");

  test("read and write XML", () => {
    expect(xml.parse(lib.LibraryElement, text)).toStrictEqual(library);
    expect(xml.parse(lib.document, text)).toStrictEqual({ kind: "{urn:example:library}Library", value: library });
    expect(xml.parse(lib.LibraryElement, xml.stringify(lib.LibraryElement, library))).toStrictEqual(library);
  });

  test("read and write the release's JSON", () => {
    const stored = readFixture("xsd/library.json").trimEnd();
    expect(json.parse(lib.LibraryElement, stored)).toStrictEqual(library);
    expect(json.stringify(lib.LibraryElement, library, { indent: 2 })).toBe(stored);
  });

  test("are Zod schemas that can be built on", () => {
    expect(lib.ppl.Party.safeExtend({ age: z.int() }).parse({ name: "Bo", age: 9 })).toEqual({ name: "Bo", age: 9 });
    expect(lib.Address.shape.town.parse("Delft")).toBe("Delft");
    expect(lib.lib.Code.safeParse("a1").success).toBe(false);
    expect(Object.keys(lib.Stocked)).toEqual(["id", "state"]);
  });

  test("keep to --root, --keys and --integers", () => {
    const one = '<Member xmlns="urn:example:people" card="7"><Name>Bo</Name></Member>';
    expect(xml.parse(member.document, one)).toStrictEqual({
      kind: "{urn:example:people}Member",
      value: { card: 7, Name: "Bo" },
    });
  });

  test.each([
    ["a pattern", "</Shelf>", '</Shelf><Shelf code="a3"/>', "value", "/Library/Shelf[1]/Shelf[2]/@code"],
    ["an enumeration", 'state="worn"', 'state="lost"', "value", "/Library/Shelf[1]/book[1]/@state"],
    ["a fixed value", "<Library ", '<Library version="2" ', "value", "/Library/@version"],
    ["the declared attributes", "<Log>", '<Log by="me">', "unexpected", "/Library/Log/@by"],
    ["a key", "</Shelf>", '</Shelf><Shelf code="A2"/>', "identity", "/Library/Shelf[1]/Shelf[2]"],
    ["a keyref", 'shelf="A2"', 'shelf="Z9"', "identity", "/Library/Loan[3]"],
    ["an IDREF", 'work="b2"', 'work="b9"', "identity", "/Library/Loan[3]/@work"],
    ["a choice", "<Renewals/>", "<Returned/><Renewals/>", "unexpected", "/Library/Loan[1]/Returned"],
    ["a known element in a wildcard", ">3</ppl:Visits>", ">x</ppl:Visits>", "value", "/Library/Extensions/Visits[1]"],
  ])("enforce %s", (_name, from, to, rule, path) => {
    const { error } = xml.safeParse(lib.LibraryElement, text.replace(from, to));
    expect(error?.issues.map((issue) => issue.xml)).toContainEqual(expect.objectContaining({ rule, path }));
  });

  const SOAP11 = "http://schemas.xmlsoap.org/soap/envelope/";
  const SOAP12 = "http://www.w3.org/2003/05/soap-envelope";
  const reply = (namespace: string, content: string, status = 200) =>
    mockFetch(() => {
      const headers = { "content-type": namespace === SOAP11 ? "text/xml" : "application/soap+xml" };
      return new Response(`<s:Envelope xmlns:s="${namespace}">${content}</s:Envelope>`, { status, headers });
    });

  /** A request as nested names and texts, without its prefixes. */
  async function outline(request: Request) {
    const of = ({ qname, text, children }: AnyElement): unknown[] => [qname, ...(text ? [text] : children.map(of))];
    return of(xml.parse(xml.any({ processContents: "skip" }), await request.text()));
  }

  test("call a document operation with headers", async () => {
    const { fetch, requests } = reply(
      SOAP11,
      `<s:Header><Quota xmlns="urn:example:auth">4</Quota></s:Header><s:Body>
       <BorrowResponse xmlns="urn:example:desk"><Ticket>12</Ticket><Due>2024-05-17</Due></BorrowResponse></s:Body>`,
    );
    const client = createClient(desk.service, { fetch, soapHeaders: { session: { token: "abc" } } });
    const { value, soapHeaders } = await client.Borrow.withResponse({ workId: ["b1"], days: 7 });

    expectTypeOf(value).toEqualTypeOf<{ ticket: bigint; due: XmlDate }>();
    expectTypeOf(soapHeaders.quota).toEqualTypeOf<number | undefined>();
    expect(value).toStrictEqual({ ticket: 12n, due: new XmlDate(2024, 5, 17) });
    expect(soapHeaders).toEqual({ quota: 4 });
    expect(requests[0]).toMatchObject({ method: "POST", url: "https://lending.example/desk" });
    expect(requests[0].headers.get("soapaction")).toBe('"urn:example:desk/Borrow"');
    expect(await outline(requests[0])).toEqual([
      `{${SOAP11}}Envelope`,
      [`{${SOAP11}}Header`, ["{urn:example:auth}Session", ["{urn:example:auth}Token", "abc"]]],
      [
        `{${SOAP11}}Body`,
        ["{urn:example:desk}Borrow", ["{urn:example:desk}WorkID", "b1"], ["{urn:example:desk}Days", "7"]],
      ],
    ]);
  });

  test("give a declared fault its detail", async () => {
    const { fetch } = reply(
      SOAP11,
      `<s:Body><s:Fault><faultcode>s:Client</faultcode><faultstring>Out</faultstring>
       <detail><OnLoan xmlns="urn:example:desk"><Until>2024-06-01</Until></OnLoan></detail></s:Fault></s:Body>`,
      500,
    );
    const client = createClient(desk.service, { fetch });
    const error: unknown = await thrown(SoapFault, () => client.Borrow({ workId: ["b1"] }));
    if (!client.Borrow.isFault(error)) throw error;

    expectTypeOf(error.detail).toEqualTypeOf<
      { kind: "OnLoan"; value: { until: XmlDate } } | { kind: "Barred"; value: string } | undefined
    >();
    expect(error).toMatchObject({ code: `{${SOAP11}}Client`, message: "Out", status: 500 });
    expect(error.detail).toStrictEqual({ kind: "OnLoan", value: { until: new XmlDate(2024, 6, 1) } });
  });

  test("call a one-way operation whose name is taken", async () => {
    const { fetch, requests } = mockFetch(() => new Response(null, { status: 202 }));
    expect(await createClient(desk.service, { fetch }).then_("Thanks")).toBeUndefined();
    expect((await outline(requests[0])).at(-1)).toEqual([`{${SOAP11}}Body`, ["{urn:example:desk}Remark", "Thanks"]]);
  });

  test("call an rpc operation on a SOAP 1.2 port", async () => {
    const { fetch, requests } = reply(
      SOAP12,
      '<s:Body><t:FineResponse xmlns:t="urn:example:till"><Amount>1.50</Amount></t:FineResponse></s:Body>',
    );
    const client = createClient(desk.service, { fetch, port: "TillPort" });

    expect(await client.Fine({ daysLate: 3, rate: "0.50" })).toStrictEqual({ amount: "1.50" });
    expect(requests[0].url).toBe("https://lending.example/till");
    expect(requests[0].headers.get("content-type")).toContain('action="urn:example:desk/Fine"');
    expect(await outline(requests[0])).toEqual([
      `{${SOAP12}}Envelope`,
      [`{${SOAP12}}Body`, ["{urn:example:till}Fine", ["DaysLate", "3"], ["Rate", "0.50"]]],
    ]);
  });
});

import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { XmlDate, xml } from "xmlzod";
import { generateWsdl } from "../../../src/xsd/wsdl/generate.js";
import { balance, bankPath, envelope, mocked, select } from "../../soap/services.js";
import { dataPath, describeWithData } from "../../support/data.js";
import { moduleFolder } from "../modules.js";
import { resolving, simple } from "../wsdl-texts.js";

const folder = moduleFolder();
const generate = (text, options) => generateWsdl("mem:/main.wsdl", { ...resolving(text), ...options });

/** The client's sources are not under the name that the folder's compiler options know. */
const usage = (text) => text.replace('"xmlzod/soap"', '"../../../src/soap/index.js"');

test("a generated module has the service and the documents", async () => {
  const files = await generateWsdl(bankPath);
  const checks = usage(readFileSync(new URL("../../soap/fixtures/usage.ts", import.meta.url), "utf8"));
  const { service, document } = await folder.write("bank", { ...files, "usage.ts": checks })();
  expect(await mocked(service, envelope(balance)).client.GetBalance({ account: "1" })).toEqual({
    owner: "Zoë",
    amount: "1.50",
  });
  expect(xml.parse(document, '<Unknown xmlns="urn:bank">1</Unknown>')).toEqual({
    kind: "{urn:bank}Unknown",
    value: "1",
  });
  expect(files["index.ts"]).toContain("/** What an account holds. */");
});

test("with roots, it has those and what the service needs", async () => {
  const wsdl = simple(["Go"]).replace("</xs:schema>", '<xs:element name="D" type="xs:int"/></xs:schema>');
  const module = await folder.write("roots", await generate(wsdl, { roots: ["D"] }))();
  expect(Object.keys(module).sort()).toEqual(["A", "D", "document", "service"]);
});

test("a WSDL's names and text stay names and text", async () => {
  const wsdl = simple(["__proto__", "then", "a-b"])
    .replace("<input", "<documentation>*/ throw 1; /*</documentation><input")
    .replace('soapAction="a-b"', 'soapAction="`&quot;\\"');
  const { service } = await folder.write("names", await generate(wsdl))();
  expect(Object.keys(service.ports.P.operations)).toEqual(["__proto__", "then_", "a-b"]);
  expect(service.ports.P.operations["a-b"].action).toBe('`"\\');
});

test("the service keeps its name beside a type or a namespace that wants it", async () => {
  const other = '<xs:schema targetNamespace="urn:x:service"><xs:element name="E" type="xs:int"/></xs:schema>';
  const wsdl = simple(["Go"]).replace('name="C"', 'name="Service"');
  for (const [name, text] of Object.entries({ type: wsdl, namespace: wsdl.replace("</types>", `${other}</types>`) })) {
    const module = await folder.write(name, await generate(text))();
    expect(module.service.defaultPort).toBe("P");
    expect(module).toHaveProperty("Service");
  }
});

test("an rpc service needs no schema", async () => {
  const wsdl = simple(["Go"])
    .replace(/<types>.*<\/types>/s, "")
    .replace('element="b:A"', 'type="xs:int"')
    .replace('"document"', '"rpc"');
  const { service } = await folder.write("bare", await generate(wsdl))();
  const { client } = mocked(service, envelope("<b:GoResponse><p>2</p></b:GoResponse>"));
  expect(await client.Go({ p: 1 })).toEqual({ p: 2 });
});

describeWithData("Travelport", () => {
  test("the Air service is generated, and can be called", { timeout: 120_000 }, async () => {
    // The data lacks the schema of its session header.
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const files = await generateWsdl(dataPath("wsdl", "travelport", "air_v52_0", "Air.wsdl"));
    warn.mockRestore();
    const checks = usage(`import { createClient } from "xmlzod/soap";
      import { service } from "./index.js";
      const client = createClient(service, { port: "AirLowFareSearchPort" });
      export const id: string | undefined = (await client.service({ billingPointOfSaleInfo: { originApplication: "a" } })).traceId;
      // @ts-expect-error: the point of sale is required
      client.service({});`);
    const { service } = await folder.write("air", { ...files, "usage.ts": checks })();

    const air = "http://www.travelport.com/schema/air_v52_0";
    const reply = envelope(
      `<FlightInformationRsp xmlns="${air}" TraceId="t"><FlightInfo CriteriaKey="k" Carrier="BA" FlightNumber="1" DepartureDate="2030-01-01"><FlightInfoDetail Origin="LHR" Destination="AMS"/></FlightInfo></FlightInformationRsp>`,
    );
    const { client, sent } = mocked(service, reply, { port: "FlightInfoPort", endpoint: "http://127.0.0.1/" });
    const result = await client.service({
      billingPointOfSaleInfo: { originApplication: "test" },
      flightInfoCriteria: [{ key: "k", carrier: "BA", flightNumber: "1", departureDate: XmlDate.parse("2030-01-01") }],
    });
    expect(result).toMatchObject({ traceId: "t", flightInfo: [{ carrier: "BA" }] });
    expect(select(sent[0], "string(//a:FlightInformationReq/a:FlightInfoCriteria/@Carrier)", { a: air })).toBe("BA");
  });
});

test("all that was generated, and its use, passes tsc --strict", { timeout: 180_000 }, () => {
  expect(folder.typeErrors()).toBe("");
});

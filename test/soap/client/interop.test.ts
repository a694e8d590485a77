import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { createClient, SoapFault } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { dataPath, describeWithData } from "../../support/data.js";
import { bankPath, failure, mocked, SOAP11, SOAP12, select, serveSoap } from "../services.js";

const bank = await loadWsdl(bankPath);

describe.each([
  ["Accounts11", "/accounts11", {}],
  ["Accounts12", "/accounts12", { forceSoap12Headers: true }],
])("the soap package as the server of %s", (port, path, options) => {
  async function connect(operations) {
    const { soap, endpoint } = await serveSoap(bankPath, path, { Bank: { [port]: operations } }, options);
    return { soap, client: createClient(bank, { port, endpoint }) };
  }

  test("exchanges bodies and headers in both directions", async () => {
    const { soap, client } = await connect({
      GetBalance: ({ Account }, _, headers) => ({ Owner: `${Account} ${headers.Session.Token}`, Amount: "10.50" }),
    });
    soap.addSoapHeader('<Quota xmlns="urn:bank"><Left>7</Left></Quota>');
    const reply = await client.GetBalance.withResponse(
      { account: "<é&😀>" },
      { soapHeaders: { session: { token: "t" } } },
    );
    expect(reply).toMatchObject({
      value: { owner: "<é&😀> t", amount: "10.50" },
      soapHeaders: { quota: { left: 7 } },
      status: 200,
    });
  });

  test("delivers a one-way message", async () => {
    const Note = vi.fn();
    const { client } = await connect({ Note });
    expect(await client.Note({ line: ["a", "b"] })).toBeUndefined();
    await vi.waitFor(() => expect(Note.mock.calls[0][0]).toEqual({ Line: ["a", "b"] }));
  });

  test("throws its fault, with the detail typed", async () => {
    const closed = { $xml: '<Closed xmlns="urn:bank"><Year>2020</Year></Closed>' };
    const Fault =
      port === "Accounts11"
        ? { faultcode: "soap:Client", faultstring: "Closed", detail: closed }
        : { Code: { Value: "soap:Sender" }, Reason: { Text: "Closed" }, Detail: closed };
    const { client } = await connect({ GetBalance: () => Promise.reject({ Fault: { ...Fault, statusCode: 500 } }) });
    const fault = await failure(client.GetBalance({ account: "1" }));
    expect(fault).toBeInstanceOf(SoapFault);
    expect(fault).toMatchObject({
      message: "Closed",
      code: port === "Accounts11" ? `{${SOAP11}}Client` : `{${SOAP12}}Sender`,
      detail: { kind: "AccountClosed", value: { year: 2020 } },
    });
  });
});

test("the soap package reads an rpc/literal call of several parts", async () => {
  const Convert = vi.fn(() => ({ converted: "2.20", rate: 1.1 }));
  const { endpoint } = await serveSoap(bankPath, "/exchange", { Bank: { Exchange: { Convert } } });
  const client = createClient(bank, { port: "Exchange", endpoint });
  const result = await client.Convert({ amount: "2", pair: { from: "EUR", to: "USD" } });
  expect(result).toEqual({ converted: "2.20", rate: 1.1 });
  const [[received]] = Convert.mock.calls;
  expect(received).toMatchObject({ pair: { From: "EUR", To: "USD" } });
  expect(Number(received.Amount)).toBe(2);
});

describeWithData("published services", () => {
  const path = (file) => dataPath("wsdl", file);
  const read = (file) => readFileSync(path(file));
  const outline = (request) =>
    ["/*", "/*/*", "/*/*/*", "/*/*/*/*[1]", "/*/*/*/*[2]"].map((step) =>
      select(request, `concat(namespace-uri(${step}), " ", local-name(${step}), " ", ${step}[not(*)])`),
    );

  test.each([
    ["CalculatorSoap", {}],
    ["CalculatorSoap12", { forceSoap12Headers: true }],
  ])("the calculator adds through %s", async (port, options) => {
    const Add = ({ intA, intB }) => ({ AddResult: Number(intA) + Number(intB) });
    const services = { Calculator: { CalculatorSoap: { Add }, CalculatorSoap12: { Add } } };
    const wsdl = path("calculator/services.wsdl");
    const { endpoint } = await serveSoap(wsdl, "/calculator.asmx", services, options);
    const client = createClient(await loadWsdl(wsdl), { port, endpoint });
    expect(await client.Add({ intA: 1, intB: 3 })).toEqual({ addResult: 4 });
  });

  test("hello answers", async () => {
    const getHelloAsString = ({ arg0 }) => ({ return: `Hello ${arg0}` });
    const wsdl = path("hello/hello.wsdl");
    const { endpoint } = await serveSoap(wsdl, "/ws/hello", {
      HelloImplService: { HelloImplPort: { getHelloAsString } },
    });
    const client = createClient(await loadWsdl(wsdl), { endpoint });
    expect(await client.getHelloAsString({ arg0: "chris" })).toEqual({ return: "Hello chris" });
  });

  test.each([
    ["calculator/services.wsdl", "Add", { intA: 1, intB: 3 }, "calculator/Add", { addResult: 4 }],
    ["hello/hello.wsdl", "getHelloAsString", { arg0: "chris" }, "hello/Hello", { return: "Hello chris" }],
  ])("%s repeats its recorded exchange", async (wsdl, operation, input, recording, output) => {
    const { client, sent } = mocked(await loadWsdl(path(wsdl)), { body: read(`${recording}RS.xml`) });
    expect(await client[operation](input)).toEqual(output);
    expect(outline(sent[0])).toEqual(outline({ body: read(`${recording}RQ.xml`) }));
  });

  test("hello's recorded fault has its detail", async () => {
    const reply = { body: read("hello/HelloRS_SoapFault.xml"), status: 500 };
    const { client } = mocked(await loadWsdl(path("hello/hello.wsdl")), reply);
    expect(await failure(client.getHelloAsString({ arg0: "x" }))).toMatchObject({
      code: `{${SOAP11}}Server`,
      message: "foobar",
      detail: { kind: "HelloError", value: { message: "foobar" } },
    });
  });
});

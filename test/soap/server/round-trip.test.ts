import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { XmlSchemaError } from "xmlzod";
import { sample } from "xmlzod/sample";
import { SoapFault } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { dataPath, describeWithData } from "../../support/data.js";
import { failure } from "../services.js";
import { bank, served, staff } from "./serving.js";

const samples = (schemas = {}, options) =>
  Object.fromEntries(Object.entries(schemas).map(([key, schema]) => [key, sample(schema, options)]));

const bodyOf = ({ element, content, parts }, options) =>
  parts ? samples(parts, options) : sample(element ?? content, options);

/** Sends samples through every operation and fault of a service, and gives how many operations there were. */
async function roundTrip(service, options) {
  let count = 0;
  for (const [port, { operations }] of Object.entries(service.ports)) {
    const implementation = {};
    const { client, onError } = served(service, implementation, { port });
    for (const [name, { input, output, faults }] of Object.entries(operations)) {
      if (input === undefined) continue;
      const sent = { value: bodyOf(input, options), soapHeaders: samples(input.headers, options) };
      const result = { value: output && bodyOf(output, options), soapHeaders: samples(output?.headers, options) };
      const received = [];
      implementation[name] = (value, { soapHeaders, setHeaders }) => {
        received.push({ value, soapHeaders });
        setHeaders(result.soapHeaders);
        return result.value;
      };
      const { value, soapHeaders } = await client[name].withResponse(sent.value, { soapHeaders: sent.soapHeaders });
      expect([...received, { value, soapHeaders }], `${port}.${name}`).toEqual([sent, result]);

      for (const [kind, value] of Object.entries(samples(faults, options))) {
        implementation[name] = (_, { fault }) => Promise.reject(fault(kind, value));
        const error = await failure(client[name](sent.value));
        expect(error).toBeInstanceOf(SoapFault);
        expect([error.message, error.detail?.value], `${port}.${name}`).toEqual([kind, value]);
      }
      count++;
    }
    expect(onError.mock.calls).toEqual([]);
  }
  return count;
}

test.each([0, 1, 2])("samples with the seed %d pass unchanged between the client and the handler", async (seed) => {
  expect([await roundTrip(bank, { seed }), await roundTrip(staff, { seed })]).toEqual([5, 4]);
});

describeWithData("published services", () => {
  test("samples pass through all that the client can call", { timeout: 120_000 }, async () => {
    const files = readdirSync(dataPath("wsdl"), { recursive: true }).filter((name) => name.endsWith(".wsdl"));
    const counts = [];
    // No value fits this one's reply, whose type is not defined. Some others do not load at all.
    for (const file of files.filter((name) => !name.includes("should_preserve_leading"))) {
      const service = await loadWsdl(dataPath("wsdl", file), { lax: true }).catch((error) => {
        expect(error).toBeInstanceOf(XmlSchemaError);
      });
      if (service) counts.push(await roundTrip(service, { optional: file.startsWith("travelport") ? "none" : "some" }));
    }
    expect([counts.length, counts.reduce((sum, count) => sum + count)]).toEqual([39, 85]);
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createClient } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { dataPath, describeWithData } from "../../support/data.js";

const undeclaredAttribute = /Unexpected attribute "(language|type|RecordID)"/;
const wrongNamespace = /set (namespaceAliases|ignoreNamespaces)/;
const noType = /declaration is broken.*There is no type/;

/** The samples that break their own WSDL, by the start of their folder's name. */
const misfits = {
  request: {
    Dummy__should_add_prefix: undeclaredAttribute,
    Dummy__should_handle_attributes: undeclaredAttribute,
    Dummy__should_ignore: /Unexpected element <n:DummyAccount>/,
    Dummy__should_use_defined_xml_key: /Unexpected element <tns:DummyXML>/,
    GET_DATA: /not a valid qualified name/,
    ResponseHeaders: /found the text "headerContent"/,
    RetrieveFareQuoteDateRange: noType,
    UpdateProfile: /Expected the element <PhoneData>, found none/,
    administrate: /Expected true, false, 1 or 0, found ""/,
    createData: /Expected <ModelCRUDRequest>/,
    execFile__valid: /Expected SOAP 1.2, found SOAP 1.1/,
    get__: undeclaredAttribute,
  },
  response: {
    Dummy__should_add_prefix: wrongNamespace,
    Dummy__should_deserialize: /Expected the element <byte>, found none/,
    Dummy__should_handle_inline_types: wrongNamespace,
    Dummy__should_handle_nil: /not nullable/,
    Dummy__should_preserve: noType,
    Dummy__should_use_defined_xml_key: wrongNamespace,
    RetrieveFareQuoteDateRange: noType,
    SendCDATA: wrongNamespace,
    addList: undeclaredAttribute,
    administrate: wrongNamespace,
    createData: undeclaredAttribute,
    execFile__valid: /Expected SOAP 1.2, found SOAP 1.1/,
  },
};

/** Has a client read a sample, as the reply to an operation that takes nothing. */
function read(port, output, bytes) {
  const operations = { call: { input: { parts: {} }, output } };
  const service = { format: 1, defaultPort: "P", ports: { P: { soap: port.soap, operations } } };
  const fetch = async () => new Response(bytes, { headers: { "content-type": "text/xml" } });
  const understands = ["{http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd}Security"];
  return createClient(service, { endpoint: "http://127.0.0.1/", fetch, understands }).call();
}

describeWithData("node-soap's WSDLs with lax", () => {
  describe.each(readdirSync(dataPath("wsdl", "cases")))("%s", (name) => {
    test.each([
      ["request", "input"],
      ["response", "output"],
    ])("loads, and its %s binds unless that breaks the WSDL", async (sample, direction) => {
      const { ports, defaultPort } = await loadWsdl(dataPath("wsdl", "cases", name, "soap.wsdl"), { lax: true });
      const port = ports[defaultPort];
      const operation = port.operations[name.split("__")[0]] ?? Object.values(port.operations)[0];
      const reading = read(port, operation[direction], readFileSync(dataPath("wsdl", "cases", name, `${sample}.xml`)));
      const [, misfit] = Object.entries(misfits[sample]).find(([start]) => name.startsWith(start)) ?? [];
      await (misfit ? expect(reading).rejects.toThrow(misfit) : expect(reading).resolves.toBeDefined());
    });
  });
});

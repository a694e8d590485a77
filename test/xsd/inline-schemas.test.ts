import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { CompiledSchema } from "../../src/xsd/compile.js";
import { call, constant, record, shape } from "../../src/xsd/description.js";
import { Sources } from "../../src/xsd/documents/sources.js";
import { print } from "../../src/xsd/printing/print.js";
import { moduleFolder } from "./modules.js";

const folder = moduleFolder();

// The prefixes are declared around the schemas, and the first uses the second with no import.
const host = `<types xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:geo="urn:geo">
  <xs:schema targetNamespace="urn:trip"><xs:element name="stop" type="geo:Point"/><xs:element name="unused"/></xs:schema>
  <xs:schema targetNamespace="urn:geo">
    <xs:complexType name="Point"><xs:sequence><xs:element name="x" type="xs:int"/></xs:sequence></xs:complexType>
  </xs:schema>
</types>`;

test("schemas inside another document can be run or printed, with declarations added", async () => {
  const sources = new Sources({ resolve: () => host }, true);
  const { children } = await sources.entry("memory:/service.wsdl");
  const compiled = await CompiledSchema.of(children, sources, {});
  const { description, elements, types, runner } = compiled.describe({
    elements: [compiled.element("{urn:trip}stop")],
    types: [{ uri: "urn:geo", local: "Point" }],
  });
  const request = call(
    "xml.element",
    constant("go"),
    call("xml.sequence", shape([{ key: "to", value: types.get("{urn:geo}Point") }])),
  );
  const service = {
    role: "value",
    names: ["service"],
    value: record({ request, response: elements.get("{urn:trip}stop") }),
  };
  const files = print({ ...description, declarations: [...description.declarations, service] });

  expect(Object.values(files).join()).not.toContain("unused");
  for (const made of [runner.declared(service), (await folder.write("service", files)()).service]) {
    expect(xml.parse(made.request, "<go><to><x>1</x></to></go>")).toEqual({ to: { x: 1 } });
    expect(xml.parse(made.response, '<t:stop xmlns:t="urn:trip"><x>2</x></t:stop>')).toEqual({ x: 2 });
  }
  expect(folder.typeErrors()).toBe("");
});

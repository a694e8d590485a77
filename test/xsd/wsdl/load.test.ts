import { readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { XmlSchemaError } from "xmlzod";
import { createClient } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { envelope, failure, mocked, select } from "../../soap/services.js";
import { dataPath, describeWithData } from "../../support/data.js";
import { binding, definitions, operation, port, resolving, schema, simple } from "../wsdl-texts.js";

const load = (text, others, options) => loadWsdl("mem:/main.wsdl", { ...resolving(text, others), ...options });
const message = (name, parts) => `<message name="${name}">${parts}</message>`;
const parts = '<part name="first" element="b:A"/><part name="SecondPart" element="b:B"/>';

/** A service with one operation, whose input and output are the same message. */
const echo = (content, { style = "document", body = "<soap:body/>" } = {}) =>
  definitions(
    schema() +
      message("M", content) +
      `<portType name="T">${operation("Go")}</portType>` +
      binding("B", `<operation name="Go"><input>${body}</input><output>${body}</output></operation>`, style) +
      `<service name="S">${port("P", "B")}</service>`,
  );

describe("parts", () => {
  const header = '<soap:header message="b:M" part="first"/>';

  test.each([
    ["none", echo(""), {}, "", "not(*)"],
    ["several", echo(parts), { first: 1, secondPart: 2 }, "<b:A>1</b:A><b:B>2</b:B>", "*[1]/self::b:A and b:B = 2"],
    [
      "one element twice",
      echo(parts.replace("b:B", "b:A")),
      { first: 1, secondPart: 2 },
      "<b:A>1</b:A><b:A>2</b:A>",
      "b:A[2] = 2",
    ],
    ["one of several", echo(parts, { body: '<soap:body parts="SecondPart"/>' }), 2, "<b:B>2</b:B>", "count(*) = 1"],
    ["none of several", echo(parts, { body: '<soap:body parts=""/>' }), {}, "", "not(*)"],
    ["all but a header", echo(parts, { body: `<soap:body/>${header}` }), 2, "<b:B>2</b:B>", "count(*) = 1"],
    ["a type for the body", echo('<part name="p" type="b:C"/>'), { x: 1 }, "<x>1</x>", "x = 1"],
    ["none, in rpc style", echo("", { style: "rpc" }), {}, "<b:GoResponse/>", "b:Go[not(*)]"],
    [
      "an element, in rpc style",
      echo('<part name="p" element="b:A"/>', { style: "rpc" }),
      { p: { a: 1 } },
      "<b:GoResponse><p><b:A>1</b:A></p></b:GoResponse>",
      "b:Go/p/b:A = 1",
    ],
    [
      "names that objects inherit, in the namespace of the binding's body",
      echo('<part name="constructor" type="xs:int"/>', { style: "rpc", body: '<soap:body namespace="urn:w"/>' }),
      { constructorElement: 1 },
      '<w:GoResponse xmlns:w="urn:w"><constructor>1</constructor></w:GoResponse>',
      "*[namespace-uri() = 'urn:w']/constructor = 1",
    ],
  ])("%s", async (_, wsdl, value, reply, condition) => {
    const { client, sent } = mocked(await load(wsdl), envelope(reply));
    expect(await client.Go(value)).toEqual(value);
    expect(select(sent[0], `count(/s:Envelope/s:Body[${condition}])`)).toBe(1);
  });

  test.each(["document", "rpc"])("that a %s message lacks are refused", async (style) => {
    const { client } = mocked(await load(echo("", { style })), "");
    expect((await failure(client.Go({ x: 1 }))).issues).toMatchObject([{ code: "unrecognized_keys" }]);
  });

  test("follow the options for keys and integers", async () => {
    const wsdl = echo('<part name="Big_One" type="xs:long"/>', { style: "rpc" });
    const service = await load(wsdl, {}, { keys: "preserve", integers: "number" });
    const { client } = mocked(service, envelope("<b:GoResponse><Big_One>5</Big_One></b:GoResponse>"));
    expect(await client.Go({ Big_One: 5 })).toEqual({ Big_One: 5 });
  });
});

describe("operations and ports", () => {
  test("no operation is called by await or JSON.stringify, and any other name is a method", async () => {
    const service = await load(simple(["then", "then_", "toJSON", "constructor", "__proto__", "get-x"]));
    const { client, sent } = mocked(service, envelope("<b:A>1</b:A>"));
    expect(Object.keys(await client)).toEqual(["then__", "then_", "toJSON_", "constructor", "__proto__", "get-x"]);
    for (const method of Object.values(client)) await method(1);
    expect(sent.map(({ headers }) => headers.soapaction).join("")).toBe(
      '"then""then_""toJSON""constructor""__proto__""get-x"',
    );
  });

  test("operations that share a name are matched by their inputs", async () => {
    const abstract = (name) => `<operation name="Go"><input name="${name}" message="b:${name}"/></operation>`;
    const bound = (name) => `<operation name="Go"><input name="${name}"/></operation>`;
    const wsdl = definitions(`${schema()}${message("X", '<part name="p" element="b:A"/>')}
      ${message("Y", '<part name="p" element="b:B"/>')}<portType name="T">${abstract("X")}${abstract("Y")}</portType>
      ${binding("B", bound("Y") + bound("X"))}<service name="S">${port("P", "B")}</service>`);
    const { client, sent } = mocked(await load(wsdl), "");
    await client.Go(1);
    await client.Go_(1);
    expect(sent.map((each) => select(each, "local-name(//s:Body/*)"))).toEqual(["B", "A"]);
  });

  test("the default port is the first that is SOAP and can be called", async () => {
    const more = `<binding name="Get" type="b:T"><http:binding verb="GET"/></binding>
      ${binding("Old", '<operation name="Go"><input><soap:body use="encoded"/></input></operation>')}
      ${binding("Spare", '<operation name="Go"/>')}
      <service name="First"><port name="Web" binding="b:Get"/>${port("P", "Old")}</service>`;
    const service = await load(simple(["Go"]).replace("<service", `${more}<service`));
    expect(Object.keys(service.ports)).toEqual(["P", "S.P", "Spare"]);
    expect(service.defaultPort).toBe("S.P");
    const { client, sent } = mocked(service, "", { port: "P" });
    await expect(client.Go({})).rejects.toThrow('The operation "Go" uses document/encoded');
    expect(sent).toEqual([]);
    expect(() => createClient(service, { port: "Spare" })).toThrow("set the endpoint option");
  });
});

describe("imports", () => {
  const importing = (location, namespace = "urn:bank") => `<import namespace="${namespace}" location="${location}"/>`;

  test("are followed to WSDL and XSD documents, through cycles and folders", async () => {
    const main = simple(["Go"]).replace(/<types>.*<\/portType>/s, importing("parts/abstract.wsdl"));
    const service = await load(main, {
      "mem:/parts/abstract.wsdl": definitions(`${importing("../main.wsdl")}${importing("a.xsd")}
        ${message("M", '<part name="p" element="b:A"/>')}<portType name="T">${operation("Go")}</portType>`),
      "mem:/parts/a.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:bank">
        <element name="A" type="boolean"/></schema>`,
    });
    expect(await mocked(service, envelope("<b:A>1</b:A>")).client.Go(true)).toBe(true);
  });

  test("that cannot be read are the cause of what a body lacks", async () => {
    const wsdl = simple(["Go"]).replace(/<types>.*<\/types>/s, importing("gone.xsd"));
    await expect(load(wsdl)).rejects.toThrow(/no element \{urn:bank\}A .*Cannot read mem:\/gone.xsd/);
  });

  test("that cannot be read leave a header without a type, with a warning", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const body = '<soap:body/><soap:header message="b:M" part="h"/>';
    const wsdl = echo('<part name="h" xmlns:x="urn:x" element="x:H"/>', { body });
    const service = await load(wsdl.replace("<types>", `${importing("gone.xsd", "urn:x")}<types>`));
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/\{urn:x\}H is not validated.*gone.xsd/), "XmlSchemaWarning"],
    ]);
    warn.mockRestore();
    const { client, sent } = mocked(service, envelope(""));
    await client.Go({}, { soapHeaders: { h: { qname: "{urn:x}H", text: "1" } } });
    expect(select(sent[0], "string(//s:Header/x:H)", { x: "urn:x" })).toBe("1");
  });
});

describe("refusals", () => {
  const good = simple(["Go"]);
  const policy = (assertions) =>
    good
      .replace("<soap:binding", '<p:PolicyReference xmlns:p="http://www.w3.org/ns/ws-policy" URI="#m"/><soap:binding')
      .replace("<types>", `<Policy xmlns="http://www.w3.org/ns/ws-policy" xml:id="m">${assertions}</Policy><types>`);
  const mtom = (attributes = "") =>
    `<OptimizedMimeSerialization xmlns="http://schemas.xmlsoap.org/ws/2004/09/policy/optimizedmimeserialization" ${attributes}/>`;

  test.each([
    [
      'uses the encodingStyle "urn:own"',
      echo("", { style: "rpc", body: '<soap:body use="encoded" encodingStyle="urn:own"/>' }),
    ],
    ["uses document/encoded", echo("", { body: '<soap:body use="encoded"/>' })],
    ["MIME attachments", echo("", { body: '<multipartRelated xmlns="http://schemas.xmlsoap.org/wsdl/mime/"/>' })],
    ["uses the transport", good.replace("soap/http", "soap/jms")],
    ["begun by the server", good.replace('<input message="b:M"/>', "")],
    ["a part with a type beside other parts", echo(`${parts}<part name="p" type="xs:int"/>`)],
    ["a part with a simple type", echo('<part name="p" type="xs:string"/>')],
    ["WSDL 2.0 is not supported", '<description xmlns="http://www.w3.org/ns/wsdl"/>'],
    ["Expected <definitions>", "<html/>"],
    ["Expected a binding to SOAP", definitions(schema())],
    ["There is no binding {urn:bank}X", good.replace('binding="b:B"', 'binding="b:X"')],
    ['There is one of that name in "urn:bank"', good.replace('type="b:T"', 'type="T"')],
    ['has no operation "Go"', good.replace('name="Go"', 'name="Other"')],
    ["There is no message {urn:bank}X", good.replace('message="b:M"', 'message="b:X"')],
    ["There is the element {urn:bank}A", good.replace('element="b:A"', 'element="xs:A"')],
    ['There is no type {urn:bank}X for the part "p"', echo('<part name="p" type="b:X"/>')],
    ['either "element" or "type"', echo('<part name="p"/>')],
    ['two parts called "first"', echo(parts + parts)],
    ['has no part "x"', echo(parts, { body: '<soap:body parts="x"/>' })],
    ['Expected the style "document" or "rpc"', echo("", { style: "wrapped" })],
    ["is already defined", good.replace("<portType", `${message("M", "")}<portType`)],
  ])("say where, and %s", async (cause, wsdl) => {
    const error = await failure(load(wsdl));
    expect(error).toBeInstanceOf(XmlSchemaError);
    expect(error.message).toMatch(/^mem:\/main.wsdl:\d+:\d+: /);
    expect(error.message).toContain(cause);
  });

  test.each([
    mtom('xmlns:p="http://www.w3.org/ns/ws-policy" p:Optional="true"'),
    `<ExactlyOne><All>${mtom()}</All><All/></ExactlyOne>`,
    '<PolicyReference URI="#m"/>',
  ])("spare a policy that can do without MTOM: %#", async (assertions) => {
    const { P } = (await load(policy(assertions))).ports;
    expect(P.operations.Go).toHaveProperty("input");
    expect(P.mtom).toBeUndefined();
  });

  test("spare a policy that requires MTOM, which is then sent", async () => {
    const service = await load(policy(`<ExactlyOne><All>${mtom()}</All></ExactlyOne>`));
    const { client, sent } = mocked(service, envelope("<b:A>1</b:A>"));
    await client.Go(1);
    await client.Go(1, { mtom: false });
    expect(sent.map(({ headers }) => headers["content-type"].split(";")[0])).toEqual(["multipart/related", "text/xml"]);
  });
});

describeWithData("the WSDL files of node-soap's tests", () => {
  const wrongImport = /target namespace of .*common.xsd to be "common.xsd"/;
  const lostFile = /coreTypes.xsd: there is no such file/;
  const causes = {
    Dummy__should_add_prefix_for_unqualified_global_elements: wrongImport,
    Dummy__should_handle_attributes_in_request: wrongImport,
    Dummy__should_handle_inline_types: /"name" is not allowed on <simpleType>/,
    Dummy__should_handle_nil_as_null: wrongImport,
    Dummy__should_handle_null_args: wrongImport,
    Dummy__should_ignore_custom_defined_namespaces: wrongImport,
    Dummy__should_ignore_defined_namespaces: wrongImport,
    Dummy__should_preserve_leading_and_trailing_whitespace_when_preserveWhitespace_is_true:
      /"minOccurs" is not allowed/,
    Dummy__should_use_defined_xml_key_in_first_level_for_rpc: /"soap12" is not declared/,
    RetrieveFareQuoteDateRange__should_handle_child_namespaces: /target namespace of .*childxs7/,
    addList__complex_extension_namespace_for_arrays: lostFile,
    createData__should_generate_complex_type_request: /no type \{.*\}Location/,
    get__complex_extension_with_explicit_namespace: lostFile,
    login__attributes_in_request_should_be_handled: lostFile,
    login__attributes_namespace_should_be_configurable: lostFile,
  };

  test.each(readdirSync(dataPath("wsdl", "cases")))("%s loads, or fails for a cause of its own", async (name) => {
    const loading = loadWsdl(dataPath("wsdl", "cases", name, "soap.wsdl"));
    if (causes[name]) return expect(loading).rejects.toThrow(causes[name]);
    const { ports, defaultPort } = await loading;
    expect(Object.values(ports[defaultPort].operations)[0]).toHaveProperty("input");
  });
});

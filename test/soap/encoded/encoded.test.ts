import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { createClient, SoapFault } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { generateWsdl } from "../../../src/xsd/wsdl/generate.js";
import { dataPath, describeWithData } from "../../support/data.js";
import { moduleFolder } from "../../xsd/modules.js";
import { failure, mocked, SOAP11, SOAP12, select, serveSoap } from "../services.js";

const ENC = "http://schemas.xmlsoap.org/soap/encoding/";
const ENC12 = "http://www.w3.org/2003/05/soap-encoding";
const XSD = "http://www.w3.org/2001/XMLSchema";
const path = fileURLToPath(new URL("../fixtures/staff.wsdl", import.meta.url));
const staff = await loadWsdl(path);
const folder = moduleFolder();

const envelope = (
  body,
  soap = SOAP11,
  enc = ENC,
) => `<e:Envelope xmlns:e="${soap}" xmlns:enc="${enc}" xmlns:t="urn:staff"
  xmlns:xsd="${XSD}" xmlns:xsi="${XSD}-instance"><e:Body>${body}</e:Body></e:Envelope>`;
const found = (result, rest = "") =>
  envelope(`<t:findResponse e:encodingStyle="${ENC}">${result}</t:findResponse>${rest}`);
const query = { names: ["a", null], boss: { name: "Ada", age: 36, reports: [{ name: null, age: 1 }] } };
const nothing = { grid: null, lists: null, pets: null, things: null, photo: null };
const find = (reply, options) => mocked(staff, reply, options).client.find(query);
const echo = (parts) => mocked(staff, envelope(`<t:echoResponse>${parts}</t:echoResponse>`)).client.echo(nothing);

/** An attribute whose value starts with a qualified name, with that name expanded by libxml2. */
function expanded(request, element, attribute) {
  const value = `${element}/@*[local-name() = "${attribute}"]`;
  const uri = `${element}/namespace::*[name() = substring-before(${value}, ":")]`;
  return select(request, `concat("{", ${uri}, "}", substring-after(${value}, ":"))`);
}

describe("a request", () => {
  test("has the type of each value, and of each array's members", async () => {
    const { client, sent } = mocked(staff, found(""));
    await client.find(query);
    const [request] = sent;
    expect(select(request, "string(//s:Body/*/@s:encodingStyle)")).toBe(ENC);
    expect(
      ["//names", "//names/*[1]", "//boss", "//boss/name", "//boss/age", "//reports/*"].map((each) =>
        expanded(request, each, "type"),
      ),
    ).toEqual([
      `{${ENC}}Array`,
      `{${XSD}}string`,
      "{urn:staff}Person",
      `{${ENC}}string`,
      `{${XSD}}int`,
      "{urn:staff}Person",
    ]);
    expect(expanded(request, "//names", "arrayType")).toBe(`{${XSD}}string[2]`);
    expect(expanded(request, "//reports", "arrayType")).toBe("{urn:staff}Person[1]");
    expect(select(request, 'count(//*[@*[local-name() = "nil"] = "true"])')).toBe(2);
  });

  const all = {
    grid: [
      [1, 2, 3],
      [4, null, 6],
    ],
    lists: [[1], [], null],
    pets: [
      { type: "Dog", value: { name: "Rex" } },
      { type: "Pet", value: { name: "Tom" } },
    ],
    things: [{ qname: "item", type: `{${XSD}}int`, value: 7, attributes: {} }],
    photo: new Uint8Array([1, 2]),
  };

  test("has a table row by row, and arrays of arrays", async () => {
    const { client, sent } = mocked(staff, envelope("<t:echoResponse/>"));
    await client.echo(all);
    expect(
      ["//grid", "//lists", "//lists/*[1]", "//things"].map((each) => expanded(sent[0], each, "arrayType")),
    ).toEqual(["int[2,3]", "int[][3]", "int[1]", "anyType[1]"].map((type) => `{${XSD}}${type}`));
    expect(select(sent[0], 'concat(count(//grid/*), " ", //grid)')).toBe("6 12346");
    expect(expanded(sent[0], "//pets/*[1]", "type")).toBe("{urn:staff}Dog");
    const { issues } = await failure(client.echo({ ...all, grid: [[1], [2, 3]] }));
    expect(issues).toMatchObject([{ path: ["grid"], message: "Expected rows that all have one length" }]);
  });

  test.each(["Staff11", "Staff12"])("to %s that comes back is read as it was", async (port) => {
    const fetch = async (_, { body, headers }) => new Response(body, { headers });
    for (const mtom of [false, true]) expect(await createClient(staff, { port, fetch, mtom }).echo(all)).toEqual(all);
  });

  test("in SOAP 1.2 has that version's attributes", async () => {
    const { client, sent } = mocked(staff, envelope("<t:echoResponse/>", SOAP12), { port: "Staff12" });
    await client.echo(all);
    expect(select(sent[0], 'concat(//@s12:encodingStyle, " ", //grid/@c:arraySize)', { c: ENC12 })).toBe(
      `${ENC12} 2 3`,
    );
    expect(expanded(sent[0], "//grid", "itemType")).toBe(`{${XSD}}int`);
  });
});

describe("a reply", () => {
  const ada = { name: "Ada", age: 36 };
  const shared = found(
    '<findReturn href="#id0"/>',
    `<multiRef id="id0" enc:root="0" xsi:type="enc:Array" enc:arrayType="t:Person[2]"><i href="#id1"/><j href="#id1"/></multiRef>
    <multiRef id="id1" enc:root="0" e:encodingStyle="${ENC}" xsi:type="p:Person" xmlns:p="urn:staff">
      <age href="#id2"/><t:name xsi:type="xsd:string">Ada</t:name></multiRef>
    <multiRef id="id2" enc:root="0" xsi:type="xsd:long">36</multiRef>`,
  );

  test("has its references expanded, whatever the names and the order of its accessors", async () => {
    expect(await find(shared)).toEqual({ return: [ada, ada] });
  });

  test("may have a value before the wrapper, or in the place of its first use", async () => {
    const list =
      '<enc:Array id="a"><t:Person id="p"><name>Ada</name><age>36</age></t:Person><x href="#p"/></enc:Array>';
    expect(await find(envelope(`${list}<t:any><return href="#a"/></t:any>`))).toEqual({ return: [ada, ada] });
  });

  test("in SOAP 1.2 has enc:ref and rpc:result", async () => {
    const body = `<t:findResponse><r:result xmlns:r="http://www.w3.org/2003/05/soap-rpc">out</r:result>
      <out enc:itemType="t:Person" enc:arraySize="*"><i enc:id="p"><name>Ada</name><age>36</age></i><i enc:ref="p"/></out>
      </t:findResponse>`;
    expect(await find(envelope(body, SOAP12, ENC12), { port: "Staff12" })).toEqual({ return: [ada, ada] });
  });

  test("has null for what is nil or left out, if that may be null", async () => {
    expect(await find(found(""))).toEqual({ return: null });
    expect(await find(found('<return xmlns:o="http://www.w3.org/1999/XMLSchema-instance" o:null="1"/>'))).toEqual({
      return: null,
    });
    expect(await find(found("<return><i><age>1</age></i></return>"))).toEqual({ return: [{ name: null, age: 1 }] });
    expect((await failure(find(found("<return><i/></return>")))).issues).toMatchObject([
      { path: ["return", 0, "age"] },
    ]);
  });

  test("leaves out a nil field that may only be absent", async () => {
    const reply = found('<return><i><name>Ada</name><age>36</age><reports xsi:nil="1"/></i></return>');
    expect(await find(reply)).toStrictEqual({ return: [ada] });
  });

  test("has an unknown accessor taken for no part but the result", async () => {
    const { issues } = await failure(echo("<other/><grid/>"));
    expect(issues).toMatchObject([{ xml: { rule: "unexpected", path: "/Envelope/Body/echoResponse/other" } }]);
  });

  test("has arrays within values of any type", async () => {
    const labels = '<a xsi:type="t:Labels"><x>one</x></a>';
    const { things } = await echo(`<things>${labels}<b xsi:type="enc:Struct">${labels}</b></things>`);
    expect(things).toMatchObject([{ value: ["one"] }, { children: [{ qname: "a", children: [{ text: "one" }] }] }]);
  });

  test("has an issue where the referenced value is", async () => {
    const error = await failure(find(shared.replace(">36<", ">old<")));
    expect(error.issues[0]).toMatchObject({ path: ["return", 0, "age"], xml: { line: 5, column: 5 } });
  });

  test.each([
    [
      '<grid enc:arrayType="xsd:int[2,2]"><i>1</i><i>2</i><i>3</i></grid>',
      {
        grid: [
          [1, 2],
          [3, null],
        ],
      },
    ],
    [
      '<grid enc:arrayType="xsd:int[2,2]"><i enc:position="[1,0]">3</i></grid>',
      {
        grid: [
          [null, null],
          [3, null],
        ],
      },
    ],
    ['<grid enc:arrayType="xsd:int[][1]"><i><i>1</i></i></grid>', { grid: [[1]] }],
    ['<lists><i enc:arrayType="xsd:int[3]" enc:offset="[1]"><i>5</i></i></lists>', { lists: [[null, 5, null]] }],
    ['<lists enc:arrayType="xsd:int[][0]"/>', { lists: [] }],
    [
      '<pets enc:arrayType="t:Dog[1]"><i><name>Rex</name></i></pets>',
      { pets: [{ type: "Dog", value: { name: "Rex" } }] },
    ],
    [
      '<things enc:arrayType="xsd:int[2]"><i>1</i><enc:boolean>1</enc:boolean></things>',
      { things: [{ value: 1 }, { value: true }] },
    ],
  ])("lays out %s", async (parts, value) => {
    expect(await echo(parts)).toMatchObject(value);
  });

  const person = (id, to) =>
    `<p id="${id}"><age>1</age><reports>${to.map((each) => `<i href="#${each}"/>`).join("")}</reports></p>`;
  const first = '<return><i href="#0"/></return>';
  const chain = (length, next) =>
    Array.from({ length }, (_, id) => person(id, next(id + 1))).join("") + person(length, []);

  test.each([
    ["form a cycle", found(first, person(0, [1]) + person(1, [0]))],
    ["form a cycle", found(first, '<a id="0" href="#1"/><a id="1" href="#0"/>')],
    ['the id "0", found none', found(first)],
    ['the id "0", found 2', found(first, person(0, []).repeat(2))],
    [
      "limits.entityExpansion",
      found(
        first,
        chain(40, (next) => [next, next]),
      ),
    ],
    ["limits.entityExpansion", found('<return enc:arrayType="t:Person[999999999]" enc:offset="[1]"/>')],
    ["limits.entityExpansion", found('<return enc:arrayType="t:Person[999999999,0]"/>')],
    [
      "limits.depth",
      found(
        first,
        chain(300, (next) => [next]),
      ),
    ],
    ["within the array", found('<return enc:arrayType="t:Person[1]"><i enc:position="[1]"/></return>')],
    ["Expected an arrayType", found('<return enc:arrayType="t:Person"/>')],
    ["Expected 1 dimension", found('<return enc:arrayType="t:Person[1,1]"/>')],
  ])("is refused with: %s", async (message, reply) => {
    const error = await failure(find(reply));
    expect(error).toBeInstanceOf(z.ZodError);
    expect(error.issues).toMatchObject([
      { message: expect.stringContaining(message), xml: { line: expect.any(Number) } },
    ]);
  });

  const fault = (rest) =>
    envelope(`<e:Fault><faultcode>e:Server</faultcode><faultstring>No</faultstring>
      <detail><t:fault href="#f"/><host>h</host></detail></e:Fault>${rest}`);

  test("that is a fault has the detail that its type names", async () => {
    const error = await failure(find(fault('<multiRef id="f" xsi:type="t:Denied"><who>Ada</who></multiRef>')));
    expect(error).toMatchObject({ code: `{${SOAP11}}Server`, detail: { kind: "Denied", value: { who: "Ada" } } });
    expect(error.rawDetail.children[0].children).toMatchObject([{ qname: "who", text: "Ada" }]);
  });

  test("that is a fault stays one, though its references are broken", async () => {
    const error = await failure(find(fault('<multiRef id="f"><cause href="#f"/></multiRef>')));
    expect(error).toBeInstanceOf(SoapFault);
    expect(error.cause.message).toContain("cycle");
  });
});

test("the soap package reads a call and answers it", async () => {
  const handler = vi.fn(() => ({
    return: {
      item: [
        { name: "Bo", age: 2 },
        { name: "Cy", age: 3 },
      ],
    },
  }));
  const { endpoint } = await serveSoap(path, "/staff", { Staff: { Staff11: { find: handler } } });
  const result = await createClient(staff, { endpoint }).find({ names: ["a", "b"], boss: { name: "Ada", age: 36 } });
  expect(result).toEqual({
    return: [
      { name: "Bo", age: 2 },
      { name: "Cy", age: 3 },
    ],
  });
  expect(handler.mock.calls[0][0]).toMatchObject({
    names: { item: [{ $value: "a" }, { $value: "b" }] },
    boss: { name: { $value: "Ada" } },
  });
});

test("a generated service does the same, with types", { timeout: 120_000 }, async () => {
  const usage = `import { createClient } from "../../../src/soap/index.js";
    import { service } from "./index.js";
    export async function check(): Promise<number | undefined> {
      const client = createClient(service);
      // @ts-expect-error An array is a plain one.
      await client.find({ names: { item: [] }, boss: null });
      const found = await client.find({ names: ["a", null], boss: { name: null, age: 1, reports: [] } });
      return found.return?.[0]?.reports?.[0]?.age;
    }`;
  const { service } = await folder.write("staff", { ...(await generateWsdl(path)), "usage.ts": usage })();
  const [generated, loaded] = [service, staff].map((each) =>
    mocked(each, found("<return><i><age>1</age></i></return>")),
  );
  expect(await generated.client.find(query)).toEqual(await loaded.client.find(query));
  expect(generated.sent[0].body).toEqual(loaded.sent[0].body);
  expect(folder.typeErrors()).toBe("");
});

describeWithData("node-soap's encoded services", () => {
  test.each(["Message__Messages_suffixed_with_Input_Output", "Message__overriding_namespace_prefix"])(
    "%s reads its recorded reply",
    async (name) => {
      const file = (base) => dataPath("wsdl", "cases", name, base);
      const { client } = mocked(await loadWsdl(file("soap.wsdl")), { body: readFileSync(file("response.xml")) });
      expect(await client.Message({ bstrResourceId: "1" })).toEqual({ return: "-1", bstrError: "1" });
    },
  );
});

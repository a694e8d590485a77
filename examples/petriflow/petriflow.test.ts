import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { expect, it, onTestFinished } from "vitest";
import { xml } from "xmlzod";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { addPlace, addTransition, connect, label, setTokens } from "./net.js";
import { editNet, exportNet, importNet, readSource, repairNet, schemaLocationOf } from "./petriflow.js";
import { Net } from "./schema.js";

const XSD = dataPath("real/petriflow/xsd/petriflow.schema.xsd");
const sample = (name) => readFileSync(dataPath("real/petriflow", name), "utf8");

/** Each element that has no children, with its text, as libxml2 sees it. */
const leaves = (text) =>
  XmlDocument.fromString(text)
    .find("//*[not(*)]")
    .map((node) => `${node.eval("concat(../id, '/', name())")}=${node.content}`)
    .sort();

const expenses = readFileSync(new URL("expenses.xml", import.meta.url), "utf8");

it("adds an element where the standard puts it, and keeps the rest", () => {
  const edited = editNet(expenses, (net) => {
    net.data[0].encryption = { algorithm: "AES", value: true };
  });
  expect(edited).toBe(expenses.replace("</format>", '</format>\n\t\t<encryption algorithm="AES">true</encryption>'));
});

it("refuses an edit that breaks a rule", () => {
  expect(() => editNet(expenses, (net) => void connect(net, "start", "done"))).toThrow("between two places");
});

it("leaves a net that is in order as it is", () => {
  expect(repairNet(expenses)).toBe(expenses);
});

describeWithData("Petriflow nets", () => {
  const validated = (text) => {
    const document = XmlDocument.fromString(text);
    XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(XSD))).validate(document);
    return document;
  };
  const order = () => importNet(sample("order-approval.xml"), { repair: true });

  it.each([
    ["order-approval.xml", [46, 93, 154]],
    ["simple-petri-net.xml", [17, 26, 35]],
  ])("says where %s is out of order, and repairs it without loss", (name, lines) => {
    const source = sample(name);
    const issues = xml.safeParse(Net, source).error?.issues ?? [];
    expect(issues.map((issue) => issue.xml.line)).toEqual(lines);
    expect(issues[0].message).toMatch(/<label> before <layout>/);
    expect(() => importNet(source)).toThrow();

    const repaired = repairNet(source);
    validated(repaired);
    expect(leaves(repaired)).toEqual(leaves(source));
    expect(repaired).toBe(
      source.replace(/(<layout>\s*<offset>0<\/offset>\s*<\/layout>)(\s*)(<label>.*<\/label>)/g, "$3$2$1"),
    );
  });

  it("exports changes, indented and with the schema location", () => {
    const net = order();
    net.title = label("Orders & <returns>");
    setTokens(net, "1", 3);
    const archived = addPlace(net, "Archived", 780, 140);
    const archive = addTransition(net, "Archive", 700, 140);
    connect(net, "3", archive.id);
    connect(net, archive.id, archived.id);

    const text = exportNet(net, "petriflow.xsd");
    const document = validated(text);
    expect(document.eval("string(/document/title)")).toBe("Orders & <returns>");
    expect(document.eval("string(//place[id = '1']/tokens)")).toBe("3");
    expect(document.eval("count(//arc[sourceId = //transition[label = 'Archive']/id])")).toBe(1);
    expect(text).toContain("\n  <place>\n    <id>1</id>\n");
    expect(schemaLocationOf(text)).toBe("petriflow.xsd");
  });

  it.each([
    ["an arc to nowhere", (net) => connect(net, "1", "missing"), /missing/],
    ["an arc between places", (net) => connect(net, "1", "2"), /between two places/],
    ["a repeated id", (net) => net.place.push(net.place[0]), /placeUniqueId|ptIdKey/],
    ["negative tokens", (net) => setTokens(net, "1", -1), /-1/],
    ["a role that is used but gone", (net) => net.role.pop(), /order_admin/],
  ])("refuses to export %s", (_, change, message) => {
    const net = order();
    change(net);
    expect(() => exportNet(net)).toThrow(message);
  });

  it("gives the line of a reference that does not resolve", () => {
    const lines = exportNet(order()).replace("<id>status</id>", "<id>state</id>").split("\n");
    expect(xml.safeParse(Net, lines.join("\n")).error?.issues[0]).toMatchObject({
      message: 'Expected the id of a <data>, found "status"',
      xml: { line: lines.findIndex((line) => line.includes("<id>status</id>")) + 1 },
    });
  });

  it("imports from a path or a URL, and reports an HTTP error", async () => {
    const server = createServer((request, response) => {
      if (request.url === "/net.xml") response.end(sample("order-approval.xml"));
      else response.writeHead(404).end();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

    for (const location of [`${base}/net.xml`, dataPath("real/petriflow/order-approval.xml")]) {
      expect(importNet(await readSource(location), { repair: true }).id).toBe("order_approval");
    }
    await expect(readSource(`${base}/gone.xml`)).rejects.toThrow("HTTP status 404");
  });
});

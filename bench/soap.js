// Requests a second on loopback: the handler behind @hono/node-server, beside the server of the soap package.
// Each server has a process of its own, and they take turns under the same load.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { fileURLToPath } from "node:url";
import { geometricMean, median, printTable } from "./measure.js";

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const WARM_UP = Number(process.env.WARM_UP ?? 14);
const CONNECTIONS = 16;
/** The lines in an order, and how many requests make a round. */
const WORKLOADS = [
  [1, 2000],
  [10, 1000],
  [30, 500],
  [100, 200],
];

const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:shop" targetNamespace="urn:shop">
  <types><xs:schema targetNamespace="urn:shop" elementFormDefault="qualified">
    <xs:complexType name="Line"><xs:sequence>
      <xs:element name="sku"><xs:simpleType>
        <xs:restriction base="xs:string"><xs:pattern value="[A-Z]{3}-[0-9]+"/></xs:restriction>
      </xs:simpleType></xs:element>
      <xs:element name="name" type="xs:string"/>
      <xs:element name="quantity" type="xs:int"/>
      <xs:element name="price" type="xs:decimal"/>
    </xs:sequence></xs:complexType>
    <xs:complexType name="Order"><xs:sequence>
      <xs:element name="customer" type="xs:string"/>
      <xs:element name="line" type="t:Line" maxOccurs="unbounded"/>
    </xs:sequence></xs:complexType>
    <xs:element name="Place" type="t:Order"/>
    <xs:element name="PlaceResponse" type="t:Order"/>
  </xs:schema></types>
  <message name="In"><part name="parameters" element="t:Place"/></message>
  <message name="Out"><part name="parameters" element="t:PlaceResponse"/></message>
  <portType name="Shop"><operation name="Place"><input message="t:In"/><output message="t:Out"/></operation></portType>
  <binding name="Shop" type="t:Shop">
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Place">
      <soap:operation soapAction="Place"/>
      <input><soap:body use="literal"/></input><output><soap:body use="literal"/></output>
    </operation>
  </binding>
  <service name="Shop"><port name="Shop" binding="t:Shop"><soap:address location="http://127.0.0.1/shop"/></port></service>
</definitions>`;

const operations = { Place: (order) => order };

const servers = {
  async xmlzod() {
    const [{ createAdaptorServer }, { createHandler }, { loadWsdl }] = await Promise.all(
      ["@hono/node-server", "xmlzod/soap", "xmlzod/xsd"].map((name) => import(name)),
    );
    const service = await loadWsdl("mem:/shop.wsdl", { resolve: () => wsdl });
    return createAdaptorServer({ fetch: createHandler(service, operations) });
  },
  async soap() {
    const { listen } = await import("soap");
    const server = createServer();
    const services = { Shop: { Shop: operations } };
    await new Promise((callback) => listen(server, { path: "/shop", services, xml: wsdl, callback }));
    return server;
  },
  /** What HTTP and the adapter cost: no handler behind it can be faster. */
  async adapter() {
    const { createAdaptorServer } = await import("@hono/node-server");
    return createAdaptorServer({ fetch: async (request) => new Response(new Uint8Array(await request.arrayBuffer())) });
  },
  /** What HTTP alone costs: the request is sent back unread. */
  async "node:http"() {
    return createServer((request, response) => {
      const chunks = [];
      request.on("data", (chunk) => chunks.push(chunk)).on("end", () => response.end(Buffer.concat(chunks)));
    });
  },
};

function requestOf(lines) {
  const line = (_, at) =>
    `<line><sku>TEA-${at}</sku><name>Green tea &amp; mint</name><quantity>${at + 1}</quantity><price>2.55</price></line>`;
  const order = `<Place xmlns="urn:shop"><customer>Ada</customer>${Array.from({ length: lines }, line).join("")}</Place>`;
  const body = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${order}</s:Body></s:Envelope>`;
  const head = `Host: 127.0.0.1\r\nContent-Type: text/xml; charset=utf-8\r\nSOAPAction: "Place"\r\nContent-Length: ${body.length}`;
  return { size: body.length, bytes: Buffer.from(`POST /shop HTTP/1.1\r\n${head}\r\n\r\n${body}`) };
}

/** Sends requests over bare sockets, since any HTTP client would be slower than the servers. Checks every reply. */
async function load(port, lines, count) {
  const { bytes } = requestOf(lines);
  let left = count;
  async function run() {
    const socket = connect({ port, host: "127.0.0.1", noDelay: true }).setEncoding("latin1");
    let reply = "";
    const next = () => (left-- > 0 ? socket.write(bytes) : socket.destroy());
    socket.on("data", (text) => {
      reply += text;
      if (!/Envelope>(\r\n0\r\n\r\n)?$/.test(reply.slice(-20)) || (reply.includes("chunked") && reply.endsWith(">")))
        return;
      assert(reply.startsWith("HTTP/1.1 200") && reply.includes(`>TEA-${lines - 1}<`), reply);
      reply = "";
      next();
    });
    next();
    await once(socket, "close");
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, run));
  assert(left < 0, "A server hung up");
}

async function serve(name) {
  const server = await servers[name]();
  await once(server.listen(0, "127.0.0.1"), "listening");
  process.on("message", () => process.send(process.cpuUsage())).on("disconnect", () => process.exit());
  process.send(server.address().port);
}

async function start(name) {
  const child = fork(fileURLToPath(import.meta.url), [name]);
  const [port] = await once(child, "message");
  /** Seconds: with `CLOCK=cpu`, those that the server has had of a processor. */
  async function now() {
    if (process.env.CLOCK !== "cpu") return performance.now() / 1e3;
    child.send("time");
    const [{ user, system }] = await once(child, "message");
    return (user + system) / 1e6;
  }
  return { child, port, now };
}

async function compare() {
  const running = await Promise.all(Object.keys(servers).map(start));
  const rows = [];
  const ratios = [];
  for (const [lines, count] of WORKLOADS) {
    const rates = running.map(() => []);
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      for (const [index, { port, now }] of running.entries()) {
        const before = await now();
        await load(port, lines, count);
        if (round >= 0) rates[index].push(count / ((await now()) - before));
      }
    }
    const medians = rates.map(median);
    const [ours, theirs] = medians;
    ratios.push(ours / theirs);
    rows.push([lines, requestOf(lines).size, ...medians.map(Math.round), (ours / theirs).toFixed(1)]);
  }
  for (const { child } of running) child.disconnect();
  printTable("Requests a second", [["Lines", "Bytes", ...Object.keys(servers), "xmlzod over soap"], ...rows]);
  console.log(`\nGeometric mean of the ratios: ${geometricMean(ratios).toFixed(1)}`);
}

await (process.send ? serve(process.argv[2]) : compare());

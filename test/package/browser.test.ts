import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sign } from "xmlzod/signature";
import { rsa } from "../signature/signing.js";
import { order, orderJson, orderXml } from "../support/shop.js";
import { bundlers } from "./bundlers.js";
import { chromiumPath, launch } from "./chromium.js";

const POLICY = "default-src 'self'";

const tooPrecise = { message: 'Expected at most 2 fraction digits, found "9.999"', path: ["lines", 1, "price"] };
const place = { rule: "value", path: "/order/line[2]/price" };
const column = order.split("\n")[3].indexOf("<price>") + 1;

/** A behaviour, the job in fixtures/jobs.js that shows it, and its result. */
const everywhere = [
  ["the policy forbids new Function and eval", "evaluate", ["EvalError", "EvalError"]],
  ["parses a string", "string", orderJson],
  ["parses a string many times", "repeated", orderJson],
  ["parses UTF-8", "bytes", orderJson],
  ["parses UTF-16", "utf16", orderJson],
  ["parses windows-1252", "windows1252", "€é"],
  ["gives an invalid value's position", "issues", [{ ...tooPrecise, xml: { ...place, line: 4, column } }]],
  ["gives a syntax error's line", "syntax", [expect.objectContaining({ rule: "syntax", line: 3 })]],
  ["writes a string", "stringify", orderXml],
  ["writes and reads JSON", "json", orderJson],
  ["reads and writes base64", "binary", [[0, 1, 255], "AAH/"]],
  ["builds a DOM, and reads it back", "toDom", ["Grüße € 😀", orderJson]],
  ["selects with XPath", "xpath", { skus: ["101-AB"] }],
  ["reads records from a web stream", "stream", orderJson.lines],
  ["writes a web stream", "toStream", orderXml],
  ["signs, verifies, and notices a change", "signatures", Array(2).fill([orderJson, "digest"])],
  ["verifies what Node has signed, by a key in PEM", "signedElsewhere", orderJson],
];

const withDom = [
  ["parses the browser's own Document", "document", orderJson],
  ["parses the browser's own Element", "element", orderJson],
  ["gives an invalid value's path in the browser's DOM", "documentIssues", [{ ...tooPrecise, xml: place }]],
  ["selects with XPath from the browser's DOM", "documentXpath", { skus: ["101-AB"] }],
];

async function serve(script) {
  const files = {
    "/": ["text/html", '<!doctype html><title>xmlzod</title><script type="module" src="/jobs.js"></script>'],
    "/jobs.js": ["text/javascript", script],
    "/key.pem": ["text/plain", rsa.publicKey],
    "/signed.xml": ["application/xml", await sign(order, { key: rsa.privateKey })],
    "/order.xml": ["application/xml", order],
    "/order-utf16.xml": ["application/xml", Buffer.from(`\ufeff${order}`, "utf16le")],
    "/windows-1252.xml": [
      "application/xml",
      Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\x80\xe9</a>', "latin1"),
    ],
  };
  const server = createServer((request, response) => {
    const [type, body] = files[request.url] ?? ["text/plain"];
    // A worker has the policy of its own script's response.
    response.writeHead(body === undefined ? 404 : 200, { "content-type": type, "content-security-policy": POLICY });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

if (chromiumPath === undefined) {
  const reason = "Chromium was not found: put it on the PATH, or set XMLZOD_CHROMIUM";
  console.warn(`The browser tests are skipped. ${reason}`);
  test.skip(`skipped: ${reason}`, () => {});
}

describe.skipIf(chromiumPath === undefined)("in Chromium", () => {
  const scopes = {};
  const open = [];

  beforeAll(async () => {
    const server = await serve((await bundlers.esbuild('import "./jobs.js";')).code);
    open.push(server);
    const browser = await launch();
    open.push(browser);
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    expect(errors).toEqual([]);

    const [worker] = await Promise.all([
      page.waitForEvent("worker"),
      page.evaluate(`new Promise((resolve, reject) => {
        globalThis.worker = Object.assign(new Worker("/jobs.js", { type: "module" }), {
          onmessage: () => resolve(),
          onerror: (event) => reject(new Error(event.message)),
        });
      })`),
    ]);
    Object.assign(scopes, { page, worker });
  });

  afterAll(async () => {
    for (const resource of open.reverse()) await resource.close();
  });

  describe.each([
    ["page", [...everywhere, ...withDom]],
    ["worker", everywhere],
  ])("a %s", (scope, cases) => {
    test.each(cases)("%s", async (_, job, expected) => {
      expect(await scopes[scope].evaluate(`perform("${job}")`)).toEqual(expected);
    });
  });
});

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { XmlDocument } from "libxml2-wasm";
import { listen } from "soap";
import { onTestFinished } from "vitest";
import { createClient } from "xmlzod/soap";

export const SOAP11 = "http://schemas.xmlsoap.org/soap/envelope/";
export const SOAP12 = "http://www.w3.org/2003/05/soap-envelope";
export const bankPath = fileURLToPath(new URL("fixtures/bank.wsdl", import.meta.url));

export const envelope = (body, header = "", namespace = SOAP11) =>
  `<e:Envelope xmlns:e="${namespace}" xmlns:b="urn:bank">${header && `<e:Header>${header}</e:Header>`}<e:Body>${body}</e:Body></e:Envelope>`;

export const balance = "<b:GetBalanceResponse><b:Owner>Zoë</b:Owner><b:Amount>1.50</b:Amount></b:GetBalanceResponse>";

/** A client whose every request is noted in `sent`, and gets the same reply. */
export function mocked(service, reply, options = {}) {
  const { body, status = 200, type = "text/xml" } = typeof reply === "string" ? { body: reply } : reply;
  const sent = [];
  const fetch = async (url, init) => {
    sent.push({ url, ...init });
    return new Response(body, { status, headers: { "content-type": type } });
  };
  return { client: createClient(service, { fetch, ...options }), sent };
}

/** What libxml2 makes of an XPath expression on a request. */
export function select({ body }, expression, namespaces = {}) {
  const document = XmlDocument.fromBuffer(body);
  try {
    return document.eval(expression, { s: SOAP11, s12: SOAP12, b: "urn:bank", ...namespaces });
  } finally {
    document.dispose();
  }
}

export const failure = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, found ${JSON.stringify(value)}`)),
    (error) => error,
  );

/** A loopback server that lasts as long as the test. */
export async function serve(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

/** The same, run by the `soap` package. */
export async function serveSoap(wsdl, path, services, options = {}) {
  const { server, origin } = await serve();
  const soap = await new Promise((resolve, reject) => {
    const callback = (error, made) => (error ? reject(error) : resolve(made));
    listen(server, { path, services, xml: readFileSync(wsdl, "utf8"), uri: wsdl, callback, ...options });
  });
  return { soap, endpoint: origin + path };
}

import { fileURLToPath } from "node:url";
import { vi } from "vitest";
import { createClient, createHandler } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { bankPath, select } from "../services.js";

export const staffPath = fileURLToPath(new URL("../fixtures/staff.wsdl", import.meta.url));
export const [bank, staff] = await Promise.all([bankPath, staffPath].map((path) => loadWsdl(path)));

export const getBalance = "<b:GetBalance><b:Account>1</b:Account></b:GetBalance>";
export const accounts = { GetBalance: ({ account }) => ({ owner: account, amount: "1.50" }) };
export const address = "http://127.0.0.1/soap";

/** A handler, with a client that calls it, and a way to post any text to it. */
export function served(service, implementation, options = {}, clientOptions = {}) {
  const onError = vi.fn();
  const handler = createHandler(service, implementation, { onError, ...options });
  const client = createClient(service, { port: options.port, endpoint: address, fetch: handler, ...clientOptions });
  async function post(text, headers = {}) {
    const init = { method: "POST", body: text, headers: { "content-type": "text/xml", ...headers }, duplex: "half" };
    const response = await handler(address, init);
    const body = Buffer.from(await response.arrayBuffer());
    const at = (path, namespaces) => select({ body }, `string(${path})`, namespaces);
    /** The Clark name that the text or attribute at a path stands for. */
    const nameAt = (path) => {
      const [, prefix = "", local] = /^(?:(.*):)?(.*)$/.exec(at(path));
      return `{${at(`(${path})/ancestor-or-self::*[1]/namespace::*[name() = "${prefix}"]`)}}${local}`;
    };
    return {
      status: response.status,
      type: response.headers.get("content-type"),
      text: body.toString(),
      at,
      nameAt,
      get code() {
        return nameAt("/s:Envelope/s:Body/s:Fault/faultcode | /s12:Envelope/s12:Body/s12:Fault/s12:Code/s12:Value");
      },
      get reason() {
        return at("//s:Fault/faultstring | //s12:Fault/s12:Reason/s12:Text[@xml:lang = 'en']");
      },
    };
  }
  return { handler, client, post, onError };
}

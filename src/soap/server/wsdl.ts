import type { AnyElement } from "../../index.js";
import * as xml from "../../xml.js";
import { rawElement } from "../message/header-block.js";
import { randomHex } from "../mime/bytes.js";

const SOAP_ADDRESS = /^\{http:\/\/schemas\.xmlsoap\.org\/wsdl\/soap(12)?\/\}address$/;

const childrenOf = ({ children }: AnyElement, local: string): AnyElement[] =>
  children.filter(({ qname }) => qname.endsWith(`}${local}`));

const addressOf = ({ children }: AnyElement): AnyElement | undefined =>
  children.find(({ qname }) => SOAP_ADDRESS.test(qname));

/** Moves the ports that are at `endpoint`, or all if none is. WCF repeats a port's address in an `EndpointReference`. */
function movePorts(definitions: AnyElement, endpoint: string | undefined, location: string): void {
  const ports = childrenOf(definitions, "service")
    .flatMap((service) => childrenOf(service, "port"))
    .filter(addressOf);
  const served = ports.filter((port) => addressOf(port)?.attributes.location?.trim() === endpoint);
  for (const port of served.length > 0 ? served : ports) {
    (addressOf(port) as AnyElement).attributes.location = location;
    for (const copy of childrenOf(port, "EndpointReference").flatMap((each) => childrenOf(each, "Address")))
      copy.text = location;
  }
}

/** Gives the answer to a request for the WSDL, or undefined for another URL. */
export function wsdlServer(wsdl: string, endpoint: string | undefined): (url: URL) => Response | undefined {
  if (typeof wsdl !== "string") throw new TypeError(`wsdl must be the text of a WSDL, found ${typeof wsdl}`);
  const mark = randomHex(16);
  const pieces = xml
    .edit(rawElement, wsdl, (definitions) => movePorts(definitions, endpoint, mark))
    // It is sent as UTF-8, whatever it was saved in.
    .replace(/^(\uFEFF?<\?xml[^>]*encoding\s*=\s*["'])[^"']*/, "$1UTF-8")
    .split(mark);
  return ({ origin, pathname, search }) => {
    const query = search.slice(1).split("&");
    const rest = query.filter((field) => !/^wsdl=?$/i.test(field));
    if (rest.length === query.length) return undefined;
    const address = origin + pathname + (rest.length > 0 ? `?${rest.join("&")}` : "");
    const text = pieces.join(address.replaceAll("&", "&amp;").replace(/[<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`));
    return new Response(text, { headers: { "content-type": "text/xml; charset=utf-8" } });
  };
}

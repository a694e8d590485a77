import type { SourceElement } from "../documents/source-element.js";
import { attributeOf, childrenOf, type Definitions, nameOf } from "./definitions.js";

const ADDRESSING_ACTIONS = [
  "{http://www.w3.org/2007/05/addressing/metadata}Action",
  "{http://www.w3.org/2006/05/addressing/wsdl}Action",
];

/** The action for WS-Addressing that an operation of a port type gives its input. */
export function statedAction(abstract: SourceElement): string | undefined {
  const [input] = childrenOf(abstract, "input");
  return ADDRESSING_ACTIONS.map((name) => attributeOf(input, name)).find(Boolean);
}

/** WS-Addressing 1.0 Metadata §4.4.4, with the input's default name from WSDL 1.1 §2.4.5. */
export function defaultAction(abstract: SourceElement, portType: SourceElement, definitions: Definitions): string {
  const namespace = definitions.namespaceOf(portType);
  const suffix = childrenOf(abstract, "output").length > 0 ? "Request" : "";
  const input = attributeOf(childrenOf(abstract, "input")[0], "name") ?? nameOf(abstract) + suffix;
  return [namespace.replace(/\/$/, ""), nameOf(portType), input].join(/^urn:/i.test(namespace) ? ":" : "/");
}

import type { SourceElement } from "../documents/source-element.js";
import { attributeOf, childrenOf, type Definitions, nameOf } from "./definitions.js";

const ADDRESSING_ACTIONS = [
  "{http://www.w3.org/2007/05/addressing/metadata}Action",
  "{http://www.w3.org/2006/05/addressing/wsdl}Action",
];

/** The actions that WS-Addressing gives the messages of an operation. */
export interface Actions {
  readonly input: string;
  readonly output: string | undefined;
  readonly faults: ReadonlyMap<string, string>;
}

/** Each is the one that is stated, or else the default of WS-Addressing 1.0 Metadata §4.4.4. An input's may be its SOAP action. */
export function actionsOf(
  abstract: SourceElement,
  soapAction: string | undefined,
  portType: SourceElement,
  definitions: Definitions,
): Actions {
  const namespace = definitions.namespaceOf(portType);
  const stated = (message: SourceElement): string | undefined =>
    ADDRESSING_ACTIONS.map((name) => attributeOf(message, name)).find(Boolean);
  const byDefault = (...names: string[]): string =>
    [namespace.replace(/\/$/, ""), nameOf(portType), ...names].join(/^urn:/i.test(namespace) ? ":" : "/");
  // A message's default name is from WSDL 1.1 §2.4.5.
  const named = (message: SourceElement, suffix: string): string =>
    byDefault(attributeOf(message, "name") ?? nameOf(abstract) + suffix);
  const [[input], [output], faults] = ["input", "output", "fault"].map((local) => childrenOf(abstract, local));
  return {
    input: stated(input) ?? soapAction ?? named(input, output ? "Request" : ""),
    output: output && (stated(output) ?? named(output, "Response")),
    faults: new Map(
      faults.map((each) => [nameOf(each), stated(each) ?? byDefault(nameOf(abstract), "Fault", nameOf(each))]),
    ),
  };
}

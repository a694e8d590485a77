import * as z from "zod";
import { charsetOf } from "../http/content-type.js";
import type { Outgoing } from "../http/exchange.js";
import type { WriteOptions, XmlIssue } from "../index.js";
import * as xml from "../xml.js";
import type { Operation } from "../xsd/wsdl/service.js";
import { bodyOf, envelopeOf, errorIn, OTHERS } from "./envelope.js";
import { elementOf, type HeaderBlock } from "./header-block.js";
import type { Version } from "./versions.js";

/** Validates a call's values and makes its HTTP request. */
export type RequestWriter = (value: unknown, soapHeaders: object, otherHeaders: readonly HeaderBlock[]) => Outgoing;

export function requestWriter(
  { action = "", input }: Operation,
  version: Version,
  options: WriteOptions,
): RequestWriter {
  const schema: z.ZodType = envelopeOf(input, version, "request");
  const { encoding = "utf-8", indent, namespaces = {}, prefixes, selfClose, newline, standalone } = options;
  // Some servers find the envelope only if it has a prefix.
  const named = prefixes === false || Object.values(namespaces).includes(version.namespace);
  const declared = named ? namespaces : { soap: version.namespace, ...namespaces };
  // SOAP forbids a DOCTYPE and processing instructions.
  const layout = { encoding, indent, namespaces: declared, prefixes, selfClose, newline, standalone };

  return (value, soapHeaders, otherHeaders) => {
    const isEmpty = otherHeaders.length === 0 && Object.values(soapHeaders).every((each) => each === undefined);
    const Header = isEmpty
      ? undefined
      : { ...soapHeaders, [OTHERS]: otherHeaders.map((each) => elementOf(each, version)) };
    try {
      const body = xml.toBytes(schema, { Header, Body: bodyOf(input, value === undefined ? {} : value) }, layout);
      return { method: "POST", headers: version.headers(charsetOf(encoding), action), body };
    } catch (error) {
      throw error instanceof z.ZodError ? errorIn(input, error.issues as XmlIssue[]) : error;
    }
  };
}

import type { Reply } from "../http/exchange.js";
import type { Operation } from "../xsd/wsdl/service.js";
import { OTHERS, valueIn } from "./envelope.js";
import { isMandatory } from "./header-block.js";
import { readOutline } from "./outline.js";
import { redirected, refusal, SoapProtocolError } from "./protocol-error.js";
import { envelopeReader } from "./read-envelope.js";
import { readFault } from "./read-fault.js";
import type { ClientOptions, SoapResponse } from "./types.js";
import type { Version } from "./versions.js";

/** Gives what a reply holds, or throws what it stands for. */
export type ReplyReader = (reply: Reply) => SoapResponse;

type Options = Omit<ClientOptions, "port" | "soapHeaders">;

export function replyReader(operation: Operation, version: Version, options: Options): ReplyReader {
  const { output } = operation;
  const readEnvelope = output && envelopeReader(output, version);
  const { unknownElements, unknownAttributes, order, ignoreCase, ignoreNamespaces, emptyAsAbsent, limits } = options;
  const { recover } = options;
  const tolerance = { unknownElements, unknownAttributes, order, ignoreCase, ignoreNamespaces, emptyAsAbsent, limits };

  return (reply) => {
    const { status, headers } = reply;
    // A reply is read several times, and only one of those tells of the repairs.
    const reading = { ...tolerance, encoding: options.replyEncoding ?? reply.charset, recover: Boolean(recover) };
    const outline = readOutline(reply, reading);
    const succeeded = status >= 200 && status < 300;
    if (!(outline instanceof SoapProtocolError) && outline.fault) {
      if (typeof recover === "function") readOutline(reply, { ...reading, recover });
      // The status is not asked: WS-I Basic Profile R1107.
      throw readFault({ ...outline, fault: outline.fault }, operation, reply, reading);
    }
    // WS-I Basic Profile R2750: whatever else comes in answer to a one-way message is ignored.
    if (!output && succeeded) return { value: undefined, soapHeaders: {}, otherHeaders: [], status, headers };
    const location = status >= 300 && status < 400 ? headers.get("location") : null;
    if (location !== null) throw redirected(location, reply);
    if (outline instanceof SoapProtocolError) throw outline;
    if (!output || !readEnvelope || !succeeded) throw refusal("Expected a successful status or a SOAP fault", reply);
    if (outline.version !== version) {
      throw refusal(`Expected SOAP ${version.name}, found SOAP ${outline.version.name}`, reply);
    }

    const envelope = readEnvelope(reply.bytes, { ...reading, recover });
    const { [OTHERS]: otherHeaders = [], ...soapHeaders } = envelope.Header ?? {};
    const unknown = otherHeaders.find(
      (each) => isMandatory(each, version) && !options.understands?.includes(each.qname),
    );
    if (unknown) {
      const cure = 'if your code deals with it, list it in "understands"';
      throw refusal(`The header ${unknown.qname} has mustUnderstand, and the WSDL does not declare it: ${cure}`, reply);
    }
    return { value: valueIn(output, envelope), soapHeaders, otherHeaders, status, headers };
  };
}

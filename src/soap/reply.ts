import type * as z from "zod";
import type { Reply } from "../http/exchange.js";
import { type ReadOptions, type XmlIssue, xml } from "../index.js";
import type { Message, Operation } from "../xsd/wsdl/service.js";
import { type Envelope, envelopeOf, errorIn, OTHERS, valueIn } from "./envelope.js";
import { isMandatory } from "./header-block.js";
import { readOutline } from "./outline.js";
import { refusal, SoapProtocolError } from "./protocol-error.js";
import { readFault } from "./read-fault.js";
import type { ClientOptions, SoapResponse } from "./types.js";
import type { Version } from "./versions.js";

/** Gives what a reply holds, or throws what it stands for. */
export type ReplyReader = (reply: Reply) => SoapResponse;

type Options = Omit<ClientOptions, "port" | "soapHeaders">;

export function replyReader(operation: Operation, version: Version, options: Options): ReplyReader {
  const { output } = operation;
  const schema = output && envelopeOf(output, version, "reply");
  const { unknownElements, unknownAttributes, order, ignoreCase, ignoreNamespaces, emptyAsAbsent, limits } = options;
  const tolerance = { unknownElements, unknownAttributes, order, ignoreCase, ignoreNamespaces, emptyAsAbsent, limits };

  return (reply) => {
    const { status, headers } = reply;
    const reading = { ...tolerance, encoding: options.replyEncoding ?? reply.charset };
    const outline = readOutline(reply, reading);
    const succeeded = status >= 200 && status < 300;
    if (!(outline instanceof SoapProtocolError) && outline.fault) {
      // The status is not asked: WS-I Basic Profile R1107.
      throw readFault({ ...outline, fault: outline.fault }, operation, reply, reading);
    }
    // WS-I Basic Profile R2750: whatever else comes in answer to a one-way message is ignored.
    if (!output && succeeded) return { value: undefined, soapHeaders: {}, otherHeaders: [], status, headers };
    if (outline instanceof SoapProtocolError) throw outline;
    if (!output || !schema || !succeeded) throw refusal("Expected a successful status or a SOAP fault", reply);
    if (outline.version !== version) {
      throw refusal(`Expected SOAP ${version.name}, found SOAP ${outline.version.name}`, reply);
    }

    const envelope = readEnvelope(schema, output, reply.bytes, reading);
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

/** SOAP lets these attributes onto a header block, and `encodingStyle` onto a body's child, whatever their types say. */
const soapAttribute =
  /"\{http:\/\/(schemas\.xmlsoap\.org\/soap\/envelope\/|www\.w3\.org\/2003\/05\/soap-envelope)\}(mustUnderstand|actor|role|relay|encodingStyle)"/;

function isAboutSoapAttribute({ message, xml: { rule, path } }: XmlIssue): boolean {
  return rule === "unexpected" && /^(\/[^/]+){2,3}\/@/.test(path) && soapAttribute.test(message);
}

function readEnvelope(
  schema: z.ZodType<Envelope>,
  message: Message,
  bytes: Uint8Array,
  options: ReadOptions,
): Envelope {
  const { data, error } = xml.safeParse(schema, bytes, options);
  if (!error) return data;
  const refuseOthers = (all: readonly XmlIssue[]): void => {
    const issues = all.filter((issue) => !isAboutSoapAttribute(issue));
    if (issues.length > 0) throw errorIn(message, issues);
  };
  refuseOthers(error.issues);
  // Read again, since an issue keeps the checks of the elements around it from running.
  const { value, issues } = xml.parseLenient(schema, bytes, { ...options, unknownAttributes: "ignore" });
  refuseOthers(issues);
  return value as Envelope;
}

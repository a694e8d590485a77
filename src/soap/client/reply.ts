import * as z from "zod";
import { locationIn, type Reply } from "../../http/exchange.js";
import type { AnyElement, ReadOptions } from "../../index.js";
import { planOf } from "../../plan/plan.js";
import type { Operation } from "../../xsd/wsdl/service.js";
import { OTHERS, valueIn } from "../message/envelope.js";
import type { SoapFault } from "../message/fault.js";
import { isMandatory } from "../message/header-block.js";
import { asLiteral, type Incoming, incomingOf, rewritten, toleranceOf } from "../message/incoming.js";
import { envelopeReader } from "../message/read-envelope.js";
import { withoutRpcResult, withWrapperNamed } from "../message/rpc-result.js";
import type { Rewrite } from "../message/source.js";
import type { Version } from "../message/versions.js";
import { MimeError } from "../mime/multipart.js";
import type { ClientOptions, SoapResponse } from "../types.js";
import { type Outline, readOutline } from "./outline.js";
import { redirected, refusal, SoapProtocolError } from "./protocol-error.js";
import { readFault } from "./read-fault.js";

/** What the headers that a call added have to say about those of its reply. */
export interface Expectation {
  /** Whether it deals with a header, which may then have `mustUnderstand`. */
  understands(block: AnyElement): boolean;
  /** Why the reply cannot be the one to this call, if it cannot. */
  objection?(blocks: readonly AnyElement[]): string | undefined;
}

/** Gives what a reply holds, or throws what it stands for. */
export type ReplyReader = (reply: Reply, expectations: readonly Expectation[]) => SoapResponse;

type Options = Omit<ClientOptions, "port" | "soapHeaders">;
type Source = Reply & Incoming;

export function replyReader(operation: Operation, version: Version, options: Options): ReplyReader {
  const { output } = operation;
  const readEnvelope = output && envelopeReader(output, version);
  const { encoded } = output ?? operation.input;
  const { recover } = options;
  const tolerance = toleranceOf(options, encoded);
  // A fault is first read with no schema, so its own prefixes have to be brought along.
  const faults = recover ? Object.values(operation.faults ?? {}) : [];
  const bindings = faults.flatMap((element) => [...planOf(element, "detail").namespaces]);
  const namespaces = bindings.length > 0 ? new Map(bindings) : undefined;

  /** The reply as its operation's schemas see it. */
  function literal(source: Source, isFault = false): Source {
    const rewrites: Rewrite[] = [];
    const wrapper = output && "parts" in output && !encoded ? output.wrapper : undefined;
    if (wrapper !== undefined && version.name === "1.2") rewrites.push(withoutRpcResult);
    if (wrapper !== undefined && output?.anyWrapper && !isFault) rewrites.push(withWrapperNamed(wrapper));
    return asLiteral(rewritten(source, ...rewrites), encoded, "reply");
  }

  function faultOf(source: Source, outline: Outline & { fault: AnyElement }, reading: ReadOptions): SoapFault {
    if (typeof recover === "function") readOutline(source, { ...reading, recover });
    const fault = (encoded && expandedFault(literal(source), reading)) || outline.fault;
    return readFault({ ...outline, fault }, operation, literal(source, true), reading);
  }

  return (received, expectations) => {
    const { status, headers } = received;
    const succeeded = status >= 200 && status < 300;
    let reply: Source = { ...received, attachments: [], rewrites: [] };
    let broken: SoapProtocolError | undefined;
    try {
      reply = { ...received, ...incomingOf(received.bytes, received), namespaces };
    } catch (error) {
      if (!(error instanceof MimeError)) throw error;
      broken = refusal(error.message, received);
    }
    const { attachments } = reply;
    // A reply is read several times, and only one of those tells of the repairs.
    const reading = { ...tolerance, encoding: options.replyEncoding ?? reply.charset, recover: Boolean(recover) };
    const outline = broken ?? readOutline(reply, reading);
    // The status is not asked: WS-I Basic Profile R1107.
    if (!(outline instanceof SoapProtocolError) && outline.fault) {
      throw faultOf(reply, { ...outline, fault: outline.fault }, reading);
    }
    // WS-I Basic Profile R2750: whatever else comes in answer to a one-way message is ignored.
    if (!output && succeeded)
      return { value: undefined, soapHeaders: {}, otherHeaders: [], attachments, status, headers };
    const location = status >= 300 && status < 400 ? locationIn(headers) : null;
    if (location !== null) throw redirected(location, reply);
    if (outline instanceof SoapProtocolError) throw outline;
    if (!output || !readEnvelope || !succeeded) throw refusal("Expected a successful status or a SOAP fault", reply);
    if (outline.version !== version) {
      throw refusal(`Expected SOAP ${version.name}, found SOAP ${outline.version.name}`, reply);
    }
    const objection = expectations.map((each) => each.objection?.(outline.blocks)).find(Boolean);
    if (objection) throw refusal(objection, reply);

    const envelope = readEnvelope(literal(reply), { ...reading, recover });
    const { [OTHERS]: otherHeaders = [], ...soapHeaders } = envelope.Header ?? {};
    const isUnderstood = (block: AnyElement): boolean =>
      options.understands?.includes(block.qname) || expectations.some((each) => each.understands(block));
    const unknown = otherHeaders.find((block) => isMandatory(block, version) && !isUnderstood(block));
    if (unknown) {
      const cure = 'if your code deals with it, list it in "understands"';
      throw refusal(`The header ${unknown.qname} has mustUnderstand, and the WSDL does not declare it: ${cure}`, reply);
    }
    return { value: valueIn(output, envelope), soapHeaders, otherHeaders, attachments, status, headers };
  };
}

/** A fault with its references expanded, if they can be. If not, it is a fault all the same. */
function expandedFault(source: Source, reading: ReadOptions): AnyElement | undefined {
  try {
    const outline = readOutline(source, reading);
    return outline instanceof SoapProtocolError ? undefined : outline.fault;
  } catch (error) {
    if (error instanceof z.ZodError) return undefined;
    throw error;
  }
}

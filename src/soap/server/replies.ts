import type { AnyElement } from "../../index.js";
import { cached } from "../../text/cached.js";
import { writeWhole } from "../../write/document.js";
import type { Message, Operation } from "../../xsd/wsdl/service.js";
import type { Version } from "../message/versions.js";
import { type Contents, type EnvelopeWriter, envelopeWriter, payloadOf } from "../message/write-envelope.js";
import { answeringBlocks, replyActionOf, undeclaredFaultAction, wantsNoReply } from "./addressing.js";
import { faultMessage, faultStatus, faultValue, Refusal } from "./refusal.js";

/** What is known of an exchange so far, and so can shape its answer. */
export interface Exchange {
  /** The request's header blocks that are meant for us. */
  blocks: readonly AnyElement[];
  operation?: Operation;
  /** What the implementation has set for the reply. */
  soapHeaders: object;
}

function responseOf(write: EnvelopeWriter, contents: Contents, status: number): Response {
  const written = write(contents);
  // Node sends text in one write with the headers, and needs no buffer for it.
  if (!written.attachments) return new Response(written.text, { status, headers: written.headers });
  const { headers, body } = payloadOf(written);
  return new Response(body as Uint8Array<ArrayBuffer>, { status, headers });
}

/** Writes a port's results and faults. Each throws a `ZodError` if what the implementation gave is invalid. */
export class Replies {
  private readonly results = new Map<Message, EnvelopeWriter>();
  /** By operation and then by the fault's name; for faults with no detail, by version. */
  private readonly faults = new Map<Operation | Version, Map<string, EnvelopeWriter>>();

  constructor(private readonly version: Version) {}

  result(value: unknown, operation: Operation, { blocks, soapHeaders }: Exchange, mtom: boolean): Response {
    const { output } = operation;
    if (output === undefined || wantsNoReply(blocks)) return new Response(null, { status: 202 });
    const write = cached(this.results, output, () => envelopeWriter(output, this.version, {}, writeWhole));
    const otherHeaders = answeringBlocks(blocks, replyActionOf(operation), false);
    return responseOf(write, { value, soapHeaders, otherHeaders, mtom }, 200);
  }

  fault(refusal: Refusal, exchange: Exchange): Response {
    const { version = this.version, blocks = [], detail: { kind = "" } = {} } = refusal.particulars;
    const declaring = kind === "" ? undefined : exchange.operation;
    const writers = cached(this.faults, declaring ?? version, () => new Map());
    const write = cached(writers, kind, () => {
      const message = faultMessage(version, declaring?.faults?.[kind]);
      return envelopeWriter(
        { ...message, headers: declaring?.output?.headers, encoded: declaring?.input.encoded },
        version,
        {},
      );
    });
    const action = declaring?.faultActions?.[kind] ?? undeclaredFaultAction(refusal);
    const otherHeaders = [...blocks, ...answeringBlocks(exchange.blocks, action, true)];
    const soapHeaders = declaring ? exchange.soapHeaders : {};
    const contents = { value: faultValue(refusal, version), soapHeaders, otherHeaders, mtom: false };
    return responseOf(write, contents, faultStatus(refusal, version));
  }

  /** The fault that tells nothing. It is written even if the request's headers, which it echoes, were what failed. */
  failure(exchange: Exchange): Response {
    const refusal = new Refusal("Receiver", "The server could not process the request");
    try {
      return this.fault(refusal, exchange);
    } catch {
      return this.fault(refusal, { blocks: [], soapHeaders: {} });
    }
  }
}

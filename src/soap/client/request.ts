import type * as z from "zod";
import { charsetOf } from "../../http/content-type.js";
import type { Outgoing } from "../../http/exchange.js";
import type { WriteOptions } from "../../index.js";
import { planOf } from "../../plan/plan.js";
import { joinBytes } from "../../text/encoding/decode.js";
import { encoderFor, writeDocument } from "../../write/document.js";
import { Emitter } from "../../write/emitter.js";
import { layoutOf } from "../../write/options.js";
import type { Message } from "../../xsd/wsdl/service.js";
import { bodyOf, envelopeOf, errorIn, OTHERS } from "../message/envelope.js";
import { elementOf, type HeaderBlock } from "../message/header-block.js";
import type { Version } from "../message/versions.js";
import { pack } from "../mime/attachments.js";
import { RequestEmitter } from "./request-emitter.js";

/** What one call sends. */
export interface Call {
  readonly value: unknown;
  readonly soapHeaders: object;
  readonly otherHeaders: readonly HeaderBlock[];
  readonly action: string;
  readonly mtom: boolean;
}

/** Validates a call's values and makes its HTTP request. */
export type RequestWriter = (call: Call) => Outgoing;

export function requestWriter(input: Message, version: Version, options: WriteOptions): RequestWriter {
  const schema: z.ZodType = envelopeOf(input, version, "request");
  const { encoding = "utf-8", indent, namespaces = {}, prefixes, selfClose, newline, standalone } = options;
  // Some servers find the envelope only if it has a prefix.
  const named = prefixes === false || Object.values(namespaces).includes(version.namespace);
  const declared = named ? namespaces : { soap: version.namespace, ...namespaces };
  // SOAP forbids a DOCTYPE and processing instructions.
  const layout = layoutOf({ encoding, indent, namespaces: declared, prefixes, selfClose, newline, standalone });
  const encoded = input.encoded === true;
  const inline = encoded ? RequestEmitter.of({ version, encoded, mtom: false }) : Emitter;
  const attaching = RequestEmitter.of({ version, encoded, mtom: true });

  return ({ value = {}, soapHeaders, otherHeaders, action, mtom }) => {
    const isEmpty = otherHeaders.length === 0 && Object.values(soapHeaders).every((each) => each === undefined);
    const Header = isEmpty
      ? undefined
      : { ...soapHeaders, [OTHERS]: otherHeaders.map((each) => elementOf(each, version)) };
    const envelope = { Header, Body: bodyOf(input, value) };
    const encoder = encoderFor(undefined, false);
    const { value: emitter, issues } = writeDocument(
      planOf(schema),
      envelope,
      layout,
      encoder,
      mtom ? attaching : inline,
    );
    if (emitter === undefined || issues.length > 0) throw errorIn(input, issues);

    const { bom, encode } = layout.encoding;
    const body = joinBytes([bom, encode(emitter.writer.take(emitter.prolog))]);
    const plain = { headers: version.headers(charsetOf(encoding), action), body };
    return { method: "POST", ...(mtom ? pack(plain, (emitter as RequestEmitter).attachments) : plain) };
  };
}

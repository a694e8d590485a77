import type * as z from "zod";
import { charsetOf } from "../../http/content-type.js";
import type { WriteOptions } from "../../index.js";
import { planOf } from "../../plan/plan.js";
import { joinBytes } from "../../text/encoding/decode.js";
import { outputEncoding } from "../../text/encoding/encode.js";
import { encoderFor, writeDocument, type writeWhole } from "../../write/document.js";
import { Emitter } from "../../write/emitter.js";
import { layoutOf } from "../../write/options.js";
import type { Message } from "../../xsd/wsdl/service.js";
import { type Attachment, type Payload, pack } from "../mime/attachments.js";
import { EnvelopeEmitter } from "./emitter.js";
import { bodyOf, envelopeOf, errorIn, OTHERS } from "./envelope.js";
import { elementOf, type HeaderBlock } from "./header-block.js";
import type { Version } from "./versions.js";

/** What one message holds. */
export interface Contents {
  readonly value: unknown;
  readonly soapHeaders: object;
  readonly otherHeaders: readonly HeaderBlock[];
  /** The SOAP action of a request. A reply has none. */
  readonly action?: string;
  readonly mtom: boolean;
}

/** An envelope, with its HTTP headers. */
export interface Written {
  readonly headers: Record<string, string>;
  readonly text: string;
  /** Only in MTOM. */
  readonly attachments: readonly Attachment[] | undefined;
}

/** Validates a message's values and writes its envelope, or throws a `ZodError`. */
export type EnvelopeWriter = (contents: Contents) => Written;

/** `writePlain` is a faster way to write literal XML. It is passed in, so that only those who need its speed bundle it. */
export function envelopeWriter(
  message: Message,
  version: Version,
  options: WriteOptions,
  writePlain?: typeof writeWhole,
): EnvelopeWriter {
  const schema: z.ZodType = envelopeOf(message, version, "written");
  const { encoding = "utf-8", indent, namespaces = {}, prefixes, selfClose, newline, standalone } = options;
  // Some servers find the envelope only if it has a prefix.
  const named = prefixes === false || Object.values(namespaces).includes(version.namespace);
  const declared = named ? namespaces : { soap: version.namespace, ...namespaces };
  // SOAP forbids a DOCTYPE and processing instructions.
  const layout = layoutOf({ encoding, indent, namespaces: declared, prefixes, selfClose, newline, standalone });
  const charset = charsetOf(encoding);
  const encoded = message.encoded === true;
  const inline = encoded ? EnvelopeEmitter.of({ version, encoded, mtom: false }) : Emitter;
  const attaching = EnvelopeEmitter.of({ version, encoded, mtom: true });

  return ({ value = {}, soapHeaders, otherHeaders, action, mtom }) => {
    const isEmpty = otherHeaders.length === 0 && Object.values(soapHeaders).every((each) => each === undefined);
    const Header = isEmpty
      ? undefined
      : { ...soapHeaders, [OTHERS]: otherHeaders.map((each) => elementOf(each, version)) };
    const envelope = { Header, Body: bodyOf(message, value) };
    const { value: emitter, issues } =
      writePlain && !encoded && !mtom
        ? writePlain(planOf(schema), envelope, layout, undefined)
        : writeDocument(planOf(schema), envelope, layout, encoderFor(undefined, false), mtom ? attaching : inline);
    if (emitter === undefined || issues.length > 0) throw errorIn(message, issues);

    const attachments = mtom ? (emitter as EnvelopeEmitter).attachments : undefined;
    return { headers: version.headers(charset, action), text: emitter.writer.take(emitter.prolog), attachments };
  };
}

/** The HTTP body and headers of an envelope that was written for this encoding. */
export function payloadOf({ headers, text, attachments }: Written, encoding = "utf-8"): Payload {
  const { bom, encode } = outputEncoding(encoding);
  const plain = { headers, body: bom.length > 0 ? joinBytes([bom, encode(text)]) : encode(text) };
  return attachments ? pack(plain, attachments) : plain;
}

import * as z from "zod";
import type { Reply } from "../../http/exchange.js";
import type { AnyElement, ReadOptions } from "../../index.js";
import { told } from "../../read/tolerance/skipped.js";
import { aliasOf } from "../../text/aliases.js";
import { fromClark, XML_NAMESPACE } from "../../text/names.js";
import { errorOf } from "../../validation/issue.js";
import * as xml from "../../xml.js";
import * as xs from "../../xs.js";
import type { Operation } from "../../xsd/wsdl/service.js";
import { enclosing } from "../message/envelope.js";
import { type FaultDetail, SoapFault } from "../message/fault.js";
import { rawElement } from "../message/header-block.js";
import { type MessageSource, readMessage } from "../message/source.js";
import type { Version } from "../message/versions.js";

/** Servers often qualify the children of a 1.1 fault, or leave out what is required. It is a fault all the same. */
function childOf(parent: AnyElement | undefined, ...locals: string[]): AnyElement | undefined {
  return parent?.children.find((child) => locals.includes(fromClark(child.qname).local));
}

/** An envelope of which only the fault matters. */
function envelopeAround<S extends z.ZodType>(Fault: S, { namespace }: Version) {
  const others = rawElement.array();
  return xml.element("Envelope", z.object({ Body: z.object({ Fault, others }), others }), { namespace });
}

interface Code {
  Value?: string;
  Subcode?: Code;
}

/** The code and the subcodes. One whose prefix is not declared stays as it is written. */
function readCodes({ bytes }: MessageSource, version: Version, { encoding, limits, recover }: ReadOptions): string[] {
  const name = z.union([xs.QName(), xs.token()]).optional();
  const Code: z.ZodType<Code> = z.object({ Value: name, Subcode: z.lazy(() => Code).optional() });
  const schema = envelopeAround(z.object({ faultcode: name, Code: Code.optional() }), version);
  const tolerance = { unknownElements: "ignore", ignoreNamespaces: true } as const;
  const { value } = xml.parseLenient(schema, bytes, { encoding, limits, recover, ...tolerance });
  const fault = (value as z.infer<typeof schema> | undefined)?.Body.Fault;
  const codes = fault?.faultcode ? [fault.faultcode] : [];
  for (let code = fault?.Code; code?.Value; code = code.Subcode) codes.push(code.Value);
  return codes;
}

/** The first of an operation's faults that the detail has, or else why one that it has is invalid. */
function readDetail(
  raw: AnyElement,
  { faults = {} }: Operation,
  source: MessageSource,
  version: Version,
  options: ReadOptions,
): { detail?: FaultDetail; cause?: z.ZodError } {
  const { uri, local } = fromClark(raw.qname);
  const namespace = aliasOf(options.namespaceAliases, uri);
  const others = rawElement.array();
  let cause: z.ZodError | undefined;
  for (const [kind, element] of Object.entries(faults)) {
    const detail = enclosing(local, namespace, z.object({ value: z.optional(element), others }));
    const reading = readMessage(envelopeAround(z.object({ detail, others }), version), source, options);
    const { value: data, issues } = reading;
    const value = issues.length === 0 ? data?.Body.Fault.detail.value : undefined;
    if (value !== undefined) {
      for (const { issue } of reading.skipped ?? []) issue.path.splice(0, 4);
      told(reading);
      return { detail: { kind, value } };
    }
    if (issues.length > 0) cause ??= errorOf(issues.map((issue) => ({ ...issue, path: issue.path.slice(4) })));
  }
  return { cause };
}

/** Of the translations that SOAP 1.2 allows, the English one, or else the first. */
function reasonOf(fault: AnyElement): string | undefined {
  const texts = childOf(fault, "Reason")?.children ?? [];
  const english = texts.find(({ attributes }) => /^en\b/i.test(attributes[`{${XML_NAMESPACE}}lang`] ?? ""));
  return (english ?? texts[0] ?? childOf(fault, "faultstring", "Reason"))?.text.trim();
}

export function readFault(
  { fault, blocks, version }: { fault: AnyElement; blocks: AnyElement[]; version: Version },
  operation: Operation,
  reply: Reply & MessageSource,
  options: ReadOptions,
): SoapFault {
  const [code = "", ...subcodes] = readCodes(reply, version, options);
  const rawDetail = childOf(fault, "detail", "Detail");
  const { detail, cause } = rawDetail?.children.length ? readDetail(rawDetail, operation, reply, version, options) : {};
  const fields = {
    code,
    subcodes,
    actor: childOf(fault, "faultactor", "Node")?.text.trim(),
    role: childOf(fault, "Role")?.text.trim(),
    detail,
    rawDetail,
    otherHeaders: blocks,
    status: reply.status,
    headers: reply.headers,
  };
  return new SoapFault(reasonOf(fault) || "The server gave no reason for its fault", fields, cause && { cause });
}

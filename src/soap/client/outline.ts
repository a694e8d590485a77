import * as z from "zod";
import type { Reply } from "../../http/exchange.js";
import type { AnyElement, ReadOptions } from "../../index.js";
import { errorOf } from "../../validation/issue.js";
import * as xml from "../../xml.js";
import * as xs from "../../xs.js";
import { rawElement } from "../message/header-block.js";
import { type MessageSource, readMessage } from "../message/source.js";
import { type Version, versions } from "../message/versions.js";
import { refusal, type SoapProtocolError, startOf } from "./protocol-error.js";

/** What a reply is, whatever its operation. */
export interface Outline {
  readonly version: Version;
  readonly blocks: AnyElement[];
  readonly fault: AnyElement | undefined;
}

function outlineSchema() {
  const content = z.object({
    Header: z.object({ blocks: rawElement.array() }).optional(),
    Body: z.object({ Fault: xs.anyType().optional() }),
  });
  const envelope = ({ namespace }: Version) => xml.element("Envelope", content, { namespace });
  return xml.choice({ "1.1": envelope(versions["1.1"]), "1.2": envelope(versions["1.2"]) });
}

let schema: ReturnType<typeof outlineSchema> | undefined;

function hasDoctype(reply: Reply): boolean {
  const head = startOf(reply).replace(/<!--.*?-->|<\?\w.*?\?>/gs, "");
  return /<(?:!DOCTYPE|[\p{L}_])/u.exec(head)?.[0] === "<!DOCTYPE";
}

/** Reads a reply as an envelope of either version, whatever its media type says, or says why it is none. */
export function readOutline(
  reply: Reply & MessageSource,
  { encoding, limits, recover }: ReadOptions,
): Outline | SoapProtocolError {
  schema ??= outlineSchema();
  const { value: data, issues } = readMessage(schema, reply, { encoding, limits, recover, unknownElements: "ignore" });
  if (data === undefined || issues.length > 0) {
    const error = errorOf(issues);
    const [{ message, xml: at }] = issues;
    if (at.rule === "limit") throw error;
    // A fault in the text may lie before or after the envelope.
    const isEnvelope =
      /^\/([^/]*:)?Envelope\b/.test(at.path) || (at.rule === "syntax" && /<([\w.-]+:)?Envelope\b/.test(startOf(reply)));
    const why = isEnvelope ? ` (${message}, at line ${at.line}, column ${at.column})` : "";
    return refusal(`Expected a SOAP envelope${why}`, reply, error);
  }
  if (hasDoctype(reply)) return refusal("A SOAP message may not have a DOCTYPE", reply);
  const { Header, Body } = data.value;
  return { version: versions[data.kind], blocks: Header?.blocks ?? [], fault: Body.Fault as AnyElement | undefined };
}

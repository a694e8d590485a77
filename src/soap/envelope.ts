import * as z from "zod";
import { type AnyElement, type XmlIssue, xml } from "../index.js";
import type { Message } from "../xsd/wsdl/service.js";
import { rawElement } from "./header-block.js";
import type { Version } from "./versions.js";

/** The key of the header blocks that a message does not declare. No XML name gives it. */
export const OTHERS = "#others";

/** The value of a message's envelope. */
export interface Envelope {
  Header?: Record<string, unknown> & { [OTHERS]: AnyElement[] };
  Body: { value?: unknown };
}

/**
 * The schema of a whole message, so that an issue has its true place in what was sent. A reply's header blocks may come
 * in any order; a request's are in sequence, which lets a declared one be given among the others.
 */
export function envelopeOf(
  message: Message,
  { namespace }: Version,
  direction: "request" | "reply",
): z.ZodType<Envelope> {
  const declared = Object.entries(message.headers ?? {}).map(([key, schema]) => [key, z.optional(schema)]);
  const blocks = { ...Object.fromEntries(declared), [OTHERS]: rawElement.array() };
  const Header = (direction === "reply" ? z.object(blocks) : xml.sequence(blocks)).optional();
  const Body = "element" in message ? z.object({ value: message.element }) : xml.element("Body", message.content);
  return xml.element("Envelope", xml.sequence({ Header, Body }), { namespace }) as unknown as z.ZodType<Envelope>;
}

export function bodyOf(message: Message, value: unknown): unknown {
  return "element" in message ? { value } : value;
}

export function valueIn(message: Message, { Body }: Envelope): unknown {
  return "element" in message ? Body.value : Body;
}

/** An error whose paths lead into the values that the caller has, rather than into the envelope's. */
export function errorIn(message: Message, issues: readonly XmlIssue[]): z.ZodError {
  const pathOf = ([section, ...rest]: PropertyKey[]): PropertyKey[] => {
    if (section === "Body") return "element" in message ? rest.slice(1) : rest;
    if (section !== "Header") return [];
    return rest[0] === OTHERS ? ["otherHeaders", ...rest.slice(1)] : ["soapHeaders", ...rest];
  };
  return new z.ZodRealError(issues.map((issue) => ({ ...issue, path: pathOf(issue.path) })));
}

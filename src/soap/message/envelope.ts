import * as z from "zod";
import { place } from "../../builders/placement.js";
import type { AnyElement, XmlIssue } from "../../index.js";
import { fromClark } from "../../text/names.js";
import { errorOf } from "../../validation/issue.js";
import * as xml from "../../xml.js";
import type { Message } from "../../xsd/wsdl/service.js";
import { rawElement } from "./header-block.js";
import type { Version } from "./versions.js";

/** The key of the header blocks that a message does not declare. No XML name gives it. */
export const OTHERS = "#others";

/** The value of a message's envelope. */
export interface Envelope {
  Header?: Record<string, unknown> & { [OTHERS]: AnyElement[] };
  Body: { value?: unknown };
}

type Form = "written" | "read" | "read with qualified parts";

/**
 * The schema of a whole message, so that an issue has its true place in what was sent. Header blocks are read in any
 * order, and written in sequence, which lets a declared one be given among the others.
 */
export function envelopeOf(message: Message, { name, namespace }: Version, form: Form): z.ZodType<Envelope> {
  const declared = Object.entries(message.headers ?? {}).map(([key, schema]) => [key, z.optional(schema)]);
  const blocks = { ...Object.fromEntries(declared), [OTHERS]: rawElement.array() };
  const Header = enclosing(
    "Header",
    namespace,
    form === "written" ? xml.sequence(blocks) : z.object(blocks),
  ).optional();
  const Body = enclosing("Body", namespace, bodySchema(message, form));
  // SOAP 1.1 §4.1.1 lets qualified elements follow the body.
  const trailer = xml.any({ namespace: "##other", processContents: "skip" });
  const trailers = name === "1.1" && form !== "written" ? { trailers: trailer.array() } : {};
  return xml.element("Envelope", xml.sequence({ Header, Body, ...trailers }), {
    namespace,
  }) as unknown as z.ZodType<Envelope>;
}

/** One of SOAP's elements, around the user's. Those that give no namespace have none, as they would by themselves. */
export function enclosing<S extends z.core.$ZodType>(name: string, namespace: string, content: S): S {
  return place(content, { role: "element", name, namespace, childNamespace: "" });
}

function bodySchema(message: Message, form: Form): z.core.$ZodType {
  if ("element" in message) return z.object({ value: message.element });
  if ("content" in message) return message.content;
  if (message.wrapper === undefined) {
    // With a content model, two parts can be the same element. A body that is read may have attributes, such as an ID.
    const content = { sequence: Object.keys(message.parts) };
    return xml.sequence(message.parts, { content, strict: form === "written" });
  }
  const { uri: namespace, local } = fromClark(message.wrapper);
  // The parts have no namespace: WS-I Basic Profile R2735.
  const parts = xml.sequence(message.parts, {
    strict: true,
    namespace: form === "read with qualified parts" ? namespace : "",
  });
  return z.object({ value: xml.element(local, parts, { namespace }) });
}

export function isRpc(message: Message): boolean {
  return "parts" in message && message.wrapper !== undefined;
}

/** Whether the caller's value is that of the body's one child, rather than that of the body. */
export function hasOneChild(message: Message): boolean {
  return "element" in message || isRpc(message);
}

export function bodyOf(message: Message, value: unknown): unknown {
  return hasOneChild(message) ? { value } : value;
}

export function valueIn(message: Message, { Body }: Envelope): unknown {
  return hasOneChild(message) ? Body.value : Body;
}

/** An issue whose path leads into the values that the caller has, rather than into the envelope's. */
export function issueIn(message: Message, issue: XmlIssue): XmlIssue {
  const [section, ...rest] = issue.path;
  let path: PropertyKey[] = [];
  if (section === "Body") path = hasOneChild(message) ? rest.slice(1) : rest;
  if (section === "Header") path = rest[0] === OTHERS ? ["otherHeaders", ...rest.slice(1)] : ["soapHeaders", ...rest];
  return { ...issue, path };
}

export function errorIn(message: Message, issues: readonly XmlIssue[]): z.ZodError {
  return errorOf(issues.map((issue) => issueIn(message, issue)));
}

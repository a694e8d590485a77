import { xml, xs } from "xmlzod";
import * as z from "zod";

/** The ID of a message or a conversation, in either case. */
export const Uuid = xs.string({ pattern: "[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}" });

/** A participant's name, in lower case. */
export const Domain = xs.string({ pattern: String.raw`([a-z0-9]+(-[a-z0-9]+)*\.)+[a-z]{2,}` });

/** An IANA zone, in one of five regions. */
export const TimeZone = xs.string({ pattern: "(Africa|America|Australia|Europe|Pacific)/[a-zA-Z0-9_/]{3,}" });

/** An ISO 4217 code. */
export const Currency = xs.string({ pattern: "[A-Z]{3}" });

/** Money, kept exact. */
export const Amount = xs.decimal({ fractionDigits: 4 });

/** Power, with its sign. */
export const Watts = xs.integer({ as: "number" });

/** A connection or a congestion point. */
export const EntityAddress = xs.string({
  pattern: [String.raw`ean\.[0-9]{12,34}`, String.raw`ea1\.[0-9]{4}-[0-9]{2}\..{1,244}:.{1,244}`],
});

/** Aggregator, common reference operator, or distribution system operator. */
export const Role = xs.string({ enumeration: ["AGR", "CRO", "DSO"] });
export type Role = z.infer<typeof Role>;

/** A run of imbalance settlement periods (ISPs). The day's first is number 1. */
export const ispRun = {
  start: xml.attribute(xs.positiveInteger({ as: "number" })),
  duration: xml.attribute(xs.positiveInteger({ as: "number" })).default(1),
};

/** The attributes of every message but `SignedMessage`. */
export const metadata = {
  version: xml.attribute(xs.string({ pattern: String.raw`\d+\.\d+\.\d+` })),
  senderDomain: xml.attribute(Domain),
  recipientDomain: xml.attribute(Domain),
  timeStamp: xml.attribute(xs.dateTime()),
  messageId: xml.attribute(Uuid),
  conversationId: xml.attribute(Uuid),
};

/** The attributes of a response. */
export const response = {
  ...metadata,
  result: xml.attribute(xs.string({ enumeration: ["Accepted", "Rejected"] })),
  rejectionReason: xml.attribute(z.string()).optional(),
};

/** `messageId` is `MessageID`. Names with a hyphen or an acronym are given where they occur. */
const names = (key: string): string => key.replace(/^./, (first) => first.toUpperCase()).replace(/Id$/, "ID");

/** A root element. */
export function message<Shape extends z.ZodRawShape>(name: string, shape: Shape) {
  return xml.element(name, xml.sequence(shape, { strict: true }), { names });
}

/** A child element that occurs at least once. */
export function oneOrMore<Shape extends z.ZodRawShape>(name: string, shape: Shape) {
  return xml
    .element(name, xml.sequence(shape, { strict: true }))
    .array()
    .min(1);
}

/** What goes over the wire: `body` is a signature, followed by the message that it signs. */
export const SignedMessage = message("SignedMessage", {
  senderDomain: xml.attribute(Domain),
  senderRole: xml.attribute(Role),
  body: xml.attribute(xs.base64Binary()),
});
export type SignedMessage = z.infer<typeof SignedMessage>;

/** Checks that another participant can be reached. */
export const TestMessage = message("TestMessage", metadata);

/** The answer to a test. The XSDs give it no result, but the Python implementation always sends one. */
export const TestMessageResponse = message("TestMessageResponse", { ...response, result: response.result.optional() });

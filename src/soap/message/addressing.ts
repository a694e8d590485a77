import type { AnyElement } from "../../index.js";
import { show } from "../../restrictions/messages.js";
import type { Operation } from "../../xsd/wsdl/service.js";
import type { Expectation } from "../client/reply.js";
import { randomHex } from "../mime/bytes.js";
import { elementWith, type HeaderBlock } from "./header-block.js";

export const ADDRESSING = "http://www.w3.org/2005/08/addressing";
export const WSA = `{${ADDRESSING}}`;

/** A random UUID: RFC 9562 §5.4. */
function newMessageId(): string {
  const variant = (digit: string): string => "89ab"[Number.parseInt(digit, 16) % 4];
  const layout = /(.{8})(.{4}).(.{3})(.)(.{3})/;
  return `urn:uuid:${randomHex(16).replace(layout, (_, a, b, c, d, e) => `${a}-${b}-4${c}-${variant(d)}${e}-`)}`;
}

function isReplyRelation({ qname, attributes }: AnyElement): boolean {
  const { RelationshipType: type = `${ADDRESSING}/reply` } = attributes;
  return qname === `${WSA}RelatesTo` && type.trim() === `${ADDRESSING}/reply`;
}

/** The action that some headers state. HTTP's must then be the same one, or none. */
export function actionIn(blocks: readonly AnyElement[]): string | undefined {
  return blocks.find(({ qname }) => qname === `${WSA}Action`)?.text?.trim();
}

/** Adds the headers of WS-Addressing 1.0 to those of a call, which may have its own for any of them. */
export function withAddressing(
  given: readonly HeaderBlock[],
  name: string,
  { action: declared = "", addressingAction: usual = declared, output }: Operation,
  to: URL,
): { blocks: HeaderBlock[]; expectation: Expectation } {
  const action = actionIn(given) ?? usual;
  if (action === "") throw new TypeError(`The operation "${name}" has no action, which addressing needs`);
  const replyTo = elementWith(`${WSA}ReplyTo`, [elementWith(`${WSA}Address`, `${ADDRESSING}/anonymous`)]);
  const own = [
    { ...elementWith(`${WSA}Action`, action), mustUnderstand: true },
    elementWith(`${WSA}MessageID`, newMessageId()),
    ...(output ? [replyTo] : []),
    { ...elementWith(`${WSA}To`, to.href.replace(/#.*/, "")), mustUnderstand: true },
  ];
  const blocks = [...given, ...own.filter(({ qname }) => !given.some((block) => block.qname === qname))];
  const id = blocks.find(({ qname }) => qname === `${WSA}MessageID`)?.text?.trim();

  const objection = (received: readonly AnyElement[]): string | undefined => {
    const related = received.filter(isReplyRelation).map(({ text }) => text.trim());
    const isOurs = related.length === 0 || related.some((each) => each === id || each === `${ADDRESSING}/unspecified`);
    return isOurs ? undefined : `Expected a reply to the message ${id}, found one to ${show(related[0])}`;
  };
  const understands = ({ qname }: AnyElement): boolean => qname.startsWith(WSA);
  return { blocks, expectation: { understands, objection } };
}

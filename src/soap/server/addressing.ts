import type { AnyElement } from "../../index.js";
import type { Operation } from "../../xsd/wsdl/service.js";
import { ADDRESSING, WSA } from "../message/addressing.js";
import { elementWith, type HeaderBlock } from "../message/header-block.js";
import { Refusal } from "./refusal.js";

/** The action of a fault that the WSDL does not declare: WS-Addressing 1.0 SOAP Binding §6. */
export function undeclaredFaultAction({ particulars }: Refusal): string {
  return `${ADDRESSING}/${particulars.subcodes?.[0].startsWith(WSA) ? "fault" : "soap/fault"}`;
}

export function replyActionOf({ action = "", addressingAction = action, replyAction }: Operation): string {
  return replyAction ?? `${addressingAction}Response`;
}

function find(elements: readonly AnyElement[] | undefined, local: string): AnyElement | undefined {
  return elements?.find(({ qname }) => qname === WSA + local);
}

/** Whether a header is one that WS-Addressing 1.0 defines. */
export function isAddressingHeader(qname: string): boolean {
  return qname.startsWith(WSA) && /}(To|From|ReplyTo|FaultTo|Action|MessageID|RelatesTo)$/.test(qname);
}

function addressIn(blocks: readonly AnyElement[], local: string): string | undefined {
  return find(find(blocks, local)?.children, "Address")?.text.trim();
}

/** Core §2.1. */
export function wantsNoReply(blocks: readonly AnyElement[]): boolean {
  return addressIn(blocks, "ReplyTo") === `${ADDRESSING}/none`;
}

/** A reply goes back on the request's connection, and never to an address that a caller names. Metadata §3.1.2. */
export function checkReplyAddresses(blocks: readonly AnyElement[]): void {
  for (const local of ["ReplyTo", "FaultTo"]) {
    const address = addressIn(blocks, local);
    if (address === undefined || address === `${ADDRESSING}/anonymous` || address === `${ADDRESSING}/none`) continue;
    throw new Refusal("Sender", `Expected the address of ${local} to be ${ADDRESSING}/anonymous`, {
      subcodes: [`${WSA}InvalidAddressingHeader`, `${WSA}OnlyAnonymousAddressSupported`],
    });
  }
}

/** The headers for the answer to a request that has these: none, unless it uses WS-Addressing. Core §3.4. */
export function answeringBlocks(blocks: readonly AnyElement[], action: string, isFault: boolean): HeaderBlock[] {
  const id = find(blocks, "MessageID")?.text.trim();
  if (id === undefined && !find(blocks, "Action")) return [];
  const endpoint = (isFault ? find(blocks, "FaultTo") : undefined) ?? find(blocks, "ReplyTo");
  const parameters = find(endpoint?.children, "ReferenceParameters")?.children ?? [];
  return [
    elementWith(`${WSA}Action`, action),
    ...(id === undefined ? [] : [elementWith(`${WSA}RelatesTo`, id)]),
    ...parameters.map((each) => ({
      ...each,
      tail: "",
      attributes: { ...each.attributes, [`${WSA}IsReferenceParameter`]: "true" },
    })),
  ];
}

import type { Payload, Role } from "./schema/index.js";

/** The name of a message. */
export type Kind = Payload["kind"];

/** The message of that name. */
export type MessageOf<K extends Kind> = Extract<Payload, { kind: K }>["value"];

/** A domain may play several roles, each with its own keys and endpoint. */
export interface Participant<R extends Role = Role> {
  role: R;
  domain: string;
}

const tests = ["TestMessage", "TestMessageResponse"] as const;

/** By sender, then by recipient. */
const routes = {
  AGR: {
    AGR: [],
    CRO: [...tests, "AGRPortfolioUpdate", "AGRPortfolioQuery"],
    DSO: [
      ...tests,
      "D-Prognosis",
      "FlexReservationUpdateResponse",
      "FlexRequestResponse",
      "FlexOffer",
      "FlexOfferRevocation",
      "FlexOrderResponse",
      "FlexSettlementResponse",
      "Metering",
    ],
  },
  CRO: {
    AGR: [...tests, "AGRPortfolioUpdateResponse", "AGRPortfolioQueryResponse"],
    CRO: [],
    DSO: [...tests, "DSOPortfolioUpdateResponse", "DSOPortfolioQueryResponse"],
  },
  DSO: {
    AGR: [
      ...tests,
      "D-PrognosisResponse",
      "FlexReservationUpdate",
      "FlexRequest",
      "FlexOfferResponse",
      "FlexOfferRevocationResponse",
      "FlexOrder",
      "FlexSettlement",
      "MeteringResponse",
    ],
    CRO: [...tests, "DSOPortfolioUpdate", "DSOPortfolioQuery"],
    DSO: [],
  },
} as const satisfies Record<Role, Record<Role, readonly Kind[]>>;

/** The messages that one role may send to another. */
export type Sendable<From extends Role, To extends Role> = (typeof routes)[From][To][number];

/** The roles that may send a message to a role. */
export type SenderOf<K extends Kind, To extends Role> = { [R in Role]: K extends Sendable<R, To> ? R : never }[Role];

/** `Sendable`, at run time. */
export function maySend(from: Role, to: Role, kind: Kind): boolean {
  const kinds: readonly Kind[] = routes[from][to];
  return kinds.includes(kind);
}

import { xml } from "xmlzod";
import type * as z from "zod";
import { SignedMessage, TestMessage, TestMessageResponse } from "./common.js";
import * as portfolio from "./portfolio.js";
import * as settlement from "./settlement.js";
import * as trading from "./trading.js";

export { Role, SignedMessage } from "./common.js";

/** Every message that can be signed, by the name of its root element. */
export const payloads = {
  TestMessage,
  TestMessageResponse,
  "D-Prognosis": trading.Prognosis,
  "D-PrognosisResponse": trading.PrognosisResponse,
  FlexReservationUpdate: trading.FlexReservationUpdate,
  FlexReservationUpdateResponse: trading.FlexReservationUpdateResponse,
  FlexRequest: trading.FlexRequest,
  FlexRequestResponse: trading.FlexRequestResponse,
  FlexOffer: trading.FlexOffer,
  FlexOfferResponse: trading.FlexOfferResponse,
  FlexOfferRevocation: trading.FlexOfferRevocation,
  FlexOfferRevocationResponse: trading.FlexOfferRevocationResponse,
  FlexOrder: trading.FlexOrder,
  FlexOrderResponse: trading.FlexOrderResponse,
  FlexSettlement: settlement.FlexSettlement,
  FlexSettlementResponse: settlement.FlexSettlementResponse,
  Metering: settlement.Metering,
  MeteringResponse: settlement.MeteringResponse,
  AGRPortfolioUpdate: portfolio.AgrPortfolioUpdate,
  AGRPortfolioUpdateResponse: portfolio.AgrPortfolioUpdateResponse,
  AGRPortfolioQuery: portfolio.AgrPortfolioQuery,
  AGRPortfolioQueryResponse: portfolio.AgrPortfolioQueryResponse,
  DSOPortfolioUpdate: portfolio.DsoPortfolioUpdate,
  DSOPortfolioUpdateResponse: portfolio.DsoPortfolioUpdateResponse,
  DSOPortfolioQuery: portfolio.DsoPortfolioQuery,
  DSOPortfolioQueryResponse: portfolio.DsoPortfolioQueryResponse,
};

/** What a `SignedMessage` holds. */
export const Payload = xml.choice(payloads);
export type Payload = z.infer<typeof Payload>;

/** Any document of UFTP 3.0 or 3.1. Its `kind` is the name of its root element. */
export const Message = xml.choice({ SignedMessage, ...payloads });
export type Message = z.infer<typeof Message>;

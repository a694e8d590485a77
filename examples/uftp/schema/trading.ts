// Forecasts, requests, offers and orders, between an aggregator and a grid operator.
import { xml, xs } from "xmlzod";
import * as z from "zod";
import {
  Amount,
  Currency,
  EntityAddress,
  ispRun,
  message,
  metadata,
  oneOrMore,
  response,
  TimeZone,
  Uuid,
  Watts,
} from "./common.js";
import { inVersion30 } from "./versions.js";

const ActivationFactor = xs.decimal({ minInclusive: "0.01", maxInclusive: "1.00", fractionDigits: 2 });

/** The day and the place that a message is about. */
const flex = {
  ...metadata,
  ispDuration: xml.attribute("ISP-Duration", xs.duration()),
  timeZone: xml.attribute(TimeZone),
  period: xml.attribute(xs.date()),
  congestionPoint: xml.attribute(EntityAddress),
};

/** The contract and the baseline that a trade rests on. */
export const basis = {
  contractId: xml.attribute(z.string()).optional(),
  prognosisMessageId: xml.attribute("D-PrognosisMessageID", Uuid).optional(),
  baselineReference: xml.attribute(z.string()).optional(),
};

const powerIsps = oneOrMore("ISP", { power: xml.attribute(Watts), ...ispRun });

/** The load that an aggregator expects over a day. */
export const Prognosis = message("D-Prognosis", {
  ...flex,
  revision: xml.attribute(xs.long()),
  // Unlike the other messages, this one has no lower bound on its ISP numbers.
  isps: oneOrMore("ISP", {
    power: xml.attribute(Watts),
    start: xml.attribute(z.int()),
    duration: xml.attribute(z.int()).default(1),
  }),
});

const FlexOrderStatus = z.strictObject({
  flexOrderMessageId: xml.attribute(Uuid),
  isValidated: xml.attribute(z.boolean()),
});

/** The answer to a prognosis, with the orders that it honours. */
export const PrognosisResponse = message("D-PrognosisResponse", {
  ...response,
  prognosisMessageId: xml.attribute("D-PrognosisMessageID", Uuid),
  flexOrderStatuses: xml.element("FlexOrderStatus", FlexOrderStatus).array(),
});

/** How much of the power reserved by contract is still needed. */
export const FlexReservationUpdate = message("FlexReservationUpdate", {
  ...flex,
  contractId: xml.attribute(z.string()),
  reference: xml.attribute(z.string()),
  isps: powerIsps,
});

/** The answer to a reservation update. */
export const FlexReservationUpdateResponse = message("FlexReservationUpdateResponse", {
  ...response,
  flexReservationUpdateMessageId: xml.attribute(Uuid),
});

/** A grid operator asks for a change in load. */
export const FlexRequest = message("FlexRequest", {
  ...flex,
  revision: xml.attribute(xs.long()),
  expirationDateTime: xml.attribute(xs.dateTime()),
  contractId: xml.attribute(z.string()).optional(),
  serviceType: xml.attribute(z.string()).optional(),
  isps: oneOrMore("ISP", {
    disposition: xml.attribute(xs.string({ enumeration: ["Available", "Requested"] })).optional(),
    minPower: xml.attribute(Watts),
    maxPower: xml.attribute(Watts),
    ...ispRun,
  }),
});

/** The answer to a request. An offer may follow. */
export const FlexRequestResponse = message("FlexRequestResponse", {
  ...response,
  flexRequestMessageId: xml.attribute(Uuid),
});

/** The changes that an aggregator can make, with their prices. */
export const FlexOffer = message("FlexOffer", {
  ...flex,
  expirationDateTime: xml.attribute(xs.dateTime()),
  unsolicited: xml.attribute(z.boolean()).optional(),
  flexRequestMessageId: xml.attribute(Uuid).optional(),
  ...basis,
  currency: xml.attribute(Currency),
  offerOptions: oneOrMore("OfferOption", {
    optionReference: xml.attribute(z.string()),
    price: xml.attribute(Amount),
    minActivationFactor: xml.attribute(ActivationFactor).default("1.00"),
    isps: powerIsps,
  }),
}).superRefine(inVersion30({ lacks: ["unsolicited"] }));

/** The answer to an offer. It orders nothing yet. */
export const FlexOfferResponse = message("FlexOfferResponse", { ...response, flexOfferMessageId: xml.attribute(Uuid) });

/** Withdraws an offer. */
export const FlexOfferRevocation = message("FlexOfferRevocation", {
  ...metadata,
  flexOfferMessageId: xml.attribute(Uuid),
});

/** The answer to a revocation. */
export const FlexOfferRevocationResponse = message("FlexOfferRevocationResponse", {
  ...response,
  flexOfferRevocationMessageId: xml.attribute(Uuid),
});

/** A grid operator buys a change in load. */
export const FlexOrder = message("FlexOrder", {
  ...flex,
  unsolicited: xml.attribute(z.boolean()).optional(),
  flexOfferMessageId: xml.attribute(Uuid).optional(),
  serviceType: xml.attribute(z.string()).optional(),
  ...basis,
  price: xml.attribute(Amount),
  currency: xml.attribute(Currency),
  orderReference: xml.attribute(z.string()),
  optionReference: xml.attribute(z.string()).optional(),
  activationFactor: xml.attribute(ActivationFactor).default("1.00"),
  isps: powerIsps,
}).superRefine(inVersion30({ lacks: ["unsolicited", "serviceType"], requires: ["flexOfferMessageId"] }));

/** The answer to an order. */
export const FlexOrderResponse = message("FlexOrderResponse", { ...response, flexOrderMessageId: xml.attribute(Uuid) });

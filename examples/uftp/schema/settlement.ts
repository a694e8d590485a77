// What was measured and what is owed, between an aggregator and a grid operator.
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
import { basis } from "./trading.js";

/** What is owed for a span of days. It answers nothing, yet the XSD gives it a response's attributes. */
export const FlexSettlement = message("FlexSettlement", {
  ...response,
  periodStart: xml.attribute(xs.date()),
  periodEnd: xml.attribute(xs.date()),
  currency: xml.attribute(Currency),
  flexOrderSettlements: oneOrMore("FlexOrderSettlement", {
    orderReference: xml.attribute(z.string()).optional(),
    period: xml.attribute(xs.date()),
    ...basis,
    congestionPoint: xml.attribute(EntityAddress),
    price: xml.attribute(Amount),
    penalty: xml.attribute(Amount).default("0"),
    netSettlement: xml.attribute(Amount),
    isps: oneOrMore("ISP", {
      ...ispRun,
      baselinePower: xml.attribute(Watts),
      orderedFlexPower: xml.attribute(Watts),
      actualPower: xml.attribute(Watts),
      deliveredFlexPower: xml.attribute(Watts),
      powerDeficiency: xml.attribute(Watts).default(0),
    }),
  }),
  contractSettlements: oneOrMore("ContractSettlement", {
    contractId: xml.attribute(z.string()).optional(),
    periods: oneOrMore("Period", {
      period: xml.attribute(xs.date()),
      isps: oneOrMore("ISP", {
        ...ispRun,
        reservedPower: xml.attribute(Watts),
        requestedPower: xml.attribute(Watts).optional(),
        availablePower: xml.attribute(Watts).optional(),
        offeredPower: xml.attribute(Watts).optional(),
        orderedPower: xml.attribute(Watts).optional(),
      }),
    }),
  }),
});

/** Accepts or disputes each order of a settlement. */
export const FlexSettlementResponse = message("FlexSettlementResponse", {
  ...response,
  flexSettlementMessageId: xml.attribute(Uuid),
  statuses: oneOrMore("FlexOrderSettlementStatus", {
    orderReference: xml.attribute(z.string()).optional(),
    disposition: xml.attribute(xs.string({ enumeration: ["Accepted", "Disputed"] })),
    disputeReason: xml.attribute(z.string()).optional(),
  }),
});

const ProfileType = xs.string({
  enumeration: ["Power", "ImportEnergy", "ExportEnergy", "ImportMeterReading", "ExportMeterReading"],
});

/** One meter's readings over a day. */
export const Metering = message("Metering", {
  ...metadata,
  revision: xml.attribute(xs.long()),
  ispDuration: xml.attribute("ISP-Duration", xs.duration()),
  timeZone: xml.attribute(TimeZone),
  currency: xml.attribute(Currency).optional(),
  period: xml.attribute(xs.date()),
  // The published XSDs give it 16 digits, and those of the Java library 18. Both are in use.
  ean: xml.attribute("EAN", xs.string({ pattern: ["[Ee][0-9]{16}", "[Ee][0-9]{18}"] })),
  profiles: oneOrMore("Profile", {
    profileType: xml.attribute(ProfileType),
    unit: xml.attribute(xs.string({ enumeration: ["kW", "kWh"] })),
    isps: oneOrMore("ISP", { start: xml.attribute(z.int()), value: xml.attribute(xs.decimal()) }),
  }),
});

/** The answer to meter readings. */
export const MeteringResponse = message("MeteringResponse", { ...response, meteringMessageId: xml.attribute(Uuid) });

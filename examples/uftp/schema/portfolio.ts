// Who serves which connection, between the common reference operator and the other two roles.
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { Domain, EntityAddress, message, metadata, oneOrMore, response, TimeZone, Uuid } from "./common.js";

const Redispatcher = xs.string({ enumeration: ["AGR", "DSO"] });

const entity = { entityAddress: xml.attribute(EntityAddress) };
const day = { timeZone: xml.attribute(TimeZone), period: xml.attribute(xs.date()) };

const registration = {
  ...entity,
  startPeriod: xml.attribute(xs.date()),
  endPeriod: xml.attribute(xs.date()).optional(),
};

const tradingRules = {
  mutexOffersSupported: xml.attribute(z.boolean()),
  dayAheadRedispatchBy: xml.attribute(Redispatcher),
  intradayRedispatchBy: xml.attribute(Redispatcher).optional(),
};

/** The connections that an aggregator serves. */
export const AgrPortfolioUpdate = message("AGRPortfolioUpdate", {
  ...metadata,
  timeZone: xml.attribute(TimeZone),
  connections: oneOrMore("Connection", registration),
});

/** The answer to an aggregator's update. */
export const AgrPortfolioUpdateResponse = message("AGRPortfolioUpdateResponse", {
  ...response,
  updateMessageId: xml.attribute("AGRPortfolioUpdateMessageID", Uuid),
});

/** An aggregator asks where its connections are congested. */
export const AgrPortfolioQuery = message("AGRPortfolioQuery", { ...metadata, ...day });

/** An aggregator's connections, by grid operator and congestion point. */
export const AgrPortfolioQueryResponse = message("AGRPortfolioQueryResponse", {
  ...response,
  queryMessageId: xml.attribute("AGRPortfolioQueryMessageID", Uuid),
  ...day,
  dsoViews: oneOrMore("DSO-View", {
    dsoPortfolios: oneOrMore("DSO-Portfolio", {
      dsoDomain: xml.attribute("DSO-Domain", Domain),
      congestionPoints: oneOrMore("CongestionPoint", {
        ...entity,
        ...tradingRules,
        connections: oneOrMore("Connection", entity),
      }),
    }),
    connections: xml.element("Connection", z.strictObject(entity)).array(),
  }),
});

/** A grid operator's congestion points, with their connections. */
export const DsoPortfolioUpdate = message("DSOPortfolioUpdate", {
  ...metadata,
  timeZone: xml.attribute(TimeZone),
  congestionPoints: oneOrMore("CongestionPoint", {
    ...registration,
    ...tradingRules,
    connections: oneOrMore("Connection", registration),
  }),
});

/** The answer to a grid operator's update. */
export const DsoPortfolioUpdateResponse = message("DSOPortfolioUpdateResponse", {
  ...response,
  // It holds the update's ID, although the XSD names it after the response.
  updateMessageId: xml.attribute("DSOPortfolioUpdateResponseMessageID", Uuid),
});

/** A grid operator asks who serves a congestion point. */
export const DsoPortfolioQuery = message("DSOPortfolioQuery", { ...metadata, ...day, ...entity });

/** A congestion point's connections, with their aggregators. */
export const DsoPortfolioQueryResponse = message("DSOPortfolioQueryResponse", {
  ...response,
  queryMessageId: xml.attribute("DSOPortfolioQueryMessageID", Uuid),
  ...day,
  congestionPoint: z
    .strictObject({
      ...entity,
      connections: oneOrMore("Connection", { ...entity, agrDomain: xml.attribute("AGR-Domain", Domain).optional() }),
    })
    .optional(),
});

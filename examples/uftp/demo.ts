import { EventEmitter, once } from "node:events";
import { XmlDate, XmlDateTime, XmlDuration } from "xmlzod";
import { createClient } from "./client.js";
import type { Directory } from "./directory.js";
import { serve } from "./loopback.js";
import { createService } from "./service.js";
import { generateKeys } from "./signing.js";

const HOUR = 3_600_000;

/** A grid operator asks for less load tomorrow evening, an aggregator offers it, and the operator orders it. */
export async function trade(log: (line: string) => void): Promise<void> {
  const grid = { role: "DSO", domain: "grid.example", ...generateKeys() } as const;
  const fleet = { role: "AGR", domain: "fleet.example", ...generateKeys() } as const;
  const directory: Directory = {
    publicKeys: ({ role, domain }) =>
      [grid, fleet].filter((known) => known.role === role && known.domain === domain).map((known) => known.publicKey),
    endpoint: ({ role }) => (role === "DSO" ? gridServer.url : fleetServer.url),
  };
  const dso = createClient({ ...grid, directory });
  const agr = createClient({ ...fleet, directory });

  const progress = new EventEmitter();
  const onError = (error: unknown): boolean => progress.emit("error", error);
  const expirationDateTime = XmlDateTime.fromDate(new Date(Date.now() + HOUR));
  const subject = {
    congestionPoint: "ean.123456789012345678",
    period: XmlDate.fromDate(new Date(Date.now() + 24 * HOUR)),
    timeZone: "Europe/Amsterdam",
    ispDuration: XmlDuration.parse("PT15M"),
  };

  const fleetService = createService({
    ...fleet,
    directory,
    onError,
    handlers: {
      async FlexRequest(request, sender) {
        log(`AGR got FlexRequest: at most ${request.isps[0].maxPower} W from ISP ${request.isps[0].start}`);
        const reply = { inReplyTo: request };
        const flexRequestMessageId = request.messageId;
        await agr.send(sender, "FlexRequestResponse", { flexRequestMessageId, result: "Accepted" }, reply);

        const isps = request.isps.map(({ start, duration, maxPower }) => ({ start, duration, power: maxPower }));
        const offerOptions = [{ optionReference: "pause-charging", price: "84.50", isps }];
        const offer = { ...subject, flexRequestMessageId, expirationDateTime, currency: "EUR", offerOptions };
        await agr.send(sender, "FlexOffer", offer, reply);
      },
      FlexOfferResponse: ({ result }) => log(`AGR got FlexOfferResponse: ${result}`),
      async FlexOrder(order, sender) {
        log(`AGR got FlexOrder: ${order.orderReference}, for ${order.price} ${order.currency}`);
        const flexOrderMessageId = order.messageId;
        await agr.send(sender, "FlexOrderResponse", { flexOrderMessageId, result: "Accepted" }, { inReplyTo: order });
      },
    },
  });

  const gridService = createService({
    ...grid,
    directory,
    onError,
    handlers: {
      FlexRequestResponse: ({ result }) => log(`DSO got FlexRequestResponse: ${result}`),
      async FlexOffer(offer, sender) {
        const { currency, messageId: flexOfferMessageId } = offer;
        const [{ optionReference, price, isps }] = offer.offerOptions;
        log(`DSO got FlexOffer: ${optionReference}, for ${price} ${currency}`);
        const reply = { inReplyTo: offer };
        await dso.send(sender, "FlexOfferResponse", { flexOfferMessageId, result: "Accepted" }, reply);

        const order = { ...subject, flexOfferMessageId, optionReference, price, currency, isps };
        await dso.send(sender, "FlexOrder", { ...order, orderReference: "order-1" }, reply);
      },
      FlexOrderResponse({ result }) {
        log(`DSO got FlexOrderResponse: ${result}`);
        progress.emit("ordered");
      },
    },
  });

  const gridServer = await serve(gridService.listener);
  const fleetServer = await serve(fleetService.listener);
  try {
    await Promise.all([
      once(progress, "ordered"),
      dso.send(fleet, "FlexRequest", {
        ...subject,
        revision: 1n,
        expirationDateTime,
        isps: [{ disposition: "Requested", start: 69, duration: 8, minPower: -400_000, maxPower: -250_000 }],
      }),
    ]);
    await Promise.all([gridService.idle(), fleetService.idle()]);
  } finally {
    gridServer.close();
    fleetServer.close();
  }
}

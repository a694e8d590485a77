import { order } from "../support/shop.js";

/** The shop's order in its JSON form. */
export const orderJson = {
  id: "3f0c8a52-6b1e-4c7d-9a34-5d2e7f8b1c60",
  placed: "2024-05-17T09:30:00+02:00",
  lines: [
    { sku: "101-AB", quantity: 2, price: "2.50" },
    { sku: "102-CD", quantity: 1, price: "9.99", note: "Grüße € 😀" },
  ],
  payment: { kind: "card", value: { last4: "0042" } },
};

/** The shop's order as it is written without a declaration or indentation. */
export const orderXml = order.replace(/\n */g, "");

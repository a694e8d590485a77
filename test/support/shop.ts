import { xml, xs } from "xmlzod";
import * as z from "zod";

export const Line = z.object({
  sku: xml.attribute(z.string().regex(/^\d{3}-[A-Z]{2}$/)),
  quantity: xml.element("qty", z.int().min(1)),
  price: xs.decimal({ minInclusive: "0.01", fractionDigits: 2 }),
  note: z.string().optional(),
});

export const Order = xml.element(
  "order",
  z.object({
    id: xml.attribute(z.uuid()),
    placed: xs.dateTime({ explicitTimezone: "required" }),
    lines: xml.element("line", Line).array().min(1),
    payment: xml.choice({ card: z.object({ last4: xml.attribute(z.string()) }), iban: z.string() }),
  }),
  { namespace: "urn:shop" },
);

export const order = `<order xmlns="urn:shop" id="3f0c8a52-6b1e-4c7d-9a34-5d2e7f8b1c60">
  <placed>2024-05-17T09:30:00+02:00</placed>
  <line sku="101-AB"><qty>2</qty><price>2.50</price></line>
  <line sku="102-CD"><qty>1</qty><price>9.99</price><note>Grüße € 😀</note></line>
  <card last4="0042"/>
</order>`;

/** The order in its JSON form. */
export const orderJson = {
  id: "3f0c8a52-6b1e-4c7d-9a34-5d2e7f8b1c60",
  placed: "2024-05-17T09:30:00+02:00",
  lines: [
    { sku: "101-AB", quantity: 2, price: "2.50" },
    { sku: "102-CD", quantity: 1, price: "9.99", note: "Grüße € 😀" },
  ],
  payment: { kind: "card", value: { last4: "0042" } },
};

/** The order as it is written without a declaration or indentation. */
export const orderXml = order.replace(/\n */g, "");

// A feed of orders with an inline schema: the workload that needs no outside data.
import { xml, xs } from "xmlzod";
import * as z from "zod";

export const Order = xml.element(
  "order",
  xml.sequence({
    id: xml.attribute(z.uuid()),
    status: xml.attribute(z.enum(["open", "paid", "shipped"])),
    placed: xs.dateTime({ explicitTimezone: "required" }),
    customer: z.object({ name: z.string().min(1).max(80), email: z.email(), vip: z.boolean().default(false) }),
    lines: xml
      .element(
        "line",
        z.object({
          sku: xml.attribute(z.string().regex(/^\d{3}-[A-Z]{2}$/)),
          quantity: xml.element("qty", z.int().min(1)),
          price: xs.decimal({ minInclusive: "0.01", fractionDigits: 2 }),
          note: z.string().optional(),
        }),
      )
      .array()
      .min(1),
    payment: xml.choice({ card: z.object({ last4: xml.attribute(z.string().length(4)) }), iban: z.string() }),
  }),
);

export const Feed = xml.element("feed", z.object({ orders: Order.array() }));

const pad = (number, width) => String(number % 10 ** width).padStart(width, "0");

/** The text of the nth order. */
export function orderText(n) {
  const lines = Array.from({ length: 1 + (n % 4) }, (_, index) => {
    const note = index === 1 ? "\n      <note>Leave it with the neighbours &amp; ring twice</note>" : "";
    return `
    <line sku="${pad(n * 7 + index, 3)}-AB">
      <qty>${1 + ((n + index) % 9)}</qty>
      <price>${1 + (n % 500)}.${pad(n * 13, 2)}</price>${note}
    </line>`;
  });
  return `
  <order id="${pad(n, 8)}-6b1e-4c7d-9a34-5d2e7f8b1c60" status="${["open", "paid", "shipped"][n % 3]}">
    <placed>2024-05-${10 + (n % 19)}T09:30:${10 + (n % 50)}+02:00</placed>
    <customer>
      <name>Customer number ${n}</name>
      <email>customer${n}@example.org</email>
    </customer>${lines.join("")}
    ${n % 2 ? `<card last4="${pad(n, 4)}"/>` : `<iban>NL91ABNA${pad(n, 10)}</iban>`}
  </order>`;
}

export function feedText(count) {
  return `<feed>${Array.from({ length: count }, (_, n) => orderText(n)).join("")}\n</feed>`;
}

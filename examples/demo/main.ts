// The main job: read a payload, validate it, and take it through JSON and back. `npm run demo -- file.xml` reads yours.
import { readFileSync } from "node:fs";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";

const Line = z.object({
  sku: xml.attribute(z.string().regex(/^\d{3}-[A-Z]{2}$/)),
  quantity: xml.element("qty", z.int().min(1)),
  price: xs.decimal({ minInclusive: "0.01", fractionDigits: 2 }),
  note: z.string().optional(),
});

const Order = xml.element(
  "order",
  z.object({
    id: xml.attribute(z.string()),
    placed: xs.dateTime({ explicitTimezone: "required" }),
    lines: xml.element("line", Line).array().min(1),
    payment: xml.choice({ card: z.object({ last4: xml.attribute(z.string()) }), iban: z.string() }),
  }),
  { namespace: "urn:shop" },
);

const [file] = process.argv.slice(2);
const payload = readFileSync(file ?? new URL("order.xml", import.meta.url));
const { data: order, error } = xml.safeParse(Order, payload);
if (error) {
  console.error(xml.prettifyError(error, payload));
  process.exit(1);
}

const text = json.stringify(Order, order, { indent: 2 });
console.log(`Order ${order.id}, paid by ${order.payment.kind}, as JSON:\n\n${text}`);
console.log(`\nBack from JSON to XML:\n\n${xml.stringify(Order, json.parse(Order, text), { indent: 2 })}`);

if (file === undefined) {
  const spoilt = payload.toString().replace("9.99", "9.999").replace("<qty>2</qty>", "<qty>0x2</qty>");
  const refused = xml.safeParse(Order, spoilt).error;
  if (refused) console.log(`\nThe same order with two mistakes:\n\n${xml.prettifyError(refused, spoilt)}`);
}

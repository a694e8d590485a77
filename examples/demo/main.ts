// The main job: read a payload, validate it, and take it through JSON and back. `npm run demo -- file.xml` reads yours.
import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { explain } from "../shared/explain.js";
import { forEachFile, runProgram } from "../shared/program.js";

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

const USAGE = `Usage: npm run demo -- [<order.xml>...]

Reads an order, and prints it as JSON and as XML again. With no file, it reads a sample, and then one with mistakes.`;

function showOrder(payload: Uint8Array): void {
  const order = xml.parse(Order, payload);
  const text = json.stringify(Order, order, { indent: 2 });
  console.log(`Order ${order.id}, paid by ${order.payment.kind}, as JSON:\n\n${text}`);
  console.log(`\nBack from JSON to XML:\n\n${xml.stringify(Order, json.parse(Order, text), { indent: 2 })}`);
}

function showMistakes(payload: Uint8Array): void {
  const spoilt = payload.toString().replace("9.99", "9.999").replace("<qty>2</qty>", "<qty>0x2</qty>");
  console.log(`\nThe same order with two mistakes:\n\n${explain(xml.safeParse(Order, spoilt).error, spoilt)}`);
}

await runProgram(USAGE, async () => {
  const { positionals: files } = parseArgs({ allowPositionals: true });
  if (files.length > 0) return forEachFile(files, showOrder);
  const sample = await readFile(new URL("order.xml", import.meta.url));
  showOrder(sample);
  showMistakes(sample);
});

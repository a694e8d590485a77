import { readFile } from "node:fs/promises";
import { XmlDateTime, xml } from "xmlzod";
import { explain } from "../shared/explain.js";
import { Alert, languageOf } from "./schema.js";

/** Reads an alert, writes the message that cancels it, and shows what a faulty one is told. */
export async function demo(log: (text: string) => void): Promise<void> {
  const source = await readFile(new URL("flood.xml", import.meta.url), "utf8");
  const { identifier, sender, sent, status, scope, addresses, infos } = xml.parse(Alert, source);
  for (const info of infos) {
    log(`${info.severity}: ${info.headline} (${languageOf(info)})`);
    log(`To: ${addresses?.join("; ")}`);
    log(`Gauges: ${info.parameters.getAll("gauge").join("; ")}`);
  }

  const cancellation = xml.stringify(
    Alert,
    {
      identifier: `${identifier}-cancel`,
      sender,
      sent: XmlDateTime.parse("2030-03-14T13:00:00Z"),
      status,
      msgType: "Cancel",
      scope,
      addresses,
      references: [{ sender, identifier, sent }],
    },
    { indent: 2 },
  );
  log(`\nIts cancellation:\n${cancellation}`);

  const faulty = source.replace("flood-0042", "flood 42").replace(" 52.1,5.1<", " 52.2,5.1<");
  const { error } = xml.safeParse(Alert, faulty);
  if (error) log(`\nA faulty copy:\n${explain(error, faulty)}`);
}

import { parseArgs } from "node:util";
import { json, xml } from "xmlzod";
import { forEachFile, runProgram } from "../shared/program.js";
import { trade } from "./demo.js";
import { Message } from "./schema/index.js";

const USAGE = `Usage: npm run example:uftp -- [<file>...]

Validates each UFTP message, and prints XML as JSON and a .json file as XML.
With no file, two services on loopback trade a request, an offer and an order.`;

await runProgram(USAGE, async () => {
  const { positionals: files } = parseArgs({ allowPositionals: true });
  if (files.length === 0) await trade(console.log);
  await forEachFile(files, (source, file) => {
    const [from, to] = file.endsWith(".json") ? [json, xml] : [xml, json];
    console.log(to.stringify(Message, from.parse(Message, source), { indent: 2 }));
  });
});
